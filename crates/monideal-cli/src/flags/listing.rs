//! What every command that lists results shares: counting, sorting, limits and shards.

use std::fs::File;
use std::io::Write;

use monideal::{BigUint, Cut, Options, Outcome, Rows, Search};
use monideal_io::Writer;

use super::destination::{Destination, Verdict};
use super::resources::Resources;
use super::values;
use crate::process::failure::{Done, Failure, counted, note};
use crate::process::progress;

/// When the time is up, no more than this is still sorted and written.
const ENTRIES_SORTED_LATE: usize = 1 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Listing {
    /// Print only the number of results
    #[arg(long)]
    pub(crate) count: bool,
    /// Sort the results, as rows of numbers in ascending order. This holds them in memory
    #[arg(long)]
    sort: bool,
    /// Stop after exactly N results
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Find only part I (from 1) of N disjoint parts that together are the whole result
    #[arg(long, value_name = "I/N", value_parser = values::shard)]
    pub(crate) shard: Option<(u32, u32)>,
    #[command(flatten)]
    pub(crate) destination: Destination,
    #[command(flatten)]
    pub(crate) resources: Resources,
}

impl Listing {
    pub(crate) fn run(&self, search: Search, writer: &Writer, options: Options) -> Done {
        writer.note().filter(|_| !self.count).into_iter().for_each(note);
        let done = self.deliver(search, options, |search, options, out| self.write(search, writer, options, out));
        writer.note_on_exponents().into_iter().for_each(note);
        done
    }

    /// Writes results that are all at hand.
    pub(crate) fn write_rows(&self, mut rows: Rows, writer: &Writer) -> Done {
        writer.note().into_iter().for_each(note);
        if self.sort {
            rows.sort();
        }
        let done = self.destination.write(|out| Ok(writer.rows(&rows, None, out)?));
        writer.note_on_exponents().into_iter().for_each(note);
        done
    }

    pub(crate) fn count_by_size(&self, search: Search, options: Options) -> Done {
        self.deliver(search, options, |search, options, out| {
            let outcome = progress::watch(options, false, self.shards(), |options| search.count_by_size(options))?;
            let (counts, cut) = outcome.clone().into_parts();
            let lines: String = counts.iter().map(|(size, count)| format!("{size} {}\n", claim(count, cut))).collect();
            out.write_all(lines.as_bytes())?;
            Ok(outcome.map(|counts| counts.into_iter().map(|(_, count)| count).sum()))
        })
    }

    fn shards(&self) -> u32 {
        self.shard.map_or(1, |(_, shards)| shards)
    }

    /// For the shard and the limit that were asked for.
    fn deliver(
        &self,
        search: Search,
        options: Options,
        write: impl FnOnce(&Search, &Options, &mut File) -> Done<Outcome<BigUint>>,
    ) -> Done {
        let (number, shards) = self.shard.unwrap_or((1, 1));
        let (search, options) = (search.shard(number, shards)?, self.limit.into_iter().fold(options, Options::limit));
        deliver(&self.destination, search.is_by_weight(), |out| write(&search, &options, out))
    }

    fn write(&self, search: &Search, writer: &Writer, options: &Options, out: &mut File) -> Done<Outcome<BigUint>> {
        let shards = self.shards();
        if self.count {
            let outcome = progress::watch(options, false, shards, |options| search.count(options))?;
            let (count, cut) = outcome.clone().into_parts();
            out.write_all(format!("{}\n", claim(&count, cut)).as_bytes())?;
            Ok(outcome)
        } else if self.sort {
            let (mut rows, cut) =
                progress::watch(options, false, shards, |options| search.collect(options))?.into_parts();
            if cut == Some(Cut::Timeout) {
                rows.truncate(ENTRIES_SORTED_LATE / (rows.legend().variables() + 1) + 1);
            }
            rows.sort();
            writer.rows(&rows, cut, out)?;
            Ok(cut.map_or(Outcome::Complete(rows.len().into()), |cut| Outcome::Partial(rows.len().into(), cut)))
        } else {
            let is_printed = self.destination.path().is_none();
            Ok(progress::watch(options, is_printed, shards, |options| writer.stream(search, options, out))?
                .map(BigUint::from))
        }
    }
}

/// A count, which is only a lower bound if the time ran out.
pub(crate) fn claim(count: &BigUint, cut: Option<Cut>) -> String {
    if matches!(cut, None | Some(Cut::Limit)) { count.to_string() } else { format!("at least {count}") }
}

/// Has `write` put results in their destination, and says if they are not all. At a limit, they `may_be_all`.
pub(crate) fn deliver(
    destination: &Destination,
    may_be_all: bool,
    write: impl FnOnce(&mut File) -> Done<Outcome<BigUint>>,
) -> Done {
    let mut ending = None;
    destination.write_or_abandon(|out| {
        let (count, cut) = write(out)?.into_parts();
        ending = cut.map(|cut| (counted(count, "result"), cut));
        Ok(if matches!(cut, None | Some(Cut::Limit)) { Verdict::Finished } else { Verdict::Unfinished })
    })?;
    match ending {
        None => Ok(()),
        Some((found, Cut::Limit)) => {
            note(match may_be_all {
                true => format!("--limit stopped the search after {found}, and there may be more"),
                false => {
                    format!("the result is incomplete: --limit stopped the search after {found}, and there are more")
                }
            });
            Ok(())
        }
        Some((found, _)) => {
            let place =
                destination.partial_path().map(|path| format!("; they are in {}", path.display())).unwrap_or_default();
            Err(Failure::Run(format!("the result is incomplete: --timeout stopped the search after {found}{place}")))
        }
    }
}
