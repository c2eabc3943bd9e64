//! The Hilbert series, and what is read off it.

use std::io::{BufWriter, Write};

use monideal::{Algorithm, HilbertSeries, Ideal, Options};
use monideal_io::{Format, Writer};

use super::invariants::Computation;
use crate::flags::style::Style;
use crate::flags::values::{self, Degrees};
use crate::process::failure::{Done, Failure};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("form").args(["multigraded", "function", "polynomial", "reduced"]))]
pub(crate) struct Hilbert {
    #[command(flatten)]
    degrees: Degrees,
    /// In the variables of the ring, instead of one variable t
    #[arg(long, conflicts_with = "degrees")]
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
        let Computation { source, each, output, resources } = &self.computation;
        let style = Style::new(Some(output.to.unwrap_or_default()), each)?;
        if (self.function.is_some() || self.polynomial || self.reduced) && style.format != Format::Text {
            return Err(Failure::Input(
                "--to is for the numerator; the other forms are text that every system reads".into(),
            ));
        }
        each.run(source, &output.destination, &resources.options().algorithm(self.algorithm), &|input, options, out| {
            input.expect_commuting_variables()?;
            if self.multigraded {
                let numerator = Ideal::try_new(input.value, options)?.multigraded_hilbert_numerator(options)?;
                let writer = Writer::generators(style.format, &input.variables);
                return style.write(&writer, out, |writer, out| Ok(writer.polynomial(&numerator, out)?));
            }
            let degrees = self.degrees.of(&input)?;
            let series = Ideal::try_new(input.value, options)?.hilbert_series(degrees.as_deref(), options)?;
            let writer = Writer::generators(style.format, &["t".into()]);
            style.write(&writer, out, |writer, out| self.write(&series, writer, options, &mut BufWriter::new(out)))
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
