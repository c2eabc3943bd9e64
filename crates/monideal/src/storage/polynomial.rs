//! Polynomials with integer coefficients, as results.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use crate::{Monomial, Monomials};

/// A polynomial with integer coefficients of any size. Its terms ascend in lexicographic order; 0 has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    pub(crate) coefficients: Vec<BigInt>,
    pub(crate) monomials: Monomials,
}

impl Polynomial {
    /// In one variable, from the coefficient of each degree, ascending.
    pub(crate) fn univariate(terms: impl IntoIterator<Item = (BigUint, BigInt)>) -> Self {
        let mut polynomial = Self { coefficients: Vec::new(), monomials: Monomials::new(1) };
        for (degree, coefficient) in terms.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()) {
            polynomial.monomials.push([(0, degree)]);
            polynomial.coefficients.push(coefficient);
        }
        polynomial
    }

    /// The total degree and the coefficient of each term.
    pub(crate) fn by_degree(&self) -> impl DoubleEndedIterator<Item = (BigUint, &BigInt)> {
        self.terms().map(|(coefficient, monomial)| (monomial.powers().map(|(_, exponent)| exponent).sum(), coefficient))
    }

    /// Each coefficient, which is never 0, with its monomial.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&BigInt, Monomial<'_>)> + DoubleEndedIterator {
        self.coefficients.iter().zip(self.monomials.iter())
    }

    /// The monomials of the terms, in their order.
    pub fn monomials(&self) -> &Monomials {
        &self.monomials
    }
}
