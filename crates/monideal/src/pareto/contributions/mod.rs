//! The volume that each point of a front alone dominates.
//!
//! Objectives that are minimised change their sign, so that more is better. Every term is the volume of a box, so a
//! small contribution is no difference of large volumes, and keeps its digits.

mod pivots;
mod sweeps;

use super::volume::check_floats;
use crate::{Error, Options, Result};

/// For each of `points`, which is flat, the [`hypervolume`](crate::hypervolume) that would be lost without it.
///
/// Dominated points are left out first, and get 0. So do points that occur twice, and those outside the reference.
///
/// ```
/// let points = [1.0, 2.0, 2.0, 0.5, 2.5, 2.5];
/// let each = monideal::hypervolume_contributions(&points, &[3.0, 3.0], &[false, false], &Default::default())?;
/// assert_eq!(each, [1.0, 1.5, 0.0]);
/// # Ok::<(), monideal::Error>(())
/// ```
///
/// # Errors
/// As for [`hypervolume`](crate::hypervolume).
pub fn hypervolume_contributions(
    points: &[f64],
    reference: &[f64],
    maximized: &[bool],
    options: &Options,
) -> Result<Vec<f64>> {
    check_floats(points, reference, maximized)?;
    options.check()?;
    // Adding 0 turns -0 into 0, so that equal values have equal bits.
    let signed = |(value, &is_maximized): (&f64, &bool)| if is_maximized { *value } else { -value } + 0.0;
    let (n, floor) = (reference.len(), Vec::from_iter(reference.iter().zip(maximized).map(signed)));
    let (mut inside, mut places) = (Vec::with_capacity(points.len()), Vec::with_capacity(points.len() / n));
    for (place, point) in points.chunks_exact(n).enumerate() {
        let point = point.iter().zip(maximized).map(signed);
        if point.clone().zip(&floor).all(|(value, &least)| value > least) {
            inside.extend(point);
            places.push(place);
        }
    }
    let volumes = match floor[..] {
        _ if inside.contains(&f64::INFINITY) => vec![f64::INFINITY],
        [x, y] => sweeps::areas(inside.as_chunks().0, [x, y]),
        [x, y, z] => sweeps::volumes(inside.as_chunks().0, [x, y, z]),
        _ => pivots::volumes(&inside, &floor, options)?,
    };
    if !volumes.iter().all(|volume| volume.is_finite()) {
        return Err(Error::Argument("a contribution is infinite, or too large for a float".into()));
    }
    let mut all = vec![0.0; points.len() / n];
    places.into_iter().zip(volumes).for_each(|(place, volume)| all[place] = volume);
    Ok(all)
}
