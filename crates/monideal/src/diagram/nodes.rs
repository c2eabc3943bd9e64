//! Nodes that are stored once each, and the memory of the operations on them.
//!
//! A node of the paper's trie has a child for each degree of its variable. Here it is a chain of binary nodes, one for
//! each degree but 0, from the highest down: `high` is the child of that degree, and `low` is the rest of the chain.

use rustc_hash::FxHashMap;

use super::meter::{Meter, Metered};
use crate::storage::lists::Incidence;

pub(crate) type Id = u32;

/// The trie with no rows, and the zero ideal.
pub(crate) const EMPTY: Id = 0;
/// The trie with one row of zeros, and the unit ideal.
pub(crate) const UNIT: Id = 1;
/// The level of those two, below all others.
pub(crate) const BOTTOM: u32 = u32::MAX;

/// What an operation costs for each pair of nodes that it has not seen, and for each time that the tables have
/// doubled since they left the cache.
const TICKS_PER_STEP: usize = 4;
const TICKS_PER_DOUBLING: usize = 2;
const SLOTS_IN_CACHE: usize = 1 << 16;
const FIRST_SLOTS: usize = 256;
/// The two highest bits of a number in the memory name the operation.
const MOST_NODES: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) level: u32,
    pub(crate) low: Id,
    pub(crate) high: Id,
}

const TERMINALS: [Node; 2] =
    [Node { level: BOTTOM, low: EMPTY, high: EMPTY }, Node { level: BOTTOM, low: UNIT, high: UNIT }];

/// The nodes below one root, and no others. Each comes after its children.
#[derive(Clone)]
pub(crate) struct Dag {
    pub(crate) nodes: Vec<Node>,
    pub(crate) root: Id,
}

impl Dag {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.nodes.as_slice())
    }

    /// A value for each node, from its level and the values of its children. The terminals have `first`.
    pub(super) fn fold_up<T: Copy>(&self, first: [T; 2], of_node: impl Fn(u32, T, T) -> T) -> Vec<T> {
        let mut values = Vec::from(first);
        for node in &self.nodes[first.len()..] {
            values.push(of_node(node.level, values[node.low as usize], values[node.high as usize]));
        }
        values
    }

    /// The least and the most weight of a row below each node, where each level has a weight.
    pub(super) fn ranges(&self, weight: impl Fn(u32) -> u64) -> Vec<(u64, u64)> {
        self.fold_up([(u64::MAX / 2, 0), (0, 0)], |level, low, high| {
            (low.0.min(high.0 + weight(level)), low.1.max(high.1 + weight(level)))
        })
    }

    /// The numbers of all nodes but the terminals, from the top level down.
    pub(crate) fn top_down(&self) -> Vec<Id> {
        let own_level = |node: &Node| (node.level != BOTTOM).then_some(node.level as usize).into_iter();
        let levels = self.nodes.iter().flat_map(own_level).max().map_or(0, |lowest| lowest + 1);
        Incidence::new(levels, self.nodes.iter().map(own_level)).of_each(0..levels).to_vec()
    }
}

impl std::ops::Index<Id> for Dag {
    type Output = Node;

    #[inline(always)]
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id as usize]
    }
}

/// A shared trie that is built one level after another, from the bottom. Only that level needs a hash table.
pub(super) struct Layering {
    nodes: Vec<Node>,
    level: u32,
    of_level: FxHashMap<u64, Id>,
}

impl Layering {
    pub(super) fn new() -> Self {
        Self { nodes: TERMINALS.into(), level: BOTTOM, of_level: FxHashMap::default() }
    }

    pub(super) fn start_level(&mut self, level: usize) {
        self.level = level as u32;
        let last = self.of_level.len();
        self.of_level.clear();
        self.of_level.shrink_to(4 * last);
    }

    /// The rows of `low`, and those of `high` with the power of the current level.
    #[inline(always)]
    pub(super) fn node(&mut self, low: Id, high: Id) -> Id {
        if high == EMPTY {
            return low;
        }
        debug_assert!([low, high].iter().all(|&id| self.nodes[id as usize].level > self.level), "children lie below");
        *self.of_level.entry(u64::from(low) << 32 | u64::from(high)).or_insert_with(|| {
            self.nodes.push(Node { level: self.level, low, high });
            self.nodes.len() as Id - 1
        })
    }

    /// All nodes must be below `root`.
    pub(super) fn into_dag(self, root: Id) -> Dag {
        Dag { nodes: self.nodes, root }
    }
}

/// An operation on two nodes, of which the first is not [`EMPTY`].
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Sum,
    Difference,
    Union,
    Intersection,
}

pub(super) struct Nodes {
    nodes: Vec<Node>,
    /// An open hash table of the nodes' numbers, at most half full.
    slots: Vec<Id>,
    /// The latest arguments and result for each hash. Forgetting costs less than finding room for all.
    memory: Vec<[u32; 3]>,
    /// The results stored since the memory last grew.
    stored: usize,
}

#[inline(always)]
fn hash(a: u32, b: u32, c: u32) -> usize {
    let mixed = (u64::from(a) << 32 | u64::from(b)).wrapping_add(u64::from(c).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let product = u128::from(mixed) * 0xd6e8_feb8_6659_fd93;
    ((product >> 64) ^ (product >> 24)) as usize
}

fn bytes(slots: usize, memory: usize) -> usize {
    slots * (size_of::<Id>() + size_of::<Node>() / 2) + memory * size_of::<[u32; 3]>()
}

impl Nodes {
    pub(super) fn new() -> Self {
        Self { nodes: TERMINALS.into(), slots: vec![EMPTY; FIRST_SLOTS], memory: vec![[0; 3]; FIRST_SLOTS], stored: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        bytes(self.slots.len(), self.memory.len())
    }

    /// The number of this node, which is added if it is new.
    #[inline]
    pub(super) fn intern(&mut self, node: Node, meter: &mut Meter) -> Metered<Id> {
        if 2 * self.nodes.len() >= self.slots.len() {
            self.grow_slots(meter)?;
        }
        let mask = self.slots.len() - 1;
        let mut slot = hash(node.low, node.high, node.level) & mask;
        while self.slots[slot] != EMPTY {
            if self[self.slots[slot]] == node {
                return Ok(self.slots[slot]);
            }
            slot = (slot + 1) & mask;
        }
        self.slots[slot] = self.nodes.len() as Id;
        self.nodes.push(node);
        Ok(self.slots[slot])
    }

    #[cold]
    fn grow_slots(&mut self, meter: &mut Meter) -> Metered {
        let size = 2 * self.slots.len();
        meter.hold(if self.len() < MOST_NODES / 2 { bytes(size, self.memory.len()) } else { usize::MAX / 2 })?;
        self.slots = Vec::new();
        self.slots = vec![EMPTY; size];
        self.nodes.reserve_exact(size / 2 - self.len());
        for (id, node) in (0..).zip(&self.nodes).skip(TERMINALS.len()) {
            let mut slot = hash(node.low, node.high, node.level) & (size - 1);
            while self.slots[slot] != EMPTY {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = id;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn recall(&self, operation: Operation, a: Id, b: Id) -> Option<Id> {
        let a = a | (operation as u32) << 30;
        let [first, second, result] = self.memory[hash(a, b, 0) & (self.memory.len() - 1)];
        (first == a && second == b).then_some(result)
    }

    /// Stores the result of one step, and pays for the step.
    #[inline(always)]
    pub(super) fn remember(
        &mut self,
        operation: Operation,
        a: Id,
        b: Id,
        result: Id,
        meter: &mut Meter,
    ) -> Metered<Id> {
        let a = a | (operation as u32) << 30;
        let slot = hash(a, b, 0) & (self.memory.len() - 1);
        self.memory[slot] = [a, b, result];
        self.stored += 1;
        if 2 * self.stored > self.memory.len() {
            self.grow_memory(meter)?;
        }
        let doublings = self.slots.len().ilog2().saturating_sub(SLOTS_IN_CACHE.ilog2()) as usize;
        meter.spend(TICKS_PER_STEP + TICKS_PER_DOUBLING * doublings).map(|()| result)
    }

    /// The memory doubles each time half of it has been overwritten, until it is a few times larger than the nodes.
    #[cold]
    fn grow_memory(&mut self, meter: &mut Meter) -> Metered {
        let size = 2 * self.memory.len();
        if size <= 4 * self.slots.len() {
            meter.hold(bytes(self.slots.len(), size + self.memory.len()))?;
            for entry in std::mem::replace(&mut self.memory, vec![[0; 3]; size]) {
                if entry[0] != EMPTY {
                    self.memory[hash(entry[0], entry[1], 0) & (size - 1)] = entry;
                }
            }
        }
        self.stored = 0;
        Ok(())
    }

    /// Adds the nodes of `dag`, and returns the new number of its root.
    pub(super) fn import(&mut self, dag: &Dag, meter: &mut Meter) -> Metered<Id> {
        let mut numbers = vec![EMPTY, UNIT];
        for &Node { level, low, high } in &dag.nodes[TERMINALS.len()..] {
            numbers.push(self.intern(Node { level, low: numbers[low as usize], high: numbers[high as usize] }, meter)?);
        }
        Ok(numbers[dag.root as usize])
    }

    /// Drops all that is not below `root`.
    pub(super) fn into_dag(self, root: Id) -> Dag {
        let Self { mut nodes, slots: mut numbers, .. } = self;
        nodes.truncate(root.max(UNIT) as usize + 1);
        numbers[..nodes.len()].fill(EMPTY);
        numbers[root as usize] = UNIT;
        for (id, node) in nodes.iter().enumerate().skip(TERMINALS.len()).rev() {
            if numbers[id] != EMPTY {
                (numbers[node.low as usize], numbers[node.high as usize]) = (UNIT, UNIT);
            }
        }
        numbers[..TERMINALS.len()].copy_from_slice(&[EMPTY, UNIT]);
        let mut kept = TERMINALS.len();
        for id in TERMINALS.len()..nodes.len() {
            if numbers[id] != EMPTY {
                let Node { level, low, high } = nodes[id];
                nodes[kept] = Node { level, low: numbers[low as usize], high: numbers[high as usize] };
                numbers[id] = kept as Id;
                kept += 1;
            }
        }
        nodes.truncate(kept);
        nodes.shrink_to_fit();
        Dag { nodes, root: numbers[root as usize] }
    }
}

impl Default for Nodes {
    fn default() -> Self {
        Self::new()
    }
}

impl std::ops::Index<Id> for Nodes {
    type Output = Node;

    #[inline(always)]
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id as usize]
    }
}
