//! Writing one part of a run, in any process that can see the folder.

use std::fmt;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

use monideal::{BigUint, Options, Search, Unit};

use super::FolderError;
use super::files::{self, Count, Hashing, Manifest, Record};
use crate::{Format, Writer};

/// What the parts of a [`Folder`](crate::Folder) hold. Only `text` and `rows` can be cut into parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Holds {
    /// Components, a line each.
    Components(Format),
    /// The generators of one ideal, a line each.
    Generators(Format),
    /// Sets, a line each.
    Sets,
    /// Nothing: only the number of results is recorded.
    Count,
}

impl Holds {
    pub(super) fn names(self) -> (&'static str, Format) {
        match self {
            Self::Components(format) => ("components", format),
            Self::Generators(format) => ("generators", format),
            Self::Sets => ("sets", Format::Text),
            Self::Count => ("count", Format::Text),
        }
    }

    /// The writer of such results, unless they are only counted.
    pub fn writer(self, variables: &[String]) -> Option<Writer> {
        match self {
            Self::Components(format) => Some(Writer::components(format, variables)),
            Self::Generators(format) => Some(Writer::generators(format, variables)),
            Self::Sets => Some(Writer::sets(variables)),
            Self::Count => None,
        }
    }
}

/// A search whose results go to a [`Folder`](crate::Folder).
pub struct Job<'a> {
    /// The search, or one shard of it.
    pub search: &'a Search,
    /// The names of its variables.
    pub variables: &'a [String],
    /// How its results are written.
    pub holds: Holds,
}

/// A part that is written but counts only once [`Folder::accept`](crate::Folder::accept) has it.
/// Its text, from `to_string` and back by `parse`, carries it between processes of one release.
#[derive(Clone, Debug)]
pub struct Receipt(pub(super) Record);

impl fmt::Display for Receipt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(&self.0).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for Receipt {
    type Err = FolderError;

    fn from_str(text: &str) -> Result<Self, FolderError> {
        serde_json::from_str(text)
            .map(Self)
            .map_err(|error| FolderError::Refused(format!("this is no receipt: {error}")))
    }
}

impl Job<'_> {
    /// Its manifest, as yet with no units.
    pub(super) fn manifest(&self) -> Result<Manifest, FolderError> {
        let (holds, layout) = self.holds.names();
        if ![Format::Text, Format::Rows].contains(&layout) {
            return Err(FolderError::Refused(format!(
                "the parts of a folder are text or rows, not {layout}; `monideal convert` reads the folder"
            )));
        }
        Ok(Manifest {
            format: files::FORMAT.into(),
            version: files::VERSION,
            fingerprint: files::hex(self.search.fingerprint()),
            holds: holds.into(),
            layout: layout.name().into(),
            variables: self.variables.to_vec(),
            units: Vec::new(),
        })
    }

    /// Works on `units` for about `time`, and writes their results to a temporary file in `folder`.
    /// Returns its receipt and the units that are left. It is safe to do twice, or to be killed.
    ///
    /// # Errors
    /// If the search or a write fails. The file is then removed.
    pub fn write_part(
        &self,
        folder: &Path,
        units: &[Unit],
        time: Duration,
        options: &Options,
    ) -> Result<(Receipt, Vec<Unit>), FolderError> {
        let file = files::temporary(folder)?;
        let mut hashing = Hashing::new(file.as_file());
        let (results, rest) = match self.holds.writer(self.variables) {
            Some(writer) => {
                let (rest, results) = writer.stream_units(self.search, units, time, options, &mut hashing)?;
                (results.into(), rest)
            }
            None => self.search.count_units(units, Some(time), options)?,
        };
        // A part without results has no file, even where its format has a way to say "none".
        let (bytes, xxh64) = if results > BigUint::ZERO { hashing.summary() } else { Hashing::new(()).summary() };
        let id = file.path().file_name().unwrap_or_default().to_string_lossy().replace(files::TEMPORARY, "");
        if bytes > 0 {
            file.as_file().sync_all()?;
            file.keep().map_err(std::io::Error::from)?;
        }
        let record = Record {
            id,
            units: files::texts(&Unit::without(units, &rest)),
            results: Count(results),
            bytes,
            xxh64,
            check: String::new(),
        };
        Ok((Receipt(Record { check: record.expected_check(), ..record }), rest))
    }
}
