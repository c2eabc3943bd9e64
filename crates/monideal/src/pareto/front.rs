//! Points with their ties broken, so that each bound has one box.
//!
//! Without ties, coordinate k of a local upper bound u is that of exactly one point, its witness zᵏ; where u is at the
//! reference, the witness is infinitely good in the other objectives. With ℓⱼ the worst zᵏⱼ over k < j, the boxes
//! (−∞, u₁) × Π [ℓⱼ, uⱼ) partition the region that is not dominated, and the boxes [u₁, r₁) × Π [ℓⱼ, uⱼ) the rest
//! (Lacour, Klamroth and Fonseca). Breaking a tie is moving a point by next to nothing, which only adds flat boxes.
//!
//! A rank then names its witness, so a box is made from a finished row alone, whichever engine or thread found it.

use std::borrow::Cow;

use crate::storage::arranging::{Arrange, sort_by_first};
use crate::storage::cells::Cell;
use crate::{Algorithm, Cells, Ideal, Monomials, Options, Result, Rows, Search};

/// The witnesses of the bounds, with coordinates of any type.
pub(super) struct Witnesses<T> {
    objectives: usize,
    /// The minimal points, and then the witness of the reference in each objective.
    coordinates: Vec<T>,
    /// For each objective, where the witness of each rank starts.
    starts: Vec<Vec<u32>>,
}

/// The points in lex order, and their distinct ranks from 1. Ties go by that order in every objective, which keeps a
/// point behind all that dominate it.
pub(super) fn without_ties<'a, T, K: Ord + Copy>(
    points: &'a [T],
    n: usize,
    key: impl Fn(&'a T) -> K,
) -> (Vec<&'a [T]>, Vec<u32>) {
    let mut column: Vec<(K, u32)> = points.iter().step_by(n).map(&key).zip(0..).collect();
    let point = |number: u32| &points[number as usize * n..][..n];
    sort_by_first(&mut column);
    for tied in column.chunk_by_mut(|a, b| a.0 == b.0) {
        tied.arrange_with(|a, b| point(a.1).iter().map(&key).cmp(point(b.1).iter().map(&key)));
    }
    let sorted: Vec<&[T]> = column.iter().map(|&(_, number)| point(number)).collect();
    let mut ranks = vec![0; points.len()];
    ranks.iter_mut().step_by(n).zip(1..).for_each(|(first, rank)| *first = rank);
    for k in 1..n {
        column.clear();
        column.extend(sorted.iter().map(|point| key(&point[k])).zip(0u32..));
        column.sort_unstable();
        column.iter().zip(1..).for_each(|(&(_, point), rank)| ranks[point as usize * n + k] = rank);
    }
    (sorted, ranks)
}

/// The search for the bounds, and their witnesses.
///
/// `points` is flat, with a lower `key` for a better value. `best` is at least as good as all, in each objective.
pub(super) fn bounds_and_witnesses<'a, T: Clone, K: Ord + Copy>(
    points: &'a [T],
    [best, reference]: [&[T]; 2],
    key: impl Fn(&'a T) -> K,
    options: &Options,
) -> Result<(Search, Witnesses<T>)> {
    let n = reference.len();
    let (sorted, ranks) = without_ties(points, n, key);
    let mut generators = Monomials::with_capacity(n, sorted.len());
    ranks.chunks(n).rev().for_each(|row| generators.push_row(row));
    let search = Search::components(&Ideal::try_new(generators, options)?).algorithm(Algorithm::Tree);

    let (minimal, legend) = (search.ranks(), search.legend());
    let mut witnesses =
        Witnesses { objectives: n, coordinates: Vec::new(), starts: vec![vec![0; minimal.len() + 1]; n] };
    for row in minimal.rows() {
        row.iter().for_each(|entry| {
            witnesses.starts[entry.column()][entry.value as usize] = witnesses.coordinates.len() as u32
        });
        let place = usize::try_from(legend.exponent(0, row[0].value as usize)).map_or(0, |first_rank| first_rank - 1);
        witnesses.coordinates.extend_from_slice(sorted[place]);
    }
    options.check_memory(n * n * size_of::<T>())?;
    for k in 0..n {
        witnesses.starts[k][0] = witnesses.coordinates.len() as u32;
        witnesses.coordinates.extend((0..n).map(|j| if j == k { &reference[j] } else { &best[j] }).cloned());
    }
    Ok((search, witnesses))
}

/// What is done with the box of each bound.
pub(super) trait Visitor<T> {
    /// `witness(k)` has the bound's own coordinate k, and for j > k a limit to ℓⱼ.
    fn visit<'w>(&mut self, objectives: usize, witness: impl Fn(usize) -> &'w [T])
    where
        T: 'w;
}

impl<T> Witnesses<T> {
    pub(super) fn visit(&self, bounds: &Rows, visitor: &mut impl Visitor<T>) {
        if bounds.legend().columns() == 0 {
            return visitor.visit(self.objectives, |k| self.witness(self.objectives, k, 0));
        }
        let ranks: Cow<[u32]> = match bounds.cells() {
            Cells::U8(cells) => cells.iter().map(|&rank| rank.into()).collect(),
            Cells::U16(cells) => cells.iter().map(|&rank| rank.into()).collect(),
            Cells::U32(cells) => cells.into(),
            Cells::Bits(words) => {
                let rows = words.chunks(u64::width(self.objectives));
                rows.flat_map(|row| (0..self.objectives).map(|k| u64::get(row, k))).collect()
            }
        };
        // With a constant, the loops unroll. That gains little on numbers of more than a word.
        match self.objectives {
            4 if const { size_of::<T>() <= 8 } => self.visit_rows(4, &ranks, visitor),
            5 if const { size_of::<T>() <= 8 } => self.visit_rows(5, &ranks, visitor),
            6 if const { size_of::<T>() <= 8 } => self.visit_rows(6, &ranks, visitor),
            n => self.visit_rows(n, &ranks, visitor),
        }
    }

    #[inline(always)]
    fn visit_rows(&self, n: usize, ranks: &[u32], visitor: &mut impl Visitor<T>) {
        for row in ranks.chunks_exact(n) {
            visitor.visit(
                n,
                #[inline(always)]
                |k| self.witness(n, k, row[k]),
            );
        }
    }

    #[inline(always)]
    fn witness(&self, n: usize, objective: usize, rank: u32) -> &[T] {
        &self.coordinates[self.starts[objective][rank as usize] as usize..][..n]
    }
}
