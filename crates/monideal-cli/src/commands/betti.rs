//! Betti numbers, and the invariants that are read off them.

use std::io::Write;

use monideal::{BigUint, Field, Ideal, Monomials, Options};
use monideal_io::{Format, Input};

use super::invariants::Number;
use crate::flags::values::{self, Degrees};
use crate::process::failure::{Done, Failure};
use crate::process::progress;

const FORMATS: &[Format] = &[Format::Text, Format::Rows, Format::Csv, Format::Latex, Format::Macaulay2];

// A command that depends on the field.
#[derive(clap::Args)]
pub(crate) struct OverField {
    /// 0 or a prime [default: that of the ring of the input, or else 0]
    #[arg(long, value_name = "P", value_parser = values::field, allow_hyphen_values = true)]
    characteristic: Option<Field>,
    #[command(flatten)]
    number: Number,
}

impl OverField {
    fn field_of(&self, input: &Input<Monomials>) -> Done<Field> {
        input.expect_commuting_variables()?;
        Ok(self.characteristic.clone().unwrap_or_else(|| input.field()))
    }

    /// Shows the progress of a long computation, unless it is one of many.
    fn compute<T>(
        &self,
        generators: Monomials,
        options: &Options,
        compute: impl FnOnce(&Ideal, &Options) -> monideal::Result<T>,
    ) -> Done<T> {
        let compute = |options: &Options| compute(&Ideal::try_new(generators, options)?, options);
        Ok(if self.number.each.is_set { compute(options) } else { progress::watch_share(options, compute) }?)
    }

    pub(crate) fn depth(&self) -> Done {
        self.number.answer(self.number.resources.options(), |input, options| {
            let field = self.field_of(&input)?;
            self.compute(input.value, options, |ideal, options| ideal.depth(&field, options))?
                .ok_or_else(|| of_zero_ring("depth"))
        })
    }
}

fn of_zero_ring(invariant: &str) -> Failure {
    Failure::Input(format!("this is the unit ideal, so the quotient ring is zero, and has no {invariant}"))
}

#[derive(clap::Args)]
pub(crate) struct Regularity {
    #[command(flatten)]
    degrees: Degrees,
    #[command(flatten)]
    over: OverField,
}

impl Regularity {
    pub(crate) fn run(&self) -> Done {
        self.over.number.answer(self.over.number.resources.options(), |input, options| -> Done<BigUint> {
            let (field, degrees) = (self.over.field_of(&input)?, self.degrees.of(&input)?);
            let regularity = |ideal: &Ideal, options: &Options| ideal.regularity(degrees.as_deref(), &field, options);
            self.over.compute(input.value, options, regularity)?.ok_or_else(|| of_zero_ring("regularity"))
        })
    }
}

#[derive(clap::Args)]
pub(crate) struct Betti {
    /// A line `I MULTIDEGREE NUMBER` for each number that is not 0, instead of the table
    #[arg(long, conflicts_with = "degrees")]
    multigraded: bool,
    #[command(flatten)]
    degrees: Degrees,
    /// The format of the result. `rows` has a line `I J NUMBER` for each number that is not 0, where J is the degree
    #[arg(long, value_name = "FORMAT", default_value = "text", value_parser = values::format_among(FORMATS), help_heading = "Output")]
    to: Format,
    #[command(flatten)]
    over: OverField,
}

impl Betti {
    pub(crate) fn run(&self) -> Done {
        if self.multigraded && matches!(self.to, Format::Latex | Format::Macaulay2) {
            return Err(Failure::Input("--multigraded is written as text, rows or csv".into()));
        }
        let Number { source, each, destination, resources } = &self.over.number;
        each.run(source, destination, &resources.options(), &|input, options, out| {
            self.write(input, options, out)?;
            Ok(out.write_all(if each.is_set { b"\n" } else { b"" })?)
        })
    }

    fn write(&self, input: Input<Monomials>, options: &Options, out: &mut dyn Write) -> Done {
        let field = self.over.field_of(&input)?;
        if self.multigraded {
            let numbers = self
                .over
                .compute(input.value, options, |ideal, options| ideal.multigraded_betti_numbers(&field, options))?;
            return Ok(monideal_io::write_multigraded_betti_numbers(&numbers, &input.variables, self.to, out)?);
        }
        let degrees = self.degrees.of(&input)?;
        let table = self
            .over
            .compute(input.value, options, |ideal, options| ideal.betti_numbers(degrees.as_deref(), &field, options))?;
        Ok(monideal_io::write_betti_table(&table, self.to, out)?)
    }
}
