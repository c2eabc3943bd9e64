//! A tree on trial: its contenders go on beside it, on one of its threads.
//!
//! A probe can miss where the work is, so they now get their share of the ticks that the tree really spends. If one
//! wins, it takes over. A count, or a search for primes, drops what the tree has found. A listing walks once more through
//! what is done, takes those rows out of the diagram, and goes on with the rest. Where that would cost about as much
//! as the rest of the tree, the tree goes on for as long as its pace says that it will finish sooner. Work units and shards
//! keep to their plan instead.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use super::run::{MakeSink, Relief, Run, Work, collect};
use crate::engine::walker::Span;
use crate::runtime::locks::Lock;
use crate::runtime::tuning::{EARLY_TICKS, GOOD_YIELD, LEAST_GRACE, MOST_GRACE, MOST_SHARE};
use crate::search::Outcome;
use crate::search::plan::{Found, Plan};
use crate::search::planning::choice::share_of_diagram;
use crate::search::planning::contenders::Contenders;
use crate::storage::tally::{Grouping, Tally};
use crate::{Error, Options, Result, Rows};

/// What it takes to hold one variable of a row that is done.
const BYTES_PER_ENTRY: f64 = 32.0;

pub(in crate::search) struct Trial {
    contenders: Lock<Contenders>,
    columns: usize,
    /// With the tree's ticks and rows at that time.
    winner: OnceLock<(Found, f64, f64)>,
}

impl Trial {
    pub(in crate::search) fn new(contenders: Contenders, columns: usize) -> Self {
        Self { contenders: Lock::new(contenders), columns, winner: OnceLock::new() }
    }
}

/// A trial, beside one run of its plan.
struct Beside<'a> {
    plan: &'a Plan,
    trial: &'a Trial,
    /// Whether the caller takes the winner, and drops what the tree has found.
    can_restart: bool,
    options: Options,
    /// The same on one thread, and cancelled by the flag.
    for_turns: Options,
    is_dismissed: Arc<AtomicBool>,
}

impl<'a> Beside<'a> {
    fn of(plan: &'a Plan, can_restart: bool, options: &Options) -> Option<Self> {
        let (trial, (for_turns, is_dismissed)) = (plan.trial.as_deref()?, options.clone().threads(1).stoppable());
        Some(Self { plan, trial, can_restart, options: options.for_step(), for_turns, is_dismissed })
    }

    /// The rows of the walked part that give so many results.
    fn rows(&self, results: u64) -> f64 {
        results as f64 / self.plan.held.len() as f64
    }

    /// The contenders' share of the tree's ticks, if they are to go on.
    fn share(&self, work: Work) -> Option<f64> {
        let (ticks, rows) = (work.ticks as f64, self.rows(work.results));
        // The diagram too finds all components first, so those that are dropped count for the tree's yield.
        let share = share_of_diagram(ticks / self.rows(work.found), self.can_restart);
        // A tree that lists about as fast as rows can be written is within a small factor of any method.
        let can_hold_rows =
            BYTES_PER_ENTRY * rows * self.trial.columns as f64 <= self.options.room_for_attempt() as f64;
        let may_go_on = self.can_restart || (ticks / rows > GOOD_YIELD && can_hold_rows);
        // Few rows are done where most are dropped, so a takeover is cheap then too.
        let early = if self.can_restart || work.found > work.results { EARLY_TICKS / ticks } else { 0.0 };
        may_go_on.then_some(share.max(early.min(MOST_SHARE)))
    }
}

impl Relief for Beside<'_> {
    fn is_ready(&self, work: Work) -> Result<bool> {
        let (ticks, rows) = (work.ticks as f64, self.rows(work.results));
        let Some((winner, then, done)) = self.trial.winner.get().filter(|_| !self.is_dismissed.load(Relaxed)) else {
            return Ok(false);
        };
        let (Found::Diagram(diagram), false) = (winner, self.can_restart) else { return Ok(true) };
        // Taking over costs the tree's ticks once more, and about a tick for each column of a row that is done.
        let takeover = |ticks: f64, rows: f64| ticks + rows * self.trial.columns as f64;
        let was_far_from_end = then * (diagram.rows() - done) >= 2.0 * takeover(*then, *done) * done;
        let is_slow_since = (ticks - then) * (diagram.rows() - rows) > takeover(ticks, rows) * (rows - done);
        let grace = if is_slow_since { LEAST_GRACE * then } else { MOST_GRACE * takeover(*then, rows) };
        Ok(was_far_from_end || ticks > grace)
    }

    fn wants_turn(&self, work: Work) -> bool {
        let is_open = self.trial.winner.get().is_none() && !self.is_dismissed.load(Relaxed);
        let turn = self.share(work).filter(|_| is_open).zip(self.trial.contenders.try_lock());
        turn.is_some_and(|(share, mut contenders)| contenders.with(|all| all.next_in_turn(work.ticks, share).is_some()))
    }

    fn take_turn(&self, work: Work) -> Result<()> {
        let Some((share, mut contenders)) = self.share(work).zip(self.trial.contenders.try_lock()) else {
            return Ok(());
        };
        let winner = match contenders.with(|all| all.catch_up(work.ticks, share, &self.for_turns)) {
            Err(Error::Cancelled) if self.is_dismissed.load(Relaxed) => None,
            other => other?,
        };
        if let Some(winner) = winner {
            _ = self.trial.winner.set((winner, work.ticks as f64, self.rows(work.results)));
        }
        Ok(())
    }

    fn dismiss(&self) {
        self.is_dismissed.store(true, Relaxed);
    }

    fn plan_for(&self, rest: &[Span], delivered: u64) -> Result<Option<Plan>> {
        let Some(Found::Diagram(mut diagram)) = self.plan.winner().filter(|_| !self.can_restart) else {
            return Ok(None);
        };
        if delivered > 0 {
            let (alone, options, done) = (self.plan.walked_alone(), &self.options, Span::all_but(rest));
            let tree = alone.as_ref().unwrap_or(self.plan);
            let delivered =
                collect(&tree.legend, options, |sink| Ok(Run::new(tree, options, done, None)?.finish(sink)?.0));
            diagram = diagram.without(&delivered?.complete()?.to_matrix(), options)?.into();
        }
        Ok(Some(self.plan.with_method(diagram)))
    }
}

impl Plan {
    /// Hands all its results to sinks.
    pub(in crate::search) fn stream(&self, options: &Options, make_sink: MakeSink) -> Result<Outcome<u64>> {
        self.stream_on_trial(false, options, make_sink)
    }

    /// If it `can_restart`, the results end as soon as there is a [`winner`](Self::winner), which the caller must take.
    pub(in crate::search) fn stream_on_trial(
        &self,
        can_restart: bool,
        options: &Options,
        make_sink: MakeSink,
    ) -> Result<Outcome<u64>> {
        let beside = Beside::of(self, can_restart, options);
        let run = Run::new(self, options, vec![Span::whole()], None)?;
        Ok(run.relieved_by(beside.as_ref().map(|beside| beside as _)).finish(make_sink)?.0)
    }

    /// What a contender has found while the tree ran.
    pub(in crate::search) fn winner(&self) -> Option<Found> {
        self.trial.as_ref()?.winner.get().map(|(winner, ..)| winner.clone())
    }

    pub(in crate::search) fn collect(&self, options: &Options) -> Result<Outcome<Rows>> {
        collect(&self.legend, options, |make_sink| self.stream(options, make_sink))
    }

    /// Counts all the results of a plan with no held parts.
    pub(in crate::search) fn tally_all(&self, grouping: Grouping, options: &Options) -> Result<Outcome<Tally>> {
        let beside = Beside::of(self, true, options);
        let (outcome, _) =
            self.tally(vec![Span::whole()], grouping, None, beside.as_ref().map(|beside| beside as _), options)?;
        match self.winner() {
            Some(Found::Tally(tally)) => Ok(Outcome::Complete(tally)),
            Some(Found::Diagram(diagram)) => self.with_method(diagram).tally_all(grouping, options),
            Some(Found::Circuit(_)) | None => Ok(outcome),
        }
    }
}
