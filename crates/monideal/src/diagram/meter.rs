//! The budget of one piece of work on a diagram: ticks, memory, and the user's limits.
//!
//! Ticks stand for about ten nanoseconds each, but are counted and never timed, so that every machine stops at the
//! same place. Work that is stopped keeps what it has, and can go on with a new meter.

use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use crate::runtime::threads::on_deep_stack;
use crate::{Error, Options};

/// The ticks between two looks at the user's limits.
const TICKS_PER_CHECK: i64 = 1 << 13;

/// The work was stopped, and its [`Meter`] knows why. This is empty so that a recursion returns in registers.
pub(crate) struct Stopped;

pub(crate) type Metered<T = ()> = Result<T, Stopped>;

/// Why work cannot go on, even with more ticks.
pub(super) enum Halt {
    OutOfRoom,
    Needless,
    Failed(Error),
}

pub(crate) struct Meter<'a> {
    /// The ticks that are left. It is negative after a step that cost more than there was.
    pub(super) credit: i64,
    check_at: i64,
    /// The bytes that this work may hold, and those that other work holds against the same memory limit.
    room: usize,
    held_elsewhere: usize,
    pub(super) options: &'a Options,
    /// The most credit with which some work has won, and whether this work could still do better.
    winning: Option<(&'a AtomicI64, bool)>,
    pub(super) halt: Option<Halt>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(credit: i64, room: usize, held_elsewhere: usize, options: &'a Options) -> Self {
        Self { credit, check_at: credit.max(0), room, held_elsewhere, options, winning: None, halt: None }
    }

    /// Stops the work once another has won with more credit left than this has, or at all unless this `can_win`.
    pub(super) fn until(self, winning: &'a AtomicI64, can_win: bool) -> Self {
        Self { winning: Some((winning, can_win)), ..self }
    }

    /// Pays for work that is done, and tells whether more may follow.
    #[inline(always)]
    pub(super) fn spend(&mut self, ticks: usize) -> Metered {
        self.credit -= ticks as i64;
        if self.credit < self.check_at { self.check() } else { Ok(()) }
    }

    /// Pays for work that cannot stop halfway.
    pub(super) fn overdraw(&mut self, ticks: usize) {
        self.credit -= ticks as i64;
    }

    /// Runs `work` on no more than `ticks` of the credit. Returns its result, and the ticks that it took.
    pub(super) fn within<T>(&mut self, ticks: i64, work: impl FnOnce(&mut Self) -> T) -> (T, i64) {
        let (whole, lent) = (self.credit, self.credit.min(ticks));
        (self.credit, self.check_at) = (lent, lent.max(0));
        let result = work(self);
        let spent = lent - self.credit;
        (self.credit, self.check_at) = (whole - spent, (whole - spent).max(0));
        (result, spent)
    }

    #[cold]
    fn check(&mut self) -> Metered {
        self.options.check().or_else(|error| self.fail(error))?;
        if self.winning.is_some_and(|(best, can_win)| best.load(Relaxed) > if can_win { self.credit } else { i64::MIN })
        {
            return self.stop(Halt::Needless);
        }
        self.check_at = (self.credit - TICKS_PER_CHECK).max(0);
        if self.credit < 0 { Err(Stopped) } else { Ok(()) }
    }

    /// Asks, before they are allocated, whether this work may hold so many bytes.
    pub(super) fn hold(&mut self, bytes: usize) -> Metered {
        if bytes > self.room {
            return self.stop(Halt::OutOfRoom);
        }
        self.options.check_memory(self.held_elsewhere + bytes).or_else(|error| self.fail(error))
    }

    pub(super) fn fail<T>(&mut self, error: Error) -> Metered<T> {
        self.stop(Halt::Failed(error))
    }

    fn stop<T>(&mut self, halt: Halt) -> Metered<T> {
        self.halt = Some(halt);
        Err(Stopped)
    }
}

/// Runs `work`, which recurses through so many levels, where only the user's limits stop it.
pub(super) fn with_unlimited_meter<T: Send>(
    levels: usize,
    options: &Options,
    work: impl FnOnce(&mut Meter) -> Metered<T> + Send,
) -> crate::Result<T> {
    let mut meter = Meter::new(i64::MAX / 2, usize::MAX / 4, 0, options);
    on_deep_stack(levels, || work(&mut meter)).map_err(|Stopped| match meter.halt {
        Some(Halt::Failed(error)) => error,
        _ => Error::Argument("the diagram has more nodes than can be numbered".into()),
    })
}
