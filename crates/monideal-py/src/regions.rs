//! Boxes and hypervolumes. An optimiser asks for thousands of small ones, which get no thread of their own.

use monideal::{BigInt, BigUint, Boxes, Cells, Options, Region};
use numpy::{PyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::convert::{Raises, entries};
use crate::float::{Flat, Float, floats};
use crate::waiting::{Budget, wait_briefly};

/// Whether a front of so many values has at most about a million bounds, which are found before Ctrl-C is missed.
fn is_small(values: usize, objectives: usize) -> bool {
    let points = values / objectives.max(1);
    points.saturating_add(objectives / 2).saturating_pow((objectives / 2).max(1) as u32)
        <= 1 << if objectives > 3 { 24 } else { 17 }
}

#[pyfunction]
pub(crate) fn hypervolume(
    py: Python,
    points: PyReadonlyArray2<f64>,
    reference: Vec<f64>,
    maximized: Vec<bool>,
    budget: Budget,
) -> Raises<f64> {
    let points = entries(&points)?;
    let is_brief = is_small(points.len(), reference.len());
    wait_briefly(py, is_brief, budget, move |options| {
        Ok(monideal::hypervolume(&points, &reference, &maximized, options)?)
    })
}

#[pyfunction]
pub(crate) fn hypervolume_contributions<'py>(
    py: Python<'py>,
    points: PyReadonlyArray2<f64>,
    reference: Vec<f64>,
    maximized: Vec<bool>,
    budget: Budget,
) -> Raises<Flat<'py>> {
    let points = entries(&points)?;
    let is_brief = is_small(points.len(), reference.len()) && (reference.len() / 2 == 1 || points.len() <= 1 << 10);
    let each = wait_briefly(py, is_brief, budget, move |options| {
        Ok(monideal::hypervolume_contributions(&points, &reference, &maximized, options)?)
    })?;
    Ok(PyArray1::from_vec(py, each))
}

#[pyfunction]
pub(crate) fn exact_hypervolume(
    py: Python,
    points: Vec<BigInt>,
    reference: Vec<BigInt>,
    maximized: Vec<bool>,
    budget: Budget,
) -> Raises<BigUint> {
    let is_brief = is_small(points.len(), reference.len());
    wait_briefly(py, is_brief, budget, move |options| {
        Ok(monideal::exact_hypervolume(&points, &reference, &maximized, options)?)
    })
}

/// The lower corners one after another, and the upper ones, in ascending order of the boxes.
#[pyfunction]
pub(crate) fn boxes<'py>(
    py: Python<'py>,
    points: PyReadonlyArray2<f64>,
    ends: [Vec<f64>; 2],
    dominated: bool,
    budget: Budget,
) -> Raises<(Flat<'py>, Flat<'py>)> {
    let (points, [best, reference]) = (floats(entries(&points)?), ends.map(floats));
    let region = if dominated { Region::Dominated } else { Region::NonDominated };
    let is_brief = is_small(points.len(), reference.len());
    let find =
        move |options: &Options| Ok(corners(&Boxes::new(&points, &best, &reference, region, options)?, options)?);
    let [lower, upper] = wait_briefly(py, is_brief, budget, find)?;
    Ok((PyArray1::from_vec(py, lower), PyArray1::from_vec(py, upper)))
}

fn corners(boxes: &Boxes<Float>, options: &Options) -> monideal::Result<[Vec<f64>; 2]> {
    let (n, mut rows) = (boxes.values.len(), boxes.search.collect(options)?.complete()?);
    rows.try_sort(options)?;
    // In this search, a rank is the number of its value.
    let numbers = if let Cells::U32(numbers) = rows.cells() { &numbers[..] } else { &[] };
    Ok([0, n].map(|first| {
        let mut corners = Vec::with_capacity(numbers.len() / 2);
        for row in numbers.chunks_exact(2 * n) {
            corners
                .extend(boxes.values.iter().zip(&row[first..]).map(|(values, &number)| values[number as usize - 1].0));
        }
        corners
    }))
}
