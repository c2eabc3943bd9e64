//! Tables of numbers as people save them: any separator, titles, a header, an index column, empty rows.

use super::cells::is_quantity;
use super::{Separator, is_name_of_index, is_number, lines};
use crate::read::advice::Notes;
use crate::read::error::{Fault, Parsed, line_number, offset, quoted};
use crate::read::limits::MAX_VARIABLES;

/// The lines looked at to find out how a table is laid out.
pub(super) const SAMPLE: usize = 64;

/// The numbers in a line that is mostly numbers. A damaged row is still a row, so that it gets an error.
fn numbers_in_row(line: &str) -> Option<usize> {
    let mut cells = Separator::of(line).cells(line);
    cells.retain(|cell| !cell.is_empty());
    let numbers = cells.iter().filter(|cell| is_number(cell)).count();
    let is_row =
        2 * numbers > cells.len() || (2 * numbers == cells.len() && cells.first().is_some_and(|cell| is_number(cell)));
    is_row.then_some(numbers)
}

/// Whether `text` is a table of numbers rather than monomials.
pub(crate) fn is_table(text: &str) -> bool {
    // A long line shows its kind early.
    let start = |line: &'_ str| line.char_indices().nth(4096).map_or(line.len(), |(at, _)| at);
    let sample: Vec<&str> = lines(text).take(SAMPLE).map(|line| &line[..start(line)]).collect();
    let is_plain = |line: &&str| !line.contains(['^', '*', '=', '<']);
    let one_column = |rows: &[&str]| !rows.is_empty() && rows.iter().all(|line| is_number(line.trim()));
    sample.iter().any(|line| is_plain(line) && numbers_in_row(line) > Some(1))
        || one_column(&sample)
        || sample.split_first().is_some_and(|(first, rest)| is_plain(first) && !first.contains(',') && one_column(rest))
}

pub(crate) fn is_row(line: &str) -> bool {
    numbers_in_row(line).is_some()
}

/// pandas names the columns 0, 1, … unless told otherwise.
pub(crate) fn is_numbered(cells: &[&str]) -> bool {
    cells.len() > 1 && cells.iter().enumerate().all(|(at, cell)| *cell == at.to_string())
}

pub(crate) fn check_width(text: &str, place: &str, width: usize) -> Parsed<()> {
    if width > MAX_VARIABLES {
        return Err(Fault::at(text, place, format!("there are more columns than the limit of {MAX_VARIABLES}")));
    }
    Ok(())
}

pub(crate) fn note_titles(text: &str, titles: &[&str], notes: &mut Notes) {
    notes.extend(titles.iter().filter(|line| !line.starts_with("sep=")).map(|title| {
        format!("line {} was skipped as a title: {}", line_number(text, offset(text, title)), quoted(title)).into()
    }));
}

/// Where the values stand in each line.
#[derive(Clone)]
pub(crate) struct Layout {
    pub(crate) separator: Separator,
    /// The columns before the numbers: empty ones, an index, or labels.
    pub(crate) skipped: usize,
    /// The number of columns after those.
    pub(super) width: usize,
    /// The ones that are wanted, unless all are.
    pub(super) picked: Vec<usize>,
}

impl Layout {
    /// The number of values in a row.
    pub(crate) fn values(&self) -> usize {
        if self.picked.is_empty() { self.width } else { self.picked.len() }
    }

    /// The values of a line of `text`, none of them empty.
    pub(crate) fn cells<'a, 'c>(
        &self,
        text: &str,
        line: &'a str,
        buffer: &'c mut Vec<&'a str>,
    ) -> Parsed<&'c [&'a str]> {
        let help = "every row needs a number in every column";
        self.separator.split(line, buffer);
        let found = buffer.len().saturating_sub(self.skipped);
        // Between separators, columns that are not wanted may be empty up to the end of the line.
        let least = self.picked.iter().max().filter(|_| self.separator.0.is_some()).map_or(self.width, |last| last + 1);
        if !(least..=self.width).contains(&found) {
            let message = format!("this row has {found} entries, but the first has {}", self.width);
            return Err(Fault::at(text, line, message).help(help));
        }
        self.picked.iter().for_each(|&place| buffer.push(buffer[place]));
        let cells = &buffer[buffer.len() - self.values()..];
        match cells.iter().find(|cell| cell.is_empty()) {
            Some(cell) => Err(Fault::at(text, cell, "this cell is empty").help(help)),
            None => Ok(cells),
        }
    }
}

/// A table whose layout is known.
pub(crate) struct Grid<'a> {
    pub(crate) text: &'a str,
    /// From the first row on.
    pub(crate) body: &'a str,
    pub(crate) layout: Layout,
    pub(crate) header: Option<Vec<&'a str>>,
}

impl<'a> Grid<'a> {
    /// With `headless`, a first row of numbers is never taken for a header.
    pub(crate) fn new(text: &'a str, headless: bool, notes: &mut Notes) -> Parsed<Self> {
        let mut above: Vec<&str> = lines(text).take_while(|line| !is_row(line)).take(SAMPLE).collect();
        let mut rows = lines(text).skip(above.len());
        let Some(mut first) = rows.next() else { return Self::without_rows(text, &above) };
        let (separator, mut skipped) = (Separator::of(first), 0);
        if let Some(next) = rows.next().filter(|_| above.iter().all(|line| line.starts_with("sep=")) && !headless)
            && is_pandas_header(text, first, next, notes)?
        {
            (first, skipped) = (next, 1);
        }
        let (body, cells) = (&text[offset(text, first)..], separator.cells(first));
        // A column is a margin only if it is empty in the header and in the rows that follow, too.
        let margin = |line: &str| separator.cells(line).iter().take_while(|cell| cell.is_empty()).count();
        let header_margin =
            above.last().filter(|line| separator.cells(line).len() == cells.len()).map(|line| margin(line));
        let skipped = skipped.max(lines(body).take(SAMPLE).map(margin).chain(header_margin).min().unwrap_or(0));
        let layout = Layout { separator, skipped, width: cells.len() - skipped, picked: Vec::new() };
        check_width(text, first, layout.width)?;
        let mut grid = Self { text, body, layout, header: None };
        if let Some(&line) = above.last()
            && grid.take_header(line, notes)?
        {
            above.pop();
        }
        let is_full = |parts: Vec<&str>| separator.0.is_some() && parts.len() == cells.len() && !parts.contains(&"");
        if let Some(line) = above.iter().find(|line| !line.starts_with("sep=") && is_full(separator.cells(line))) {
            let message = "this line has a cell for each column, but is neither the header nor a row of numbers";
            return Err(Fault::at(text, line, message).help("keep one header, and start other lines with #"));
        }
        note_titles(text, &above, notes);
        Ok(grid)
    }

    fn without_rows(text: &'a str, lines: &[&'a str]) -> Parsed<Self> {
        let separator = lines.first().map_or(Separator(None), |line| Separator::of(line));
        let header = lines.first().map(|line| separator.cells(line));
        let starts_as_number = |cell: &&&str| cell.starts_with(|c: char| c.is_numeric() || "-+.".contains(c));
        if let Some(place) = lines.get(1).or(header.iter().flatten().find(starts_as_number)) {
            return Err(Fault::at(text, place, "there is no row of plain numbers")
                .help("remove any units or words from the cells"));
        }
        let layout = Layout { separator, skipped: 0, width: header.as_ref().map_or(0, Vec::len), picked: Vec::new() };
        check_width(text, text, layout.width)?;
        Ok(Self { text, body: &text[text.len()..], layout, header })
    }

    /// Takes the names from `line`, the last before the rows, unless it is a title.
    fn take_header(&mut self, line: &'a str, notes: &mut Notes) -> Parsed<bool> {
        let cells = self.layout.separator.cells(line);
        let mut names = cells.get(self.layout.skipped..).unwrap_or_default();
        let is_label = |name: &str| is_name_of_index(name) || self.has_labels();
        if self.layout.width > 1 && names.len() == self.layout.width && is_label(names[0]) {
            if !names[0].is_empty() {
                notes.push(format!("the column {} was skipped as the labels of the rows", quoted(names[0])).into());
            }
            (self.layout.skipped, self.layout.width, names) =
                (self.layout.skipped + 1, self.layout.width - 1, &names[1..]);
        } else if names.len() + 1 == self.layout.width && self.first_column_counts() {
            notes.push("the first column has no name and counts the rows; it was skipped".into());
            (self.layout.skipped, self.layout.width) = (self.layout.skipped + 1, self.layout.width - 1);
        }
        if names.len() == self.layout.width && names.iter().any(|name| is_number(name)) {
            let word = names.iter().find(|name| !is_number(name)).unwrap_or(&line);
            let help = "mend it if this is a row; a header has no numbers, and a title starts with #";
            return Err(Fault::at(self.text, word, format!("{} is not a number", quoted(word))).help(help));
        } else if names.len() == self.layout.width && !names.contains(&"") {
            self.header = Some(names.to_vec());
        } else if self.layout.separator.0.is_some() && names.iter().filter(|name| !name.is_empty()).count() > 1 {
            let message = format!("the header does not give a name to each of the {} columns", self.layout.width);
            return Err(Fault::at(self.text, line, message).help("mend it, or start it with # to make it a comment"));
        }
        Ok(self.header.is_some())
    }

    fn first_column(&self) -> impl Iterator<Item = &'a str> {
        self.lines()
            .take(SAMPLE)
            .map(|line| self.layout.separator.cells(line).get(self.layout.skipped).copied().unwrap_or_default())
    }

    /// Prices and the like are no labels: to skip them would lose a column of values.
    fn has_labels(&self) -> bool {
        let is_label = |cell: &&str| !is_number(cell) && !is_quantity(cell);
        self.first_column().take(2).filter(is_label).count() == 2
    }

    fn first_column_counts(&self) -> bool {
        let counts_from =
            |start: usize| self.first_column().zip(start..).all(|(cell, number)| cell == number.to_string());
        self.first_column().nth(2).is_some() && (counts_from(0) || counts_from(1))
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        lines(self.body)
    }

    /// The values of a row, none of them empty.
    pub(crate) fn cells<'c>(&self, line: &'a str, buffer: &'c mut Vec<&'a str>) -> Parsed<&'c [&'a str]> {
        self.layout.cells(self.text, line, buffer)
    }
}

/// Whether `first` has the numbers of the columns, above rows that start with their own.
fn is_pandas_header(text: &str, first: &str, next: &str, notes: &mut Notes) -> Parsed<bool> {
    let separator = Separator::of(first);
    let (cells, next) = (separator.cells(first), separator.cells(next));
    let numbered = cells.strip_prefix(&[""]).unwrap_or(&cells);
    if is_numbered(numbered) && next.len() == numbered.len() + 1 && !next[0].is_empty() {
        return Ok(true);
    } else if is_numbered(&cells) && separator.0.is_some() {
        let help = "if it is a header, delete it or give the columns names; if it is data, write its 0 as 0.0";
        if cells.len() > 2 {
            let message = "this row may be data, or the column numbers that pandas writes";
            return Err(Fault::at(text, first, message).help(help));
        }
        notes.push("the first row, 0 and 1, was read as data, not as the column numbers that pandas writes".into());
    }
    Ok(false)
}
