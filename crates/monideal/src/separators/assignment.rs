//! The states of the variables along one branch of the search, with their consequences and the way back.

use std::ops::Range;

use super::problem::{MET, Problem, given};
use crate::storage::bits;
use crate::storage::matrix::Entry;

#[derive(Clone, Copy)]
pub(super) struct Generator {
    /// What the floors of its variables give it.
    pub(super) has: u32,
    /// Its variables that are not fixed. It is not kept up once the generator is met.
    open: u32,
    size: u32,
}

enum Change {
    Floor(u32, u32),
    Generator(u32, Generator),
}

pub(super) struct Assignment<'a> {
    pub(super) problem: &'a Problem,
    needs_witnesses: bool,
    /// The least possible state of each variable.
    pub(super) floors: Vec<u32>,
    /// As bits: the variables that are not fixed, and those whose floor is not 0.
    pub(super) open: Vec<u64>,
    pub(super) raised: Vec<u64>,
    pub(super) generators: Vec<Generator>,
    /// As bits: the generators that have a fixed variable and are not met.
    pub(super) cut: Vec<u64>,
    changes: Vec<Change>,
    /// Generators that have one open variable left, and those whose change may have made a variable needless.
    units: Vec<u32>,
    weakened: Vec<u32>,
    /// The variables that are fixed, with the states that they stand for.
    pub(super) fixed: Vec<(u32, Range<u32>)>,
    pub(super) ticks: u64,
}

#[inline(always)]
fn set_bit(set: &mut [u64], member: u32, is_in: bool) {
    let word = &mut set[member as usize / 64];
    *word = *word & !(1 << (member % 64)) | u64::from(is_in) << (member % 64);
}

impl<'a> Assignment<'a> {
    pub(super) fn new(problem: &'a Problem, needs_witnesses: bool) -> Self {
        let (variables, sizes) = (problem.columns.len(), problem.members.rows().map(|row| row.len() as u32));
        let words = variables.div_ceil(64);
        Self {
            problem,
            needs_witnesses,
            floors: vec![0; variables],
            open: bits::prefix(variables),
            raised: vec![0; words],
            generators: sizes.clone().map(|size| Generator { has: 0, open: size, size }).collect(),
            cut: vec![0; problem.members.len() / 64 + 1],
            changes: Vec::new(),
            units: (0..).zip(sizes).filter(|&(_, size)| size == 1).map(|(generator, _)| generator).collect(),
            weakened: Vec::new(),
            fixed: Vec::new(),
            ticks: 0,
        }
    }

    #[inline(always)]
    pub(super) fn is_open(&self, variable: u32) -> bool {
        bits::contains(&self.open, variable as usize)
    }

    /// Whether the generator of this entry of a variable with this floor tells its states apart.
    #[inline(always)]
    fn depends_on(&self, entry: &Entry, floor: u32) -> bool {
        let has = self.generators[entry.column()].has;
        has < MET && (!self.needs_witnesses || has == given(floor, entry.value))
    }

    /// Pushes its floor, each higher state in which it gives some generator more than in the one below, and its end.
    pub(super) fn push_borders(&self, variable: u32, borders: &mut Vec<u32>) {
        let (floor, first) = (self.floors[variable as usize], borders.len());
        let mut add = |border: u32| {
            if let Err(place) = borders[first..].binary_search(&border) {
                borders.insert(first + place, border);
            }
        };
        add(floor);
        for entry in self.problem.incidence.row(variable as usize) {
            if self.needs_witnesses && self.generators[entry.column()].has < MET && entry.value - 1 > floor {
                add(entry.value - 1);
            }
            if self.depends_on(entry, floor) {
                add(entry.value);
            }
        }
        borders.push(self.problem.end(variable));
    }

    /// All of `states` must give the same to every generator that is not met.
    pub(super) fn fix(&mut self, variable: u32, states: Range<u32>) {
        self.raise(variable, states.start, true);
        self.fixed.push((variable, states));
    }

    /// Rules out that a variable of these columns, which ascend, is absent.
    pub(super) fn require(&mut self, columns: &[usize]) {
        for (variable, (column, _)) in (0..).zip(&self.problem.columns) {
            if columns.binary_search(column).is_ok() {
                self.raise(variable, 1, false);
            }
        }
    }

    fn set_floor(&mut self, variable: u32, floor: u32, is_open: bool) {
        self.floors[variable as usize] = floor;
        set_bit(&mut self.open, variable, is_open);
        set_bit(&mut self.raised, variable, floor > 0);
    }

    #[inline(always)]
    fn set_generator(&mut self, number: u32, generator: Generator) {
        self.generators[number as usize] = generator;
        // One of two variables is met as soon as the other is fixed.
        if generator.size > 2 {
            set_bit(&mut self.cut, number, generator.has < MET && generator.open < generator.size);
        }
    }

    fn raise(&mut self, variable: u32, floor: u32, fixes: bool) {
        let (before, incidence) = (self.floors[variable as usize], self.problem.incidence.row(variable as usize));
        debug_assert!(self.is_open(variable) && floor >= before, "states only rise, until they are fixed");
        self.set_floor(variable, floor, !fixes);
        self.changes.push(Change::Floor(variable, before));
        self.ticks += 1 + incidence.len() as u64 / 2;
        for entry in incidence {
            let old = self.generators[entry.column()];
            if old.has >= MET {
                continue;
            }
            let gain = given(floor, entry.value) - given(before, entry.value);
            let new = Generator { has: old.has + gain, open: old.open - u32::from(fixes), ..old };
            self.changes.push(Change::Generator(entry.column, old));
            self.set_generator(entry.column, new);
            if new.has < MET && new.open <= 1 {
                self.units.push(entry.column);
            }
            if gain > 0 {
                self.weakened.push(entry.column);
            }
        }
    }

    /// A place to [go back](Self::undo) to.
    pub(super) fn mark(&self) -> usize {
        self.changes.len()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        for place in (mark..self.changes.len()).rev() {
            match self.changes[place] {
                Change::Floor(variable, floor) => self.set_floor(variable, floor, true),
                Change::Generator(number, generator) => self.set_generator(number, generator),
            }
        }
        self.changes.truncate(mark);
    }

    /// Returns false where some generator cannot be met, or all terms cancel.
    pub(super) fn propagate(&mut self) -> bool {
        let mut is_possible = true;
        while is_possible {
            is_possible = if let Some(generator) = self.units.pop() {
                self.meet(generator)
            } else if let Some(generator) = self.weakened.pop() {
                self.fix_needless_members(generator)
            } else {
                return true;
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
        let Some(last) = members.iter().find(|entry| self.is_open(entry.column)) else { return false };
        let floor = last.value - (has - given(self.floors[last.column()], last.value));
        match floor + 1 == self.problem.end(last.column) {
            true => self.fix(last.column, floor..floor + 1),
            false => self.raise(last.column, floor, false),
        }
        true
    }

    /// A variable that no generator depends on any more is fixed. If it needs a witness, it stays at its floor: each
    /// pair of states above that cancels.
    fn fix_needless_members(&mut self, generator: u32) -> bool {
        for member in self.problem.members.row(generator as usize) {
            let (floor, incidence) = (self.floors[member.column()], self.problem.incidence.row(member.column()));
            self.ticks += 1;
            if !self.is_open(member.column) || incidence.iter().any(|entry| self.depends_on(entry, floor)) {
                continue;
            } else if floor % 2 == 1 {
                return false;
            }
            let end = if self.needs_witnesses { floor + 1 } else { self.problem.end(member.column) };
            self.fix(member.column, floor..end);
        }
        true
    }
}
