//! How a command fails, and what it says on the side.

use std::collections::HashSet;
use std::fmt::{self, Display};
use std::io::{self, Write};
use std::sync::{Mutex, OnceLock, PoisonError};

use monideal_io::{FolderError, FrobeniusError, ReadError, WriteError};

pub(crate) enum Failure {
    /// Bad input or usage.
    Input(String),
    /// A failed run, or a failed check.
    Run(String),
    /// More than so many bytes would have to be held.
    Memory(usize),
    Write(io::Error),
    /// The reader of standard output has seen enough.
    ClosedPipe,
}

/// Each remedy, after the flags that a command needs for it.
const FOR_MEMORY: [(&[&str], &str); 4] = [
    (&[], "raise --memory-limit"),
    (&["algorithm", "limit"], "a search holds nothing with --algorithm tree"),
    (&["sort"], "--sort holds all results"),
    (&["algorithm", "shard"], "all shards of a run need the same --algorithm"),
];

pub(crate) type Done<T = ()> = Result<T, Failure>;

impl Failure {
    /// The same, for a part of the input.
    pub(crate) fn at(self, place: impl Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{place}: {message}")),
            Self::Run(_) | Self::Memory(_) => Self::Run(format!("{place}: {self}")),
            Self::Write(_) | Self::ClosedPipe => self,
        }
    }

    /// Returns the exit code. Advice names only the flags that the command has.
    pub(crate) fn report(self, has_flag: impl Fn(&str) -> bool) -> u8 {
        let code = match self {
            Self::Input(_) => 2,
            Self::Run(_) | Self::Memory(_) | Self::Write(_) => 1,
            Self::ClosedPipe => return 0,
        };
        say("error", &self);
        if let Self::Memory(_) = self {
            let remedies = FOR_MEMORY.iter().filter(|(flags, _)| flags.iter().all(|flag| has_flag(flag)));
            say("help", remedies.map(|&(_, remedy)| remedy).collect::<Vec<_>>().join("; "));
        }
        code
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(message) | Self::Run(message) => f.write_str(message),
            Self::Memory(bytes) => {
                write!(f, "what has to be held exceeds the memory limit of {}", bytesize::ByteSize(*bytes as u64))
            }
            Self::Write(error) => write!(f, "cannot write the result: {error}"),
            Self::ClosedPipe => f.write_str("the reader of the result has gone"),
        }
    }
}

/// The notes so far, where many entries would each give the same.
static SAID: OnceLock<Mutex<HashSet<String>>> = OnceLock::new();
const MOST_NOTES: usize = 20;

pub(crate) fn say_each_note_once() {
    SAID.get_or_init(Mutex::default);
}

pub(crate) fn note(message: impl Display) {
    let Some(said) = SAID.get() else { return say("note", message) };
    let mut said = said.lock().unwrap_or_else(PoisonError::into_inner);
    if said.len() < MOST_NOTES && said.insert(message.to_string()) {
        say("note", message);
        (said.len() == MOST_NOTES).then(|| say("note", "any further notes are left out"));
    }
}

fn say(kind: &str, message: impl Display) {
    // There is nowhere left to report that standard error is closed.
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

impl From<monideal::Error> for Failure {
    fn from(error: monideal::Error) -> Self {
        use monideal::Error::{Argument, Backend, MemoryLimit, TimedOut, VariableCount};
        match error {
            Argument(_) | Backend(_) | VariableCount { .. } => Self::Input(error.to_string()),
            MemoryLimit(bytes) => Self::Memory(bytes),
            TimedOut => Self::Run(format!("{error}: --timeout stopped the command, and any output is incomplete")),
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
