//! Questions on results that may be too many to list.

use monideal::{Options, Search};

use crate::process::failure::{Done, Failure};

/// So many names are shown beside one that is not known.
const MOST_NAMED: usize = 10;

#[derive(clap::Args)]
#[command(next_help_heading = "Questions")]
pub(crate) struct Questions {
    /// Only the results that have all these elements or variables. This prunes the search
    #[arg(long, value_name = "NAME,…", conflicts_with = "each")]
    with: Vec<String>,
    /// Only the results that have none of these
    #[arg(long, value_name = "NAME,…", conflicts_with = "each")]
    without: Vec<String>,
    /// With --count: a line `ELEMENT COUNT` for each element or variable, with the number of results that have it
    #[arg(long, requires = "count", conflicts_with_all = ["by_size", "limit", "shard", "folder", "each"])]
    pub(crate) by_element: bool,
    /// N results, each drawn uniformly and independently
    #[arg(long, value_name = "N", conflicts_with_all = ["count", "limit", "shard", "folder", "each"])]
    pub(crate) sample: Option<usize>,
    /// The same seed gives the same sample, on any number of threads [default: a new one each time]
    #[arg(long, value_name = "S", requires = "sample")]
    seed: Option<u64>,
}

impl Questions {
    pub(crate) fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| fastrand::u64(..))
    }

    pub(crate) fn narrow(&self, search: Search, names: &[String], options: &Options) -> Done<Search> {
        Ok(search.narrowed(
            &places("--with", &self.with, names)?,
            &places("--without", &self.without, names)?,
            options,
        )?)
    }
}

/// A name may have commas itself, as `x_(1,2)` has. So the longest start of a list that is a name is taken.
fn places(flag: &str, lists: &[String], names: &[String]) -> Done<Vec<usize>> {
    let mut places = Vec::new();
    for list in lists {
        let mut words = &list.split(',').collect::<Vec<_>>()[..];
        while let Some(first) = words.first() {
            let place_of = |length: usize| {
                let name = words[..length].join(",");
                names.iter().position(|known| *known == name || known == name.trim()).map(|place| (place, length))
            };
            let Some((place, length)) = (1..=words.len()).rev().find_map(place_of) else {
                let more = if names.len() > MOST_NAMED { ", …" } else { "" };
                let known = names[..names.len().min(MOST_NAMED)].join(", ");
                return Err(Failure::Input(format!("{flag}: the input has no `{first}`; it has {known}{more}")));
            };
            places.push(place);
            words = &words[length..];
        }
    }
    Ok(places)
}
