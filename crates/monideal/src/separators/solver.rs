//! The search: branch on the first variable of a part, draw the consequences, and multiply the sums of what is left.

use std::ops::Range;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use super::cache::Cache;
use super::problem::{MET, Problem, given};
use super::sums::{States, Sum};
use crate::storage::matrix::Entry;
use crate::{Error, Options};

const TICKS_PER_LOOK: u64 = 1 << 12;
const TICKS_PER_PART: u64 = 12;
const TICKS_PER_BRANCH: u64 = 12;

pub(super) enum Stop {
    OutOfTicks,
    Failed(Error),
}

/// What all threads have in common.
pub(super) struct Shared<'a, S: Sum> {
    pub(super) problem: &'a Problem,
    pub(super) sum: &'a S,
    pub(super) cache: &'a Cache<S::Value>,
    pub(super) credit: AtomicI64,
    pub(super) options: &'a Options,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    /// Its least possible state.
    floor: u32,
    is_fixed: bool,
    /// The last part that it was found in.
    part: u64,
}

#[derive(Clone, Copy)]
struct Generator {
    /// What the floors of its variables give it.
    has: u32,
    /// Its variables that are not fixed. It is not kept up once the generator is met.
    open: u32,
    part: u64,
}

enum Change {
    Variable(u32, u32),
    Generator(u32, u32, u32),
}

/// A connected piece of what is open, by its places in the solver's stacks.
struct Piece {
    variables: Range<usize>,
    key: Range<usize>,
}

pub(super) struct Solver<'a, S: Sum> {
    shared: &'a Shared<'a, S>,
    problem: &'a Problem,
    /// Each thread but the first takes the branches in an order of its own, so they fill the cache for each other.
    shuffle: Option<fastrand::Rng>,
    variables: Vec<Variable>,
    generators: Vec<Generator>,
    changes: Vec<Change>,
    /// Generators that have one open variable left, and those whose change may have cost a variable its last witness.
    units: Vec<u32>,
    weakened: Vec<u32>,
    /// The variables that the current branch has fixed, with the states that they stand for.
    fixed: Vec<(u32, Range<u32>)>,
    lists: Vec<u32>,
    keys: Vec<u32>,
    queue: Vec<u32>,
    pieces: Vec<Piece>,
    parts_seen: u64,
    ticks: u64,
    paid: u64,
}

impl<'a, S: Sum> Solver<'a, S> {
    pub(super) fn new(shared: &'a Shared<'a, S>, thread: usize) -> Self {
        let (problem, (changes, units, weakened, fixed, keys, pieces)) = (shared.problem, Default::default());
        Self {
            shared,
            problem,
            shuffle: (thread > 0).then(|| fastrand::Rng::with_seed(thread as u64)),
            variables: vec![Variable::default(); problem.columns.len()],
            generators: problem
                .members
                .rows()
                .map(|row| Generator { has: 0, open: row.len() as u32, part: 0 })
                .collect(),
            lists: (0..problem.columns.len() as u32).collect(),
            changes,
            units,
            weakened,
            fixed,
            keys,
            queue: vec![0; problem.columns.len() + 1],
            pieces,
            parts_seen: 0,
            ticks: 0,
            paid: 0,
        }
    }

    pub(super) fn whole(&mut self) -> Result<S::Value, Stop> {
        self.units.extend((0..).zip(&self.generators).filter(|(_, generator)| generator.open == 1).map(|(at, _)| at));
        Ok(self.rest_of(0..self.variables.len())?.unwrap_or_else(|| self.shared.sum.zero()))
    }

    /// The sum over the states of a connected piece.
    fn sum_of(&mut self, piece: &Piece) -> Result<S::Value, Stop> {
        let (sum, start) = (self.shared.sum, self.ticks);
        self.ticks += TICKS_PER_PART;
        if let Some(value) = self.shared.cache.get(&self.keys[piece.key.clone()]) {
            return Ok(value);
        }
        self.pay()?;
        let (variable, mut total) = (self.lists[piece.variables.start], sum.zero());
        let mut borders = self.borders_of(variable);
        borders.push(self.problem.end(variable));
        let branches = borders.len() - 1;
        let first = self.shuffle.as_mut().map_or(0, |rng| rng.usize(..branches));
        for branch in (first..branches).chain(0..first) {
            let (states, changes) = (borders[branch]..borders[branch + 1], self.changes.len());
            if self.states(variable, states.clone()).cancel::<S>() {
                continue;
            }
            self.fix(variable, states);
            if let Some(value) = self.rest_of(piece.variables.clone())? {
                self.ticks += sum.add(&mut total, value);
            }
            self.undo(changes);
        }
        self.shared.cache.put(&self.keys[piece.key.clone()], total.clone(), self.ticks - start, S::bytes(&total));
        Ok(total)
    }

    /// Its floor, and each higher state in which it gives some generator more than in the one below.
    fn borders_of(&mut self, variable: u32) -> Vec<u32> {
        let (floor, mut borders) = (self.variables[variable as usize].floor, Vec::with_capacity(4));
        let mut add = |border: u32| {
            if let Err(place) = borders.binary_search(&border) {
                borders.insert(place, border);
            }
        };
        add(floor);
        for entry in self.problem.incidence.row(variable as usize) {
            let has = self.generators[entry.column()].has;
            if has < MET && S::NEEDS_WITNESSES && entry.value - 1 > floor {
                add(entry.value - 1);
            }
            if has < MET && has == given(floor, entry.value) {
                add(entry.value);
            }
        }
        borders
    }

    fn states(&self, variable: u32, range: Range<u32>) -> States {
        let (column, top) = self.problem.columns[variable as usize];
        States { column, top, range }
    }

    /// The product of the weights of what has just been fixed, and the sums of the pieces that `variables` fall into.
    fn rest_of(&mut self, variables: Range<usize>) -> Result<Option<S::Value>, Stop> {
        let (sum, stacks) = (self.shared.sum, (self.lists.len(), self.keys.len(), self.pieces.len()));
        self.ticks += TICKS_PER_BRANCH;
        let is_possible = self.propagate();
        if is_possible {
            self.split(variables);
        }
        let fixed = std::mem::take(&mut self.fixed);
        let cancels = |(variable, range): &(u32, Range<u32>)| self.states(*variable, range.clone()).cancel::<S>();
        let mut product = (is_possible && !fixed.iter().any(cancels)).then(|| sum.one());
        // Pieces that come later in the order are mostly small, and one of them may be zero.
        while let Some(factor) = product.as_mut().filter(|_| self.pieces.len() > stacks.2) {
            let Some(piece) = self.pieces.pop() else { break };
            let value = self.sum_of(&piece)?;
            match S::is_zero(&value) {
                true => product = None,
                false => self.ticks += sum.multiply(factor, value),
            }
        }
        if let Some(product) = &mut product {
            for (variable, range) in &fixed {
                self.ticks += sum.weigh(product, self.states(*variable, range.clone()));
            }
        }
        self.lists.truncate(stacks.0);
        self.keys.truncate(stacks.1);
        self.pieces.truncate(stacks.2);
        self.fixed = fixed;
        self.fixed.clear();
        Ok(product)
    }

    /// All of `states` must give the same to every generator that is not met.
    fn fix(&mut self, variable: u32, states: Range<u32>) {
        self.raise(variable, states.start, true);
        self.fixed.push((variable, states));
    }

    fn raise(&mut self, variable: u32, floor: u32, is_fixed: bool) {
        let own = &mut self.variables[variable as usize];
        debug_assert!(!own.is_fixed && floor >= own.floor, "states only rise, until they are fixed");
        let (before, incidence) = (own.floor, self.problem.incidence.row(variable as usize));
        (own.floor, own.is_fixed) = (floor, is_fixed);
        self.changes.push(Change::Variable(variable, before));
        self.ticks += incidence.len() as u64;
        for entry in incidence {
            let generator = &mut self.generators[entry.column()];
            if generator.has >= MET {
                continue;
            }
            self.changes.push(Change::Generator(entry.column, generator.has, generator.open));
            let gain = given(floor, entry.value) - given(before, entry.value);
            (generator.has, generator.open) = (generator.has + gain, generator.open - u32::from(is_fixed));
            if generator.has < MET && generator.open <= 1 {
                self.units.push(entry.column);
            }
            if S::NEEDS_WITNESSES && gain > 0 {
                self.weakened.push(entry.column);
            }
        }
    }

    fn undo(&mut self, changes: usize) {
        for change in self.changes.drain(changes..).rev() {
            match change {
                Change::Variable(variable, floor) => {
                    let own = &mut self.variables[variable as usize];
                    (own.floor, own.is_fixed) = (floor, false);
                }
                Change::Generator(generator, has, open) => {
                    let own = &mut self.generators[generator as usize];
                    (own.has, own.open) = (has, open);
                }
            }
        }
    }

    /// Returns false where some generator cannot be met, or all terms cancel.
    fn propagate(&mut self) -> bool {
        let mut is_possible = true;
        while is_possible {
            is_possible = match (self.units.pop(), self.weakened.last().copied()) {
                (Some(generator), _) => self.meet(generator),
                (None, Some(generator)) => {
                    self.weakened.pop();
                    self.drop_needless_members(generator)
                }
                (None, None) => return true,
            };
        }
        self.units.clear();
        self.weakened.clear();
        false
    }

    /// Raises the last open variable of a generator as far as that takes.
    fn meet(&mut self, generator: u32) -> bool {
        let (has, members) = (self.generators[generator as usize].has, self.problem.members.row(generator as usize));
        if has >= MET {
            return true;
        }
        let Some(last) = members.iter().find(|entry| !self.variables[entry.column()].is_fixed) else { return false };
        let floor = last.value - (has - given(self.variables[last.column()].floor, last.value));
        match floor + 1 == self.problem.end(last.column) {
            true => self.fix(last.column, floor..floor + 1),
            false => self.raise(last.column, floor, false),
        }
        true
    }

    /// A variable that can have no witness any more stays at its floor: each pair of states above that cancels.
    fn drop_needless_members(&mut self, generator: u32) -> bool {
        for member in self.problem.members.row(generator as usize) {
            let Variable { floor, is_fixed, .. } = self.variables[member.column()];
            let incidence = self.problem.incidence.row(member.column());
            let can_witness = |entry: &Entry| {
                let has = self.generators[entry.column()].has;
                has < MET && has == given(floor, entry.value)
            };
            self.ticks += 1;
            if is_fixed || incidence.iter().any(can_witness) {
                continue;
            } else if floor % 2 == 1 {
                return false;
            }
            self.fix(member.column, floor..floor + 1);
        }
        true
    }

    /// Pushes the connected pieces of the open ones among `variables`, and fixes those that are on their own.
    fn split(&mut self, variables: Range<usize>) {
        let (first_part, first_piece) = (self.parts_seen + 1, self.pieces.len());
        for place in variables.clone() {
            let start = self.lists[place];
            let Variable { floor, is_fixed, part } = self.variables[start as usize];
            if is_fixed || part >= first_part {
                continue;
            }
            let key_start = self.keys.len();
            let size = self.spread_from(start);
            if size == 1 {
                self.parts_seen -= 1;
                self.variables[start as usize].part = 0;
                self.fixed.push((start, floor..self.problem.end(start)));
                continue;
            }
            let end = self.lists.len();
            self.lists.resize(end + size, 0);
            self.pieces.push(Piece { variables: end..end, key: key_start..self.keys.len() });
        }
        for place in variables.clone() {
            let variable = self.lists[place];
            if let Some(number) = self.variables[variable as usize].part.checked_sub(first_part) {
                let list = &mut self.pieces[first_piece + number as usize].variables;
                self.lists[list.end] = variable;
                list.end += 1;
            }
        }
        self.ticks += variables.len() as u64 / 4;
        (first_piece..self.pieces.len()).for_each(|piece| self.complete_key(piece));
    }

    /// Marks the piece of `start`, pushes its generators that have a fixed variable as a key, and returns its size.
    fn spread_from(&mut self, start: u32) -> usize {
        self.parts_seen += 1;
        let Self { problem, variables, generators, queue, keys, parts_seen: part, .. } = self;
        let (part, mut done, mut end, mut seen) = (*part, 0, 1, 0);
        (queue[0], variables[start as usize].part) = (start, part);
        // Whether a variable is new cannot be predicted, so it is written in any case, and kept if so.
        let mut reach = |queue: &mut [u32], end: &mut usize, variable: u32, is_linked: bool| {
            let own = &mut variables[variable as usize];
            let is_new = is_linked & !own.is_fixed & (own.part != part);
            (queue[*end], own.part) = (variable, std::hint::select_unpredictable(is_new, part, own.part));
            *end += usize::from(is_new);
        };
        while done < end {
            let variable = queue[done] as usize;
            let partners = problem.partners.row(variable);
            (done, seen) = (done + 1, seen + 2 + partners.len());
            for partner in partners {
                reach(queue, &mut end, partner.column, generators[partner.value as usize].has < MET);
            }
            for entry in problem.larger.row(variable) {
                let generator = &mut generators[entry.column()];
                seen += 2;
                if generator.has >= MET || std::mem::replace(&mut generator.part, part) == part {
                    continue;
                }
                let members = problem.members.row(entry.column());
                if (generator.open as usize) < members.len() {
                    keys.push(2 * entry.column + generator.has);
                }
                seen += members.len();
                members.iter().for_each(|member| reach(queue, &mut end, member.column, true));
            }
        }
        self.ticks += seen as u64 / 4;
        end
    }

    /// A whole key has the generators with a fixed variable, and then each run of variables with one floor.
    fn complete_key(&mut self, piece: usize) {
        let (Piece { variables, key }, start) = (&mut self.pieces[piece], self.keys.len());
        self.keys.push(key.len() as u32);
        self.keys.extend_from_within(key.clone());
        let floor = |variable: u32| self.variables[variable as usize].floor;
        for run in self.lists[variables.clone()].chunk_by(|&a, &b| a + 1 == b && floor(a) == floor(b)) {
            self.keys.extend([run[0], run.len() as u32, floor(run[0])]);
        }
        *key = start..self.keys.len();
    }

    fn pay(&mut self) -> Result<(), Stop> {
        let due = self.ticks - self.paid;
        if due < TICKS_PER_LOOK {
            return Ok(());
        }
        self.paid = self.ticks;
        let (options, stacks) =
            (self.shared.options, size_of::<u32>() * (self.lists.capacity() + self.keys.capacity()));
        options.check().and_then(|()| options.check_memory(4 * stacks)).map_err(Stop::Failed)?;
        if self.shared.credit.fetch_sub(due as i64, Relaxed) < due as i64 { Err(Stop::OutOfTicks) } else { Ok(()) }
    }
}
