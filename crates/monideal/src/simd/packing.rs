//! Moving together the chosen ranks of each column of a table.

use crate::storage::cells::Rank;

/// A column is `keep.len()` runs of 64 ranks in `source`, and `words` runs in `out`, which has one run to spare.
pub(crate) struct Packing<'a, R> {
    pub(crate) source: &'a [[R; 64]],
    pub(crate) keep: &'a [u64],
    pub(crate) out: &'a mut [[R; 64]],
    pub(crate) words: usize,
    pub(crate) columns: usize,
}

impl<R: Rank> Packing<'_, R> {
    /// `pack_run` writes the ranks at the members of a set to the start of its output, and anything to the rest.
    #[inline(always)]
    pub(super) fn by_runs(self, pack_run: impl Fn(&[R; 64], u64, &mut [R; 64])) {
        // The ranks that are kept are often in one stretch of a long column.
        let first = self.keep.iter().position(|&kept| kept != 0).unwrap_or(0);
        let stretch = &self.keep[first..self.keep.iter().rposition(|&kept| kept != 0).map_or(0, |last| last + 1)];
        let packed = self.out.as_flattened_mut();
        for column in 0..self.columns {
            let mut end = 64 * self.words * column;
            for (ranks, &kept) in self.source[column * self.keep.len() + first..].iter().zip(stretch) {
                pack_run(ranks, kept, &mut packed[end..end + 64].as_chunks_mut().0[0]);
                end += kept.count_ones() as usize;
            }
        }
    }
}
