//! One run of a plan: its threads, its limits, its progress and how it ends.
//!
//! One thread starts alone, and calls the others once the search has turned out long. Each takes spans from the pool
//! and delivers batches to a sink of its own. At each poll it looks at the limits, and gives half its span to a thread
//! that waits. A run ends in one of three ways: the pool is empty; it is *paused*, and every result is either delivered
//! or in a span that is handed back; or it is *aborted* by a limit or an error.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::pool::Pool;
use crate::engine::outline::share_before;
use crate::engine::output::{Host, Output};
use crate::engine::walker::{Span, Trail};
use crate::engine::{Path, Tree};
use crate::runtime::locks::Lock;
use crate::runtime::threads::start_helper;
use crate::search::plan::Plan;
use crate::search::route::Route;
use crate::search::{Cut, Outcome};
use crate::simd::Detected;
use crate::{Control, Error, Legend, Options, Result, Rows};

/// Further threads start after this many polls, so that a small search has one thread and one order of results.
const POLLS_ALONE: u32 = 3;
/// How long rows may wait in a batch, and progress go unreported.
const REPORT_EVERY: Duration = Duration::from_millis(100);

/// Its error ends the search. With [`Error::Incomplete`] it only asks to stop.
pub(crate) type Sink<'a> = Box<dyn FnMut(&Rows) -> Result<()> + 'a>;
/// Each thread calls it once.
pub(crate) type MakeSink<'m, 's> = &'m (dyn Fn() -> Sink<'s> + Sync);

/// That of a user, who stops a search by breaking.
pub(in crate::search) fn boxed<'a>(mut sink: impl FnMut(&Rows) -> ControlFlow<()> + 'a) -> Sink<'a> {
    Box::new(move |batch| sink(batch).continue_value().ok_or(Error::Incomplete))
}

/// What a run has done so far.
#[derive(Clone, Copy)]
pub(in crate::search) struct Work {
    pub(in crate::search) ticks: u64,
    /// The rows that the tree has found, and those of them that were asked for.
    pub(super) found: u64,
    pub(super) results: u64,
}

/// Something that may have a better plan for what is left of a run.
pub(in crate::search) trait Relief: Sync {
    /// Once it says yes, the walk stops in good order.
    fn is_ready(&self, work: Work) -> Result<bool>;

    /// Whether it wants a thread. That thread leaves its span to the others.
    fn wants_turn(&self, _: Work) -> bool {
        false
    }

    fn take_turn(&self, _: Work) -> Result<()> {
        Ok(())
    }

    /// The walk is over, so a turn should end too.
    fn dismiss(&self) {}

    /// The plan whose results are those of the spans that were left, if the run is to go on.
    fn plan_for(&self, _rest: &[Span], _delivered: u64) -> Result<Option<Plan>> {
        Ok(None)
    }
}

/// A plan, and the spans of it that wait for a thread.
#[derive(Clone, Copy)]
struct Stage<'a> {
    plan: &'a Plan,
    pool: &'a Pool,
}

pub(in crate::search) struct Run<'a> {
    plan: &'a Plan,
    relief: Option<&'a dyn Relief>,
    ticks: AtomicU64,
    /// What the relief put in the place of the plan and its pool.
    successor: OnceLock<Option<(Plan, Pool)>>,
    options: &'a Options,
    simd: Detected,
    pool: Pool,
    /// When to stop in good order, with all results delivered up to the spans that are left.
    pause_at: Option<Instant>,
    /// Counts past the limit, to tell a search that reaches it from one that it cuts short.
    results: AtomicU64,
    /// The rows that were not asked for, such as components outside the socle.
    dropped: AtomicU64,
    /// The first reason to drop everything.
    abort: OnceLock<Result<Cut>>,
}

impl<'a> Run<'a> {
    pub(in crate::search) fn new(
        plan: &'a Plan,
        options: &'a Options,
        spans: Vec<Span>,
        pause_at: Option<Instant>,
    ) -> Result<Self> {
        let (simd, pool) = (options.simd()?, Pool::new(spans));
        let (ticks, successor, results, dropped, abort) = Default::default();
        Ok(Self { plan, relief: None, ticks, successor, options, simd, pool, pause_at, results, dropped, abort })
    }

    pub(in crate::search) fn relieved_by(self, relief: Option<&'a dyn Relief>) -> Self {
        Self { relief, ..self }
    }

    /// Returns the number of results and the spans that a pause left.
    pub(in crate::search) fn finish(self, make_sink: MakeSink) -> Result<(Outcome<u64>, Vec<Span>)> {
        let start = Instant::now();
        self.check();
        std::thread::scope(|scope| {
            self.work(make_sink(), &|| {
                for _ in 1..self.options.thread_count() {
                    // Without a thread that the system refuses, the others do its share.
                    if start_helper(scope, 0, || self.work(make_sink(), &|| ())).is_err() {
                        break;
                    }
                }
            });
        });
        let has_won = self.successor.get().is_none() && !matches!(self.plan.route, Route::Diagram(_));
        self.options.record(self.plan.route.name(), self.ticks.load(Relaxed), start, has_won);
        let count = self.results.into_inner().min(self.options.limit.unwrap_or(u64::MAX));
        let outcome = match self.abort.into_inner().transpose()? {
            Some(cut) => Outcome::Partial(count, cut),
            None => Outcome::Complete(count),
        };
        Ok((outcome, self.pool.rest()))
    }

    fn abort(&self, reason: Result<Cut>) {
        self.abort.get_or_init(|| reason);
        self.pool.close();
        self.successor.get().into_iter().flatten().for_each(|(_, pool)| pool.close());
    }

    fn fail(&self, error: Error) {
        self.abort(Cut::of(error));
    }

    fn check(&self) {
        self.options.check().unwrap_or_else(|error| self.fail(error));
    }

    /// All that one thread does.
    fn work(&self, mut sink: Sink, start_helpers: &dyn Fn()) {
        self.work_on(Stage { plan: self.plan, pool: &self.pool }, &mut sink, start_helpers);
        self.relief.into_iter().for_each(Relief::dismiss);
        let Some(relief) = self.relief.filter(|_| self.pool.is_closed() && self.abort.get().is_none()) else { return };
        let successor = self.successor.get_or_init(|| {
            let plan = relief.plan_for(&self.pool.rest(), self.results.load(Relaxed)).map_err(|error| self.fail(error));
            Some((plan.ok()??, Pool::new(vec![Span::whole()])))
        });
        if let Some((plan, pool)) = successor.as_ref().filter(|_| self.abort.get().is_none()) {
            self.work_on(Stage { plan, pool }, &mut sink, &|| ());
        }
    }

    fn work_on(&self, stage: Stage, sink: &mut Sink, start_helpers: &dyn Fn()) {
        let pace = Pace {
            polls: Cell::new(0),
            split_after: Cell::new(0),
            has_turn: Cell::new(false),
            report_at: Cell::new(Instant::now() + REPORT_EVERY),
        };
        let mut host = Worker { run: self, stage, sink, pace: &pace, start_helpers };
        let most_rows = self.options.limit.map_or(usize::MAX, |limit| (limit as usize).saturating_add(1));
        stage.plan.with_output(most_rows, &mut host, |out| {
            let mut cursor = None;
            while let Some((span, busy)) = stage.pool.take() {
                if let Err(error) = self.walk(stage, &mut cursor, span, &pace, out) {
                    self.abort(Err(error));
                }
                out.flush();
                drop(busy);
                if let Some(relief) = self.relief.filter(|_| pace.has_turn.take()) {
                    self.give_turns(relief).unwrap_or_else(|error| self.fail(error));
                }
            }
        });
    }

    fn so_far(&self) -> Work {
        let results = self.results.load(Relaxed);
        Work { ticks: self.ticks.load(Relaxed), found: results + self.dropped.load(Relaxed), results }
    }

    fn give_turns(&self, relief: &dyn Relief) -> Result<()> {
        loop {
            let work = self.so_far();
            if relief.is_ready(work)? {
                self.pool.close();
            }
            if self.pool.is_closed() || !relief.wants_turn(work) {
                return Ok(());
            }
            relief.take_turn(work)?;
        }
    }

    /// Walks `span`, or gives what is left of it back to the pool. `cursor` is kept for a later span to go on from.
    fn walk<'p>(
        &self,
        Stage { plan, pool }: Stage<'p>,
        cursor: &mut Option<(Box<dyn Tree + 'p>, Trail)>,
        span: Span,
        pace: &Pace,
        out: &mut Output,
    ) -> Result<()> {
        let reusable = cursor.take().filter(|(_, trail)| trail.path() <= span.from);
        let (mut tree, mut trail) = reusable.unwrap_or_else(|| (plan.method().root(self.simd), Trail::default()));
        trail.seek(&mut *tree, &span)?;
        // Passing on a deep span at once would make each thread in turn spend its time on the way down.
        pace.split_after.set(pace.polls.get() + span.from.len() as u32 / 128);
        let mut reported = span.from;
        while !trail.walk(&mut *tree, out) {
            if pool.is_closed() || pace.has_turn.get() {
                pool.give(trail.rest());
                self.report(plan, &mut reported, trail.path());
                *cursor = Some((tree, trail));
                return Ok(());
            }
            if pace.may_split(pool) {
                trail.split().into_iter().for_each(|span| pool.give(span));
            }
            if Instant::now() >= pace.report_at.get() {
                out.flush();
                let start = Instant::now();
                self.report(plan, &mut reported, trail.path());
                pace.report_at.set(start + REPORT_EVERY.max(50 * start.elapsed()));
            }
        }
        let rest = trail.rest();
        *cursor = (rest.from == rest.to).then_some((tree, trail));
        self.report(plan, &mut reported, rest.to);
        Ok(())
    }

    fn report(&self, plan: &Plan, reported: &mut Path, reached: Path) {
        if self.options.control.as_ref().is_some_and(Control::is_observed) {
            let share = |path| share_before(&mut *plan.method().root(self.simd), path);
            self.options.advance(0, share(&reached) - share(reported));
            *reported = reached;
        }
    }
}

/// Holds the rows that `stream` hands to its sinks.
pub(in crate::search) fn collect(
    legend: &Arc<Legend>,
    options: &Options,
    stream: impl FnOnce(MakeSink) -> Result<Outcome<u64>>,
) -> Result<Outcome<Rows>> {
    let all = Lock::new(Rows::new(legend.clone()));
    let append = |batch: &Rows| {
        let mut all = all.lock();
        all.append(batch);
        options.check_memory(all.held_bytes())
    };
    let outcome = stream(&|| Box::new(append))?;
    Ok(outcome.map(|_| all.into_inner()))
}

/// What a thread's walk and its host both need to know.
struct Pace {
    polls: Cell<u32>,
    split_after: Cell<u32>,
    /// Whether the relief has asked for this thread.
    has_turn: Cell<bool>,
    report_at: Cell<Instant>,
}

impl Pace {
    fn may_split(&self, pool: &Pool) -> bool {
        pool.is_hungry() && self.polls.get() > self.split_after.get()
    }
}

struct Worker<'a, 's> {
    run: &'a Run<'a>,
    stage: Stage<'a>,
    sink: &'a mut Sink<'s>,
    pace: &'a Pace,
    start_helpers: &'a dyn Fn(),
}

impl Worker<'_, '_> {
    fn is_relieved(&self, more_ticks: u64) -> bool {
        let run = self.run;
        run.ticks.fetch_add(more_ticks, Relaxed);
        let Some(relief) = run.relief.filter(|_| !run.pool.is_closed()) else { return false };
        let work = run.so_far();
        if self.pace.polls.get() >= POLLS_ALONE && relief.wants_turn(work) {
            self.pace.has_turn.set(true);
        }
        relief.is_ready(work).map_err(|error| run.fail(error)) == Ok(true)
    }
}

impl Host for Worker<'_, '_> {
    fn deliver(&mut self, batch: &mut Rows) -> bool {
        let (run, found) = (self.run, batch.len());
        self.stage.plan.filter(batch);
        run.dropped.fetch_add((found - batch.len()) as u64, Relaxed);
        let before = run.results.fetch_add(batch.len() as u64, Relaxed);
        let room = run.options.limit.map_or(u64::MAX, |limit| limit.saturating_sub(before));
        if batch.len() as u64 > room {
            batch.truncate(room as usize);
            run.abort(Ok(Cut::Limit));
        }
        if !batch.is_empty() {
            (self.sink)(batch).unwrap_or_else(|error| run.fail(error));
        }
        run.options.advance(batch.len() as u64, 0.0);
        // Only a product can deliver for long without a poll.
        if self.stage.plan.multiplies() {
            run.check();
        }
        run.abort.get().is_none()
    }

    fn interrupts(&mut self, ticks: u64) -> bool {
        let (run, now) = (self.run, Instant::now());
        self.pace.polls.set(self.pace.polls.get().saturating_add(1));
        if self.pace.polls.get() == POLLS_ALONE {
            (self.start_helpers)();
        }
        run.check();
        if run.pause_at.is_some_and(|pause_at| now >= pause_at) || self.is_relieved(ticks) {
            self.stage.pool.close();
        }
        let (pace, pool) = (self.pace, self.stage.pool);
        pool.is_closed() || pace.has_turn.get() || pace.may_split(pool) || now >= pace.report_at.get()
    }
}
