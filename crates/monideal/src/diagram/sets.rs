//! Shared tries as sets of rows. On squarefree rows they are Minato's zero-suppressed decision diagrams.
//!
//! An operation takes one step for each pair of nodes that it meets, and recurses as deep as there are levels.

use super::meter::{Meter, Metered};
use super::nodes::{EMPTY, Id, Node, Nodes, Operation};

impl Nodes {
    /// The rows of `low`, and those of `high` with the power of `level`.
    #[inline(always)]
    pub(super) fn trie_node(&mut self, level: u32, low: Id, high: Id, meter: &mut Meter) -> Metered<Id> {
        if high == EMPTY { Ok(low) } else { self.intern(Node { level, low, high }, meter) }
    }

    /// The rows of `a` that are not rows of `b`.
    pub(super) fn difference(&mut self, a: Id, mut b: Id, meter: &mut Meter) -> Metered<Id> {
        if a == EMPTY || a == b {
            return Ok(EMPTY);
        }
        let own = self[a];
        while self[b].level < own.level {
            b = self[b].low;
        }
        if a == b || b == EMPTY {
            return Ok(if a == b { EMPTY } else { a });
        }
        if let Some(known) = self.recall(Operation::Difference, a, b) {
            return Ok(known);
        }
        let other = self[b];
        let (low, high) = if own.level < other.level {
            (self.difference(own.low, b, meter)?, own.high)
        } else {
            (self.difference(own.low, other.low, meter)?, self.difference(own.high, other.high, meter)?)
        };
        let rest = if (low, high) == (own.low, own.high) { a } else { self.trie_node(own.level, low, high, meter)? };
        self.remember(Operation::Difference, a, b, rest, meter)
    }

    /// The rows of either.
    pub(super) fn union(&mut self, a: Id, b: Id, meter: &mut Meter) -> Metered<Id> {
        let (a, b) = (a.max(b), a.min(b));
        if a == b || b == EMPTY {
            return Ok(a);
        }
        if let Some(known) = self.recall(Operation::Union, a, b) {
            return Ok(known);
        }
        let level = self[a].level.min(self[b].level);
        let [first, second] =
            [a, b].map(|id| if self[id].level == level { [self[id].low, self[id].high] } else { [id, EMPTY] });
        let (low, high) = (self.union(first[0], second[0], meter)?, self.union(first[1], second[1], meter)?);
        let both = self.trie_node(level, low, high, meter)?;
        self.remember(Operation::Union, a, b, both, meter)
    }
}
