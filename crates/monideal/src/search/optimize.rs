//! The results that are best for a linear weight, by branch and bound.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Search;
use super::choice::Demand;
use super::plan::{Plan, Wanted};
use super::planning::Course;
use crate::engine::bound::Bound;
use crate::error::expect_variables;
use crate::ideal::parts::Part;
use crate::storage::sparse::{Entry, Sparse};
use crate::{Options, Result, Rows};

/// A linear weight on exponent vectors, and what is wanted of it.
#[derive(Clone, Debug)]
pub struct Objective {
    /// To be maximised: those of a minimisation are negated.
    weights: Vec<BigInt>,
    is_negated: bool,
    all: bool,
}

impl Objective {
    /// One vector whose sum of exponents times `weights` is largest.
    pub fn maximize(weights: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        Self { weights: weights.into_iter().map(Into::into).collect(), is_negated: false, all: false }
    }

    /// One vector for which that sum is least.
    pub fn minimize(weights: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        Self { is_negated: true, ..Self::maximize(weights.into_iter().map(|weight| -weight.into())) }
    }

    /// All such vectors. Ties then cannot be pruned.
    #[must_use]
    pub fn all_solutions(self) -> Self {
        Self { all: true, ..self }
    }
}

/// The result of [`Search::optimize`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// The best value.
    pub value: BigInt,
    /// The vectors with that value: all of them if that was asked for, and else any one.
    pub solutions: Rows,
}

/// The best rows of one part so far.
struct Leaders<'a> {
    gains: Vec<Vec<BigInt>>,
    /// The gains over 2^`shift`, rounded up: fast to add, and never too low, so no best row is pruned.
    bound: Arc<Bound>,
    shift: u64,
    objective: &'a Objective,
    best: Mutex<Option<(BigInt, Sparse)>>,
}

fn scaled_up(value: &BigInt, shift: u64) -> i64 {
    (-(-value >> shift)).to_i64().expect("the shift makes every total fit")
}

impl<'a> Leaders<'a> {
    fn new(search: &Search, part: &Part, objective: &'a Objective) -> Self {
        let legend = &search.legend;
        let gains_of = |&column: &usize| {
            let weight = &objective.weights[legend.variable(column)];
            (0..legend.ranks(column)).map(|rank| weight * BigInt::from(legend.exponent(column, rank))).collect()
        };
        let gains: Vec<Vec<BigInt>> = part.columns.iter().map(gains_of).collect();
        let bits = gains.iter().flatten().map(BigInt::bits).max().unwrap_or(0) + u64::from(gains.len().max(1).ilog2());
        let shift = bits.saturating_sub(58);
        let scaled = gains.iter().map(|column| column.iter().map(|gain| scaled_up(gain, shift)).collect()).collect();
        let bound = Bound::new(scaled, i64::MIN / 4);
        let bound = if search.wanted == Wanted::Socle { bound.for_full_rows() } else { bound };
        Self { gains, bound: Arc::new(bound), shift, objective, best: Mutex::new(None) }
    }

    /// Returns the number of ranks held.
    fn offer(&self, row: &[Entry]) -> usize {
        if row.iter().map(|entry| self.bound.gain(entry.column(), entry.value)).sum::<i64>() < self.bound.wanted() {
            return 0;
        }
        let value: BigInt = row.iter().map(|entry| &self.gains[entry.column()][entry.value as usize]).sum();
        let mut best = self.best.lock().unwrap_or_else(PoisonError::into_inner);
        match best.as_ref().map_or(Ordering::Greater, |(best, _)| value.cmp(best)) {
            Ordering::Greater => {
                self.bound.raise(scaled_up(&(&value + u8::from(!self.objective.all)), self.shift));
                *best = Some((value, Sparse::new(self.gains.len())));
            }
            Ordering::Equal if self.objective.all => {}
            _ => return 0,
        }
        best.as_mut().map_or(0, |(_, rows)| {
            rows.push(row.iter().copied());
            rows.entries.len()
        })
    }
}

impl Search {
    /// The best of the results, or `None` if there are none. An absent variable counts as the exponent 0.
    ///
    /// Independent parts are optimised on their own, and subtrees that cannot win are skipped. Shards are ignored.
    ///
    /// # Errors
    /// As for [`collect`](Self::collect), when the time limit passes, and unless there is one weight for each variable.
    pub fn optimize(&self, objective: &Objective, options: &Options) -> Result<Option<Optimum>> {
        expect_variables(self.legend.variables(), objective.weights.len())?;
        let (options, mut value, mut tables) = (&options.for_step(), BigInt::ZERO, Vec::new());
        for part in self.parts() {
            let leaders = Leaders::new(self, &part, objective);
            let fits = |ranks: usize| options.check_memory(2 * ranks * size_of::<Entry>());
            let mut table = self.table_without_walk(&part, options)?;
            if table.is_none() && self.wanted == Wanted::Primes {
                let engine = self.engine(&part, Course::Choose(Demand::Count), options)?;
                table = Some(self.primes(&part, engine, options)?);
            }
            match table {
                Some(table) => table.rows().for_each(|row| _ = leaders.offer(row)),
                None => {
                    let make_sink = || -> super::Sink {
                        let (leaders, mut row) = (&leaders, Vec::new());
                        Box::new(move |batch| {
                            let held = (0..batch.len()).map(|index| {
                                row.clear();
                                row.extend(batch.entries(index));
                                leaders.offer(&row)
                            });
                            fits(held.max().unwrap_or(0)).map_or(ControlFlow::Break(()), ControlFlow::Continue)
                        })
                    };
                    let engine = match self.wanted {
                        Wanted::NonFaces(_) => self.engine(&part, Course::Choose(Demand::Count), options)?,
                        _ => self.tree(&part, self.algorithm, Some(leaders.bound.clone())),
                    };
                    Plan::of_part(&part, engine, self.wanted).stream(options, &make_sink)?.or_limit()?;
                }
            }
            let Some((best, mut table)) = leaders.best.into_inner().unwrap_or_else(PoisonError::into_inner) else {
                return Ok(None);
            };
            fits(table.entries.len())?;
            table.move_columns(self.ranks.columns, &part.columns);
            value += best;
            tables.push(table);
        }
        let solutions = self.plan_of_tables(tables).collect(options)?.complete()?;
        Ok(Some(Optimum { value: if objective.is_negated { -value } else { value }, solutions }))
    }
}
