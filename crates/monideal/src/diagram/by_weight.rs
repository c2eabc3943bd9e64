//! The rows of a diagram by a weight on their entries: the best ones, and those within a band.
//!
//! A weight adds up along a path, so one pass from the leaves gives the least and the most below each node. The best
//! rows are then a diagram of their own. A walk for a band skips each node whose range misses it.

use num_bigint::BigInt;

use super::nodes::{Dag, EMPTY, Id, UNIT};
use super::results::Diagram;
use crate::storage::matrix::Entry;
use crate::{Options, Result};

const STEPS_PER_CHECK: usize = 1 << 12;

impl Diagram {
    /// The diagram of the rows with the largest sum of gains.
    pub(crate) fn best(&self, gain: impl Fn(Entry) -> BigInt) -> Self {
        let gains: Vec<BigInt> = (0..self.levels.len() as u32).map(|level| gain(self.levels.power(level))).collect();
        let (mut nodes, mut best) = (self.dag.nodes.clone(), vec![BigInt::ZERO; 2]);
        // A node whose high rows all lose stands for its low child.
        let mut standing_for: Vec<Id> = (0..nodes.len() as Id).collect();
        for (id, node) in nodes.iter_mut().enumerate().skip(best.len()) {
            let with = &best[node.high as usize] + &gains[node.level as usize];
            let without = (node.low != EMPTY).then(|| &best[node.low as usize]).filter(|&without| *without >= with);
            node.high = standing_for[node.high as usize];
            node.low = without.map_or(EMPTY, |_| standing_for[node.low as usize]);
            if without.is_some_and(|without| *without > with) {
                standing_for[id] = node.low;
            }
            best.push(without.cloned().unwrap_or(with));
        }
        Self::new(self.levels.clone(), Dag { nodes, root: standing_for[self.dag.root as usize] })
    }
}

/// The diagram of a squarefree ideal's components, with a weight for each column.
pub(crate) struct Weighed<'a> {
    diagram: Diagram,
    weights: &'a [u64],
    /// The least and the most weight of a row below each node.
    ranges: Vec<(u64, u64)>,
}

impl<'a> Weighed<'a> {
    pub(crate) fn new(diagram: Diagram, weights: &'a [u64]) -> Self {
        let ranges = diagram.dag.ranges(|level| weights[diagram.levels.power(level).column()]);
        Self { diagram, weights, ranges }
    }

    /// Visits the columns of each row that weighs from `floor` to the ceiling, the lighter branches first.
    /// `visit` returns the ceiling from then on.
    pub(crate) fn for_each(
        &self,
        floor: u64,
        mut ceiling: u64,
        options: &Options,
        mut visit: impl FnMut(&[u32]) -> Result<u64>,
    ) -> Result<()> {
        let (Diagram { levels, dag, .. }, mut row) = (&self.diagram, Vec::new());
        // A node, the weight and the number of the columns above it, and the last of them if it is new.
        let mut waiting = vec![(dag.root, 0, 0, None)];
        for step in 0usize.. {
            let Some((id, above, length, last)) = waiting.pop() else { break };
            if step % STEPS_PER_CHECK == 0 {
                options.check()?;
            }
            let (least, most) = self.ranges[id as usize];
            if id == EMPTY || above + least > ceiling || above + most < floor {
                continue;
            }
            row.truncate(length);
            row.extend(last);
            if id == UNIT {
                ceiling = visit(&row)?;
                continue;
            }
            let (node, column) = (dag[id], levels.power(dag[id].level).column);
            let mut children = [
                (node.low, above, row.len(), None),
                (node.high, above + self.weights[column as usize], row.len(), Some(column)),
            ];
            if children.is_sorted_by(|a, b| a.1 + self.ranges[a.0 as usize].0 < b.1 + self.ranges[b.0 as usize].0) {
                children.reverse();
            }
            waiting.extend(children);
        }
        Ok(())
    }
}
