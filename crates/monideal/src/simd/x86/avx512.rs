//! The AVX-512 back end. A block is one vector.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Avx2, Avx512};
use crate::simd::{Block, Lanes, Packing, Simd};
use crate::storage::cells::Rank;

impl Avx512 {
    /// AVX-512 F implies AVX2.
    #[inline(always)]
    fn avx2(self) -> Avx2 {
        Avx2 { _proof: (), has_fast_pext: true }
    }

    #[inline(always)]
    fn compare<R: Rank, const TEST: i32>(self, ranks: &[R; 64], value: R) -> u64 {
        let (vectors, value) = (ranks.as_ptr().cast::<__m512i>(), value.widen());
        let mut mask = 0;
        for i in 0..size_of::<R>() {
            // SAFETY: `self` proves AVX-512 F and BW, and `ranks` is size_of::<R>() vectors long.
            let hits = unsafe {
                let loaded = _mm512_loadu_si512(vectors.add(i));
                match size_of::<R>() {
                    1 => _mm512_cmp_epu8_mask::<TEST>(loaded, _mm512_set1_epi8(value as i8)),
                    2 => _mm512_cmp_epu16_mask::<TEST>(loaded, _mm512_set1_epi16(value as i16)).into(),
                    _ => _mm512_cmp_epu32_mask::<TEST>(loaded, _mm512_set1_epi32(value as i32)).into(),
                }
            };
            mask |= hits << (i * 64 / size_of::<R>());
        }
        mask
    }

    #[inline(always)]
    fn pack_run<R: Rank>(self, ranks: &[R; 64], keep: u64, out: &mut [R; 64]) {
        let per_vector = 64 / size_of::<R>();
        let mut written = 0;
        for first in (0..64).step_by(per_vector) {
            let kept = keep >> first & u64::MAX >> (64 - per_vector);
            // SAFETY: `self` proves AVX-512 F and VBMI2.
            // `written <= first <= 64 - per_vector`, so both vectors lie inside their arrays.
            unsafe {
                let loaded = _mm512_loadu_si512(ranks.as_ptr().add(first).cast());
                let packed = match size_of::<R>() {
                    1 => _mm512_maskz_compress_epi8(kept, loaded),
                    2 => _mm512_maskz_compress_epi16(kept as u32, loaded),
                    _ => _mm512_maskz_compress_epi32(kept as u16, loaded),
                };
                _mm512_storeu_si512(out.as_mut_ptr().add(written).cast(), packed);
            }
            written += kept.count_ones() as usize;
        }
    }
}

impl Simd for Avx512 {
    type Words = __m512i;

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        // SAFETY: `self` proves the features that `enter` enables.
        unsafe { Self::enter(work) }
    }

    #[inline(always)]
    fn load(self, block: &Block) -> __m512i {
        // SAFETY: both are 64 bytes of plain data.
        unsafe { transmute(*block) }
    }

    #[inline(always)]
    fn store(self, words: __m512i) -> Block {
        // SAFETY: both are 64 bytes of plain data.
        unsafe { transmute(words) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_set1_epi64(word as i64) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn without(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_andnot_si512(b, a) }
    }

    #[inline(always)]
    fn decrement(self, words: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_sub_epi64(words, _mm512_set1_epi64(1)) }
    }

    #[inline(always)]
    fn nonempty(self, words: __m512i) -> u8 {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_test_epi64_mask(words, words) }
    }

    #[inline(always)]
    fn less<R: Rank>(self, ranks: &[R; 64], bound: R) -> u64 {
        self.compare::<R, _MM_CMPINT_LT>(ranks, bound)
    }

    #[inline(always)]
    fn equal<R: Rank>(self, ranks: &[R; 64], value: R) -> u64 {
        self.compare::<R, _MM_CMPINT_EQ>(ranks, value)
    }

    #[inline(always)]
    fn less_lanes(self, a: &Lanes, b: &Lanes) -> u8 {
        self.avx2().less_lanes(a, b)
    }

    #[inline(always)]
    fn max_lanes(self, a: &Lanes, b: &Lanes) -> Lanes {
        self.avx2().max_lanes(a, b)
    }

    #[inline(always)]
    fn with_lane(self, lanes: &Lanes, lane: usize, value: u32) -> Lanes {
        self.avx2().with_lane(lanes, lane, value)
    }

    #[inline(always)]
    fn pack_bits(self, word: u64, keep: u64) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pext_u64(word, keep) }
    }

    #[inline(always)]
    fn pack_columns<R: Rank>(self, packing: Packing<R>) {
        packing.by_runs(
            #[inline(always)]
            |ranks, keep, out| self.pack_run(ranks, keep, out),
        );
    }
}
