//! The text of each rank of each column, at its own length.

use std::ops::Range;

use monideal::{BigUint, Cells, Legend, Rows};

use super::Table;
use crate::write::syntax::Syntax;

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
        // Variables without a column are positions with one value, so that their zeros are stored once.
        let mut next_variable = 0;
        for column in 0..=legend.columns() {
            let variable = if column < legend.columns() { legend.variable(column) } else { legend.variables() };
            pieces.firsts.push(pieces.ends.len());
            (next_variable..variable).for_each(|unused| syntax.push_entry(&mut pieces.text, unused, &BigUint::ZERO));
            pieces.ends.push(pieces.text.len());
            if column < legend.columns() {
                pieces.firsts.push(pieces.ends.len());
                for rank in 0..legend.ranks(column) {
                    syntax.push_entry(&mut pieces.text, variable, &legend.exponent(column, rank));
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

    pub(super) fn ranks(&self, column: usize) -> Range<usize> {
        0..self.firsts[2 * column + 2] - self.firsts[2 * column + 1]
    }
}

impl Table for Pieces {
    fn render(&self, syntax: &Syntax, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize {
        let (columns, is_dense) = (self.columns(), syntax.is_dense);
        text.clear();
        for index in range {
            syntax.push_row(text, |text| {
                text.extend_from_slice(self.gap(0));
                let push = |column: usize, rank: usize| {
                    text.extend_from_slice(self.entry(column, rank));
                    text.extend_from_slice(self.gap(column + 1));
                };
                match rows.cells() {
                    Cells::U8(cells) => visit_ranks(&cells[index * columns..][..columns], is_dense, push),
                    Cells::U16(cells) => visit_ranks(&cells[index * columns..][..columns], is_dense, push),
                    Cells::U32(cells) => visit_ranks(&cells[index * columns..][..columns], is_dense, push),
                    Cells::Bits(cells) => visit_bits(&cells[index * columns.div_ceil(64)..], columns, is_dense, push),
                }
            });
        }
        text.len()
    }
}

fn visit_ranks<R: Copy + Into<u32>>(row: &[R], with_zeros: bool, mut visit: impl FnMut(usize, usize)) {
    for (first, chunk) in (0..).step_by(32).zip(row.chunks(32)) {
        if with_zeros || chunk.iter().fold(0, |any, &rank| any | rank.into()) != 0 {
            let ranks = (first..).zip(chunk.iter().map(|&rank| rank.into() as usize));
            ranks.filter(|&(_, rank)| with_zeros || rank != 0).for_each(|(column, rank)| visit(column, rank));
        }
    }
}

fn visit_bits(row: &[u64], columns: usize, with_zeros: bool, mut visit: impl FnMut(usize, usize)) {
    for (first, &word) in (0..columns).step_by(64).zip(row) {
        let mut left = if with_zeros { u64::MAX >> (first + 64).saturating_sub(columns) } else { word };
        while left != 0 {
            let bit = left.trailing_zeros() as usize;
            visit(first + bit, (word >> bit & 1) as usize);
            left &= left - 1;
        }
    }
}
