//! Edge ideals, by Bron and Kerbosch's search with Tomita's pivot.
//!
//! The components are the complements of the maximal independent sets. A node is an independent set, with the vertices
//! that have no neighbour in it: *open* ones may join it, and *barred* ones joined it in an earlier sibling. Any of
//! those must join or get a neighbour, so the open vertices around one are the children; the pivot is the one with the
//! fewest. That needs no witnesses. A node costs a count of bits for each open or barred vertex.

mod recent;

use std::array::from_fn;
use std::sync::Arc;

use super::bound::Bound;
use super::output::Output;
use super::stacked::{Branching, stacked};
use super::{Method, Tree, work_estimate};
use crate::simd::{Detected, Simd, with_simd};
use crate::storage::bits::{self, members, prefix_word};
use crate::storage::matrix::Matrix;
use recent::Recent;

const MAX_VERTICES: usize = 4096;

pub(crate) fn applies(ranks: &Matrix) -> bool {
    ranks.columns <= MAX_VERTICES && ranks.max_value() == 1 && ranks.rows().all(|edge| edge.len() == 2)
}

/// `bound` has no losses.
pub(crate) fn method(edges: &Matrix, bound: Option<Arc<Bound>>) -> Box<dyn Method> {
    match edges.columns.div_ceil(64) {
        1 => Box::new(Graph::<1>::new(edges, bound)),
        2 => Box::new(Graph::<2>::new(edges, bound)),
        3..=4 => Box::new(Graph::<4>::new(edges, bound)),
        5..=8 => Box::new(Graph::<8>::new(edges, bound)),
        9..=16 => Box::new(Graph::<16>::new(edges, bound)),
        _ => Box::new(Graph::<{ MAX_VERTICES / 64 }>::new(edges, bound)),
    }
}

struct Graph<const WORDS: usize> {
    /// Each vertex with its neighbours, and empty sets up to a multiple of 64.
    closed: Box<[[[u64; WORDS]; 64]; WORDS]>,
    vertices: usize,
    bound: Option<Arc<Bound>>,
}

#[derive(Clone, Copy)]
struct Node<const WORDS: usize> {
    /// All but the independent set so far.
    cover: [u64; WORDS],
    open: [u64; WORDS],
    barred: [u64; WORDS],
}

impl<const WORDS: usize> Graph<WORDS> {
    fn new(edges: &Matrix, bound: Option<Arc<Bound>>) -> Self {
        let mut closed = vec![[[0; WORDS]; 64]; WORDS];
        for edge in edges.rows() {
            for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                bits::insert(&mut closed.as_flattened_mut()[edge[a].column()], edge[b].column());
            }
        }
        Self { closed: closed.try_into().expect("it has that length"), vertices: edges.columns, bound }
    }

    /// The fewest open vertices of which one must join: those around an open or barred vertex.
    #[inline(always)]
    fn branch(&self, node: &Node<WORDS>) -> [u64; WORDS] {
        let mut best = usize::MAX;
        for (word, closed) in self.closed.iter().enumerate() {
            for bit in members(node.open[word] | node.barred[word]) {
                let choices = size(&from_fn::<_, WORDS, _>(|i| closed[bit][i] & node.open[i]));
                best = best.min(choices * MAX_VERTICES + 64 * word + bit);
            }
        }
        let pivot = &self.closed.as_flattened()[best % (64 * WORDS)];
        from_fn(|i| pivot[i] & node.open[i])
    }

    /// Visits the children that have open vertices, and those that are results. Returns the ticks that it took.
    #[inline(always)]
    fn for_each_child(&self, mut node: Node<WORDS>, mut visit: impl FnMut(&Node<WORDS>)) -> usize {
        let ticks = WORDS * (size(&node.open) + size(&node.barred)) / 8;
        for (word, branch) in self.branch(&node).into_iter().enumerate() {
            for bit in members(branch) {
                let closed = &self.closed[word][bit];
                let only: [u64; WORDS] = from_fn(|i| u64::from(i == word) << bit);
                let child = Node {
                    cover: from_fn(|i| node.cover[i] ^ only[i]),
                    open: from_fn(|i| node.open[i] & !closed[i]),
                    barred: from_fn(|i| node.barred[i] & !closed[i]),
                };
                if !is_empty(&child.open) || is_empty(&child.barred) {
                    visit(&child);
                }
                node.open = from_fn(|i| node.open[i] ^ only[i]);
                node.barred = from_fn(|i| node.barred[i] ^ only[i]);
            }
        }
        ticks
    }

    #[inline(always)]
    fn emit(&self, cover: &[u64; WORDS], out: &mut Output) {
        out.push(cover, self.vertices.div_ceil(64));
    }

    /// Whether no cover below gains enough: it only loses vertices, and it loses at least one more.
    fn falls_short(&self, node: &Node<WORDS>, out: &mut Output) -> bool {
        let Some(bound) = &self.bound else { return false };
        let gain = |vertex| bound.gain(vertex, 1);
        let least_loss = bits::all_members(&node.open).map(gain).min().unwrap_or(0);
        bits::all_members(&node.cover).map(gain).sum::<i64>() - least_loss < bound.wanted_after(out)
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
        let all = from_fn(|word| prefix_word(self.vertices, word));
        let root = Node { cover: all, open: all, barred: [0; WORDS] };
        with_simd!(simd, simd => Box::new(stacked(simd, Search { simd, graph: self, recent: Recent::default() }, root)))
    }
}

struct Search<'a, S, const WORDS: usize> {
    simd: S,
    graph: &'a Graph<WORDS>,
    recent: Recent<WORDS>,
}

impl<S: Simd, const WORDS: usize> Branching for Search<'_, S, WORDS> {
    type Node = Node<WORDS>;

    #[inline(always)]
    fn expand(&self, node: &Self::Node, children: &mut Vec<Self::Node>, out: &mut Output) {
        if self.graph.bound.is_some() && self.graph.falls_short(node, out) {
            return;
        }
        let (mut node, first_child) = (*node, children.len());
        loop {
            let ticks = self.graph.for_each_child(
                node,
                #[inline(always)]
                |child| if is_empty(&child.open) { self.graph.emit(&child.cover, out) } else { children.push(*child) },
            );
            out.charge(ticks);
            // An only child is expanded in its parent's place.
            if children.len() != first_child + 1 {
                break;
            }
            node = children.swap_remove(first_child);
        }
    }

    fn weight(&self, node: &Self::Node) -> f64 {
        work_estimate(size(&node.open), 6)
    }

    #[inline(always)]
    fn finish(&mut self, node: &Self::Node, out: &mut Output) -> bool {
        let is_small =
            WORDS <= recent::MOST_WORDS && self.graph.bound.is_none() && size(&node.open) <= recent::MOST_OPEN;
        if is_small {
            self.recent.emit_all_below(self.simd, self.graph, node, out);
        }
        is_small
    }
}
