//! Bit sets of the rows below each of a few thresholds: a query tests 512 rows with one AND a column.

use std::ops::Range;

use super::Points;
use crate::simd::{Block, Lanes, Simd};
use crate::storage::bits::members;

/// Columns past these only take part in the exact test.
const MAX_COLUMNS: usize = 24;

/// More thresholds let fewer rows through, but the sets leave the cache.
const THRESHOLD_BITS: u32 = 8;

/// `FROM[i]` has the members from i on.
static FROM: [Block; 512] = {
    let mut sets = [Block([u64::MAX; 8]); 512];
    let mut first = 1;
    while first < 512 {
        sets[first] = sets[first - 1];
        sets[first].0[(first - 1) / 64] <<= 1;
        first += 1;
    }
    sets
};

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
        let blocks = points.len().div_ceil(512);
        let (mut columns, mut sets) = (Vec::new(), Vec::new());
        for column in 0..points.columns.min(MAX_COLUMNS) {
            let maximum = (0..points.len()).map(|row| points.at(row, column)).max().unwrap_or(0);
            let shift = (32 - maximum.leading_zeros()).saturating_sub(THRESHOLD_BITS);
            let (start, last) = (sets.len(), maximum >> shift);
            sets.resize(start + blocks * (last as usize + 1), Block::EMPTY);
            for row in 0..points.len() {
                let set = start + blocks * (points.at(row, column) >> shift) as usize;
                crate::storage::bits::insert(&mut sets[set + row / 512].0, row % 512);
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
        let mut sets: [&[Block]; MAX_COLUMNS] = [&[]; MAX_COLUMNS];
        let mut count = 0;
        for (column, &limit) in self.columns.iter().zip(bound.as_flattened()) {
            let threshold = column.last.min((limit - 1) >> column.shift);
            sets[count] = &self.sets[(column.first_set + threshold as usize) * self.blocks..][..self.blocks];
            // The last set has all rows. One set is kept all the same, since it has no more than those.
            count += usize::from(threshold < column.last);
        }
        let mut wanted = simd.load(&FROM[range.start % 512]);
        for block in range.start / 512..range.end.div_ceil(512) {
            for set in &sets[..count.max(1)] {
                wanted = simd.and(wanted, simd.load(&set[block]));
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
