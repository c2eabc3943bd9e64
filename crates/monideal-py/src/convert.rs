//! Integers and errors between Rust and Python.

use monideal::BigUint;
use monideal_io::{FolderError, FrobeniusError, Input, ReadError, Remedy, WriteError};
use num_traits::ToPrimitive;
use numpy::ndarray::Dimension;
use numpy::{Element, PyArray, PyArrayMethods, PyReadonlyArray, PyUntypedArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyFileNotFoundError, PyMemoryError, PyRuntimeError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;

/// An exponent. Small ones skip the detour through bytes that big integers take in the stable ABI.
pub(crate) struct Exponent(pub(crate) BigUint);

impl FromPyObject<'_, '_> for Exponent {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        object.extract::<u64>().map(BigUint::from).or_else(|_| object.extract()).map(Self)
    }
}

impl<'py> IntoPyObject<'py> for Exponent {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        self.0.to_u64().map_or_else(|| (&self.0).into_bound_py_any(py), |small| small.into_bound_py_any(py))
    }
}

pub(crate) fn exponents(vector: Vec<Exponent>) -> Vec<BigUint> {
    vector.into_iter().map(|exponent| exponent.0).collect()
}

pub(crate) fn integers(vector: Vec<BigUint>) -> Vec<Exponent> {
    vector.into_iter().map(Exponent).collect()
}

/// An error of the library, as the ordinary exception for its kind.
pub(crate) struct Raised(PyErr);

pub(crate) type Raises<T> = Result<T, Raised>;

impl From<Raised> for PyErr {
    fn from(raised: Raised) -> Self {
        raised.0
    }
}

impl From<PyErr> for Raised {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<monideal::Error> for Raised {
    fn from(error: monideal::Error) -> Self {
        use monideal::Error::{Argument, MemoryLimit, TimedOut, VariableCount};
        let message = error.to_string();
        Self(match error {
            Argument(_) | VariableCount { .. } => PyValueError::new_err(message),
            MemoryLimit(_) => PyMemoryError::new_err(message),
            TimedOut => PyTimeoutError::new_err(message),
            _ => PyRuntimeError::new_err(message),
        })
    }
}

impl From<ReadError> for Raised {
    fn from(error: ReadError) -> Self {
        if let Some(interruption) = error.interruption() {
            return interruption.clone().into();
        }
        Self(PyValueError::new_err(message_of(error)))
    }
}

pub(crate) fn message_of(error: ReadError) -> String {
    error.worded(&as_keyword).to_string()
}

fn as_keyword(remedy: Remedy) -> String {
    match remedy {
        Remedy::Format(format) => format!("format=\"{format}\""),
        Remedy::VariablesLike(names) => format!("variables=\"{names}\""),
        Remedy::TheseColumns(numbers) => format!("columns=[{numbers}]"),
        Remedy::Variables => "`variables`".into(),
        Remedy::Columns => "`columns`".into(),
        Remedy::Header => "header=True".into(),
        Remedy::Initial => "initial=True".into(),
        Remedy::Weights => "`weights`".into(),
        Remedy::Probabilities => "`probabilities`".into(),
        Remedy::Top => "`top`".into(),
        Remedy::Degrees => "`degrees`".into(),
        Remedy::Multigraded => "`multigraded_hilbert_numerator`".into(),
        Remedy::Each => "`read_ideals`".into(),
        Remedy::MinimalPrimes => "`Ideal.minimal_primes`".into(),
        Remedy::Intersection => "`Ideal.intersection`".into(),
        only_of_the_command => only_of_the_command.to_string(),
    }
}

/// A reader's notes, as they advise a user of Python.
pub(crate) fn notes_of<T>(input: &Input<T>) -> Vec<String> {
    input.notes_worded(&as_keyword)
}

impl From<WriteError> for Raised {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Result(error) => error.into(),
            other => Self(PyRuntimeError::new_err(other.to_string())),
        }
    }
}

impl From<FolderError> for Raised {
    fn from(error: FolderError) -> Self {
        match error {
            FolderError::Io(error) => Self(error.into()),
            FolderError::Search(error) => error.into(),
            other => Self(PyValueError::new_err(other.to_string())),
        }
    }
}

impl From<FrobeniusError> for Raised {
    fn from(error: FrobeniusError) -> Self {
        match error {
            FrobeniusError::Core(error) => error.into(),
            FrobeniusError::Missing4ti2 => Self(PyFileNotFoundError::new_err(error.to_string())),
            other => Self(PyRuntimeError::new_err(other.to_string())),
        }
    }
}

/// The degrees that a ring declares, why they cannot be used, whether its variables commute, and its characteristic.
pub(crate) type Grading = (Option<Vec<u64>>, Option<String>, bool, BigUint);

pub(crate) fn grading_of<T>(input: &monideal_io::Input<T>) -> Grading {
    let (ring, flaw) = (input.ring(), input.degrees().err().map(message_of));
    (ring.degrees, flaw, input.expect_commuting_variables().is_ok(), ring.characteristic)
}

/// The entries of an array in row-major order. A field of a structured array has strides that are no multiples of its
/// items, which a Rust view cannot follow, so NumPy copies whatever is not plain.
pub(crate) fn entries<T: Element + Copy, D: Dimension>(array: &PyReadonlyArray<T, D>) -> PyResult<Vec<T>> {
    if array.is_c_contiguous() && array.data().is_aligned() {
        return Ok(array.to_vec()?);
    }
    Ok(array.call_method1("copy", ("C",))?.cast_into::<PyArray<T, D>>()?.to_vec()?)
}
