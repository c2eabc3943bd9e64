//! The ticks that the threads of one attempt may take together.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use crate::runtime::locks::Lock;
use crate::runtime::threads::with_stack;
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
    has_failed: AtomicBool,
}

impl<'a> Budget<'a> {
    pub(super) fn new(most: u64, options: &'a Options) -> Self {
        Self { options, most, spent: AtomicU64::new(0), has_failed: AtomicBool::new(false) }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    /// Fails with [`Error::Incomplete`] if so many more ticks would be too many.
    pub(super) fn afford(&self, ticks: u64) -> Result<()> {
        let is_over = self.has_failed.load(Relaxed) || self.spent().saturating_add(ticks) > self.most;
        if is_over { Err(Error::Incomplete) } else { self.options.check() }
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
        let (threads, results) =
            (if ticks < TICKS_FOR_THREADS { 1 } else { self.options.thread_count() }, Lock::new(Vec::new()));
        with_stack(LEVELS_PER_FRAME * depth, threads, &|| {
            let result = work();
            let has_failed = result.is_err();
            results.lock().push(result);
            // The others stop at their next look, so the first error is the cause.
            self.has_failed.fetch_or(has_failed, Relaxed);
        });
        results.into_inner().into_iter().collect()
    }
}
