//! Formulas, and their probability.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::convert::Raises;
use crate::vectors::Vectors;
use crate::waiting::{Budget, wait_unless_quick};

#[pyclass(frozen, from_py_object, module = "monideal._native")]
#[derive(Clone)]
pub(crate) struct Formula(pub(crate) Arc<monideal::Formula>);

#[pymethods]
impl Formula {
    #[staticmethod]
    fn of_sets(sets: Vectors) -> Self {
        Self(monideal::Formula::of_sets(&sets.to_monomials()).into())
    }

    /// Each gate is its least number of inputs that must hold, and those inputs.
    #[new]
    fn new(elements: usize, gates: Vec<(usize, Vec<usize>)>) -> Raises<Self> {
        let mut formula = monideal::Formula::new(elements);
        gates.iter().try_for_each(|(least, inputs)| formula.at_least(*least, inputs).map(drop))?;
        Ok(Self(formula.into()))
    }

    fn gates(&self) -> Vec<(usize, Vec<usize>)> {
        self.0.gates().map(|(least, inputs)| (least, inputs.to_vec())).collect()
    }

    fn dual(&self) -> Self {
        Self(self.0.dual().into())
    }

    fn probability(&self, py: Python, probabilities: Vec<f64>, budget: Budget) -> Raises<f64> {
        let formula = self.0.clone();
        wait_unless_quick(py, self.is_small(), budget, move |options| formula.probability(&probabilities, options))
    }

    fn importances(&self, py: Python, probabilities: Vec<f64>, budget: Budget) -> Raises<Vec<f64>> {
        let formula = self.0.clone();
        wait_unless_quick(py, self.is_small(), budget, move |options| formula.importances(&probabilities, options))
    }
}

impl Formula {
    fn is_small(&self) -> bool {
        self.0.elements() + self.0.gates().len() <= 256
    }
}
