//! Minimal hitting sets.

use std::path::PathBuf;

use monideal::{Ideal, Search};
use monideal_io::Holds;

use crate::failure::Done;
use crate::resumable::Resumable;
use crate::source;

#[derive(clap::Args)]
pub(crate) struct Transversals {
    /// One set a line, as numbers or names with spaces or commas; standard input if absent or `-`.
    /// Blank lines are skipped, and the empty set is {}
    file: Option<PathBuf>,
    /// Only those of at most K elements. This prunes the search
    #[arg(long, value_name = "K")]
    max_size: Option<usize>,
    #[command(flatten)]
    listing: Resumable,
}

impl Transversals {
    pub(crate) fn run(&self) -> Done {
        let (options, path) = (self.listing.options(), self.file.as_deref());
        let sets =
            source::folder(path)?.map_or_else(|| source::read(path, monideal_io::read_sets), |(_, input)| Ok(input))?;
        let search = Search::minimal_primes(&Ideal::new(sets.value), self.max_size);
        self.listing.run(search, &sets.variables, Holds::Sets, options)
    }
}
