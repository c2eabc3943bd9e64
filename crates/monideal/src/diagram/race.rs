//! Finding a good order of the variables by trying several, in rounds of growing budgets.
//!
//! In a round, each [`Line`] gets a number of ticks to build the ideal's diagram in, the more the narrower its trie
//! is. The smallest diagram so far gets as many as all of them, to work out what is wanted of it.

use super::glance::ENTRIES_PER_NODE;
use super::ideals::{Generating, IdealDiagram};
use super::levels::Levels;
use super::line::Line;
use super::meter::{Meter, Metered, with_unlimited_meter};
use super::order::Start;
use super::round::{FIRST_BUDGET, Rounds, Task};
use super::trie::Generators;
use crate::runtime::scheduler::Standing;
use crate::storage::arranging::Arrange;
use crate::storage::matrix::Matrix;
use crate::{Options, Result};

/// The lines get the budget over these numbers, by their rank.
const SHARES: [usize; 6] = [1, 1, 3, 4, 8, 8];
/// A diagram takes the place of the leaders if it has no more than this many tenths of their nodes.
const TENTHS_TO_LEAD: usize = 7;
/// A line gives up when it has made this many times the leader's nodes.
const HOPELESS: usize = 10;
/// A trie is wide with more subtrees than this at an average cut.
const WIDE: usize = 48;
/// It is narrow with this many times more levels than that. Oriented grids and boards, whose diagrams are small, have
/// from 7, and the inputs on which a tree wins were measured at up to 6.2.
const LENGTH_OF_NARROW: usize = 7;

/// What is worked out from an ideal's diagram.
pub(crate) trait Goal: Send + Sized {
    type Request: Send + Sync;
    type Result: Send;

    fn new(ideal: IdealDiagram, request: &Self::Request) -> Self;

    fn bytes(&self) -> usize;

    /// Goes on to the end, if the meter lets it.
    fn run(&mut self, meter: &mut Meter) -> Metered<Self::Result>;
}

/// The goal of a race that wants only the ideal's diagram.
impl Goal for IdealDiagram {
    type Request = ();
    type Result = Self;

    fn new(ideal: Self, (): &()) -> Self {
        ideal
    }

    fn bytes(&self) -> usize {
        2 * self.dag.bytes()
    }

    fn run(&mut self, _: &mut Meter) -> Metered<Self> {
        Ok(self.clone())
    }
}

pub(crate) struct Race<'a, G: Goal> {
    generators: Generators<'a>,
    request: G::Request,
    rounds: Rounds,
    lines: Vec<Line>,
    /// The work on the smallest diagram, after that on an earlier one of much the same size: between two such, the
    /// goal's cost can still differ threefold.
    leaders: Vec<G>,
    /// The number of nodes of the smallest.
    smallest: usize,
}

impl<'a, G: Goal> Race<'a, G> {
    /// `ranks` have no empty column.
    pub(crate) fn new(ranks: &'a Matrix, request: G::Request, room: usize) -> Self {
        let generators = Generators::new(ranks);
        let lines = Start::all_for(&generators).into_iter().map(Line::new).collect();
        let rounds =
            Rounds { room, levels: generators.levels(), budget: FIRST_BUDGET + generators.trie_ticks(), spent: 0 };
        Self { generators, request, rounds, lines, leaders: Vec::new(), smallest: usize::MAX / HOPELESS }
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
        self.rounds.spent
    }

    pub(crate) fn round(&mut self, options: &Options) -> Result<Standing<G::Result>> {
        let Self { generators, rounds, leaders, lines, .. } = self;
        let (mut results, mut found) = ([None, None], [const { None }; SHARES.len()]);
        let mut tasks = Vec::new();
        for (goal, result) in leaders.iter_mut().zip(&mut results) {
            let bytes = goal.bytes();
            let work = Box::new(|meter: &mut Meter| goal.run(meter).map(|done| *result = Some(done)));
            tasks.push(Task { credit: 2 * rounds.budget as i64, bytes, can_win: true, work });
        }
        // Beside one leader, all lines together are one thread's work; beside two, much less.
        let (goals, for_lines) = (tasks.len(), rounds.budget / [1, 2, 8][tasks.len()]);
        for ((line, share), diagram) in lines.iter_mut().zip(SHARES).zip(&mut found) {
            let (credit, bytes) = (line.credit + (for_lines / share) as i64, line.bytes());
            let work = Box::new(|meter: &mut Meter| {
                (*diagram, line.credit) = (line.run(generators, meter).ok(), meter.credit);
                Ok(())
            });
            tasks.push(Task { credit, bytes, can_win: false, work });
        }
        let (winner, are_out_of_room) = rounds.run(tasks, generators.bytes(), options)?;
        if let Some(result) = winner.and_then(|place| results[place].take()) {
            return Ok(Standing::Won(result));
        }
        let out_of_room = are_out_of_room[..goals].iter().rposition(|&is_out| is_out);
        match out_of_room {
            Some(index) if self.leaders.len() > 1 => drop(self.leaders.remove(index)),
            Some(_) if self.lines.is_empty() => return Ok(Standing::Lost),
            _ => {}
        }
        if let Some(smallest) = found.into_iter().flatten().min_by_key(|diagram| diagram.dag.len()) {
            self.enter(smallest);
        }
        debug_assert!(self.leaders.len() <= 2 && self.lines.len() <= SHARES.len(), "each task has a share");
        // A leader that is out of room gets that of all lines.
        let mut are_out = are_out_of_room[goals..].iter();
        self.lines.retain(|line| {
            are_out.next() == Some(&false) && out_of_room.is_none() && line.has_prospects(HOPELESS * self.smallest)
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
                let mut race = Race { leaders, lines: Vec::new(), ..Race::new(&ranks, (), 1 << 30) };
                race.rounds.budget = 1 << 20;
                let standing = race.round(&Options::default().threads(threads));
                assert!(matches!(standing, Ok(Standing::Won(name)) if name == winner));
            }
        }
    }
}
