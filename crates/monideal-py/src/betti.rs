//! Betti numbers, and the invariants that are read off them.

use monideal::{BigUint, Field, Options};
use monideal_io::Format;
use pyo3::prelude::*;

use crate::convert::Raises;
use crate::ideal::Ideal;
use crate::vectors::Vectors;
use crate::waiting::Budget;

/// Each index and degree, with its number.
type Entries = Vec<((usize, BigUint), BigUint)>;

fn over_field<T: Send + 'static>(
    py: Python,
    ideal: &Ideal,
    (characteristic, budget): (BigUint, Budget),
    work: impl Fn(&monideal::Ideal, &Field, &Options) -> monideal::Result<T> + Send + Sync + 'static,
) -> Raises<T> {
    let field = Field::of_characteristic(characteristic)?;
    ideal.compute(py, budget, move |ideal, options| work(ideal, &field, options))
}

/// The entries, and the table as text.
#[pyfunction]
pub(crate) fn betti_numbers(
    py: Python,
    ideal: Ideal,
    degrees: Vec<u64>,
    over: (BigUint, Budget),
) -> Raises<(Entries, String)> {
    let table =
        over_field(py, &ideal, over, move |ideal, field, options| ideal.betti_numbers(Some(&degrees), field, options))?;
    let mut text = Vec::new();
    monideal_io::write_betti_table(&table, Format::Text, &mut text)?;
    let entries = table.entries().map(|(index, degree, number)| ((index, degree.clone()), number.clone()));
    Ok((entries.collect(), String::from_utf8_lossy(&text).into()))
}

/// The multidegrees, and the index and the number of each.
#[pyfunction]
pub(crate) fn multigraded_betti_numbers(
    py: Python,
    ideal: Ideal,
    over: (BigUint, Budget),
) -> Raises<(Vectors, Vec<(usize, BigUint)>)> {
    let all = over_field(py, &ideal, over, monideal::Ideal::multigraded_betti_numbers)?;
    Ok((all.multidegrees().clone().into(), all.entries().map(|(index, _, number)| (index, number.clone())).collect()))
}

#[pyfunction]
pub(crate) fn regularity(
    py: Python,
    ideal: Ideal,
    degrees: Vec<u64>,
    over: (BigUint, Budget),
) -> Raises<Option<BigUint>> {
    over_field(py, &ideal, over, move |ideal, field, options| ideal.regularity(Some(&degrees), field, options))
}

#[pyfunction]
pub(crate) fn projective_dimension(py: Python, ideal: Ideal, over: (BigUint, Budget)) -> Raises<Option<usize>> {
    over_field(py, &ideal, over, monideal::Ideal::projective_dimension)
}

#[pyfunction]
pub(crate) fn is_cohen_macaulay(py: Python, ideal: Ideal, over: (BigUint, Budget)) -> Raises<Option<bool>> {
    over_field(py, &ideal, over, monideal::Ideal::is_cohen_macaulay)
}
