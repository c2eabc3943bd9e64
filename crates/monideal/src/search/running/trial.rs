//! A tree on trial: a probe can miss where the work is, so the diagram still contends while the tree runs.
//!
//! It starts again once its share of the ticks that the tree has really spent is well over what it has had.
//! If it wins, it takes over. A count is then the diagram's. A listing walks once more through what is done, takes those
//! rows out of the diagram, and goes on with the rest. Where a third of the rows are done by then, the tree first gets the
//! time to finish.
//! Work units and shards keep to their plan instead.

use super::run::{MakeSink, Relief, Run, collect};
use crate::engine::walker::Span;
use crate::runtime::locks::Lock;
use crate::runtime::scheduler::Scheduler;
use crate::runtime::tuning::{EARLY_TICKS, MOST_SHARE, RESTART, RESTART_PER_ENTRY};
use crate::search::Outcome;
use crate::search::plan::{Found, Plan};
use crate::search::planning::choice::{Demand, share_of_diagram};
use crate::search::planning::contenders::contenders;
use crate::search::question::Wanted;
use crate::storage::tally::{Grouping, Tally};
use crate::{Options, Result, Rows};

/// What it takes to hold one variable of a row that is done.
const BYTES_PER_ENTRY: f64 = 32.0;

struct Trial<'a> {
    plan: &'a Plan,
    options: Options,
    /// Whether the run can start again, since nobody has its rows, or since a repeated row does no harm.
    can_restart: bool,
    /// A count needs no second stage: its caller takes the winner.
    is_count: bool,
    scheduler: Lock<Scheduler<'a, Found>>,
    /// With the ticks of the tree at which it takes over.
    winner: Lock<Option<(Found, u64)>>,
}

impl<'a> Trial<'a> {
    fn of(plan: &'a Plan, grouping: Option<Grouping>, options: &Options) -> Option<Self> {
        let ((ranks, ticks), can_restart) = (plan.trial.as_ref()?, grouping.is_some() || plan.wanted == Wanted::Primes);
        let wait = RESTART * ticks + RESTART_PER_ENTRY * ranks.entries.len() as u64;
        let scheduler =
            Lock::new(contenders(ranks, plan.wanted, &plan.required, Demand::Count(grouping), 1.0).after(wait));
        Some(Self {
            plan,
            options: options.for_step(),
            can_restart,
            is_count: grouping.is_some(),
            scheduler,
            winner: Lock::default(),
        })
    }

    fn take_winner(&self) -> Option<Found> {
        self.winner.lock().take().map(|(winner, _)| winner)
    }
}

impl Relief for Trial<'_> {
    fn is_ready(&self, ticks: u64, results: u64) -> Result<bool> {
        let rows = results as f64 / self.plan.held.len() as f64;
        let early = if self.can_restart { MOST_SHARE.min(EARLY_TICKS / ticks as f64) } else { 0.0 };
        let share = share_of_diagram(ticks as f64 / rows, self.can_restart).max(early);
        let bytes_of_rows =
            BYTES_PER_ENTRY * rows * self.plan.trial.as_ref().map_or(0, |(ranks, _)| ranks.columns) as f64;
        // A tree that lists about as fast as rows can be written is within a small factor of any method.
        let is_needless = !self.can_restart && (share == 0.0 || bytes_of_rows > self.options.room_for_attempt() as f64);
        let Some(mut scheduler) = self.scheduler.try_lock().filter(|_| !is_needless) else { return Ok(false) };
        let mut won = self.winner.lock();
        if won.is_none() {
            *won = scheduler.catch_up(ticks, share, &self.options.clone().threads(1))?.map(|winner| match &winner {
                // Walking through what is done once more would take about as long as the tree needs for the rest.
                Found::Diagram(diagram) if !self.can_restart && 3.0 * rows > diagram.rows() => (winner, 3 * ticks),
                _ => (winner, 0),
            });
        }
        Ok(won.as_ref().is_some_and(|&(_, due)| ticks >= due))
    }

    fn plan_for(&self, rest: &[Span], delivered: u64) -> Result<Option<Plan>> {
        let Some(Found::Diagram(mut diagram)) = (!self.is_count).then(|| self.take_winner()).flatten() else {
            return Ok(None);
        };
        if !self.can_restart && delivered > 0 {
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
        let trial = Trial::of(self, None, options);
        let run = Run::new(self, options, vec![Span::whole()], None)?;
        Ok(run.relieved_by(trial.as_ref().map(|trial| trial as _)).finish(make_sink)?.0)
    }

    pub(in crate::search) fn collect(&self, options: &Options) -> Result<Outcome<Rows>> {
        collect(&self.legend, options, |make_sink| self.stream(options, make_sink))
    }

    /// Counts all the results of a plan with no held parts.
    pub(in crate::search) fn tally_all(&self, grouping: Grouping, options: &Options) -> Result<Outcome<Tally>> {
        let trial = Trial::of(self, Some(grouping), options);
        let (outcome, _) =
            self.tally(vec![Span::whole()], grouping, None, trial.as_ref().map(|trial| trial as _), options)?;
        match trial.and_then(|trial| trial.take_winner()) {
            Some(Found::Tally(tally)) => Ok(Outcome::Complete(tally)),
            Some(Found::Diagram(diagram)) => self.with_method(diagram).tally_all(grouping, options),
            Some(Found::Circuit(_)) | None => Ok(outcome),
        }
    }
}
