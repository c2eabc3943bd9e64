//! The few vector operations that the kernels are written over, and the choice of their back end.
//!
//! Holding a back end's value proves that the CPU has it, so the kernels need no `unsafe` code.
//!
//! `std::simd` is not stable. Crates such as `wide` fix their instructions at compile time, which a portable binary
//! cannot do, and the kernels live on PEXT and on comparisons into bit masks, which portable vector crates do not offer
//! on each back end. So the trait is our own, after the manner of `memchr`.

#[cfg(target_arch = "aarch64")]
mod neon;
mod packing;
mod portable;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::OnceLock;

use crate::storage::bits::members;
use crate::storage::cells::Rank;
use crate::{Backend, Error, Options, Result};

#[cfg(target_arch = "aarch64")]
pub(crate) use neon::Neon;
pub(crate) use packing::Packing;
pub(crate) use portable::Portable;
#[cfg(target_arch = "x86_64")]
pub(crate) use x86::{Avx2, Avx512};

/// Eight 64-bit sets on one cache line.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Block(pub(crate) [u64; 8]);

impl Block {
    pub(crate) const EMPTY: Self = Self([0; 8]);
}

/// Eight ranks of one row.
pub(crate) type Lanes = [u32; 8];

pub(crate) trait Simd: Copy + Send + Sync {
    /// A [`Block`] in registers.
    type Words: Copy;

    /// Runs `work` compiled for this back end. That reaches as far as `#[inline(always)]` does.
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T;

    fn load(self, block: &Block) -> Self::Words;
    fn store(self, words: Self::Words) -> Block;
    fn splat(self, word: u64) -> Self::Words;
    fn and(self, a: Self::Words, b: Self::Words) -> Self::Words;
    fn or(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The members of `a` that are not in `b`.
    fn without(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// Each word less 1, wrapping.
    fn decrement(self, words: Self::Words) -> Self::Words;

    /// Bit i tells whether word i has a member.
    fn nonempty(self, words: Self::Words) -> u8;

    /// Bit i tells whether `ranks[i] < bound`.
    fn less<R: Rank>(self, ranks: &[R; 64], bound: R) -> u64;
    /// Bit i tells whether `ranks[i] == value`.
    fn equal<R: Rank>(self, ranks: &[R; 64], value: R) -> u64;
    /// Bit i tells whether `a[i] < b[i]`. Both are below 2^31.
    fn less_lanes(self, a: &Lanes, b: &Lanes) -> u8;

    #[inline(always)]
    fn max_lanes(self, a: &Lanes, b: &Lanes) -> Lanes {
        std::array::from_fn(|lane| a[lane].max(b[lane]))
    }

    /// A copy with `value` in one lane. In a register, that does not stall the next load as a store would.
    #[inline(always)]
    fn with_lane(self, lanes: &Lanes, lane: usize, value: u32) -> Lanes {
        let mut changed = *lanes;
        changed[lane % 8] = value;
        changed
    }

    /// The bits of `word` at the members of `keep`, moved together.
    fn pack_bits(self, word: u64, keep: u64) -> u64;

    /// Writes the ranks that are kept to the start of each column, and anything to the rest.
    #[inline(always)]
    fn pack_columns<R: Rank>(self, packing: Packing<R>) {
        packing.by_runs(
            #[inline(always)]
            |ranks, keep, out| out.iter_mut().zip(members(keep)).for_each(|(slot, member)| *slot = ranks[member]),
        );
    }
}

impl Backend {
    const ALL: [Self; 4] = [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512];

    /// The back ends that this CPU has, narrowest first. [`Backend::Portable`] is always among them.
    pub fn available() -> Vec<Self> {
        Self::ALL.into_iter().filter(|backend| backend.detect().is_ok()).collect()
    }

    pub(crate) fn detect(self) -> Result<Detected> {
        let detected = match self {
            Self::Portable => Some(Detected::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Avx2::detect().map(Detected::Avx2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Avx512::detect().map(Detected::Avx512),
            #[cfg(target_arch = "aarch64")]
            Self::Neon => Some(Detected::Neon(Neon)),
            _ => None,
        };
        detected.ok_or_else(|| Error::Backend(self.name().into()))
    }
}

/// A back end that the CPU has.
#[derive(Clone, Copy)]
pub(crate) enum Detected {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
}

impl Options {
    pub(crate) fn simd(&self) -> Result<Detected> {
        self.backend.map_or_else(Detected::from_environment, Backend::detect)
    }
}

impl Detected {
    pub(crate) fn from_environment() -> Result<Self> {
        static CHOICE: OnceLock<Result<Detected>> = OnceLock::new();
        let choose = || match std::env::var_os("MONIDEAL_SIMD").filter(|name| !name.is_empty()) {
            Some(name) => match Backend::ALL.into_iter().find(|backend| name == backend.name()) {
                Some(backend) => backend.detect(),
                None => Err(Error::Backend(name.to_string_lossy().into())),
            },
            None => Backend::available().pop().unwrap_or(Backend::Portable).detect(),
        };
        CHOICE.get_or_init(choose).clone()
    }

    /// For work that cannot fail. The next search reports a bad `MONIDEAL_SIMD`.
    pub(crate) fn or_portable() -> Self {
        Self::from_environment().unwrap_or(Self::Portable(Portable))
    }
}

/// Evaluates the expression with `$simd` bound to the detected back end.
macro_rules! with_simd {
    ($detected:expr, $simd:ident => $body:expr) => {
        match $detected {
            $crate::simd::Detected::Portable($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Detected::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Detected::Avx512($simd) => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Detected::Neon($simd) => $body,
        }
    };
}
pub(crate) use with_simd;

/// Runs `work` compiled for the default back end, as far as `#[inline(always)]` reaches.
#[doc(hidden)]
#[inline(always)]
pub fn with_widest_vectors<T>(work: impl FnOnce() -> T) -> T {
    with_simd!(Detected::or_portable(), simd => simd.vectorize(work))
}
