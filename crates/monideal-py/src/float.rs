//! Floats in a total order.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use numpy::PyArray1;
use pyo3::prelude::*;

/// A float that keeps its sign of zero but does not compare by it. The Python side refuses NaN.
#[derive(Clone, Copy)]
pub(crate) struct Float(pub(crate) f64);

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

pub(crate) type Flat<'py> = Bound<'py, PyArray1<f64>>;

pub(crate) fn floats(values: Vec<f64>) -> Vec<Float> {
    values.into_iter().map(Float).collect()
}

pub(crate) fn flat(py: Python<'_>, values: Vec<Float>) -> Flat<'_> {
    PyArray1::from_iter(py, values.into_iter().map(|value| value.0))
}
