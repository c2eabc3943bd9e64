//! Rows and cells as people save them, for exponents, points and sets alike.

mod cells;
mod grid;
mod grouping;
mod lines;

pub(crate) use cells::{Separator, is_number};
pub(crate) use grid::{Grid, is_table};
pub(crate) use grouping::{Grouping, grouping_fault};
pub(crate) use lines::{lines, next_line};
