//! Enumerating the components of an ideal, and the lists that are the components under another name.

mod thresholds;
mod optimize;
mod outcome;
mod plan;
mod pool;
mod run;
mod units;

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use num_bigint::BigUint;

use crate::engine::walker::Span;
use crate::error::expect_variables;
use crate::storage::sparse::Sparse;
use crate::{Algorithm, Error, Ideal, Legend, Options, Result, Rows};
pub use optimize::{Objective, Optimum};
pub use outcome::{Cut, Outcome};
use plan::Plan;
use run::{Run, Sink};
pub use units::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wanted {
    Components,
    /// Those with every variable.
    Socle,
    /// Their distinct sets of variables.
    Primes,
    /// Those with at most this many variables.
    AtMost(usize),
}

/// A list of exponent vectors, described but not yet found. It can be counted, collected or streamed, many times.
///
/// The order of the results is unspecified. On one thread it is the same from run to run.
///
/// ```
/// use monideal::{Ideal, Options, Search};
///
/// let ideal = Ideal::from_rows([[4u32, 0, 0], [0, 4, 0], [3, 2, 2], [1, 3, 2], [2, 1, 3]]);
/// let count = Search::components(&ideal).count(&Options::default())?.complete()?;
/// assert_eq!(count, 6u32.into());
/// # Ok::<(), monideal::Error>(())
/// ```
pub struct Search {
    ranks: Sparse,
    legend: Arc<Legend>,
    wanted: Wanted,
    algorithm: Algorithm,
    plan: OnceLock<Arc<Plan>>,
    fingerprint: OnceLock<u64>,
    /// The part to search, from 0, and the number of parts.
    shard: (u32, u32),
}

impl Search {
    fn new(ideal: &Ideal, wanted: Wanted, relabel: Option<&dyn Fn(usize, BigUint) -> BigUint>) -> Self {
        let (ranks, legend) = ideal.ranked();
        let legend = Arc::new(relabel.map(|relabel| legend.map(relabel)).unwrap_or(legend));
        let (plan, fingerprint) = Default::default();
        Self { ranks, legend, wanted, algorithm: Algorithm::Auto, plan, fingerprint, shard: (0, 1) }
    }

    /// The components, with `relabel(variable, exponent)` in place of each exponent.
    pub(crate) fn relabelled(ideal: &Ideal, relabel: &dyn Fn(usize, BigUint) -> BigUint) -> Self {
        Self::new(ideal, Wanted::Components, Some(relabel))
    }

    /// The irreducible components. The zero ideal has one, all zeros; the unit ideal has none.
    pub fn components(ideal: &Ideal) -> Self {
        Self::new(ideal, Wanted::Components, None)
    }

    /// The minimal generators of the Alexander dual at the monomial `at`, or else at the generators' lcm.
    /// The zero and the unit ideal are each other's dual.
    ///
    /// # Errors
    /// If `at` has another number of variables, or some minimal generator does not divide it.
    pub fn alexander_dual(ideal: &Ideal, at: Option<&[BigUint]>) -> Result<Self> {
        let lcm = ideal.generators().lcm();
        let at = at.unwrap_or(&lcm);
        expect_variables(ideal.variables(), at.len())?;
        if let Some(variable) = (0..at.len()).find(|&variable| at[variable] < lcm[variable]) {
            return Err(Error::Argument(format!(
                "every minimal generator must divide the monomial of the dual, but variable {} has exponent {} in it and {} in a generator",
                variable + 1,
                at[variable],
                lcm[variable]
            )));
        }
        Ok(Self::relabelled(ideal, &|variable, exponent| &at[variable] + 1u32 - exponent))
    }

    /// The maximal standard monomials: those outside the ideal whose product with any variable is inside.
    /// There are none if a variable is unused. In a ring without variables, the zero ideal has the monomial 1.
    pub fn socle(ideal: &Ideal) -> Self {
        if ideal.matrix().column_sizes().contains(&0) {
            return Self::components(&Ideal::unit(ideal.variables()));
        }
        Self::new(ideal, Wanted::Socle, Some(&|_, exponent| exponent - 1u32))
    }

    /// The associated primes, as rows of 0 and 1. The zero ideal has one, all zeros; the unit ideal has none.
    ///
    /// Unless each variable has only one exponent, they are all found and held before the first is delivered.
    pub fn associated_primes(ideal: &Ideal) -> Self {
        let search = Self::new(ideal, Wanted::Primes, Some(&|_, _| 1u32.into()));
        if search.ranks.max_value() <= 1 { Self { wanted: Wanted::Components, ..search } } else { search }
    }

    /// The minimal primes, as rows of 0 and 1: the minimal hitting sets of the generators' sets of variables.
    /// The zero ideal has one, all zeros; the unit ideal has none.
    ///
    /// With `max_size`, only those of at most that many variables, and the search for larger ones is pruned.
    pub fn minimal_primes(ideal: &Ideal, max_size: Option<usize>) -> Self {
        let wanted = max_size.map_or(Wanted::Components, Wanted::AtMost);
        if ideal.is_squarefree() { Self::new(ideal, wanted, None) } else { Self::new(&ideal.radical(), wanted, None) }
    }

    /// Uses this algorithm.
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, plan: OnceLock::new(), fingerprint: OnceLock::new(), ..self }
    }

    /// What the cells of every batch stand for.
    pub fn legend(&self) -> &Legend {
        &self.legend
    }

    /// Counts the results in constant memory. The counts of independent parts are multiplied, not enumerated.
    /// A count that is cut short is a lower bound.
    ///
    /// # Errors
    /// As for [`stream`](Self::stream).
    pub fn count(&self, options: &Options) -> Result<Outcome<BigUint>> {
        if options.limit.is_none() && self.shard.1 == 1 {
            match self.count_by_parts(options) {
                Ok(Some(count)) => return Ok(Outcome::Complete(count)),
                Ok(None) => {}
                Err(error) => return timeout_as_outcome(error, BigUint::ZERO),
            }
        }
        Ok(self.stream(options, || |_: &Rows| ControlFlow::Continue(()))?.map(BigUint::from))
    }

    /// Finds and holds all results.
    ///
    /// # Errors
    /// As for [`stream`](Self::stream), and if they exceed the memory limit.
    pub fn collect(&self, options: &Options) -> Result<Outcome<Rows>> {
        collect(&self.legend, options, |make_sink| self.stream(options, make_sink))
    }

    /// Hands the results to sinks, in batches that are never empty, and returns their number.
    ///
    /// Each thread calls `make_sink` once. A sink that breaks ends the search, though other threads may still deliver
    /// a batch each. The engine's memory does not grow with the number of results.
    ///
    /// # Errors
    /// If the search is cancelled, the back end is not available, or an algorithm that holds its results exceeds
    /// the memory limit.
    pub fn stream<S>(&self, options: &Options, make_sink: impl Fn() -> S + Sync) -> Result<Outcome<u64>>
    where
        S: FnMut(&Rows) -> ControlFlow<()>,
    {
        let plan = match self.plan(options) {
            Ok(plan) => plan,
            Err(error) => return timeout_as_outcome(error, 0),
        };
        let spans: Vec<Span> = self.spans(&plan, options)?;
        Ok(Run::new(&plan, options, spans, None)?.finish(&|| Box::new(make_sink()))?.0)
    }

    fn plan(&self, options: &Options) -> Result<Arc<Plan>> {
        if let Some(plan) = self.plan.get() {
            return Ok(plan.clone());
        }
        let plan = Arc::new(Plan::new(self, options)?);
        // A limit ends the collection of primes early.
        let is_whole = self.wanted != Wanted::Primes || options.limit.is_none();
        Ok(if is_whole { self.plan.get_or_init(|| plan).clone() } else { plan })
    }
}

fn timeout_as_outcome<T>(error: Error, nothing: T) -> Result<Outcome<T>> {
    if error == Error::TimedOut { Ok(Outcome::Partial(nothing, Cut::Timeout)) } else { Err(error) }
}

fn collect(
    legend: &Arc<Legend>,
    options: &Options,
    stream: impl for<'s> FnOnce(&(dyn Fn() -> Sink<'s> + Sync)) -> Result<Outcome<u64>>,
) -> Result<Outcome<Rows>> {
    let all = Mutex::new(Rows::new(legend.clone()));
    let append = |batch: &Rows| {
        let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
        all.append(batch);
        options.check_memory(all.held_bytes()).map_or(ControlFlow::Break(()), ControlFlow::Continue)
    };
    let outcome = stream(&|| Box::new(append))?;
    let all = all.into_inner().unwrap_or_else(PoisonError::into_inner);
    options.check_memory(all.held_bytes())?;
    Ok(outcome.map(|_| all))
}

impl Ideal {
    /// The irreducible components, found with the default [`Options`]. See [`Search::components`].
    ///
    /// # Errors
    /// If `MONIDEAL_SIMD` names a back end that is not available.
    pub fn irreducible_decomposition(&self) -> Result<Rows> {
        Search::components(self).collect(&Options::default())?.complete()
    }
}
