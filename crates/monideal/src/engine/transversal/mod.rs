//! Squarefree ideals by smallest-edge branching on bit sets: Murakami and Uno's MMCS.
//!
//! Variables are vertices, generators are edges, and components are minimal transversals. Each node branches on the
//! edge that is not yet hit and has the fewest candidates, and each child bars its earlier siblings, so nothing comes
//! twice. Every chosen vertex must keep a witness: an edge that no other hits. Once it has one that no
//! candidate can hit, it is safe, and its edges are forgotten. A node costs its candidates times its edges over 64.

mod edges;
mod small;

use std::borrow::Cow;
use std::sync::Arc;

use super::bound::Bound;
use super::output::Output;
use super::vectorized::Vectorized;
use super::{Method, Shortcut, Tree, weight_after_barring};
use crate::simd::{Detected, Simd, with_simd};
use crate::storage::bits::{self, members};
use crate::storage::lists::places;
use crate::storage::matrix::{Entry, Matrix};
use edges::{Edges, Incidence, smallest_edge};

pub(crate) const MAX_VERTICES: usize = 1023;
/// With fewer edges left to hit, a subtree is too small to pay for packing.
const WORTH_PACKING: usize = 16;
const WORTH_FORGETTING: usize = 2;

/// The order of the vertices, which is that of a node's children, and which breaks ties between edges.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numbering {
    /// That of the columns, for work units of version 1.
    AsGiven,
    /// Those in most edges first: barring them early leaves the later siblings least to do.
    ByFrequency,
}

pub(crate) fn method(edges: &Matrix, bound: Option<Arc<Bound>>, numbering: Numbering) -> Box<dyn Method> {
    let is_by_frequency = numbering == Numbering::ByFrequency;
    let columns = if is_by_frequency { edges.columns_by_size(|size| !size) } else { (0..edges.columns).collect() };
    let vertices = places(columns.iter().copied());
    let order = if is_by_frequency { descending_lex(edges, &vertices) } else { edges.row_numbers() };
    let incidence = Incidence::new(order.iter().map(|&row| edges.row(row as usize)), &vertices);
    let sizes = order.iter().map(|&row| edges.row(row as usize).len());
    match sizes.clone().max() {
        Some(0..4) => Box::new(Hypergraph::<2>::new(columns, incidence, sizes, bound)),
        Some(4..32) => Box::new(Hypergraph::<5>::new(columns, incidence, sizes, bound)),
        _ => Box::new(Hypergraph::<10>::new(columns, incidence, sizes, bound)),
    }
}

/// The numbers of the edges, by their first 96 vertices.
fn descending_lex(edges: &Matrix, vertices: &[usize]) -> Vec<u32> {
    let weights: Vec<u128> = vertices.iter().map(|&vertex| if vertex < 96 { 1 << (127 - vertex) } else { 0 }).collect();
    let key = |(number, edge): (u32, &[Entry])| {
        !edge.iter().fold(!number as u128, |key, entry| key | weights[entry.column()])
    };
    let mut keys: Vec<u128> = (0..).zip(edges.rows()).map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}

struct Hypergraph<const PLANES: usize> {
    vertices: usize,
    /// The column of each vertex.
    columns: Vec<usize>,
    incidence: Incidence,
    edges: Vec<Edges<PLANES>>,
    bound: Option<Arc<Bound>>,
}

impl<const PLANES: usize> Hypergraph<PLANES> {
    fn new(
        columns: Vec<usize>,
        incidence: Incidence,
        sizes: impl ExactSizeIterator<Item = usize>,
        bound: Option<Arc<Bound>>,
    ) -> Self {
        let mut edges = vec![Edges::NONE; sizes.len().div_ceil(64)];
        sizes.enumerate().for_each(|(index, size)| edges[index / 64].add(index % 64, size));
        Self { vertices: columns.len(), columns, incidence, edges, bound }
    }
}

impl<const PLANES: usize> Method for Hypergraph<PLANES> {
    fn root(&self, simd: Detected) -> Box<dyn Tree + '_> {
        let candidates = bits::prefix(self.vertices);
        with_simd!(simd, simd => Box::new(Vectorized::<_, _>(simd, Search {
            simd,
            graph: self,
            frames: vec![Cow::Borrowed(&self.incidence)],
            chosen: vec![0; candidates.len()],
            nodes: vec![Node { edges: self.edges.clone(), at_risk: vec![0; candidates.len()], candidates, ..Node::default() }],
            depth: 0,
            scratch: Vec::new(),
            entry_ticks: 0,
        })))
    }
}

#[derive(Default)]
struct Node<const PLANES: usize> {
    frame: usize,
    edges: Vec<Edges<PLANES>>,
    candidates: Vec<u64>,
    /// The chosen vertices that may still lose all their witnesses.
    at_risk: Vec<u64>,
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
    frames: Vec<Cow<'a, Incidence>>,
    nodes: Vec<Node<PLANES>>,
    depth: usize,
    /// By column.
    chosen: Vec<u64>,
    scratch: Vec<u64>,
    /// What it took to enter the current node.
    entry_ticks: usize,
}

impl<S: Simd, const PLANES: usize> Search<'_, S, PLANES> {
    /// Whether no transversal below gains `wanted`. Each of some edges with no candidate in common costs a vertex.
    #[inline(always)]
    fn falls_short(&mut self, bound: &Bound, wanted: i64) -> bool {
        let node = &self.nodes[self.depth];
        let frame = &self.frames[node.frame];
        let gain = |vertex: usize| bound.gain(self.graph.columns[vertex], 1);
        let mut best: i64 = match bound.is_on_size {
            true => -self.chosen.iter().map(|word| i64::from(word.count_ones())).sum::<i64>(),
            false => bits::all_members(&self.chosen).map(|column| bound.gain(column, 1)).sum(),
        };
        if bound.has_gains {
            best += bits::all_members(&node.candidates).map(|vertex| gain(vertex).max(0)).sum::<i64>();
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
                    cheapest = cheapest.max(Some(gain(vertex).min(0)));
                    self.scratch.iter_mut().zip(frame.edges_of(vertex)).for_each(|(left, hit)| *left &= !hit);
                }
            }
            let Some(cheapest) = cheapest else { return true };
            best += cheapest;
        }
        best < wanted
    }

    /// Drops the candidates that hit no new edge, and the witnesses of the vertices that the others cannot harm.
    /// That changes nothing in the tree. Returns the number of edges that still matter.
    #[inline(always)]
    fn forget_safe_vertices(&mut self) -> usize {
        let (simd, node) = (self.simd, &mut self.nodes[self.depth]);
        let frame = &self.frames[node.frame];
        self.scratch.clear();
        self.scratch.extend(node.edges.iter().map(|edges| edges.unhit));
        for (index, candidates) in node.candidates.iter_mut().enumerate() {
            *candidates = frame.touching(simd, 0, &self.scratch, index, *candidates);
        }
        self.scratch.iter_mut().zip(&node.edges).for_each(|(unharmed, edges)| *unharmed = edges.hit_once);
        for vertex in bits::all_members(&node.candidates) {
            self.scratch.iter_mut().zip(frame.edges_of(vertex)).for_each(|(unharmed, hit)| *unharmed &= !hit);
        }
        for (index, at_risk) in node.at_risk.iter_mut().enumerate() {
            let safe = frame.touching(simd, 0, &self.scratch, index, *at_risk);
            *at_risk ^= safe;
            for vertex in members(safe).map(|bit| 64 * index + bit) {
                node.edges.iter_mut().zip(frame.edges_of(vertex)).for_each(|(edges, hit)| edges.hit_once &= !hit);
            }
        }
        self.entry_ticks += node.edges.len() * frame.blocks / 4;
        node.edges.iter().map(|edges| edges.relevant().count_ones() as usize).sum()
    }

    /// Whether the current node is left to `small` once its edges fill this many words.
    #[inline(always)]
    fn is_small(&self, words: usize) -> bool {
        let Node { candidates, at_risk, .. } = &self.nodes[self.depth];
        let vertices =
            || candidates.iter().zip(at_risk).map(|(open, chosen)| (open | chosen).count_ones()).sum::<u32>();
        words <= small::MAX_WORDS && self.graph.bound.is_none() && (self.graph.vertices <= 64 || vertices() <= 64)
    }

    /// Moves the current node to a frame of `words` words, without the edges that are hit twice.
    #[inline(always)]
    fn pack(&mut self, words: usize) {
        let node = &mut self.nodes[self.depth];
        if self.frames.len() == node.frame + 1 {
            self.frames.push(Cow::default());
        }
        let [source, packed, ..] = &mut self.frames[node.frame..] else { unreachable!() };
        packed.to_mut().pack(self.simd, source, &node.edges, words);
        self.entry_ticks += node.edges.len() * (1 + source.blocks);
        edges::pack(self.simd, &mut node.edges, words);
        node.frame += 1;
    }
}

impl<S: Simd, const PLANES: usize> Tree for Search<'_, S, PLANES> {
    #[inline(always)]
    fn expand(&mut self, out: &mut Output) -> u32 {
        if let Some(bound) = &self.graph.bound {
            out.charge(8 + 2 * self.nodes[self.depth].edges.len());
            if self.falls_short(bound, bound.wanted_after(out)) {
                return 0;
            }
        }
        let (simd, node) = (self.simd, &mut self.nodes[self.depth]);
        let frame = &self.frames[node.frame];
        node.children.clear();
        node.barred = 0;
        let Some(edge) = smallest_edge(&node.edges, |_, edges| edges.unhit) else { return 0 };
        self.scratch.resize(node.edges.len(), 0);
        let ticks_per_vertex = 2 + node.edges.len() * (8 + frame.blocks) / 24;
        out.charge(ticks_per_vertex + self.entry_ticks);
        for word in 0..node.candidates.len() {
            for bit in members(frame.touching(simd, edge / 64, &[1 << (edge % 64)], word, node.candidates[word])) {
                let (vertex, mut unhit) = (64 * word + bit, 0);
                out.charge(ticks_per_vertex);
                for ((edges, hit), surviving) in node.edges.iter().zip(frame.edges_of(vertex)).zip(&mut self.scratch) {
                    unhit |= edges.unhit & !hit;
                    *surviving = edges.hit_once & !hit;
                }
                let mut is_valid = true;
                for (index, &at_risk) in node.at_risk.iter().enumerate() {
                    is_valid = is_valid && frame.touching(simd, 0, &self.scratch, index, at_risk) == at_risk;
                }
                if is_valid && unhit != 0 {
                    node.children.push(vertex);
                    continue;
                } else if is_valid {
                    bits::insert(out.push(&self.chosen, self.chosen.len()), self.graph.columns[vertex]);
                }
                node.bar(frame, vertex);
            }
        }
        node.children.len() as u32
    }

    #[inline(always)]
    fn descend(&mut self, child: u32) {
        if self.nodes.len() == self.depth + 1 {
            self.nodes.push(Node::default());
        }
        let [parent, node, ..] = &mut self.nodes[self.depth..] else { unreachable!() };
        let frame = &self.frames[parent.frame];
        for sibling in parent.barred..=child as usize {
            parent.bar(frame, parent.children[sibling]);
        }
        parent.barred = child as usize + 1;
        let vertex = parent.children[child as usize];
        bits::insert(&mut self.chosen, self.graph.columns[vertex]);
        self.depth += 1;
        node.frame = parent.frame;
        node.candidates.clone_from(&parent.candidates);
        node.at_risk.clone_from(&parent.at_risk);
        bits::insert(&mut node.at_risk, vertex);
        node.edges.resize(parent.edges.len(), Edges::NONE);
        let (mut relevant, mut unhit) = (0, 0);
        for ((edges, old), hit) in node.edges.iter_mut().zip(&parent.edges).zip(frame.edges_of(vertex)) {
            *edges = old.hit(hit);
            relevant += edges.relevant().count_ones() as usize;
            unhit += edges.unhit.count_ones() as usize;
        }
        let before = node.edges.len();
        self.entry_ticks = before / 2;
        if unhit >= WORTH_FORGETTING && (before > small::MAX_WORDS || self.graph.vertices > 64) {
            relevant = self.forget_safe_vertices();
        }
        let words = relevant.div_ceil(64);
        let becomes_small =
            self.is_small(words) && words < before && (unhit > WORTH_FORGETTING || self.graph.vertices <= 64);
        if becomes_small || (3 * words <= before && unhit >= WORTH_PACKING) {
            self.pack(words);
        }
    }

    fn ascend(&mut self) {
        self.depth -= 1;
        let parent = &self.nodes[self.depth];
        bits::remove(&mut self.chosen, self.graph.columns[parent.children[parent.barred - 1]]);
    }

    fn weight(&self, child: u32) -> f64 {
        weight_after_barring(child)
    }

    fn shortcut(&mut self, out: &mut Output) -> Shortcut {
        let node = &self.nodes[self.depth];
        if !self.is_small(node.edges.len()) {
            return Shortcut::Unavailable;
        }
        out.charge(self.entry_ticks);
        let Node { edges, candidates, at_risk, .. } = node;
        small::search(
            self.simd,
            &self.frames[node.frame],
            edges,
            small::Vertices { candidates, at_risk, chosen: &self.chosen, columns: &self.graph.columns },
            out,
        )
    }
}
