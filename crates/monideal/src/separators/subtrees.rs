//! The tree in which an ideal comes apart when its variables are fixed in a given order.

use crate::ideal::parts::Leaders;
use crate::storage::arranging::Arrange;
use crate::storage::lists::flags;
use crate::storage::matrix::Matrix;

/// The children of a variable are the first variables of the parts that are left once it is fixed.
pub(super) struct Subtrees {
    /// The columns, depth first, with the largest subtree last: so at any cut, few separators are still open.
    pub(super) order: Vec<u32>,
    /// For each place in that order, where its subtree ends.
    pub(super) ends: Vec<u32>,
}

impl Subtrees {
    /// The columns that `order` lacks come before all others.
    pub(super) fn of(ranks: &Matrix, order: &[u32]) -> Self {
        let is_ordered = flags(ranks.columns, order.iter().map(|&column| column as usize));
        let lacking = (0..ranks.columns).filter(|&column| !is_ordered[column]);
        let (incidence, mut leaders) = (ranks.transpose(), Leaders::new(ranks.columns));
        let (mut children, mut sizes) = (vec![Vec::new(); ranks.columns], vec![1; ranks.columns]);
        let mut later_members = vec![None; ranks.len()];
        for column in lacking.chain(order.iter().map(|&column| column as usize)).rev() {
            for generator in incidence.row(column) {
                let child = later_members[generator.column()].replace(column).map(|later| leaders.find(later));
                if let Some(child) = child.filter(|&child| leaders.join(column, child)) {
                    children[column].push(child);
                    sizes[column] += sizes[child];
                }
            }
        }
        let mut waiting: Vec<usize> = (0..ranks.columns).filter(|&column| leaders.find(column) == column).collect();
        let mut tree = Self { order: Vec::new(), ends: Vec::new() };
        while let Some(column) = waiting.pop() {
            tree.ends.push((tree.order.len() + sizes[column]) as u32);
            tree.order.push(column as u32);
            children[column].arrange_by(|&child| !sizes[child]);
            waiting.append(&mut children[column]);
        }
        tree
    }
}
