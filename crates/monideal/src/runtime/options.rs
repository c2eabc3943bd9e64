//! How a computation is run.

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crate::{Algorithm, Backend, Control, Error, Result, Statistics};

/// The resources of a computation. The default is all cores and no limits.
///
/// Any function that takes them can fail *as they demand*: with [`Error::TimedOut`], [`Error::Cancelled`] or
/// [`Error::MemoryLimit`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    threads: usize,
    pub(crate) backend: Option<Backend>,
    pub(crate) limit: Option<u64>,
    /// When the time limit was set, and when it passes.
    deadline: Option<[Instant; 2]>,
    memory_limit: Option<usize>,
    pub(crate) control: Option<Control>,
    pub(crate) statistics: Option<Statistics>,
    pub(crate) algorithm: Algorithm,
    /// Any of these cancels one method of a computation, and leaves the others.
    stops: Vec<Arc<AtomicBool>>,
}

impl Options {
    /// Uses at most this many threads; 0 means one for each core. Small problems stay on the calling thread.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Uses this vector back end. If the CPU lacks it, searches fail with [`Error::Backend`].
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Ends a [`Search`](crate::Search), or a list of [`Cone`](crate::Cone)s, after exactly this many results, which may be 0. Other operations ignore it.
    #[must_use]
    pub fn limit(self, results: u64) -> Self {
        Self { limit: Some(results), ..self }
    }

    /// Gives up when this much time has passed, counted from now.
    #[must_use]
    pub fn timeout(self, time: Duration) -> Self {
        let now = Instant::now();
        Self { deadline: now.checked_add(time).map(|end| [now, end]), ..self }
    }

    /// Fails with [`Error::MemoryLimit`] rather than hold more than about this many bytes of results.
    #[must_use]
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Reports progress to `control`, and stops when it is cancelled.
    #[must_use]
    pub fn control(self, control: &Control) -> Self {
        Self { control: Some(control.clone()), ..self }
    }

    /// Records in `statistics` which methods run, and for how long.
    #[must_use]
    pub fn statistics(self, statistics: &Statistics) -> Self {
        Self { statistics: Some(statistics.clone()), ..self }
    }

    /// Runs only this method for a dimension or a Hilbert series, where it applies. A search has
    /// [its own](crate::Search::algorithm).
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// For the searches that another computation runs as its steps.
    pub(crate) fn for_step(&self) -> Self {
        Self { limit: None, control: self.control.as_ref().map(Control::unobserved), ..self.clone() }
    }

    /// For a walk that leads in a scheduler, which keeps its record.
    pub(crate) fn for_leader(&self) -> Self {
        Self { statistics: None, ..self.for_step() }
    }

    /// For a method that is also cancelled when the flag is set.
    pub(crate) fn stoppable(&self) -> (Self, Arc<AtomicBool>) {
        let (mut options, stop) = (self.for_step(), Arc::<AtomicBool>::default());
        options.stops.push(stop.clone());
        (options, stop)
    }

    pub(crate) fn without_limit(&self) -> Self {
        Self { limit: None, ..self.clone() }
    }

    /// What is left of the time limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|[_, end]| end.saturating_duration_since(Instant::now()))
    }

    /// Whether three quarters of the time limit have passed.
    pub(crate) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|[start, end]| start.elapsed() >= (end - start).mul_f64(0.75))
    }

    /// For an attempt that keeps to [its room](Self::room_for_attempt) by itself, and then gives way.
    pub(crate) fn for_attempt(&self) -> Self {
        Self { memory_limit: None, ..self.clone() }
    }

    /// Half of the limit: a table that grows is held twice for a moment, and other methods need some too.
    pub(crate) fn room_for_attempt(&self) -> usize {
        (self.room() / 2).min(4095 << 20)
    }

    /// The bytes that may be held.
    pub(crate) fn room(&self) -> usize {
        self.memory_limit.unwrap_or(usize::MAX).min(usize::MAX / 4)
    }

    pub(crate) fn thread_count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads,
        }
    }

    /// For work outside this crate that should stop with the rest.
    ///
    /// # Errors
    /// If the computation was cancelled, or the time limit has passed.
    pub fn check(&self) -> Result<()> {
        if self.control.as_ref().is_some_and(Control::is_cancelled) || self.stops.iter().any(|stop| stop.load(Relaxed))
        {
            return Err(Error::Cancelled);
        }
        if self.deadline.is_some_and(|[_, end]| Instant::now() >= end) {
            return Err(Error::TimedOut);
        }
        Ok(())
    }

    /// Looks at all limits, for work that holds so many bytes.
    pub(crate) fn check_holding(&self, bytes: usize) -> Result<()> {
        self.check().and_then(|()| self.check_memory(bytes))
    }

    /// Fails if this many bytes may not be held.
    pub(crate) fn check_memory(&self, bytes: usize) -> Result<()> {
        self.memory_limit.filter(|&limit| bytes > limit).map_or(Ok(()), |limit| Err(Error::MemoryLimit(limit)))
    }
}

/// For the plain form of an operation whose `try_` form fails only at a limit.
pub(crate) fn without_limits<T>(work: impl FnOnce(&Options) -> Result<T>) -> T {
    work(&Options::default()).expect("nothing stops work that has no limits")
}
