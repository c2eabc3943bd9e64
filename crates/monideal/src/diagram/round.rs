//! One round of a race: each task gets some ticks and a part of the room, and the threads share the tasks.
//!
//! Of two that finish in one round, the one with more ticks left wins, and then the first. So the outcome does not
//! depend on the number or the speed of the threads.

use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use super::meter::{Halt, Meter, Metered};
use crate::runtime::threads::map_on_threads;
use crate::{Error, Options, Result};

/// The ticks of a leading task in the first round.
pub(super) const FIRST_BUDGET: usize = 1 << 13;
/// Later, they are all ticks so far over this.
const SPENT_PER_BUDGET: usize = 6;
/// A smaller round is not worth a thread.
const BUDGET_FOR_THREADS: usize = 1 << 15;

pub(super) struct Task<'a> {
    pub(super) credit: i64,
    /// What it holds already.
    pub(super) bytes: usize,
    /// Whether the race ends when this does.
    pub(super) can_win: bool,
    pub(super) work: Box<dyn FnMut(&mut Meter) -> Metered + Send + 'a>,
}

pub(super) struct Rounds {
    /// The bytes that all tasks may hold together.
    pub(super) room: usize,
    /// The depth of their recursions.
    pub(super) levels: usize,
    pub(super) budget: usize,
    pub(super) spent: usize,
}

impl Rounds {
    /// Returns the place of the winner, and whether each task is out of room. `shared` bytes are held beside them.
    pub(super) fn run(
        &mut self,
        tasks: Vec<Task>,
        shared: usize,
        options: &Options,
    ) -> Result<(Option<usize>, Vec<bool>)> {
        let held = shared + tasks.iter().map(|task| task.bytes).sum::<usize>();
        let (free, winning) = (self.room.saturating_sub(held) / tasks.len(), AtomicI64::new(i64::MIN));
        let threads = if self.budget < BUDGET_FOR_THREADS { 1 } else { options.thread_count() };
        let endings = map_on_threads(self.levels, threads, tasks, |Task { credit, bytes, can_win, mut work }| {
            let mut meter = Meter::new(credit, bytes + free, held - bytes, options).until(&winning, can_win);
            let has_finished = work(&mut meter).is_ok() && can_win;
            winning.fetch_max(if has_finished { meter.credit } else { i64::MIN }, Relaxed);
            (credit - meter.credit, has_finished.then_some(meter.credit), meter.halt)
        });
        self.spent += endings.iter().map(|(ticks, ..)| *ticks as usize).sum::<usize>();
        self.budget = FIRST_BUDGET + self.spent / SPENT_PER_BUDGET;
        let winner = endings.iter().position(|(_, left, _)| *left == Some(winning.load(Relaxed)));
        let is_out_of_room = |(_, _, halt)| match halt {
            // A race that is cancelled may go on later, and work that has finished cannot be run again.
            Some(Halt::Failed(Error::Cancelled)) if winner.is_some() => Ok(false),
            Some(Halt::Failed(error)) => Err(error),
            _ => Ok(matches!(halt, Some(Halt::OutOfRoom))),
        };
        Ok((winner, endings.into_iter().map(is_out_of_room).collect::<Result<_>>()?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Control;

    #[test]
    fn a_task_that_has_finished_wins_though_the_next_is_cancelled() {
        let control = Control::default();
        let finishing = |_: &mut Meter| {
            control.cancel();
            Ok(())
        };
        let task = |work| Task { credit: 9, bytes: 0, can_win: true, work };
        let tasks = vec![task(Box::new(finishing)), task(Box::new(|meter: &mut Meter| meter.spend(1)))];
        let mut rounds = Rounds { room: 0, levels: 0, budget: 0, spent: 0 };
        assert_eq!(rounds.run(tasks, 0, &Options::default().control(&control)), Ok((Some(0), vec![false; 2])));
    }
}
