//! Slots for two neighbouring columns at once, which halve the work for a row.
//!
//! Their number is the square of the ranks, so they are made only once a search has written enough to pay for them.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use monideal::{Cells, Rows};

use super::Table;
use super::pieces::Pieces;
use super::slots::{Slot, Slots, Value, slot};
use crate::write::syntax::Syntax;

/// The slots of all pairs of columns together.
const MOST_SLOTS: usize = 1 << 17;
/// Making a slot costs what it saves in about this many rows.
const ROWS_PER_SLOT: usize = 24;

/// Slots for single columns of bytes, until those for pairs are there.
pub(super) struct Pairing {
    singles: Box<dyn Table>,
    pieces: Pieces,
    /// The most ranks of a column.
    ranks: usize,
    rows_written: AtomicUsize,
    pairs: OnceLock<Box<dyn Table>>,
}

impl Pairing {
    pub(super) fn new(singles: Box<dyn Table>, pieces: Pieces) -> Self {
        let ranks = (0..pieces.columns()).map(|column| pieces.ranks(column).len()).max().unwrap_or(0);
        Self { singles, pieces, ranks, rows_written: AtomicUsize::new(0), pairs: OnceLock::new() }
    }

    /// It is true for one call at most, so the other threads go on while one makes the pairs.
    fn is_due_after(&self, more_rows: usize) -> bool {
        let (before, slots) = (self.rows_written.fetch_add(more_rows, Relaxed), self.ranks.pow(2));
        slots * self.pieces.columns() / 2 <= MOST_SLOTS
            && (before..before + more_rows).contains(&(ROWS_PER_SLOT * slots))
    }

    fn pairs_of_size<const SIZE: usize>(&self) -> Option<Box<dyn Table>> {
        let (pieces, ranks) = (&self.pieces, self.ranks);
        let of_pair = |first: usize| {
            let columns = first..pieces.columns().min(first + 2);
            let of_number = |number: usize| {
                let both = [number % ranks, number / ranks];
                slot(pieces, columns.clone(), |column| both[column - first].min(pieces.ranks(column).len() - 1))
            };
            (0..ranks.pow(2)).map(of_number).collect()
        };
        let positions: Vec<Vec<Slot<SIZE>>> = (0..pieces.columns()).step_by(2).map(of_pair).collect::<Option<_>>()?;
        Some(Box::new(Pairs { slots: Slots::new(positions), ranks: ranks as u16 }))
    }
}

impl Table for Pairing {
    fn render(&self, syntax: &Syntax, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize {
        if self.pairs.get().is_none() && self.is_due_after(range.len()) {
            let of_sizes = [Self::pairs_of_size::<16>, Self::pairs_of_size::<32>, Self::pairs_of_size::<64>];
            of_sizes.into_iter().find_map(|pairs| pairs(self)).into_iter().for_each(|pairs| _ = self.pairs.set(pairs));
        }
        self.pairs.get().unwrap_or(&self.singles).render(syntax, rows, range, text)
    }
}

struct Pairs<const SIZE: usize> {
    slots: Slots<Vec<Slot<SIZE>>>,
    ranks: u16,
}

/// The numbers of the pairs that start at two neighbouring cells, of which only the first is a position.
impl Value for [u16; 2] {
    #[inline(always)]
    fn index(self) -> usize {
        self[0].into()
    }
}

impl<const SIZE: usize> Table for Pairs<SIZE> {
    fn render(&self, syntax: &Syntax, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize {
        let (Cells::U8(cells), columns) = (rows.cells(), rows.legend().columns()) else {
            unreachable!("made for bytes")
        };
        let cells = &cells[range.start * columns..range.end * columns];
        // Numbering the pair at every cell is twice the work, but one plain loop that becomes vector code.
        let mut numbers = Vec::with_capacity(cells.len() + 1);
        let later = cells.get(1..).unwrap_or_default();
        numbers.extend(cells.iter().zip(later).map(|(&low, &high)| u16::from(low) + self.ranks * u16::from(high)));
        numbers.extend([cells.last().map_or(0, |&last| last.into()), 0]);
        let rows = (0..range.len()).map(|row| numbers[row * columns..].as_chunks::<2>().0);
        self.slots.write(syntax, rows, text)
    }
}
