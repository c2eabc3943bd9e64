//! Two methods for one job, where nobody can tell beforehand which is faster: the first to finish gives the result.
//!
//! The main one runs as it would alone, and reports its ticks to a [`Pacer`]. The other can pause, and is advanced on
//! a thread of its own or, without one, in between. A short job is over before the other starts.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, PoisonError};

use crate::runtime::threads::start_helper;
use crate::{Error, Options, Result};

/// The main method's ticks between two looks at the limits and at the other method.
const TICKS_PER_LOOK: u64 = 1 << 13;
/// In so few variables the main methods work on single words, and are seldom beaten within so many ticks.
const MOST_OF_NARROW: usize = 64;
const TRIAL_OF_NARROW: u64 = 1 << 26;
const SHARE_ON_TRIAL: u64 = 48;

/// How a method that can pause stands.
pub(crate) enum Standing<T> {
    Open,
    Won(T),
    /// It cannot go on, as when it is out of room.
    Lost,
}

impl<T> Standing<T> {
    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Standing<U> {
        match self {
            Self::Open => Standing::Open,
            Self::Won(result) => Standing::Won(change(result)),
            Self::Lost => Standing::Lost,
        }
    }
}

/// The method beside the main one.
pub(crate) trait Rival: Send {
    type Result: Send;

    /// Does a little more, and returns the ticks that it took.
    fn advance(&mut self, options: &Options) -> Result<(Standing<Self::Result>, u64)>;
}

/// A rival whose result is changed by a function.
pub(crate) struct Mapped<R, F>(pub(crate) R, pub(crate) F);

impl<R: Rival, T: Send, F: FnMut(R::Result) -> T + Send> Rival for Mapped<R, F> {
    type Result = T;

    fn advance(&mut self, options: &Options) -> Result<(Standing<T>, u64)> {
        self.0.advance(options).map(|(standing, spent)| (standing.map(&mut self.1), spent))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// The ticks that the main method has alone.
    pub(crate) head_start: u64,
    /// Where they share a thread: the rival's ticks over those of the main method.
    pub(crate) share: f64,
    /// Whether the main method has a use for all threads.
    pub(crate) is_parallel: bool,
    /// The ticks after the head start in which the rival has only a small share, and no thread.
    pub(crate) trial: u64,
}

impl Terms {
    /// These terms, for a problem in so many variables.
    pub(crate) fn with_columns(self, columns: usize) -> Self {
        if columns <= MOST_OF_NARROW {
            Self { head_start: 8 * self.head_start, trial: TRIAL_OF_NARROW, ..self }
        } else {
            self
        }
    }
}

/// It fails with [`Error::Cancelled`] once the rival has won.
pub(crate) struct Pacer<'a> {
    ticks: AtomicU64,
    next_look: AtomicU64,
    look: &'a (dyn Fn(u64) -> Result<()> + Sync),
}

impl<'a> Pacer<'a> {
    fn new(look: &'a (dyn Fn(u64) -> Result<()> + Sync)) -> Self {
        Self { ticks: AtomicU64::new(0), next_look: AtomicU64::new(0), look }
    }

    /// For a main method on one thread.
    #[inline]
    pub(crate) fn spend(&self, ticks: usize) -> Result<()> {
        let total = self.ticks.load(Relaxed) + ticks as u64;
        self.ticks.store(total, Relaxed);
        self.reach(total)
    }

    /// For one that sums its own ticks.
    #[inline]
    pub(crate) fn reach(&self, total: u64) -> Result<()> {
        if total < self.next_look.load(Relaxed) {
            return Ok(());
        }
        self.next_look.store(total + TICKS_PER_LOOK, Relaxed);
        (self.look)(total)
    }
}

/// Runs a main method alone, and gives `None` if it takes more than so many ticks.
pub(crate) fn within<T>(ticks: u64, main: impl FnOnce(&Pacer) -> Result<T>, options: &Options) -> Result<Option<T>> {
    let look = |spent: u64| if spent > ticks { Err(Error::Incomplete) } else { options.check() };
    match main(&Pacer::new(&look)) {
        Err(Error::Incomplete) => Ok(None),
        done => done.map(Some),
    }
}

struct Beside<R: Rival> {
    rival: R,
    ticks: u64,
    standing: Result<Standing<R::Result>>,
}

impl<R: Rival> Beside<R> {
    /// Returns whether the rival has won.
    fn advance_to(&mut self, ticks: u64, options: &Options) -> bool {
        while matches!(self.standing, Ok(Standing::Open)) && self.ticks < ticks {
            self.standing = self.rival.advance(options).map(|(standing, spent)| {
                self.ticks += spent.max(1);
                standing
            });
        }
        matches!(self.standing, Ok(Standing::Won(_)))
    }
}

/// If `main` passes the memory limit, the rival goes on alone.
pub(crate) fn first_of<R: Rival>(
    main: impl FnOnce(&Pacer) -> Result<R::Result>,
    rival: R,
    terms: Terms,
    options: &Options,
) -> Result<R::Result> {
    let beside = Mutex::new(Beside { rival, ticks: 0, standing: Ok(Standing::Open) });
    let (has_won, has_thread) = (AtomicBool::new(false), AtomicBool::new(false));
    let (for_rival, rival_is_needless) = options.stoppable();
    let advance_to = |ticks: u64, threads: usize| {
        if let Ok(mut beside) = beside.try_lock() {
            has_won.fetch_or(beside.advance_to(ticks, &for_rival.clone().threads(threads)), Relaxed);
        }
    };
    let done = std::thread::scope(|scope| {
        let look = |ticks: u64| {
            if ticks > terms.head_start && !has_thread.load(Relaxed) {
                let on_trial = terms.trial.min(ticks - terms.head_start);
                let since = ticks - terms.head_start - on_trial;
                let spare = if terms.is_parallel || since == 0 { 0 } else { options.thread_count() - 1 };
                let on_thread = move || advance_to(u64::MAX, spare);
                if spare > 0 && start_helper(scope, 0, on_thread).is_ok() {
                    has_thread.store(true, Relaxed);
                } else {
                    advance_to(on_trial / SHARE_ON_TRIAL + (terms.share * since as f64) as u64, 1);
                }
            }
            if has_won.load(Relaxed) { Err(Error::Cancelled) } else { options.check() }
        };
        let done = main(&Pacer::new(&look));
        rival_is_needless.store(!matches!(done, Err(Error::MemoryLimit(_))), Relaxed);
        done
    });
    if let Err(Error::MemoryLimit(_)) = done {
        advance_to(u64::MAX, options.thread_count());
    }
    match (done, beside.into_inner().unwrap_or_else(PoisonError::into_inner).standing) {
        (Err(_), Ok(Standing::Won(result))) => Ok(result),
        (Err(Error::MemoryLimit(_)), Err(error)) => Err(error),
        (done, _) => done,
    }
}
