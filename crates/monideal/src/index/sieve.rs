//! Bit sets of the rows below each of a few thresholds: a query tests 512 rows with one AND a column.
//!
//! Each column's ranks are cut into equal steps, and each step has the set of the rows up to it. The intersection of
//! those that cover a bound has all rows below it, and a few that are just above; those are then tested exactly.

use std::array::from_fn;
use std::ops::Range;

use super::Points;
use crate::simd::{Block, Lanes, Simd};
use crate::storage::bits::{self, members};

/// Columns past these vectors only take part in the exact test.
const MAX_VECTORS: usize = 3;

/// More steps let fewer rows through, but the sets leave the cache: those of a column take about this many bytes.
const STEP_BITS: std::ops::RangeInclusive<u32> = 6..=8;
const BYTES_PER_COLUMN: usize = 1 << 18;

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
    blocks: u32,
    columns: usize,
    steps: [Steps; MAX_VECTORS],
    sets: Vec<Block>,
}

/// For eight columns: the set that starts at `first_block + t * blocks` holds the rows whose rank, shifted right by
/// `shift`, is at most t.
#[derive(Default)]
struct Steps {
    shift: Lanes,
    last: Lanes,
    first_block: Lanes,
}

impl Sieve {
    pub(super) fn new(points: &Points) -> Self {
        // One column is sieved all the same where there is no other, so that only rows come through.
        let (blocks, columns) = (points.len().div_ceil(512), points.columns.clamp(2, 8 * MAX_VECTORS));
        let fitting = (BYTES_PER_COLUMN / (size_of::<Block>() * blocks.max(1))).max(1).ilog2();
        let step_bits = fitting.clamp(*STEP_BITS.start(), *STEP_BITS.end());
        let (mut steps, mut length) = (<[Steps; MAX_VECTORS]>::default(), 0);
        for column in 1..columns {
            let maximum = (0..points.len()).map(|row| points.at(row, column)).max().unwrap_or(0);
            let shift = (32 - maximum.leading_zeros()).saturating_sub(step_bits);
            let (own, lane) = (&mut steps[column / 8], column % 8);
            (own.shift[lane], own.last[lane], own.first_block[lane]) = (shift, maximum >> shift, length as u32);
            length += blocks * ((maximum >> shift) as usize + 1);
        }
        let mut sieve = Self { blocks: blocks as u32, columns, steps, sets: vec![Block::EMPTY; length] };
        (1..columns).for_each(|column| sieve.fill(points, column));
        sieve
    }

    fn fill(&mut self, points: &Points, column: usize) {
        let (Steps { shift, last, first_block }, lane) = (&self.steps[column / 8], column % 8);
        let blocks = self.blocks as usize;
        let sets = &mut self.sets[first_block[lane] as usize..][..blocks * (last[lane] as usize + 1)];
        for row in 0..points.len() {
            let step = (points.at(row, column) >> shift[lane]) as usize;
            bits::insert(&mut sets[blocks * step + row / 512].0, row % 512);
        }
        for index in blocks..sets.len() {
            sets[index].0 = from_fn(|word| sets[index].0[word] | sets[index - blocks].0[word]);
        }
    }

    #[inline(always)]
    pub(super) fn first_below(
        &self,
        simd: impl Simd,
        points: &Points,
        bound: &[Lanes],
        range: Range<usize>,
    ) -> Option<usize> {
        let mut starts = [[0; 8]; MAX_VECTORS];
        for ((starts, Steps { shift, last, first_block }), limits) in starts.iter_mut().zip(&self.steps).zip(bound) {
            for lane in 0..8 {
                let step = last[lane].min(limits[lane].wrapping_sub(1) >> (shift[lane] % 32));
                starts[lane] = first_block[lane].wrapping_add(step.wrapping_mul(self.blocks));
            }
        }
        let starts = &starts.as_flattened()[1..self.columns];
        let mut wanted = simd.load(&FROM[range.start % 512]);
        for block in range.start / 512..range.end.div_ceil(512) {
            let sets = &self.sets[block..];
            for &start in starts {
                wanted = simd.and(wanted, simd.load(&sets[start as usize]));
            }
            for word in members(simd.nonempty(wanted).into()) {
                for bit in members(simd.store(wanted).0[word % 8]) {
                    let row = 512 * block + 64 * word + bit;
                    if points.is_below(simd, row, bound) {
                        return (row < range.end).then_some(row);
                    }
                }
            }
            wanted = simd.splat(u64::MAX);
        }
        None
    }
}
