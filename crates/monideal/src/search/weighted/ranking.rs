//! Searches by weight: only the lightest results, or all from the lightest up.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver};

use super::ascending::find_by_weight;
use super::band::Set;
use super::lightest::count_lightest;
use crate::diagram::Diagram;
use crate::engine::Method;
use crate::engine::walker::Span;
use crate::runtime::error::expect_variables;
use crate::runtime::threads;
use crate::search::planning::Planner;
use crate::search::question::{Question, Wanted};
use crate::search::running::run::Sink;
use crate::search::{Cut, Form, Outcome, Search};
use crate::storage::matrix::Entry;
use crate::storage::tally::{Grouping, Tally};
use crate::{Algorithm, BigInt, Error, Options, Result, Rows};

/// The weights of all variables together stay below this, so that no sum or difference overflows.
const MOST_WEIGHT: u128 = 1 << 60;
/// The results that may wait for the sink before the search waits too.
const WAITING_RESULTS: usize = 1024;

#[derive(Clone)]
pub(in crate::search) struct Ranking {
    /// By column.
    pub(in crate::search) weights: Vec<u64>,
    pub(in crate::search) only_lightest: bool,
}

impl Search {
    /// Narrows a search for sets, such as [`minimal_primes`](Self::minimal_primes), to those of least weight.
    /// The weight of a set is the sum of those of its variables, which are all 1 by default.
    ///
    /// ```
    /// use monideal::{Ideal, Options, Search};
    ///
    /// // The sets {a, b} and {b, c} are hit by {b} and by {a, c}.
    /// let sets = Ideal::from_rows([[1u32, 1, 0], [0, 1, 1]]);
    /// let search = Search::minimal_primes(&sets, None).lightest(Some(&[1, 5, 2]))?;
    /// let found = search.collect(&Options::default())?.complete()?;
    /// assert!(found.iter().eq([[1u32, 0, 1].map(Into::into)]));
    /// # Ok::<(), monideal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the results are not sets, there is not one weight for each variable, or they add up to 2^60 or more.
    /// Such a search has no shards or work units.
    pub fn lightest(self, weights: Option<&[u64]>) -> Result<Self> {
        self.ranked(weights, true)
    }

    /// Has a search for sets deliver them to one sink in ascending weight, as [`lightest`](Self::lightest) weighs them.
    /// It runs only a little ahead of that sink, so the first come at once even where all are out of reach.
    ///
    /// # Errors
    /// As for [`lightest`](Self::lightest).
    pub fn lightest_first(self, weights: Option<&[u64]>) -> Result<Self> {
        self.ranked(weights, false)
    }

    fn ranked(self, weights: Option<&[u64]>, only_lightest: bool) -> Result<Self> {
        if self.ranks().max_value() > 1 || matches!(self.form, Form::Rewritten(_)) {
            return Err(Error::Argument("only sets have a weight; take the minimal primes, or optimize".into()));
        } else if let Some(weights) = weights {
            expect_variables(self.legend().variables(), weights.len())?;
            if weights.iter().copied().map(u128::from).sum::<u128>() >= MOST_WEIGHT {
                return Err(Error::Argument("the weights add up to 2^60 or more".into()));
            }
        }
        let weight = |column| weights.map_or(1, |weights| weights[self.legend().variable(column)]);
        let ranking = Ranking { weights: (0..self.legend().columns()).map(weight).collect(), only_lightest };
        let (number, shards) = self.shard;
        Self { form: Form::ByWeight(ranking), ..self }.shard(number + 1, shards)
    }

    /// Whether it was made by [`lightest`](Self::lightest) or [`lightest_first`](Self::lightest_first).
    pub fn is_by_weight(&self) -> bool {
        matches!(self.form, Form::ByWeight(_))
    }

    pub(in crate::search) fn expect_plain(&self) -> Result<()> {
        match self.form {
            Form::AsFound => Ok(()),
            Form::ByWeight(_) => {
                Err(Error::Argument("a search by weight cannot be split, resumed or optimised".into()))
            }
            Form::Rewritten(_) => Err(Error::Argument("a search for boxes has no work units, and no optimum".into())),
        }
    }
}

impl Ranking {
    pub(in crate::search) fn lightest_of(&self, all: &Diagram) -> Diagram {
        all.best(|entry| -BigInt::from(self.weights[entry.column()]))
    }

    /// The number of the lightest results, if it can be had without listing them.
    pub(in crate::search) fn count_directly(
        &self,
        question: &Question,
        grouping: Grouping,
        options: &Options,
    ) -> Result<Option<Tally>> {
        if options.limit.is_some() {
            return Ok(None);
        } else if let Some(all) = (Planner { question, options }).diagram_of_formula()? {
            return self.lightest_of(&all).tally(&[Span::whole()], grouping, options);
        }
        let is_plain = question.wanted == Wanted::Components
            && question.algorithm == Algorithm::Auto
            && question.required.is_empty();
        if !is_plain || grouping != Grouping::Together || self.weights.contains(&0) {
            return Ok(None);
        }
        count_lightest(&question.ranks, &self.weights, options).map(|count| Some(Tally::single(count)))
    }

    /// The results are found on another thread, whose stack is deep enough, and handed to `sink` on this one.
    pub(in crate::search) fn stream(&self, question: &Question, options: &Options, sink: Sink) -> Result<Outcome<u64>> {
        let ((for_finder, stop), (sender, receiver)) = (options.stoppable(), mpsc::sync_channel(WAITING_RESULTS));
        std::thread::scope(|scope| {
            let find = move || find_by_weight(question, self, sender, &for_finder);
            let finder = threads::spawn(scope, 4 * question.ranks.columns, find);
            let (count, cut) = Self::pass_on(question, receiver, options, sink);
            stop.store(true, Relaxed);
            match (threads::join(finder), cut) {
                (_, Some(cut)) => Ok(Outcome::Partial(count, cut?)),
                (Err(Error::TimedOut), _) => Ok(Outcome::Partial(count, Cut::Timeout)),
                (found, _) => found.map(|()| Outcome::Complete(count)),
            }
        })
    }

    fn pass_on(
        question: &Question,
        sets: Receiver<Set>,
        options: &Options,
        mut sink: Sink,
    ) -> (u64, Option<Result<Cut>>) {
        let (limit, mut count) = (options.limit.unwrap_or(u64::MAX), 0);
        while count < limit {
            let Ok(first) = sets.recv() else { return (count, None) };
            let room = (limit - count).min(WAITING_RESULTS as u64) as usize;
            let some = std::iter::once(first).chain(sets.try_iter()).take(room);
            let rows = some.map(|set| set.into_iter().map(|column| Entry { column, value: 1 }));
            let batch = Rows::of_entries(question.legend.clone(), rows);
            count += batch.len() as u64;
            options.advance(batch.len() as u64, 0.0);
            if let Err(error) = sink(&batch) {
                return (count, Some(Cut::of(error)));
            }
        }
        (count, Some(Ok(Cut::Limit)))
    }
}
