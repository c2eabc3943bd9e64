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

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;
    use crate::Backend;
    use crate::simd::{Simd, with_simd};

    fn packs<R: Rank>(simd: impl Simd, keep: &[u64], rng: &mut fastrand::Rng) {
        let places: Vec<usize> =
            (0..64 * keep.len()).filter(|place| keep[place / 64] >> (place % 64) & 1 == 1).collect();
        let (columns, words) = (rng.usize(1..5), places.len().div_ceil(64));
        let mut runs = |count| -> Vec<[R; 64]> { (0..count).map(|_| from_fn(|_| R::narrow(rng.u32(..)))).collect() };
        let (source, mut out) = (runs(columns * keep.len()), runs(columns * words + 1));
        simd.pack_columns(Packing { source: &source, keep, out: &mut out, words, columns });
        for column in 0..columns {
            let (ranks, packed) = (source[column * keep.len()..].as_flattened(), out[column * words..].as_flattened());
            assert!(places.iter().zip(packed).all(|(&place, &rank)| ranks[place] == rank), "{keep:x?}");
        }
    }

    #[test]
    fn every_back_end_keeps_the_chosen_ranks() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let word = |_| [0, u64::MAX, 1 << rng.u32(..64), rng.u64(..), rng.u64(..) & rng.u64(..)][rng.usize(..5)];
            let keep: Vec<u64> = (0..4).map(word).collect();
            for backend in Backend::available() {
                with_simd!(backend.detect().unwrap(), simd => {
                    packs::<u8>(simd, &keep, &mut rng);
                    packs::<u16>(simd, &keep, &mut rng);
                    packs::<u32>(simd, &keep, &mut rng);
                });
            }
        }
    }
}
