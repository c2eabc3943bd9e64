//! The detection of the AVX2 and AVX-512 back ends.
//!
//! Only `detect` makes an [`Avx2`] or an [`Avx512`], so `self` is the proof that the instructions exist.
//! `Rank` is implemented for `u8`, `u16` and `u32` alone, so its size tells the lane width.
#![allow(unsafe_code)]

mod avx2;
mod avx512;

use std::arch::x86_64::__cpuid;
use std::sync::LazyLock;

/// AMD's families before Zen 3, and Hygon's copy of Zen 1, have PEXT only in microcode.
fn is_pext_slow(vendor: &[u8], signature: u32) -> bool {
    const FAMILY_OF_ZEN_3: u32 = 0x19;
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    [b"AuthenticAMD", b"HygonGenuine"].iter().any(|slow| vendor == *slow) && family < FAMILY_OF_ZEN_3
}

fn has_fast_pext() -> bool {
    // In a virtual machine, each CPUID is a trip to the host.
    static IS_FAST: LazyLock<bool> = LazyLock::new(|| {
        // SAFETY: every x86-64 CPU has CPUID with these two leaves.
        #[allow(unused_unsafe, reason = "newer compilers know that it is safe")]
        let (maker, model) = unsafe { (__cpuid(0), __cpuid(1)) };
        !is_pext_slow([maker.ebx, maker.edx, maker.ecx].map(u32::to_le_bytes).as_flattened(), model.eax)
    });
    *IS_FAST
}

/// Defines a back end's proof type, its detection and its entry point from one list of CPU features.
macro_rules! backend {
    ($name:ident $([$field:ident])?: $($feature:tt),*) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $name {
            _proof: (),
            $($field: bool,)?
        }

        impl $name {
            pub(super) fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then(|| Self { _proof: (), $($field: $field(),)? })
            }

            $(#[target_feature(enable = $feature)])*
            fn enter<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
        }
    };
}

backend!(Avx2 [has_fast_pext]: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
backend!(Avx512: "avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512vbmi2", "avx512vpopcntdq", "bmi1", "bmi2", "lzcnt", "popcnt");

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::Simd;

    #[test]
    fn pext_is_avoided_before_zen_3() {
        let (zen_1, zen_2, zen_3, skylake) = (0x0080_0f12, 0x0083_0f10, 0x00a0_0f11, 0x0005_0654);
        assert_eq!([zen_1, zen_2, zen_3].map(|model| is_pext_slow(b"AuthenticAMD", model)), [true, true, false]);
        assert!(!is_pext_slow(b"GenuineIntel", skylake));
    }

    #[test]
    fn packing_is_the_same_with_and_without_pext() {
        let mut rng = fastrand::Rng::with_seed(1);
        for simd in Avx2::detect()
            .into_iter()
            .flat_map(|simd| [true, false].map(|has_fast_pext| Avx2 { has_fast_pext, ..simd }))
        {
            for (word, keep) in std::iter::repeat_with(|| (rng.u64(..), rng.u64(..))).take(100) {
                let kept: Vec<u32> = (0..64).filter(|bit| keep >> bit & 1 == 1).collect();
                assert_eq!(
                    simd.pack_bits(word, keep),
                    kept.iter().rev().fold(0, |packed, bit| packed << 1 | word >> bit & 1)
                );
            }
        }
    }
}
