//! Where input comes from, and the flags that say how to read it.

use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::ops::Deref;
use std::path::{Path, PathBuf};

use memmap2::{Mmap, MmapOptions};
use monideal::{Ideal, Monomials, Options};
use monideal_io::{Folder, Holds, Input, MAX_INPUT_BYTES, PolynomialRing, ReadError, Reader, SetReader};

use super::values::{self, IdealInput};
use crate::process::failure::{Done, Failure, note};
use crate::process::stats;

const BYTES_WORTH_MAPPING: u64 = 1 << 18;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Source {
    /// The ideal; standard input if absent or `-`
    #[arg(help_heading = None)]
    pub(crate) file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Reading {
    /// The format of the input, or for sets, `edges` for their edge ideal and `facets` for their Stanley–Reisner ideal [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = values::ideal_input())]
    from: Option<IdealInput>,
    /// The variables and their order, as x,y,z or x_1..x_9
    #[arg(long, value_name = "NAMES")]
    vars: Option<String>,
    /// Read a 4ti2 Gröbner basis as its initial ideal: negative entries count as 0
    #[arg(long)]
    initial: bool,
}

impl Source {
    pub(crate) fn monomials(&self, options: &Options) -> Done<Input<Monomials>> {
        self.read_by(&self.reading.reader(self.file.as_deref(), options)?)
    }

    fn read_by(&self, reader: &Reader) -> Done<Input<Monomials>> {
        let path = self.file.as_deref();
        match folder(path)? {
            Some((Holds::Components(_), _)) => Err(Failure::Input(
                "the folder holds components, not generators\nhelp: `monideal intersect` turns them into generators"
                    .into(),
            )),
            Some((_, generators)) => Ok(generators),
            None => read(path, |bytes| reader.ideal(bytes)),
        }
    }

    /// Perhaps without some that are not minimal.
    pub(crate) fn generators(&self, options: &Options) -> Done<Input<Monomials>> {
        self.read_by(&self.reading.reader(self.file.as_deref(), options)?.dropping_multiples())
    }

    pub(crate) fn ideal(&self, options: &Options) -> Done<(PolynomialRing, Ideal)> {
        let input = self.generators(options)?;
        Ok((input.ring(), Ideal::try_new(input.value, options)?))
    }

    /// `None` for standard input.
    pub(crate) fn path(&self) -> Option<&Path> {
        Name::of(self.file.as_deref()).0
    }
}

impl Reading {
    pub(crate) fn reader(&self, path: Option<&Path>, options: &Options) -> Done<Reader> {
        let path = path.unwrap_or(Path::new(""));
        let reader = Reader::default().file_name(path).options(options);
        let mut reader = match self.from {
            Some(IdealInput::Generators(format)) => reader.format(format),
            Some(IdealInput::Facets) => reader.facets(),
            Some(IdealInput::Edges(format)) => {
                reader.edges(format.into_iter().fold(SetReader::default().file_name(path), SetReader::format))
            }
            None => reader,
        };
        if let Some(list) = &self.vars {
            let named = monideal_io::parse_variables(list).and_then(|names| reader.variables(&names));
            reader = named.map_err(|error| Failure::Input(format!("--vars: {error}")))?;
        }
        Ok(if self.initial { reader.initial_ideal() } else { reader })
    }
}

/// The results of a run, if `path` is a folder.
pub(crate) fn folder(path: Option<&Path>) -> Done<Option<(Holds, Input<Monomials>)>> {
    Ok(path.filter(|path| path.is_dir()).map(Folder::read).transpose()?)
}

/// Reads and parses a file or standard input, and passes on the reader's notes.
pub(crate) fn read<T>(path: Option<&Path>, parse: impl FnOnce(&[u8]) -> Result<Input<T>, ReadError>) -> Done<Input<T>> {
    let name = Name::of(path);
    let input = stats::reading(|| bytes(name.0).map(|bytes| parse(&bytes)))?.map_err(|error| name.failure(&error))?;
    input.notes.iter().for_each(|text| note(format_args!("{name}: {text}")));
    Ok(input)
}

/// A file, or else standard input, in messages.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a>(pub(crate) Option<&'a Path>);

impl<'a> Name<'a> {
    pub(crate) fn of(path: Option<&'a Path>) -> Self {
        Self(path.filter(|path| *path != Path::new("-")))
    }

    pub(crate) fn failure(self, error: &ReadError) -> Failure {
        error.interruption().map_or_else(|| Failure::Input(format!("{self}: {error}")), |limit| limit.clone().into())
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(path) => path.display().fmt(f),
            None => f.write_str("standard input"),
        }
    }
}

fn unreadable(path: Option<&Path>, error: &io::Error) -> Failure {
    Failure::Input(format!("cannot read {}: {error}", Name(path)))
}

pub(crate) fn open(path: Option<&Path>) -> Done<File> {
    path.map_or_else(standard_input, File::open).map_err(|error| unreadable(path, &error))
}

/// All of a file or of standard input.
pub(crate) fn bytes(path: Option<&Path>) -> Done<Box<dyn Deref<Target = [u8]>>> {
    let (name, mut file) = (Name(path), open(path)?);
    let too_large = || Failure::Input(format!("{name} is larger than the limit of {} GiB", MAX_INPUT_BYTES >> 30));
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    if size > MAX_INPUT_BYTES {
        return Err(too_large());
    } else if let Some(map) = (size >= BYTES_WORTH_MAPPING).then(|| mapped(&mut file)).flatten() {
        return Ok(Box::new(map));
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    (&mut file).take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    if bytes.len() as u64 > MAX_INPUT_BYTES { Err(too_large()) } else { Ok(Box::new(bytes)) }
}

/// Copying a large file into fresh memory takes longer than parsing it.
#[allow(unsafe_code)]
fn mapped(file: &mut File) -> Option<Mmap> {
    file.stream_position().ok().filter(|&position| position == 0)?;
    // SAFETY: this program replaces files and never changes one in place. That no other does so while the input is
    // parsed cannot be checked; the manual asks for it.
    let map = unsafe { MmapOptions::new().populate().map(&*file) }.ok()?;
    // Standard input is used up, as if it had been read.
    file.seek(io::SeekFrom::End(0)).ok().map(|_| map)
}

/// As a file, so that its size is known when it is one.
fn standard_input() -> io::Result<File> {
    if io::stdin().is_terminal() {
        let keys = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        note(format_args!("reading from the terminal; end the input with {keys}"));
    }
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    handle.map(File::from)
}
