//! Tables of numbers as people save them: any separator, titles, a header, an index column, empty rows.

use super::{Separator, is_number, lines};
use crate::read::error::{Fault, Parsed, line_number, offset, quoted};

/// The lines looked at to find out how a table is laid out.
const SAMPLE: usize = 64;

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

/// A table whose layout is known.
pub(crate) struct Grid<'a> {
    text: &'a str,
    /// From the first row on.
    pub(crate) body: &'a str,
    pub(crate) separator: Separator,
    /// The columns before the numbers: empty ones, an index, or labels.
    pub(crate) skipped: usize,
    pub(crate) width: usize,
    pub(crate) header: Option<Vec<&'a str>>,
}

impl<'a> Grid<'a> {
    /// With `headless`, a first row of numbers is never taken for a header.
    pub(crate) fn new(text: &'a str, headless: bool, notes: &mut Vec<String>) -> Parsed<Self> {
        let mut above: Vec<&str> = lines(text).take_while(|line| numbers_in_row(line).is_none()).take(SAMPLE).collect();
        let mut rows = lines(text).skip(above.len()).peekable();
        let Some(mut first) = rows.next() else { return Self::without_rows(text, &above) };
        let separator = Separator::of(first);
        let mut cells = separator.cells(first);

        // pandas names the columns 0, 1, … unless told otherwise.
        let is_numbered =
            |cells: &[&str]| cells.len() > 1 && cells.iter().enumerate().all(|(at, cell)| *cell == at.to_string());
        let next = rows.peek().map(|next| separator.cells(next)).filter(|_| above.is_empty() && !headless);
        let mut skipped = 0;
        if let Some(next) = next {
            let numbered = cells.strip_prefix(&[""]).unwrap_or(&cells);
            if is_numbered(numbered) && next.len() == numbered.len() + 1 && !next[0].is_empty() {
                (first, cells, skipped) = (rows.next().unwrap_or(first), next, 1);
            } else if is_numbered(&cells) && separator.0.is_some() {
                let help = "if it is a header, delete it or give the columns names; if it is data, write its 0 as 0.0";
                if cells.len() > 2 {
                    return Err(Fault::at(
                        text,
                        first,
                        "this row may be data, or the column numbers that pandas writes",
                    )
                    .help(help));
                }
                notes.push(
                    "the first row, 0 and 1, was read as data, not as the column numbers that pandas writes".into(),
                );
            }
        }
        let body = &text[offset(text, first)..];
        // A column is a margin only if it is empty in the header and in the rows that follow, too.
        let margin = |line: &str| separator.cells(line).iter().take_while(|cell| cell.is_empty()).count();
        let header_margin =
            above.last().filter(|line| separator.cells(line).len() == cells.len()).map(|line| margin(line));
        let skipped = skipped.max(lines(body).take(SAMPLE).map(margin).chain(header_margin).min().unwrap_or(0));
        let mut grid = Self { text, body, separator, skipped, width: cells.len() - skipped, header: None };
        if let Some(&line) = above.last()
            && grid.take_header(line, &cells, notes)?
        {
            above.pop();
        }
        for title in above.into_iter().filter(|line| !line.starts_with("sep=")) {
            let parts = separator.cells(title);
            if separator.0.is_some() && parts.len() == cells.len() && !parts.contains(&"") {
                let message = "this line has a cell for each column, but is neither the header nor a row of numbers";
                return Err(Fault::at(text, title, message).help("keep one header, and start other lines with #"));
            }
            notes.push(format!(
                "line {} was skipped as a title: {}",
                line_number(text, offset(text, title)),
                quoted(title)
            ));
        }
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
        Ok(Self {
            text,
            body: &text[text.len()..],
            separator,
            skipped: 0,
            width: header.as_ref().map_or(0, Vec::len),
            header,
        })
    }

    /// Takes the names from `line`, the last before the row `first`, unless it is a title.
    fn take_header(&mut self, line: &'a str, first: &[&str], notes: &mut Vec<String>) -> Parsed<bool> {
        let cells = self.separator.cells(line);
        let mut names = cells.get(self.skipped..).unwrap_or_default();
        let leading = first.get(self.skipped).copied().unwrap_or_default();
        let is_label = |name: &str| {
            ["", "index", "id", "unnamed: 0"].contains(&name.to_lowercase().as_str())
                || !is_number(leading) && self.second_row_has_label()
        };
        if self.width > 1 && names.len() == self.width && is_label(names[0]) {
            if !names[0].is_empty() {
                notes.push(format!("the column {} was skipped as the labels of the rows", quoted(names[0])));
            }
            (self.skipped, self.width, names) = (self.skipped + 1, self.width - 1, &names[1..]);
        } else if names.len() + 1 == self.width && self.first_column_counts() {
            notes.push("the first column has no name and counts the rows; it was skipped".into());
            (self.skipped, self.width) = (self.skipped + 1, self.width - 1);
        }
        if names.len() == self.width && names.iter().any(|name| is_number(name)) {
            let word = names.iter().find(|name| !is_number(name)).unwrap_or(&line);
            let help = "mend it if this is a row; a header has no numbers, and a title starts with #";
            return Err(Fault::at(self.text, word, format!("{} is not a number", quoted(word))).help(help));
        } else if names.len() == self.width && !names.contains(&"") {
            self.header = Some(names.to_vec());
        } else if self.separator.0.is_some() && names.iter().filter(|name| !name.is_empty()).count() > 1 {
            let message = format!("the header does not give a name to each of the {} columns", self.width);
            return Err(Fault::at(self.text, line, message).help("mend it, or start it with # to make it a comment"));
        }
        Ok(self.header.is_some())
    }

    fn first_column(&self) -> impl Iterator<Item = &'a str> {
        self.lines().take(SAMPLE).map(|line| self.separator.cells(line).get(self.skipped).copied().unwrap_or_default())
    }

    fn second_row_has_label(&self) -> bool {
        self.first_column().nth(1).is_some_and(|cell| !is_number(cell))
    }

    fn first_column_counts(&self) -> bool {
        let counts_from =
            |start: usize| self.first_column().zip(start..).all(|(cell, number)| cell == number.to_string());
        self.first_column().nth(2).is_some() && (counts_from(0) || counts_from(1))
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        lines(self.body)
    }

    /// The `width` cells of a row, none of them empty.
    pub(crate) fn cells<'c>(&self, line: &'a str, buffer: &'c mut Vec<&'a str>) -> Parsed<&'c [&'a str]> {
        self.separator.split(line, buffer);
        let cells = buffer.get(self.skipped..).unwrap_or_default();
        if cells.len() != self.width {
            let message = format!("this row has {} entries, but the first has {}", cells.len(), self.width);
            return Err(Fault::at(self.text, line, message).help("every row needs a number in every column"));
        }
        match cells.iter().find(|cell| cell.is_empty()) {
            Some(cell) => {
                Err(Fault::at(self.text, cell, "this cell is empty").help("every row needs a number in every column"))
            }
            None => Ok(cells),
        }
    }
}
