//! Rows and cells as people save them, for exponents, points and sets alike.
//!
//! A table is lines with cells, laid out as a [`Grid`], or rows in brackets, perhaps inside the calls of some language.

mod brackets;
mod calls;
mod cells;
mod columns;
mod comments;
mod counts;
mod grid;
mod grouping;
mod lines;

pub(crate) use brackets::{CLOSING, OPENING, bracketed_rows};
pub(crate) use calls::{Bracketed, blanked, without_wrappers};
pub(crate) use cells::{Separator, is_missing, is_name_of_index, is_number};
pub use columns::expand_columns;
pub(crate) use columns::{MOST_TITLES, columns_of, place_of_column};
pub(crate) use comments::doubt_about_comments;
pub(crate) use counts::below_counts;
pub(crate) use grid::{Grid, Layout, check_width, is_numbered, is_row, is_table, note_titles};
pub(crate) use grouping::Grouping;
pub(crate) use lines::{is_sheet_error, lines, next_line, without_comment};
