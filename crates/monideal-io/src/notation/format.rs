//! The names of the formats.

use std::fmt;
use std::str::FromStr;

/// A way to write an ideal or a list of components. Every format can be read and written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Monomials as people type them. It does not record variables that are unused.
    #[default]
    Text,
    /// An exponent vector a line, with no header.
    Rows,
    /// An exponent vector a line, under a line of names.
    Csv,
    /// An object with the variables and the exponent vectors.
    Json,
    /// For math mode. It does not record variables that are unused.
    Latex,
    /// A matrix under its numbers of rows and columns.
    FourTiTwo,
    /// A Macaulay2 script.
    Macaulay2,
    /// A Singular script.
    Singular,
    /// A CoCoA 4 script.
    Cocoa4,
    /// A CoCoA 5 script.
    Cocoa5,
    /// The older format of Monos.
    Monos,
    /// The newer format of Monos.
    NewMonos,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Text,
        Self::Rows,
        Self::Csv,
        Self::Json,
        Self::Latex,
        Self::FourTiTwo,
        Self::Macaulay2,
        Self::Singular,
        Self::Cocoa4,
        Self::Cocoa5,
        Self::Monos,
        Self::NewMonos,
    ];

    /// The name that the command line and Python take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Rows => "rows",
            Self::Csv => "csv",
            Self::Json => "json",
            Self::Latex => "latex",
            Self::FourTiTwo => "4ti2",
            Self::Macaulay2 => "m2",
            Self::Singular => "singular",
            Self::Cocoa4 => "cocoa4",
            Self::Cocoa5 => "cocoa5",
            Self::Monos => "monos",
            Self::NewMonos => "newmonos",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = monideal::Error;

    fn from_str(name: &str) -> monideal::Result<Self> {
        by_name(Self::ALL, Self::name, name)
    }
}

pub(crate) fn by_name<F: Copy>(all: &[F], name_of: fn(F) -> &'static str, name: &str) -> monideal::Result<F> {
    all.iter().copied().find(|&format| name_of(format) == name).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|&format| name_of(format)).collect();
        monideal::Error::Argument(format!("unknown format `{name}`; choose from {}", names.join(", ")))
    })
}
