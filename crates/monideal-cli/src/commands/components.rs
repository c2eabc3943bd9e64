//! The commands that list the components, under any of their names.

use monideal::{Algorithm, Ideal, Options, Search};
use monideal_io::{Format, Holds};

use crate::flags::resumable::Resumable;
use crate::flags::source::Source;
use crate::flags::values;
use crate::process::failure::{Done, Failure};

#[derive(clap::Args)]
pub(crate) struct Enumeration {
    /// How to decompose: `recursive` and `incremental` are the paper's, `diagram` is the first of them on a shared trie,
    /// `tree` is all but that, and the rest are the trees that `auto` chooses from
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::algorithm(Algorithm::ALL))]
    algorithm: Algorithm,
    #[command(flatten)]
    source: Source,
    /// The format of the result
    #[arg(long, value_name = "FORMAT", default_value = "text", value_parser = values::format(), help_heading = "Output")]
    to: Format,
    #[command(flatten)]
    listing: Resumable,
}

impl Enumeration {
    /// Writes each result as a generator of one ideal if `encoded`, and else as an ideal of its own.
    fn run(&self, encoded: bool, search: impl FnOnce(&Ideal, &[String], &Options) -> Done<Search>) -> Done {
        let options = self.listing.options();
        let (ring, ideal) = self.source.ideal(&options)?;
        let holds = if encoded { Holds::Generators(self.to) } else { Holds::Components(self.to) };
        let search = search(&ideal, &ring.variables, &options)?.algorithm(self.algorithm);
        self.listing.note_on_ring(holds, &ring, ideal.generators());
        drop(ideal);
        self.listing.run(search, &ring, holds, options)
    }
}

#[derive(clap::Args)]
pub(crate) struct Decompose {
    /// Write each component as the product of its generators, and all of them as one ideal
    #[arg(long)]
    encode: bool,
    #[command(flatten)]
    enumeration: Enumeration,
}

impl Decompose {
    pub(crate) fn run(&self) -> Done {
        self.enumeration.run(self.encode, |ideal, _, _| Ok(Search::components(ideal)))
    }
}

#[derive(clap::Args)]
pub(crate) struct Dual {
    /// The monomial to dualise at, as x^3*y or 3,1 [default: the lcm of the generators]
    #[arg(long, value_name = "MONOMIAL")]
    at: Option<String>,
    #[command(flatten)]
    enumeration: Enumeration,
}

impl Dual {
    pub(crate) fn run(&self) -> Done {
        self.enumeration.run(true, |ideal, variables, _| {
            let at = self.at.as_ref().map(|text| monideal_io::parse_monomial(text, variables)).transpose();
            Ok(Search::alexander_dual(ideal, at.map_err(|error| Failure::Input(format!("--at: {error}")))?.as_deref())?)
        })
    }
}

#[derive(clap::Args)]
pub(crate) struct Primes {
    /// Only the minimal primes
    #[arg(long)]
    minimal: bool,
    /// Write each prime as the product of its variables, and all of them as one ideal
    #[arg(long)]
    encode: bool,
    #[command(flatten)]
    enumeration: Enumeration,
}

impl Primes {
    pub(crate) fn run(&self) -> Done {
        self.enumeration.run(self.encode, |ideal, _, options| match self.minimal {
            true => Ok(Search::minimal_primes(&ideal.try_radical(options)?, None)),
            false => Ok(Search::associated_primes(ideal)),
        })
    }
}

pub(crate) fn socle(enumeration: &Enumeration) -> Done {
    enumeration.run(true, |ideal, _, _| Ok(Search::socle(ideal)))
}
