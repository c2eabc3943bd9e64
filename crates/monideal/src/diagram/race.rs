//! Finding a good order of the variables by trying several, in rounds of growing budgets.
//!
//! In a round, each [`Line`] gets a number of ticks to build the ideal's diagram in, the more the narrower its trie
//! is. The smallest diagram so far gets as many as all of them, to work out what is wanted of it. The threads share
//! the round. Of two that finish in it, the one with fewer ticks wins, and then the first. So the outcome does not depend
//! on the number or the speed of the threads.

use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use super::glance::ENTRIES_PER_NODE;
use super::ideals::{Generating, IdealDiagram};
use super::levels::Levels;
use super::line::Line;
use super::meter::{Halt, Meter, Metered, with_unlimited_meter};
use super::order::Start;
use super::trie::Generators;
use crate::runtime::locks::Lock;
use crate::runtime::scheduler::Standing;
use crate::runtime::threads::with_stack;
use crate::storage::arranging::Arrange;
use crate::storage::matrix::Matrix;
use crate::{Algorithm, Error, Options, Result};

/// The ticks of a leading line in the first round, beside those for its trie.
pub(super) const FIRST_BUDGET: usize = 1 << 13;
/// Later, they are all ticks so far over this.
pub(super) const SPENT_PER_BUDGET: usize = 6;
/// A smaller round is not worth a thread.
pub(super) const BUDGET_FOR_THREADS: usize = 1 << 15;
/// The lines get the budget over these numbers, by their rank.
const SHARES: [usize; 7] = [1, 1, 3, 4, 8, 8, 8];
/// A diagram takes the place of the leaders if it has no more than this many tenths of their nodes.
const TENTHS_TO_LEAD: usize = 7;
/// A line gives up when it has made this many times the leader's nodes.
const HOPELESS: usize = 10;
/// A trie is wide with more subtrees than this at an average cut.
const WIDE: usize = 48;
/// It is narrow with this many times more levels than that.
const LENGTH_OF_NARROW: usize = 9;

/// What is worked out from an ideal's diagram.
pub(crate) trait Goal: Send + Sized {
    type Request: Sync;
    type Result: Send;

    fn new(ideal: IdealDiagram, request: &Self::Request) -> Self;

    fn bytes(&self) -> usize;

    /// Goes on to the end, if the meter lets it.
    fn run(&mut self, meter: &mut Meter) -> Metered<Self::Result>;
}

pub(crate) struct Race<'a, G: Goal> {
    generators: Generators<'a>,
    request: G::Request,
    /// The bytes that all may hold together.
    room: usize,
    lines: Vec<Line>,
    /// The work on the smallest diagram, after that on an earlier one of much the same size: between two such, the
    /// goal's cost can still differ threefold.
    leaders: Vec<G>,
    /// The number of nodes of the smallest.
    smallest: usize,
    budget: usize,
    spent: usize,
}

/// One share of a round, with what came of it.
enum Task<'a, G: Goal> {
    Goal(&'a mut G, Option<G::Result>),
    Line(&'a mut Line, Option<IdealDiagram>),
}

impl<'a, G: Goal> Race<'a, G> {
    /// `ranks` have no empty column.
    pub(crate) fn new(ranks: &'a Matrix, request: G::Request, room: usize) -> Self {
        let generators = Generators::new(ranks);
        let lines = Start::all_for(&generators).into_iter().map(Line::new).collect();
        let budget = FIRST_BUDGET + generators.trie_ticks();
        Self {
            generators,
            request,
            room,
            lines,
            leaders: Vec::new(),
            smallest: usize::MAX / HOPELESS,
            budget,
            spent: 0,
        }
    }

    /// The ticks below which a race on these generators has no chance.
    pub(crate) fn least_ticks(ranks: &Matrix) -> usize {
        4 * (FIRST_BUDGET + ranks.entries.len())
    }

    /// Whether an order has given the ideal's diagram.
    pub(crate) fn has_leader(&self) -> bool {
        !self.leaders.is_empty()
    }

    /// Whether every start has given a wide trie that shares little. Sifting seldom makes up for that.
    pub(crate) fn looks_hopeless(&self) -> bool {
        let wide = (WIDE * self.generators.levels()).max(self.generators.ranks.entries.len() / 2);
        !self.has_leader() && self.lines.iter().all(|line| line.area().is_some_and(|area| area > wide))
    }

    /// Whether some trie is far longer than wide, or far smaller than the generators. A diagram grows with the width of
    /// the trie, and a tree with its length and with the generators.
    pub(crate) fn looks_narrow(&self) -> bool {
        let of_regular = self.generators.ranks.entries.len() / ENTRIES_PER_NODE;
        let most_area = of_regular.max(self.generators.levels().pow(2) / LENGTH_OF_NARROW);
        self.lines.iter().any(|line| line.area().is_some_and(|area| area <= most_area))
    }

    pub(crate) fn ticks_spent(&self) -> usize {
        self.spent
    }

    /// Runs rounds until one wins.
    pub(crate) fn finish(mut self, options: &Options) -> Result<G::Result> {
        loop {
            let (before, start, standing) = (self.spent, Instant::now(), self.round(options)?);
            let has_won = matches!(standing, Standing::Won(_));
            options.record(Algorithm::Diagram.name(), (self.spent - before) as u64, start, has_won);
            match standing {
                Standing::Open => {}
                Standing::Won(result) => return Ok(result),
                Standing::Lost => return Err(Error::MemoryLimit(self.room)),
            }
        }
    }

    pub(crate) fn round(&mut self, options: &Options) -> Result<Standing<G::Result>> {
        let (mut found, mut stays, mut out_of_room) = (Vec::new(), Vec::new(), None);
        for (index, (task, halt)) in self.run_tasks(options).into_iter().enumerate() {
            match (task, halt) {
                (_, Some(Halt::Failed(error))) => return Err(error),
                (Task::Goal(_, Some(result)), _) => return Ok(Standing::Won(result)),
                (Task::Goal(..), halt) => out_of_room = halt.map(|_| index).or(out_of_room),
                (Task::Line(_, diagram), halt) => {
                    found.extend(diagram);
                    stays.push(halt.is_none());
                }
            }
        }
        match out_of_room {
            Some(index) if self.leaders.len() > 1 => drop(self.leaders.remove(index)),
            Some(_) if self.lines.is_empty() => return Ok(Standing::Lost),
            _ => {}
        }
        found.into_iter().min_by_key(|diagram| diagram.dag.len()).into_iter().for_each(|diagram| self.enter(diagram));
        debug_assert!(self.leaders.len() <= 2 && self.lines.len() <= SHARES.len(), "each task has a share");
        self.budget = FIRST_BUDGET + self.spent / SPENT_PER_BUDGET;
        // A leader that is out of room gets that of all lines.
        let mut stays = stays.into_iter();
        self.lines.retain(|line| {
            stays.next() == Some(true) && out_of_room.is_none() && line.has_prospects(HOPELESS * self.smallest)
        });
        self.lines.arrange_by(|line| line.area().unwrap_or(usize::MAX));
        Ok(if self.lines.is_empty() && !self.has_leader() { Standing::Lost } else { Standing::Open })
    }

    fn enter(&mut self, diagram: IdealDiagram) {
        let nodes = diagram.dag.len();
        if 10 * nodes <= TENTHS_TO_LEAD * self.smallest {
            self.leaders.clear();
        }
        if nodes < self.smallest && self.leaders.len() < 2 {
            self.smallest = nodes;
            self.leaders.push(G::new(diagram, &self.request));
        }
    }

    fn run_tasks(&mut self, options: &Options) -> Vec<(Task<'_, G>, Option<Halt>)> {
        let Self { generators, leaders, lines, budget, spent, .. } = self;
        let held = generators.bytes()
            + leaders.iter().map(G::bytes).sum::<usize>()
            + lines.iter().map(Line::bytes).sum::<usize>();
        let free = self.room.saturating_sub(held) / (lines.len() + leaders.len());
        let winning = AtomicI64::new(i64::MIN);
        let meter = |credit: i64, own: usize| Meter::new(credit, own + free, held - own, options);
        // Beside one leader, all lines together are one thread's work; beside two, much less.
        let for_lines = *budget / [1, 2, 8][leaders.len()];
        let mut tasks = Vec::new();
        tasks.extend(
            leaders
                .iter_mut()
                .map(|goal| (meter(2 * *budget as i64, goal.bytes()).until(&winning, true), Task::Goal(goal, None))),
        );
        for (line, share) in lines.iter_mut().zip(SHARES) {
            tasks.push((
                meter(line.credit + (for_lines / share) as i64, line.bytes()).until(&winning, false),
                Task::Line(line, None),
            ));
        }
        let credit = |tasks: &[(Meter, Task<G>)]| tasks.iter().map(|(meter, _)| meter.credit).sum::<i64>();
        let (given, threads) = (credit(&tasks), if *budget < BUDGET_FOR_THREADS { 1 } else { options.thread_count() });
        let (count, queue) = (tasks.len(), Lock::new(tasks.iter_mut()));
        let next = || queue.lock().next();
        with_stack(generators.levels(), threads.min(count), &|| {
            while let Some((meter, task)) = next() {
                match task {
                    Task::Goal(goal, result) => {
                        *result = goal.run(meter).ok().inspect(|_| _ = winning.fetch_max(meter.credit, Relaxed))
                    }
                    Task::Line(line, diagram) => {
                        (*diagram, line.credit) = (line.run(generators, meter).ok(), meter.credit)
                    }
                }
            }
        });
        *spent += (given - credit(&tasks)) as usize;
        for (meter, task) in &mut tasks {
            if let Task::Goal(_, result) = task {
                result.take_if(|_| meter.credit < winning.load(Relaxed));
            }
        }
        tasks.into_iter().map(|(meter, task)| (task, meter.halt)).collect()
    }
}

/// Works out the goal in one order, which has each column of `ranks` once.
pub(crate) fn in_order<G: Goal>(
    ranks: &Matrix,
    order: Vec<u32>,
    request: &G::Request,
    options: &Options,
) -> Result<G::Result> {
    let generators = Generators::new(ranks);
    let levels = Levels::new(order, &generators.tops);
    with_unlimited_meter(levels.len(), options, |meter| {
        let ideal = Generating::new(levels.clone(), generators.trie(&levels, meter)?).run(meter)?;
        G::new(ideal, request).run(meter)
    })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::storage::matrix::Entry;

    /// Takes so many steps, and is held up before the first.
    struct Delayed {
        name: usize,
        steps: usize,
        delay: Duration,
    }

    impl Goal for Delayed {
        type Request = ();
        type Result = usize;

        fn new(_: IdealDiagram, (): &()) -> Self {
            unreachable!("the test has no lines")
        }

        fn bytes(&self) -> usize {
            0
        }

        fn run(&mut self, meter: &mut Meter) -> Metered<usize> {
            std::thread::sleep(self.delay);
            (0..self.steps).try_for_each(|_| meter.spend(1 << 12)).map(|()| self.name)
        }
    }

    #[test]
    fn the_leader_with_fewer_ticks_wins_whichever_is_held_up() {
        let mut ranks = Matrix::new(1);
        ranks.push([Entry::new(0, 1)]);
        for (steps, winner) in [([90, 200], 0), ([200, 90], 1), ([90, 90], 0)] {
            for (held_up, threads) in [(0, 1), (0, 2), (1, 2)] {
                let delay = |name| Duration::from_millis(if name == held_up { 20 } else { 0 });
                let leaders = (0..2).map(|name| Delayed { name, steps: steps[name], delay: delay(name) }).collect();
                let race = Race { leaders, lines: Vec::new(), budget: 1 << 20, ..Race::new(&ranks, (), 1 << 30) };
                assert_eq!(race.finish(&Options::default().threads(threads)), Ok(winner));
            }
        }
    }
}
