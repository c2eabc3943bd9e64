//! Listing results into a folder, in parts, so that a run can go on after it was stopped.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use monideal::{Monomials, Options, Search};
use monideal_io::{Folder, Holds, Job, PolynomialRing, Writer};

use super::destination::Destination;
use super::listing::Listing;
use super::questions::Questions;
use crate::process::failure::{Done, Failure, counted, note};
use crate::process::progress;

/// Each part takes twice the time of the one before, up to the longest: a crash loses little, and parts stay few.
const FIRST_PART: Duration = Duration::from_millis(100);
const SHORTEST_PART: Duration = Duration::from_millis(1);
const LONGEST_PART: Duration = Duration::from_secs(120);

/// The flags of a listing that make no sense for many inputs.
pub(crate) const NOT_FOR_EACH: [&str; 4] = ["limit", "shard", "by_size", "folder"];

#[derive(clap::Args)]
pub(crate) struct Resumable {
    #[command(flatten)]
    pub(crate) listing: Listing,
    /// With --count: a line `SIZE COUNT` for each number of elements or variables that some result has
    #[arg(long, requires = "count", help_heading = "Output")]
    by_size: bool,
    /// Write the results in parts to this folder. After a crash or --timeout, the same command goes on
    #[arg(long, value_name = "DIR", conflicts_with_all = ["output", "sort", "limit", "by_size"], help_heading = "Output")]
    folder: Option<PathBuf>,
}

impl Resumable {
    pub(crate) fn options(&self) -> Options {
        self.listing.resources.options()
    }

    /// Says so if the results, which have the variables of `generators`, will be written without some of the ring.
    pub(crate) fn note_on_ring(&self, holds: Holds, ring: &PolynomialRing, generators: &Monomials) {
        let writer = holds.writer(&ring.variables).filter(|_| !self.listing.count && self.folder.is_none());
        writer.and_then(|writer| writer.note_on_ring(ring, [generators])).into_iter().for_each(note);
    }

    fn writer(&self, holds: Holds, ring: &PolynomialRing) -> Writer {
        let writer = match holds.writer(&ring.variables) {
            Some(writer) if holds != Holds::Sets || !self.listing.destination.is_for_spreadsheet() => writer,
            _ => Writer::sets_for_spreadsheet(&ring.variables),
        };
        if self.listing.shard.is_some_and(|(_, shards)| shards > 1) { writer.for_shard() } else { writer }.in_ring(ring)
    }

    /// As [`run`](Self::run), unless a sample or counts for each element are asked for.
    pub(crate) fn answer(
        &self,
        questions: &Questions,
        search: Search,
        ring: &PolynomialRing,
        holds: Holds,
        options: Options,
    ) -> Done {
        let destination = &self.listing.destination;
        if questions.by_element {
            let counts = progress::watch(&options, false, 1, |options| search.count_by_variable(options))?;
            let is_for_spreadsheet = destination.is_for_spreadsheet();
            destination
                .write(|out| Ok(monideal_io::write_by_element(&ring.variables, counts, is_for_spreadsheet, out)?))
        } else if let Some(count) = questions.sample {
            let sample =
                progress::watch(&options, false, 1, |options| search.sample(count, questions.seed(), options))?;
            self.listing.write_rows(sample, &self.writer(holds, ring))
        } else {
            self.run(search, ring, holds, options)
        }
    }

    pub(crate) fn run(&self, search: Search, ring: &PolynomialRing, holds: Holds, options: Options) -> Done {
        if self.by_size {
            return self.listing.count_by_size(search, options);
        }
        let Some(path) = &self.folder else { return self.listing.run(search, &self.writer(holds, ring), options) };
        let variables = &ring.variables;
        let (number, shards) = self.listing.shard.unwrap_or((1, 1));
        let holds = if self.listing.count { Holds::Count } else { holds };
        holds.writer(variables).as_ref().and_then(Writer::note).into_iter().for_each(note);
        let job = Job { search: &search.shard(number, shards)?, variables, holds };
        let folder = progress::watch(&self.listing.resources.untimed(), false, shards, |untimed| {
            fill(path, &job, options.time_left(), untimed)
        })?;
        let (results, path) = (counted(folder.count(), "result"), path.display());
        if !folder.remaining().is_empty() {
            return Err(Failure::Run(format!(
                "the result is incomplete: --timeout stopped the run, and {path} records {results}\n\
                 help: the same command goes on from there"
            )));
        } else if self.listing.count {
            return Destination::STANDARD_OUTPUT.line(folder.count());
        }
        note(format_args!("{path} is complete, with {results}"));
        Ok(())
    }
}

/// Writes parts until all work is done or the time is up. One is always begun, so that every run gets further.
fn fill(path: &Path, job: &Job, time_left: Option<Duration>, options: &Options) -> Done<Folder> {
    let (start, mut folder) = (Instant::now(), Folder::open(path, job, options)?);
    if folder.damaged() > 0 {
        note(format_args!("redoing {}", counted(folder.damaged(), "damaged part")));
    }
    if folder.results() > 0 && !folder.remaining().is_empty() {
        note(format_args!(
            "going on after {}; any progress shown is that of the rest",
            counted(folder.count(), "result")
        ));
    }
    let mut time = FIRST_PART;
    while !folder.remaining().is_empty() {
        let left = time_left.map_or(time, |left| left.saturating_sub(start.elapsed()));
        if left.is_zero() && time > FIRST_PART {
            break;
        }
        let (receipt, _) = job.write_part(path, folder.remaining(), time.min(left.max(SHORTEST_PART)), options)?;
        folder.accept(receipt)?;
        time = LONGEST_PART.min(2 * time);
    }
    Ok(folder)
}
