//! The record of which methods ran.

use std::cell::RefCell;

use monideal::Options;
use pyo3::prelude::*;

thread_local! {
    static RECORDING: RefCell<Option<monideal::Statistics>> = const { RefCell::new(None) };
}

/// Adds the record that this thread keeps, if any.
pub(crate) fn recorded(options: Options) -> Options {
    RECORDING.with_borrow(|record| record.iter().fold(options, Options::statistics))
}

#[pyclass(frozen, from_py_object, module = "monideal._native")]
#[derive(Clone, Default)]
pub(crate) struct Statistics(monideal::Statistics);

#[pymethods]
impl Statistics {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Has the calls of this thread recorded in `record`, and returns where they were before.
    #[staticmethod]
    fn record_in(record: Option<Self>) -> Option<Self> {
        RECORDING.replace(record.map(|record| record.0)).map(Self)
    }

    fn efforts(&self) -> Vec<(&'static str, u64, f64, u64)> {
        let efforts = self.0.efforts().into_iter();
        efforts.map(|effort| (effort.method, effort.ticks, effort.time.as_secs_f64(), effort.wins)).collect()
    }

    fn table(&self) -> String {
        self.0.to_string()
    }
}
