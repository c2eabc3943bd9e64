//! Rows of numbers in brackets: JSON, and lists, arrays and matrices as Python, Julia, Sage and Macaulay2 print them.

use super::check_width;
use crate::read::error::{Fault, Parsed};
use crate::read::limits::MAX_NESTING;

pub(crate) const OPENING: [char; 3] = ['[', '(', '{'];
pub(crate) const CLOSING: [char; 3] = [']', ')', '}'];

/// Hands each row to `visit`, with whether it is the first of a list of rows, and returns their width.
///
/// Each innermost bracket is a row, and so is each part of it between semicolons. `body` is a slice of `text`.
pub(crate) fn bracketed_rows<'a>(
    text: &'a str,
    body: &'a str,
    mut width: Option<usize>,
    mut visit: impl FnMut(&[&'a str], bool) -> Parsed<()>,
) -> Parsed<usize> {
    // For each open bracket: where it is, and whether it has brackets inside.
    let mut open: Vec<(&str, bool)> = Vec::new();
    let (mut cells, mut starts_list) = (Vec::new(), true);
    let is_mark = |c: char| c.is_whitespace() || ",;".contains(c) || OPENING.contains(&c) || CLOSING.contains(&c);
    for piece in body.split_inclusive(is_mark) {
        let (cell, mark) = piece.split_at(piece.trim_end_matches(is_mark).len());
        let stray = || Fault::at(text, piece, "a number stands outside the rows").help("put each row in brackets");
        if ["...", "…", "⋮"].contains(&cell) {
            let help = "save it with numpy.savetxt";
            return Err(Fault::at(text, cell, "entries were left out when this was printed").help(help));
        } else if !cell.is_empty() {
            open.last().filter(|(_, has_rows)| !has_rows).ok_or_else(stray)?;
            cells.push(cell);
            check_width(text, cell, cells.len())?;
        }
        if mark.starts_with(OPENING) {
            if !cells.is_empty() {
                return Err(stray());
            } else if open.len() == MAX_NESTING {
                let message = format!("brackets are nested deeper than the limit of {MAX_NESTING}");
                return Err(Fault::at(text, mark, message));
            }
            open.last_mut().into_iter().for_each(|(_, has_rows)| *has_rows = true);
            open.push((mark, false));
        } else if mark.starts_with(CLOSING) || (mark == ";" && !cells.is_empty()) {
            let unopened = || Fault::at(text, mark, format!("`{mark}` closes nothing"));
            let &(start, has_rows) = open.last().ok_or_else(unopened)?;
            starts_list |= has_rows;
            if !has_rows && (open.len() > 1 || !cells.is_empty()) {
                let (found, expected) = (cells.len(), *width.get_or_insert(cells.len()));
                if found != expected {
                    let message = format!("this row has {found} entries, but {expected} are expected");
                    return Err(Fault::at(text, start, message));
                }
                visit(&cells, std::mem::take(&mut starts_list))?;
                cells.clear();
            }
            open.truncate(open.len() - usize::from(mark != ";"));
        }
    }
    match open.last() {
        Some((start, _)) => {
            Err(Fault::at(text, start, format!("this `{start}` is never closed")).help("the input may be cut off"))
        }
        None => Ok(width.unwrap_or(0)),
    }
}
