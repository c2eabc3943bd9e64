//! The rows of a diagram that have some columns, and lack others.

use super::levels::Levels;
use super::meter::{Meter, Metered, with_unlimited_meter};
use super::nodes::{Dag, EMPTY, Id, Nodes, UNIT};
use super::results::Diagram;
use super::selection::{Selecting, Selection};
use crate::storage::lists::flags;
use crate::{Options, Result};

impl Diagram {
    pub(crate) fn narrowed(&self, with: &[usize], without: &[usize], options: &Options) -> Result<Self> {
        let dag = with_unlimited_meter(0, options, |meter| narrowed(&self.dag, &self.levels, with, without, meter))?;
        Ok(Self::new(self.levels.clone(), dag))
    }

    pub(crate) fn selected(self, selection: &Selection, options: &Options) -> Result<Self> {
        if let Selection::All = selection {
            return Ok(self);
        }
        let (levels, mut selecting) = (self.levels, Selecting::new(self.dag, selection.clone()));
        let dag = with_unlimited_meter(levels.len(), options, |meter| selecting.run(&levels, meter))?;
        Ok(Self::new(levels, dag))
    }
}

/// One pass from the leaves, which cuts each edge that skips a column of `with`. It cannot pause.
pub(super) fn narrowed(
    dag: &Dag,
    levels: &Levels,
    with: &[usize],
    without: &[usize],
    meter: &mut Meter,
) -> Metered<Dag> {
    let [is_required, is_barred] = [with, without].map(|named| flags(levels.order.len(), named.iter().copied()));
    // For each level, the required columns from its own down.
    let mut due = vec![0; levels.len() + 1];
    for level in (0..levels.len() as u32).rev() {
        let own = is_required[levels.power(level).column()];
        due[level as usize] = due[levels.end_of_variable(level) as usize] + usize::from(own);
    }
    let (mut nodes, mut numbers) = (Nodes::new(), vec![EMPTY, UNIT]);
    let having = |numbers: &[Id], id: Id, required: usize| {
        if due[levels.len().min(dag[id].level as usize)] == required { numbers[id as usize] } else { EMPTY }
    };
    for node in &dag.nodes[numbers.len()..] {
        let low = having(&numbers, node.low, due[node.level as usize]);
        let high = having(&numbers, node.high, due[levels.end_of_variable(node.level) as usize]);
        let high = if is_barred[levels.power(node.level).column()] { EMPTY } else { high };
        numbers.push(nodes.trie_node(node.level, low, high, meter)?);
    }
    meter.overdraw(dag.len());
    Ok(nodes.into_dag(having(&numbers, dag.root, is_required.into_iter().filter(|&is| is).count())))
}
