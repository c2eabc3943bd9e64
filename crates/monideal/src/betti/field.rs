//! The field of coefficients.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::{Error, Result};

/// The test for a prime takes too long for a number with more bits.
const MOST_BITS: u64 = 1024;

/// A field, of which only the characteristic matters to Betti numbers. The default is the rationals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Field {
    pub(super) characteristic: BigUint,
}

impl Field {
    /// A field of this characteristic.
    ///
    /// # Errors
    /// Unless it is 0, or a prime of up to 1024 bits.
    pub fn of_characteristic(characteristic: impl Into<BigUint>) -> Result<Self> {
        match characteristic.into() {
            large if large.bits() > MOST_BITS => {
                Err(Error::Argument(format!("a characteristic has at most {MOST_BITS} bits")))
            }
            characteristic if characteristic.is_zero() || is_prime(&characteristic) => Ok(Self { characteristic }),
            other => {
                Err(Error::Argument(format!("the characteristic of a field is 0 or a prime, and {other} is neither")))
            }
        }
    }
}

/// Miller and Rabin's test. With these bases it is exact below 3·10²⁴.
fn is_prime(number: &BigUint) -> bool {
    let bases = [2u32, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].map(BigUint::from);
    if *number <= bases[12] {
        return bases.contains(number);
    }
    let last = number - 1u32;
    let twos = last.trailing_zeros().unwrap_or(0);
    bases.iter().all(|base| {
        let first = base.modpow(&(&last >> twos), number);
        let squares = std::iter::successors(Some(first.clone()), |power| Some(power * power % number));
        first.is_one() || squares.take(twos as usize).any(|power| power == last)
    })
}
