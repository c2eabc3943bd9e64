//! Minimal hitting sets.

use std::path::PathBuf;

use monideal::{Algorithm, Ideal, Monomials, Options, Search};
use monideal_io::{Holds, Reader, SetFormat, SetReader};

use super::invariants::line;
use crate::flags::each::{self, Each};
use crate::flags::resumable::{NOT_FOR_EACH, Resumable};
use crate::flags::{source, values};
use crate::process::failure::Done;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("by_weight").args(["minimum", "smallest_first"]).conflicts_with_all(["shard", "folder"]))]
#[command(group = clap::ArgGroup::new("sweep").arg("each").requires("count").conflicts_with_all(NOT_FOR_EACH).conflicts_with("weights"))]
pub(crate) struct Transversals {
    /// One set a line, as numbers or names with spaces or commas, or a format of --from; standard input if absent or `-`.
    /// Blank lines are skipped, and the empty set is {}
    file: Option<PathBuf>,
    /// The format of the input [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = values::set_format(), help_heading = "Input")]
    from: Option<SetFormat>,
    /// Skip the first line
    #[arg(long, help_heading = "Input")]
    header: bool,
    /// Only these columns have elements, by name or by number from 1, as in 1,3-5
    #[arg(long, value_name = "COLUMN,…", value_delimiter = ',', help_heading = "Input")]
    columns: Vec<String>,
    /// Only those of at most K elements. This prunes the search
    #[arg(long, value_name = "K")]
    max_size: Option<usize>,
    /// Only those of least size or weight; with --limit 1, any one of them
    #[arg(long)]
    minimum: bool,
    /// In ascending size or weight. The first come at once, and --limit and `head` pay only for what they take
    #[arg(long, conflicts_with = "sort")]
    smallest_first: bool,
    /// For --minimum and --smallest-first: a line `ELEMENT WEIGHT` for each element. Weights are added
    #[arg(long, value_name = "FILE", requires = "by_weight")]
    weights: Option<PathBuf>,
    /// Each set stands for its complement in the union of all: from facets to minimal non-faces
    #[arg(long)]
    complement: bool,
    /// How to search: `diagram`, `tree`, or one of the methods that `decompose` takes
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::algorithm(Algorithm::ALL))]
    algorithm: Algorithm,
    #[command(flatten)]
    each: Each,
    #[command(flatten)]
    listing: Resumable,
}

impl Transversals {
    pub(crate) fn run(&self) -> Done {
        let (options, path) = (self.listing.options(), self.file.as_deref());
        let reader = path.into_iter().fold(SetReader::default().columns(&self.columns), SetReader::file_name);
        let reader = self.from.into_iter().fold(reader, SetReader::format);
        let reader = if self.header { reader.header() } else { reader };
        if self.each.is_set {
            let (reader, destination) = (Reader::default().edges(reader), &self.listing.listing.destination);
            return each::sweep(reader, source::Name::of(path), destination, &options, &|sets, options, out| {
                line(self.search(sets.value, None, options)?.count(options)?.complete()?, out)
            });
        }
        let sets = match source::folder(path)? {
            Some((_, input)) => input,
            None => source::read(path, |bytes| reader.sets(bytes))?,
        };
        let ring = sets.ring();
        let read_weights = |path| source::read(Some(path), |bytes| monideal_io::read_weights(bytes, &sets.variables));
        let weights = self.weights.as_deref().map(read_weights).transpose()?.map(|weights| weights.value);
        self.listing.run(self.search(sets.value, weights.as_deref(), &options)?, &ring, Holds::Sets, options)
    }

    fn search(&self, sets: Monomials, weights: Option<&[u64]>, options: &Options) -> Done<Search> {
        let search = if self.complement {
            Search::try_minimal_nonfaces(&sets, self.max_size, options)?
        } else {
            Search::minimal_primes(&Ideal::try_new(sets, options)?, self.max_size)
        };
        let search = match (self.minimum, self.smallest_first) {
            (true, _) => search.lightest(weights)?,
            (_, true) => search.lightest_first(weights)?,
            _ => search,
        };
        Ok(search.algorithm(self.algorithm))
    }
}
