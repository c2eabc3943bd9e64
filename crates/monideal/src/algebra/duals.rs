//! An ideal by its irreducible components, which are kept as the generators of its Alexander dual.
//!
//! Minimising those drops the redundant components. So an operation that is simple on components costs a decomposition,
//! that operation, and the decomposition that leads back.

use std::time::Duration;

use num_bigint::BigUint;

use crate::{Error, Ideal, Options, Result, Search};

/// What it takes to combine two generators and to minimise, on the colons of `bench/run.py betti`.
const TIME_PER_PAIR: Duration = Duration::from_nanos(100);
/// Fewer pairs take less time than it takes to set up two decompositions.
const FEWEST_PAIRS: usize = 1 << 13;

/// The Alexander dual of an ideal at the monomial `at`. The component with x^b is the generator with x^(at + 1 − b).
#[derive(Clone, PartialEq)]
pub(super) struct Dual {
    pub(super) ideal: Ideal,
    pub(super) at: Vec<BigUint>,
}

pub(super) fn dual_at(ideal: &Ideal, at: &[BigUint], options: &Options) -> Result<Ideal> {
    let generators = Search::alexander_dual(ideal, Some(at))?.collect(&options.for_step())?.complete()?;
    Ideal::try_new(generators.to_monomials(), options)
}

impl Dual {
    pub(super) fn of(ideal: &Ideal, options: &Options) -> Result<Self> {
        let at = ideal.generators().lcm();
        Ok(Self { ideal: dual_at(ideal, &at, options)?, at })
    }

    pub(super) fn into_primal(self, options: &Options) -> Result<Ideal> {
        dual_at(&self.ideal, &self.at, options)
    }
}

/// The result of a way by components, if that takes no longer than so many pairs of generators would. Nobody can tell
/// the number of components beforehand, and so this at most doubles the time.
pub(super) fn if_sooner_than_pairs(
    pairs: usize,
    options: &Options,
    by_components: impl FnOnce(&Options) -> Result<Ideal>,
) -> Result<Option<Ideal>> {
    if pairs < FEWEST_PAIRS {
        return Ok(None);
    }
    let time = TIME_PER_PAIR.mul_f64(pairs as f64).min(options.time_left().unwrap_or(Duration::MAX));
    match by_components(&options.clone().timeout(time).memory_limit(options.room_for_attempt())) {
        Err(Error::TimedOut | Error::MemoryLimit(_)) => options.check().map(|()| None),
        done => done.map(Some),
    }
}
