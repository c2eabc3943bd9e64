//! Work units and folders, for runs on a cluster. Units travel as their text.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use monideal::{BigUint, Unit};
use monideal_io::Holds;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::Raises;
use crate::search::Search;
use crate::vectors::Vectors;
use crate::waiting::{Budget, wait_for};

fn texts(units: &[Unit]) -> Vec<String> {
    units.iter().map(Unit::to_string).collect()
}

#[pyclass(frozen, from_py_object, module = "monideal._native")]
#[derive(Clone)]
pub(crate) struct Job {
    search: Search,
    names: Arc<[String]>,
    holds: Holds,
}

impl Job {
    fn borrowed(&self) -> monideal_io::Job<'_> {
        monideal_io::Job { search: &self.search.0, variables: &self.names, holds: self.holds }
    }
}

#[pymethods]
impl Job {
    /// Without a format, results are only counted.
    #[new]
    fn new(search: Search, names: Vec<String>, format: Option<&str>) -> Raises<Self> {
        Ok(Self {
            search,
            names: names.into(),
            holds: format.map(str::parse).transpose()?.map_or(Holds::Count, Holds::Components),
        })
    }

    fn units(&self, py: Python) -> Raises<Vec<String>> {
        let search = self.search.0.clone();
        wait_for(py, Budget::default(), move |options| Ok(texts(&search.units(options)?)))
    }

    fn split(&self, py: Python, unit: &str, parts: usize) -> Raises<Vec<String>> {
        let (search, unit) = (self.search.0.clone(), unit.parse()?);
        wait_for(py, Budget::default(), move |options| Ok(texts(&search.split(&unit, parts, options)?)))
    }

    /// The number of results in about this time, and the units left.
    fn count(&self, py: Python, unit: &str, time: Duration, budget: Budget) -> Raises<(BigUint, Vec<String>)> {
        let (search, unit) = (self.search.0.clone(), unit.parse()?);
        wait_for(py, budget, move |options| {
            let (count, rest) = search.count_units(&[unit], Some(time), options)?;
            Ok((count, texts(&rest)))
        })
    }

    /// The receipt of a part of about this time, and the units left.
    fn write_part(
        &self,
        py: Python,
        folder: PathBuf,
        unit: &str,
        time: Duration,
        budget: Budget,
    ) -> Raises<(String, Vec<String>)> {
        let (job, unit) = (self.clone(), unit.parse()?);
        wait_for(py, budget, move |options| {
            let (receipt, rest) = job.borrowed().write_part(&folder, &[unit], time, options)?;
            Ok((receipt.to_string(), texts(&rest)))
        })
    }
}

/// `None` once it is closed, which lets go of the lock.
#[pyclass(module = "monideal._native")]
pub(crate) struct Folder(Option<monideal_io::Folder>);

impl Folder {
    fn open(&mut self) -> PyResult<&mut monideal_io::Folder> {
        self.0.as_mut().ok_or_else(|| PyValueError::new_err("the folder is closed"))
    }
}

#[pymethods]
impl Folder {
    #[new]
    fn new(py: Python, path: PathBuf, job: Job) -> Raises<Self> {
        wait_for(py, Budget::default(), move |options| {
            Ok(Self(Some(monideal_io::Folder::open(&path, &job.borrowed(), options)?)))
        })
    }

    /// The names and the results of a complete run, and whether they are components.
    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> Raises<(Vec<String>, Vectors, bool)> {
        wait_for(py, Budget::default(), move |_| {
            let (holds, input) = monideal_io::Folder::read(&path)?;
            Ok((input.variables, input.value.into(), matches!(holds, Holds::Components(_))))
        })
    }

    fn remaining(&mut self) -> PyResult<Vec<String>> {
        Ok(texts(self.open()?.remaining()))
    }

    fn results(&mut self) -> PyResult<BigUint> {
        Ok(self.open()?.count())
    }

    fn accept(&mut self, py: Python, receipt: &str) -> Raises<()> {
        let folder = self.open()?;
        Ok(py.detach(|| folder.accept(receipt.parse()?))?)
    }

    fn close(&mut self) {
        self.0 = None;
    }
}
