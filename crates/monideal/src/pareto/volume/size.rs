//! The numbers that volumes are worked out in. Each is summed exactly, so that no order of the terms matters.

use std::cmp::Reverse;
use std::ops::{AddAssign, Mul, Sub};

use num_bigint::BigUint;
use num_traits::{Float, Zero};

/// A length or a volume, which is never negative.
pub(super) trait Size:
    'static + Clone + PartialOrd + Zero + Sub<Output = Self> + Mul<Output = Self> + Send + Sync
{
    type Sum: Zero + AddAssign + Send;
    /// Lower for a greater length.
    type Key<'a>: Ord + Copy
    where
        Self: 'a;

    fn key(&self) -> Self::Key<'_>;

    fn into_term(self) -> Self::Sum;

    /// As digits, times 2 to a power.
    fn exactly(&self) -> (BigUint, i64);

    /// The way back, for a volume that fits.
    fn sum_of(digits: BigUint, exponent: i64) -> Option<Self::Sum>;
}

macro_rules! whole {
    ($($type:ty),*) => {$(
        impl Size for $type {
            type Sum = Self;
            type Key<'a> = Self;

            fn key(&self) -> Self {
                !self
            }

            fn into_term(self) -> Self {
                self
            }

            fn exactly(&self) -> (BigUint, i64) {
                ((*self).into(), 0)
            }

            fn sum_of(digits: BigUint, _: i64) -> Option<Self> {
                digits.try_into().ok()
            }
        }
    )*};
}
whole!(u64, u128);

impl Size for BigUint {
    type Sum = Self;
    type Key<'a> = Reverse<&'a Self>;

    fn key(&self) -> Reverse<&Self> {
        Reverse(self)
    }

    fn into_term(self) -> Self {
        self
    }

    fn exactly(&self) -> (Self, i64) {
        (self.clone(), 0)
    }

    fn sum_of(digits: Self, _: i64) -> Option<Self> {
        Some(digits)
    }
}

/// The bits behind the point in a sum of floats.
pub(super) const FRACTION_BITS: i32 = 90;

/// Volumes are scaled to be at most 1, and are added in fixed point.
impl Size for f64 {
    type Sum = i128;
    type Key<'a> = u64;

    fn key(&self) -> u64 {
        !self.to_bits()
    }

    fn exactly(&self) -> (BigUint, i64) {
        let (mantissa, exponent, _) = self.integer_decode();
        (mantissa.into(), exponent.into())
    }

    fn sum_of(digits: BigUint, exponent: i64) -> Option<i128> {
        let shift = exponent + i64::from(FRACTION_BITS);
        if shift < 0 { digits >> -shift } else { digits << shift }.try_into().ok()
    }

    /// Adding a larger constant leaves a float's leading bits as an integer in the mantissa; a cast would be a call.
    #[inline(always)]
    fn into_term(self) -> i128 {
        /// Their last bits are worth 2⁻⁵¹ and 2⁻⁹⁰.
        const COARSE: f64 = 2.0;
        const FINE: f64 = 1.5 / (1u64 << (FRACTION_BITS - 52)) as f64;
        let steps = |sum: f64, constant: f64| i128::from(sum.to_bits() as i64 - constant.to_bits() as i64);
        let coarse = self + COARSE;
        let fine = (self - (coarse - COARSE)) + FINE;
        (steps(coarse, COARSE) << (FRACTION_BITS - 51)) + steps(fine, FINE)
    }
}
