//! Smallest-edge branching on incidence lists, for any exponents: a step touches only the generators that its
//! variable is in, and memory is linear in the input, however many variables there are.
//!
//! A child chooses the power x^r for good. It hits the generators (edges) that it divides, and needs a witness: an
//! edge that nothing else hits and whose exponent is exactly r. A power that would hit all witnesses of another is
//! barred at once. Without that, a large sparse search can spend forever in one dead end.

use std::marker::PhantomData;
use std::sync::Arc;

use super::bound::Bound;
use super::output::Output;
use super::{Method, Tree, weight_after_barring};
use crate::simd::Detected;
use crate::storage::cells::{Cell, with_cell};
use crate::storage::matrix::{Entry, Matrix};

pub(crate) fn method(ranks: &Matrix, bound: Option<Arc<Bound>>) -> Box<dyn Method> {
    let (edges, incident) = (ranks.clone(), ranks.transpose());
    with_cell!(ranks.max_value(), C => Box::new(Lists::<C> { edges, incident, bound, cell: PhantomData }))
}

struct Lists<C> {
    edges: Matrix,
    /// For each variable, its edges with their ranks.
    incident: Matrix,
    bound: Option<Arc<Bound>>,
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
            weakened: Vec::new(),
            gcd: Vec::new(),
            ranks: Vec::new(),
            raised: Vec::new(),
            children: Vec::new(),
            levels: vec![Level { first_child: 0, current: 0, raised: 0 }],
            touched: 0,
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

impl Edge {
    /// The chosen variable that it is a witness of.
    fn witnessed(self) -> Option<usize> {
        (self.hits == 1 && self.hitters % 2 == 1).then_some(self.hitters as usize / 2)
    }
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

#[derive(Clone, Copy)]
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
    /// The chosen variables whose witnesses the last step changed.
    weakened: Vec<u32>,
    gcd: Vec<Entry>,
    ranks: Vec<u32>,
    /// Earlier floors, to go back to.
    raised: Vec<Entry>,
    /// The children of each node on the path.
    children: Vec<Entry>,
    levels: Vec<Level>,
    /// The edges touched since work was last charged.
    touched: usize,
}

impl<C: Cell> Search<'_, C> {
    fn requeue(&mut self, edge: usize) {
        self.touched += 1;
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
        self.touched += self.lists.incident.row(power.column()).len() / 2;
        for edge in self.lists.incident.row(power.column()).iter().filter(|edge| edge.value >= power.value) {
            let state = &mut self.edges[edge.column()];
            self.weakened.extend(state.witnessed().filter(|_| add).map(|chosen| chosen as u32));
            self.unhit -= usize::from(state.hits == 0);
            state.hits = if add { state.hits + 1 } else { state.hits - 1 };
            state.hitters ^= 2 * power.column + u32::from(edge.value == power.value);
            self.unhit += usize::from(state.hits == 0);
        }
    }

    /// Bars the powers that would hit all witnesses of a chosen variable: those that divide their gcd.
    fn bar_fatal_powers(&mut self, chosen: u32) {
        let (lists, mut gcd) = (self.lists, std::mem::take(&mut self.gcd));
        self.touched += lists.incident.row(chosen as usize).len() / 4;
        let is_witness = |edge: &&Entry| self.edges[edge.column()].witnessed() == Some(chosen as usize);
        for (number, witness) in lists.incident.row(chosen as usize).iter().filter(is_witness).enumerate() {
            let witness = lists.edges.row(witness.column());
            if number == 0 {
                gcd.extend_from_slice(witness);
            }
            gcd.retain_mut(|power| {
                let there = witness.binary_search_by_key(&power.column, |entry| entry.column);
                power.value = there.map_or(0, |at| power.value.min(witness[at].value));
                power.value > self.floors[power.column()]
            });
            if gcd.is_empty() {
                break;
            }
        }
        gcd.drain(..).for_each(|floor| self.raise_floor(floor));
        self.gcd = gcd;
    }

    /// Whether no row below gains `wanted`. Each of some edges with no candidate in common costs a variable.
    fn falls_short(&self, bound: &Bound, wanted: i64) -> bool {
        let chosen = self.levels[..self.levels.len() - 1].iter().map(|level| self.children[level.current]);
        let mut best: i64 = chosen.map(|power| bound.gain(power.column(), power.value)).sum();
        let open = |column: usize, top: u32| {
            (self.floors[column] < top).then(|| bound.best_between(column, self.floors[column] + 1, top))
        };
        if bound.has_gains {
            best += (0..self.floors.len())
                .filter_map(|column| open(column, bound.top_rank(column)))
                .map(|gain| gain.max(0))
                .sum::<i64>();
        }
        let mut taken = vec![false; self.floors.len()];
        for (edge, _) in self.lists.edges.rows().zip(&self.edges).filter(|(_, state)| state.hits == 0) {
            if best < wanted || !bound.has_losses {
                break;
            }
            let candidates =
                || edge.iter().filter_map(|entry| Some((entry.column(), open(entry.column(), entry.value)?)));
            if candidates().all(|(column, _)| !taken[column]) {
                candidates().for_each(|(column, _)| taken[column] = true);
                best += candidates().map(|(_, gain)| gain.min(0)).max().unwrap_or(0);
            }
        }
        best < wanted
    }

    /// Emits the row with each power that completes it, and returns the number of children.
    fn branch_out(&mut self, out: &mut Output) -> u32 {
        let (lists, first_child) = (self.lists, self.children.len());
        let edge = lists.edges.row(self.queue.least() as u32 as usize);
        for &entry in edge.iter().filter(|entry| entry.value > self.floors[entry.column()]) {
            let unhit = lists.incident.row(entry.column()).iter().filter(|edge| self.edges[edge.column()].hits == 0);
            self.touched += lists.incident.row(entry.column()).len() / 4;
            self.ranks.clear();
            self.ranks.extend(unhit.map(|edge| edge.value).filter(|&rank| rank > self.floors[entry.column()]));
            let hits_all = self.ranks.len() == self.unhit;
            self.ranks.retain(|&rank| rank <= entry.value);
            self.ranks.sort_unstable();
            self.ranks.dedup();
            for (number, &value) in self.ranks.iter().enumerate() {
                if hits_all && number == 0 {
                    C::set(out.push(&self.row, self.row.len()), entry.column(), value);
                } else {
                    self.children.push(Entry { value, ..entry });
                }
            }
        }
        let count = self.children.len() - first_child;
        for &entry in edge.iter().filter(|_| count > 0) {
            let has_child =
                self.children[first_child..].binary_search_by_key(&entry.column, |child| child.column).is_ok();
            if !has_child && self.floors[entry.column()] < entry.value {
                self.raise_floor(entry);
            }
        }
        count as u32
    }
}

impl<C: Cell> Tree for Search<'_, C> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        out.charge(std::mem::take(&mut self.touched));
        if let Some(bound) = &self.lists.bound {
            out.charge(self.edges.len() / 2);
            if self.falls_short(bound, bound.wanted_after(out)) {
                return 0;
            }
        }
        self.branch_out(out)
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
        self.weakened.push(power.column);
        self.weakened.sort_unstable();
        self.weakened.dedup();
        while let Some(chosen) = self.weakened.pop() {
            self.bar_fatal_powers(chosen);
        }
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
        weight_after_barring(child)
    }
}
