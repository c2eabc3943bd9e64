//! Rows and cells as people save them, for exponents, points and sets alike.
//!
//! A table is lines with cells, laid out as a [`Grid`], or rows in brackets, perhaps inside the calls of some language.

mod brackets;
mod calls;
mod cells;
mod columns;
mod grid;
mod grouping;
mod lines;

pub(crate) use brackets::{CLOSING, OPENING, bracketed_rows};
pub(crate) use calls::{Bracketed, blanked, without_wrappers};
pub(crate) use cells::{Separator, is_missing, is_number};
pub(crate) use columns::place_of_column;
pub(crate) use grid::{Grid, Layout, check_width, is_numbered, is_row, is_table};
pub(crate) use grouping::Grouping;
pub(crate) use lines::{is_sheet_error, lines, next_line, without_comment};
