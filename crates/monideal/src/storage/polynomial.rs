//! Polynomials with integer coefficients, as results.

use num_bigint::BigInt;

use crate::{Monomial, Monomials};

/// A polynomial with integer coefficients of any size. Its terms ascend in lexicographic order; 0 has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    pub(crate) coefficients: Vec<BigInt>,
    pub(crate) monomials: Monomials,
}

impl Polynomial {
    /// Each coefficient, which is never 0, with its monomial.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&BigInt, Monomial<'_>)> + DoubleEndedIterator {
        self.coefficients.iter().zip(self.monomials.iter())
    }

    /// The monomials of the terms, in their order.
    pub fn monomials(&self) -> &Monomials {
        &self.monomials
    }
}
