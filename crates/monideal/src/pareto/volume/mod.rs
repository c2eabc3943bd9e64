//! The hypervolume of a front: the sum of the volumes of its dominated [boxes](super::front).
//!
//! Each point is first replaced by its distances from the reference. The volume is monotone and homogeneous in those,
//! so rounding them costs no more than one rounding for each objective. A box costs two more, and the sum none.

mod few;
mod size;
mod sweeps;
mod ties;

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use num_bigint::{BigInt, BigUint};
use num_traits::{Float, ToPrimitive, Zero};

use super::bounds::points_inside;
use super::front::{Visitor, bounds_and_witnesses};
use crate::runtime::locks::Lock;
use crate::runtime::scheduler::Scheduler;
use crate::runtime::tuning::{BESIDE_TREE, FLOOR};
use crate::{Error, Options, Result, Rows};
use size::{FRACTION_BITS, Size};
use ties::Tied;

/// About what the tree spends on a bound.
const TICKS_PER_BOUND: u64 = 16;
/// The tree has so many ticks for each coordinate before the ties are looked at.
const HEAD_START_PER_COORDINATE: u64 = 512;
/// Every whole number below this is a float.
const WHOLE_FLOATS: f64 = (1u64 << 53) as f64;
/// Where each point fills less of the box around all than this, products of floats might underflow.
const THINNEST: f64 = 1e-250;

/// The volume of what is better than `reference` and dominated by one of `points`, which is flat: one after another.
///
/// Points may tie, repeat, be dominated or lie outside the reference. The result is the same for any number of threads.
/// For whole numbers it is the float nearest to the true value, and else within 1e-12 of it, relatively.
///
/// ```
/// let volume = monideal::hypervolume(&[1.0, 2.0, 2.0, 0.5], &[3.0, 3.0], &[false, false], &Default::default())?;
/// assert_eq!(volume, 3.5);
/// # Ok::<(), monideal::Error>(())
/// ```
///
/// # Errors
/// If there are no objectives, the lengths do not fit, a value is NaN, the reference is infinite, or the volume is
/// infinite or too large for a float; and as `options` demand.
pub fn hypervolume(points: &[f64], reference: &[f64], maximized: &[bool], options: &Options) -> Result<f64> {
    check_floats(points, reference, maximized)?;
    let (n, inside) = (reference.len(), points_inside(points, reference, maximized)?);
    let mut distances = Vec::with_capacity(points.len());
    inside.for_each(|point| distances.extend(point.iter().zip(reference).map(|(value, worst)| (value - worst).abs())));
    let volume = if distances.iter().any(|distance| distance.is_infinite()) {
        f64::INFINITY
    } else if distances.iter().all(|&distance| distance < WHOLE_FLOATS && distance == distance as i64 as f64) {
        of_words(distances.iter().map(|&distance| distance as u64).collect(), n, options)?
            .to_f64()
            .unwrap_or(f64::INFINITY)
    } else {
        of_floats(distances, n, options)?
    };
    let too_large = || Error::Argument("the volume is infinite, or too large for a float".into());
    Some(volume).filter(|volume| volume.is_finite()).ok_or_else(too_large)
}

pub(super) fn check_floats(points: &[f64], reference: &[f64], maximized: &[bool]) -> Result<()> {
    let n = points_inside(points, reference, maximized).map(|_| reference.len())?;
    if let Some(k) = reference.iter().position(|value| !value.is_finite()) {
        let message = format!("a volume needs a finite reference point, and objective {} has {}", k + 1, reference[k]);
        return Err(Error::Argument(message));
    } else if let Some(at) = points.iter().position(|value| value.is_nan()) {
        return Err(Error::Argument(format!("point {} has a NaN, in objective {}", at / n + 1, at % n + 1)));
    }
    Ok(())
}

/// As [`hypervolume`], exactly, for integers of any size.
///
/// # Errors
/// If there are no objectives or the lengths do not fit, and as `options` demand.
pub fn exact_hypervolume(
    points: &[BigInt],
    reference: &[BigInt],
    maximized: &[bool],
    options: &Options,
) -> Result<BigUint> {
    let distances = points_inside(points, reference, maximized)?.flat_map(|point| point.iter().zip(reference));
    let distances: Vec<BigUint> = distances.map(|(value, worst)| (value - worst).into_parts().1).collect();
    match distances.iter().map(BigUint::to_u64).collect() {
        Some(words) => of_words(words, reference.len(), options),
        None => union_of_boxes(&distances, reference.len(), options),
    }
}

/// The greatest distance in each objective.
fn extents<S: Size>(distances: &[S], n: usize) -> Vec<S> {
    let mut extents = vec![S::zero(); n];
    for point in distances.chunks_exact(n) {
        for (extent, distance) in extents.iter_mut().zip(point) {
            if distance > extent {
                *extent = distance.clone();
            }
        }
    }
    extents
}

/// In the narrowest type that holds the box around all points.
fn of_words(distances: Vec<u64>, n: usize, options: &Options) -> Result<BigUint> {
    fn widened<S: From<u64>>(distances: Vec<u64>) -> Vec<S> {
        distances.into_iter().map(S::from).collect()
    }
    match extents(&distances, n).into_iter().try_fold(1u128, |product, extent| product.checked_mul(extent.into())) {
        Some(most) if most <= u64::MAX.into() => union_of_boxes(&distances, n, options).map(Into::into),
        Some(_) => union_of_boxes(&widened::<u128>(distances), n, options).map(Into::into),
        None => union_of_boxes(&widened::<BigUint>(distances), n, options),
    }
}

/// The least e with `value` < 2^e, or a little more for the very smallest floats.
fn binary_exponent(value: f64) -> i32 {
    (value.to_bits() >> 52) as i32 - 1022
}

/// `value` × 2^`exponent`, where that power alone need not be a float.
fn shifted(mut value: f64, mut exponent: i64) -> f64 {
    while exponent != 0 && value != 0.0 && value.is_finite() {
        let step = exponent.clamp(-1000, 1000);
        (value, exponent) = (value * f64::from_bits(((1023 + step) as u64) << 52), exponent - step);
    }
    value
}

/// Scaled by powers of two, which is exact, so that the largest box of one point has a volume just below 1.
fn of_floats(mut distances: Vec<f64>, n: usize, options: &Options) -> Result<f64> {
    let exponents: Vec<i32> =
        extents(&distances, n).into_iter().map(|extent| binary_exponent(extent).min(1022)).collect();
    let mut scales: Vec<f64> = exponents.iter().map(|&exponent| shifted(1.0, -i64::from(exponent))).collect();
    let scaled_volume = |point: &[f64]| point.iter().zip(&scales).map(|(distance, scale)| distance * scale).product();
    let largest = distances.chunks_exact(n).map(scaled_volume).fold(0.0, f64::max);
    let gain = -i64::from(binary_exponent(largest));
    scales[0] = shifted(scales[0], gain);
    if largest < THINNEST || !largest.is_finite() || !scales[0].is_normal() {
        return of_exact_floats(&distances, n, options);
    }
    for point in distances.chunks_exact_mut(n) {
        point.iter_mut().zip(&scales).for_each(|(distance, scale)| *distance *= scale);
    }
    let exponent = exponents.into_iter().map(i64::from).sum::<i64>() - gain - i64::from(FRACTION_BITS);
    Ok(shifted(union_of_boxes(&distances, n, options)? as f64, exponent))
}

/// Each float is a whole multiple of the least power of two among them.
fn of_exact_floats(distances: &[f64], n: usize, options: &Options) -> Result<f64> {
    let parts = distances.iter().map(|distance| distance.integer_decode());
    let least = parts.clone().map(|(_, exponent, _)| exponent).min().unwrap_or(0);
    let whole: Vec<BigUint> =
        parts.map(|(mantissa, exponent, _)| BigUint::from(mantissa) << (exponent - least)).collect();
    let volume = union_of_boxes(&whole, n, options)?;
    let dropped = volume.bits().saturating_sub(64);
    Ok(shifted((volume >> dropped).to_f64().unwrap_or_default(), dropped as i64 + i64::from(least) * n as i64))
}

/// The volume of the union of the boxes from the origin to each point.
fn union_of_boxes<S: Size>(points: &[S], n: usize, options: &Options) -> Result<S::Sum> {
    options.check()?;
    match n {
        _ if points.is_empty() => return Ok(S::Sum::zero()),
        1 => return Ok(extents(points, 1).swap_remove(0).into_term()),
        2 => return Ok(sweeps::area(points)),
        3 => return Ok(sweeps::volume(points)),
        ..=few::MOST_OBJECTIVES if points.len() <= n * few::MOST_POINTS => {
            let mut volumes = Volumes { sum: S::Sum::zero(), nearest: vec![S::zero(); n] };
            few::visit_bounds(points, &extents(points, n), &mut volumes);
            return Ok(volumes.sum);
        }
        _ => {}
    }
    let (bounds, witnesses) =
        bounds_and_witnesses(points, [&extents(points, n), &vec![S::zero(); n]], S::key, options)?;
    let (total, done, tied) = (Lock::new(S::Sum::zero()), AtomicU64::new(0), OnceLock::new());
    let beside = Lock::new((None::<Scheduler<S::Sum>>, Ok::<_, Error>(None)));
    // The diagram's turns follow the number of bounds alone, so the same method wins on any number of threads.
    let has_diagram_ended = |bounds: u64| {
        let head_start = BESIDE_TREE.head_start + HEAD_START_PER_COORDINATE * points.len() as u64;
        let Some(ticks) = (TICKS_PER_BOUND * bounds).checked_sub(head_start) else { return false };
        let Some(mut beside) = beside.try_lock() else { return false };
        if let (scheduler, ending @ Ok(None)) = &mut *beside {
            *ending = match tied.get_or_init(|| Tied::of(points, n, options)) {
                Ok(Some(tied)) => {
                    scheduler.get_or_insert_with(|| tied.scheduler::<S>()).catch_up(ticks, FLOOR, options)
                }
                other => other.as_ref().map(|_| None).map_err(Error::clone),
            };
        }
        !matches!(beside.1, Ok(None))
    };
    let add = |batch: &Rows| {
        let mut volumes = Volumes { sum: S::Sum::zero(), nearest: vec![S::zero(); n] };
        witnesses.visit(batch, &mut volumes);
        *total.lock() += volumes.sum;
        let bounds = done.fetch_add(batch.len() as u64, Relaxed);
        if has_diagram_ended(bounds) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let outcome = bounds.stream(&options.without_limit(), || add)?;
    has_diagram_ended(done.load(Relaxed));
    if let Some(volume) = beside.into_inner().1? {
        return Ok(volume);
    }
    outcome.complete()?;
    Ok(total.into_inner())
}

struct Volumes<S: Size> {
    sum: S::Sum,
    /// The least distance in each objective among the witnesses so far.
    nearest: Vec<S>,
}

impl<S: Size> Visitor<S> for Volumes<S> {
    #[inline(always)]
    fn visit<'w>(&mut self, n: usize, witness: impl Fn(usize) -> &'w [S])
    where
        S: 'w,
    {
        let first = witness(0);
        let mut volume = first[0].clone();
        if volume.is_zero() {
            return;
        }
        let nearest = &mut self.nearest[..n];
        nearest.clone_from_slice(first);
        for k in 1..n {
            let point = witness(k);
            volume = volume * (nearest[k].clone() - point[k].clone());
            for (nearest, own) in nearest.iter_mut().zip(point).skip(k + 1) {
                *nearest = if own < nearest { own.clone() } else { nearest.clone() };
            }
        }
        self.sum += volume.into_term();
    }
}
