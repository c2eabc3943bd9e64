//! Local upper bounds of a set of points: the components of the ideal of their ranks.
//!
//! With each value replaced by its rank in its objective, a point is a monomial, and being as good as it is
//! divisibility. What no point is as good as is then the set of standard monomials, and its maximal corners are the
//! irreducible components. An absent variable stands for the reference. Only the order of the values is used, so the
//! bounds are exact for any type.

use crate::runtime::error::expect_variables;
use crate::{Error, Ideal, Monomials, Options, Result, Search};

pub(crate) fn check_objectives(reference: usize, senses: usize) -> Result<()> {
    if reference == 0 {
        return Err(Error::Argument("there must be at least one objective".into()));
    }
    expect_variables(reference, senses)
}

/// Those of the flat `points` that are strictly better than the reference in every objective.
pub(super) fn points_inside<'a, V: PartialOrd>(
    points: &'a [V],
    reference: &'a [V],
    maximized: &'a [bool],
) -> Result<impl Iterator<Item = &'a [V]>> {
    let n = reference.len();
    check_objectives(n, maximized.len())?;
    if !points.len().is_multiple_of(n) {
        return Err(Error::VariableCount { expected: n, found: points.len() % n });
    }
    let is_better =
        move |point: &[V], k: usize| if maximized[k] { point[k] > reference[k] } else { point[k] < reference[k] };
    Ok(points.chunks(n).filter(move |point| (0..n).all(|k| is_better(point, k))))
}

/// The rank of each value in its objective, from 1 for the best, and the distinct values of each in ascending order.
pub(super) fn ranked<V: Ord + Clone>(points: &[&[V]], maximized: &[bool]) -> (Vec<u32>, Vec<Vec<V>>) {
    let n = maximized.len();
    let (mut ranks, mut values) = (vec![0; n * points.len()], Vec::new());
    for k in 0..n {
        let mut column: Vec<(V, usize)> = points.iter().map(|point| point[k].clone()).zip(0..).collect();
        column.sort_unstable();
        let runs: Vec<_> = column.chunk_by(|a, b| a.0 == b.0).collect();
        for (place, run) in runs.iter().enumerate() {
            let rank = if maximized[k] { runs.len() - place } else { place + 1 };
            run.iter().for_each(|(_, point)| ranks[point * n + k] = rank as u32);
        }
        values.push(runs.iter().map(|run| run[0].0.clone()).collect());
    }
    (ranks, values)
}

/// The local upper bounds of points with values of any ordered type; in a maximised objective they are lower bounds.
///
/// The search region is what is strictly better than the reference point, and that no point is as good as in every
/// objective. It is the union of the zones that are strictly better than a bound, and no bound is redundant.
/// Points may tie, repeat or be dominated. One that is not strictly better than the reference in every objective
/// changes nothing, and without any other the reference is the only bound.
///
/// ```
/// use monideal::{LocalBounds, Options};
///
/// let bounds = LocalBounds::new(&[1, 2, 1, 2, 2, 1], &[3, 3], &[false, false])?;
/// let mut rows = bounds.search.collect(&Options::default())?.complete()?;
/// rows.sort();
/// let value = |(objective, number): (usize, _)| bounds.values[objective][usize::try_from(number).unwrap() - 1];
/// let found: Vec<Vec<i32>> = rows.iter().map(|row| row.into_iter().enumerate().map(value).collect()).collect();
/// assert_eq!(found, [[1, 3], [2, 2], [3, 1]]);
/// # Ok::<(), monideal::Error>(())
/// ```
#[non_exhaustive]
pub struct LocalBounds<V> {
    /// Its rows are the bounds. An entry is a number from 1, into the values of its objective.
    pub search: Search,
    /// The distinct values of each objective, ascending. Of equal ones, it is the first that was given.
    pub values: Vec<Vec<V>>,
}

impl<V: Ord + Clone> LocalBounds<V> {
    /// `points` is flat: one point after another. `maximized` tells the objectives where more is better.
    ///
    /// # Errors
    /// If there are no objectives, or the lengths do not fit.
    pub fn new(points: &[V], reference: &[V], maximized: &[bool]) -> Result<Self> {
        Self::try_new(points, reference, maximized, &Options::default())
    }

    /// As [`new`](Self::new), within the limits of `options`.
    pub fn try_new(points: &[V], reference: &[V], maximized: &[bool], options: &Options) -> Result<Self> {
        let n = reference.len();
        let inside: Vec<&[V]> = points_inside(points, reference, maximized)?.chain([reference]).collect();
        let (ranks, values) = ranked(&inside, maximized);
        let (mut generators, (points, reference)) = (Monomials::new(n), ranks.split_at(ranks.len() - n));
        points.chunks(n).for_each(|point| generators.push_row(point));
        reference.iter().enumerate().for_each(|(k, &rank)| generators.push([(k, rank)]));
        let number = |k: usize, rank| if maximized[k] { values[k].len() + 1 - rank } else { rank };
        Ok(Self { search: Search::relabelled(&Ideal::try_new(generators, options)?, &number), values })
    }
}
