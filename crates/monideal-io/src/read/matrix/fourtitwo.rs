//! 4ti2 matrices: the numbers of rows and columns, the entries, and perhaps the names of the variables.

use monideal::Monomials;

use super::exponents::{Exponents, How, named_ring};
use super::plain;
use crate::notation::names::is_digits;
use crate::read::document::{Content, Ring, Wanted};
use crate::read::error::{Fault, Parsed, offset, quoted};
use crate::read::limits::MAX_VARIABLES;
use crate::read::table::{Separator, check_width, next_line};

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
