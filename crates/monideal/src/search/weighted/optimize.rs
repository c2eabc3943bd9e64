//! The results that are best for a linear weight.
//!
//! A weight adds up over independent parts, so each part is solved alone. Its [`Best`] holds the best rows so far,
//! and raises the bound with which the tree prunes. The diagram runs beside the tree, and reads the best rows off in
//! one pass if it is built first. One lightest set of a squarefree ideal has methods of its own, in `lightest`.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::lightest::lightest_set;
use crate::diagram::{Attempt, Decomposing};
use crate::engine::bound::Bound;
use crate::engine::walker::Span;
use crate::ideal::parts::Part;
use crate::runtime::error::expect_variables;
use crate::runtime::locks::Lock;
use crate::runtime::scheduler::{Pacer, Scheduler};
use crate::runtime::tuning::BESIDE_TREE;
use crate::search::Search;
use crate::search::plan::{Engine, Plan};
use crate::search::planning::Planner;
use crate::search::planning::choice::{Course, Demand, may_have_many_components};
use crate::search::planning::thresholds::is_nearly_generic;
use crate::search::question::{Question, Wanted};
use crate::search::running::run::Run;
use crate::storage::lists::flagged;
use crate::storage::matrix::{Entry, Matrix};
use crate::{Algorithm, Error, Options, Result, Rows};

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
struct Best<'a> {
    gains: Vec<Vec<BigInt>>,
    /// The gains over 2^`shift`, rounded up: fast to add, and never too low, so no best row is pruned.
    bound: Arc<Bound>,
    shift: u64,
    objective: &'a Objective,
    best: Lock<Option<(BigInt, Matrix)>>,
}

fn scaled_up(value: &BigInt, shift: u64) -> i64 {
    (-(-value >> shift)).to_i64().expect("the shift makes every total fit")
}

impl<'a> Best<'a> {
    fn new(question: &Question, part: &Part, objective: &'a Objective) -> Self {
        let legend = &question.legend;
        let gains_of = |&column: &usize| {
            let weight = &objective.weights[legend.variable(column)];
            (0..legend.ranks(column)).map(|rank| weight * BigInt::from(legend.exponent(column, rank))).collect()
        };
        let gains: Vec<Vec<BigInt>> = part.columns.iter().map(gains_of).collect();
        let bits = gains.iter().flatten().map(BigInt::bits).max().unwrap_or(0) + u64::from(gains.len().max(1).ilog2());
        let shift = bits.saturating_sub(58);
        let scaled = gains.iter().map(|column| column.iter().map(|gain| scaled_up(gain, shift)).collect()).collect();
        let bound = Bound::new(scaled, i64::MIN / 4);
        let bound = if question.wanted == Wanted::Socle { bound.for_full_rows() } else { bound };
        Self { gains, bound: Arc::new(bound), shift, objective, best: Lock::new(None) }
    }

    /// What each column costs, if one row is wanted of a squarefree ideal, and no column gains.
    fn as_costs(&self) -> Option<Vec<u64>> {
        let cost = |gains: &Vec<BigInt>| if let [_, gain] = &gains[..] { (-gain).to_u64() } else { None };
        self.gains.iter().map(cost).collect::<Option<_>>().filter(|_| !self.objective.all && self.shift == 0)
    }

    fn clear(&self) {
        *self.best.lock() = None;
        self.bound.reset();
    }

    /// Returns the number of ranks held.
    fn offer(&self, row: &[Entry]) -> usize {
        if row.iter().map(|entry| self.bound.gain(entry.column(), entry.value)).sum::<i64>() < self.bound.wanted() {
            return 0;
        }
        let value: BigInt = row.iter().map(|entry| &self.gains[entry.column()][entry.value as usize]).sum();
        let mut best = self.best.lock();
        match best.as_ref().map_or(Ordering::Greater, |(best, _)| value.cmp(best)) {
            Ordering::Greater => {
                self.bound.raise(scaled_up(&(&value + u8::from(!self.objective.all)), self.shift));
                *best = Some((value, Matrix::new(self.gains.len())));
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
    /// Independent parts are optimised on their own, by a tree that skips what cannot win or by the diagram.
    /// Shards are ignored.
    ///
    /// # Errors
    /// As for [`collect`](Self::collect), when the time limit passes, and unless there is one weight for each variable.
    pub fn optimize(&self, objective: &Objective, options: &Options) -> Result<Option<Optimum>> {
        expect_variables(self.legend().variables(), objective.weights.len())?;
        self.expect_plain()?;
        if self.question.formula.is_some() || !self.question.required.is_empty() {
            return Err(Error::Argument("a formula or a narrowed search is optimised by `lightest`".into()));
        }
        let (options, mut value, mut tables) = (&options.for_step(), BigInt::ZERO, Vec::new());
        let planner = self.planner(options);
        for part in planner.parts() {
            let best_rows = Best::new(&self.question, &part, objective);
            planner.offer_best_rows(&part, &best_rows)?;
            let Some((best, mut table)) = best_rows.best.into_inner() else {
                return Ok(None);
            };
            table.move_columns(self.ranks().columns, &part.columns);
            value += best;
            tables.push(table);
        }
        let solutions = planner.plan_of_tables(tables).collect(options)?.complete()?;
        Ok(Some(Optimum { value: if objective.is_negated { -value } else { value }, solutions }))
    }
}

impl Planner<'_> {
    /// Offers at least the best rows of a part.
    fn offer_best_rows(&self, part: &Part, best_rows: &Best) -> Result<()> {
        let (&Question { wanted, algorithm, .. }, options) = (self.question, self.options);
        let offer_table = |table: Matrix| table.rows().try_for_each(|row| fits(best_rows.offer(row), options));
        if let Some(table) = self.table_without_walk(part)? {
            return offer_table(table);
        }
        let is_auto =
            algorithm == Algorithm::Auto && may_have_many_components(&part.ranks) && !is_nearly_generic(&part.ranks);
        if let Some(costs) = best_rows.as_costs().filter(|_| is_auto && wanted == Wanted::Components) {
            let chosen = lightest_set(&part.ranks, &costs, options)?.unwrap_or_default();
            best_rows.offer(&Vec::from_iter(flagged(&chosen).map(|column| Entry { column, value: 1 })));
            return Ok(());
        }
        let (whole, pruned) = (
            || self.engine(part, Course::Choose(Demand::Count(None))),
            || Engine::of_tree(&part.ranks, algorithm, Some(best_rows.bound.clone())),
        );
        match wanted {
            Wanted::Primes => return offer_table(self.table_of_primes(part, whole()?)?),
            Wanted::NonFaces(_) => return self.offer_all(part, whole()?, best_rows, None, options),
            _ if !is_auto => return self.offer_all(part, pruned(), best_rows, None, options),
            _ => {}
        }
        let by_tree = |pacer: &Pacer| {
            self.offer_all(part, pruned(), best_rows, Some(pacer), &options.for_leader()).map(|()| None)
        };
        let attempt = Attempt::<Decomposing>::new(&part.ranks, self.question.selection(part.ranks.columns));
        let (mut scheduler, terms) = (
            Scheduler::new().with(attempt, |diagram| Some(Some(diagram))),
            BESIDE_TREE.with_columns(part.ranks.columns),
        );
        let Some(diagram) = scheduler.beside(Algorithm::Tree.name(), terms, options, by_tree)? else { return Ok(()) };
        // The diagram has the rows that the tree had found, too.
        best_rows.clear();
        let best = diagram.best(|entry| best_rows.gains[entry.column()][entry.value as usize].clone());
        let options = if best_rows.objective.all { options.clone() } else { options.clone().limit(1) };
        self.offer_all(part, Engine::of_diagram(best), best_rows, None, &options)
    }

    fn offer_all(
        &self,
        part: &Part,
        engine: Engine,
        best_rows: &Best,
        pacer: Option<&Pacer>,
        options: &Options,
    ) -> Result<()> {
        let offer = |batch: &Rows| batch.to_matrix().rows().try_for_each(|row| fits(best_rows.offer(row), options));
        let plan = Plan::of_part(part, engine, self.question.wanted);
        let run = Run::new(&plan, options, vec![Span::whole()], None)?.relieved_by(pacer.map(|pacer| pacer as _));
        run.finish(&|| Box::new(offer))?.0.or_limit().map(drop)
    }
}

fn fits(ranks: usize, options: &Options) -> Result<()> {
    options.check_memory(2 * ranks * size_of::<Entry>())
}
