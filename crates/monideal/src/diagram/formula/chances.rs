//! The probability of a formula, and Birnbaum's importance of its elements.
//!
//! Each node has the chance that it holds and the chance that it fails. Both are sums of positive terms, so a tiny one
//! keeps its digits. An importance is a sum of differences of those. Where a difference would lose too many digits, it
//! is summed from positive terms too.

use rustc_hash::FxHashMap;

use super::race::diagram_of;
use crate::diagram::ideals::IdealDiagram;
use crate::diagram::meter::{Meter, Metered, with_unlimited_meter};
use crate::diagram::nodes::{Id, UNIT};
use crate::diagram::selection::{BYTES_PER_ENTRY, TICKS_PER_ENTRY};
use crate::formula::{Formula, Leaf};
use crate::{Options, Result};

/// A difference that is at least this share of its terms keeps eleven of their sixteen digits.
const SAFE_DIFFERENCE: f64 = 1e-5;

#[derive(Clone, Copy)]
struct Chance {
    holds: f64,
    fails: f64,
}

impl Chance {
    fn mix(self, where_it_holds: f64, where_it_fails: f64) -> f64 {
        self.holds * where_it_holds + self.fails * where_it_fails
    }
}

/// The chances of all modules of a formula.
pub(crate) struct Chances {
    elements: usize,
    modules: Vec<Evaluated>,
}

struct Evaluated {
    diagram: IdealDiagram,
    /// What each level stands for, and its chance.
    levels: Vec<(Leaf, Chance)>,
    nodes: Vec<Chance>,
}

impl Chances {
    pub(crate) fn new(formula: &Formula, of_elements: &[f64], options: &Options) -> Result<Self> {
        let mut modules: Vec<Evaluated> = Vec::new();
        for module in formula.modules(options)? {
            let diagram = diagram_of(&module.formula, options.room(), options)?;
            let with_chance = |leaf: Leaf| match leaf {
                Leaf::Element(element) => {
                    (leaf, Chance { holds: of_elements[element], fails: 1.0 - of_elements[element] })
                }
                Leaf::Module(inner) => (leaf, modules[inner].chance()),
            };
            let levels = diagram.levels.order.iter().map(|&leaf| with_chance(module.leaves[leaf as usize])).collect();
            modules.push(Evaluated::new(diagram, levels));
        }
        Ok(Self { elements: formula.elements, modules })
    }

    pub(crate) fn probability(&self) -> f64 {
        self.modules[self.modules.len() - 1].chance().holds.min(1.0)
    }

    /// The importance of an element is that in its module, times the module's own.
    pub(crate) fn importances(&self, options: &Options) -> Result<Vec<f64>> {
        let (mut of_elements, mut of_modules) = (vec![0.0; self.elements], vec![1.0; self.modules.len()]);
        for (place, module) in self.modules.iter().enumerate().rev() {
            let of_levels = with_unlimited_meter(module.levels.len(), options, |meter| module.importances(meter))?;
            for (&(leaf, _), importance) in module.levels.iter().zip(of_levels) {
                match leaf {
                    Leaf::Element(element) => of_elements[element] = of_modules[place] * importance,
                    Leaf::Module(inner) => of_modules[inner] = of_modules[place] * importance,
                }
            }
        }
        Ok(of_elements)
    }
}

impl Evaluated {
    fn new(diagram: IdealDiagram, levels: Vec<(Leaf, Chance)>) -> Self {
        let terminals = [Chance { holds: 1.0, fails: 0.0 }, Chance { holds: 0.0, fails: 1.0 }];
        let nodes = diagram.dag.fold_up(terminals, |level, low, high| {
            let own = levels[level as usize].1;
            Chance { holds: own.mix(low.holds, high.holds), fails: own.mix(low.fails, high.fails) }
        });
        Self { diagram, levels, nodes }
    }

    fn chance(&self) -> Chance {
        self.nodes[self.diagram.dag.root as usize]
    }

    /// That of each level.
    fn importances(&self, meter: &mut Meter) -> Metered<Vec<f64>> {
        let (dag, mut importances, mut known) = (&self.diagram.dag, vec![0.0; self.levels.len()], FxHashMap::default());
        let mut reaching = vec![0.0; dag.len()];
        reaching[dag.root as usize] = 1.0;
        for id in (UNIT + 1..dag.len() as Id).rev() {
            let (node, here) = (dag[id], reaching[id as usize]);
            let own = self.levels[node.level as usize].1;
            reaching[node.low as usize] += here * own.holds;
            reaching[node.high as usize] += here * own.fails;
            importances[node.level as usize] += here * self.only_first(node.low, node.high, &mut known, meter)?;
        }
        Ok(importances)
    }

    /// The chance that `a` holds and `b` does not, where `b` implies `a`.
    fn only_first(&self, a: Id, b: Id, known: &mut FxHashMap<(Id, Id), f64>, meter: &mut Meter) -> Metered<f64> {
        let (first, second) = (self.nodes[a as usize], self.nodes[b as usize]);
        let (larger, smaller) =
            if first.holds < second.fails { (first.holds, second.holds) } else { (second.fails, first.fails) };
        if a == b || larger - smaller >= SAFE_DIFFERENCE * larger {
            return Ok(larger - smaller);
        } else if let Some(&known) = known.get(&(a, b)) {
            return Ok(known);
        }
        let dag = &self.diagram.dag;
        let level = dag[a].level.min(dag[b].level);
        let [first, second] =
            [a, b].map(|id| if dag[id].level == level { [dag[id].low, dag[id].high] } else { [id; 2] });
        let where_it_holds = self.only_first(first[0], second[0], known, meter)?;
        let chance =
            self.levels[level as usize].1.mix(where_it_holds, self.only_first(first[1], second[1], known, meter)?);
        known.insert((a, b), chance);
        meter.hold(BYTES_PER_ENTRY * known.len())?;
        meter.spend(TICKS_PER_ENTRY).map(|()| chance)
    }
}
