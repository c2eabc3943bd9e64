//! Cells of text as the rows of a matrix of exponents.

use monideal::{BigUint, Monomials, Options};

use super::plain::{self, Layout, Taken};
use crate::notation::names::Names;
use crate::read::decimal::integer;
use crate::read::document::Ring;
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::table::{Grouping, Separator};

/// The rows that show whether a long matrix is plain.
const FIRST_ROWS: usize = 16;

fn negative_fault(text: &str, cell: &str) -> Fault {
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
    pub(super) rows_with_both_signs: usize,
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

    pub(super) fn cell(&mut self, cell: &'a str) -> Parsed<()> {
        let (negative, size) = integer(cell).map_err(|message| Fault::at(self.text, cell, message))?;
        self.grouping.see(cell);
        self.first_negative = self.first_negative.or(negative.then_some(cell));
        self.row_has_negative |= negative;
        self.row.push(if negative { BigUint::ZERO } else { size });
        Ok(())
    }

    pub(super) fn end_row(&mut self) {
        let has_negative = std::mem::take(&mut self.row_has_negative);
        self.rows_with_both_signs += usize::from(has_negative && self.row.iter().any(|entry| *entry != BigUint::ZERO));
        self.monomials.push(self.row.drain(..).enumerate());
    }

    /// Takes the plain rows that `text` starts with, until there are `most`. Returns the rest of the text.
    pub(super) fn plain_rows(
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
