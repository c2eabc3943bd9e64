//! The NEON back end, which every aarch64 CPU with an operating system has. A block is four vectors.
//!
//! NEON has no instruction that turns a comparison into a mask. So each lane keeps a bit of its own, and those are added.
//! `Rank` is implemented for `u8`, `u16` and `u32` alone, so its size tells the lane width.
#![allow(unsafe_code)]

use std::arch::aarch64::*;
use std::array::from_fn;
use std::mem::transmute;

use super::{Block, Lanes, Packing, Simd};
use crate::storage::bits::MEMBERS;
use crate::storage::cells::Rank;

const _: () = assert!(cfg!(all(target_feature = "neon", target_endian = "little")), "the kernels rely on both");

#[derive(Clone, Copy)]
pub(crate) struct Neon;

/// A vector as plain data, or the reverse.
macro_rules! cast {
    ($value:expr, $from:ty => $to:ty) => {
        // SAFETY: both are plain data of one size.
        unsafe { transmute::<$from, $to>($value) }
    };
}

/// Bit i tells whether lane i, which is all ones or zero, is ones.
#[inline(always)]
fn mask_of_8(flags: uint16x8_t) -> u8 {
    let bits = cast!(from_fn(|lane| 1 << lane), [u16; 8] => uint16x8_t);
    // SAFETY: the target has NEON.
    unsafe { vaddvq_u16(vandq_u16(flags, bits)) as u8 }
}

/// The mask of the 64 ranks that equal `value` or, with `BELOW`, are below it.
#[inline(always)]
fn compare<R: Rank, const BELOW: bool>(ranks: &[R; 64], value: R) -> u64 {
    let (start, value) = (ranks.as_ptr(), value.widen());
    let bits = cast!(from_fn(|lane| 1 << (lane % 8)), [u8; 16] => uint8x16_t);
    // SAFETY: the target has NEON. Each load is of lanes of the ranks' own type, and ends within the 64.
    unsafe {
        macro_rules! hits {
            ($first:expr, $load:ident, $value:expr, $less:ident, $equal:ident) => {{
                let loaded = $load(start.add($first).cast());
                if BELOW { $less(loaded, $value) } else { $equal(loaded, $value) }
            }};
        }
        let of_4 = |first| vreinterpretq_u16_u32(hits!(first, vld1q_u32, vdupq_n_u32(value), vcltq_u32, vceqq_u32));
        let of_8 = |first| match size_of::<R>() {
            2 => vreinterpretq_u8_u16(hits!(first, vld1q_u16, vdupq_n_u16(value as u16), vcltq_u16, vceqq_u16)),
            _ => vreinterpretq_u8_u16(vuzp1q_u16(of_4(first), of_4(first + 4))),
        };
        let of_16 = |first| match size_of::<R>() {
            1 => vandq_u8(hits!(first, vld1q_u8, vdupq_n_u8(value as u8), vcltq_u8, vceqq_u8), bits),
            _ => vandq_u8(vuzp1q_u8(of_8(first), of_8(first + 8)), bits),
        };
        let pairs = vpaddq_u8(vpaddq_u8(of_16(0), of_16(16)), vpaddq_u8(of_16(32), of_16(48)));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(pairs, pairs)))
    }
}

/// The places of the bytes of the ranks in `set`, among 16 bytes of ranks, and then anything.
#[inline(always)]
fn places<R: Rank>(set: u16) -> uint8x16_t {
    let ([low, high], members) =
        (set.to_le_bytes(), |byte: u8| cast!(MEMBERS[usize::from(byte)], [u16; 8] => uint16x8_t));
    // SAFETY: the target has NEON.
    unsafe {
        match size_of::<R>() {
            1 => {
                let earlier = vreinterpretq_u8_u16(members(low));
                let later = vreinterpretq_u8_u16(vaddq_u16(members(high), vdupq_n_u16(8)));
                vqtbx1q_u8(vuzp1q_u8(earlier, earlier), vuzp1q_u8(later, later), moved_by(low.count_ones() as u8))
            }
            2 => vreinterpretq_u8_u16(vmlaq_n_u16(vdupq_n_u16(0x0100), members(low), 0x0202)),
            _ => vreinterpretq_u8_u32(vmlaq_n_u32(
                vdupq_n_u32(0x0302_0100),
                vmovl_u16(vget_low_u16(members(low))),
                0x0404_0404,
            )),
        }
    }
}

/// Each byte's own place, less `offset`. As the places of a lookup, it moves bytes up by that much.
#[inline(always)]
fn moved_by(offset: u8) -> uint8x16_t {
    let counting = cast!(from_fn(|place| place as u8), [u8; 16] => uint8x16_t);
    // SAFETY: the target has NEON.
    unsafe { vsubq_u8(counting, vdupq_n_u8(offset)) }
}

/// The same intrinsic on each vector of two blocks.
macro_rules! each {
    ($operation:ident, $a:expr, $b:expr) => {
        // SAFETY: the target has NEON.
        unsafe {
            [$operation($a[0], $b[0]), $operation($a[1], $b[1]), $operation($a[2], $b[2]), $operation($a[3], $b[3])]
        }
    };
}

impl Simd for Neon {
    type Words = [uint64x2_t; 4];

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Self::Words {
        cast!(*block, Block => Self::Words)
    }

    #[inline(always)]
    fn store(self, words: Self::Words) -> Block {
        cast!(words, Self::Words => Block)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Words {
        // SAFETY: the target has NEON.
        [unsafe { vdupq_n_u64(word) }; 4]
    }

    #[inline(always)]
    fn and(self, a: Self::Words, b: Self::Words) -> Self::Words {
        each!(vandq_u64, a, b)
    }

    #[inline(always)]
    fn or(self, a: Self::Words, b: Self::Words) -> Self::Words {
        each!(vorrq_u64, a, b)
    }

    #[inline(always)]
    fn without(self, a: Self::Words, b: Self::Words) -> Self::Words {
        each!(vbicq_u64, a, b)
    }

    #[inline(always)]
    fn decrement(self, words: Self::Words) -> Self::Words {
        let ones = self.splat(1);
        each!(vsubq_u64, words, ones)
    }

    /// The larger half of a word is not zero unless both are.
    #[inline(always)]
    fn nonempty(self, words: Self::Words) -> u8 {
        let [a, b, c, d] = cast!(words, Self::Words => [uint32x4_t; 4]);
        // SAFETY: the target has NEON.
        mask_of_8(unsafe {
            let quarters = vpmaxq_u16(vreinterpretq_u16_u32(vpmaxq_u32(a, b)), vreinterpretq_u16_u32(vpmaxq_u32(c, d)));
            vtstq_u16(quarters, quarters)
        })
    }

    #[inline(always)]
    fn less<R: Rank>(self, ranks: &[R; 64], bound: R) -> u64 {
        compare::<R, true>(ranks, bound)
    }

    #[inline(always)]
    fn equal<R: Rank>(self, ranks: &[R; 64], value: R) -> u64 {
        compare::<R, false>(ranks, value)
    }

    #[inline(always)]
    fn less_lanes(self, a: &Lanes, b: &Lanes) -> u8 {
        let [a, b] = cast!([*a, *b], [Lanes; 2] => [[uint32x4_t; 2]; 2]);
        // SAFETY: the target has NEON.
        mask_of_8(unsafe {
            vuzp1q_u16(vreinterpretq_u16_u32(vcltq_u32(a[0], b[0])), vreinterpretq_u16_u32(vcltq_u32(a[1], b[1])))
        })
    }

    #[inline(always)]
    fn max_lanes(self, a: &Lanes, b: &Lanes) -> Lanes {
        let [a, b] = cast!([*a, *b], [Lanes; 2] => [[uint32x4_t; 2]; 2]);
        // SAFETY: the target has NEON.
        let larger = unsafe { [vmaxq_u32(a[0], b[0]), vmaxq_u32(a[1], b[1])] };
        cast!(larger, [uint32x4_t; 2] => Lanes)
    }

    #[inline(always)]
    fn with_lane(self, lanes: &Lanes, lane: usize, value: u32) -> Lanes {
        let [old, counting] = cast!([*lanes, from_fn(|lane| lane as u32)], [Lanes; 2] => [[uint32x4_t; 2]; 2]);
        // SAFETY: the target has NEON.
        let half = |half: usize| unsafe {
            vbslq_u32(vceqq_u32(counting[half], vdupq_n_u32(lane as u32)), vdupq_n_u32(value), old[half])
        };
        let new = [half(0), half(1)];
        cast!(new, [uint32x4_t; 2] => Lanes)
    }

    /// There is no PEXT. Each bit moves down by the number of gaps below it, one binary digit of that at a time, as in
    /// Warren's "Hacker's Delight". Most of the work depends on `keep` alone, and is shared by the words of a block.
    #[inline(always)]
    fn pack_bits(self, word: u64, mut keep: u64) -> u64 {
        let (mut packed, mut gaps) = (word & keep, !keep << 1);
        for digit in 0..6 {
            let has_odd_gaps = (0..6).fold(gaps, |parity, step| parity ^ parity << (1 << step));
            let moving = has_odd_gaps & keep;
            packed = packed & !moving | (packed & moving) >> (1 << digit);
            keep = keep & !moving | moving >> (1 << digit);
            gaps &= !has_odd_gaps;
        }
        packed
    }

    /// One lookup moves the chosen lanes of a group of 16 bytes together, and it is the same in every column.
    #[inline(always)]
    fn pack_columns<R: Rank>(self, Packing { source, keep, out, words, columns }: Packing<R>) {
        let (per_group, mut filled) = (16 / size_of::<R>(), 0);
        let [source_bytes, out_bytes] = [keep.len(), words].map(|runs| runs * size_of::<[R; 64]>());
        assert!(columns * keep.len() <= source.len() && columns * words <= out.len());
        for (word, mut rest) in keep.iter().copied().enumerate() {
            while rest != 0 {
                let first = rest.trailing_zeros() as usize / per_group * per_group;
                let set = rest >> first & ((1 << per_group) - 1);
                // The last store of a column starts early, so that it does not reach into the next.
                let (from, to) = (
                    (64 * word + first) * size_of::<R>(),
                    filled.min(out_bytes.checked_sub(16).expect("ranks have room")),
                );
                // SAFETY: the target has NEON. `from` and `to` start 16 bytes inside a column, and the assertion keeps
                // the columns inside the tables.
                unsafe {
                    let lookup =
                        vqtbx1q_u8(vdupq_n_u8(u8::MAX), places::<R>(set as u16), moved_by((filled - to) as u8));
                    for column in 0..columns {
                        let ranks = vld1q_u8(source.as_ptr().cast::<u8>().add(column * source_bytes + from));
                        let target = out.as_mut_ptr().cast::<u8>().add(column * out_bytes + to);
                        vst1q_u8(target, vqtbx1q_u8(vld1q_u8(target), ranks, lookup));
                    }
                }
                (filled, rest) = (filled + set.count_ones() as usize * size_of::<R>(), rest ^ set << first);
            }
        }
    }
}
