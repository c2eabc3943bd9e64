//! Bit sets of the rows below each of a few thresholds: a query tests 512 rows with one AND a column.

use std::ops::Range;

use super::Points;
use crate::bits::{members, prefix_word};
use crate::simd::{Block, Lanes, Simd};

/// Columns past these only take part in the exact test.
const MAX_COLUMNS: usize = 64;

pub(crate) struct Sieve {
    /// The blocks of one set.
    blocks: usize,
    columns: Vec<Thresholds>,
    sets: Vec<Block>,
}

/// Set `first_set + t` holds the rows whose rank, shifted right by `shift`, is at most t.
struct Thresholds {
    shift: u32,
    last: u32,
    first_set: usize,
}

impl Sieve {
    pub(super) fn new(points: &Points) -> Self {
        let threshold_bits = super::tune("THRESH", 8) as u32;
        let blocks = points.len().div_ceil(512);
        let (mut columns, mut sets) = (Vec::new(), Vec::new());
        for column in 0..points.columns.min(MAX_COLUMNS) {
            let maximum = (0..points.len()).map(|row| points.at(row, column)).max().unwrap_or(0);
            let shift = (32 - maximum.leading_zeros()).saturating_sub(threshold_bits);
            let (start, last) = (sets.len(), maximum >> shift);
            sets.resize(start + blocks * (last as usize + 1), Block::EMPTY);
            for row in 0..points.len() {
                let set = start + blocks * (points.at(row, column) >> shift) as usize;
                crate::bits::insert(&mut sets[set + row / 512].0, row % 512);
            }
            for index in start + blocks..sets.len() {
                sets[index].0 = std::array::from_fn(|word| sets[index].0[word] | sets[index - blocks].0[word]);
            }
            columns.push(Thresholds { shift, last, first_set: start / blocks });
        }
        Self { blocks, columns, sets }
    }

    #[inline(always)]
    pub(super) fn first_below(
        &self,
        simd: impl Simd,
        points: &Points,
        bound: &[Lanes],
        range: Range<usize>,
    ) -> Option<usize> {
        let mut wanted = simd.load(&Block(std::array::from_fn(|word| !prefix_word(range.start % 512, word))));
        for block in range.start / 512..range.end.div_ceil(512) {
            for (column, &limit) in self.columns.iter().zip(bound.as_flattened()) {
                let set = column.first_set + column.last.min((limit - 1) >> column.shift) as usize;
                wanted = simd.and(wanted, simd.load(&self.sets[set * self.blocks + block]));
            }
            for word in members(simd.nonempty(wanted).into()) {
                for bit in members(simd.store(wanted).0[word]) {
                    let row = 512 * block + 64 * word + bit;
                    let mut below = u8::MAX;
                    for (ranks, limits) in points.row(row).iter().zip(bound) {
                        below &= simd.less_lanes(ranks, limits);
                    }
                    if below == u8::MAX {
                        return (row < range.end).then_some(row);
                    }
                }
            }
            wanted = simd.splat(u64::MAX);
        }
        None
    }
}
