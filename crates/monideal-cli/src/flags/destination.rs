//! Where results go. A file is replaced only by a finished result.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use monideal_io::Format;

use super::each::Each;
use super::style::Style;
use super::values;
use crate::process::failure::{Done, Failure};
use crate::process::unfinished::Unfinished;

/// Links are followed this far, as the kernel does.
const MAX_LINKS: usize = 40;

#[derive(clap::Args)]
pub(crate) struct Destination {
    /// Write to this file instead of standard output. It is replaced only when the result is finished
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

/// Whether what was written may take the file's place.
#[derive(PartialEq)]
pub(crate) enum Verdict {
    Finished,
    Unfinished,
}

/// What fills a destination. It is boxed so that all commands share one copy of the code around it.
type Writing<'a> = Box<dyn FnOnce(&mut File) -> Done<Verdict> + 'a>;

impl Destination {
    pub(crate) const STANDARD_OUTPUT: Self = Self { output: None };

    pub(crate) fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub(crate) fn is_for_spreadsheet(&self) -> bool {
        let extension = self.path().and_then(Path::extension);
        extension.is_some_and(|extension| ["csv", "tsv"].iter().any(|known| extension.eq_ignore_ascii_case(known)))
    }

    /// Where an unfinished result is kept.
    pub(crate) fn partial_path(&self) -> Option<PathBuf> {
        let mut name = self.path().filter(|path| !is_stream(path))?.as_os_str().to_owned();
        name.push(".partial");
        Some(name.into())
    }

    pub(crate) fn write(&self, write: impl FnOnce(&mut File) -> Done) -> Done {
        self.write_or_abandon(|file| write(file).map(|()| Verdict::Finished))
    }

    pub(crate) fn line(&self, text: impl std::fmt::Display) -> Done {
        self.write(|file| Ok(file.write_all(format!("{text}\n").as_bytes())?))
    }

    /// Opens the destination first, so that a bad path fails before any work is done.
    pub(crate) fn write_or_abandon(&self, write: impl FnOnce(&mut File) -> Done<Verdict>) -> Done {
        self.open_for(Box::new(write))
    }

    fn open_for(&self, write: Writing) -> Done {
        let Some(path) = self.path() else {
            return match write(&mut standard_output()?) {
                Err(Failure::Write(error)) if error.kind() == io::ErrorKind::BrokenPipe => Err(Failure::ClosedPipe),
                other => other.map(drop),
            };
        };
        if path.is_dir() {
            let help = "give a file, or pass --folder for a run that can be resumed";
            return Err(Failure::Input(format!("{} is a folder\nhelp: {help}", path.display())));
        }
        self.write_to(path, write).map_err(|failure| match failure {
            Failure::Write(error) => Failure::Run(format!("cannot write {}: {error}", path.display())),
            other => other,
        })
    }

    fn write_to(&self, path: &Path, write: Writing) -> Done {
        if is_stream(path) {
            return write(&mut OpenOptions::new().append(true).open(path)?).map(drop);
        }
        // Renaming would replace a file that its owner has made read-only.
        if path.exists() {
            OpenOptions::new().write(true).open(path)?;
        }
        let mut file = Unfinished::replacing(&link_target(path))?;
        let verdict = write(&mut file.0)?;
        crate::process::guard::stand_down();
        if let Some(partial_path) = self.partial_path().filter(|_| verdict == Verdict::Unfinished) {
            let mut written = file.into_contents()?;
            file = Unfinished::replacing(&partial_path)?;
            written.rewind()?;
            io::copy(&mut written, &mut file.0)?;
        }
        Ok(file.commit()?)
    }
}

/// A device, a pipe, or another name for an open descriptor: those are written in place.
fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|start| path.starts_with(start));
    is_descriptor || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// A link stays, and its target is replaced, even one that does not exist yet.
fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).last().unwrap_or_default()
}

/// Standard output without its line buffer, which would search each block for a line end.
fn standard_output() -> io::Result<File> {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    handle.map(File::from)
}

// A destination, and the format for it.
#[derive(clap::Args)]
pub(crate) struct Formatted {
    /// The format of the result [default: text; with --each, json for ideals]
    #[arg(long, value_name = "FORMAT", value_parser = values::format(), help_heading = "Output")]
    pub(crate) to: Option<Format>,
    #[command(flatten)]
    pub(crate) destination: Destination,
}

impl Formatted {
    pub(crate) fn style(&self, each: &Each) -> Done<Style> {
        Style::new(self.to, each)
    }

    /// For a command with one result. The destination is opened before `write` runs.
    pub(crate) fn write(&self, write: impl FnOnce(Style, &mut dyn Write) -> Done) -> Done {
        let style = self.style(&Each { is_set: false })?;
        self.destination.write(|out| write(style, out))
    }
}
