//! The dimension and the degree of the quotient ring.
//!
//! The codimension is the size of a smallest hitting set of the supports, which is found without listing the primes.
//! The degree is a product over independent parts. That of a part is the sum, over the primes of least codimension, of
//! the length of the quotient ring there: for a squarefree ideal just their number. Both problems are NP-hard.

use num_bigint::{BigInt, BigUint};

use crate::ideal::parts::independent_parts;
use crate::runtime::locks::Lock;
use crate::search::weighted::lightest::{count_lightest, lightest_set};
use crate::storage::matrix::{Entry, Matrix};
use crate::storage::ranks::rank;
use crate::{Ideal, Monomials, Options, Polynomial, Result, Rows, Search};

/// With more primes of least codimension, one Hilbert series is cheaper than one for each.
const MOST_LENGTHS: u32 = 1 << 12;

impl Ideal {
    /// The fewest variables of a minimal prime: the size of a smallest hitting set. It is 0 for the zero ideal,
    /// and `None` for the unit ideal, which has no primes.
    pub fn codimension(&self, options: &Options) -> Result<Option<usize>> {
        let radical = self.try_radical(options)?;
        let (sets, _) = rank(radical.matrix());
        let smallest = lightest_set(&sets, &vec![1; sets.columns], options)?;
        Ok(smallest.map(|chosen| chosen.into_iter().filter(|&is_chosen| is_chosen).count()))
    }

    /// The Krull dimension of the quotient ring: the number of variables less the [codimension](Self::codimension).
    /// It is `None` for the unit ideal, where most systems say −1.
    pub fn dimension(&self, options: &Options) -> Result<Option<usize>> {
        Ok(self.codimension(options)?.map(|codimension| self.variables() - codimension))
    }

    /// The degree (multiplicity) of the quotient ring, where every variable has degree 1; for an Artinian ideal, the
    /// number of standard monomials. It is 1 for the zero ideal, and 0 for the unit ideal.
    pub fn degree(&self, options: &Options) -> Result<BigUint> {
        if self.is_unit() {
            return Ok(BigUint::ZERO);
        }
        let parts = independent_parts(self.matrix());
        parts
            .iter()
            .map(|part| self.with_rows(part.ranks.clone().into_owned(), options)?.sum_of_lengths(&options.for_step()))
            .product()
    }

    /// The ideal of other rows with this ideal's codes.
    pub(super) fn with_rows(&self, rows: Matrix, options: &Options) -> Result<Self> {
        Self::try_new(Monomials { rows, codes: self.generators().codes.clone() }, options)
    }

    /// The sum, over the primes of least codimension, of the length of the quotient ring there.
    fn sum_of_lengths(&self, options: &Options) -> Result<BigUint> {
        let radical = self.try_radical(options)?;
        let primes = count_lightest(radical.matrix(), &vec![1; self.variables()], options)?;
        if self.is_squarefree() {
            return Ok(primes);
        }
        let codimension = radical.codimension(options)?;
        if primes > MOST_LENGTHS.into() {
            return multiplicity(&self.hilbert_numerator(options)?, codimension.unwrap_or(0), options);
        }
        let smallest = Search::minimal_primes(&radical, None).lightest(None)?;
        let sum = Lock::new(BigUint::ZERO);
        let add = |primes: &Rows| {
            let lengths: Result<BigUint> = (0..primes.len()).map(|index| self.length_at(primes, index, options)).sum();
            lengths.map(|lengths| *sum.lock() += lengths)
        };
        smallest.stream_to(options, &|| Box::new(add))?.complete()?;
        Ok(sum.into_inner())
    }

    /// The number of standard monomials once the variables outside a minimal prime are set to 1.
    fn length_at(&self, primes: &Rows, index: usize, options: &Options) -> Result<BigUint> {
        let prime: Vec<usize> = primes.powers(index).map(|(variable, _)| variable).collect();
        let inside =
            |entry: Entry| prime.binary_search(&entry.column()).ok().map(|column| Entry::new(column, entry.value));
        let numerator =
            self.with_rows(self.matrix().filter_map(prime.len(), inside), options)?.hilbert_numerator(options)?;
        multiplicity(&numerator, prime.len(), options)
    }
}

/// A numerator is (1 − t)^c times a polynomial, whose value at 1 this is: its c-th derivative over ±c!.
fn multiplicity(numerator: &Polynomial, codimension: usize, options: &Options) -> Result<BigUint> {
    let falling = |top: BigInt| (0..codimension).map(|i| &top - i).product::<BigInt>();
    let mut derivative = BigInt::ZERO;
    for (degree, coefficient) in numerator.by_degree() {
        options.check()?;
        derivative += coefficient * falling(degree.into());
    }
    Ok((derivative / falling(codimension.into())).into_parts().1)
}
