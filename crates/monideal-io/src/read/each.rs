//! An input with many ideals, graphs or complexes, which is read one entry at a time.

use std::io::{BufRead, BufReader, Cursor, Read};

use monideal::Monomials;

use super::decode::decode;
use super::error::ReadError;
use super::limits::MAX_INPUT_BYTES;
use super::nested::is_json_object;
use super::sets::{SetFormat, SetReader, graph6};
use super::{Input, Reader, Role};

/// An empty line within so many bytes shows that entries have several lines.
const LOOK_AHEAD: u64 = 1 << 20;
const BUFFER_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Graph6,
    JsonLines,
    Lines,
    /// Empty lines are between the entries.
    Blocks,
}

/// The text of one of the [entries](Reader::entries) of an input.
pub struct Entry {
    text: Vec<u8>,
    line: usize,
    is_graph6: bool,
}

impl Entry {
    /// The line of the input at which it starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

/// The entries of an input, as they come. It ends after an error.
pub struct Entries {
    input: BufReader<Box<dyn Read + Send>>,
    layout: Layout,
    lines_read: usize,
    has_entries: bool,
    has_ended: bool,
}

fn unreadable(error: std::io::Error) -> ReadError {
    ReadError::new(format!("cannot read the input: {error}"))
}

fn is_blank(line: &[u8]) -> bool {
    line.trim_ascii().is_empty()
}

/// Whether it has more than a comment or the header of nauty.
fn has_content(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    !line.is_empty() && !line.starts_with(b"#") && !graph6::HEADERS.iter().any(|header| line == header.as_bytes())
}

/// Whether the input starts as text with line feeds does: it is not compressed, and not in UTF-16.
fn is_plain(start: &[u8]) -> bool {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let has_bare_returns = start.windows(2).any(|pair| pair[0] == b'\r' && pair[1] != b'\n');
    start.iter().take(8).all(is_text) && !start.starts_with(b"BZh") && !has_bare_returns
}

impl Reader {
    /// Splits an input that has many ideals, graphs or complexes, for [`entry`](Self::entry) to read each.
    ///
    /// Each line is an entry, unless the input has empty lines between its entries. In graph6 and in JSON Lines, each
    /// line always is. Lines that start with `#` are skipped. Only compressed input is held whole.
    ///
    /// ```
    /// let reader = monideal_io::Reader::default();
    /// let mut edges = Vec::new();
    /// for entry in reader.entries(&b"Bo\nBw\n"[..])? {
    ///     edges.push(reader.entry(&entry?)?.value.len());
    /// }
    /// assert_eq!(edges, [2, 3]);
    /// # Ok::<(), monideal_io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// If the start of the input cannot be read.
    pub fn entries(&self, input: impl Read + Send + 'static) -> Result<Entries, ReadError> {
        let mut input: Box<dyn BufRead + Send> = Box::new(BufReader::with_capacity(BUFFER_BYTES, input));
        if !is_plain(input.fill_buf().map_err(unreadable)?) {
            let mut all = Vec::new();
            input.take(MAX_INPUT_BYTES + 1).read_to_end(&mut all).map_err(unreadable)?;
            input = Box::new(Cursor::new(decode(&all, &mut Vec::new())?.into_owned()));
        }
        let (mut head, mut first) = (Vec::new(), 0);
        while !has_content(&head[first..]) {
            first = head.len();
            if (&mut input).take(MAX_INPUT_BYTES).read_until(b'\n', &mut head).map_err(unreadable)? == 0 {
                break;
            }
        }
        let line = String::from_utf8_lossy(&head[first..]);
        let may_be_graph = self.format.is_none() && !matches!(self.as_sets, Some((_, Role::Facets)));
        let layout = if may_be_graph && graph6::is_possible(&line) {
            Layout::Graph6
        } else if is_json_object(&line) && line.trim_end().ends_with('}') {
            Layout::JsonLines
        } else {
            (&mut input).take(LOOK_AHEAD).read_to_end(&mut head).map_err(unreadable)?;
            let mut lines = head[first..].split(|&byte| byte == b'\n');
            if lines.any(is_blank) && lines.any(has_content) { Layout::Blocks } else { Layout::Lines }
        };
        let input = BufReader::with_capacity(BUFFER_BYTES, Box::new(Cursor::new(head).chain(input)) as Box<_>);
        Ok(Entries { input, layout, lines_read: 0, has_entries: false, has_ended: false })
    }

    /// The generators of one entry, in its own ring unless this reader has variables.
    ///
    /// # Errors
    /// As for [`ideal`](Self::ideal), with the line in the whole input.
    pub fn entry(&self, entry: &Entry) -> Result<Input<Monomials>, ReadError> {
        let quick = (entry.is_graph6 && self.variables.is_none()).then(|| graph6::edge_ideal(&entry.text));
        let input = match quick.flatten() {
            Some(edges) => Ok(Input::new((0..edges.variables()).map(name_of_vertex).collect(), edges, Vec::new())),
            None if entry.is_graph6 => {
                self.clone().edges(SetReader::default().format(SetFormat::Graph6)).ideal(&entry.text)
            }
            None => self.ideal(&entry.text),
        };
        input.map_err(|error| error.in_entry_at(entry.line))
    }
}

fn name_of_vertex(vertex: usize) -> String {
    ["x", itoa::Buffer::new().format(vertex)].concat()
}

impl Entries {
    /// Whether more of the input is at hand, so that the next entry is not likely to wait for it.
    pub fn has_more_at_hand(&self) -> bool {
        !self.input.buffer().is_empty()
    }

    fn read(&mut self) -> Result<Option<Entry>, ReadError> {
        let (mut entry, mut gap) =
            (Entry { text: Vec::new(), line: 0, is_graph6: self.layout == Layout::Graph6 }, None);
        loop {
            let (start, mut input) =
                (entry.text.len(), (&mut self.input).take(MAX_INPUT_BYTES + 1 - entry.text.len() as u64));
            let has_ended = input.read_until(b'\n', &mut entry.text).map_err(unreadable)? == 0;
            self.lines_read += 1;
            let line = &entry.text[start..];
            if has_ended || (start > 0 && is_blank(line)) {
                return Ok((start > 0).then_some(entry));
            } else if start == 0 && !has_content(line) {
                gap = gap.or(is_blank(line).then_some(self.lines_read));
                entry.text.clear();
            } else if let Some(gap) = gap.filter(|_| self.layout == Layout::Lines && self.has_entries) {
                let message = format!("line {gap}: each line so far was read as an entry, but this one is empty");
                return Err(ReadError::new(message).help("write each entry on one line, or keep the first below 1 MiB"));
            } else if start == 0 {
                (entry.line, self.has_entries) = (self.lines_read, true);
                if self.layout != Layout::Blocks {
                    return Ok(Some(entry));
                }
            }
        }
    }
}

impl Iterator for Entries {
    type Item = Result<Entry, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = if self.has_ended { None } else { self.read().transpose() };
        self.has_ended = !matches!(next, Some(Ok(_)));
        next
    }
}
