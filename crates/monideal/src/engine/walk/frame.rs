//! The generators that still matter in a subtree, by columns.

use crate::simd::{Packing, Simd};
use crate::storage::cells::Rank;
use crate::storage::matrix::Matrix;

#[derive(Clone, Default)]
pub(super) struct Frame<R> {
    pub(super) columns: usize,
    /// A column is this many runs of 64 ranks. Those of no generator hold anything.
    pub(super) words: usize,
    ranks: Vec<R>,
}

impl<R: Rank> Frame<R> {
    pub(super) fn new(generators: &Matrix) -> Self {
        let words = generators.len().div_ceil(64);
        let mut ranks = vec![R::default(); 64 * words * generators.columns];
        for (index, row) in generators.rows().enumerate() {
            row.iter().for_each(|entry| ranks[64 * words * entry.column() + index] = R::narrow(entry.value));
        }
        Self { columns: generators.columns, words, ranks }
    }

    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> &[[R; 64]] {
        &self.ranks.as_chunks().0[column * self.words..][..self.words]
    }

    #[inline(always)]
    pub(super) fn run(&self, column: usize, word: usize) -> &[R; 64] {
        &self.ranks.as_chunks().0[column * self.words + word]
    }

    /// The columns of a frame of one word.
    #[inline(always)]
    pub(super) fn single_words(&self) -> &[[R; 64]] {
        &self.ranks.as_chunks().0[..self.columns]
    }

    #[inline(always)]
    pub(super) fn rank(&self, column: usize, generator: usize) -> R {
        self.ranks[64 * self.words * column + generator]
    }

    /// Becomes the generators of `source` in `keep`, which fill `words` words.
    #[inline(always)]
    pub(super) fn pack(&mut self, simd: impl Simd, source: &Self, keep: &[u64], words: usize) {
        (self.columns, self.words) = (source.columns, words);
        let needed = 64 * (words * self.columns + 1);
        if self.ranks.len() < needed {
            self.ranks.resize(needed, R::default());
        }
        let (source, out) = (source.ranks.as_chunks().0, self.ranks.as_chunks_mut().0);
        simd.pack_columns(Packing { source, keep, out, words, columns: self.columns });
    }
}
