//! Exponent vectors, one a line, with or without the header of 4ti2.

mod plain;

use monideal::{BigUint, Monomials, Options};

use self::plain::{Layout, Taken};
use super::decimal::integer;
use super::document::{Content, Ring, Wanted};
use super::error::{Fault, Parsed, offset, quoted};
use super::limits::MAX_VARIABLES;
use super::table::{Grid, Grouping, Separator, check_width, is_number, lines, next_line};
use crate::notation::names::{Names, is_digits};

/// With this many rows, a first row that counts the others is no coincidence.
const MANY_ROWS: usize = 100;
const FIRST_ROWS: usize = 16;

pub(crate) fn negative_fault(text: &str, cell: &str) -> Fault {
    Fault::at(text, cell, format!("the exponent {} is negative", quoted(cell)))
        .help("to read a 4ti2 Gröbner basis as its initial ideal, pass --initial or name the file *.gro")
}

/// How to read numbers.
#[derive(Clone, Copy)]
pub(crate) struct How<'a> {
    /// Whether negative ones count as 0.
    pub(crate) initial: bool,
    pub(crate) options: &'a Options,
}

/// Rows that are built a cell at a time.
pub(crate) struct Exponents<'a> {
    text: &'a str,
    pub(crate) monomials: Monomials,
    row: Vec<BigUint>,
    has_tried_many: bool,
    grouping: Grouping<'a>,
    /// A negative entry counts as 0. Whether that is right is decided at the end.
    first_negative: Option<&'a str>,
    row_has_negative: bool,
    rows_with_both_signs: usize,
}

impl<'a> Exponents<'a> {
    pub(crate) fn new(text: &'a str, width: usize) -> Self {
        let (monomials, (row, grouping)) = (Monomials::new(width), Default::default());
        Self {
            text,
            monomials,
            row,
            has_tried_many: false,
            grouping,
            first_negative: None,
            row_has_negative: false,
            rows_with_both_signs: 0,
        }
    }

    pub(crate) fn row(&mut self, cells: &[&'a str]) -> Parsed<()> {
        cells.iter().try_for_each(|cell| self.cell(cell))?;
        self.end_row();
        Ok(())
    }

    fn cell(&mut self, cell: &'a str) -> Parsed<()> {
        let (negative, size) = integer(cell).map_err(|message| Fault::at(self.text, cell, message))?;
        self.grouping.see(cell);
        self.first_negative = self.first_negative.or(negative.then_some(cell));
        self.row_has_negative |= negative;
        self.row.push(if negative { BigUint::ZERO } else { size });
        Ok(())
    }

    fn end_row(&mut self) {
        let has_negative = std::mem::take(&mut self.row_has_negative);
        self.rows_with_both_signs += usize::from(has_negative && self.row.iter().any(|entry| *entry != BigUint::ZERO));
        self.monomials.push(self.row.drain(..).enumerate());
    }

    /// Takes the plain rows that `text` starts with, until there are `most`. Returns the rest of the text.
    fn plain_rows(
        &mut self,
        text: &'a str,
        Separator(separator): Separator,
        most: usize,
        options: &Options,
    ) -> &'a str {
        let layout = Layout { separator: separator.unwrap_or(b' '), takes_negatives: self.first_negative.is_some() };
        let (before, mut rest) = (self.monomials.len(), text);
        let mut pass = |taken: Taken, rest: &mut &'a str| {
            self.rows_with_both_signs += taken.rows_with_both_signs;
            *rest = &rest[taken.bytes..];
        };
        // Many rows are tried once, and only after the first have turned out plain.
        if !self.has_tried_many && plain::is_one_long_matrix(text, most.saturating_mul(self.monomials.variables())) {
            pass(plain::rows(rest, layout, FIRST_ROWS.min(most - before), &mut self.monomials), &mut rest);
            if self.monomials.len() == before + FIRST_ROWS {
                self.has_tried_many = true;
                let left = most - self.monomials.len();
                pass(plain::many_rows(rest, layout, left, &mut self.monomials, options), &mut rest);
            }
        }
        pass(plain::rows(rest, layout, most - self.monomials.len(), &mut self.monomials), &mut rest);
        self.grouping.has_whole_numbers |= self.monomials.len() > before;
        rest
    }

    pub(crate) fn finish(self, initial: bool) -> Parsed<Monomials> {
        match self.first_negative.filter(|_| !initial) {
            Some(cell) => Err(negative_fault(self.text, cell)),
            None => self.grouping.expect_none(self.text).map(|()| self.monomials),
        }
    }
}

pub(crate) fn named_ring(text: &str, place: &str, names: impl IntoIterator<Item = String>) -> Parsed<Ring> {
    let names = Names::new(names)
        .map_err(|name| Fault::at(text, place, format!("the variable {} is named twice", quoted(&name))))?;
    Ok(Ring::Named(names.list))
}

pub(crate) fn table(text: &str, headless: bool, how: How, notes: &mut Vec<String>) -> Parsed<Content> {
    let grid = Grid::new(text, headless, notes)?;
    let (mut exponents, mut buffer) = (Exponents::new(text, grid.layout.values()), Vec::new());
    let mut rest = grid.body;
    loop {
        if grid.layout.skipped == 0 {
            rest = exponents.plain_rows(rest, grid.layout.separator, usize::MAX, how.options);
        }
        let Some(line) = next_line(&mut rest) else { break };
        exponents.row(grid.cells(line, &mut buffer)?)?;
    }
    let ring = match &grid.header {
        Some(names) => {
            named_ring(text, names.first().unwrap_or(&text), names.iter().map(|name| name.replace("\"\"", "\"")))?
        }
        None => Ring::Unnamed(grid.layout.values()),
    };
    Ok(Content::of_matrix(ring, exponents.finish(how.initial)?))
}

/// The rest of `text` from its first row on, if that row is two counts, and those counts.
fn header(text: &str) -> Option<(&str, &str, &str)> {
    let line = lines(text).find(|line| line.trim_start().starts_with(|c: char| c.is_ascii_digit()))?;
    match line.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        [rows, columns] if is_digits(rows) && (is_digits(columns) || columns == "ring") => {
            Some((&text[offset(text, line)..], rows, columns))
        }
        _ => None,
    }
}

pub(crate) fn has_header(text: &str) -> bool {
    header(text)
        .is_some_and(|(body, ..)| lines(text).next().is_some_and(|line| offset(text, line) == offset(text, body)))
}

/// A table whose first row may be a 4ti2 header. Rows of components cannot be compared as generators can.
pub(crate) fn table_or_4ti2(text: &str, how: How, of_components: bool, notes: &mut Vec<String>) -> Parsed<Content> {
    let Some((body, rows, columns)) = header(text) else { return table(text, false, how, notes) };
    let second = lines(body).nth(1);
    let is_pair = |line: &str| line.split_whitespace().take(3).filter(|cell| is_number(cell)).count() == 2;
    let is_indented_as_by_frobby =
        !body.starts_with(' ') && second.is_some_and(|line| line.starts_with(' ') && !line[1..].contains("  "));
    let ends_in_names =
        body.trim_end().rsplit('\n').next().is_some_and(|line| line.trim_start().starts_with(char::is_alphabetic));
    if columns == "ring"
        || ends_in_names
        || second.is_some_and(|line| !is_pair(line))
        || (columns == "2" && is_indented_as_by_frobby)
    {
        notes.extend((!has_header(text)).then(|| "the lines above the 4ti2 header were skipped as a title".into()));
        return matrices(text, body, how, Wanted::Ideals, notes);
    }
    // Only a header can make negative entries right, and the table is read again if there is one.
    let mut content = table(text, false, How { initial: how.initial || columns == "2", ..how }, notes)?;
    let monomials = &content.lists[0].monomials;
    let counts_the_rest = rows.parse() == Ok(monomials.len() - 1);
    if matches!(content.rings[0], Ring::Unnamed(_)) && counts_the_rest && (columns == "2" || rows == "0") {
        let first = monomials.iter().next().map(|first| first.to_vec()).unwrap_or_default();
        let divides_first =
            |other: monideal::Monomial| other.powers().all(|(variable, exponent)| exponent <= first[variable]);
        let makes_no_difference = !of_components && monomials.iter().skip(1).any(divides_first);
        if !makes_no_difference && monomials.len() <= MANY_ROWS {
            let line = lines(body).next().unwrap_or(body);
            return Err(Fault::at(text, line, "this row may be an exponent vector, or the header of a 4ti2 matrix")
                .help("pass --from rows or --from 4ti2"));
        } else if !makes_no_difference {
            notes.push(
                "the first row counts the others, so it was read as a 4ti2 header; --from rows reads it as data".into(),
            );
        }
        content = matrices(text, body, how, Wanted::Ideals, notes)?;
    } else if !how.initial && columns == "2" && (body.contains('-') || body.contains('−')) {
        content = table(text, false, how, &mut Vec::new())?;
    }
    Ok(content)
}

/// The cells of the lines of a text, in one stream.
struct Stream<'a> {
    /// What is left of the current line, and the text after that line.
    line: &'a str,
    rest: &'a str,
}

impl<'a> Stream<'a> {
    fn peek(&mut self) -> Option<&'a str> {
        if self.line.is_empty() {
            self.line = next_line(&mut self.rest)?;
        }
        self.line.split_whitespace().next()
    }

    fn next(&mut self) -> Option<&'a str> {
        let cell = self.peek()?;
        self.line = self.line[offset(self.line, cell) + cell.len()..].trim_start();
        Some(cell)
    }

    fn names(&mut self, most: usize) -> Vec<&'a str> {
        let is_name = |cell: &&str| !cell.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+');
        std::iter::from_fn(|| self.peek().filter(is_name).and_then(|_| self.next())).take(most).collect()
    }
}

/// 4ti2 matrices, each perhaps followed by names, as Frobby writes them. `body` is a slice of `text`.
pub(crate) fn matrices(text: &str, body: &str, how: How, wanted: Wanted, notes: &mut Vec<String>) -> Parsed<Content> {
    let mut stream = Stream { line: "", rest: body };
    let (any_layout, first_only) = (matches!(wanted, Wanted::AsFrobby { .. }), wanted.is_first_only());
    let mut content = Content { is_matrix: true, ..Content::default() };
    // Rows without columns and columns without rows take no text, so all of them together get one allowance.
    let mut allowance = 2 * MAX_VARIABLES;
    while let Some(rows) = stream.next() {
        let width_before = content.lists.last().map(|list| list.monomials.variables()).filter(|&width| width > 2);
        let is_one_more_row =
            width_before.is_some_and(|width| stream.line.split_whitespace().take(width).count() == width - 1);
        let columns = stream.next().unwrap_or(&rows[rows.len()..]);
        if (rows, columns) == ("42", "ring") {
            let names = stream.names(MAX_VARIABLES);
            let count = stream
                .peek()
                .filter(|_| names.is_empty())
                .and_then(|count| count.parse().ok().filter(|&n| n <= allowance));
            allowance -= count.inspect(|_| _ = stream.next()).unwrap_or(0);
            content.rings.push(count.map_or_else(
                || named_ring(text, columns, names.into_iter().map(String::from)),
                |n| Ok(Ring::Unnamed(n)),
            )?);
            continue;
        }
        let place = &text[offset(text, rows)..offset(text, columns) + columns.len()];
        if !is_digits(rows)
            || !is_digits(columns)
            || (is_one_more_row && !any_layout)
            || (!content.lists.is_empty() && stream.peek().is_none() && rows != "0" && columns != "0")
        {
            let (message, help) = match content.lists.last() {
                Some(list) => {
                    (format!("the header promised {} rows, but there is more", list.monomials.len()), "mend the header")
                }
                None => (
                    "a 4ti2 matrix starts with its numbers of rows and columns".into(),
                    "without that header, pass --from rows",
                ),
            };
            return Err(Fault::at(text, place, message).help(help));
        }
        let short = |found: String| {
            Fault::at(
                text,
                place,
                format!("the header promises {} rows of {} numbers, but {found}", quoted(rows), quoted(columns)),
            )
            .help("the file may be cut off; if this line is no header, pass --from rows")
        };
        let (Ok(height), Ok(width)) = (rows.parse::<usize>(), columns.parse::<usize>()) else {
            return Err(short("no file is that large".into()));
        };
        if height.saturating_mul(width) > MAX_VARIABLES && height.saturating_mul(width) > body.len() {
            return Err(short(format!("the input has only {} bytes", body.len())));
        }
        check_width(text, place, width)?;
        if height == 0 || width == 0 {
            allowance = allowance
                .checked_sub(height + width)
                .ok_or_else(|| short("empty matrices are limited in size".into()))?;
        }
        let mut exponents = Exponents::new(text, width);
        // A long text is counted, and a short one is long enough for the header to be true.
        if !plain::is_one_long_matrix(stream.rest, height.saturating_mul(width)) {
            exponents.monomials = Monomials::with_capacity(width, height.min(body.len() / (2 * width + 1)));
        }
        loop {
            if stream.line.is_empty() {
                stream.rest = exponents.plain_rows(stream.rest, Separator(None), height, how.options);
            }
            if exponents.monomials.len() == height {
                break;
            }
            for _ in 0..width {
                exponents
                    .cell(stream.next().ok_or_else(|| short(format!("only {} follow", exponents.monomials.len())))?)?;
            }
            exponents.end_row();
        }
        // In a Gröbner basis of a lattice, every vector has both signs. So many such rows are no slip.
        let is_basis = !how.initial && height > width && exponents.rows_with_both_signs == height;
        notes.extend(
            is_basis.then(|| "every row has both signs, as in a 4ti2 Gröbner basis; its initial ideal was read".into()),
        );
        let monomials = exponents.finish(how.initial || is_basis)?;
        let ring = match &stream.names(width)[..] {
            [] => Ring::Unnamed(width),
            names if names.len() == width => named_ring(text, names[0], names.iter().map(|name| name.to_string()))?,
            names => {
                return Err(Fault::at(
                    text,
                    names[0],
                    format!("{} names follow a matrix of {width} columns", names.len()),
                ));
            }
        };
        content.push(ring, monomials, offset(text, rows));
        if first_only {
            content.end = stream.peek().map_or(text.len(), |cell| offset(text, cell));
            break;
        }
    }
    Ok(content)
}
