//! Exponent vectors that stay in Rust until they are asked for.

use std::sync::Arc;

use monideal::{BigUint, Cells, Cut, Monomials, Rows};
use monideal_io::{Format, PolynomialRing, Writer};
use num_traits::ToPrimitive;
use numpy::{PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::convert::{Exponent, Raises, entries, integers};

/// An array with fewer entries than this is filled by one thread.
const ENTRIES_PER_THREAD: usize = 1 << 20;

#[derive(Clone)]
enum Store {
    Packed(Arc<Rows>),
    Listed(Arc<Monomials>),
}

#[pyclass(frozen, from_py_object, module = "monideal._native")]
#[derive(Clone)]
pub(crate) struct Vectors(Store);

impl From<Rows> for Vectors {
    fn from(rows: Rows) -> Self {
        Self(Store::Packed(rows.into()))
    }
}

impl From<Monomials> for Vectors {
    fn from(monomials: Monomials) -> Self {
        Self(Store::Listed(monomials.into()))
    }
}

impl Vectors {
    pub(crate) fn to_monomials(&self) -> Monomials {
        match &self.0 {
            Store::Packed(rows) => rows.to_monomials(),
            Store::Listed(monomials) => Monomials::clone(monomials),
        }
    }

    fn powers_of(&self, index: usize) -> Vec<(usize, BigUint)> {
        match &self.0 {
            Store::Packed(rows) => rows.powers(index).collect(),
            Store::Listed(monomials) => {
                monomials.get(index).into_iter().flat_map(|monomial| monomial.powers()).collect()
            }
        }
    }
}

#[pymethods]
impl Vectors {
    /// From the (variable, exponent) pairs of each vector.
    #[staticmethod]
    fn from_powers(width: usize, vectors: Vec<Vec<(usize, Exponent)>>) -> PyResult<Self> {
        if vectors.iter().flatten().any(|&(variable, _)| variable >= width) {
            return Err(PyValueError::new_err("a variable is outside the ring"));
        }
        let mut monomials = Monomials::new(width);
        vectors
            .into_iter()
            .for_each(|powers| monomials.push(powers.into_iter().map(|(variable, exponent)| (variable, exponent.0))));
        Ok(monomials.into())
    }

    #[staticmethod]
    fn from_array(array: PyReadonlyArray2<u64>) -> PyResult<Self> {
        let ([rows, width], entries) = ([0, 1].map(|axis| array.shape()[axis]), entries(&array)?);
        let mut monomials = Monomials::new(width);
        (0..rows).for_each(|row| monomials.push(entries[row * width..][..width].iter().copied().enumerate()));
        Ok(monomials.into())
    }

    /// With column k moved to `target[k]`, among `width` columns.
    fn moved(&self, width: usize, target: Vec<usize>) -> PyResult<Self> {
        if target.len() != self.width() || target.iter().any(|&column| column >= width) {
            return Err(PyValueError::new_err("a variable is outside the ring"));
        }
        Ok(self.to_monomials().renumbered(width, &target).into())
    }

    pub(crate) fn __len__(&self) -> usize {
        match &self.0 {
            Store::Packed(rows) => rows.len(),
            Store::Listed(monomials) => monomials.len(),
        }
    }

    pub(crate) fn width(&self) -> usize {
        match &self.0 {
            Store::Packed(rows) => rows.legend().variables(),
            Store::Listed(monomials) => monomials.variables(),
        }
    }

    fn tuples<'py>(&self, py: Python<'py>, start: usize, stop: usize) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let dense = |index| {
            let mut vector = vec![BigUint::ZERO; self.width()];
            self.powers_of(index).into_iter().for_each(|(variable, exponent)| vector[variable] = exponent);
            PyTuple::new(py, integers(vector))
        };
        (start..stop.min(self.__len__())).map(dense).collect()
    }

    /// The (variable, exponent) pairs of each vector.
    fn powers(&self) -> Vec<Vec<(usize, Exponent)>> {
        (0..self.__len__())
            .map(|index| {
                self.powers_of(index).into_iter().map(|(variable, exponent)| (variable, Exponent(exponent))).collect()
            })
            .collect()
    }

    /// Each vector as the set of the `elements` at its variables.
    fn sets<'py>(
        &self,
        py: Python<'py>,
        elements: &Bound<'py, PyTuple>,
    ) -> PyResult<Vec<Bound<'py, pyo3::types::PyFrozenSet>>> {
        let set = |index| {
            let members: Vec<_> = self
                .powers_of(index)
                .into_iter()
                .map(|(variable, _)| elements.get_item(variable))
                .collect::<PyResult<_>>()?;
            pyo3::types::PyFrozenSet::new(py, members)
        };
        (0..self.__len__()).map(set).collect()
    }

    /// `None` if an exponent may not fit.
    fn to_array<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyArray2<i64>>>> {
        // NumPy allocates, so that it raises MemoryError and can ask for huge pages.
        let array = py
            .import("numpy")?
            .call_method1("zeros", ((self.__len__(), self.width()), "int64"))?
            .cast_into::<PyArray2<i64>>()?;
        let mut writable = array.readwrite();
        let entries = writable.as_slice_mut()?;
        let filled = py.detach(|| match &self.0 {
            _ if entries.is_empty() => Some(()),
            Store::Packed(rows) => fill(rows, entries),
            Store::Listed(monomials) => {
                entries.chunks_mut(self.width()).zip(monomials.iter()).try_for_each(|(row, monomial)| {
                    monomial
                        .powers()
                        .try_for_each(|(variable, exponent)| exponent.to_i64().map(|exponent| row[variable] = exponent))
                })
            }
        });
        drop(writable);
        Ok(filled.map(|()| array))
    }

    /// The text, and the writer's notes. `declared` has the degrees and the characteristic of an ideal's ring.
    fn write(
        &self,
        py: Python,
        format: &str,
        names: Vec<String>,
        as_components: bool,
        is_complete: bool,
        declared: Option<(Option<Vec<u64>>, BigUint)>,
    ) -> Raises<(String, Vec<String>)> {
        let writer =
            if as_components { Writer::components } else { Writer::generators }(format.parse::<Format>()?, &names);
        let (mut ring, is_declared) = (PolynomialRing::new(names), declared.is_some());
        (ring.degrees, ring.characteristic) = declared.unwrap_or_default();
        let (writer, mut text) = (writer.in_ring(&ring), Vec::new());
        let lost = is_declared.then(|| writer.note_on_ring(&ring, [&self.to_monomials()])).flatten();
        py.detach(|| match &self.0 {
            Store::Packed(rows) => writer.rows(rows, (!is_complete).then_some(Cut::Limit), &mut text),
            Store::Listed(monomials) => writer.monomials(monomials, &mut text),
        })?;
        Ok((
            String::from_utf8_lossy(&text).into(),
            writer.note().into_iter().chain(writer.note_on_exponents()).map(String::from).chain(lost).collect(),
        ))
    }
}

fn fill(rows: &Rows, entries: &mut [i64]) -> Option<()> {
    let (legend, columns) = (rows.legend(), rows.legend().columns());
    let table = |column| {
        let exponents: Option<Vec<i64>> =
            (0..legend.ranks(column)).map(|rank| legend.exponent(column, rank).to_i64()).collect();
        Some((legend.variable(column), exponents?))
    };
    let tables: Vec<(usize, Vec<i64>)> = (0..columns).map(table).collect::<Option<_>>()?;
    let fill_from = |first: usize, part: &mut [i64]| {
        macro_rules! each_row {
            ($index:ident, $column:ident => $rank:expr) => {
                for ($index, row) in (first..).zip(part.chunks_exact_mut(legend.variables())) {
                    tables
                        .iter()
                        .enumerate()
                        .for_each(|($column, (variable, exponents))| row[*variable] = exponents[$rank as usize]);
                }
            };
        }
        match rows.cells() {
            Cells::U8(cells) => each_row!(index, column => cells[index * columns + column]),
            Cells::U16(cells) => each_row!(index, column => cells[index * columns + column]),
            Cells::U32(cells) => each_row!(index, column => cells[index * columns + column]),
            Cells::Bits(cells) => {
                each_row!(index, column => cells[index * columns.div_ceil(64) + column / 64] >> (column % 64) & 1)
            }
        }
    };
    let threads =
        (1 + entries.len() / ENTRIES_PER_THREAD).min(std::thread::available_parallelism().map_or(1, usize::from));
    let share = rows.len().div_ceil(threads);
    std::thread::scope(|scope| {
        let mut parts = (0..).step_by(share).zip(entries.chunks_mut(share * legend.variables()));
        let own = parts.next();
        parts.for_each(|(first, part)| _ = scope.spawn(move || fill_from(first, part)));
        own.map(|(first, part)| fill_from(first, part))
    })
}
