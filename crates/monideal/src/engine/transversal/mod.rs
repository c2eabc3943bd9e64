//! Squarefree ideals by smallest-edge branching on bit sets: Murakami and Uno's MMCS.
//!
//! Variables are vertices, generators are edges, and components are minimal transversals. Each node branches on the
//! edge that is not yet hit and has the fewest candidates, and each child bars its earlier siblings, so nothing comes
//! twice. Every chosen vertex must keep a witness: an edge that no other hits.

mod edges;
mod small;

use std::sync::Arc;

use super::bound::Bound;
use super::output::Output;
use super::{Method, Shortcut, Tree, weight_after_barring};
use crate::simd::{Detected, Simd, with_simd};
use crate::storage::bits::{self, members, prefix_word};
use crate::storage::sparse::Sparse;
use edges::{Edges, Incidence, smallest_edge};

pub(crate) const MAX_VERTICES: usize = 1023;
/// With fewer edges left to hit, a subtree is too small to pay for packing.
const WORTH_PACKING: usize = 16;

pub(crate) fn method(edges: &Sparse, bound: Option<Arc<Bound>>) -> Box<dyn Method> {
    match edges.rows().map(<[_]>::len).max() {
        Some(0..4) => Box::new(Hypergraph::<2>::new(edges, bound)),
        Some(4..32) => Box::new(Hypergraph::<5>::new(edges, bound)),
        _ => Box::new(Hypergraph::<10>::new(edges, bound)),
    }
}

struct Hypergraph<const PLANES: usize> {
    vertices: usize,
    incidence: Incidence,
    edges: Vec<Edges<PLANES>>,
    bound: Option<Arc<Bound>>,
}

impl<const PLANES: usize> Hypergraph<PLANES> {
    fn new(rows: &Sparse, bound: Option<Arc<Bound>>) -> Self {
        let mut edges = vec![Edges::NONE; rows.len().div_ceil(64)];
        rows.rows().enumerate().for_each(|(index, edge)| edges[index / 64].add(index % 64, edge.len()));
        Self { vertices: rows.columns, incidence: Incidence::new(rows), edges, bound }
    }

    /// Whether a node whose edges fill this many words is left to `small`.
    fn is_small(&self, words: usize) -> bool {
        self.vertices <= 64 && words <= small::MAX_WORDS && self.bound.is_none()
    }
}

impl<const PLANES: usize> Method for Hypergraph<PLANES> {
    fn root(&self, simd: Detected) -> Box<dyn Tree + '_> {
        let candidates: Vec<u64> =
            (0..self.vertices.div_ceil(64)).map(|word| prefix_word(self.vertices, word)).collect();
        with_simd!(simd, simd => Box::new(Search {
            simd,
            graph: self,
            frames: vec![self.incidence.clone()],
            chosen: vec![0; candidates.len()],
            nodes: vec![Node { edges: self.edges.clone(), candidates, ..Node::default() }],
            depth: 0,
            scratch: Vec::new(),
        }))
    }
}

#[derive(Default)]
struct Node<const PLANES: usize> {
    frame: usize,
    edges: Vec<Edges<PLANES>>,
    candidates: Vec<u64>,
    children: Vec<usize>,
    /// The children that are no longer candidates. The last of them is the one entered.
    barred: usize,
}

impl<const PLANES: usize> Node<PLANES> {
    #[inline(always)]
    fn bar(&mut self, frame: &Incidence, vertex: usize) {
        bits::remove(&mut self.candidates, vertex);
        self.edges.iter_mut().zip(frame.edges_of(vertex)).for_each(|(edges, hit)| edges.lose_candidate(hit));
    }
}

struct Search<'a, S, const PLANES: usize> {
    simd: S,
    graph: &'a Hypergraph<PLANES>,
    /// Each is packed from the one before.
    frames: Vec<Incidence>,
    nodes: Vec<Node<PLANES>>,
    depth: usize,
    chosen: Vec<u64>,
    scratch: Vec<u64>,
}

impl<S: Simd, const PLANES: usize> Search<'_, S, PLANES> {
    #[inline(always)]
    fn find_children(&mut self, out: &mut Output) -> u32 {
        if let Some(bound) = &self.graph.bound
            && self.falls_short(bound, bound.wanted_after(out))
        {
            return 0;
        }
        let (simd, node) = (self.simd, &mut self.nodes[self.depth]);
        let frame = &self.frames[node.frame];
        node.children.clear();
        node.barred = 0;
        let Some(edge) = smallest_edge(&node.edges, |_, edges| edges.unhit) else { return 0 };
        self.scratch.resize(node.edges.len(), 0);
        for word in 0..node.candidates.len() {
            for bit in members(frame.touching(simd, edge / 64, &[1 << (edge % 64)], word, node.candidates[word])) {
                let (vertex, mut unhit) = (64 * word + bit, 0);
                for ((edges, hit), surviving) in node.edges.iter().zip(frame.edges_of(vertex)).zip(&mut self.scratch) {
                    unhit |= edges.unhit & !hit;
                    *surviving = edges.hit_once & !hit;
                }
                let mut is_valid = true;
                for (index, &chosen) in self.chosen.iter().enumerate() {
                    is_valid = is_valid && frame.touching(simd, 0, &self.scratch, index, chosen) == chosen;
                }
                if is_valid && unhit != 0 {
                    node.children.push(vertex);
                    continue;
                } else if is_valid {
                    out.push(&self.chosen, self.chosen.len())[word] |= 1 << bit;
                }
                node.bar(frame, vertex);
            }
        }
        node.children.len() as u32
    }

    /// Whether no transversal below gains `wanted`. Each of some edges with no candidate in common costs a vertex.
    #[inline(always)]
    fn falls_short(&mut self, bound: &Bound, wanted: i64) -> bool {
        let node = &self.nodes[self.depth];
        let frame = &self.frames[node.frame];
        let mut best: i64 = bits::all_members(&self.chosen).map(|vertex| bound.gain(vertex, 1)).sum();
        if bound.has_gains {
            best += bits::all_members(&node.candidates).map(|vertex| bound.gain(vertex, 1).max(0)).sum::<i64>();
        }
        self.scratch.clear();
        self.scratch.extend(node.edges.iter().map(|edges| edges.unhit));
        while bound.has_losses
            && best >= wanted
            && let Some(edge) = smallest_edge(&node.edges, |word, _| self.scratch[word])
        {
            let mut cheapest = None;
            for (word, &candidates) in node.candidates.iter().enumerate() {
                for vertex in members(frame.touching(self.simd, edge / 64, &[1 << (edge % 64)], word, candidates))
                    .map(|bit| 64 * word + bit)
                {
                    cheapest = cheapest.max(Some(bound.gain(vertex, 1).min(0)));
                    self.scratch.iter_mut().zip(frame.edges_of(vertex)).for_each(|(left, hit)| *left &= !hit);
                }
            }
            let Some(cheapest) = cheapest else { return true };
            best += cheapest;
        }
        best < wanted
    }

    #[inline(always)]
    fn enter(&mut self, child: usize) {
        if self.nodes.len() == self.depth + 1 {
            self.nodes.push(Node::default());
        }
        let [parent, node, ..] = &mut self.nodes[self.depth..] else { unreachable!() };
        let frame = &self.frames[parent.frame];
        for sibling in parent.barred..=child {
            parent.bar(frame, parent.children[sibling]);
        }
        parent.barred = child + 1;
        let vertex = parent.children[child];
        bits::insert(&mut self.chosen, vertex);
        self.depth += 1;
        node.frame = parent.frame;
        node.candidates.clone_from(&parent.candidates);
        node.edges.resize(parent.edges.len(), Edges::NONE);
        let (mut relevant, mut unhit) = (0, 0);
        for ((edges, old), hit) in node.edges.iter_mut().zip(&parent.edges).zip(frame.edges_of(vertex)) {
            *edges = old.hit(hit);
            relevant += edges.relevant().count_ones() as usize;
            unhit += edges.unhit.count_ones() as usize;
        }
        let words = relevant.div_ceil(64);
        if (self.graph.is_small(words) && words < node.edges.len())
            || (3 * words <= node.edges.len() && unhit >= WORTH_PACKING)
        {
            self.pack(words);
        }
    }

    /// Moves the current node to a frame of `words` words, without the edges that are hit twice.
    #[inline(always)]
    fn pack(&mut self, words: usize) {
        let node = &mut self.nodes[self.depth];
        if self.frames.len() == node.frame + 1 {
            self.frames.push(Incidence::default());
        }
        let [source, packed, ..] = &mut self.frames[node.frame..] else { unreachable!() };
        packed.pack(self.simd, source, &node.edges, words);
        edges::pack(self.simd, &mut node.edges, words);
        node.frame += 1;
    }
}

impl<S: Simd, const PLANES: usize> Tree for Search<'_, S, PLANES> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        self.simd.vectorize(
            #[inline(always)]
            || self.find_children(out),
        )
    }

    fn descend(&mut self, child: u32) {
        self.simd.vectorize(
            #[inline(always)]
            || self.enter(child as usize),
        );
    }

    fn ascend(&mut self) {
        self.depth -= 1;
        let parent = &self.nodes[self.depth];
        bits::remove(&mut self.chosen, parent.children[parent.barred - 1]);
    }

    fn weight(&self, child: u32) -> f64 {
        weight_after_barring(child)
    }

    fn shortcut(&mut self, out: &mut Output) -> Shortcut {
        let node = &self.nodes[self.depth];
        if !self.graph.is_small(node.edges.len()) {
            return Shortcut::Unavailable;
        }
        small::search(self.simd, &self.frames[node.frame], &node.edges, node.candidates[0], self.chosen[0], out)
    }
}
