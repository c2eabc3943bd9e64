//! The paper's theorem, once for each distinct ideal.
//!
//! With the chain I₀ ⊂ … ⊂ Iₛ at the degrees d₀ < … < dₛ of the top variable, the components that have x^dₖ are
//! Irr(Iₖ₋₁) \ Irr(Iₖ), and those without x are Irr(Iₛ). All are shared tries, so the cost is that of the differences.

use super::ideals::IdealDiagram;
use super::meter::{Meter, Metered};
use super::nodes::{Dag, EMPTY, Id, Node, Nodes, UNIT};
use super::race::Goal;
use super::results::Diagram;
use super::selection::{Selecting, Selection};

pub(crate) struct Decomposing {
    ideal: IdealDiagram,
    /// Which nodes are the whole chain of an ideal, and not only the lower part of one.
    is_whole: Vec<bool>,
    nodes: Nodes,
    /// Irr of each such node, as far as they are known.
    components: Vec<Id>,
    selection: Selection,
    selecting: Option<Selecting>,
}

impl Goal for Decomposing {
    type Request = Selection;
    type Result = Diagram;

    fn new(ideal: IdealDiagram, selection: &Selection) -> Self {
        let IdealDiagram { levels, dag } = &ideal;
        let mut is_whole = vec![false; dag.len()];
        is_whole[dag.root as usize] = true;
        for node in &dag.nodes[UNIT as usize + 1..] {
            is_whole[node.high as usize] = true;
            is_whole[node.low as usize] |= dag[node.low].level >= levels.end_of_variable(node.level);
        }
        // The zero ideal has the component with no generators, and the unit ideal has none.
        let components = vec![UNIT, EMPTY];
        Self { ideal, is_whole, nodes: Nodes::new(), components, selection: selection.clone(), selecting: None }
    }

    fn bytes(&self) -> usize {
        2 * self.ideal.dag.bytes() + self.nodes.bytes() + self.selecting.as_ref().map_or(0, Selecting::bytes)
    }

    fn run(&mut self, meter: &mut Meter) -> Metered<Diagram> {
        let selecting = match &mut self.selecting {
            Some(selecting) => selecting,
            None => {
                let all = self.all_components(meter)?;
                self.selecting.insert(Selecting::new(all, self.selection.clone()))
            }
        };
        Ok(Diagram::new(self.ideal.levels.clone(), selecting.run(&self.ideal.levels, meter)?))
    }
}

impl Decomposing {
    fn all_components(&mut self, meter: &mut Meter) -> Metered<Dag> {
        let mut chain = Vec::new();
        for id in self.components.len()..self.ideal.dag.len() {
            let components = if self.is_whole[id] { self.of_ideal(id as Id, &mut chain, meter)? } else { EMPTY };
            self.components.push(components);
        }
        Ok(std::mem::take(&mut self.nodes).into_dag(self.components[self.ideal.dag.root as usize]))
    }

    /// Irr of a node whose smaller ideals are done. `chain` is scratch space.
    fn of_ideal(&mut self, ideal: Id, chain: &mut Vec<Node>, meter: &mut Meter) -> Metered<Id> {
        let IdealDiagram { levels, dag } = &self.ideal;
        let (end, mut before) = (levels.end_of_variable(dag[ideal].level), ideal);
        chain.clear();
        while dag[before].level < end {
            chain.push(dag[before]);
            before = dag[before].low;
        }
        let irr = |ideal: Id| self.components[ideal as usize];
        let mut all = irr(dag[ideal].high);
        for step in chain.iter().rev() {
            let gone = self.nodes.difference(irr(before), irr(step.high), meter)?;
            all = self.nodes.trie_node(step.level, all, gone, meter)?;
            before = step.high;
        }
        meter.overdraw(chain.len());
        Ok(all)
    }
}
