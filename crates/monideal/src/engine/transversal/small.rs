//! The same search below a node where at most 64 vertices and 256 edges matter.
//! Its nodes are plain values, and every loop over edges has a constant length.

use std::array::from_fn;

use super::edges::{Edges, Incidence, smallest_edge};
use crate::engine::Shortcut;
use crate::engine::output::Output;
use crate::engine::stacked::{Branching, stacked};
use crate::engine::walker::Trail;
use crate::simd::{Block, Simd};
use crate::storage::bits::{self, all_members, members};

pub(super) const MAX_WORDS: usize = 4;

/// The sets of vertices of a node, in as many words as the whole hypergraph needs.
#[derive(Clone, Copy)]
pub(super) struct Vertices<'a> {
    pub(super) candidates: &'a [u64],
    pub(super) at_risk: &'a [u64],
    /// By column, and the column of each vertex.
    pub(super) chosen: &'a [u64],
    pub(super) columns: &'a [usize],
}

pub(super) fn search<const PLANES: usize>(
    simd: impl Simd,
    hits: &Incidence,
    edges: &[Edges<PLANES>],
    vertices: Vertices,
    out: &mut Output,
) -> Shortcut {
    match edges.len() {
        1 => search_in::<1, PLANES>(simd, hits, edges, vertices, out),
        2 => search_in::<2, PLANES>(simd, hits, edges, vertices, out),
        3 => search_in::<3, PLANES>(simd, hits, edges, vertices, out),
        4 => search_in::<4, PLANES>(simd, hits, edges, vertices, out),
        _ => Shortcut::Unavailable,
    }
}

fn search_in<const WORDS: usize, const PLANES: usize>(
    simd: impl Simd,
    hits: &Incidence,
    edges: &[Edges<PLANES>],
    Vertices { candidates, at_risk, chosen, columns }: Vertices,
    out: &mut Output,
) -> Shortcut {
    let mut root = Node::<WORDS, PLANES> {
        edges: from_fn(|word| edges[word]),
        candidates: candidates[0],
        chosen: at_risk[0],
        row: chosen[0],
    };
    let mut kernel = Kernel { simd, blocks: hits.blocks, sets: [[Block::EMPTY; WORDS]; 8], row: chosen, columns };
    let mut renumbered = [0; 64];
    if chosen.len() == 1 {
        (0..hits.blocks).for_each(|block| kernel.sets[block] = from_fn(|word| hits.block(block)[word]));
    } else {
        // The candidates keep their order, so the tree is the same.
        let (open, mut count) = (all_members(candidates).count(), 0);
        for (place, vertex) in all_members(candidates).chain(all_members(at_risk)).enumerate() {
            kernel.sets[place / 8]
                .iter_mut()
                .zip(hits.edges_of(vertex))
                .for_each(|(sets, hit)| sets.0[place % 8] = hit);
            (renumbered[place], count) = (columns[vertex], place + 1);
        }
        (root.candidates, root.chosen) =
            (bits::prefix_word(open, 0), bits::prefix_word(count, 0) & !bits::prefix_word(open, 0));
        (kernel.blocks, kernel.columns) = (count.div_ceil(8), &renumbered);
    }
    Trail::walk_below(&mut stacked(simd, kernel, root), out)
}

#[derive(Clone, Copy)]
struct Node<const WORDS: usize, const PLANES: usize> {
    edges: [Edges<PLANES>; WORDS],
    candidates: u64,
    chosen: u64,
    /// All that is chosen, by column, if that is one word.
    row: u64,
}

struct Kernel<'a, S, const WORDS: usize, const PLANES: usize> {
    simd: S,
    blocks: usize,
    /// For each eight vertices, their edges.
    sets: [[Block; WORDS]; 8],
    /// What was chosen above the kernel's root, by column, and the column of each vertex.
    row: &'a [u64],
    columns: &'a [usize],
}

impl<S: Simd, const WORDS: usize, const PLANES: usize> Kernel<'_, S, WORDS, PLANES> {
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
    fn row_with(&self, node: &Node<WORDS, PLANES>, vertex: usize) -> u64 {
        node.row | 1 << (self.columns[vertex] % 64)
    }

    #[inline(always)]
    fn emit(&self, node: &Node<WORDS, PLANES>, last: usize, out: &mut Output) {
        if self.row.len() == 1 {
            out.push(&[self.row_with(node, last)], 1);
        } else {
            let row = out.push(self.row, self.row.len());
            members(node.chosen | 1 << last).for_each(|vertex| bits::insert(row, self.columns[vertex]));
        }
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
        out.charge(branch.count_ones() as usize * (WORDS + 1) / 4);
        for vertex in members(branch) {
            let hit = self.edges_of(vertex);
            let witnessed = self.touching(from_fn(|word| node.edges[word].hit_once & !hit[word]));
            let unhit = (0..WORDS).fold(0, |unhit, word| unhit | node.edges[word].unhit & !hit[word]);
            valid |= u64::from(node.chosen & !witnessed == 0) << vertex;
            unfinished |= u64::from(unhit != 0) << vertex;
        }
        for vertex in members(valid & !unfinished) {
            self.emit(&node, vertex, out);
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
                row: self.row_with(&node, vertex),
                ..node
            });
        }
    }
}

impl<S: Simd, const WORDS: usize, const PLANES: usize> Branching for Kernel<'_, S, WORDS, PLANES> {
    type Node = Node<WORDS, PLANES>;

    #[inline(always)]
    fn expand(&self, node: &Self::Node, children: &mut Vec<Self::Node>, out: &mut Output) {
        self.branch_out(*node, children, out);
    }

    fn weight(&self, node: &Self::Node) -> f64 {
        f64::from(1 + node.candidates.count_ones())
    }
}
