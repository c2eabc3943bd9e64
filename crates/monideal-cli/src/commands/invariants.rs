//! The commands that compute one thing from an ideal, without listing its components.

use std::fmt::Display;
use std::io::Write;

use monideal::{Algorithm, BigInt, BigUint, Ideal, Monomials, Objective, Options, Search};
use monideal_io::{Input, PolynomialRing};

use crate::flags::destination::{Destination, Formatted};
use crate::flags::each::Each;
use crate::flags::resources::Resources;
use crate::flags::source::Source;
use crate::flags::style::Style;
use crate::flags::values;
use crate::process::failure::{Done, Failure, note};
use crate::process::signals;

// A command whose result is one number.
#[derive(clap::Args)]
pub(crate) struct Number {
    #[command(flatten)]
    pub(super) source: Source,
    #[command(flatten)]
    pub(super) each: Each,
    #[command(flatten)]
    pub(super) destination: Destination,
    #[command(flatten)]
    pub(super) resources: Resources,
}

impl Number {
    pub(super) fn answer<T: Display>(
        &self,
        options: Options,
        compute: impl Fn(Input<Monomials>, &Options) -> Done<T> + Sync,
    ) -> Done {
        self.each
            .run(&self.source, &self.destination, &options, &|input, options, out| line(compute(input, options)?, out))
    }

    pub(crate) fn euler(&self) -> Done {
        self.answer(self.resources.options(), |input, options| {
            Ok(Ideal::try_new(input.value, options)?.euler_characteristic(options)?)
        })
    }

    pub(crate) fn degree(&self) -> Done {
        self.answer(self.resources.options(), |input, options| {
            input.expect_commuting_variables()?;
            if !input.degrees().is_ok_and(|degrees| degrees.is_none()) {
                note(
                    "this is the degree where every variable has degree 1, not in the ring's own grading; see `hilbert --reduced`",
                );
            }
            Ok(Ideal::try_new(input.value, options)?.degree(options)?)
        })
    }
}

/// In one write.
pub(super) fn line(text: impl Display, out: &mut dyn Write) -> Done {
    Ok(out.write_all(format!("{text}\n").as_bytes())?)
}

/// The dimension, which is −1 for the unit ideal, or the number of variables less that.
pub(crate) fn dimension(generators: &Monomials, codimension: bool, options: &Options) -> monideal::Result<i64> {
    let ideal = Ideal::try_new(generators.supports(), options)?;
    let dimension = ideal.dimension(options)?.map_or(-1, |dimension| dimension as i64);
    Ok(if codimension { ideal.variables() as i64 - dimension } else { dimension })
}

#[derive(clap::Args)]
pub(crate) struct Dimension {
    /// The codimension: the number of variables less the dimension
    #[arg(long)]
    codim: bool,
    /// Run only this method, where it applies
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::algorithm(Algorithm::FOR_DIMENSION))]
    algorithm: Algorithm,
    #[command(flatten)]
    number: Number,
}

impl Dimension {
    pub(crate) fn run(&self) -> Done {
        self.number.answer(self.number.resources.options().algorithm(self.algorithm), |input, options| {
            input.expect_commuting_variables()?;
            Ok(dimension(&input.value, self.codim, options)?)
        })
    }
}

// A command whose result is written in a format.
#[derive(clap::Args)]
pub(crate) struct Computation {
    #[command(flatten)]
    pub(super) source: Source,
    #[command(flatten)]
    pub(super) each: Each,
    #[command(flatten)]
    pub(super) output: Formatted,
    #[command(flatten)]
    pub(super) resources: Resources,
}

impl Computation {
    pub(super) fn run(
        &self,
        write: impl Fn(&PolynomialRing, &Ideal, &Options, Style, &mut dyn Write) -> Done + Sync,
    ) -> Done {
        let style = self.output.style(&self.each)?;
        self.each.run(&self.source, &self.output.destination, &self.resources.options(), &|input, options, out| {
            write(&input.ring(), &Ideal::try_new(input.value, options)?, options, style, out)
        })
    }

    pub(crate) fn derive(&self, compute: impl Fn(&Ideal, &Options) -> monideal::Result<Ideal> + Sync) -> Done {
        self.run(|ring, ideal, options, style, out| style.ideal(ring, compute(ideal, options)?.generators(), out))
    }

    pub(crate) fn primary(&self) -> Done {
        self.run(|ring, ideal, options, style, out| {
            let components = ideal.primary_decomposition(options)?;
            style.ideals(
                &style.generators_in(ring),
                ring,
                &components.iter().map(Ideal::generators).collect::<Vec<_>>(),
                out,
            )
        })
    }
}

#[derive(clap::Args)]
pub(crate) struct Optimize {
    /// An integer for each variable [default: all 1]
    #[arg(long, value_name = "W,W,…", value_delimiter = ',', allow_hyphen_values = true)]
    weights: Option<Vec<BigInt>>,
    /// The least weight instead of the largest
    #[arg(long)]
    minimize: bool,
    /// Among the maximal standard monomials instead of the components
    #[arg(long)]
    socle: bool,
    /// All solutions instead of one
    #[arg(long)]
    all: bool,
    /// Print the best weight instead of the solutions
    #[arg(long, conflicts_with = "all")]
    value: bool,
    #[command(flatten)]
    computation: Computation,
}

impl Optimize {
    pub(crate) fn run(&self) -> Done {
        self.computation.run(|ring, ideal, options, style, out| self.write(ring, ideal, options, style, out))
    }

    fn write(
        &self,
        ring: &PolynomialRing,
        ideal: &Ideal,
        options: &Options,
        style: Style,
        out: &mut dyn Write,
    ) -> Done {
        let variables = &ring.variables;
        let weights = self.weights.clone().unwrap_or_else(|| vec![1.into(); variables.len()]);
        if weights.len() != variables.len() {
            return Err(Failure::Input(format!(
                "--weights has {} numbers, but there are {} variables",
                weights.len(),
                variables.len()
            )));
        }
        let objective = if self.minimize { Objective::minimize(weights) } else { Objective::maximize(weights) };
        let search = if self.socle { Search::socle(ideal) } else { Search::components(ideal) };
        let Some(mut optimum) =
            search.optimize(&if self.all { objective.all_solutions() } else { objective }, options)?
        else {
            let what = if self.socle { "maximal standard monomials" } else { "components" };
            return Err(Failure::Run(format!("there is no solution: the ideal has no {what}")));
        };
        if self.value {
            return line(optimum.value, out);
        }
        note(format_args!("the {} weight is {}", if self.minimize { "least" } else { "largest" }, optimum.value));
        optimum.solutions.sort();
        let writer = if self.socle { style.generators_in(ring) } else { style.components_in(ring) };
        style.write(&writer, out, |writer, out| Ok(writer.rows(&optimum.solutions, None, out)?))
    }
}

#[derive(clap::Args)]
pub(crate) struct Frobenius {
    /// Positive integers of any size, with no common factor
    #[arg(value_name = "N", required = true, value_parser = values::naturals)]
    numbers: Vec<values::Naturals>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    resources: Resources,
}

impl Frobenius {
    pub(crate) fn run(&self) -> Done {
        let numbers: Vec<BigUint> = self.numbers.iter().flat_map(|list| list.0.clone()).collect();
        let compute = |options: &Options| monideal_io::frobenius_number(&numbers, options);
        self.destination.line(signals::with_clean_up(self.resources.options(), compute)?)
    }
}
