//! The back end for any CPU, in loops that the compiler can turn into baseline vector code.

use std::array::from_fn;

use super::{Block, Lanes, Simd};
use crate::storage::bits::members;
use crate::storage::cells::Rank;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

/// Gathers eight bytes that are 0 or 1 into the bits of one byte.
#[inline(always)]
fn gather(flags: [u8; 8]) -> u8 {
    (u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}

#[inline(always)]
fn mask<R: Rank>(ranks: &[R; 64], test: impl Fn(R) -> bool) -> u64 {
    let flags: [u8; 64] = from_fn(|i| u8::from(test(ranks[i])));
    u64::from_le_bytes(from_fn(|i| gather(flags.as_chunks().0[i])))
}

impl Simd for Portable {
    type Words = [u64; 8];

    /// Inlined, several kernels would become one function, which takes far longer to compile.
    #[inline(never)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load(self, block: &Block) -> [u64; 8] {
        block.0
    }

    #[inline(always)]
    fn store(self, words: [u64; 8]) -> Block {
        Block(words)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> [u64; 8] {
        [word; 8]
    }

    #[inline(always)]
    fn and(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| a[i] & b[i])
    }

    #[inline(always)]
    fn or(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| a[i] | b[i])
    }

    #[inline(always)]
    fn without(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        from_fn(|i| a[i] & !b[i])
    }

    #[inline(always)]
    fn decrement(self, words: [u64; 8]) -> [u64; 8] {
        from_fn(|i| words[i].wrapping_sub(1))
    }

    #[inline(always)]
    fn nonempty(self, words: [u64; 8]) -> u8 {
        words.iter().rev().fold(0, |mask, &word| mask << 1 | u8::from(word != 0))
    }

    #[inline(always)]
    fn less<R: Rank>(self, ranks: &[R; 64], bound: R) -> u64 {
        mask(ranks, |rank| rank < bound)
    }

    #[inline(always)]
    fn equal<R: Rank>(self, ranks: &[R; 64], value: R) -> u64 {
        mask(ranks, |rank| rank == value)
    }

    #[inline(always)]
    fn less_lanes(self, a: &Lanes, b: &Lanes) -> u8 {
        gather(from_fn(|i| u8::from((a[i] as i32) < b[i] as i32)))
    }

    #[inline(always)]
    fn pack_bits(self, word: u64, keep: u64) -> u64 {
        members(word & keep).fold(0, |packed, member| packed | 1 << (keep & ((1 << member) - 1)).count_ones())
    }
}
