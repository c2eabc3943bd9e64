//! The numerator of the Hilbert series, by Bigatti's pivot: N(I) = N(I + p) + p·N(I : p) for a power p of a variable.
//!
//! Every term is an lcm of generators, so the work is done on ranks, and a grading gives each rank a number.

mod lanes;
mod pivot;
mod small;
mod terms;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use crate::{Error, Ideal, Legend, Monomials, Options, Polynomial, Result};
use pivot::numerator;

fn exponents(legend: &Legend) -> Vec<Vec<BigUint>> {
    (0..legend.columns())
        .map(|column| (0..legend.ranks(column)).map(|rank| legend.exponent(column, rank)).collect())
        .collect()
}

impl Ideal {
    /// The polynomial N in one variable t for which N(t) / (1 − t)^n is the Hilbert series of the quotient ring.
    /// It is 1 for the zero ideal, and 0 for the unit ideal.
    ///
    /// # Errors
    /// As `options` demand.
    pub fn hilbert_numerator(&self, options: &Options) -> Result<Polynomial> {
        let (ranks, legend) = self.ranked();
        let mut polynomial = Polynomial { coefficients: Vec::new(), monomials: Monomials::new(1) };
        for (degree, coefficient) in numerator(&ranks, exponents(&legend), false, None, options)? {
            polynomial.monomials.push([(0, degree)]);
            polynomial.coefficients.push(coefficient);
        }
        Ok(polynomial)
    }

    /// The polynomial N for which N / ∏(1 − xᵢ) is the sum of the standard monomials.
    /// It is 1 for the zero ideal, and 0 for the unit ideal.
    ///
    /// # Errors
    /// As `options` demand.
    pub fn multigraded_hilbert_numerator(&self, options: &Options) -> Result<Polynomial> {
        // A key has a field of bits for the rank of each column, with the first column highest.
        let (ranks, legend) = self.ranked();
        let (mut fields, mut used) = (vec![(0, 0); legend.columns()], 0);
        for (column, field) in fields.iter_mut().enumerate().rev() {
            *field = (used, u64::from(legend.ranks(column).next_power_of_two().ilog2()));
            used += field.1;
        }
        let keys = fields
            .iter()
            .enumerate()
            .map(|(column, (shift, _))| (0..legend.ranks(column)).map(|rank| BigUint::from(rank) << shift).collect());
        let mut polynomial = Polynomial { coefficients: Vec::new(), monomials: Monomials::new(self.variables()) };
        for (key, coefficient) in numerator(&ranks, keys.collect(), false, None, options)? {
            let word = key.to_u128();
            let rank = |(shift, bits): (u64, u64)| match word {
                Some(word) => word.unbounded_shr(shift as u32) as usize & ((1 << bits) - 1),
                None => (0..bits).map(|bit| usize::from(key.bit(shift + bit)) << bit).sum(),
            };
            polynomial.monomials.push(
                fields
                    .iter()
                    .enumerate()
                    .map(|(column, &field)| (legend.variable(column), legend.exponent(column, rank(field)))),
            );
            polynomial.coefficients.push(coefficient);
        }
        Ok(polynomial)
    }

    /// As Frobby defines it: the reduced Euler characteristic of the simplicial complex whose facets are the
    /// complements of the generators. It is 0 for the zero ideal, and for the unit ideal unless there are no
    /// variables, where it is −1.
    ///
    /// # Errors
    /// If the ideal is not squarefree, and as `options` demand.
    pub fn euler_characteristic(&self, options: &Options) -> Result<BigInt> {
        if !self.is_squarefree() {
            return Err(Error::Argument(
                "the Euler characteristic is defined for squarefree ideals; take the radical first".into(),
            ));
        }
        if self.variables() == 0 {
            return Ok(-BigInt::from(self.generators().len()));
        }
        // It is the coefficient of the product of all variables in the numerator.
        let (ranks, legend) = self.ranked();
        let top = numerator(&ranks, exponents(&legend), true, None, options)?.pop();
        Ok(top.filter(|(degree, _)| *degree == self.variables().into()).unwrap_or_default().1)
    }
}
