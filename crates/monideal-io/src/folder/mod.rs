//! The folder of a run that can be resumed: a manifest, parts, and a record of the work in each part.
//!
//! A part counts exactly when its record is there and both are intact. The record is written last and all at once,
//! so after a crash at any moment, what is recorded is there and what is not is done again.

mod files;
mod job;

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use monideal::{BigUint, Monomials, Options, Unit};

use crate::write::spelling::spell;
use crate::{Format, Input, Reader, WriteError};
use files::{COMPLETE, Count, LOCK, MANIFEST, Manifest, PART, RECORDS, Record, TEMPORARY, names_in, parse_units};
pub use job::{Holds, Job, Receipt};

/// Why a folder cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FolderError {
    /// It is not the folder of this run, is in use, or cannot be read as a whole result. The text says which.
    #[error("{0}")]
    Refused(String),
    /// Reading or writing failed. The folder stays fit to resume.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The search failed.
    #[error(transparent)]
    Search(#[from] monideal::Error),
}

impl From<WriteError> for FolderError {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io(error) => error.into(),
            WriteError::Result(error) => error.into(),
        }
    }
}

/// The folder of one run, locked against others for as long as this value lives.
pub struct Folder {
    path: PathBuf,
    _lock: File,
    state: State,
}

/// What the files say.
struct State {
    records: Vec<Record>,
    /// The names of the records that do not count.
    damaged: Vec<String>,
    remaining: Vec<Unit>,
}

fn refused<T>(path: &Path, reason: &str) -> Result<T, FolderError> {
    Err(FolderError::Refused(format!("the folder {} {reason}", path.display())))
}

fn read_manifest(path: &Path) -> Result<Manifest, FolderError> {
    let bytes = match fs::read(path.join(MANIFEST)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return refused(path, &format!("is not that of a run: it has no {MANIFEST}"));
        }
        bytes => bytes?,
    };
    let version =
        serde_json::from_slice::<serde_json::Value>(&bytes).ok().and_then(|fields| fields.get("version")?.as_u64());
    match serde_json::from_slice::<Manifest>(&bytes) {
        _ if version > Some(files::VERSION.into()) => refused(path, "was written by a newer monideal"),
        Ok(manifest) if manifest.format == files::FORMAT && parse_units(&manifest.units).is_ok() => Ok(manifest),
        _ => refused(path, &format!("has a damaged {MANIFEST}; delete that file and run the same command again")),
    }
}

/// Makes the folder if it is new, and locks it.
fn lock(path: &Path) -> Result<File, FolderError> {
    let is_ours = |name: &String| {
        [LOCK, COMPLETE, RECORDS].contains(&name.as_str()) || name.starts_with(TEMPORARY) || name.starts_with(PART)
    };
    let names = names_in(path)?;
    let is_run = path.join(MANIFEST).exists() || (path.join(LOCK).exists() && names.iter().all(is_ours));
    if !is_run && !names.is_empty() {
        return refused(path, "has other files in it; give an empty or a new folder");
    }
    fs::create_dir_all(path)?;
    // Windows cannot lock a file that is open only for appending.
    let lock = File::options().create(true).write(true).truncate(false).open(path.join(LOCK))?;
    match lock.try_lock() {
        Ok(()) => Ok(lock),
        Err(TryLockError::WouldBlock) => refused(path, "is in use by another run"),
        Err(TryLockError::Error(error)) => Err(cannot_lock(path, &error)),
    }
}

fn cannot_lock(path: &Path, error: &io::Error) -> FolderError {
    FolderError::Refused(format!(
        "{} is on a file system that cannot lock files with flock: {error}\n\
         help: use a folder on another one, or have it mounted with `flock`, as Lustre needs; --shard with -o needs no lock",
        path.display()
    ))
}

/// The manifest of the folder, if it is that of `job` with the engine that the run began with.
fn check_manifest(path: &Path, wanted: Manifest, job: &Job, options: &Options) -> Result<Manifest, FolderError> {
    let found = read_manifest(path)?;
    if found.fingerprint != wanted.fingerprint {
        return refused(path, "holds the run of another ideal, command or algorithm");
    }
    let units = match parse_units(&found.units)?.first() {
        Some(unit) => job.search.units_like(unit, options)?,
        // An empty shard has no unit to go by, but version 1 had only one plan.
        None if found.version == 1 => {
            job.search.units_like(&format!("monideal-unit-1:{}:start:end", found.fingerprint).parse()?, options)?
        }
        None => job.search.units(options)?,
    };
    if found != (Manifest { version: found.version, units: files::texts(&units), ..wanted }) {
        let Manifest { holds, layout, .. } = found;
        return refused(
            path,
            &format!(
                "holds a run of this ideal with other names, another shard or another output ({holds} as {layout})"
            ),
        );
    }
    Ok(found)
}

/// Records name their ideal and engine, so parts that lost their manifest go on as they began.
fn write_manifest(path: &Path, wanted: Manifest, job: &Job, options: &Options) -> Result<Manifest, FolderError> {
    let mut earlier = None;
    for name in names_in(&path.join(RECORDS))? {
        let Ok(text) = fs::read_to_string(path.join(RECORDS).join(name)) else { continue };
        if !text.contains(&wanted.fingerprint) {
            return refused(path, "holds the run of another ideal");
        }
        let record =
            serde_json::from_str::<Record>(&text).ok().filter(|record| record.check == record.expected_check());
        earlier = earlier.or_else(|| record?.units.first()?.parse::<Unit>().ok());
    }
    let units = earlier.map_or_else(|| job.search.units(options), |unit| job.search.units_like(&unit, options))?;
    let manifest = Manifest { units: files::texts(&units), ..wanted };
    files::write_json(path, MANIFEST, &manifest)?;
    Ok(manifest)
}

impl State {
    fn read(path: &Path, manifest: &Manifest) -> Result<Self, FolderError> {
        let mut state = Self { records: Vec::new(), damaged: Vec::new(), remaining: parse_units(&manifest.units)? };
        for name in names_in(&path.join(RECORDS))? {
            let record = serde_json::from_slice::<Record>(&fs::read(path.join(RECORDS).join(&name))?).ok();
            match record.filter(|record| name == format!("{}.json", record.id)) {
                Some(record) if state.is_open(&record) && record.is_intact(path)? => state.add(record)?,
                _ => state.damaged.push(name),
            }
        }
        Ok(state)
    }

    /// Whether all of the record's work is still to do.
    fn is_open(&self, record: &Record) -> bool {
        parse_units(&record.units).is_ok_and(|units| Unit::without(&units, &self.remaining).is_empty())
    }

    fn add(&mut self, record: Record) -> Result<(), FolderError> {
        self.remaining = Unit::without(&self.remaining, &parse_units(&record.units)?);
        self.records.push(record);
        Ok(())
    }
}

impl Folder {
    /// Makes the folder of `job`, or takes it up where it was left. Damaged parts are removed, to be done again.
    ///
    /// # Errors
    /// If it belongs to another job, has other files but no run, or is in use.
    pub fn open(path: &Path, job: &Job, options: &Options) -> Result<Self, FolderError> {
        let wanted = job.manifest()?;
        let lock = lock(path)?;
        let manifest = if path.join(MANIFEST).exists() {
            check_manifest(path, wanted, job, options)?
        } else {
            write_manifest(path, wanted, job, options)?
        };
        fs::create_dir_all(path.join(RECORDS))?;
        let folder = Self { path: path.into(), _lock: lock, state: State::read(path, &manifest)? };
        folder.state.damaged.iter().try_for_each(|name| fs::remove_file(path.join(RECORDS).join(name)))?;
        folder.tidy()?;
        Ok(folder)
    }

    /// Removes the parts that do not count, and marks whether the run is complete.
    fn tidy(&self) -> io::Result<()> {
        let counted: Vec<String> = self.state.records.iter().map(Record::part_name).collect();
        let is_stale = |name: &String| {
            name == COMPLETE || name.starts_with(TEMPORARY) || (name.starts_with(PART) && !counted.contains(name))
        };
        for name in names_in(&self.path)?.into_iter().filter(is_stale) {
            // A worker that was given up on may remove its own file.
            fs::remove_file(self.path.join(name))
                .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })?;
        }
        if self.remaining().is_empty() { files::write_json(&self.path, COMPLETE, &Count(self.count())) } else { Ok(()) }
    }

    /// The work that is not yet recorded. The run is complete when there is none.
    pub fn remaining(&self) -> &[Unit] {
        &self.state.remaining
    }

    /// The number of results recorded so far.
    pub fn count(&self) -> BigUint {
        self.state.records.iter().map(|record| &record.results.0).sum()
    }

    /// As [`count`](Self::count), but no more than `u64::MAX`, which only a run that lists nothing can pass.
    pub fn results(&self) -> u64 {
        self.count().try_into().unwrap_or(u64::MAX)
    }

    /// The number of damaged parts that were found on opening.
    pub fn damaged(&self) -> usize {
        self.state.damaged.len()
    }

    /// Makes a part count.
    ///
    /// # Errors
    /// If some of its work is recorded already or is not of this run, or a write fails.
    pub fn accept(&mut self, Receipt(record): Receipt) -> Result<(), FolderError> {
        if record.check != record.expected_check() || !self.state.is_open(&record) {
            return refused(&self.path, "has no place for this part: its work is done already, or is not of this run");
        }
        if record.bytes > 0 {
            fs::rename(self.path.join(format!("{TEMPORARY}{}", record.id)), self.path.join(record.part_name()))?;
        }
        files::write_json(&self.path, Path::new(RECORDS).join(format!("{}.json", record.id)), &record)?;
        self.state.add(record)?;
        if self.remaining().is_empty() { Ok(self.tidy()?) } else { Ok(()) }
    }

    /// All results of a complete run, as exponent vectors, and what they stand for.
    ///
    /// # Errors
    /// If the run is not complete, a part is damaged, or only a count was recorded.
    pub fn read(path: &Path) -> Result<(Holds, Input<Monomials>), FolderError> {
        let manifest = read_manifest(path)?;
        let state = State::read(path, &manifest)?;
        if !state.remaining.is_empty() {
            let cause = state
                .damaged
                .first()
                .map_or("is not complete".into(), |name| format!("has a damaged part, recorded in {RECORDS}/{name}"));
            return refused(path, &format!("{cause}; run the command that made it again"));
        }
        let layout: Format = manifest.layout.parse()?;
        let all = [Holds::Components(layout), Holds::Generators(layout), Holds::Sets];
        let Some(holds) = all.into_iter().find(|holds| holds.names().0 == manifest.holds) else {
            return refused(path, "holds only a count");
        };
        let unreadable =
            |error| FolderError::Refused(format!("a part of the folder {} cannot be read: {error}", path.display()));
        let reader =
            Reader::default().format(layout).variables(&spell(layout, &manifest.variables).0).map_err(unreadable)?;
        let mut all = Monomials::new(manifest.variables.len());
        for record in state.records.iter().filter(|record| record.bytes > 0) {
            let bytes = fs::read(path.join(record.part_name()))?;
            all.append(&match holds {
                _ if bytes == b"\n" => Monomials::from_rows([[0u32; 0]]),
                Holds::Sets => crate::read::sets::read_sets_of(&bytes, &manifest.variables).map_err(unreadable)?,
                Holds::Components(_) => reader.components(&bytes, false).map_err(unreadable)?.value,
                _ => reader.ideal(&bytes).map_err(unreadable)?.value,
            });
        }
        Ok((holds, Input::new(manifest.variables, all, Vec::new())))
    }
}
