//! Results, packed as the engine makes them.

use std::cmp::Ordering;
use std::fmt;
use std::mem::discriminant;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;

use super::arranging::Arrange;
use super::lists::places;
use super::matrix::{Entry, Matrix};
use crate::runtime::options::without_limits;
use crate::storage::cells::{Cell, with_cells};
use crate::{Cells, Legend, Monomials, Options, Result};

/// More rows than this are halved first, so that the limits are looked at between the pieces.
const SORTED_AT_ONCE: usize = 1 << 21;

/// Exponent vectors that a [`Search`](crate::Search) found: all of them, or one batch.
///
/// In a component, the entry b of variable x stands for the generator x^b, and 0 for no generator (the paper's ∞).
/// A row takes a few bits or bytes a variable, however large its exponents.
#[derive(Clone)]
pub struct Rows {
    pub(crate) legend: Arc<Legend>,
    pub(crate) cells: Cells,
    pub(crate) len: usize,
}

impl Rows {
    pub(crate) fn new(legend: Arc<Legend>) -> Self {
        Self { legend, cells: Cells::U8(Vec::new()), len: 0 }
    }

    /// From the entries of each row, in any order.
    pub(crate) fn of_entries(legend: Arc<Legend>, rows: impl Iterator<Item: IntoIterator<Item = Entry>>) -> Self {
        let are_sets = (0..legend.columns()).all(|column| legend.ranks(column) <= 2);
        let cells = if are_sets { Cells::Bits(Vec::new()) } else { Cells::U32(Vec::new()) };
        let mut all = Self { legend, cells, len: 0 };
        rows.for_each(|row| all.push(row));
        all
    }

    fn push(&mut self, row: impl IntoIterator<Item = Entry>) {
        let (width, start) = (self.width(), self.len * self.width());
        with_cells!(&mut self.cells, cells => {
            cells.resize(start + width, 0);
            row.into_iter().for_each(|entry| Cell::set(&mut cells[start..], entry.column(), entry.value));
        });
        self.len += 1;
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The variables of row `index` whose exponent is not 0, ascending, with their exponents.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn powers(&self, index: usize) -> impl Iterator<Item = (usize, BigUint)> {
        assert!(index < self.len, "row {index} of {}", self.len);
        self.entries(index).map(|entry| self.legend.power(entry)).filter(|(_, exponent)| !exponent.is_zero())
    }

    /// The rows, each with an entry for every variable.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Vec<BigUint>> {
        (0..self.len).map(|index| {
            let mut row = vec![BigUint::ZERO; self.legend.variables()];
            self.powers(index).for_each(|(variable, exponent)| row[variable] = exponent);
            row
        })
    }

    /// Each row as the monomial with its exponents.
    pub fn to_monomials(&self) -> Monomials {
        let mut monomials = Monomials::new(self.legend.variables());
        (0..self.len).for_each(|index| monomials.push(self.powers(index)));
        monomials
    }

    /// What the [`cells`](Self::cells) stand for. All batches of one search have the same legend.
    pub fn legend(&self) -> &Legend {
        &self.legend
    }

    /// The packed ranks.
    pub fn cells(&self) -> &Cells {
        &self.cells
    }

    /// Sorts the rows into ascending lexicographic order of their exponents.
    pub fn sort(&mut self) {
        without_limits(|options| self.try_sort(options));
    }

    /// As [`sort`](Self::sort), for so many rows that it may have to be stopped. They then stay as they were.
    pub fn try_sort(&mut self, options: &Options) -> Result<()> {
        let places: Vec<Vec<usize>> = (0..self.legend.columns()).map(|column| self.places(column)).collect();
        let (width, len) = (self.width(), self.len);
        with_cells!(&mut self.cells, cells => sort_rows(cells, width, len, &places, options))
    }

    /// The place of each rank of a column among the column's exponents.
    fn places(&self, column: usize) -> Vec<usize> {
        let mut ranks: Vec<usize> = (0..self.legend.ranks(column)).collect();
        let exponents: Vec<_> = ranks.iter().map(|&rank| self.legend.exponent(column, rank)).collect();
        ranks.arrange_with(|&a, &b| exponents[a].cmp(&exponents[b]));
        places(ranks.into_iter())
    }

    /// The cells of one row.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        match self.cells {
            Cells::Bits(_) => u64::width(self.legend.columns()),
            _ => self.legend.columns(),
        }
    }

    /// The number of ranks of a row that are not 0.
    #[inline]
    pub(crate) fn size(&self, index: usize) -> usize {
        with_cells!(&self.cells, cells => Cell::present(&cells[index * self.width()..][..self.width()]))
    }

    /// The memory that it takes to hold the rows and to sort them.
    pub(crate) fn held_bytes(&self) -> usize {
        2 * with_cells!(&self.cells, cells => size_of_val(cells.as_slice())) + 16 * self.len
    }

    /// For each row in turn, the bit set of the columns whose rank is not 0.
    pub(crate) fn supports(&self) -> Vec<u64> {
        let (width, words) = (self.width(), u64::width(self.legend.columns()).max(1));
        let mut supports = vec![0; words * self.len];
        with_cells!(&self.cells, cells => for (index, support) in supports.chunks_mut(words).enumerate() {
            let row = &cells[index * width..][..width];
            for column in 0..self.legend.columns() {
                support[column / 64] |= u64::from(Cell::get(row, column) != 0) << (column % 64);
            }
        });
        supports
    }

    /// The columns of a row whose rank is not 0, with their ranks.
    #[inline]
    pub(crate) fn entries(&self, index: usize) -> impl Iterator<Item = Entry> {
        let span = index * self.width()..(index + 1) * self.width();
        let mut start = 0;
        std::iter::from_fn(move || {
            with_cells!(&self.cells, cells => {
                let row = &cells[span.clone()];
                let column = Cell::next_present(row, start)?;
                start = column + 1;
                Some(Entry::new(column, Cell::get(row, column)))
            })
        })
    }

    pub(crate) fn to_matrix(&self) -> Matrix {
        let mut matrix = Matrix::new(self.legend.columns());
        (0..self.len).for_each(|index| matrix.push(self.entries(index)));
        matrix
    }

    /// Appends another batch of the same search.
    pub(crate) fn append(&mut self, other: &Self) {
        fn extend<C: Cell>(cells: &mut Cells, more: &[C]) {
            C::unwrap(cells).extend_from_slice(more);
        }
        if self.is_empty() || discriminant(&self.cells) == discriminant(&other.cells) {
            with_cells!(&other.cells, more => extend(&mut self.cells, more));
            self.len += other.len;
        } else {
            // An engine that takes over from another may pack its rows otherwise.
            (0..other.len).for_each(|index| self.push(other.entries(index)));
        }
    }

    /// Keeps the first `len` rows, or all if there are no more.
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        let kept = self.len * self.width();
        with_cells!(&mut self.cells, cells => cells.truncate(kept));
    }

    /// Keeps the rows whose number of ranks that are not 0 passes the test.
    pub(crate) fn retain_by_size(&mut self, keep: impl Fn(usize) -> bool) {
        let width = self.width();
        let kept =
            with_cells!(&mut self.cells, cells => retain(cells, width, self.len, |row| keep(Cell::present(row))));
        self.truncate(kept);
    }

    /// Keeps the rows that have this column.
    pub(crate) fn retain_having(&mut self, column: usize) {
        let (width, len) = (self.width(), self.len);
        let kept = with_cells!(&mut self.cells, cells => retain(cells, width, len, |row| Cell::get(row, column) > 0));
        self.truncate(kept);
    }
}

/// Moves the rows that it keeps to the front, and returns their number.
fn retain<C: Cell>(cells: &mut [C], width: usize, len: usize, keep: impl Fn(&[C]) -> bool) -> usize {
    let mut kept = 0;
    for start in (0..len).map(|index| index * width) {
        if keep(&cells[start..start + width]) {
            cells.copy_within(start..start + width, kept * width);
            kept += 1;
        }
    }
    kept
}

fn sort_rows<C: Cell>(
    cells: &mut Vec<C>,
    width: usize,
    len: usize,
    places: &[Vec<usize>],
    options: &Options,
) -> Result<()> {
    let row = |index: usize| &cells[index * width..][..width];
    let place = |index: usize, column: usize| places[column][C::get(row(index), column) as usize];
    // The leading columns that fit one word settle most comparisons without a look at the rows.
    let bits = |column: usize| places[column].len().next_power_of_two().ilog2();
    let totals = (0..places.len()).scan(0, |total, column| {
        *total += bits(column);
        Some(*total)
    });
    let leading = totals.take_while(|&total| total <= 64).count();
    let key = |index| (0..leading).fold(0, |key, column| key << bits(column) | place(index, column) as u64);
    let rest = |index| (leading..places.len()).map(move |column| place(index, column));
    let mut order: Vec<(u64, usize)> = (0..len).map(|index| (key(index), index)).collect();
    sort_keyed(&mut order, &|a, b| rest(a).cmp(rest(b)), options)?;
    let mut sorted = Vec::with_capacity(cells.len());
    for piece in order.chunks(SORTED_AT_ONCE) {
        options.check()?;
        piece.iter().for_each(|&(_, index)| sorted.extend_from_slice(row(index)));
    }
    *cells = sorted;
    Ok(())
}

/// Sorts keys with the numbers of their rows, in pieces between which it can be stopped.
fn sort_keyed(
    order: &mut [(u64, usize)],
    break_tie: &dyn Fn(usize, usize) -> Ordering,
    options: &Options,
) -> Result<()> {
    let compare = |a: &(u64, usize), b: &(u64, usize)| a.0.cmp(&b.0).then_with(|| break_tie(a.1, b.1));
    let mut pieces = vec![order];
    while let Some(piece) = pieces.pop() {
        options.check()?;
        if piece.len() > SORTED_AT_ONCE {
            piece.select_nth_unstable_by(piece.len() / 2, compare);
            let (lower, upper) = piece.split_at_mut(piece.len() / 2);
            pieces.extend([upper, lower]);
        } else {
            piece.sort_unstable_by(compare);
        }
    }
    Ok(())
}

impl fmt::Debug for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_may_be_packed_differently() {
        let batch = |cells| Rows { legend: Legend::of_part(0..3).into(), cells, len: 1 };
        let mut all = batch(Cells::U8(vec![1, 0, 1]));
        all.append(&batch(Cells::Bits(vec![0b110])));
        assert!(all.len == 2 && matches!(&all.cells, Cells::U8(cells) if cells == &[1, 0, 1, 0, 1, 1]));
    }
}
