//! The commands that show how an ideal looks and how it is decomposed.

use std::io::Write;

use monideal::{Algorithm, BigUint};
use monideal_io::{Format, parse_monomial, parse_variables};

use crate::flags::destination::Destination;
use crate::flags::resources::Resources;
use crate::flags::source::Source;
use crate::flags::values;
use crate::process::failure::{Done, Failure};
use monideal_io::PolynomialRing;

#[derive(clap::Args)]
pub(crate) struct Plot {
    /// The two or three variables to draw, in this order [default: all]
    #[arg(long, value_name = "NAMES")]
    axes: Option<String>,
    /// The exponents of the other variables, as w^2*v [default: 0]
    #[arg(long, value_name = "MONOMIAL")]
    at: Option<String>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    resources: Resources,
}

impl Plot {
    pub(crate) fn run(&self) -> Done {
        let (PolynomialRing { variables, .. }, ideal) = self.source.ideal(&self.resources.options())?;
        let names = self.axes.as_deref().map_or_else(|| Ok(variables.clone()), parse_variables)?;
        if names.len() > 3 {
            let help = format!("pick a slice, as in --axes {} --at {}^2", names[..3].join(","), names[3]);
            return Err(Failure::Input(format!("a picture has at most three axes, not {}\nhelp: {help}", names.len())));
        }
        let number = |name: &String| {
            let unknown =
                || Failure::Input(format!("--axes: `{name}` is not among the variables {}", variables.join(", ")));
            variables.iter().position(|variable| variable == name).ok_or_else(unknown)
        };
        let axes: Vec<usize> = names.iter().map(number).collect::<Done<_>>()?;
        let at = self
            .at
            .as_deref()
            .map_or(Ok(vec![BigUint::ZERO; variables.len()]), |text| parse_monomial(text, &variables));
        let at = at.map_err(|error| Failure::Input(format!("--at: {error}")))?;
        if let Some(&axis) = axes.iter().find(|&&axis| at[axis] != BigUint::ZERO) {
            return Err(Failure::Input(format!("--at fixes {}, which is an axis", variables[axis])));
        }
        let picture = monideal_io::plot(&ideal, &variables, &axes, &at)?;
        self.destination.write(|out| Ok(out.write_all(picture.as_bytes())?))
    }
}

#[derive(clap::Args)]
pub(crate) struct Explain {
    /// Which of the paper's algorithms
    #[arg(long, value_name = "NAME", default_value = "incremental", value_parser = values::algorithm(&[Algorithm::Recursive, Algorithm::Incremental]))]
    algorithm: Algorithm,
    #[command(flatten)]
    source: Source,
    /// The format of the result
    #[arg(long, value_name = "FORMAT", default_value = "text", value_parser = values::format_among(&[Format::Text, Format::Latex]), help_heading = "Output")]
    to: Format,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    resources: Resources,
}

impl Explain {
    pub(crate) fn run(&self) -> Done {
        let options = self.resources.options();
        let (PolynomialRing { variables, .. }, ideal) = self.source.ideal(&options)?;
        self.destination
            .write(|out| Ok(monideal_io::explain(&ideal, &variables, self.algorithm, self.to, &options, out)?))
    }
}
