//! Decompositions and bounds that are updated step by step.

use pyo3::prelude::*;

use crate::convert::{Exponent, Raises, exponents};
use crate::float::{Flat, Float, flat, floats};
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
