//! Cells of text as the rows of a matrix of exponents.

use monideal::{BigUint, Monomials, Options};

use super::plain::{self, Layout, Taken};
use crate::notation::names::Names;
use crate::read::advice::{Remedy, advice};
use crate::read::decimal::integer;
use crate::read::document::Ring;
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::table::{Grouping, Separator};

/// The rows that show whether a long matrix is plain.
const FIRST_ROWS: usize = 16;
/// In a text of so many bytes, these first rows show whether a few of them divide most others.
const BYTES_WORTH_THINNING: usize = 1 << 20;
const ROWS_BEFORE_THINNING: usize = 4096;

fn negative_fault(text: &str, cell: &str) -> Fault {
    Fault::at(text, cell, format!("the exponent {} is negative", quoted(cell))).help(advice![
        "to read a 4ti2 Gröbner basis as its initial ideal, pass ",
        Remedy::Initial,
        " or name the file *.gro"
    ])
}

/// How to read numbers.
#[derive(Clone, Copy)]
pub(crate) struct How<'a> {
    /// Whether negative ones count as 0.
    pub(crate) initial: bool,
    /// Whether a row may be left out if another divides it.
    pub(crate) drops_multiples: bool,
    pub(crate) options: &'a Options,
}

/// Rows that are built a cell at a time.
pub(crate) struct Exponents<'a> {
    text: &'a str,
    pub(crate) monomials: Monomials,
    /// The rows that were read and left out.
    dropped: usize,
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
            dropped: 0,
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

    pub(super) fn rows_read(&self) -> usize {
        self.monomials.len() + self.dropped
    }

    /// Takes the plain rows that `text` starts with, until there are `most`. Returns the rest of the text.
    pub(super) fn plain_rows(
        &mut self,
        text: &'a str,
        Separator(separator): Separator,
        most: usize,
        how: How,
    ) -> &'a str {
        let layout = Layout { separator: separator.unwrap_or(b' '), takes_negatives: self.first_negative.is_some() };
        let (before, mut rest) = (self.rows_read(), text);
        // Many rows are tried once, and only after the first have turned out plain.
        if !self.has_tried_many && plain::is_one_long_matrix(text, most.saturating_mul(self.monomials.variables())) {
            // In two columns, the number of rows tells a header from a row.
            let may_thin = how.drops_multiples && text.len() >= BYTES_WORTH_THINNING && self.monomials.variables() > 2;
            let first = if may_thin { ROWS_BEFORE_THINNING } else { FIRST_ROWS };
            let taken = plain::rows(rest, layout, first.min(most - before), &mut self.monomials);
            rest = self.pass(taken, rest);
            if self.rows_read() == before + first {
                self.has_tried_many = true;
                let left = most - self.rows_read();
                let taken = match may_thin.then(|| self.monomials.strong_rows()).flatten() {
                    Some(strong) => {
                        plain::surviving_rows(rest, layout, left, &strong, &mut self.monomials, how.options)
                    }
                    None => plain::many_rows(rest, layout, left, &mut self.monomials, how.options),
                };
                rest = self.pass(taken, rest);
            }
        }
        let taken = plain::rows(rest, layout, most - self.rows_read(), &mut self.monomials);
        self.grouping.has_whole_numbers |= self.rows_read() > before;
        self.pass(taken, rest)
    }

    /// Returns the text after what was taken.
    fn pass(&mut self, taken: Taken, text: &'a str) -> &'a str {
        self.rows_with_both_signs += taken.rows_with_both_signs;
        self.dropped += taken.dropped;
        &text[taken.bytes..]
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
