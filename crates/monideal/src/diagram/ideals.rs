//! The diagram of an ideal: a node for each distinct ideal that the paper's recursion meets.
//!
//! The paper gets Iₖ from Iₖ₋₁ by merging in the generators of degree dₖ and minimising. Here an ideal is not its
//! generators but its own chain I₀ ⊂ I₁ ⊂ …, with no step at which it stays the same. That form is unique too, so equal
//! ideals are one node, and the merge is a plain sum that has nothing to minimise. At the level of x^d, `high` is the
//! ideal of the other variables from the degree d on, and `low` is the chain below d. On a squarefree ideal this is
//! the binary decision diagram of membership.

use super::levels::Levels;
use super::meter::{Meter, Metered};
use super::nodes::{Dag, EMPTY, Id, Node, Nodes, Operation, UNIT};

/// An ideal's diagram, and the order that it is in.
#[derive(Clone)]
pub(crate) struct IdealDiagram {
    pub(crate) levels: Levels,
    pub(crate) dag: Dag,
}

/// The work on the ideal that a trie generates.
pub(super) struct Generating {
    levels: Levels,
    trie: Dag,
    nodes: Nodes,
    /// The ideal of each node of the trie, as far as they are known.
    ideals: Vec<Id>,
}

impl Generating {
    pub(super) fn new(levels: Levels, trie: Dag) -> Self {
        Self { levels, trie, nodes: Nodes::new(), ideals: vec![EMPTY, UNIT] }
    }

    pub(super) fn levels(&self) -> &Levels {
        &self.levels
    }

    pub(super) fn trie(&self) -> &Dag {
        &self.trie
    }

    /// The nodes made so far, needed or not.
    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.trie.bytes() + self.nodes.bytes()
    }

    /// Goes on to the end, if the meter lets it.
    pub(super) fn run(&mut self, meter: &mut Meter) -> Metered<IdealDiagram> {
        let mut sums = Sums { nodes: &mut self.nodes, levels: &self.levels, meter };
        while let Some(&Node { level, low, high }) = self.trie.nodes.get(self.ideals.len()) {
            let below = self.ideals[low as usize];
            let merged = sums.sum(sums.last_of_chain(below, level), self.ideals[high as usize])?;
            self.ideals.push(sums.ideal_node(level, below, merged)?);
        }
        let root = self.ideals[self.trie.root as usize];
        self.ideals.truncate(UNIT as usize + 1);
        Ok(IdealDiagram { levels: self.levels.clone(), dag: std::mem::take(&mut self.nodes).into_dag(root) })
    }
}

struct Sums<'a, 'm> {
    nodes: &'a mut Nodes,
    levels: &'a Levels,
    meter: &'a mut Meter<'m>,
}

impl Sums<'_, '_> {
    /// The largest ideal of the chain that `ideal` has in the variable of `level`. It has no higher power than that.
    #[inline(always)]
    fn last_of_chain(&self, ideal: Id, level: u32) -> Id {
        if self.nodes[ideal].level < self.levels.end_of_variable(level) { self.nodes[ideal].high } else { ideal }
    }

    #[inline(always)]
    fn ideal_node(&mut self, level: u32, low: Id, high: Id) -> Metered<Id> {
        if high == self.last_of_chain(low, level) {
            Ok(low)
        } else {
            self.nodes.intern(Node { level, low, high }, self.meter)
        }
    }

    fn sum(&mut self, a: Id, b: Id) -> Metered<Id> {
        let (a, b) = (a.max(b), a.min(b));
        if a == b || b == EMPTY {
            return Ok(a);
        } else if b == UNIT {
            return Ok(UNIT);
        } else if let Some(known) = self.nodes.recall(Operation::Sum, a, b) {
            return Ok(known);
        }
        let level = self.nodes[a].level.min(self.nodes[b].level);
        let below = |ideal: Id| if self.nodes[ideal].level == level { self.nodes[ideal].low } else { ideal };
        let (lows, highs) = ([below(a), below(b)], [self.last_of_chain(a, level), self.last_of_chain(b, level)]);
        let low = self.sum(lows[0], lows[1])?;
        let high = if low == UNIT { UNIT } else { self.sum(highs[0], highs[1])? };
        let sum = self.ideal_node(level, low, high)?;
        self.nodes.remember(Operation::Sum, a, b, sum, self.meter)
    }
}
