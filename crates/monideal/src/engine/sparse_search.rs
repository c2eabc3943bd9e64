//! The search of `transversal` on incidence lists: a step touches only the generators that its variable is in,
//! and memory is linear in the input, however many variables there are.

use std::marker::PhantomData;
use std::sync::atomic::Ordering::Relaxed;

use super::output::Output;
use super::{Method, SizeLimit, Tree, work_estimate};
use crate::cells::{Cell, with_cell};
use crate::simd::Detected;
use crate::sparse::{Entry, Sparse};

pub(super) fn method(ranks: &Sparse, limit: Option<SizeLimit>) -> Box<dyn Method> {
    let (edges, incident) = (ranks.clone(), ranks.transpose());
    with_cell!(ranks.max_value(), C => Box::new(Lists::<C> { edges, incident, limit, cell: PhantomData }))
}

struct Lists<C> {
    edges: Sparse,
    /// For each variable, its edges with their ranks.
    incident: Sparse,
    limit: Option<SizeLimit>,
    cell: PhantomData<C>,
}

impl<C: Cell> Method for Lists<C> {
    fn root(&self, _: Detected) -> Box<dyn Tree + '_> {
        let states = self.edges.rows().map(|edge| Edge { hits: 0, hitters: 0, candidates: edge.len() as u32 });
        let mut search = Search {
            lists: self,
            edges: states.collect(),
            unhit: self.edges.len(),
            queue: Tournament::new(self.edges.len()),
            row: vec![C::default(); C::width(self.edges.columns)],
            floors: vec![0; self.edges.columns],
            witnesses: vec![0; self.edges.columns],
            unwitnessed: 0,
            raised: Vec::new(),
            children: Vec::new(),
            levels: vec![Level::default()],
        };
        (0..self.edges.len()).for_each(|edge| search.requeue(edge));
        Box::new(search)
    }
}

#[derive(Clone, Copy)]
struct Edge {
    hits: u32,
    /// The XOR, over the variables that hit it, of twice the variable plus 1 if the rank is equal.
    hitters: u32,
    /// The number of variables that could still hit it.
    candidates: u32,
}

/// The least of a fixed number of keys.
struct Tournament(Vec<u64>);

impl Tournament {
    fn new(len: usize) -> Self {
        Self(vec![u64::MAX; 2 * len])
    }

    fn least(&self) -> u64 {
        self.0[1]
    }

    fn set(&mut self, index: usize, mut key: u64) {
        let mut node = self.0.len() / 2 + index;
        while node > 0 && self.0[node] != key {
            self.0[node] = key;
            key = key.min(self.0[node ^ 1]);
            node /= 2;
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Level {
    first_child: usize,
    /// The children before this one are barred. While it is entered, it is chosen.
    current: usize,
    /// The length of `raised` on entry.
    raised: usize,
}

struct Search<'a, C> {
    lists: &'a Lists<C>,
    edges: Vec<Edge>,
    unhit: usize,
    /// The edges that are not hit, by their candidates and then their number.
    queue: Tournament,
    row: Vec<C>,
    /// The ranks up to its floor are barred for a variable. All are, for one that is chosen.
    floors: Vec<u32>,
    witnesses: Vec<u32>,
    /// The number of chosen variables with no witness.
    unwitnessed: usize,
    /// Earlier floors, to go back to.
    raised: Vec<Entry>,
    /// The children of each node on the path.
    children: Vec<Entry>,
    levels: Vec<Level>,
}

impl<C: Cell> Search<'_, C> {
    fn requeue(&mut self, edge: usize) {
        let Edge { hits, candidates, .. } = self.edges[edge];
        self.queue.set(edge, if hits == 0 { u64::from(candidates) << 32 | edge as u64 } else { u64::MAX });
    }

    fn set_floor(&mut self, Entry { column, value: new }: Entry) -> Entry {
        let old = std::mem::replace(&mut self.floors[column as usize], new);
        for edge in self.lists.incident.row(column as usize) {
            let state = &mut self.edges[edge.column()];
            state.candidates = state.candidates + u32::from(edge.value > new) - u32::from(edge.value > old);
            self.requeue(edge.column());
        }
        Entry { column, value: old }
    }

    fn raise_floor(&mut self, floor: Entry) {
        let old = self.set_floor(floor);
        self.raised.push(old);
    }

    fn restore_floors(&mut self, kept: usize) {
        for index in (kept..self.raised.len()).rev() {
            self.set_floor(self.raised[index]);
        }
        self.raised.truncate(kept);
    }

    /// Adds or takes back the hits of a power. The queue catches up when the floor of its variable is next set.
    fn toggle(&mut self, power: Entry, add: bool) {
        self.unwitnessed += usize::from(add);
        for edge in self.lists.incident.row(power.column()).iter().filter(|edge| edge.value >= power.value) {
            let before = self.edges[edge.column()];
            let hitters = before.hitters ^ (2 * power.column + u32::from(edge.value == power.value));
            let after = Edge { hits: if add { before.hits + 1 } else { before.hits - 1 }, hitters, ..before };
            self.edges[edge.column()] = after;
            self.unhit = self.unhit + usize::from(after.hits == 0) - usize::from(before.hits == 0);
            if before.hits == 1 && before.hitters % 2 == 1 {
                self.witnesses[before.hitters as usize / 2] -= 1;
                self.unwitnessed += usize::from(self.witnesses[before.hitters as usize / 2] == 0);
            }
            if after.hits == 1 && after.hitters % 2 == 1 {
                self.unwitnessed -= usize::from(self.witnesses[after.hitters as usize / 2] == 0);
                self.witnesses[after.hitters as usize / 2] += 1;
            }
        }
        self.unwitnessed -= usize::from(!add);
    }

    /// Whether more than `room` edges are found that are not hit and have no candidate in common.
    fn needs_more_than(&self, room: usize) -> bool {
        let mut taken = vec![false; self.floors.len()];
        let unhit = self.lists.edges.rows().zip(&self.edges).filter(|(_, state)| state.hits == 0);
        let mut disjoint = unhit.filter(|(edge, _)| {
            let candidates = || edge.iter().filter(|entry| entry.value > self.floors[entry.column()]);
            let apart = candidates().all(|entry| !taken[entry.column()]);
            candidates().for_each(|entry| taken[entry.column()] |= apart);
            apart
        });
        disjoint.nth(room).is_some()
    }
}

impl<C: Cell> Tree for Search<'_, C> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        let (lists, first_child) = (self.lists, self.children.len());
        let chosen = self.levels.len() - 1;
        let room = lists.limit.as_ref().map_or(usize::MAX, |limit| limit.load(Relaxed).saturating_sub(chosen));
        if room == 0 || (1 < room && room < self.unhit && self.needs_more_than(room)) {
            return 0;
        }
        let mut ranks = Vec::new();
        for &entry in lists.edges.row(self.queue.least() as u32 as usize) {
            let open = self.floors[entry.column()].saturating_add(1)..=entry.value;
            if open.is_empty() {
                continue;
            }
            let unhit = lists.incident.row(entry.column()).iter().filter(|edge| self.edges[edge.column()].hits == 0);
            ranks.extend(unhit.map(|edge| edge.value).filter(|rank| open.contains(rank)));
            ranks.sort_unstable();
            ranks.dedup();
            let known = self.children.len();
            for power in ranks.drain(..).map(|value| Entry { value, ..entry }) {
                self.toggle(power, true);
                if self.unwitnessed == 0 && self.unhit == 0 {
                    C::set(out.push(&self.row, self.row.len()), power.column(), power.value);
                } else if self.unwitnessed == 0 && room > 1 {
                    self.children.push(power);
                }
                self.toggle(power, false);
            }
            if self.children.len() == known {
                self.raise_floor(entry);
            }
        }
        (self.children.len() - first_child) as u32
    }

    fn descend(&mut self, child: u32) {
        let depth = self.levels.len() - 1;
        let Level { first_child, current, .. } = self.levels[depth];
        let entered = first_child + child as usize;
        for sibling in current..entered {
            self.raise_floor(self.children[sibling]);
        }
        self.levels[depth].current = entered;
        let (power, first_child) = (self.children[entered], self.children.len());
        self.levels.push(Level { first_child, current: first_child, raised: self.raised.len() });
        self.toggle(power, true);
        self.raise_floor(Entry { value: u32::MAX, ..power });
        C::set(&mut self.row, power.column(), power.value);
    }

    fn ascend(&mut self) {
        let Some(left) = self.levels.pop() else { return };
        self.children.truncate(left.first_child);
        let power = self.children[self.levels[self.levels.len() - 1].current];
        C::set(&mut self.row, power.column(), 0);
        self.toggle(power, false);
        self.restore_floors(left.raised);
    }

    fn weight(&self, child: u32) -> f64 {
        work_estimate(2, child.min(40)) / work_estimate(3, child.min(40))
    }
}
