//! Decompositions and bounds that are updated step by step.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use numpy::PyArray1;
use pyo3::prelude::*;

use crate::convert::{Exponent, Raises, exponents};
use crate::vectors::Vectors;

#[pyclass(module = "monideal._native")]
pub(crate) struct OnlineDecomposition(monideal::OnlineDecomposition);

#[pyclass(frozen, module = "monideal._native")]
pub(crate) struct Change(monideal::Change);

#[pymethods]
impl Change {
    fn removed(&self) -> Vectors {
        self.0.removed().into()
    }

    fn added(&self) -> Vectors {
        self.0.added().into()
    }
}

#[pymethods]
impl OnlineDecomposition {
    #[new]
    fn new(variables: usize) -> Self {
        Self(monideal::OnlineDecomposition::new(variables))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn add(&mut self, py: Python, monomial: Vec<Exponent>) -> Raises<Change> {
        Ok(Change(py.detach(|| self.0.add(&exponents(monomial)))?))
    }

    fn contains(&self, monomial: Vec<Exponent>) -> Raises<bool> {
        Ok(self.0.contains(&exponents(monomial))?)
    }

    fn components(&self, py: Python) -> Vectors {
        py.detach(|| self.0.components().into())
    }

    fn generators(&self, py: Python) -> Vectors {
        py.detach(|| self.0.ideal().generators().clone().into())
    }
}

/// A float that keeps its sign of zero but does not compare by it. The Python side refuses NaN.
#[derive(Clone, Copy)]
struct Float(f64);

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0 + 0.0).total_cmp(&(other.0 + 0.0))
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Float {}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0 + 0.0).to_bits().hash(state);
    }
}

type Flat<'py> = Bound<'py, PyArray1<f64>>;

fn floats(values: Vec<f64>) -> Vec<Float> {
    values.into_iter().map(Float).collect()
}

fn flat(py: Python<'_>, values: Vec<Float>) -> Flat<'_> {
    PyArray1::from_iter(py, values.into_iter().map(|value| value.0))
}

#[pyclass(module = "monideal._native")]
pub(crate) struct OnlineBounds(monideal::OnlineBounds<Float>);

#[pymethods]
impl OnlineBounds {
    #[new]
    fn new(reference: Vec<f64>, maximized: Vec<bool>) -> Raises<Self> {
        Ok(Self(monideal::OnlineBounds::new(&floats(reference), &maximized)?))
    }

    fn __len__(&self) -> usize {
        self.0.count()
    }

    fn add<'py>(&mut self, py: Python<'py>, point: Vec<f64>) -> Raises<(Flat<'py>, Flat<'py>)> {
        let (removed, added) = py.detach(|| self.0.add(&floats(point)))?;
        Ok((flat(py, removed), flat(py, added)))
    }

    fn contains(&self, point: Vec<f64>) -> Raises<bool> {
        Ok(self.0.is_in_search_region(&floats(point))?)
    }

    fn bounds<'py>(&self, py: Python<'py>) -> Flat<'py> {
        flat(py, self.0.bounds())
    }
}
