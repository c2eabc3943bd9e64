//! Indexes that find the first row strictly below a bound: a divisor when minimising, α when searching.

mod kd_tree;
mod sieve;
mod staircase;

use std::ops::Range;

use crate::simd::{Lanes, Simd};
use crate::storage::matrix::Entry;
use kd_tree::KdTree;
use sieve::Sieve;
pub(crate) use staircase::Staircase;

/// Above every rank, and small enough for signed vector comparisons.
pub(crate) const UNBOUNDED: u32 = i32::MAX as u32;

/// A dense matrix of ranks, each row padded with zeros to whole vectors.
pub(crate) struct Points {
    pub(crate) columns: usize,
    vectors: usize,
    rows: usize,
    lanes: Vec<Lanes>,
}

impl Points {
    /// There is at least one column.
    pub(crate) fn new<'a>(columns: usize, rows: impl ExactSizeIterator<Item = &'a [Entry]>) -> Self {
        let vectors = columns.div_ceil(8);
        let mut lanes = vec![[0; 8]; vectors * rows.len()];
        for (dense, row) in lanes.chunks_exact_mut(vectors).zip(rows) {
            row.iter().for_each(|entry| dense.as_flattened_mut()[entry.column()] = entry.value);
        }
        Self { columns, vectors, rows: lanes.len() / vectors, lanes }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub(crate) fn row(&self, index: usize) -> &[Lanes] {
        &self.lanes[index * self.vectors..][..self.vectors]
    }

    /// A row of up to eight columns.
    #[inline(always)]
    pub(crate) fn short_row(&self, index: usize) -> &Lanes {
        &self.lanes[index]
    }

    /// `bound` is as long as a row.
    #[inline(always)]
    fn is_below(&self, simd: impl Simd, index: usize, bound: &[Lanes]) -> bool {
        let mut below = u8::MAX;
        for (ranks, limits) in self.lanes[index * bound.len()..][..bound.len()].iter().zip(bound) {
            below &= simd.less_lanes(ranks, limits);
        }
        below == u8::MAX
    }

    #[inline(always)]
    fn at(&self, index: usize, column: usize) -> u32 {
        self.lanes.as_flattened()[8 * index * self.vectors + column]
    }
}

/// An index over [`Points`].
#[expect(clippy::large_enum_variant, reason = "a search has one index, and a box would cost each query a load")]
pub(crate) enum BelowIndex {
    Sieve(Sieve),
    Tree(KdTree),
}

impl BelowIndex {
    /// The sieve is quadratic with a tiny constant, and is used up to `most_for_sieve` rows in four columns.
    /// The tree is near-linear, but less so with each further column.
    pub(crate) fn new(points: &Points, most_for_sieve: usize) -> Self {
        Self::of_kind(points, points.len() <= most_for_sieve << (points.columns.clamp(4, 6) - 4))
    }

    fn of_kind(points: &Points, sieve: bool) -> Self {
        if sieve { Self::Sieve(Sieve::new(points)) } else { Self::Tree(KdTree::new(points)) }
    }

    /// The first row in `range` that is below `bound` in every lane. No row before `range` may be.
    /// The first column has no bound: the rows are sorted by it, and `range` takes care of it.
    #[inline(always)]
    pub(crate) fn first_below(
        &self,
        simd: impl Simd,
        points: &Points,
        bound: &[Lanes],
        range: Range<usize>,
    ) -> Option<usize> {
        match self {
            Self::Sieve(sieve) => sieve.first_below(simd, points, bound, range),
            Self::Tree(tree) => tree.first_below(simd, bound.as_flattened(), range.end),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Backend;
    use crate::simd::with_simd;
    use crate::storage::matrix::Matrix;

    #[test]
    fn both_indexes_agree_with_a_scan() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in [1, 7, 8, 9, 63, 64, 65, 511, 512, 513, 3000] {
            for (columns, top) in [(1, 5), (4, 3), (4, 5000), (9, 700)] {
                let rows: Vec<Vec<u32>> = (0..len).map(|_| (0..columns).map(|_| rng.u32(..top)).collect()).collect();
                let mut matrix = Matrix::new(columns);
                rows.iter().for_each(|row| matrix.push_dense(row));
                let points = Points::new(columns, matrix.rows());
                for index in [true, false].map(|sieve| BelowIndex::of_kind(&points, sieve)) {
                    for backend in Backend::available().repeat(40) {
                        let mut bound = vec![[UNBOUNDED; 8]; columns.div_ceil(8)];
                        bound.as_flattened_mut()[1..columns].fill_with(|| rng.u32(1..=top));
                        let end = rng.usize(..=len);
                        let below = |row: &Vec<u32>| row.iter().zip(bound.as_flattened()).all(|(a, b)| a < b);
                        let expected = rows[..end].iter().position(below);
                        let range = rng.usize(..=expected.unwrap_or(end))..end;
                        let found = with_simd!(backend.detect().unwrap(), simd => index.first_below(simd, &points, &bound, range));
                        assert_eq!(found, expected);
                    }
                }
            }
        }
    }
}
