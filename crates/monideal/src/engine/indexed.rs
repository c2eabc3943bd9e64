//! The lex walk for many generators with few ties, in up to eight variables.
//!
//! It keeps no sets: an index finds α, and the witnesses of b_k are among the few generators of that degree in x_k.

use super::output::Output;
use super::stacked::{Branching, Stacked};
use super::{Method, Tree, work_estimate};
use crate::index::{BelowIndex, Points, UNBOUNDED};
use crate::simd::{Detected, Lanes, Simd, with_simd};
use crate::storage::bits::members;
use crate::storage::sparse::Sparse;

pub(crate) const MAX_COLUMNS: usize = 8;
/// The next α is usually near, so the sieve stays ahead of the tree for long.
const MOST_FOR_SIEVE: usize = 1 << 20;

pub(crate) struct Indexed {
    generators: Points,
    index: BelowIndex,
    /// For each generator and column, the next generator with the same rank there, or [`UNBOUNDED`].
    next_tied: Vec<Lanes>,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    beta: Lanes,
    /// For each finite b_k, the generator that set it.
    setters: Lanes,
    alpha: u32,
}

impl Indexed {
    /// `sorted` is in ascending lex order.
    pub(crate) fn new(sorted: &Sparse) -> Self {
        let generators = Points::new(sorted.columns, sorted.rows());
        let mut next_tied = vec![[UNBOUNDED; 8]; sorted.len()];
        let mut following: Vec<_> = sorted.maxima().iter().map(|&top| vec![UNBOUNDED; top as usize + 1]).collect();
        for (index, row) in sorted.rows().enumerate().rev() {
            for entry in row {
                let slot = &mut following[entry.column()][entry.value as usize];
                next_tied[index][entry.column()] = std::mem::replace(slot, index as u32);
            }
        }
        Self { index: BelowIndex::new(&generators, MOST_FOR_SIEVE), generators, next_tied }
    }

    /// The variables u with d(β, u) < a_u.
    #[inline(always)]
    fn child_columns(&self, simd: impl Simd, node: &Node, alpha: &Lanes) -> u8 {
        let mut children = simd.less_lanes(&[0; 8], alpha);
        for k in members(simd.less_lanes(&node.beta, &[UNBOUNDED; 8]).into()) {
            let (mut tied, mut allowed) = (node.setters[k], 1 << k);
            loop {
                let ranks = &self.generators.row(tied as usize)[0];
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
        let root = Node { beta: [UNBOUNDED; 8], setters: [0; 8], alpha: 0 };
        with_simd!(simd, simd => Box::new(Stacked::new((simd, self), root)))
    }
}

#[inline(always)]
fn with_lane(lanes: &Lanes, lane: usize, value: u32) -> Lanes {
    // A select keeps the vector in a register, where a store to one lane would stall the next load.
    std::array::from_fn(|i| if i as u32 == lane as u32 { value } else { lanes[i] })
}

impl<S: Simd> Branching for (S, &Indexed) {
    type Node = Node;

    #[inline(always)]
    fn expand(&self, node: Node, children: &mut Vec<Node>, out: &mut Output) {
        let (simd, Indexed { generators, index, .. }) = *self;
        simd.vectorize(
            #[inline(always)]
            move || {
                let alpha = &generators.row(node.alpha as usize)[0];
                let row = node.beta.map(|rank| if rank == UNBOUNDED { 0 } else { rank });
                let later = node.alpha as usize + 1..generators.len();
                for u in members(self.1.child_columns(simd, &node, alpha).into()) {
                    let beta = with_lane(&node.beta, u, alpha[u]);
                    // Later generators are no lower in the first variable.
                    let next = if u == 0 { None } else { index.first_below(simd, generators, &[beta], later.clone()) };
                    match next {
                        Some(next) => {
                            children.push(Node {
                                beta,
                                setters: with_lane(&node.setters, u, node.alpha),
                                alpha: next as u32,
                            });
                        }
                        None => out.push(&row, generators.columns)[u] = alpha[u],
                    }
                }
            },
        );
    }

    fn weight(&self, node: &Node) -> f64 {
        work_estimate(self.1.generators.len() - node.alpha as usize, self.1.generators.columns as u32 / 2)
    }
}
