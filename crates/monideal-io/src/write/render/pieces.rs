//! What is worked out once for each rank of each column, so that rows are rendered by looking it up.

use std::ops::Range;

use monideal::{BigUint, Cells, Legend, Rows};
use num_traits::ToPrimitive;

use crate::write::syntax::Syntax;

pub(super) const WIDEST_SLOT: usize = 64;
/// Room for any row of slots, and for any `u16` as the place of one.
pub(super) const WINDOW: usize = (1 << 16) + WIDEST_SLOT;

/// A text for each value of each position of a row, with the joint after each entry.
#[derive(Default)]
pub(super) struct Pieces {
    text: Vec<u8>,
    /// Where each piece ends in `text`.
    ends: Vec<usize>,
    /// The first piece of each position.
    firsts: Vec<usize>,
}

impl Pieces {
    pub(super) fn by_rank(syntax: &Syntax, legend: &Legend) -> Self {
        let mut pieces = Self::default();
        let push_entry = |text: &mut Vec<u8>, variable, exponent: &BigUint| {
            if syntax.is_dense || *exponent != BigUint::ZERO {
                (syntax.entry)(text, variable, exponent);
                text.extend_from_slice(syntax.joint.as_bytes());
            }
        };
        // Variables without a column are positions with one value, so that their zeros are stored once.
        let mut next_variable = 0;
        for column in 0..=legend.columns() {
            let variable = if column < legend.columns() { legend.variable(column) } else { legend.variables() };
            pieces.firsts.push(pieces.ends.len());
            (next_variable..variable).for_each(|unused| push_entry(&mut pieces.text, unused, &BigUint::ZERO));
            pieces.ends.push(pieces.text.len());
            if column < legend.columns() {
                pieces.firsts.push(pieces.ends.len());
                for rank in 0..legend.ranks(column) {
                    push_entry(&mut pieces.text, variable, &legend.exponent(column, rank));
                    pieces.ends.push(pieces.text.len());
                }
            }
            next_variable = variable + 1;
        }
        pieces
    }

    fn get(&self, piece: usize) -> &[u8] {
        &self.text[piece.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[piece]]
    }

    pub(super) fn columns(&self) -> usize {
        self.firsts.len() / 2
    }

    /// The text before a column, or after the last.
    pub(super) fn gap(&self, column: usize) -> &[u8] {
        self.get(self.firsts[2 * column])
    }

    pub(super) fn entry(&self, column: usize, rank: usize) -> &[u8] {
        self.get(self.firsts[2 * column + 1] + rank)
    }

    fn ranks(&self, column: usize) -> Range<usize> {
        0..self.firsts[2 * column + 2] - self.firsts[2 * column + 1]
    }
}

/// For each position, its pieces padded to `SLOT` bytes, the last of which is the length.
pub(super) struct Slots<const SLOT: usize>(Vec<Vec<[u8; SLOT]>>);

impl<const SLOT: usize> Slots<SLOT> {
    /// A position is a column or, with `by_bytes`, eight columns of bits. `None` if a piece is too long.
    pub(super) fn new(pieces: &Pieces, by_bytes: bool) -> Option<Self> {
        let slot = |columns: Range<usize>, value: usize| {
            let (mut slot, mut length) = ([0; SLOT], 0);
            for column in columns.clone() {
                let rank = if by_bytes { value >> (column - columns.start) & 1 } else { value };
                let leading = if column == 0 { pieces.gap(0) } else { &[] };
                for part in [leading, pieces.entry(column, rank), pieces.gap(column + 1)]
                    .into_iter()
                    .filter(|part| !part.is_empty())
                {
                    slot[..SLOT - 1].get_mut(length..length + part.len())?.copy_from_slice(part);
                    length += part.len();
                }
            }
            slot[SLOT - 1] = length as u8;
            Some(slot)
        };
        let step = if by_bytes { 8 } else { 1 };
        let position = |first: usize| {
            let columns = first..pieces.columns().min(first + step);
            let values = if by_bytes { 0..1 << columns.len() } else { pieces.ranks(first) };
            values.map(|value| slot(columns.clone(), value)).collect()
        };
        (0..pieces.columns()).step_by(step).map(position).collect::<Option<_>>().map(Self)
    }

    pub(super) fn positions(&self) -> usize {
        self.0.len()
    }

    /// Writes the entries of one row, and returns their length. A `u16` cannot leave the window, so no write is checked.
    #[inline(always)]
    pub(super) fn write(&self, value: impl Fn(usize) -> usize, window: &mut [u8; WINDOW]) -> usize {
        let mut at = 0u16;
        let mut put = |slot: &[u8; SLOT], length: u8| {
            window[at.into()..][..SLOT].copy_from_slice(slot);
            at = at.wrapping_add(length.into());
        };
        // Four lengths are read before any write: a CPU that does not speculate past stores would wait for each.
        let (fours, rest) = self.0.as_chunks::<4>();
        for (index, four) in fours.iter().enumerate() {
            let first = 4 * index;
            let (a, b) = (&four[0][value(first)], &four[1][value(first + 1)]);
            let (c, d) = (&four[2][value(first + 2)], &four[3][value(first + 3)]);
            let lengths = [a[SLOT - 1], b[SLOT - 1], c[SLOT - 1], d[SLOT - 1]];
            put(a, lengths[0]);
            put(b, lengths[1]);
            put(c, lengths[2]);
            put(d, lengths[3]);
        }
        for (position, slots) in (4 * fours.len()..).zip(rest) {
            let slot = &slots[value(position)];
            put(slot, slot[SLOT - 1]);
        }
        at.into()
    }
}

/// For each column, the exponent of each rank.
pub(super) struct Numbers(Vec<Vec<u32>>);

impl Numbers {
    /// Stands for an exponent that is not in the table.
    pub(super) const LARGE: u32 = u32::MAX;

    pub(super) fn new(legend: &Legend) -> Self {
        let small = |column, rank| legend.exponent(column, rank).to_u32().unwrap_or(Self::LARGE);
        let of_column = |column| (0..legend.ranks(column)).map(|rank| small(column, rank)).collect();
        Self((0..legend.columns()).map(of_column).collect())
    }

    /// The exponent of each column of some rows. In a loop of their own, the cache misses overlap.
    pub(super) fn of(&self, rows: &Rows, range: Range<usize>) -> Vec<u32> {
        let span = range.start * self.0.len()..range.end * self.0.len();
        match rows.cells() {
            Cells::U16(cells) => self.look_up(&cells[span]),
            Cells::U32(cells) => self.look_up(&cells[span]),
            Cells::U8(_) | Cells::Bits(_) => vec![Self::LARGE; span.len()],
        }
    }

    fn look_up<R: Copy + Into<u32>>(&self, ranks: &[R]) -> Vec<u32> {
        ranks.iter().zip(self.0.iter().cycle()).map(|(&rank, column)| column[rank.into() as usize]).collect()
    }
}
