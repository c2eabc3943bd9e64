//! Minimal hitting sets, and the minimal solutions of a formula.

use std::path::PathBuf;

use monideal::{Algorithm, Ideal, Options, Search};
use monideal_io::{Holds, Logic, Reader};

use super::invariants::line;
use crate::flags::each::{self, Each};
use crate::flags::questions::Questions;
use crate::flags::resumable::{NOT_FOR_EACH, Resumable};
use crate::flags::sets::SetSource;
use crate::flags::{source, values};
use crate::process::failure::{Done, Failure};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("by_weight").args(["minimum", "smallest_first"]).conflicts_with_all(["shard", "folder"]))]
#[command(group = clap::ArgGroup::new("sweep").arg("each").requires("count").conflicts_with_all(NOT_FOR_EACH).conflicts_with_all(["weights", "top", "dual"]))]
pub(crate) struct Transversals {
    /// Only those of at most K elements. This prunes the search
    #[arg(long, value_name = "K")]
    max_size: Option<usize>,
    /// Only those of least size or weight; with --limit 1, any one of them
    #[arg(long)]
    minimum: bool,
    /// In ascending size or weight. The first come at once, and --limit and `head` pay only for what they take
    #[arg(long, conflicts_with_all = ["sort", "sample"])]
    smallest_first: bool,
    /// For --minimum and --smallest-first: a line `ELEMENT WEIGHT` for each element. Weights are added
    #[arg(long, value_name = "FILE", requires = "by_weight")]
    weights: Option<PathBuf>,
    /// Each set stands for its complement in the union of all: from facets to minimal non-faces
    #[arg(long, conflicts_with = "dual")]
    complement: bool,
    /// How to search: `diagram`, `tree`, or one of the methods that `decompose` takes
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::algorithm(Algorithm::ALL))]
    algorithm: Algorithm,
    #[command(flatten)]
    source: SetSource,
    #[command(flatten)]
    each: Each,
    #[command(flatten)]
    questions: Questions,
    #[command(flatten)]
    listing: Resumable,
}

impl Transversals {
    pub(crate) fn run(&self) -> Done {
        let options = self.listing.options();
        if self.each.is_set {
            self.source.expect_one_file()?;
            let (reader, destination) =
                (Reader::default().edges(self.source.reader()), &self.listing.listing.destination);
            return each::sweep(reader, self.source.name(), destination, &options, &|sets, options, out| {
                let search = self.ranked(self.search(Logic::Sets(sets.value), options)?, None)?;
                line(search.count(options)?.complete()?, out)
            });
        }
        let input = self.source.read()?;
        let (ring, elements) = (input.ring(), &input.variables);
        let read_weights = |path| source::read(Some(path), |bytes| monideal_io::read_weights(bytes, elements));
        let weights = self.weights.as_deref().map(read_weights).transpose()?.map(|weights| weights.value);
        let search = self.questions.narrow(self.search(input.value.logic, &options)?, elements, &options)?;
        self.listing.answer(&self.questions, self.ranked(search, weights.as_deref())?, &ring, Holds::Sets, options)
    }

    fn search(&self, logic: Logic, options: &Options) -> Done<Search> {
        let search = match logic {
            Logic::Sets(facets) if self.complement => Search::try_minimal_nonfaces(&facets, self.max_size, options)?,
            Logic::Sets(sets) => Search::minimal_primes(&Ideal::try_new(sets, options)?, self.max_size),
            Logic::Formula(_) if self.complement => {
                return Err(Failure::Input("--complement is for sets, and the input is a formula".into()));
            }
            Logic::Formula(formula) => Search::minimal_solutions(&formula, self.max_size, options)?,
        };
        Ok(search.algorithm(self.algorithm))
    }

    fn ranked(&self, search: Search, weights: Option<&[u64]>) -> Done<Search> {
        Ok(match (self.minimum, self.smallest_first) {
            (true, _) => search.lightest(weights)?,
            (_, true) => search.lightest_first(weights)?,
            _ => search,
        })
    }
}
