//! The Hilbert series, and what is read off it.

use std::io::{BufWriter, Write};

use monideal::{Algorithm, HilbertSeries, Ideal, Options};
use monideal_io::{Format, Writer};

use super::invariants::Computation;
use crate::flags::values;
use crate::process::failure::{Done, Failure, counted};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("form").args(["multigraded", "function", "polynomial", "reduced"]))]
pub(crate) struct Hilbert {
    /// The degree of each variable [default: those that the ring declares, or else all 1]
    #[arg(long, value_name = "D,D,…", value_delimiter = ',', allow_hyphen_values = true, value_parser = values::degree, conflicts_with = "multigraded")]
    degrees: Option<Vec<u64>>,
    /// In the variables of the ring, instead of one variable t
    #[arg(long)]
    multigraded: bool,
    /// The Hilbert function at 0 to D, a value a line
    #[arg(long, value_name = "D")]
    function: Option<u64>,
    /// The Hilbert polynomial
    #[arg(long)]
    polynomial: bool,
    /// The whole series, in lowest terms
    #[arg(long)]
    reduced: bool,
    /// Run only this method, where it applies
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::algorithm(Algorithm::FOR_SERIES))]
    algorithm: Algorithm,
    #[command(flatten)]
    computation: Computation,
}

impl Hilbert {
    pub(crate) fn run(&self) -> Done {
        let Computation { source, output, resources } = &self.computation;
        if (self.function.is_some() || self.polynomial || self.reduced) && output.to != Format::Text {
            return Err(Failure::Input(
                "--to is for the numerator; the other forms are text that every system reads".into(),
            ));
        }
        let options = &resources.options().algorithm(self.algorithm);
        let input = source.monomials(options)?;
        input.expect_commuting_variables()?;
        if self.multigraded {
            return output.write(Writer::generators(output.to, &input.variables), |writer, out| {
                Ok(writer
                    .polynomial(&Ideal::try_new(input.value, options)?.multigraded_hilbert_numerator(options)?, out)?)
            });
        }
        let degrees = self.degrees.clone().map_or_else(|| input.degrees(), |given| Ok(Some(given)))?;
        if let Some(given) = degrees.as_ref().map(Vec::len).filter(|&given| given != input.variables.len()) {
            let (given, needed) = (counted(given, "number"), counted(input.variables.len(), "variable"));
            return Err(Failure::Input(format!("--degrees has {given} for {needed}: {}", input.variables.join(", "))));
        }
        output.write(Writer::generators(output.to, &["t".into()]), |writer, out| {
            let series = Ideal::try_new(input.value, options)?.hilbert_series(degrees.as_deref(), options)?;
            self.write(&series, writer, options, &mut BufWriter::new(out))
        })
    }

    fn write(&self, series: &HilbertSeries, writer: &Writer, options: &Options, out: &mut impl Write) -> Done {
        if let Some(last) = self.function {
            series.function(last, options)?.into_iter().try_for_each(|value| writeln!(out, "{value}"))?;
        } else if self.polynomial {
            writeln!(out, "{}", monideal_io::describe_hilbert_polynomial(&series.polynomial(options)?))?;
        } else if self.reduced {
            writeln!(out, "{}", monideal_io::describe_series(&series.reduced(options)?))?;
        } else {
            writer.polynomial(series.numerator(), &mut *out)?;
        }
        Ok(out.flush()?)
    }
}
