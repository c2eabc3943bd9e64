//! New ideals from old ones, and membership.
//!
//! A product or an intersection combines each pair of generators, and minimises in batches, so that memory follows the
//! result and not the pairs. An intersection first tries the union of the components, for as long as the pairs
//! would take.

use num_bigint::BigUint;

use super::duals::{dual_at, if_sooner_than_pairs};
use crate::runtime::error::expect_variables;
use crate::{Ideal, Monomial, Monomials, Options, Result};

/// Pairs are minimised whenever there are this many more than were minimal the last time.
const PAIRS_AT_ONCE: usize = 1 << 18;
const PAIRS_PER_CHECK: usize = 1 << 10;

impl Ideal {
    /// Whether the monomial with these exponents is in the ideal. None is in the zero ideal, and all in the unit ideal.
    ///
    /// # Errors
    /// If it has another number of variables.
    pub fn contains(&self, monomial: &[BigUint]) -> Result<bool> {
        expect_variables(self.variables(), monomial.len())?;
        Ok(self
            .generators()
            .iter()
            .any(|generator| generator.powers().all(|(variable, exponent)| exponent <= monomial[variable])))
    }

    /// I·J.
    ///
    /// # Errors
    /// If the rings differ, and as `options` demand.
    pub fn product(&self, other: &Self, options: &Options) -> Result<Self> {
        self.of_pairs(other, options, |a, b| a + b)
    }

    /// I to this power. The power 0 is the unit ideal, even of the zero ideal.
    pub fn power(&self, exponent: u64, options: &Options) -> Result<Self> {
        if exponent > 0 && self.generators().len() <= 1 {
            return Self::try_new(self.generators().map(|_, own| own * exponent), options);
        }
        // Squaring would pair two large ideals, which costs more than all these steps together.
        (0..exponent).try_fold(Self::unit(self.variables()), |power, _| power.product(self, options))
    }

    /// The intersection of ideals in `variables` variables. That of none is the unit ideal.
    ///
    /// # Errors
    /// If an ideal has another number of variables, and as `options` demand.
    pub fn intersection<'a>(
        variables: usize,
        ideals: impl IntoIterator<Item = &'a Self>,
        options: &Options,
    ) -> Result<Self> {
        let (mut irreducible, mut others) = (Monomials::new(variables), Vec::new());
        for ideal in ideals {
            expect_variables(variables, ideal.variables())?;
            if ideal.matrix().rows().all(|generator| generator.len() == 1) {
                irreducible.push(ideal.generators().iter().flat_map(Monomial::powers));
            } else {
                others.push(ideal);
            }
        }
        others
            .into_iter()
            .try_fold(Self::from_components(&irreducible, options)?, |all, ideal| all.meet(ideal, options))
    }

    /// The intersection of two ideals: from all their components, or from the lcm of each pair of generators.
    pub(super) fn meet(&self, other: &Self, options: &Options) -> Result<Self> {
        let by_components = |options: &Options| {
            let at: Vec<BigUint> =
                self.generators().lcm().into_iter().zip(other.generators().lcm()).map(|(a, b)| a.max(b)).collect();
            dual_at(&dual_at(self, &at, options)?.try_sum(&dual_at(other, &at, options)?, options)?, &at, options)
        };
        let pairs = self.generators().len().saturating_mul(other.generators().len());
        if_sooner_than_pairs(pairs, options, by_components)?.map_or_else(|| self.of_pairs(other, options, Ord::max), Ok)
    }

    /// The intersection of irreducible ideals, each given as in a [`Rows`](crate::Rows): the way back from a
    /// decomposition. They may be redundant. None give the unit ideal, and a row of zeros the zero ideal.
    pub fn from_components(components: &Monomials, options: &Options) -> Result<Self> {
        // Alexander duality turns components into generators and back, so the engine does this too.
        let top = components.lcm();
        let dual = Self::try_new(components.map(|variable, exponent| &top[variable] + 1u32 - exponent), options)?;
        dual_at(&dual, &top, options)
    }

    /// The ideal of `combine` over all pairs of generators, applied to their exponents.
    pub(super) fn of_pairs(
        &self,
        other: &Self,
        options: &Options,
        combine: impl Fn(BigUint, BigUint) -> BigUint,
    ) -> Result<Self> {
        self.of_each_pair(other, options, |a, b, pairs| {
            pairs.push(zipped(a, b).map(|(variable, a, b)| (variable, combine(a, b))))
        })
    }

    /// The ideal of what `append` makes of each pair of generators.
    pub(super) fn of_each_pair(
        &self,
        other: &Self,
        options: &Options,
        append: impl Fn(Monomial, Monomial, &mut Monomials),
    ) -> Result<Self> {
        expect_variables(self.variables(), other.variables())?;
        let (mut pairs, mut minimal) = (Monomials::new(self.variables()), 0);
        for a in self.generators().iter() {
            for (number, b) in other.generators().iter().enumerate() {
                if number.is_multiple_of(PAIRS_PER_CHECK) {
                    options.check()?;
                }
                append(a, b, &mut pairs);
            }
            if pairs.len() > 2 * minimal + PAIRS_AT_ONCE {
                pairs = Self::try_new(pairs, options)?.generators().clone();
                minimal = pairs.len();
                options.check_memory(size_of_val(pairs.rows.entries.as_slice()) * 3)?;
            }
        }
        Self::try_new(pairs, options)
    }
}

/// Each variable that is in either, with its exponent in both.
pub(super) fn zipped(a: Monomial, b: Monomial) -> impl Iterator<Item = (usize, BigUint, BigUint)> {
    let (mut a, mut b) = (a.powers().peekable(), b.powers().peekable());
    std::iter::from_fn(move || {
        let variable = a.peek().into_iter().chain(b.peek()).map(|power| power.0).min()?;
        let [a, b] = [a.next_if(|power| power.0 == variable), b.next_if(|power| power.0 == variable)];
        Some((variable, a.unwrap_or_default().1, b.unwrap_or_default().1))
    })
}
