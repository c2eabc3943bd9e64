//! Minimal sets that are kept, and the questions on them.

use std::sync::{Mutex, PoisonError};

use monideal::{BigUint, Monomials, Options};
use pyo3::prelude::*;

use crate::convert::Raises;
use crate::search::Search;
use crate::vectors::Vectors;
use crate::waiting::{Budget, wait_for, wait_unless_quick};

const SETS_PER_BATCH: usize = 1024;

#[pyclass(frozen, module = "monideal._native")]
pub(crate) struct Transversals(monideal::Transversals);

fn vectors(elements: usize, sets: impl IntoIterator<Item = Vec<usize>>) -> Vectors {
    let mut monomials = Monomials::new(elements);
    sets.into_iter().for_each(|set| monomials.push(set.into_iter().map(|element| (element, 1u32))));
    monomials.into()
}

impl Transversals {
    fn ask<T: Send + 'static>(
        &self,
        py: Python,
        budget: Budget,
        question: impl Fn(&monideal::Transversals, &Options) -> monideal::Result<T> + Send + Sync + 'static,
    ) -> Raises<T> {
        let all = self.0.clone();
        wait_unless_quick(py, true, budget, move |options| question(&all, options))
    }
}

#[pymethods]
impl Transversals {
    #[new]
    fn new(py: Python, search: Search, budget: Budget) -> Raises<Self> {
        wait_for(py, budget, move |options| Ok(Self(monideal::Transversals::new(&search.0, options)?)))
    }

    #[staticmethod]
    fn from_bytes(py: Python, bytes: &[u8]) -> Raises<Self> {
        let bytes = bytes.to_vec();
        wait_for(py, Budget::default(), move |options| Ok(Self(monideal::Transversals::from_bytes(&bytes, options)?)))
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn elements(&self) -> usize {
        self.0.elements()
    }

    fn count(&self) -> BigUint {
        self.0.count().clone()
    }

    fn get(&self, place: BigUint) -> Option<Vec<usize>> {
        self.0.get(&place)
    }

    fn contains(&self, elements: Vec<usize>) -> bool {
        self.0.contains(&elements)
    }

    fn batches(&self) -> Batches {
        Batches { elements: self.0.elements(), sets: Mutex::new(Box::new(self.0.iter())) }
    }

    fn count_by_size(&self, py: Python, budget: Budget) -> Raises<Vec<(usize, BigUint)>> {
        self.ask(py, budget, monideal::Transversals::count_by_size)
    }

    fn count_by_element(&self, py: Python, budget: Budget) -> Raises<Vec<BigUint>> {
        self.ask(py, budget, monideal::Transversals::count_by_element)
    }

    fn narrowed(&self, py: Python, with_all: Vec<usize>, without: Vec<usize>, budget: Budget) -> Raises<Self> {
        self.ask(py, budget, move |all, options| all.narrowed(&with_all, &without, options).map(Self))
    }

    fn of_sizes(&self, py: Python, least: usize, most: usize, budget: Budget) -> Raises<Self> {
        self.ask(py, budget, move |all, options| all.of_sizes(least..=most, options).map(Self))
    }

    fn sample(&self, py: Python, count: usize, seed: u64, budget: Budget) -> Raises<Vectors> {
        self.ask(py, budget, move |all, options| Ok(vectors(all.elements(), all.sample(count, seed, options)?)))
    }

    fn lightest(&self, py: Python, weights: Option<Vec<u64>>, budget: Budget) -> Raises<Self> {
        self.ask(py, budget, move |all, options| all.lightest(weights.as_deref(), options).map(Self))
    }

    fn heaviest(&self, py: Python, weights: Option<Vec<u64>>, budget: Budget) -> Raises<Self> {
        self.ask(py, budget, move |all, options| all.heaviest(weights.as_deref(), options).map(Self))
    }
}

#[pyclass(frozen, module = "monideal._native")]
pub(crate) struct Batches {
    elements: usize,
    sets: Mutex<Box<dyn Iterator<Item = Vec<usize>> + Send>>,
}

#[pymethods]
impl Batches {
    /// It is empty after the last set.
    fn next_batch(&self) -> Vectors {
        vectors(self.elements, self.sets.lock().unwrap_or_else(PoisonError::into_inner).by_ref().take(SETS_PER_BATCH))
    }
}
