//! The frame around the rows: a head that waits for the first row, and an end that says whether all are there.

use std::io::{self, Seek, Write};

use monideal::Cut;
use tempfile::SpooledTempFile;

use super::syntax::{Ending, Syntax};
use crate::read::decode::INCOMPLETE_MARK;

/// Rows that wait for their count move to a temporary file beyond this size.
const HELD_BYTES: usize = 4 << 20;

pub(crate) struct Document<'a, W> {
    syntax: &'a Syntax,
    out: W,
    rows: u64,
    held: Option<SpooledTempFile>,
}

impl<'a, W: Write> Document<'a, W> {
    pub(crate) fn new(syntax: &'a Syntax, out: W) -> Self {
        Self {
            syntax,
            out,
            rows: 0,
            held: (syntax.ending == Ending::Counted).then(|| SpooledTempFile::new(HELD_BYTES)),
        }
    }

    /// Takes the text of `rows` rows, each with `between` before it.
    pub(crate) fn append(&mut self, mut text: &[u8], rows: usize) -> io::Result<()> {
        let out: &mut dyn Write = if let Some(held) = &mut self.held { held } else { &mut self.out };
        if self.rows == 0 && rows > 0 {
            out.write_all(self.syntax.head.as_bytes())?;
            text = &text[self.syntax.between.len()..];
        }
        self.rows += rows as u64;
        out.write_all(text)
    }

    pub(crate) fn finish(mut self, cut: Option<Cut>) -> io::Result<()> {
        if let Some(mut held) = self.held {
            write!(self.out, "{}", self.rows)?;
            held.rewind()?;
            io::copy(&mut io::BufReader::with_capacity(1 << 16, held), &mut self.out)?;
        }
        self.out.write_all(if self.rows == 0 { &self.syntax.nothing } else { &self.syntax.tail }.as_bytes())?;
        let mark = match (self.syntax.ending, cut) {
            (Ending::Json, _) => return writeln!(self.out, ", \"complete\": {}}}", cut.is_none()),
            (_, None) | (Ending::Lines | Ending::Counted, Some(Cut::Limit)) => return Ok(()),
            (Ending::Comment(mark), _) => mark,
            (Ending::Lines | Ending::Counted, _) => "#",
        };
        self.out.write_all(incomplete_mark(mark, self.rows).as_bytes())
    }
}

pub(super) fn incomplete_mark(comment: &str, results: u64) -> String {
    let plural = if results == 1 { "" } else { "s" };
    format!("{comment} {INCOMPLETE_MARK}: the search was cut short after {results} result{plural}\n")
}
