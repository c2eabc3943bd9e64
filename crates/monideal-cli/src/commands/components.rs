//! The commands that list the components, under any of their names.

use monideal::{Algorithm, Ideal, Search};
use monideal_io::{Format, Writer};

use crate::failure::Done;
use crate::listing::Listing;
use crate::source::Source;
use crate::values;

#[derive(clap::Args)]
pub(crate) struct Enumeration {
    /// How to decompose: `recursive` and `incremental` are the paper's, and the rest are the methods of `auto`
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = values::algorithm(Algorithm::ALL))]
    algorithm: Algorithm,
    #[command(flatten)]
    source: Source,
    /// The format of the result
    #[arg(long, value_name = "FORMAT", default_value = "text", value_parser = values::format(), help_heading = "Output")]
    to: Format,
    #[command(flatten)]
    listing: Listing,
}

impl Enumeration {
    /// Writes each result as a generator of one ideal if `encoded`, and else as an ideal of its own.
    fn run(&self, encoded: bool, search: impl FnOnce(&Ideal, &[String]) -> Done<Search>) -> Done {
        let options = self.listing.resources.options();
        let (variables, ideal) = self.source.ideal()?;
        let writer = if encoded { Writer::generators } else { Writer::components }(self.to, &variables);
        self.listing.run(search(&ideal, &variables)?.algorithm(self.algorithm), &writer, options)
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
        self.enumeration.run(self.encode, |ideal, _| Ok(Search::components(ideal)))
    }
}
