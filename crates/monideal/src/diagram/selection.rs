//! From the shared trie of all components to that of the results which a search wants.
//!
//! Both selections are recursions over the nodes with a memo, and give a diagram again, so that counting and listing
//! work on it as on the whole. One by size passes over a node whose rows all pass or all fail.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::levels::Levels;
use super::meter::{Meter, Metered};
use super::narrowing::narrowed;
use super::nodes::{Dag, EMPTY, Id, Node, Nodes, UNIT};

/// What an entry of a hash map takes, with its share of the free slots, and what it costs.
pub(super) const BYTES_PER_ENTRY: usize = 32;
pub(super) const TICKS_PER_ENTRY: usize = 8;

#[derive(Clone)]
pub(crate) enum Selection {
    All,
    /// Those with at least and at most so many variables.
    Sizes(usize, usize),
    /// Their distinct sets of variables.
    Supports,
    /// Those of a selection that have all these columns.
    Having(Arc<[usize]>, Box<Self>),
}

pub(super) struct Selecting {
    all: Dag,
    selection: Selection,
    nodes: Nodes,
    /// The fewest and the most variables of a row below each node.
    sizes: Vec<(u64, u64)>,
    /// The result for a node, and the number of variables that its rows had above it.
    known: FxHashMap<(Id, u32), Id>,
}

impl Selecting {
    pub(super) fn new(all: Dag, selection: Selection) -> Self {
        let sizes = if let Selection::Sizes(..) = selection { all.ranges(|_| 1) } else { Vec::new() };
        Self { all, selection, nodes: Nodes::new(), sizes, known: FxHashMap::default() }
    }

    pub(super) fn bytes(&self) -> usize {
        3 * self.all.bytes() + self.nodes.bytes() + BYTES_PER_ENTRY * self.known.len()
    }

    /// Goes on to the end, if the meter lets it.
    pub(super) fn run(&mut self, levels: &Levels, meter: &mut Meter) -> Metered<Dag> {
        let root = match self.selection {
            Selection::All => return Ok(Dag { nodes: std::mem::take(&mut self.all.nodes), root: self.all.root }),
            Selection::Sizes(least, most) => self.of_sizes(self.all.root, 0, (least as u64, most as u64), meter)?,
            Selection::Supports => self.supports(self.all.root, levels, meter)?,
            Selection::Having(ref columns, ref rest) => {
                *self = Self::new(narrowed(&self.all, levels, columns, &[], meter)?, Selection::clone(rest));
                return self.run(levels, meter);
            }
        };
        Ok(std::mem::take(&mut self.nodes).into_dag(root))
    }

    /// The rows below `id` whose size, with `above` more variables, is within `wanted`.
    fn of_sizes(&mut self, id: Id, above: u64, wanted: (u64, u64), meter: &mut Meter) -> Metered<Id> {
        let (fewest, most) = self.sizes[id as usize];
        if id == EMPTY || above + fewest > wanted.1 || above + most < wanted.0 {
            return Ok(EMPTY);
        }
        // Where every row passes, it does not matter what came above.
        let passes = above + fewest >= wanted.0 && above + most <= wanted.1;
        let key = (id, if passes { u32::MAX } else { above as u32 });
        if let Some(&known) = self.known.get(&key).or((id == UNIT).then_some(&UNIT)) {
            return Ok(known);
        }
        let Node { level, low, high } = self.all[id];
        let (low, high) = (self.of_sizes(low, above, wanted, meter)?, self.of_sizes(high, above + 1, wanted, meter)?);
        let selected = self.nodes.trie_node(level, low, high, meter)?;
        self.remember(key, selected, meter)
    }

    /// The rows below `id`, with the lowest power of each variable in place of any.
    fn supports(&mut self, id: Id, levels: &Levels, meter: &mut Meter) -> Metered<Id> {
        if let Some(&known) = self.known.get(&(id, 0)).or((id <= UNIT).then_some(&id)) {
            return Ok(known);
        }
        let Node { level, low, high } = self.all[id];
        let (others, high) = (self.supports(low, levels, meter)?, self.supports(high, levels, meter)?);
        let own = self.nodes.trie_node(levels.end_of_variable(level) - 1, EMPTY, high, meter)?;
        let supports = self.nodes.union(own, others, meter)?;
        self.remember((id, 0), supports, meter)
    }

    fn remember(&mut self, key: (Id, u32), result: Id, meter: &mut Meter) -> Metered<Id> {
        self.known.insert(key, result);
        meter.hold(self.bytes())?;
        meter.spend(TICKS_PER_ENTRY).map(|()| result)
    }
}
