//! Several methods for one job, where nobody can tell beforehand which is fastest. The first to finish gives the result.
//!
//! One method *leads*: it runs as it would alone, and reports its ticks. The others are [`Contender`]s, which can pause.
//! Each gets a share of the leader's ticks. Estimates set the shares, but no method gets less than [`FLOOR`] of any
//! other's ticks, so a wrong estimate costs a bounded factor. Turns depend on ticks alone, unless [`Scheduler::beside`] has a
//! thread to spare.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Instant;

use super::locks::Lock;
use super::threads::start_helper;
use super::tuning::{FLOOR, SHORTEST_TURN, TURNS_TO_DOUBLE, Terms};
use crate::{Error, Options, Result};

/// The leader's ticks between two looks at the limits and at the contenders.
const TICKS_PER_LOOK: u64 = 1 << 13;

pub(crate) enum Standing<T> {
    Open,
    Won(T),
    /// It cannot go on, as when it is out of room.
    Lost,
}

/// A method that can pause.
pub(crate) trait Contender: Send {
    type Result;
    const NAME: &'static str;
    /// One that only helps others is dropped with the last of them.
    const CAN_WIN: bool = true;

    /// Works for about `ticks`, and returns how it stands and the ticks that it took.
    fn advance(&mut self, ticks: u64, options: &Options) -> Result<(Standing<Self::Result>, u64)>;

    /// What a tick of it is worth, as far as it can tell by now.
    fn promise(&self) -> f64 {
        1.0
    }

    /// With fewer ticks than this it has no chance, and is not started.
    fn least_ticks(&self) -> u64 {
        0
    }
}

/// Advances a contender, and also returns its promise.
type Turn<'a, T> = Box<dyn FnMut(u64, &Options) -> Result<(Standing<T>, u64, f64)> + Send + 'a>;

struct Entry<'a, T> {
    name: &'static str,
    can_win: bool,
    turn: Turn<'a, T>,
    ticks: u64,
    least_ticks: u64,
    promise: f64,
}

impl<T> Entry<'_, T> {
    fn needs(&self) -> f64 {
        self.ticks.max(self.least_ticks) as f64
    }
}

pub(crate) struct Scheduler<'a, T> {
    /// Those that have not lost.
    entries: Vec<Entry<'a, T>>,
}

impl<'a, T: Send> Scheduler<'a, T> {
    pub(crate) fn new() -> Self {
        Self { entries: Vec::new() }
    }

    /// `take` turns the contender's result into that of the job. If it gives none, the contender has lost.
    #[must_use]
    pub(crate) fn with<C: Contender + 'a>(
        mut self,
        mut contender: C,
        mut take: impl FnMut(C::Result) -> Option<T> + Send + 'a,
    ) -> Self {
        let (least_ticks, promise) = (contender.least_ticks(), contender.promise());
        let turn = move |ticks: u64, options: &Options| {
            let (standing, spent) = contender.advance(ticks, options)?;
            let standing = match standing {
                Standing::Open => Standing::Open,
                Standing::Won(result) => take(result).map_or(Standing::Lost, Standing::Won),
                Standing::Lost => Standing::Lost,
            };
            Ok((standing, spent, contender.promise()))
        };
        self.entries.push(Entry {
            name: C::NAME,
            can_win: C::CAN_WIN,
            turn: Box::new(turn),
            ticks: 0,
            least_ticks,
            promise,
        });
        self
    }

    pub(crate) fn keep_only(&mut self, name: &str) {
        self.entries.retain(|entry| entry.name == name);
    }

    pub(crate) fn has_contenders(&self) -> bool {
        self.entries.iter().any(|entry| entry.can_win)
    }

    /// Whether some contender has had less than so many ticks, by what its ticks are worth.
    pub(crate) fn has_had_less_than(&self, ticks: f64) -> bool {
        self.entries.iter().any(|entry| entry.needs() < ticks * entry.promise)
    }

    /// The contender that is furthest behind its share of the leader's `ticks`, and among equals the first.
    pub(crate) fn next_in_turn(&self, ticks: u64, share: f64) -> Option<usize> {
        let best = self.entries.iter().map(|entry| entry.promise).fold(0.0, f64::max);
        let largest = (share * best).min(1.0 / FLOOR);
        let part_used =
            |entry: &Entry<T>| entry.needs() / (largest * entry.promise / best).max(FLOOR * largest.max(1.0));
        let (place, used) = self.entries.iter().map(part_used).enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        (used < ticks as f64 && self.has_contenders()).then_some(place)
    }

    /// Gives turns until each contender has had its share of the leader's `ticks`, or one has won.
    pub(crate) fn catch_up(&mut self, ticks: u64, share: f64, options: &Options) -> Result<Option<T>> {
        while let Some(place) = self.next_in_turn(ticks, share) {
            options.check()?;
            debug_assert!(self.entries[place].ticks as f64 * FLOOR <= ticks as f64, "the leader keeps its floor");
            let (entry, start) = (&mut self.entries[place], Instant::now());
            let turn = (entry.turn)(SHORTEST_TURN.max(entry.ticks / TURNS_TO_DOUBLE), options);
            // A user whose time has run out wants to see where it went.
            let (standing, spent, promise) = turn.inspect_err(|_| options.record(entry.name, 0, start, false))?;
            debug_assert!(promise > 0.0, "a contender with no promise would lose its floor");
            (entry.ticks, entry.promise) = (entry.ticks + spent.max(1), promise);
            options.record(entry.name, spent, start, matches!(standing, Standing::Won(_)));
            match standing {
                Standing::Open => {}
                Standing::Won(result) => return Ok(Some(result)),
                Standing::Lost => drop(self.entries.remove(place)),
            }
        }
        Ok(None)
    }

    /// Runs the contenders beside `leader`, on a spare thread or in between. If the leader passes the memory limit, they
    /// go on alone. A method that the options name runs alone from the start.
    pub(crate) fn beside(
        &mut self,
        name: &'static str,
        terms: Terms,
        options: &Options,
        leader: impl FnOnce(&Pacer) -> Result<T>,
    ) -> Result<T> {
        let forced = options.algorithm.name();
        if name == forced || self.entries.iter().any(|entry| entry.name == forced) {
            self.keep_only(forced);
        }
        let is_left_out = self.entries.first().is_some_and(|entry| entry.name == forced);
        match (!is_left_out).then(|| self.lead(name, terms, options, leader)) {
            None | Some(Err(Error::MemoryLimit(_))) => self.alone(options),
            Some(done) => done,
        }
    }

    /// Runs the contenders with no leader. They are lost only where they are out of room.
    fn alone(&mut self, options: &Options) -> Result<T> {
        self.catch_up(u64::MAX, 1.0, options)?.ok_or(Error::MemoryLimit(options.room()))
    }

    fn lead(
        &mut self,
        name: &'static str,
        terms: Terms,
        options: &Options,
        leader: impl FnOnce(&Pacer) -> Result<T>,
    ) -> Result<T> {
        let (beside, start) = (Lock::new((self, Ok(None))), Instant::now());
        let (has_won, has_thread, spent) = (AtomicBool::new(false), AtomicBool::new(false), AtomicU64::new(0));
        let (for_contenders, are_needless) = options.stoppable();
        let catch_up = |ticks: u64, share: f64, threads: usize| {
            let Some(mut beside) = beside.try_lock() else { return };
            if let (scheduler, outcome @ Ok(None)) = &mut *beside {
                *outcome = scheduler.catch_up(ticks, share, &for_contenders.clone().threads(threads));
                has_won.store(matches!(outcome, Ok(Some(_))), Relaxed);
            }
        };
        let done = std::thread::scope(|scope| {
            let look = |ticks: u64| {
                spent.store(ticks, Relaxed);
                if ticks > terms.head_start && !has_thread.load(Relaxed) {
                    let (ticks, is_starting) = (ticks - terms.head_start, ticks <= terms.slow_start);
                    let spare = if terms.is_parallel || is_starting { 0 } else { options.thread_count() - 1 };
                    if spare > 0 && start_helper(scope, 0, move || catch_up(u64::MAX, terms.share, spare)).is_ok() {
                        has_thread.store(true, Relaxed);
                    } else {
                        catch_up(ticks, terms.share_after(ticks), 1);
                    }
                }
                if has_won.load(Relaxed) { Err(Error::Cancelled) } else { options.check() }
            };
            let done = leader(&Pacer::new(&look));
            are_needless.store(true, Relaxed);
            done
        });
        options.record(name, spent.into_inner(), start, done.is_ok());
        match (done, beside.into_inner().1) {
            (Err(_), Ok(Some(result))) => Ok(result),
            (done, _) => done,
        }
    }
}

/// What a leader reports its ticks to. It fails with [`Error::Cancelled`] once a contender has won.
pub(crate) struct Pacer<'a> {
    ticks: AtomicU64,
    next_look: AtomicU64,
    look: &'a (dyn Fn(u64) -> Result<()> + Sync),
}

impl<'a> Pacer<'a> {
    fn new(look: &'a (dyn Fn(u64) -> Result<()> + Sync)) -> Self {
        Self { ticks: AtomicU64::new(0), next_look: AtomicU64::new(0), look }
    }

    /// For a leader on one thread.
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

/// Runs a method alone, and gives `None` if it takes more than so many ticks.
pub(crate) fn within<T>(ticks: u64, method: impl FnOnce(&Pacer) -> Result<T>, options: &Options) -> Result<Option<T>> {
    let look = |spent: u64| if spent > ticks { Err(Error::Incomplete) } else { options.check() };
    match method(&Pacer::new(&look)) {
        Err(Error::Incomplete) => Ok(None),
        done => done.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Statistics;

    /// Wins after so many ticks, whatever it promises.
    struct Needing {
        ticks: u64,
        promise: f64,
    }

    impl Contender for Needing {
        type Result = &'static str;
        const NAME: &'static str = "contender";

        fn advance(&mut self, ticks: u64, _: &Options) -> Result<(Standing<&'static str>, u64)> {
            let spent = ticks.min(self.ticks);
            self.ticks -= spent;
            Ok((if self.ticks == 0 { Standing::Won(Self::NAME) } else { Standing::Open }, spent))
        }

        fn promise(&self) -> f64 {
            self.promise
        }
    }

    #[test]
    fn a_wrong_estimate_costs_a_bounded_factor() {
        const SHORT: u64 = 1 << 22;
        let terms = Terms { head_start: 0, share: 1.0, is_parallel: true, slow_start: 0 };
        for (leader_needs, contender_needs, promise, winner) in
            [(u64::MAX, SHORT, 1e-9, "contender"), (SHORT, u64::MAX, 1e9, "leader")]
        {
            let statistics = Statistics::default();
            let options = Options::default().statistics(&statistics);
            let leader =
                |pacer: &Pacer| (0..leader_needs >> 10).try_for_each(|_| pacer.spend(1 << 10)).map(|()| "leader");
            let mut scheduler = Scheduler::new().with(Needing { ticks: contender_needs, promise }, Some);
            assert_eq!(scheduler.beside("leader", terms, &options, leader), Ok(winner));
            let all: u64 = statistics.efforts().iter().map(|effort| effort.ticks).sum();
            assert!((20 * SHORT..=41 * SHORT).contains(&all), "{all} ticks");
        }
    }

    #[test]
    fn a_turn_that_is_cut_short_is_on_record() {
        struct Late;

        impl Contender for Late {
            type Result = ();
            const NAME: &'static str = "late";

            fn advance(&mut self, _: u64, _: &Options) -> Result<(Standing<()>, u64)> {
                Err(Error::Cancelled)
            }
        }

        let statistics = Statistics::default();
        let ending = Scheduler::new().with(Late, Some).catch_up(1, 1.0, &Options::default().statistics(&statistics));
        assert_eq!((ending, statistics.efforts()[0].method), (Err(Error::Cancelled), "late"));
    }

    #[test]
    fn contenders_go_on_where_the_leader_is_out_of_room() {
        let mut scheduler = Scheduler::new().with(Needing { ticks: 1 << 20, promise: 1.0 }, Some);
        let terms = Terms { head_start: 0, share: 1.0, is_parallel: false, slow_start: 0 };
        let won = scheduler.beside("leader", terms, &Options::default(), |_| Err(Error::MemoryLimit(1)));
        assert_eq!(won, Ok("contender"));
    }
}
