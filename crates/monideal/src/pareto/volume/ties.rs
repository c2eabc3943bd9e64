//! The volume of a front with many ties, from the diagram of its ideal.
//!
//! Breaking ties multiplies the bounds. The diagram keeps them, and so finds blocks of objectives that are independent,
//! or whose points are a product, also where they only come apart on the way.

use num_bigint::{BigInt, BigUint};

use super::size::Size;
use crate::diagram::{Attempt, Evaluating, Invariant};
use crate::ideal::minimize::minimal_rows;
use crate::runtime::scheduler::Scheduler;
use crate::runtime::tuning::GAIN_OF_NARROW;
use crate::storage::arranging::sort_by_first;
use crate::storage::matrix::{Entry, Matrix};
use crate::storage::ranks::{Scale, rank};
use crate::{Options, Result};

/// The volume that no point dominates, inside the box around all.
#[derive(Clone)]
struct Undominated {
    /// For each column, the distance of each rank. That of rank 0 is the greatest.
    distances: Vec<Vec<BigInt>>,
    whole: BigInt,
}

impl Invariant for Undominated {
    type Value = BigInt;

    fn of_zero_ideal(&self) -> BigInt {
        self.whole.clone()
    }

    fn of_node(&self, power: Entry, low: (&BigInt, bool), last: &BigInt, high: (&BigInt, bool)) -> BigInt {
        // Neither `high` nor `last` depends on this objective, so its whole extent divides them.
        let distances = &self.distances[power.column()];
        low.0 + (high.0 - last) / &distances[0] * &distances[power.value as usize]
    }

    fn bytes(value: &BigInt) -> usize {
        value.bits() as usize / 8
    }
}

pub(super) struct Tied {
    ranks: Matrix,
    undominated: Undominated,
    /// The volume is in units of 2 to this power.
    exponent: i64,
}

impl Tied {
    /// `None` for a front in which a value occurs less than twice on average.
    pub(super) fn of<S: Size>(points: &[S], n: usize, options: &Options) -> Result<Option<Self>> {
        let (mut places, mut of_objectives, mut exponent) = (vec![0; points.len()], Vec::new(), 0);
        for k in 0..n {
            let mut column: Vec<_> = points.iter().skip(k).step_by(n).map(Size::key).zip(0u32..).collect();
            sort_by_first(&mut column);
            let mut distinct = Vec::new();
            for (place, run) in (0..).zip(column.chunk_by(|a, b| a.0 == b.0)) {
                run.iter().for_each(|&(_, point)| places[point as usize * n + k] = place);
                distinct.push(points[run[0].1 as usize * n + k].exactly());
            }
            let least = distinct.iter().map(|(_, exponent)| *exponent).min().unwrap_or(0);
            of_objectives
                .push(Vec::from_iter(distinct.into_iter().map(|(digits, own)| BigInt::from(digits << (own - least)))));
            exponent += least;
        }
        let mut generators = Matrix::new(n);
        places.chunks(n).for_each(|point| generators.push_dense(point));
        let minimal = minimal_rows(generators, options)?;
        let (ranks, scales) = rank(&minimal);
        let distances = |scale: &Scale| {
            scale.values.iter().map(|&place| of_objectives[scale.source][place as usize].clone()).collect()
        };
        let whole = of_objectives.iter().map(|distances| &distances[0]).product();
        let undominated = Undominated { distances: scales.iter().map(distances).collect(), whole };
        let has_ties = !ranks.entries.is_empty() && ranks.len() * n >= 2 * ranks.powers();
        Ok(has_ties.then(|| Self { ranks: ranks.into_owned(), undominated, exponent }))
    }

    pub(super) fn scheduler<S: Size>(&self) -> Scheduler<'_, S::Sum> {
        let attempt = Attempt::<Evaluating<Undominated>>::new(&self.ranks, self.undominated.clone());
        Scheduler::new().with(attempt.favouring_narrow(GAIN_OF_NARROW), |rest| {
            let volume: BigUint = (&self.undominated.whole - rest).into_parts().1;
            S::sum_of(volume, self.exponent)
        })
    }
}
