//! The rows of a diagram by their number: counts for each column, and the row at any place.
//!
//! The rows that have a node's power come before those that do not.

use num_bigint::BigUint;

use super::nodes::{EMPTY, Id, UNIT};
use super::results::Diagram;
use crate::storage::matrix::Entry;
use crate::{Options, Result};

const NODES_PER_CHECK: usize = 1 << 12;

/// The exact number of rows below each node of a diagram.
pub(crate) struct Numbering(Vec<BigUint>);

impl Numbering {
    pub(crate) fn new(diagram: &Diagram, options: &Options) -> Result<Self> {
        let (mut below, mut bytes) = (vec![BigUint::ZERO, 1u32.into()], 0);
        for node in &diagram.dag.nodes[below.len()..] {
            let rows = &below[node.low as usize] + &below[node.high as usize];
            bytes += 2 * size_of::<BigUint>() + rows.bits() as usize / 8;
            below.push(rows);
            if below.len() % NODES_PER_CHECK == 0 {
                options.check_holding(bytes)?;
            }
        }
        Ok(Self(below))
    }

    pub(crate) fn count(&self, diagram: &Diagram) -> &BigUint {
        &self.0[diagram.dag.root as usize]
    }

    /// For each column, the rows that have a power of it.
    pub(crate) fn count_by_column(&self, diagram: &Diagram, options: &Options) -> Result<Vec<BigUint>> {
        let (dag, mut counts) = (&diagram.dag, vec![BigUint::ZERO; diagram.order().len()]);
        let mut reaching = vec![BigUint::ZERO; dag.len()];
        reaching[dag.root as usize] = 1u32.into();
        for id in (UNIT + 1..dag.len() as Id).rev() {
            let (node, here) = (dag[id], std::mem::take(&mut reaching[id as usize]));
            counts[diagram.levels.power(node.level).column()] += &here * &self.0[node.high as usize];
            reaching[node.high as usize] += &here;
            reaching[node.low as usize] += here;
            if (id as usize).is_multiple_of(NODES_PER_CHECK) {
                options.check()?;
            }
        }
        Ok(counts)
    }

    /// The powers of the row at `place`, which is less than the count, from the top.
    pub(crate) fn row(&self, diagram: &Diagram, mut place: BigUint) -> Vec<Entry> {
        let (mut row, mut id) = (Vec::new(), diagram.dag.root);
        while id > UNIT {
            let node = diagram.dag[id];
            if place < self.0[node.high as usize] {
                row.push(diagram.levels.power(node.level));
                id = node.high;
            } else {
                place -= &self.0[node.high as usize];
                id = node.low;
            }
        }
        row
    }
}

/// A walk through all rows of a diagram, in the order of their places.
pub(crate) struct InOrder {
    /// Each power of the last row, with the rows that do without it.
    path: Vec<(Entry, Id)>,
    has_started: bool,
}

impl InOrder {
    pub(crate) fn new() -> Self {
        Self { path: Vec::new(), has_started: false }
    }

    pub(crate) fn next(&mut self, diagram: &Diagram) -> Option<impl Iterator<Item = Entry>> {
        let mut id = if std::mem::replace(&mut self.has_started, true) { EMPTY } else { diagram.dag.root };
        while id == EMPTY {
            id = self.path.pop()?.1;
        }
        while id != UNIT {
            self.path.push((diagram.levels.power(diagram.dag[id].level), diagram.dag[id].low));
            id = diagram.dag[id].high;
        }
        Some(self.path.iter().map(|&(power, _)| power))
    }
}

impl Diagram {
    /// Whether a diagram of sets has the row with just these columns, which ascend.
    pub(crate) fn has_set(&self, columns: &[usize]) -> bool {
        let (mut id, mut found) = (self.dag.root, 0);
        while id > UNIT {
            let node = self.dag[id];
            let has_it = columns.binary_search(&self.levels.power(node.level).column()).is_ok();
            (id, found) = if has_it { (node.high, found + 1) } else { (node.low, found) };
        }
        id == UNIT && found == columns.len()
    }
}
