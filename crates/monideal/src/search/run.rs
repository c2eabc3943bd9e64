//! One run of a plan: its threads, its limits, its progress and how it ends.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::plan::Plan;
use super::pool::Pool;
use super::{Cut, Outcome};
use crate::engine::outline::share_before;
use crate::engine::output::{Host, Output};
use crate::engine::walker::{Span, Trail};
use crate::engine::{Path, Tree};
use crate::simd::Detected;
use crate::{Error, Options, Result, Rows};

/// Further threads start after this many polls, so that a small search has one thread and one order of results.
const POLLS_ALONE: u32 = 3;
/// How long rows may wait in a batch, and progress go unreported.
const REPORT_EVERY: Duration = Duration::from_millis(100);

pub(super) type Sink<'a> = Box<dyn FnMut(&Rows) -> ControlFlow<()> + 'a>;

pub(super) struct Run<'a> {
    plan: &'a Plan,
    options: &'a Options,
    simd: Detected,
    pool: Pool,
    /// When to stop in good order, with all results delivered up to the spans that are left.
    pause_at: Option<Instant>,
    /// Counts past the limit, to tell a search that reaches it from one that it cuts short.
    found: AtomicU64,
    /// The first reason to drop everything.
    abort: OnceLock<Result<Cut>>,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        plan: &'a Plan,
        options: &'a Options,
        spans: Vec<Span>,
        pause_at: Option<Instant>,
    ) -> Result<Self> {
        let (simd, pool) = (options.simd()?, Pool::new(spans));
        Ok(Self { plan, options, simd, pool, pause_at, found: AtomicU64::new(0), abort: OnceLock::new() })
    }

    /// Returns the number of results and the spans that a pause left.
    pub(super) fn finish<'s>(self, make_sink: &(dyn Fn() -> Sink<'s> + Sync)) -> Result<(Outcome<u64>, Vec<Span>)> {
        self.check();
        std::thread::scope(|scope| {
            self.work(make_sink(), &|| {
                for _ in 1..self.options.thread_count() {
                    // Without a thread that the system refuses, the others do its share.
                    if std::thread::Builder::new().spawn_scoped(scope, || self.work(make_sink(), &|| ())).is_err() {
                        break;
                    }
                }
            });
        });
        let count = self.found.into_inner().min(self.options.limit.unwrap_or(u64::MAX));
        let outcome = match self.abort.into_inner().transpose()? {
            Some(cut) => Outcome::Partial(count, cut),
            None => Outcome::Complete(count),
        };
        Ok((outcome, self.pool.into_rest()))
    }

    fn abort(&self, reason: Result<Cut>) {
        self.abort.get_or_init(|| reason);
        self.pool.close();
    }

    fn check(&self) {
        match self.options.check() {
            Ok(()) => {}
            Err(Error::TimedOut) => self.abort(Ok(Cut::Timeout)),
            Err(error) => self.abort(Err(error)),
        }
    }

    fn work(&self, sink: Sink, start_helpers: &dyn Fn()) {
        let pace = Pace {
            polls: Cell::new(0),
            split_after: Cell::new(0),
            report_at: Cell::new(Instant::now() + REPORT_EVERY),
        };
        let mut host = Worker { run: self, sink, pace: &pace, start_helpers };
        let most_rows = self.options.limit.map_or(usize::MAX, |limit| (limit as usize).saturating_add(1));
        self.plan.with_output(most_rows, &mut host, |out| {
            let mut cursor = None;
            while let Some((span, _busy)) = self.pool.take() {
                if let Err(error) = self.walk(&mut cursor, span, &pace, out) {
                    self.abort(Err(error));
                }
                out.flush();
            }
        });
    }

    /// Walks `span`, or gives what is left of it back to the pool. `cursor` is kept for a later span to go on from.
    fn walk(
        &self,
        cursor: &mut Option<(Box<dyn Tree + 'a>, Trail)>,
        span: Span,
        pace: &Pace,
        out: &mut Output,
    ) -> Result<()> {
        let reusable = cursor.take().filter(|(_, trail)| trail.path() <= span.from);
        let (mut tree, mut trail) = reusable.unwrap_or_else(|| (self.plan.method().root(self.simd), Trail::default()));
        trail.seek(&mut *tree, &span)?;
        // Passing on a deep span at once would make each thread in turn spend its time on the way down.
        pace.split_after.set(pace.polls.get() + span.from.len() as u32 / 128);
        let mut reported = span.from;
        while !tree.walk(&mut trail, out) {
            if self.pool.is_closed() {
                self.pool.give(trail.rest());
                self.report(&mut reported, trail.path());
                return Ok(());
            }
            if pace.may_split(&self.pool) {
                trail.split().into_iter().for_each(|span| self.pool.give(span));
            }
            if Instant::now() >= pace.report_at.get() {
                out.flush();
                let start = Instant::now();
                self.report(&mut reported, trail.path());
                pace.report_at.set(start + REPORT_EVERY.max(50 * start.elapsed()));
            }
        }
        let rest = trail.rest();
        *cursor = (rest.from == rest.to).then_some((tree, trail));
        self.report(&mut reported, rest.to);
        Ok(())
    }

    fn report(&self, reported: &mut Path, reached: Path) {
        if let Some(control) = self.options.control.as_ref().filter(|control| control.is_observed()) {
            let share = |path| share_before(&mut *self.plan.method().root(self.simd), path);
            control.advance(0, share(&reached) - share(reported));
            *reported = reached;
        }
    }
}

/// What a thread's walk and its host both need to know.
struct Pace {
    polls: Cell<u32>,
    split_after: Cell<u32>,
    report_at: Cell<Instant>,
}

impl Pace {
    fn may_split(&self, pool: &Pool) -> bool {
        pool.is_hungry() && self.polls.get() > self.split_after.get()
    }
}

struct Worker<'a, 's> {
    run: &'a Run<'a>,
    sink: Sink<'s>,
    pace: &'a Pace,
    start_helpers: &'a dyn Fn(),
}

impl Host for Worker<'_, '_> {
    fn deliver(&mut self, batch: &mut Rows) -> bool {
        let run = self.run;
        run.plan.filter(batch);
        let before = run.found.fetch_add(batch.len() as u64, Relaxed);
        let room = run.options.limit.map_or(u64::MAX, |limit| limit.saturating_sub(before));
        if batch.len() as u64 > room {
            batch.truncate(room as usize);
            run.abort(Ok(Cut::Limit));
        }
        if !batch.is_empty() && (self.sink)(batch).is_break() {
            run.abort(Ok(Cut::Stopped));
        }
        if let Some(control) = &run.options.control {
            control.advance(batch.len() as u64, 0.0);
        }
        // Only a product can deliver for long without a poll.
        if run.plan.multiplies() {
            run.check();
        }
        run.abort.get().is_none()
    }

    fn interrupts(&mut self, _: u64) -> bool {
        let (run, now) = (self.run, Instant::now());
        self.pace.polls.set(self.pace.polls.get().saturating_add(1));
        if self.pace.polls.get() == POLLS_ALONE {
            (self.start_helpers)();
        }
        run.check();
        if run.pause_at.is_some_and(|pause_at| now >= pause_at) {
            run.pool.close();
        }
        run.pool.is_closed() || self.pace.may_split(&run.pool) || now >= self.pace.report_at.get()
    }
}
