//! The commands that list the components, under any of their names.

use monideal::{Algorithm, Ideal, Options, Search};
use monideal_io::{Format, Holds};

use super::invariants::line;
use crate::flags::each::Each;
use crate::flags::questions::Questions;
use crate::flags::resumable::{NOT_FOR_EACH, Resumable};
use crate::flags::source::Source;
use crate::flags::style::Style;
use crate::flags::values;
use crate::process::failure::{Done, Failure};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("sweep").arg("each").conflicts_with_all(NOT_FOR_EACH))]
pub(crate) struct Enumeration {
    /// How to decompose: `recursive` and `incremental` are the paper's, `diagram` is the first of them on a shared trie,
    /// `tree` is all but that, and the rest are the trees that `auto` chooses from
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::algorithm(Algorithm::ALL))]
    algorithm: Algorithm,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    each: Each,
    /// The format of the result [default: text; with --each, json]
    #[arg(long, value_name = "FORMAT", value_parser = values::format(), help_heading = "Output")]
    to: Option<Format>,
    #[command(flatten)]
    listing: Resumable,
}

impl Enumeration {
    /// Writes each result as a generator of one ideal if `encoded`, and else as an ideal of its own.
    fn run(
        &self,
        encoded: bool,
        questions: Option<&Questions>,
        search: impl Fn(&Ideal, &[String], &Options) -> Done<Search> + Sync,
    ) -> Done {
        let (options, style, listing) =
            (self.listing.options(), Style::new(self.to, &self.each)?, &self.listing.listing);
        if self.each.is_set {
            return self.each.run(&self.source, &listing.destination, &options, &|input, options, out| {
                let ring = input.ring();
                let search =
                    search(&Ideal::try_new(input.value, options)?, &ring.variables, options)?.algorithm(self.algorithm);
                if listing.count {
                    return line(search.count(options)?.complete()?, out);
                }
                let mut rows = search.collect(options)?.complete()?;
                rows.sort();
                style.list(
                    &if encoded { style.generators_in(&ring) } else { style.components_in(&ring) },
                    &ring,
                    &rows.to_monomials(),
                    out,
                )
            });
        }
        let (ring, ideal) = self.source.ideal(&options)?;
        let holds = if encoded { Holds::Generators(style.format) } else { Holds::Components(style.format) };
        let search = search(&ideal, &ring.variables, &options)?.algorithm(self.algorithm);
        self.listing.note_on_ring(holds, &ring, ideal.generators());
        drop(ideal);
        let Some(questions) = questions else { return self.listing.run(search, &ring, holds, options) };
        self.listing.answer(questions, questions.narrow(search, &ring.variables, &options)?, &ring, holds, options)
    }
}

#[derive(clap::Args)]
pub(crate) struct Decompose {
    /// Write each component as the product of its generators, and all of them as one ideal
    #[arg(long)]
    encode: bool,
    #[command(flatten)]
    enumeration: Enumeration,
    #[command(flatten)]
    questions: Questions,
}

impl Decompose {
    pub(crate) fn run(&self) -> Done {
        self.enumeration.run(self.encode, Some(&self.questions), |ideal, _, _| Ok(Search::components(ideal)))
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
        self.enumeration.run(true, None, |ideal, variables, _| {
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
    #[command(flatten)]
    questions: Questions,
}

impl Primes {
    pub(crate) fn run(&self) -> Done {
        self.enumeration.run(self.encode, Some(&self.questions), |ideal, _, options| match self.minimal {
            true => Ok(Search::minimal_primes(&ideal.try_radical(options)?, None)),
            false => Ok(Search::associated_primes(ideal)),
        })
    }
}

pub(crate) fn socle(enumeration: &Enumeration) -> Done {
    enumeration.run(true, None, |ideal, _, _| Ok(Search::socle(ideal)))
}
