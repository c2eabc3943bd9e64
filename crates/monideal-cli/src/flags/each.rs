//! One answer for the input, or with --each one for each of its entries: in order, on all threads, in flat memory.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use monideal::{Monomials, Options};
use monideal_io::{Entries, Entry, Input, ReadError, Reader};

use super::destination::{Destination, Verdict};
use super::source::{self, Source};
use crate::process::failure::{self, Done, Failure, note};
use crate::process::progress;

/// A thread takes more entries at a time until they last this long, which makes the locks cost nothing.
const TIME_OF_BATCH: Duration = Duration::from_millis(2);
const LARGEST_BATCH: usize = 256;
/// While one entry takes long, the other threads go on until so many bytes wait behind it.
const MOST_BYTES_WAITING: usize = 8 << 20;
const BYTES_PER_BATCH: usize = 128;

#[derive(clap::Args)]
pub(crate) struct Each {
    /// The input has many ideals, graphs or complexes, one a line or with empty lines between. Each gets a line, in order
    #[arg(long = "each", id = "each", help_heading = "Input")]
    pub(crate) is_set: bool,
}

/// Writes the answer for one input.
pub(crate) type Answer<'a> = dyn Fn(Input<Monomials>, &Options, &mut dyn Write) -> Done + Sync + 'a;

impl Each {
    pub(crate) fn run(&self, source: &Source, destination: &Destination, options: &Options, answer: &Answer) -> Done {
        if !self.is_set {
            let input = source.generators(options)?;
            return destination.write(|out| answer(input, options, out));
        }
        let (path, alone) = (source.path(), options.clone().threads(1));
        sweep(source.reading.reader(path, &alone)?, source::Name(path), destination, options, answer)
    }
}

pub(crate) fn sweep(
    reader: Reader,
    name: source::Name,
    destination: &Destination,
    options: &Options,
    answer: &Answer,
) -> Done {
    let entries = reader.entries(source::open(name.0)?).map_err(|error| name.failure(&error))?;
    failure::say_each_note_once();
    let mut failure = None;
    destination.write_or_abandon(|out| {
        let output = Output { out, next: 0, waiting: BTreeMap::new(), bytes: 0, ending: Ok(()) };
        let (input, output) = (Mutex::new((entries, 0)), Mutex::new(output));
        let sweep = Sweep { reader, name, answer, input, output, has_room: Condvar::new() };
        progress::count_entries(destination.path().is_none(), |count| {
            monideal::in_parallel(options.pieces(usize::MAX, 1), |_| sweep.work(&options.clone().threads(1), count));
        });
        match sweep.output.into_inner().unwrap_or_else(PoisonError::into_inner).ending {
            Ok(()) => return Ok(Verdict::Finished),
            Err(error @ Failure::Write(_)) => return Err(error),
            Err(error) => failure = Some(error),
        }
        Ok(Verdict::Unfinished)
    })?;
    if let Some(path) = destination.partial_path().filter(|_| failure.is_some()) {
        note(format_args!("the results for the entries before the error are in {}", path.display()));
    }
    failure.map_or(Ok(()), Err)
}

struct Sweep<'a> {
    reader: Reader,
    name: source::Name<'a>,
    answer: &'a Answer<'a>,
    /// With the number of batches that were taken from it.
    input: Mutex<(Entries, usize)>,
    output: Mutex<Output<'a>>,
    has_room: Condvar,
}

struct Output<'a> {
    out: &'a mut File,
    /// The batch whose turn it is, and the later ones that are done, each with its text and how it ended.
    next: usize,
    waiting: BTreeMap<usize, (Vec<u8>, Done)>,
    bytes: usize,
    ending: Done,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Sweep<'_> {
    fn work(&self, options: &Options, count: &(dyn Fn(usize) + Sync)) {
        let mut size = 1;
        while let Some((number, batch)) = self.take(size) {
            let (start, mut text, taken) = (Instant::now(), Vec::new(), batch.len());
            let ending = batch.into_iter().try_for_each(|entry| self.answer_to(entry, options, &mut text));
            size = if start.elapsed() < TIME_OF_BATCH { LARGEST_BATCH.min(2 * size) } else { size.div_ceil(2) };
            count(taken);
            if !self.hand_in(number, text, ending) {
                return;
            }
        }
    }

    /// Up to `size` entries. It waits only for the first.
    fn take(&self, size: usize) -> Option<(usize, Vec<Result<Entry, ReadError>>)> {
        let (entries, taken) = &mut *lock(&self.input);
        let mut batch = vec![entries.next()?];
        while batch.len() < size && entries.has_more_at_hand() {
            let Some(entry) = entries.next() else { break };
            batch.push(entry);
        }
        Some((std::mem::replace(taken, *taken + 1), batch))
    }

    fn answer_to(&self, entry: Result<Entry, ReadError>, options: &Options, text: &mut Vec<u8>) -> Done {
        let entry = entry.map_err(|error| self.name.failure(&error))?;
        let input = self.reader.entry(&entry).map_err(|error| self.name.failure(&error))?;
        input.notes.iter().for_each(|text| note(format_args!("{}: {text}", self.name)));
        let before = text.len();
        options.check().map_err(Failure::from).and_then(|()| (self.answer)(input, options, text)).map_err(|failure| {
            text.truncate(before);
            failure.at(format_args!("{}: line {}", self.name, entry.line()))
        })
    }

    /// Writes what is due, and tells whether to go on.
    fn hand_in(&self, number: usize, text: Vec<u8>, ending: Done) -> bool {
        let (mut output, goes_on) = (lock(&self.output), ending.is_ok());
        output.bytes += text.len() + BYTES_PER_BATCH;
        output.waiting.insert(number, (text, ending));
        while output.ending.is_ok() {
            let next = output.next;
            let Some((text, ending)) = output.waiting.remove(&next) else { break };
            (output.next, output.bytes) = (next + 1, output.bytes - text.len() - BYTES_PER_BATCH);
            output.ending = output.out.write_all(&text).map_err(Failure::from).and(ending);
        }
        self.has_room.notify_all();
        let is_full = |output: &mut Output| output.bytes > MOST_BYTES_WAITING && output.ending.is_ok();
        goes_on && self.has_room.wait_while(output, is_full).is_ok_and(|output| output.ending.is_ok())
    }
}
