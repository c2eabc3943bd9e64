//! Bounds on input, far above real use. They keep time and memory linear in the size of the input.

/// The most bytes of input that are read.
pub const MAX_INPUT_BYTES: u64 = 4 << 30;
pub(crate) const MAX_UNPACKED_BYTES: u64 = 1 << 30;
/// In one ring, and made by all ranges of one input together.
pub(crate) const MAX_VARIABLES: usize = 1_000_000;
pub(crate) const MAX_DIGITS: usize = 100_000;
/// The e of `1e300`, for an exponent.
pub(crate) const MAX_POWER_OF_TEN: i64 = 400;
pub(crate) const MAX_NESTING: usize = 64;
/// A name that is longer is never read as a product, nor made into a range.
pub(crate) const MAX_COMPOUND_NAME: usize = 256;
/// The exponents of all monomials that the sums, products, powers and intersections of one input form.
pub(crate) const MAX_EVALUATED: usize = 50_000_000;
