//! The hypervolume of points as they were written.

use monideal::{BigInt, Error, Options, Result};

use crate::Number;

/// As [`monideal::hypervolume`], for decimal numbers: exact where they are all whole, and else within 1e-12 of the
/// value for the numbers as they were written, however close to the reference they are.
///
/// # Errors
/// As for [`monideal::hypervolume`].
pub fn hypervolume(points: &[Number], reference: &[Number], maximized: &[bool], options: &Options) -> Result<Number> {
    let n = reference.len();
    // The core checks the reference and the lengths.
    let worst: Vec<f64> = reference.iter().map(|value| if value.is_infinite() { value.nearest } else { 0.0 }).collect();
    monideal::hypervolume(&[], &worst, maximized, options)?;
    if !points.len().is_multiple_of(n) {
        return Err(Error::VariableCount { expected: n, found: points.len() % n });
    }
    let is_better =
        |point: &[Number], k: usize| if maximized[k] { point[k] > reference[k] } else { point[k] < reference[k] };
    let inside = || points.chunks(n).filter(|point| (0..n).all(|k| is_better(point, k))).flatten();
    let whole = |values: &mut dyn Iterator<Item = &Number>| values.map(Number::whole).collect::<Option<Vec<BigInt>>>();
    let text = match whole(&mut reference.iter()).and_then(|reference| Some((whole(&mut inside())?, reference))) {
        Some((points, reference)) => monideal::exact_hypervolume(&points, &reference, maximized, options)?.to_string(),
        None => {
            let distances: Vec<f64> =
                inside().zip(reference.iter().cycle()).map(|(value, worst)| value.distance(worst)).collect();
            format!("{:?}", monideal::hypervolume(&distances, &worst, &vec![true; n], options)?)
        }
    };
    Number::new(&text).map_err(Error::Argument)
}
