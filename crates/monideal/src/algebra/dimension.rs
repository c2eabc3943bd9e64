//! The dimension and the degree of the quotient ring.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use crate::ideal::parts::independent_parts;
use crate::storage::sparse::{Entry, Sparse};
use crate::{Ideal, Monomials, Objective, Options, Result, Rows, Search};

impl Ideal {
    /// The fewest variables of a minimal prime, by branch and bound. It is 0 for the zero ideal, and `None` for the
    /// unit ideal, which has no primes.
    ///
    /// # Errors
    /// As `options` demand.
    pub fn codimension(&self, options: &Options) -> Result<Option<usize>> {
        let smallest =
            Search::minimal_primes(self, None).optimize(&Objective::minimize(vec![1; self.variables()]), options)?;
        Ok(smallest.and_then(|smallest| smallest.value.to_usize()))
    }

    /// The Krull dimension of the quotient ring: the number of variables less the [codimension](Self::codimension).
    /// It is `None` for the unit ideal, where most systems say −1.
    ///
    /// # Errors
    /// As `options` demand.
    pub fn dimension(&self, options: &Options) -> Result<Option<usize>> {
        Ok(self.codimension(options)?.map(|codimension| self.variables() - codimension))
    }

    /// The degree (multiplicity) of the quotient ring; for an Artinian ideal, the number of standard monomials.
    /// It is 1 for the zero ideal, and 0 for the unit ideal.
    ///
    /// # Errors
    /// As `options` demand.
    pub fn degree(&self, options: &Options) -> Result<BigUint> {
        if self.is_unit() {
            return Ok(BigUint::ZERO);
        }
        let parts = independent_parts(self.matrix());
        parts
            .iter()
            .map(|part| self.with_rows(part.ranks.clone().into_owned()).sum_of_lengths(&options.for_step()))
            .product()
    }

    /// The ideal of other rows with this ideal's codes.
    fn with_rows(&self, rows: Sparse) -> Self {
        Self::new(Monomials { rows, codes: self.generators().codes.clone() })
    }

    /// The sum, over the primes of least codimension, of the length of the quotient ring there.
    fn sum_of_lengths(&self, options: &Options) -> Result<BigUint> {
        let smallest = Search::minimal_primes(self, self.codimension(options)?);
        if self.is_squarefree() {
            return smallest.count(options)?.complete();
        }
        let sum = Mutex::new(Ok(BigUint::ZERO));
        let add = |primes: &Rows| {
            let lengths: Result<BigUint> = (0..primes.len()).map(|index| self.length_at(primes, index, options)).sum();
            let mut sum = sum.lock().unwrap_or_else(PoisonError::into_inner);
            *sum = sum.clone().and_then(|sum| Ok(sum + lengths?));
            if sum.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        smallest.stream(options, || add)?.or_limit()?;
        sum.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// The number of standard monomials once the variables outside a minimal prime are set to 1.
    fn length_at(&self, primes: &Rows, index: usize, options: &Options) -> Result<BigUint> {
        let prime: Vec<usize> = primes.powers(index).map(|(variable, _)| variable).collect();
        let inside =
            |entry: Entry| prime.binary_search(&entry.column()).ok().map(|column| Entry::new(column, entry.value));
        let numerator = self.with_rows(self.matrix().filter_map(prime.len(), inside)).hilbert_numerator(options)?;
        // The numerator is (1 − t)^c times a polynomial whose value at 1 is wanted: its c-th derivative over ±c!.
        let binomial =
            |top: BigInt| (0..prime.len()).fold(BigInt::from(1), |product, i| product * (&top - i) / (i + 1));
        let degree_of = |monomial: crate::Monomial| monomial.powers().map(|(_, exponent)| BigInt::from(exponent)).sum();
        let length: BigInt =
            numerator.terms().map(|(coefficient, monomial)| coefficient * binomial(degree_of(monomial))).sum();
        Ok(length.into_parts().1)
    }
}
