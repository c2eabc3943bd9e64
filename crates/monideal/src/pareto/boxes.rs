//! Disjoint boxes that fill the region which points dominate, or the rest.
//!
//! With ties broken, each local upper bound u has one witness zᵏ for each objective k. With ℓⱼ the largest zᵏⱼ over k <
//! j, the boxes with the sides [ℓⱼ, uⱼ) in all objectives but the first partition the space of those. The first side is
//! what lies before u₁ for the open region, and what lies after it for the dominated one (Lacour, Klamroth and
//! Fonseca). So there is at most one box for each bound, and they stream as the bounds do. Where ties make nearly all of
//! them flat, [`splitting`](super::splitting) takes over.

use super::bounds::{points_inside, ranked};
use super::front::{Visitor, bounds_and_witnesses};
use super::splitting::Splitting;
use crate::runtime::error::expect_variables;
use crate::storage::codes::Codes;
use crate::storage::ranks::Scale;
use crate::{Cut, Error, Legend, Options, Outcome, Result, Rows, Search};

/// Splitting takes over where a sample of so many bounds has fewer than one box for each so many. It takes about that
/// much longer for a box than the search does for a bound.
const SAMPLE: u64 = 1 << 15;
const BOUNDS_PER_BOX: usize = 16;

/// One side of a front, within what is better than the reference point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    /// What no point is as good as in every objective: where to search on.
    NonDominated,
    /// What some point is as good as. Its volume is the [hypervolume](crate::hypervolume).
    Dominated,
}

/// Disjoint boxes whose union is a [`Region`], for points with values of any ordered type.
///
/// A box has its better face in each objective, and not its worse one; none is flat. Points may tie, repeat, be
/// dominated or lie outside the reference, as for [`LocalBounds`](crate::LocalBounds).
///
/// ```
/// use monideal::{Boxes, Options, Region};
///
/// let options = Options::default();
/// let boxes = Boxes::new(&[1, 2, 2, 1], &[0, 0], &[3, 3], Region::Dominated, &options)?;
/// let mut rows = boxes.search.collect(&options)?.complete()?;
/// rows.sort();
/// let value = |(place, number): (usize, _)| boxes.values[place % 2][usize::try_from(number).unwrap() - 1];
/// let found: Vec<Vec<i32>> = rows.iter().map(|row| row.into_iter().enumerate().map(value).collect()).collect();
/// assert_eq!(found, [[1, 2, 3, 3], [2, 1, 3, 2]]);
/// # Ok::<(), monideal::Error>(())
/// ```
#[non_exhaustive]
pub struct Boxes<V> {
    /// A row is the lower corner of a box and then the upper. An entry is a number from 1, into the values of its
    /// objective. The search has shards, but no work units.
    pub search: Search,
    /// The distinct values of each objective, ascending.
    pub values: Vec<Vec<V>>,
}

impl<V: Ord + Clone> Boxes<V> {
    /// `points` is flat: one point after another. The regions reach from `best` to `reference`, and an objective is
    /// maximised where `best` is the larger. For the whole space, `best` is infinite; a better value counts as it.
    ///
    /// # Errors
    /// If there are no objectives, the lengths do not fit, or `best` equals the reference in an objective; and as
    /// `options` demand.
    pub fn new(points: &[V], best: &[V], reference: &[V], region: Region, options: &Options) -> Result<Self> {
        let n = reference.len();
        expect_variables(n, best.len())?;
        if let Some(k) = (0..n).find(|&k| best[k] == reference[k]) {
            return Err(Error::Argument(format!("nothing is better than the reference point in objective {}", k + 1)));
        }
        let maximized: Vec<bool> = best.iter().zip(reference).map(|(best, reference)| best > reference).collect();
        let all: Vec<&[V]> = points_inside(points, reference, &maximized)?.chain([best, reference]).collect();
        let (mut ranks, values) = ranked(&all, &maximized);
        let worst = ranks.split_off(ranks.len() - n);
        let best = ranks.split_off(ranks.len() - n);
        ranks.iter_mut().zip(best.iter().cycle()).for_each(|(rank, &best)| *rank = best.max(*rank));
        let (bounds, witnesses) = bounds_and_witnesses(&ranks, [&best, &worst], |&rank| rank, options)?;
        let has_many_ties = n > 3 && ranks.len() >= 2 * values.iter().map(Vec::len).sum::<usize>();

        // Each column of the legend has the numbers of the values as they ascend, and ranks count from the best.
        let flips: Vec<Option<u32>> = (0..n).map(|k| maximized[k].then(|| values[k].len() as u32 + 1)).collect();
        let scale = |source: usize| Scale { source, values: (0..=values[source % n].len() as u32).collect() };
        let legend = Legend::new(2 * n, (0..2 * n).map(scale).collect(), Codes::default());
        let splitting =
            has_many_ties.then(|| Splitting { points: ranks, corners: [&best[..], &worst].concat(), region });
        let write = move |bounds: &Rows, rows: &mut Vec<u32>| {
            witnesses.visit(bounds, &mut Corners { region, best: &best, worst: worst[0], rows });
        };
        let upright = move |rows: &mut [u32]| rows.chunks_exact_mut(2 * n).for_each(|row| turn_upright(row, &flips));
        let search = match splitting {
            Some(splitting) if are_mostly_flat(&bounds, &write, options)? => Search::of_tree(splitting, legend.clone())
                .rewritten(legend, move |boxes, rows| {
                    (0..boxes.len()).for_each(|index| rows.extend(boxes.entries(index).map(|entry| entry.value)));
                    upright(rows);
                }),
            _ => bounds.rewritten(legend, move |bounds, rows| {
                write(bounds, rows);
                upright(rows);
            }),
        };
        Ok(Self { search, values })
    }
}

/// Whether so many of the first bounds have a flat box that splitting is faster. On one thread, they are always the same.
fn are_mostly_flat(bounds: &Search, write: &impl Fn(&Rows, &mut Vec<u32>), options: &Options) -> Result<bool> {
    let Outcome::Partial(first, Cut::Limit) = bounds.collect(&options.for_step().threads(1).limit(SAMPLE))? else {
        return Ok(false);
    };
    let mut corners = Vec::new();
    write(&first, &mut corners);
    Ok(corners.len() / (2 * bounds.legend().variables()) * BOUNDS_PER_BOX < first.len())
}

/// Appends the better and the worse corner of each box that is not flat.
struct Corners<'a> {
    region: Region,
    best: &'a [u32],
    /// The reference in the first objective.
    worst: u32,
    rows: &'a mut Vec<u32>,
}

impl Visitor<u32> for Corners<'_> {
    #[inline(always)]
    fn visit<'w>(&mut self, n: usize, witness: impl Fn(usize) -> &'w [u32]) {
        let start = self.rows.len();
        self.rows.extend_from_slice(&self.best[..n]);
        self.rows.extend_from_slice(&self.best[..n]);
        let (better, worse) = self.rows[start..].split_at_mut(n);
        for k in 0..n {
            let point = witness(k);
            worse[k] = point[k];
            (k + 1..n).for_each(|j| better[j] = better[j].max(point[j]));
        }
        if self.region == Region::Dominated {
            (better[0], worse[0]) = (worse[0], self.worst);
        }
        if better.iter().zip(&*worse).any(|(better, worse)| better >= worse) {
            self.rows.truncate(start);
        }
    }
}

/// Where an objective is maximised, the better corner is the upper one, and a rank is this much less a number.
fn turn_upright(corners: &mut [u32], flips: &[Option<u32>]) {
    for (k, flip) in flips.iter().enumerate().filter_map(|(k, flip)| Some((k, (*flip)?))) {
        (corners[k], corners[flips.len() + k]) = (flip - corners[flips.len() + k], flip - corners[k]);
    }
}
