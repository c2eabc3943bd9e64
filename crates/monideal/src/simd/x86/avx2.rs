//! The AVX2 back end. A block is two vectors.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::Avx2;
use crate::simd::{Block, Lanes, Packing, Portable, Simd};
use crate::storage::bits::MEMBERS;
use crate::storage::cells::Rank;

impl Avx2 {
    /// The places of the bytes of the ranks in `set`, among 16 bytes of ranks, and then anything.
    #[inline(always)]
    fn places<R: Rank>(self, set: u16) -> __m128i {
        let [low, high] = set.to_le_bytes();
        // SAFETY: `self` proves AVX2, and all that is transmuted is plain data.
        unsafe {
            let members = |byte: u8| transmute::<[u16; 8], __m128i>(MEMBERS[usize::from(byte)]);
            match size_of::<R>() {
                1 => {
                    let earlier = _mm_packus_epi16(members(low), _mm_setzero_si128());
                    let later = _mm_add_epi8(_mm_packus_epi16(members(high), _mm_setzero_si128()), _mm_set1_epi8(8));
                    let past_earlier = _mm256_castsi256_si128(self.moved_by(low.count_ones() as i8));
                    _mm_or_si128(earlier, _mm_shuffle_epi8(later, past_earlier))
                }
                2 => _mm_add_epi16(_mm_mullo_epi16(members(low), _mm_set1_epi16(0x0202)), _mm_set1_epi16(0x0100)),
                _ => {
                    let firsts = _mm_mullo_epi32(_mm_cvtepu16_epi32(members(low)), _mm_set1_epi32(0x0404_0404));
                    _mm_add_epi32(firsts, _mm_set1_epi32(0x0302_0100))
                }
            }
        }
    }

    /// Each byte's own place, less `offset`. As a shuffle, it moves bytes up by that much, after zeros.
    #[inline(always)]
    fn moved_by(self, offset: i8) -> __m256i {
        let counting: [u8; 32] = std::array::from_fn(|place| place as u8);
        // SAFETY: `self` proves AVX2, and both are 32 bytes of plain data.
        unsafe { _mm256_sub_epi8(transmute::<[u8; 32], __m256i>(counting), _mm256_set1_epi8(offset)) }
    }

    /// In each column, writes the bytes at `places` of a group to a vector of the output, from `offset` on.
    #[inline(always)]
    fn move_group<R: Rank>(self, packing: &mut Packing<R>, group: usize, places: __m128i, vector: usize, offset: i8) {
        let Packing { source, keep, ref mut out, words, columns } = *packing;
        let (groups, vectors) = (4 * size_of::<R>() * keep.len(), 2 * size_of::<R>() * words);
        assert!(group < groups && columns * keep.len() <= source.len());
        assert!(vector < vectors && columns * words <= out.len());
        let (from, to, moved) =
            (source.as_ptr().cast::<__m128i>(), out.as_mut_ptr().cast::<__m256i>(), self.moved_by(offset));
        // SAFETY: `self` proves AVX2. The assertions keep the group and the vector inside each column.
        unsafe {
            let shuffle = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(places), moved);
            for column in 0..columns {
                let (from, to) = (from.add(column * groups + group), to.add(column * vectors + vector));
                let ranks = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(from)), shuffle);
                _mm256_storeu_si256(to, _mm256_blendv_epi8(ranks, _mm256_loadu_si256(to), moved));
            }
        }
    }

    /// The mask of the 64 ranks that equal `value` or, with `AT_LEAST`, are not below it.
    #[inline(always)]
    fn compare<R: Rank, const AT_LEAST: bool>(self, ranks: &[R; 64], value: R) -> u64 {
        let (vectors, value) = (ranks.as_ptr().cast::<__m256i>(), value.widen());
        let mut mask = 0;
        // SAFETY: `self` proves AVX2. `ranks` is 2 * size_of::<R>() vectors long, and no more are loaded.
        unsafe {
            macro_rules! lanes {
                ($index:expr, $value:expr, $min:ident, $equal:ident) => {{
                    let loaded = _mm256_loadu_si256(vectors.add($index));
                    $equal(if AT_LEAST { $min(loaded, $value) } else { loaded }, $value)
                }};
            }
            match size_of::<R>() {
                1 => {
                    for i in 0..2 {
                        let hits = lanes!(i, _mm256_set1_epi8(value as i8), _mm256_min_epu8, _mm256_cmpeq_epi8);
                        mask |= u64::from(_mm256_movemask_epi8(hits) as u32) << (32 * i);
                    }
                }
                2 => {
                    let value = _mm256_set1_epi16(value as i16);
                    for i in 0..2 {
                        let low = lanes!(2 * i, value, _mm256_min_epu16, _mm256_cmpeq_epi16);
                        let high = lanes!(2 * i + 1, value, _mm256_min_epu16, _mm256_cmpeq_epi16);
                        let hits = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(low, high));
                        mask |= u64::from(_mm256_movemask_epi8(hits) as u32) << (32 * i);
                    }
                }
                _ => {
                    for i in 0..8 {
                        let hits = lanes!(i, _mm256_set1_epi32(value as i32), _mm256_min_epu32, _mm256_cmpeq_epi32);
                        mask |= (_mm256_movemask_ps(_mm256_castsi256_ps(hits)) as u64) << (8 * i);
                    }
                }
            }
        }
        mask
    }
}

impl Simd for Avx2 {
    type Words = [__m256i; 2];

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        // SAFETY: `self` proves the features that `enter` enables.
        unsafe { Self::enter(work) }
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Self::Words {
        // SAFETY: both are 64 bytes of plain data.
        unsafe { transmute(*block) }
    }

    #[inline(always)]
    fn store(self, words: Self::Words) -> Block {
        // SAFETY: both are 64 bytes of plain data.
        unsafe { transmute(words) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Words {
        // SAFETY: `self` proves AVX2.
        [unsafe { _mm256_set1_epi64x(word as i64) }; 2]
    }

    #[inline(always)]
    fn and(self, a: Self::Words, b: Self::Words) -> Self::Words {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn or(self, a: Self::Words, b: Self::Words) -> Self::Words {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_or_si256(a[0], b[0]), _mm256_or_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn without(self, a: Self::Words, b: Self::Words) -> Self::Words {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_andnot_si256(b[0], a[0]), _mm256_andnot_si256(b[1], a[1])] }
    }

    #[inline(always)]
    fn decrement(self, words: Self::Words) -> Self::Words {
        // SAFETY: `self` proves AVX2.
        unsafe {
            [_mm256_sub_epi64(words[0], _mm256_set1_epi64x(1)), _mm256_sub_epi64(words[1], _mm256_set1_epi64x(1))]
        }
    }

    #[inline(always)]
    fn nonempty(self, [low, high]: Self::Words) -> u8 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let zero = _mm256_setzero_si256();
            let low = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(low, zero)));
            let high = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(high, zero)));
            !(low | high << 4) as u8
        }
    }

    #[inline(always)]
    fn less<R: Rank>(self, ranks: &[R; 64], bound: R) -> u64 {
        !self.compare::<R, true>(ranks, bound)
    }

    #[inline(always)]
    fn equal<R: Rank>(self, ranks: &[R; 64], value: R) -> u64 {
        self.compare::<R, false>(ranks, value)
    }

    #[inline(always)]
    fn less_lanes(self, a: &Lanes, b: &Lanes) -> u8 {
        // SAFETY: `self` proves AVX2, and `Lanes` is one vector long.
        unsafe {
            let less = _mm256_cmpgt_epi32(_mm256_loadu_si256(b.as_ptr().cast()), _mm256_loadu_si256(a.as_ptr().cast()));
            _mm256_movemask_ps(_mm256_castsi256_ps(less)) as u8
        }
    }

    #[inline(always)]
    fn max_lanes(self, a: &Lanes, b: &Lanes) -> Lanes {
        // SAFETY: `self` proves AVX2, and `Lanes` is one vector of plain data.
        unsafe { transmute(_mm256_max_epu32(transmute::<Lanes, __m256i>(*a), transmute::<Lanes, __m256i>(*b))) }
    }

    #[inline(always)]
    fn with_lane(self, lanes: &Lanes, lane: usize, value: u32) -> Lanes {
        // SAFETY: `self` proves AVX2, and `Lanes` is one vector of plain data.
        unsafe {
            let only = _mm256_cmpeq_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(lane as i32));
            transmute(_mm256_blendv_epi8(transmute::<Lanes, __m256i>(*lanes), _mm256_set1_epi32(value as i32), only))
        }
    }

    #[inline(always)]
    fn pack_bits(self, word: u64, keep: u64) -> u64 {
        if !self.has_fast_pext {
            return Portable.pack_bits(word, keep);
        }
        // SAFETY: `self` proves BMI2.
        unsafe { _pext_u64(word, keep) }
    }

    /// No instruction moves chosen lanes together, but one shuffle does for a group of 16 bytes, and it is the same in
    /// every column. Its result is blended into a whole vector of the output, since a store at an odd place is slow.
    #[inline(always)]
    fn pack_columns<R: Rank>(self, mut packing: Packing<R>) {
        let (per_group, mut filled) = (16 / size_of::<R>(), 0);
        for (word, mut rest) in packing.keep.iter().copied().enumerate() {
            while rest != 0 {
                let first = rest.trailing_zeros() as usize / per_group * per_group;
                let set = rest >> first & ((1 << per_group) - 1);
                let (group, places) = ((64 * word + first) / per_group, self.places::<R>(set as u16));
                let end = filled + set.count_ones() as usize * size_of::<R>();
                for vector in filled / 32..end.div_ceil(32) {
                    self.move_group(&mut packing, group, places, vector, filled.wrapping_sub(32 * vector) as i8);
                }
                (filled, rest) = (end, rest ^ set << first);
            }
        }
    }
}
