//! Quotients and saturations.
//!
//! The colon by an ideal is the intersection of those by its generators. Or it is done for each irreducible component,
//! where it is a subtraction. The second way is tried whenever the work of the first has grown fourfold.

use num_bigint::BigUint;
use num_traits::{CheckedSub, Zero};

use super::arithmetic::zipped;
use super::duals::{Dual, if_sooner_than_pairs};
use crate::runtime::error::expect_variables;
use crate::{Ideal, Monomial, Monomials, Options, Result};

const GROWTH_BETWEEN_TRIES: usize = 4;

#[derive(Clone, Copy)]
enum Colon {
    Quotient,
    Saturation,
}

impl Colon {
    /// What becomes of an exponent of a generator.
    fn reduce(self, own: BigUint, divisor: &BigUint) -> BigUint {
        match self {
            _ if divisor.is_zero() => own,
            Self::Quotient => own.checked_sub(divisor).unwrap_or_default(),
            Self::Saturation => BigUint::ZERO,
        }
    }

    /// Appends what becomes of a generator of the dual at `at`, unless its component becomes the unit ideal.
    fn append(self, dual: Monomial, divisor: Monomial, at: &[BigUint], all: &mut Monomials) {
        let raised = zipped(dual, divisor).map(|(variable, own, more)| match self {
            _ if own.is_zero() || more.is_zero() => Some((variable, own)),
            Self::Quotient => Some((variable, own + more)).filter(|(_, sum)| *sum <= at[variable]),
            Self::Saturation => None,
        });
        if let Some(powers) = raised.collect::<Option<Vec<_>>>() {
            all.push(powers);
        }
    }

    fn by_components(self, ideal: &Ideal, divisors: &Ideal, options: &Options) -> Result<Ideal> {
        let Dual { ideal: dual, at } = Dual::of(ideal, options)?;
        let ideal = dual.of_each_pair(divisors, options, |dual, divisor, all| self.append(dual, divisor, &at, all))?;
        Dual { ideal, at }.into_primal(options)
    }

    fn of(self, ideal: &Ideal, divisors: &Ideal, options: &Options) -> Result<Ideal> {
        expect_variables(ideal.variables(), divisors.variables())?;
        let (mut all, mut pairs, mut pairs_at_last_try) = (Ideal::unit(ideal.variables()), 0, 0);
        for divisor in divisors.generators().iter().map(Monomial::to_vec) {
            let reduced = ideal.generators().map(|variable, own| self.reduce(own, &divisor[variable]));
            let part = Ideal::try_new(reduced, options)?;
            if part.try_contains_ideal(&all, options)? {
                continue;
            }
            pairs += all.generators().len() * part.generators().len();
            if pairs > GROWTH_BETWEEN_TRIES * pairs_at_last_try && !all.is_unit() {
                pairs_at_last_try = pairs;
                let by_components = |options: &Options| self.by_components(ideal, divisors, options);
                if let Some(colon) = if_sooner_than_pairs(pairs, options, by_components)? {
                    return Ok(colon);
                }
            }
            all = if all.is_unit() { part } else { all.meet(&part, options)? };
        }
        Ok(all)
    }
}

impl Ideal {
    /// I : J, the monomials whose product with all of J is in I. With J = 0 it is the unit ideal.
    ///
    /// # Errors
    /// If the rings differ, and as `options` demand.
    pub fn quotient(&self, other: &Self, options: &Options) -> Result<Self> {
        Colon::Quotient.of(self, other, options)
    }

    /// I : J^∞, the union of I : J^k over all k. With J = 0 it is the unit ideal.
    ///
    /// # Errors
    /// If the rings differ, and as `options` demand.
    pub fn saturation(&self, other: &Self, options: &Options) -> Result<Self> {
        Colon::Saturation.of(self, &other.try_radical(options)?, options)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ideals that are small enough for the oracle never come this way.
    #[test]
    fn the_way_by_components_agrees_with_that_by_generators() {
        let (mut rng, options) = (fastrand::Rng::with_seed(1), Options::default());
        for colon in [Colon::Quotient, Colon::Saturation].repeat(300) {
            let [ideal, divisors] = [(8, 5), (4, 2)].map(|(most, top)| {
                let mut rows = Monomials::new(4);
                (0..rng.usize(..most)).for_each(|_| rows.push_row(&[(); 4].map(|()| rng.u32(..top))));
                Ideal::new(rows)
            });
            assert_eq!(colon.by_components(&ideal, &divisors, &options), colon.of(&ideal, &divisors, &options));
        }
    }
}
