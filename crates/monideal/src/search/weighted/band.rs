//! Results in ascending weight, from methods that find them in any order.
//!
//! All results below some weight, the floor, have been delivered. A pass goes through those from the floor up: what
//! weighs just the floor is delivered at once, and the lightest few above it are kept, so that the pass can skip all
//! that is heavier. After the pass these are delivered in order, and the heaviest of them is the next floor.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

/// The columns of a result, ascending.
pub(super) type Set = Vec<u32>;

/// No more results than this are remembered at one floor.
const MOST_REMEMBERED: usize = 1 << 16;

pub(super) struct Band {
    floor: u64,
    /// Nothing heavier is wanted at all.
    top: u64,
    /// Results at the floor that were delivered, so that a second method does not deliver them again.
    delivered: FxHashSet<Set>,
    memory: Memory,
    /// The lightest results above the floor; how many to keep, and how that grows from pass to pass.
    above: BinaryHeap<(u64, Set)>,
    room: usize,
    growth: usize,
    most_room: usize,
    /// The results that are to be delivered now.
    pub(super) due: Vec<Set>,
}

#[derive(Clone, Copy, PartialEq)]
enum Memory {
    Whole,
    /// It stays whole however large it grows, since the pass is about to be started again.
    Pinned,
    /// It is full, and results come from the pass alone, which has each once.
    Partial,
}

impl Band {
    pub(super) fn new(top: u64, growth: usize, most_room: usize) -> Self {
        let (delivered, above, due) = Default::default();
        Self { floor: 0, top, delivered, memory: Memory::Whole, above, room: 1, growth, most_room, due }
    }

    pub(super) fn floor(&self) -> u64 {
        self.floor
    }

    /// The most weight that the pass has to look for.
    pub(super) fn ceiling(&self) -> u64 {
        self.above.peek().filter(|_| self.above.len() == self.room).map_or(self.top, |(heaviest, _)| heaviest - 1)
    }

    /// From now on nothing above the floor is wanted.
    pub(super) fn close(&mut self) {
        self.top = self.floor;
        self.above.clear();
    }

    /// Takes a result of the pass.
    pub(super) fn offer(&mut self, weight: u64, set: Set) {
        if weight == self.floor && !self.delivered.contains(&set) {
            if self.memory == Memory::Whole && self.delivered.len() >= MOST_REMEMBERED.min(self.most_room) {
                self.memory = Memory::Partial;
            }
            self.delivered.extend((self.memory != Memory::Partial).then(|| set.clone()));
            self.due.push(set);
        } else if weight > self.floor && weight <= self.ceiling() {
            self.above.push((weight, set));
            if self.above.len() > self.room {
                self.above.pop();
            }
        }
    }

    /// Takes a result that is no heavier than the floor, from a method beside the pass.
    /// Returns false, and takes nothing, if it cannot tell whether that was delivered.
    pub(super) fn offer_aside(&mut self, weight: u64, set: Set) -> bool {
        let is_known = weight < self.floor || self.memory != Memory::Partial;
        if is_known && weight == self.floor && self.delivered.insert(set.clone()) {
            self.due.push(set);
        }
        is_known
    }

    /// Whether the pass can be started again. If so, it stays that way.
    pub(super) fn pin(&mut self) -> bool {
        self.memory = if self.memory == Memory::Partial { Memory::Partial } else { Memory::Pinned };
        self.memory == Memory::Pinned
    }

    /// Drops what an unfinished pass has kept.
    pub(super) fn restart(&mut self) {
        self.above.clear();
        self.memory = Memory::Whole;
    }

    /// Once it is known that no result is left below `weight`. Returns whether that is still wanted.
    pub(super) fn raise_floor(&mut self, weight: u64) -> bool {
        self.restart();
        self.delivered.clear();
        self.floor = weight;
        weight <= self.top
    }

    /// After a whole pass. Returns whether there is to be another.
    pub(super) fn end_pass(&mut self) -> bool {
        let is_full = self.above.len() == self.room;
        let kept = std::mem::take(&mut self.above).into_sorted_vec();
        // Others may tie with the heaviest that was kept, so that weight gets a pass of its own.
        let next = kept.last().filter(|_| is_full).map(|&(heaviest, _)| heaviest);
        self.due
            .extend(kept.into_iter().filter(|&(weight, _)| next.is_none_or(|next| weight < next)).map(|(_, set)| set));
        self.room = self.most_room.min(self.room * self.growth).max(1);
        next.is_some_and(|next| self.raise_floor(next))
    }
}
