//! Searches: counted, collected, streamed or optimised.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use monideal::{BigInt, BigUint, Cut, Error, LocalBounds, Objective, Options, Outcome, Rows};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::convert::{Exponent, Raises, entries, exponents};
use crate::formula::Formula;
use crate::ideal::Ideal;
use crate::vectors::Vectors;
use crate::waiting::{Budget, Interest, receive, wait_for};

/// The batches that may wait for Python before the search waits too.
const WAITING_BATCHES: usize = 4;

#[pyclass(frozen, from_py_object, module = "monideal._native")]
#[derive(Clone)]
pub(crate) struct Search(pub(crate) Arc<monideal::Search>);

impl Search {
    fn make(py: Python, make: impl FnOnce() -> monideal::Result<monideal::Search> + Send) -> Raises<Self> {
        Ok(Self(py.detach(make)?.into()))
    }
}

/// The variables that each result must have, and those that none may.
type Narrowing = (Vec<usize>, Vec<usize>);

/// What is wanted of a search for sets. The second has the weights, and whether only the lightest are wanted.
#[derive(FromPyObject)]
struct Wishes(Narrowing, Option<(Option<Vec<u64>>, bool)>);

impl Wishes {
    fn applied(self, search: monideal::Search, options: &Options) -> Raises<Search> {
        let Self((with, without), ranking) = self;
        let search = search.narrowed(&with, &without, options)?;
        let search = match ranking {
            Some((weights, true)) => search.lightest(weights.as_deref())?,
            Some((weights, false)) => search.lightest_first(weights.as_deref())?,
            None => search,
        };
        Ok(Search(search.into()))
    }
}

/// The result and whether it is whole. Only a limit may have cut it short.
fn finished<T>(outcome: Outcome<T>) -> Raises<(T, bool)> {
    match outcome.into_parts() {
        (_, Some(Cut::Timeout)) => Err(Error::TimedOut.into()),
        (value, cut) => Ok((value, cut.is_none())),
    }
}

#[pymethods]
impl Search {
    #[staticmethod]
    fn components(py: Python, ideal: Ideal, algorithm: &str, shard: (u32, u32)) -> Raises<Self> {
        Self::make(py, || monideal::Search::components(&ideal.0).algorithm(algorithm.parse()?).shard(shard.0, shard.1))
    }

    #[staticmethod]
    fn alexander_dual(py: Python, ideal: Ideal, at: Option<Vec<Exponent>>) -> Raises<Self> {
        Self::make(py, || monideal::Search::alexander_dual(&ideal.0, at.map(exponents).as_deref()))
    }

    #[staticmethod]
    fn socle(py: Python, ideal: Ideal) -> Raises<Self> {
        Self::make(py, || Ok(monideal::Search::socle(&ideal.0)))
    }

    #[staticmethod]
    fn associated_primes(py: Python, ideal: Ideal) -> Raises<Self> {
        Self::make(py, || Ok(monideal::Search::associated_primes(&ideal.0)))
    }

    #[staticmethod]
    fn minimal_primes(py: Python, radical: Ideal) -> Raises<Self> {
        Self::make(py, || Ok(monideal::Search::minimal_primes(&radical.0, None)))
    }

    #[staticmethod]
    fn transversals(
        py: Python,
        sets: Vectors,
        max_size: Option<usize>,
        complement: bool,
        wishes: Wishes,
    ) -> Raises<Self> {
        wait_for(py, Budget::default(), move |options| {
            let search = if complement {
                monideal::Search::try_minimal_nonfaces(&sets.to_monomials(), max_size, options)?
            } else {
                monideal::Search::minimal_primes(&monideal::Ideal::try_new(sets.to_monomials(), options)?, max_size)
            };
            wishes.applied(search, options)
        })
    }

    #[staticmethod]
    fn solutions(py: Python, formula: Formula, max_size: Option<usize>, wishes: Wishes) -> Raises<Self> {
        wait_for(py, Budget::default(), move |options| {
            wishes.applied(monideal::Search::minimal_solutions(&formula.0, max_size, options)?, options)
        })
    }

    /// The search, and the values that its entries count into.
    #[staticmethod]
    fn local_bounds(
        py: Python,
        points: PyReadonlyArray1<i64>,
        reference: Vec<i64>,
        maximized: Vec<bool>,
    ) -> Raises<(Self, Vec<Vec<i64>>)> {
        let points = entries(&points)?;
        wait_for(py, Budget::default(), move |options| {
            let bounds = LocalBounds::try_new(&points, &reference, &maximized, options)?;
            Ok((Self(bounds.search.into()), bounds.values))
        })
    }

    /// The components, or with `are_primes` the associated primes.
    #[staticmethod]
    fn narrowed(py: Python, ideal: Ideal, are_primes: bool, narrowing: Narrowing, budget: Budget) -> Raises<Self> {
        wait_for(py, budget, move |options| {
            let all = if are_primes { monideal::Search::associated_primes } else { monideal::Search::components };
            Wishes(narrowing, None).applied(all(&ideal.0), options)
        })
    }

    fn count_by_variable(&self, py: Python, budget: Budget) -> Raises<Vec<BigUint>> {
        let search = self.0.clone();
        wait_for(py, budget, move |options| Ok(search.count_by_variable(options)?))
    }

    fn sample(&self, py: Python, count: usize, seed: u64, budget: Budget) -> Raises<Vectors> {
        let search = self.0.clone();
        wait_for(py, budget, move |options| Ok(search.sample(count, seed, options)?.into()))
    }

    fn count(&self, py: Python, budget: Budget) -> Raises<BigUint> {
        let search = self.0.clone();
        wait_for(py, budget, move |options| Ok(search.count(options)?.complete()?))
    }

    fn count_by_size(&self, py: Python, budget: Budget) -> Raises<Vec<(usize, BigUint)>> {
        let search = self.0.clone();
        wait_for(py, budget, move |options| Ok(search.count_by_size(options)?.complete()?))
    }

    /// The results, and whether they are all.
    fn collect(&self, py: Python, sort: bool, limit: Option<u64>, budget: Budget) -> Raises<(Vectors, bool)> {
        let search = self.0.clone();
        wait_for(py, budget, move |options| {
            let (mut rows, is_whole) =
                finished(search.collect(&limit.into_iter().fold(options.clone(), Options::limit))?)?;
            if sort {
                rows.try_sort(options)?;
            }
            Ok((rows.into(), is_whole))
        })
    }

    fn stream(&self, budget: Budget) -> Raises<Stream> {
        let (search, interest, (sender, receiver)) =
            (self.0.clone(), Interest::default(), mpsc::sync_channel(WAITING_BATCHES));
        let options = budget.options(&interest.0)?;
        let work = move || {
            let sink = |batch: &Rows| {
                sender.send(Ok(Some(batch.clone()))).map_or(ControlFlow::Break(()), ControlFlow::Continue)
            };
            sender.send(search.stream(&options, || sink).and_then(Outcome::complete).map(|_| None))
        };
        std::thread::Builder::new().spawn(work).map_err(PyErr::from)?;
        Ok(Stream { batches: Mutex::new(receiver), interest })
    }

    fn optimize(
        &self,
        py: Python,
        weights: Vec<BigInt>,
        minimize: bool,
        all_solutions: bool,
        budget: Budget,
    ) -> Raises<Option<(BigInt, Vectors)>> {
        let (search, objective) =
            (self.0.clone(), if minimize { Objective::minimize(weights) } else { Objective::maximize(weights) });
        let objective = if all_solutions { objective.all_solutions() } else { objective };
        Ok(wait_for(py, budget, move |options| Ok(search.optimize(&objective, options)?))?.map(|mut optimum| {
            optimum.solutions.sort();
            (optimum.value, optimum.solutions.into())
        }))
    }
}

/// A search that runs a little ahead of its reader, and stops when this is dropped.
#[pyclass(frozen, module = "monideal._native")]
pub(crate) struct Stream {
    batches: Mutex<Receiver<monideal::Result<Option<Rows>>>>,
    interest: Interest,
}

#[pymethods]
impl Stream {
    /// `None` once, after the last batch.
    fn next_batch(&self, py: Python, timeout: Option<f64>) -> Raises<Option<Vectors>> {
        let deadline = Budget::of_time(timeout).time()?.and_then(|time| Instant::now().checked_add(time));
        // After Ctrl-C, a traceback keeps this alive.
        let received = receive(py, &self.batches, deadline).inspect_err(|_| self.interest.0.cancel())?;
        Ok(received.unwrap_or(Err(Error::Incomplete))?.map(Vectors::from))
    }
}
