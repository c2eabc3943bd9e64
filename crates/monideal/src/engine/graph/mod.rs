//! Edge ideals. Their components are the complements of the maximal independent sets, which Bron and Kerbosch's
//! search with Tomita's pivot finds without any witnesses.

use std::array::from_fn;
use std::sync::Arc;

use super::bound::Bound;
use super::output::Output;
use super::stacked::{Branching, Stacked};
use super::{Method, Tree, work_estimate};
use crate::simd::{Detected, Simd, with_simd};
use crate::storage::bits::{self, members, prefix_word};
use crate::storage::sparse::Sparse;

const MAX_VERTICES: usize = 4096;

pub(crate) fn applies(ranks: &Sparse) -> bool {
    ranks.columns <= MAX_VERTICES && ranks.max_value() == 1 && ranks.rows().all(|edge| edge.len() == 2)
}

/// `bound` has no losses.
pub(crate) fn method(edges: &Sparse, bound: Option<Arc<Bound>>) -> Box<dyn Method> {
    match edges.columns.div_ceil(64) {
        1 => Box::new(Graph::<1>::new(edges, bound)),
        2 => Box::new(Graph::<2>::new(edges, bound)),
        3..=4 => Box::new(Graph::<4>::new(edges, bound)),
        5..=16 => Box::new(Graph::<16>::new(edges, bound)),
        _ => Box::new(Graph::<{ MAX_VERTICES / 64 }>::new(edges, bound)),
    }
}

struct Graph<const WORDS: usize> {
    /// Each vertex with its neighbours.
    closed: Vec<[u64; WORDS]>,
    bound: Option<Arc<Bound>>,
}

#[derive(Clone, Copy)]
struct Node<const WORDS: usize> {
    /// All but the independent set so far.
    cover: [u64; WORDS],
    /// The vertices with no neighbour in that set: those that may join it, and those that may not.
    open: [u64; WORDS],
    barred: [u64; WORDS],
}

impl<const WORDS: usize> Graph<WORDS> {
    fn new(edges: &Sparse, bound: Option<Arc<Bound>>) -> Self {
        let mut closed = vec![[0; WORDS]; edges.columns];
        for edge in edges.rows() {
            for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                bits::insert(&mut closed[edge[a].column()], edge[b].column());
            }
        }
        Self { closed, bound }
    }

    /// The fewest open vertices of which one must join: those around an open or barred vertex.
    #[inline(always)]
    fn branch(&self, node: &Node<WORDS>) -> [u64; WORDS] {
        let mut best = usize::MAX;
        for word in 0..WORDS {
            for vertex in members(node.open[word] | node.barred[word]).map(|bit| 64 * word + bit) {
                let choices = size(&from_fn::<_, WORDS, _>(|i| self.closed[vertex][i] & node.open[i]));
                best = best.min(choices * MAX_VERTICES + vertex);
            }
        }
        from_fn(|i| self.closed[best % MAX_VERTICES][i] & node.open[i])
    }

    #[inline(always)]
    fn branch_out(&self, mut node: Node<WORDS>, children: &mut Vec<Node<WORDS>>, out: &mut Output) {
        out.charge(WORDS * (size(&node.open) + size(&node.barred)) / 8);
        for (word, branch) in self.branch(&node).into_iter().enumerate() {
            for bit in members(branch) {
                let closed = &self.closed[64 * word + bit];
                let only: [u64; WORDS] = from_fn(|i| u64::from(i == word) << bit);
                let child = Node {
                    cover: from_fn(|i| node.cover[i] ^ only[i]),
                    open: from_fn(|i| node.open[i] & !closed[i]),
                    barred: from_fn(|i| node.barred[i] & !closed[i]),
                };
                if !is_empty(&child.open) {
                    children.push(child);
                } else if is_empty(&child.barred) {
                    out.push(&child.cover, self.closed.len().div_ceil(64));
                }
                node.open = from_fn(|i| node.open[i] ^ only[i]);
                node.barred = from_fn(|i| node.barred[i] ^ only[i]);
            }
        }
    }
}

#[inline(always)]
fn is_empty(set: &[u64]) -> bool {
    set.iter().fold(0, |any, word| any | word) == 0
}

#[inline(always)]
fn size(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

impl<const WORDS: usize> Method for Graph<WORDS> {
    fn root(&self, simd: Detected) -> Box<dyn Tree + '_> {
        let all = from_fn(|word| prefix_word(self.closed.len(), word));
        with_simd!(simd, simd => Box::new(Stacked::new((simd, self), Node { cover: all, open: all, barred: [0; WORDS] })))
    }
}

impl<S: Simd, const WORDS: usize> Branching for (S, &Graph<WORDS>) {
    type Node = Node<WORDS>;

    #[inline(always)]
    fn expand(&self, mut node: Self::Node, children: &mut Vec<Self::Node>, out: &mut Output) {
        let (simd, graph) = *self;
        simd.vectorize(
            #[inline(always)]
            move || {
                // The cover only loses vertices, and it loses at least one more.
                if let Some(bound) = &graph.bound {
                    let gain = |vertex| bound.gain(vertex, 1);
                    let least_loss = bits::all_members(&node.open).map(gain).min().unwrap_or(0);
                    if bits::all_members(&node.cover).map(gain).sum::<i64>() - least_loss < bound.wanted_after(out) {
                        return;
                    }
                }
                let first_child = children.len();
                loop {
                    graph.branch_out(node, children, out);
                    // An only child is expanded in its parent's place.
                    if children.len() != first_child + 1 {
                        break;
                    }
                    node = children.swap_remove(first_child);
                }
            },
        );
    }

    fn weight(&self, node: &Self::Node) -> f64 {
        work_estimate(size(&node.open), 6)
    }
}
