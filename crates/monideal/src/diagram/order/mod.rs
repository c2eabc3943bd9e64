//! Orders of the variables for a diagram to start from. No one rule wins, so a race tries several, and sifts each.
//!
//! A good order has few distinct ways in which the variables above a cut bear on those below it. All rules depend on
//! the ideal alone, and all but [`Start::Given`] use the numbers of its variables only to break ties.

mod affinity;
mod frontier;
mod neighbours;
pub(super) mod sifting;

use super::meter::{Meter, Metered};
use super::trie::Generators;
use crate::separators;
use crate::storage::arranging::Arrange;
use frontier::Ties;
use neighbours::Neighbours;

/// With no more entries than this for each variable, an ideal is much like a graph.
const ENTRIES_OF_SPARSE: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) enum Start {
    /// The variables of most generators first. It suits metabolic networks and fault trees.
    Frequent,
    /// Variables that are correlated stay together. It suits products and powers.
    Affinity,
    /// Always the variable that adds least to the frontier, the latest met among equals. It suits boards and chains.
    DeepFrontier,
    /// The same, with the earliest met. It suits grids.
    BroadFrontier,
    /// By distance from the rim. It suits partial orders.
    BreadthFirst,
    /// A separator, and then one side after another. It suits trees.
    Separators,
    /// That of the input, whose author may have known its structure.
    Given,
}

impl Start {
    /// All that differ on these generators, the most promising first.
    pub(super) fn all_for(generators: &Generators) -> Vec<Self> {
        use Start::{Affinity, BreadthFirst, BroadFrontier, DeepFrontier, Frequent, Given, Separators};
        let ranks = generators.ranks;
        let mut starts = if ranks.entries.len() <= ENTRIES_OF_SPARSE * ranks.columns {
            vec![DeepFrontier, Separators, BroadFrontier, Frequent, BreadthFirst, Given]
        } else {
            vec![Frequent, Affinity, DeepFrontier, BreadthFirst, BroadFrontier, Given]
        };
        starts.retain(|start| !matches!(start, Affinity) || ranks.columns <= affinity::MOST_VARIABLES);
        starts
    }

    /// The columns, from the top. Those of one independent part stay together.
    pub(super) fn order(self, generators: &Generators, meter: &mut Meter) -> Metered<Vec<u32>> {
        let ranks = generators.ranks;
        let mut order: Vec<u32> = (0..ranks.columns as u32).collect();
        match self {
            Self::Frequent => order.arrange_by(|&column| !generators.of_column(column as usize).len()),
            Self::DeepFrontier | Self::BroadFrontier => {
                let ties = if let Self::DeepFrontier = self { Ties::Latest } else { Ties::Earliest };
                order = frontier::order(&Neighbours::new(generators, meter)?, ties);
                put_frequent_end_first(&mut order, generators);
            }
            Self::BreadthFirst => {
                order = frontier::breadth_first(&Neighbours::new(generators, meter)?);
                put_frequent_end_first(&mut order, generators);
            }
            Self::Affinity => order = affinity::order(generators, meter),
            Self::Separators => {
                let ticks;
                (order, ticks) =
                    separators::depth_first_order(ranks, meter.options).or_else(|error| meter.fail(error))?;
                meter.overdraw(ticks as usize);
            }
            Self::Given => {}
        }
        order.arrange_by(|&column| generators.parts[column as usize]);
        Ok(order)
    }
}

/// An order and its reverse have the same cuts, but the ideals shrink sooner below frequent variables.
fn put_frequent_end_first(order: &mut [u32], generators: &Generators) {
    let moment = |columns: &mut dyn Iterator<Item = &u32>| -> u128 {
        (0..).zip(columns).map(|(place, &column)| place * generators.of_column(column as usize).len() as u128).sum()
    };
    if moment(&mut order.iter().rev()) < moment(&mut order.iter()) {
        order.reverse();
    }
}
