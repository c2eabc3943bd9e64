//! Errors that show the line, point at the place and suggest the mend.

use std::fmt;
use std::ops::Range;

use super::advice::{Advice, Remedy};

/// The characters shown on either side of the place.
const CONTEXT: usize = 50;

/// An error at some bytes of the text that is being read.
#[derive(Debug)]
pub(crate) struct Fault(Box<(Option<Range<usize>>, ReadError)>);

pub(crate) type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub(crate) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self(Box::new((Some(span), ReadError::new(message))))
    }

    /// `part` is a slice of `text`.
    pub(crate) fn at(text: &str, part: &str, message: impl Into<String>) -> Self {
        let start = offset(text, part);
        Self::new(start..start + part.len(), message)
    }

    pub(crate) fn help(mut self, help: impl Into<Advice>) -> Self {
        self.0.1.help = Some(Box::new(help.into()));
        self
    }

    /// For a fault in a text that starts so many bytes into the input.
    pub(crate) fn shifted(mut self, start: usize) -> Self {
        self.0.0 = self.0.0.take().map(|span| span.start + start..span.end + start);
        self
    }

    pub(crate) fn locate(self, text: &str) -> ReadError {
        let (span, error) = *self.0;
        let Some(span) = span else { return error };
        // An error at the very end points just past the last thing written, not at an empty line.
        let start = (0..=span.start.min(text.trim_end().len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(start);
        let left = before.rsplit('\n').next().unwrap_or_default();
        let right = after.split('\n').next().unwrap_or_default();
        let column = left.chars().count() + 1;
        let hidden = column.saturating_sub(CONTEXT + 1);
        let shown_left: String = (hidden > 0).then_some('…').into_iter().chain(left.chars().skip(hidden)).collect();
        let marked = right.char_indices().take_while(|&(at, _)| start + at < span.end).take(CONTEXT).count().max(1);
        let place = Place {
            line: line_number(text, start),
            column,
            excerpt: printable(&(shown_left.clone() + &shortened(right, marked + CONTEXT))),
            marker: " ".repeat(shown_left.chars().count()) + &"^".repeat(marked),
        };
        ReadError { place: Some(Box::new(place)), ..error }
    }
}

/// For an error about the input as a whole.
impl From<ReadError> for Fault {
    fn from(error: ReadError) -> Self {
        Self(Box::new((None, error)))
    }
}

/// Where `part`, a slice of `text`, starts in it.
pub(crate) fn offset(text: &str, part: &str) -> usize {
    (part.as_ptr() as usize).saturating_sub(text.as_ptr() as usize).min(text.len())
}

pub(crate) fn line_number(text: &str, at: usize) -> usize {
    memchr::memchr_iter(b'\n', &text.as_bytes()[..at]).count() + 1
}

fn shortened(text: &str, most: usize) -> String {
    text.chars().take(most).chain(text.chars().nth(most).map(|_| '…')).collect()
}

/// Keeps the input from steering the terminal.
fn printable(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c == '\t' {
                ' '
            } else if c.is_control() {
                '\u{fffd}'
            } else {
                c
            }
        })
        .collect()
}

/// A piece of the input, for a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", printable(&shortened(text, CONTEXT)))
}

/// Input that cannot be read, or not in only one way.
#[derive(Clone, Debug)]
pub struct ReadError {
    message: String,
    help: Option<Box<Advice>>,
    place: Option<Box<Place>>,
    interruption: Option<Box<monideal::Error>>,
    file: usize,
}

#[derive(Clone, Debug)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    marker: String,
}

impl ReadError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, place: None, interruption: None, file: 0 }
    }

    pub(crate) fn help(self, help: impl Into<Advice>) -> Self {
        Self { help: Some(Box::new(help.into())), ..self }
    }

    pub(crate) fn in_file(self, file: usize) -> Self {
        Self { file, ..self }
    }

    /// Which of several files is at fault, from 0.
    pub fn file(&self) -> usize {
        self.file
    }

    /// For text that was read on its own, and is line `number` of the input.
    pub(crate) fn in_line(mut self, number: usize) -> Self {
        self.place.iter_mut().for_each(|place| place.line = number);
        self
    }

    /// For text that was read on its own, and starts at line `first` of the input.
    pub(crate) fn in_entry_at(mut self, first: usize) -> Self {
        match &mut self.place {
            Some(place) => place.line += first - 1,
            None => self.message = format!("line {first}: {}", self.message),
        }
        self
    }

    /// What it advises, in the order of its help.
    pub fn remedies(&self) -> impl Iterator<Item = Remedy> {
        self.help.iter().flat_map(|help| help.remedies())
    }

    /// The same error, with what `word` makes of each remedy in its help.
    #[must_use]
    pub fn worded(self, word: &dyn Fn(Remedy) -> String) -> Self {
        Self { help: self.help.map(|help| Box::new(help.worded(word).into())), ..self }
    }

    /// The limit that stopped the reading, if it is not the input that is at fault.
    pub fn interruption(&self) -> Option<&monideal::Error> {
        self.interruption.as_deref()
    }

    /// The line and the column, both from 1, unless the error is about the input as a whole.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.place.as_ref().map(|place| (place.line, place.column))
    }
}

impl From<monideal::Error> for ReadError {
    fn from(error: monideal::Error) -> Self {
        Self { interruption: Some(error.clone().into()), ..Self::new(error.to_string()) }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place.as_deref() {
            Some(Place { line, column, excerpt, marker }) => {
                let gutter = " ".repeat(line.to_string().len());
                write!(f, "line {line}, column {column}: {}\n {line} | {excerpt}\n {gutter} | {marker}", self.message)?;
            }
            None => f.write_str(&self.message)?,
        }
        self.help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl std::error::Error for ReadError {}
