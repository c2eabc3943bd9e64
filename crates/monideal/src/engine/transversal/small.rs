//! The same search below a node with at most 64 vertices and 256 edges that matter.
//! Its nodes are plain values, and every loop over edges has a constant length.

use std::array::from_fn;

use super::edges::{Edges, Incidence, smallest_edge};
use crate::engine::Shortcut;
use crate::engine::output::Output;
use crate::engine::stacked::{Branching, Stacked};
use crate::engine::walker::Trail;
use crate::simd::{Block, Simd};
use crate::storage::bits::members;

pub(super) const MAX_WORDS: usize = 4;

pub(super) fn search<const PLANES: usize>(
    simd: impl Simd,
    hits: &Incidence,
    edges: &[Edges<PLANES>],
    candidates: u64,
    chosen: u64,
    out: &mut Output,
) -> Shortcut {
    macro_rules! with_words {
        ($words:literal) => {{
            let root = Node::<$words, PLANES> { edges: from_fn(|word| edges[word]), candidates, chosen };
            let mut kernel =
                Kernel::<_, $words, PLANES> { simd, blocks: hits.blocks, sets: [[Block::EMPTY; $words]; 8] };
            (0..hits.blocks).for_each(|block| kernel.sets[block] = from_fn(|word| hits.block(block)[word]));
            Trail::walk_below(&mut Stacked::new(kernel, root), out)
        }};
    }
    match edges.len() {
        1 => with_words!(1),
        2 => with_words!(2),
        3 => with_words!(3),
        4 => with_words!(4),
        _ => Shortcut::Unavailable,
    }
}

#[derive(Clone, Copy)]
struct Node<const WORDS: usize, const PLANES: usize> {
    edges: [Edges<PLANES>; WORDS],
    candidates: u64,
    chosen: u64,
}

struct Kernel<S, const WORDS: usize, const PLANES: usize> {
    simd: S,
    blocks: usize,
    /// For each eight vertices, their edges.
    sets: [[Block; WORDS]; 8],
}

impl<S: Simd, const WORDS: usize, const PLANES: usize> Kernel<S, WORDS, PLANES> {
    #[inline(always)]
    fn edges_of(&self, vertex: usize) -> [u64; WORDS] {
        from_fn(|word| self.sets[vertex / 8 % 8][word].0[vertex % 8])
    }

    /// The vertices that have one of these edges.
    #[inline(always)]
    fn touching(&self, edges: [u64; WORDS]) -> u64 {
        let (simd, mut vertices) = (self.simd, 0);
        for (block, sets) in self.sets.iter().enumerate().take(self.blocks) {
            let mut found = simd.splat(0);
            for word in 0..WORDS {
                found = simd.or(found, simd.and(simd.load(&sets[word]), simd.splat(edges[word])));
            }
            vertices |= u64::from(simd.nonempty(found)) << (8 * block);
        }
        vertices
    }

    #[inline(always)]
    fn bar(&self, node: &mut Node<WORDS, PLANES>, vertex: usize) {
        node.candidates &= !(1 << vertex);
        node.edges.iter_mut().zip(self.edges_of(vertex)).for_each(|(edges, hit)| edges.lose_candidate(hit));
    }

    #[inline(always)]
    fn branch_out(&self, mut node: Node<WORDS, PLANES>, children: &mut Vec<Node<WORDS, PLANES>>, out: &mut Output) {
        let Some(edge) = smallest_edge(&node.edges, |_, edges| edges.unhit) else { return };
        let branch = self.touching(from_fn(|word| u64::from(word == edge / 64) << (edge % 64))) & node.candidates;
        let (mut valid, mut unfinished) = (0, 0);
        for vertex in members(branch) {
            let hit = self.edges_of(vertex);
            let witnessed = self.touching(from_fn(|word| node.edges[word].hit_once & !hit[word]));
            let unhit = (0..WORDS).fold(0, |unhit, word| unhit | node.edges[word].unhit & !hit[word]);
            valid |= u64::from(node.chosen & !witnessed == 0) << vertex;
            unfinished |= u64::from(unhit != 0) << vertex;
        }
        for vertex in members(valid & !unfinished) {
            out.push(&[node.chosen | 1 << vertex], 1);
        }
        if valid & unfinished == 0 {
            return;
        }
        members(branch & !(valid & unfinished)).for_each(|vertex| self.bar(&mut node, vertex));
        for vertex in members(valid & unfinished) {
            self.bar(&mut node, vertex);
            let hit = self.edges_of(vertex);
            children.push(Node {
                edges: from_fn(|word| node.edges[word].hit(hit[word])),
                chosen: node.chosen | 1 << vertex,
                ..node
            });
        }
    }
}

impl<S: Simd, const WORDS: usize, const PLANES: usize> Branching for Kernel<S, WORDS, PLANES> {
    type Node = Node<WORDS, PLANES>;

    #[inline(always)]
    fn expand(&self, node: Self::Node, children: &mut Vec<Self::Node>, out: &mut Output) {
        self.simd.vectorize(
            #[inline(always)]
            move || self.branch_out(node, children, out),
        );
    }

    fn weight(&self, node: &Self::Node) -> f64 {
        f64::from(1 + node.candidates.count_ones())
    }
}
