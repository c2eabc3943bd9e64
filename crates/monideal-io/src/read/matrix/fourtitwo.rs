//! 4ti2 matrices: the numbers of rows and columns, the entries, and perhaps the names of the variables.

use monideal::Monomials;

use super::exponents::{Exponents, How, named_ring};
use super::plain;
use crate::notation::names::is_digits;
use crate::read::advice::{Notes, Remedy, advice};
use crate::read::document::{Content, Ring, Wanted};
use crate::read::error::{Fault, Parsed, offset, quoted};
use crate::read::limits::MAX_VARIABLES;
use crate::read::table::{Separator, check_width, next_line};

/// One matrix after another, as Frobby writes them. `body` is a slice of `text`.
pub(crate) fn matrices(text: &str, body: &str, how: How, wanted: Wanted, notes: &mut Notes) -> Parsed<Content> {
    let stream = Stream { line: "", rest: body };
    let mut reader = Reader { text, bytes: body.len(), stream, how, allowance: 2 * MAX_VARIABLES };
    let mut content = Content { is_matrix: true, ..Content::default() };
    let mut before = None;
    while let Some(header) = reader.header() {
        if (header.rows, header.columns) == ("42", "ring") {
            content.rings.push(reader.ring_alone(&header)?);
            continue;
        }
        reader.expect_header(&header, before, matches!(wanted, Wanted::AsFrobby { .. }))?;
        let (height, width) = reader.size(&header)?;
        before = Some((height, width));
        let monomials = reader.entries(&header, height, width, notes)?;
        content.push(reader.ring(width)?, monomials, offset(text, header.rows));
        if wanted.is_first_only() {
            content.end = reader.stream.peek().map_or(text.len(), |cell| offset(text, cell));
            break;
        }
    }
    Ok(content)
}

/// The two cells that stand where a header should.
struct Header<'a> {
    rows: &'a str,
    columns: &'a str,
    both: &'a str,
    /// The line of the first cell, after that cell.
    rest_of_line: &'a str,
}

struct Reader<'a> {
    text: &'a str,
    bytes: usize,
    stream: Stream<'a>,
    how: How<'a>,
    /// Rows without columns and columns without rows take no text, so all of them together get one allowance.
    allowance: usize,
}

impl<'a> Reader<'a> {
    fn header(&mut self) -> Option<Header<'a>> {
        let (rows, rest_of_line) = (self.stream.next()?, self.stream.line);
        let columns = self.stream.next().unwrap_or(&rows[rows.len()..]);
        let both = &self.text[offset(self.text, rows)..offset(self.text, columns) + columns.len()];
        Some(Header { rows, columns, both, rest_of_line })
    }

    /// After `42 ring`, which is how Frobby writes a ring without ideals: its names, or the number of its variables.
    fn ring_alone(&mut self, header: &Header) -> Parsed<Ring> {
        let names = self.stream.names(MAX_VARIABLES);
        match self.stream.peek().and_then(|count| count.parse().ok()) {
            Some(count) if names.is_empty() && count <= self.allowance => {
                self.stream.next();
                self.allowance -= count;
                Ok(Ring::Unnamed(count))
            }
            _ => named_ring(self.text, header.columns, names.into_iter().map(String::from)),
        }
    }

    /// Fails if the cells are rather a row too many of the matrix before, which had this size, or no numbers.
    fn expect_header(&mut self, header: &Header, before: Option<(usize, usize)>, takes_any_layout: bool) -> Parsed<()> {
        let Header { rows, columns, both, rest_of_line } = *header;
        let is_numbers = is_digits(rows) && is_digits(columns);
        let Some((height, width)) = before else {
            let fault = || Fault::at(self.text, both, "a 4ti2 matrix starts with its numbers of rows and columns");
            return if is_numbers {
                Ok(())
            } else {
                Err(fault().help(advice!["without that header, pass ", Remedy::Format("rows")]))
            };
        };
        let is_as_long_as_a_row = width > 2 && rest_of_line.split_whitespace().take(width).count() == width - 1;
        let lacks_entries = self.stream.peek().is_none() && rows != "0" && columns != "0";
        if !is_numbers || (is_as_long_as_a_row && !takes_any_layout) || lacks_entries {
            let message = format!("the header promised {height} rows, but there is more");
            return Err(Fault::at(self.text, both, message).help("mend the header"));
        }
        Ok(())
    }

    /// The height and the width, if the text can hold so much.
    fn size(&mut self, header: &Header) -> Parsed<(usize, usize)> {
        let (Ok(height), Ok(width)) = (header.rows.parse::<usize>(), header.columns.parse::<usize>()) else {
            return Err(self.too_short(header, "no file is that large"));
        };
        if height.saturating_mul(width) > MAX_VARIABLES.max(self.bytes) {
            return Err(self.too_short(header, &format!("the input has only {} bytes", self.bytes)));
        }
        check_width(self.text, header.both, width)?;
        if height == 0 || width == 0 {
            let left = self.allowance.checked_sub(height + width);
            self.allowance = left.ok_or_else(|| self.too_short(header, "empty matrices are limited in size"))?;
        }
        Ok((height, width))
    }

    fn entries(&mut self, header: &Header, height: usize, width: usize, notes: &mut Notes) -> Parsed<Monomials> {
        let mut exponents = Exponents::new(self.text, width);
        // A long text is counted, and a short one is long enough for the header to be true.
        if !plain::is_one_long_matrix(self.stream.rest, height.saturating_mul(width)) {
            exponents.monomials = Monomials::with_capacity(width, height.min(self.bytes / (2 * width + 1)));
        }
        loop {
            if self.stream.line.is_empty() {
                self.stream.rest = exponents.plain_rows(self.stream.rest, Separator(None), height, self.how);
            }
            let read = exponents.rows_read();
            if read == height {
                break;
            }
            for _ in 0..width {
                let cell = self.stream.next().ok_or_else(|| self.too_short(header, &format!("only {read} follow")))?;
                exponents.cell(cell)?;
            }
            exponents.end_row();
        }
        // In a Gröbner basis of a lattice, every vector has both signs. So many such rows are no slip.
        let is_basis = !self.how.initial && height > width && exponents.rows_with_both_signs == height;
        if is_basis {
            notes.push("every row has both signs, as in a 4ti2 Gröbner basis; its initial ideal was read".into());
        }
        exponents.finish(self.how.initial || is_basis)
    }

    /// From the names after a matrix, if it has any.
    fn ring(&mut self, width: usize) -> Parsed<Ring> {
        match &self.stream.names(width)[..] {
            [] => Ok(Ring::Unnamed(width)),
            names if names.len() == width => named_ring(self.text, names[0], names.iter().map(|name| name.to_string())),
            names => {
                let message = format!("{} names follow a matrix of {width} columns", names.len());
                Err(Fault::at(self.text, names[0], message))
            }
        }
    }

    fn too_short(&self, Header { rows, columns, both, .. }: &Header, found: &str) -> Fault {
        let message = format!("the header promises {} rows of {} numbers, but {found}", quoted(rows), quoted(columns));
        Fault::at(self.text, both, message)
            .help(advice!["the file may be cut off; if this line is no header, pass ", Remedy::Format("rows")])
    }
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
