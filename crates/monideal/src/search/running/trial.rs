//! A tree on trial: a probe can miss where the work is, so the run itself is watched too.
//!
//! While the tree runs, one thread gives the diagram a share of the ticks that the tree has really spent. If the
//! diagram gets there, it takes over. A count starts again from it. A listing walks once more through what is done,
//! takes those rows out of the diagram, and goes on with the rest. Work units and shards keep to their plan instead.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

use super::run::{Relief, Run, Sink, collect};
use crate::diagram::{Decomposing, Diagram, Race};
use crate::engine::walker::Span;
use crate::runtime::pacer::Standing;
use crate::search::Outcome;
use crate::search::plan::{Plan, Trial};
use crate::search::planning::allowance::{self, Attempt};
use crate::storage::tally::{Grouping, Tally};
use crate::{Options, Result, Rows};

/// The tree's ticks grow by this factor from one look at the diagram to the next.
const GROWTH: f64 = 1.25;
/// What it takes to hold one variable of a row that is done.
const BYTES_PER_ENTRY: f64 = 32.0;

struct Watch<'a> {
    plan: &'a Plan,
    trial: &'a Trial,
    options: &'a Options,
    counts: bool,
    /// The ticks of the tree at which to look again.
    next_look: AtomicU64,
    attempt: Mutex<Option<Attempt<'a, Decomposing>>>,
    diagram: Mutex<Option<Diagram>>,
}

impl<'a> Watch<'a> {
    fn of(plan: &'a Plan, counts: bool, options: &'a Options) -> Option<Self> {
        let (trial, (next_look, attempt, diagram)) = (plan.trial.as_ref()?, Default::default());
        Some(Self { plan, trial, options, counts, next_look, attempt, diagram })
    }

    fn take_diagram(&self) -> Option<Diagram> {
        self.diagram.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl Relief for Watch<'_> {
    fn is_ready(&self, ticks: u64, results: u64) -> Result<bool> {
        let due = self.next_look.load(Relaxed);
        if ticks < due || self.next_look.compare_exchange(due, u64::MAX, Relaxed, Relaxed).is_err() {
            return Ok(false);
        }
        let Trial { ranks, selection, ticks_tried } = self.trial;
        let rows = results as f64 / self.plan.held.len() as f64;
        let mut allowed = ticks as f64 * allowance::share(ticks as f64 / rows, self.counts);
        if !self.counts && BYTES_PER_ENTRY * rows * ranks.columns as f64 > allowance::room(self.options) as f64 {
            allowed = 0.0;
        }
        if allowed > (Race::<Decomposing>::least_ticks(ranks) + ticks_tried) as f64 {
            let mut attempt = self.attempt.lock().unwrap_or_else(PoisonError::into_inner);
            let alone = self.options.clone().threads(1);
            match attempt.get_or_insert_with(|| Attempt::new(ranks, *selection)).spend(allowed, &alone)? {
                Standing::Open => {}
                Standing::Lost => {
                    *attempt = None;
                    return Ok(false);
                }
                Standing::Won(diagram) => {
                    (*attempt, *self.diagram.lock().unwrap_or_else(PoisonError::into_inner)) = (None, Some(diagram));
                    return Ok(true);
                }
            }
        }
        self.next_look.store((GROWTH * ticks as f64) as u64, Relaxed);
        Ok(false)
    }

    fn plan_for(&self, rest: &[Span]) -> Result<Option<Plan>> {
        let Some(diagram) = (!self.counts).then(|| self.take_diagram()).flatten() else { return Ok(None) };
        let (alone, options) = (self.plan.walked_alone(), self.options.for_step());
        let (tree, done) = (alone.as_ref().unwrap_or(self.plan), Span::all_but(rest));
        let delivered =
            collect(&tree.legend, &options, |make_sink| Ok(Run::new(tree, &options, done, None)?.finish(make_sink)?.0));
        let rest = diagram.without(&delivered?.complete()?.to_matrix(), &options)?;
        Ok(Some(self.plan.with_method(Arc::new(rest))))
    }
}

impl Plan {
    /// Hands all its results to sinks.
    pub(in crate::search) fn stream<'s>(
        &self,
        options: &Options,
        make_sink: &(dyn Fn() -> Sink<'s> + Sync),
    ) -> Result<Outcome<u64>> {
        let watch = Watch::of(self, false, options);
        let run = Run::new(self, options, vec![Span::whole()], None)?;
        Ok(run.relieved_by(watch.as_ref().map(|watch| watch as _)).finish(make_sink)?.0)
    }

    pub(in crate::search) fn collect(&self, options: &Options) -> Result<Outcome<Rows>> {
        collect(&self.legend, options, |make_sink| self.stream(options, make_sink))
    }

    /// Counts all the results of a plan with no held parts.
    pub(in crate::search) fn tally_all(&self, grouping: Grouping, options: &Options) -> Result<Outcome<Tally>> {
        let watch = Watch::of(self, true, options);
        let (outcome, _) =
            self.tally(vec![Span::whole()], grouping, None, watch.as_ref().map(|watch| watch as _), options)?;
        match watch.and_then(|watch| watch.take_diagram()) {
            Some(diagram) => self.with_method(Arc::new(diagram)).tally_all(grouping, options),
            None => Ok(outcome),
        }
    }
}
