//! The ticks that the threads of one attempt may take together.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::runtime::threads::on_threads;
use crate::{Error, Options, Result};

const TICKS_PER_LOOK: u64 = 1 << 12;
/// Shorter work is not worth a second thread.
const TICKS_FOR_THREADS: f64 = 5e4;
/// A recursion here has frames this many times as large as those of a diagram.
pub(super) const LEVELS_PER_FRAME: usize = 4;

pub(super) struct Budget<'a> {
    pub(super) options: &'a Options,
    most: u64,
    spent: AtomicU64,
    /// The first error, at which the other threads stop too.
    failure: OnceLock<Error>,
}

impl<'a> Budget<'a> {
    pub(super) fn new(most: u64, options: &'a Options) -> Self {
        Self { options, most, spent: AtomicU64::new(0), failure: OnceLock::new() }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// Fails with [`Error::Incomplete`] if so many more ticks would be too many.
    pub(super) fn afford(&self, ticks: u64) -> Result<()> {
        self.failure.get().cloned().map_or(Ok(()), Err)?;
        if self.spent().saturating_add(ticks) > self.most { Err(Error::Incomplete) } else { self.options.check() }
    }

    /// Takes a thread's own ticks, once they are enough to look at the limits.
    #[inline]
    pub(super) fn collect(&self, ticks: &mut u64) -> Result<()> {
        if *ticks < TICKS_PER_LOOK {
            return Ok(());
        }
        self.spent.fetch_add(std::mem::take(ticks), Relaxed);
        self.afford(0)
    }

    /// Runs `work` once on each thread that so many ticks are worth, with stack for a recursion of `depth`.
    pub(super) fn on_threads<T: Send>(
        &self,
        ticks: f64,
        depth: usize,
        work: impl Fn() -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let threads = if ticks < TICKS_FOR_THREADS { 1 } else { self.options.thread_count() };
        let work = || work().inspect_err(|error| _ = self.failure.set(error.clone()));
        on_threads(LEVELS_PER_FRAME * depth, threads, work).into_iter().collect()
    }
}
