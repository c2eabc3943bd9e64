//! The diagram of a formula in one order, gate by gate.
//!
//! A formula stands for the ideal whose components are its minimal solutions. AND is the sum of ideals and OR their
//! intersection. So in the diagram, an element that holds goes `low`, and the formula holds at [`EMPTY`].

use crate::diagram::ideals::IdealDiagram;
use crate::diagram::levels::Levels;
use crate::diagram::meter::{Meter, Metered};
use crate::diagram::nodes::{EMPTY, Id, Node, Nodes, Operation, UNIT};
use crate::formula::Formula;
use crate::storage::arranging::Arrange;

pub(super) const HOLDS: Id = EMPTY;
pub(super) const FAILS: Id = UNIT;

pub(super) struct Building<'a> {
    formula: &'a Formula,
    order: Vec<u32>,
    nodes: Nodes,
    /// The diagram of each term, as far as they are known.
    terms: Vec<Id>,
    /// Of the gate in hand: the inputs that are left, the next one last.
    waiting: Vec<Id>,
    /// For each number, where at least so many of the others hold.
    at_least: Vec<Id>,
    /// How many of those have taken the next input in, from the highest down.
    updated: usize,
}

impl<'a> Building<'a> {
    pub(super) fn new(formula: &'a Formula, order: Vec<u32>) -> Self {
        let (terms, waiting, at_least, updated) = Default::default();
        Self { formula, order, nodes: Nodes::new(), terms, waiting, at_least, updated }
    }

    pub(super) fn bytes(&self) -> usize {
        self.nodes.bytes()
    }

    /// The more, the further it has got. All orders take the gates in the same sequence.
    pub(super) fn progress(&self) -> (usize, usize) {
        (self.terms.len(), usize::MAX - self.waiting.len())
    }

    /// Goes on to the end, if the meter lets it.
    pub(super) fn run(&mut self, meter: &mut Meter) -> Metered<IdealDiagram> {
        if self.terms.is_empty() {
            let mut terms = vec![HOLDS; self.order.len()];
            for (level, &element) in (0..).zip(&self.order) {
                terms[element as usize] = self.nodes.intern(Node { level, low: HOLDS, high: FAILS }, meter)?;
            }
            self.terms = terms;
        }
        while let Some(gate) = self.formula.gate(self.terms.len()) {
            if self.at_least.is_empty() {
                // From the bottom up, an input that lies above the others is joined to them in one step.
                self.waiting = gate.inputs.iter().map(|&input| self.terms[input]).collect();
                self.waiting.arrange_by(|&input| self.nodes[input].level);
                self.at_least = vec![FAILS; gate.least + 1];
                self.at_least[0] = HOLDS;
            }
            while let Some(&input) = self.waiting.last() {
                let (others, later) = (gate.inputs.len() - self.waiting.len(), self.waiting.len() - 1);
                let needed = gate.least.saturating_sub(later).max(1)..=gate.least.min(others + 1);
                for count in needed.rev().skip(self.updated) {
                    let with_it = self.nodes.join::<true>(self.at_least[count - 1], input, meter)?;
                    self.at_least[count] = self.nodes.join::<false>(self.at_least[count], with_it, meter)?;
                    self.updated += 1;
                }
                self.waiting.pop();
                self.updated = 0;
            }
            self.terms.push(self.at_least[gate.least]);
            self.at_least.clear();
        }
        let root = self.terms[self.order.len()..].last().copied().unwrap_or(HOLDS);
        let levels = Levels::of_sets(self.order.clone(), self.order.len());
        Ok(IdealDiagram { levels, dag: std::mem::take(&mut self.nodes).into_dag(root) })
    }
}

impl Nodes {
    /// The AND of two diagrams, or else their OR.
    fn join<const IS_AND: bool>(&mut self, a: Id, b: Id, meter: &mut Meter) -> Metered<Id> {
        let (a, b) = (a.max(b), a.min(b));
        let (operation, neutral) = if IS_AND { (Operation::Sum, HOLDS) } else { (Operation::Intersection, FAILS) };
        if a == b || b == neutral {
            return Ok(a);
        } else if b <= UNIT {
            return Ok(b);
        } else if let Some(known) = self.recall(operation, a, b) {
            return Ok(known);
        }
        let (first, second) = (self[a], self[b]);
        let level = first.level.min(second.level);
        let children = |id: Id, node: Node| if node.level == level { [node.low, node.high] } else { [id, id] };
        let (first, second) = (children(a, first), children(b, second));
        let low = self.join::<IS_AND>(first[0], second[0], meter)?;
        let high = if low == FAILS { FAILS } else { self.join::<IS_AND>(first[1], second[1], meter)? };
        let joined = match [low, high] {
            _ if low == high => low,
            children if children == first => a,
            children if children == second => b,
            _ => self.intern(Node { level, low, high }, meter)?,
        };
        self.remember(operation, a, b, joined, meter)
    }
}
