//! Exponent vectors, one a line, with or without the header of 4ti2.

mod exponents;
mod fourtitwo;
mod plain;

use super::document::{Content, Ring, Wanted};
use super::error::{Fault, Parsed, offset};
use super::table::{Grid, doubt_about_comments, is_number, lines, next_line};
use crate::notation::names::is_digits;
use crate::read::advice::{Notes, Remedy, advice};

pub(crate) use exponents::{Exponents, How, named_ring};
pub(crate) use fourtitwo::matrices;

/// With this many rows, a first row that counts the others is no coincidence.
const MANY_ROWS: usize = 100;

pub(crate) fn table(text: &str, headless: bool, how: How, notes: &mut Notes) -> Parsed<Content> {
    let grid = Grid::new(text, headless, notes)?;
    notes.extend(grid.layout.separator.0.and_then(|_| doubt_about_comments(text)));
    let (mut exponents, mut buffer) = (Exponents::new(text, grid.layout.values()), Vec::new());
    let mut rest = grid.body;
    loop {
        if grid.layout.skipped == 0 {
            rest = exponents.plain_rows(rest, grid.layout.separator, usize::MAX, how);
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
pub(crate) fn table_or_4ti2(text: &str, how: How, of_components: bool, notes: &mut Notes) -> Parsed<Content> {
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
                .help(advice!["pass ", Remedy::Format("rows"), " or ", Remedy::Format("4ti2")]));
        } else if !makes_no_difference {
            notes.push(advice![
                "the first row counts the others, so it was read as a 4ti2 header; ",
                Remedy::Format("rows"),
                " reads it as data"
            ]);
        }
        content = matrices(text, body, how, Wanted::Ideals, notes)?;
    } else if !how.initial && columns == "2" && (body.contains('-') || body.contains('−')) {
        content = table(text, false, how, &mut Vec::new())?;
    }
    Ok(content)
}
