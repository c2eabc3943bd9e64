//! The lex walk for many generators with few ties, in up to eight variables.
//!
//! The tree is that of `walk`, but a node keeps no sets. An index finds α, the first generator strictly below β. The
//! witnesses of b_k are among the generators of that degree in x_k, and mostly there is just the one that set it. A
//! node costs a vector step for each variable, and a query for each child.

use super::output::Output;
use super::stacked::{Branching, stacked};
use super::{Method, Tree, work_estimate};
use crate::index::{BelowIndex, Points, UNBOUNDED};
use crate::simd::{Detected, Lanes, Portable, Simd, with_simd};
use crate::storage::bits::members;
use crate::storage::matrix::Matrix;

pub(crate) const MAX_COLUMNS: usize = 8;
/// The next α is usually near, so the sieve stays ahead of the tree for long.
const MOST_FOR_SIEVE: usize = 1 << 20;

pub(crate) struct Indexed {
    generators: Points,
    index: BelowIndex,
    /// For each generator and column, the next generator with the same rank there, or [`UNBOUNDED`].
    next_tied: Vec<Lanes>,
    /// For each generator, the columns in which there is such a next one.
    ties: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    beta: Lanes,
    /// For each finite b_k, the generator that set it.
    setters: Lanes,
    alpha: u32,
    /// The k whose setter has a tie.
    tied: u8,
}

impl Indexed {
    /// `sorted` is in ascending lex order.
    pub(crate) fn new(sorted: &Matrix) -> Self {
        let generators = Points::new(sorted.columns, sorted.rows());
        let mut next_tied = vec![[UNBOUNDED; 8]; sorted.len()];
        let mut following: Vec<_> = sorted.maxima().iter().map(|&top| vec![UNBOUNDED; top as usize + 1]).collect();
        for (index, row) in sorted.rows().enumerate().rev() {
            for entry in row {
                let slot = &mut following[entry.column()][entry.value as usize];
                next_tied[index][entry.column()] = std::mem::replace(slot, index as u32);
            }
        }
        let ties = next_tied.iter().map(|next| Portable.less_lanes(next, &[UNBOUNDED; 8])).collect();
        Self { index: BelowIndex::new(&generators, MOST_FOR_SIEVE), generators, next_tied, ties }
    }

    #[inline(always)]
    fn emit(&self, beta: &Lanes, out: &mut Output) {
        for rank in out.push(beta, self.generators.columns) {
            *rank = if *rank == UNBOUNDED { 0 } else { *rank };
        }
    }

    /// The variables u with d(β, u) < a_u.
    #[inline(always)]
    fn child_columns(&self, simd: impl Simd, node: &Node, alpha: &Lanes) -> u8 {
        let mut highest: Lanes = [0; 8];
        for k in members((simd.less_lanes(&node.beta, &[UNBOUNDED; 8]) & !node.tied).into()) {
            let only_witness = simd.with_lane(self.generators.short_row(node.setters[k % 8] as usize), k, 0);
            highest = simd.max_lanes(&highest, &only_witness);
        }
        let mut children = simd.less_lanes(&highest, alpha);
        for k in members(node.tied.into()) {
            let (mut tied, mut allowed) = (node.setters[k], 1 << k);
            loop {
                let ranks = self.generators.short_row(tied as usize);
                let is_witness = simd.less_lanes(ranks, &node.beta) | 1 << k == u8::MAX;
                allowed |= if is_witness { simd.less_lanes(ranks, alpha) } else { 0 };
                tied = self.next_tied[tied as usize][k];
                if tied >= node.alpha || children & !allowed == 0 {
                    break;
                }
            }
            children &= allowed;
        }
        children
    }
}

impl Method for Indexed {
    fn root(&self, simd: Detected) -> Box<dyn Tree + '_> {
        let root = Node { beta: [UNBOUNDED; 8], setters: [0; 8], alpha: 0, tied: 0 };
        with_simd!(simd, simd => Box::new(stacked(simd, (simd, self), root)))
    }
}

impl<S: Simd> Branching for (S, &Indexed) {
    type Node = Node;

    #[inline(always)]
    fn expand(&self, node: &Node, children: &mut Vec<Node>, out: &mut Output) {
        let (simd, indexed @ Indexed { generators, index, ties, .. }) = *self;
        let alpha = generators.short_row(node.alpha as usize);
        let columns = indexed.child_columns(simd, node, alpha);
        // Later generators are no lower in the first variable, so its child is a component.
        if columns & 1 != 0 {
            indexed.emit(&simd.with_lane(&node.beta, 0, alpha[0]), out);
        }
        for u in members((columns & !1).into()) {
            let beta = simd.with_lane(&node.beta, u, alpha[u % 8]);
            match index.first_below(simd, generators, &[beta], node.alpha as usize + 1..generators.len()) {
                Some(next) => children.push(Node {
                    beta,
                    setters: simd.with_lane(&node.setters, u, node.alpha),
                    alpha: next as u32,
                    tied: node.tied & !(1 << u) | ties[node.alpha as usize] & 1 << u,
                }),
                None => indexed.emit(&beta, out),
            }
        }
    }

    fn weight(&self, node: &Node) -> f64 {
        work_estimate(self.1.generators.len() - node.alpha as usize, self.1.generators.columns as u32 / 2)
    }
}
