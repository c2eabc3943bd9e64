//! The minimal solutions of a formula: those of each module, with each inner module's put in the place of its leaf.

use rustc_hash::FxHashMap;

use super::gates::Building;
use super::race::diagram_of;
use crate::diagram::levels::Levels;
use crate::diagram::meter::{Meter, Metered, with_unlimited_meter};
use crate::diagram::nodes::{EMPTY, Id, Node, Nodes, UNIT};
use crate::diagram::race::Goal;
use crate::diagram::selection::{BYTES_PER_ENTRY, TICKS_PER_ENTRY};
use crate::diagram::{Decomposing, Diagram, Selection};
use crate::formula::{Formula, Kind, Leaf, Module};
use crate::ideal::minimize::minimal_rows;
use crate::storage::lists::places;
use crate::{Options, Result};

/// With a column for each element. The search for orders may hold `room` bytes.
pub(crate) fn solutions(formula: &Formula, room: usize, options: &Options) -> Result<Diagram> {
    let modules = formula.modules(options)?;
    let diagrams =
        modules.iter().map(|module| of_module(&module.formula, room, options)).collect::<Result<Vec<_>>>()?;
    let order = Levels::of_sets(joint_order(&modules, &diagrams), formula.elements);
    let levels = places(order.order.iter().map(|&element| element as usize));
    let dag = with_unlimited_meter(order.len() + modules.len(), options, |meter| {
        let (nodes, known) = Default::default();
        let mut grafting = Grafting { modules: &modules, diagrams: &diagrams, levels, nodes, known };
        let root = grafting.module(modules.len() - 1, UNIT, EMPTY, meter)?;
        Ok(grafting.nodes.into_dag(root))
    })?;
    Ok(Diagram::new(order, dag))
}

/// The same diagram for the same order, however a later release would choose one.
pub(crate) fn solutions_in_order(formula: &Formula, order: Vec<u32>, options: &Options) -> Result<Diagram> {
    let formula = formula.tidied(options)?;
    with_unlimited_meter(order.len(), options, |meter| {
        Decomposing::new(Building::new(&formula, order).run(meter)?, &Selection::All).run(meter)
    })
}

fn of_module(formula: &Formula, room: usize, options: &Options) -> Result<Diagram> {
    if let Some(solutions) = formula.as_sets(Kind::Or) {
        return Diagram::of_rows(&minimal_rows(solutions, options)?, vec![1; formula.elements], options);
    }
    let mut decomposing = Decomposing::new(diagram_of(formula, room, options)?, &Selection::All);
    with_unlimited_meter(formula.elements, options, |meter| decomposing.run(meter))
}

/// The elements of each module take the place of its leaf.
fn joint_order(modules: &[Module], diagrams: &[Diagram]) -> Vec<u32> {
    let (mut order, mut waiting) = (Vec::new(), vec![Leaf::Module(modules.len() - 1)]);
    while let Some(leaf) = waiting.pop() {
        match leaf {
            Leaf::Module(inner) => {
                waiting.extend(diagrams[inner].order().iter().rev().map(|&leaf| modules[inner].leaves[leaf as usize]));
            }
            Leaf::Element(element) => order.push(element as u32),
        }
    }
    order
}

struct Grafting<'a> {
    modules: &'a [Module],
    diagrams: &'a [Diagram],
    /// That of each element in the whole.
    levels: Vec<usize>,
    nodes: Nodes,
    /// The rows below a node of a module, each joined with those of a node of the whole.
    known: FxHashMap<(u32, Id, Id), Id>,
}

impl Grafting<'_> {
    fn module(&mut self, module: usize, then: Id, others: Id, meter: &mut Meter) -> Metered<Id> {
        self.below(module, self.diagrams[module].dag.root, then, others, meter)
    }

    /// Each row below `id` in a module joined with each row of `then`, and beside those the rows of `others`.
    fn below(&mut self, module: usize, id: Id, then: Id, others: Id, meter: &mut Meter) -> Metered<Id> {
        let key = (module as u32, id, then);
        if id <= UNIT {
            debug_assert!(id == EMPTY || others == EMPTY, "an inner module has no empty solution");
            return Ok(if id == UNIT { then } else { others });
        } else if others == EMPTY
            && let Some(&known) = self.known.get(&key)
        {
            return Ok(known);
        }
        let Node { level, low, high } = self.diagrams[module].dag[id];
        let high = self.below(module, high, then, EMPTY, meter)?;
        let low = self.below(module, low, then, others, meter)?;
        let joined = match self.modules[module].leaves[self.diagrams[module].order()[level as usize] as usize] {
            Leaf::Element(element) => self.nodes.trie_node(self.levels[element] as u32, low, high, meter)?,
            Leaf::Module(inner) => self.module(inner, high, low, meter)?,
        };
        if others == EMPTY {
            self.known.insert(key, joined);
            meter.hold(self.nodes.bytes() + BYTES_PER_ENTRY * self.known.len())?;
        }
        meter.spend(TICKS_PER_ENTRY).map(|()| joined)
    }
}
