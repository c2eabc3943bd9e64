//! Joins and secants in characteristic 0, after Sturmfels and Sullivant.
//!
//! The join distributes over irreducible components, and that of two has uᵢ + vᵢ − 1 where both have the variable.
//! The components are kept as the generators of the Alexander dual. The same rule holds for those, and minimising them
//! drops the redundant components. So the cost is that of a product of the duals, and of dualising back.

use num_bigint::BigUint;
use num_traits::Zero;

use super::duals::Dual;
use crate::{Ideal, Options, Result};

fn joined(u: &BigUint, v: &BigUint) -> BigUint {
    if u.is_zero() || v.is_zero() { BigUint::ZERO } else { u + v - 1u32 }
}

impl Dual {
    fn join(&self, other: &Self, options: &Options) -> Result<Self> {
        let ideal = self.ideal.of_pairs(&other.ideal, options, |u, v| joined(&u, &v))?;
        Ok(Self { ideal, at: self.at.iter().zip(&other.at).map(|(u, v)| joined(u, v)).collect() })
    }
}

impl Ideal {
    /// The join I ∗ J over a field of characteristic 0: the ideal of the sums of a point of each.
    ///
    /// # Errors
    /// If the rings differ, and as `options` demand.
    pub fn join(&self, other: &Self, options: &Options) -> Result<Self> {
        Dual::of(self, options)?.join(&Dual::of(other, options)?, options)?.into_primal(options)
    }

    /// The join of so many copies, in characteristic 0. That of none is the ideal of all variables.
    ///
    /// ```
    /// use monideal::{Ideal, Options};
    ///
    /// let triangle = Ideal::from_rows([[1u32, 1, 0], [0, 1, 1], [1, 0, 1]]);
    /// assert_eq!(triangle.secant(2, &Options::default())?, Ideal::from_rows([[1u32, 1, 1]]));
    /// # Ok::<(), monideal::Error>(())
    /// ```
    pub fn secant(&self, copies: u64, options: &Options) -> Result<Self> {
        let (one, ones) = (Dual::of(self, options)?, vec![BigUint::ONE; self.variables()]);
        let mut all = Dual { ideal: Self::from_rows([ones.clone()]), at: ones };
        for _ in 0..copies {
            let next = all.join(&one, options)?;
            let is_settled = next == all || next.ideal.is_unit() || next.ideal.is_zero();
            all = next;
            if is_settled {
                break;
            }
        }
        all.into_primal(options)
    }
}
