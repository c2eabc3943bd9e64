//! The hypervolume of points as they were written.

use monideal::{BigInt, Error, Options, Result};

use crate::Number;

/// Within these, no product of floats on the way has lost digits that matter.
const FLOATS: std::ops::Range<f64> = 1e-280..1e280;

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
            let is_in_range = |value: &f64| FLOATS.contains(value);
            let volume = distances
                .iter()
                .all(is_in_range)
                .then(|| monideal::hypervolume(&distances, &worst, &vec![true; n], options));
            // The only argument that is left to be wrong is a volume too large for a float.
            let volume = volume.filter(|volume| !matches!(volume, Err(Error::Argument(_)))).transpose()?;
            match volume.filter(|volume| distances.is_empty() || is_in_range(volume)) {
                Some(volume) => format!("{volume:?}"),
                None => beyond_floats(&inside().chain(reference).collect::<Vec<_>>(), maximized, options)?,
            }
        }
    };
    Number::new(&text).map_err(Error::Argument)
}

/// As [`monideal::hypervolume_contributions`], for the floats nearest to decimal numbers.
///
/// # Errors
/// As for [`monideal::hypervolume_contributions`].
pub fn hypervolume_contributions(
    points: &[Number],
    reference: &[Number],
    maximized: &[bool],
    options: &Options,
) -> Result<Vec<f64>> {
    let [points, reference] =
        [points, reference].map(|values| Vec::from_iter(values.iter().map(|value| value.nearest)));
    monideal::hypervolume_contributions(&points, &reference, maximized, options)
}

/// The volume to 17 digits, by way of whole numbers. The last row of `values` is the reference.
fn beyond_floats(values: &[&Number], maximized: &[bool], options: &Options) -> Result<String> {
    let n = maximized.len();
    let unusable = || Error::Argument("the volume is infinite, or a value is past the limits on digits".into());
    let exact: Vec<(BigInt, i64)> =
        values.iter().map(|value| value.in_digits().ok_or_else(unusable)).collect::<Result<_>>()?;
    let lowest: Vec<i64> =
        (0..n).map(|k| exact[k..].iter().step_by(n).map(|&(_, power)| power).min().unwrap_or(0)).collect();
    let scaled =
        |((digits, power), lowest): (&(BigInt, i64), &i64)| digits * BigInt::from(10).pow((power - lowest) as u32);
    let whole: Vec<BigInt> = exact.iter().zip(lowest.iter().cycle()).map(scaled).collect();
    let (points, reference) = whole.split_at(whole.len() - n);
    let digits = monideal::exact_hypervolume(points, reference, maximized, options)?.to_string();
    let power = lowest.iter().sum::<i64>() + digits.len() as i64 - 1;
    let mantissa = format!("{}.{}", &digits[..1], &digits[1..digits.len().min(17)]);
    Ok(format!("{}e{power}", mantissa.trim_end_matches('0').trim_end_matches('.')))
}
