//! How a command fails, and what it says on the side.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use monideal_io::{FolderError, FrobeniusError, ReadError, WriteError};

pub(crate) enum Failure {
    /// Bad input or usage.
    Input(String),
    /// A failed run, or a failed check.
    Run(String),
    Write(io::Error),
    /// The reader of standard output has seen enough.
    ClosedPipe,
}

pub(crate) type Done<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn report(self) -> ExitCode {
        let code = match self {
            Self::Input(_) => 2,
            Self::Run(_) | Self::Write(_) => 1,
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        say("error", self);
        code.into()
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(message) | Self::Run(message) => f.write_str(message),
            Self::Write(error) => write!(f, "cannot write the result: {error}"),
            Self::ClosedPipe => f.write_str("the reader of the result has gone"),
        }
    }
}

pub(crate) fn note(message: impl Display) {
    say("note", message);
}

fn say(kind: &str, message: impl Display) {
    // There is nowhere left to report that standard error is closed.
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

impl From<monideal::Error> for Failure {
    fn from(error: monideal::Error) -> Self {
        use monideal::Error::{Argument, Backend, MemoryLimit, VariableCount};
        match error {
            Argument(_) | Backend(_) | VariableCount { .. } => Self::Input(error.to_string()),
            MemoryLimit(bytes) => Self::Run(format!(
                "what has to be held exceeds the memory limit of {}\n\
                 help: raise --memory-limit; a search holds nothing with --algorithm tree and without --sort, \
                 but all shards of a run need the same --algorithm",
                bytesize::ByteSize(bytes as u64)
            )),
            _ => Self::Run(error.to_string()),
        }
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io(error) => error.into(),
            WriteError::Result(error) => error.into(),
            other => Self::Run(other.to_string()),
        }
    }
}

impl From<FolderError> for Failure {
    fn from(error: FolderError) -> Self {
        match error {
            FolderError::Refused(reason) => Self::Input(reason),
            FolderError::Search(error) => error.into(),
            other => Self::Run(format!(
                "cannot use the folder: {other}\nhelp: what is recorded is kept; the same command goes on from there"
            )),
        }
    }
}

impl From<FrobeniusError> for Failure {
    fn from(error: FrobeniusError) -> Self {
        match error {
            FrobeniusError::Core(error) => error.into(),
            other => Self::Run(other.to_string()),
        }
    }
}

/// `1 result`, `2 results`.
pub(crate) fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
