//! The names of the vector back ends. `simd` has their code, and finds which the CPU has.

/// A set of vector instructions. Every back end gives the same results in the same search order.
///
/// The default is the one that the environment variable `MONIDEAL_SIMD` names, or else the widest that the CPU has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for any CPU.
    Portable,
    /// AVX2 with BMI2.
    Avx2,
    /// AVX-512 with BW, VL, VBMI2 and VPOPCNTDQ: Ice Lake, Zen 4 and later.
    Avx512,
    /// NEON, on any aarch64 CPU.
    Neon,
}

impl Backend {
    /// The name that `MONIDEAL_SIMD` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }
}
