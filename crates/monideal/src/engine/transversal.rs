//! Smallest-edge branching on bit sets: Murakami and Uno's MMCS, extended to exponents.
//!
//! A vertex is a power x^r, and it hits the generators (edges) that it divides. Each node branches on the edge that
//! is not yet hit and has the fewest candidates, and each child bars its earlier siblings, so nothing comes twice.
//! A chosen vertex needs a witness: an edge that no other hits and whose exponent is exactly r.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::output::Output;
use super::{Method, SizeLimit, Tree, work_estimate};
use crate::bits::{self, Destination, members, prefix_word};
use crate::cells::Cell;
use crate::simd::{Block, Detected, Simd, with_simd};
use crate::sparse::{Entry, Sparse};

pub(super) const MAX_VERTICES: usize = 1023;

pub(super) fn method(ranks: &Sparse, limit: Option<SizeLimit>) -> Box<dyn Method> {
    fn with_planes<C: Cell>(ranks: &Sparse, limit: Option<SizeLimit>) -> Box<dyn Method> {
        match ranks.rows().map(candidates_of).max() {
            Some(0..4) => Box::new(Hypergraph::<C, 2>::new(ranks, limit)),
            Some(4..32) => Box::new(Hypergraph::<C, 5>::new(ranks, limit)),
            _ => Box::new(Hypergraph::<C, 10>::new(ranks, limit)),
        }
    }
    if ranks.max_value() == 1 { with_planes::<u64>(ranks, limit) } else { with_planes::<u16>(ranks, limit) }
}

fn candidates_of(edge: &[Entry]) -> usize {
    edge.iter().map(|entry| entry.value as usize).sum()
}

/// The state of 64 edges.
#[derive(Clone, Copy)]
struct Edges<const PLANES: usize> {
    unhit: u64,
    hit_once: u64,
    /// The number of candidates that hit each edge, in binary: a word for each digit.
    candidates: [u64; PLANES],
}

impl<const PLANES: usize> Edges<PLANES> {
    const NONE: Self = Self { unhit: 0, hit_once: 0, candidates: [0; PLANES] };

    #[inline(always)]
    fn lose_candidate(&mut self, mut borrow: u64) {
        for digit in &mut self.candidates {
            *digit ^= borrow;
            borrow &= *digit;
        }
    }

    /// The fewest candidates of an edge in `among`, and the first such edge.
    #[inline(always)]
    fn smallest(&self, mut among: u64) -> (u64, u64) {
        let mut fewest = u64::from(among == 0);
        for digit in self.candidates.iter().rev() {
            let zeros = among & !digit;
            fewest = 2 * fewest + u64::from(zeros == 0);
            among = if zeros == 0 { among } else { zeros };
        }
        (fewest, among.trailing_zeros().into())
    }
}

/// For each word of edges, the set of each vertex.
#[derive(Clone, Default)]
struct Incidence {
    blocks: usize,
    sets: Vec<Block>,
}

impl Incidence {
    fn reset(&mut self, blocks: usize, words: usize) {
        self.blocks = blocks;
        self.sets.clear();
        self.sets.resize(blocks * words, Block::EMPTY);
    }

    #[inline(always)]
    fn block(&self, word: usize, block: usize) -> &Block {
        &self.sets[word * self.blocks + block]
    }

    #[inline(always)]
    fn get(&self, word: usize, vertex: usize) -> u64 {
        self.block(word, vertex / 8).0[vertex % 8]
    }

    #[inline(always)]
    fn add(&mut self, word: usize, vertex: usize, edges: u64) {
        self.sets[word * self.blocks + vertex / 8].0[vertex % 8] |= edges;
    }
}

/// The edges that each vertex hits and then, unless all ranks are 1, those that it can have as witnesses.
type Frame = Vec<Incidence>;

struct Hypergraph<C, const PLANES: usize> {
    /// Each vertex, and the vertices of its variable.
    vertices: Vec<(Entry, Range<usize>)>,
    frame: Frame,
    edges: Vec<Edges<PLANES>>,
    empty_row: Vec<C>,
    limit: Option<SizeLimit>,
}

impl<C: Cell, const PLANES: usize> Hypergraph<C, PLANES> {
    fn new(ranks: &Sparse, limit: Option<SizeLimit>) -> Self {
        let (mut vertices, mut firsts) = (Vec::new(), Vec::new());
        for (column, top) in ranks.maxima().into_iter().enumerate() {
            let first = vertices.len();
            firsts.push(first);
            vertices.extend((1..=top).map(|rank| (Entry::new(column, rank), first..first + top as usize)));
        }
        let words = ranks.len().div_ceil(64);
        let mut frame = vec![Incidence::default(); if vertices.len() == ranks.columns { 1 } else { 2 }];
        frame.iter_mut().for_each(|incidence| incidence.reset(vertices.len().div_ceil(8), words));
        let mut edges = vec![Edges::NONE; words];
        for (index, edge) in ranks.rows().enumerate() {
            let (word, bit) = (index / 64, index % 64);
            for entry in edge {
                let hitting = firsts[entry.column()]..firsts[entry.column()] + entry.value as usize;
                frame.last_mut().into_iter().for_each(|exact| exact.add(word, hitting.end - 1, 1 << bit));
                hitting.for_each(|vertex| frame[0].add(word, vertex, 1 << bit));
            }
            edges[word].unhit |= 1 << bit;
            let size = candidates_of(edge) as u64;
            edges[word].candidates.iter_mut().zip(0..).for_each(|(digit, place)| *digit |= (size >> place & 1) << bit);
        }
        Self { vertices, frame, edges, empty_row: vec![C::default(); C::width(ranks.columns)], limit }
    }
}

impl<C: Cell, const PLANES: usize> Method for Hypergraph<C, PLANES> {
    fn root(&self, simd: Detected) -> Box<dyn Tree + '_> {
        let count = self.vertices.len();
        let candidates = (0..count.div_ceil(64)).map(|word| prefix_word(count, word)).collect();
        with_simd!(simd, simd => Box::new(Search {
            simd,
            graph: self,
            frames: vec![self.frame.clone()],
            nodes: vec![Node { edges: self.edges.clone(), candidates, ..Node::default() }],
            depth: 0,
            chosen: vec![0; count.div_ceil(8)],
            row: self.empty_row.clone(),
            scratch: Vec::new(),
            pack: (crate::index::tune("TP", 2), crate::index::tune("TU", 16)),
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
    fn bar(&mut self, hits: &Incidence, vertex: usize) {
        bits::remove(&mut self.candidates, vertex);
        self.edges.iter_mut().enumerate().for_each(|(word, edges)| edges.lose_candidate(hits.get(word, vertex)));
    }

    /// The first edge with the fewest candidates among `among(word)`, if there is any.
    #[inline(always)]
    fn smallest_edge(&self, among: impl Fn(usize, &Edges<PLANES>) -> u64) -> Option<usize> {
        let mut best = u64::MAX;
        for (word, edges) in self.edges.iter().enumerate() {
            let (fewest, bit) = edges.smallest(among(word, edges));
            best = best.min(fewest << 32 | (64 * word as u64 + bit));
        }
        (best >> (32 + PLANES) == 0).then_some(best as u32 as usize)
    }

    /// One word of the set of the candidates that hit `edge`.
    #[inline(always)]
    fn hitting(&self, simd: impl Simd, hits: &Incidence, edge: usize, word: usize) -> u64 {
        let (probe, mut vertices) = (simd.splat(1 << (edge % 64)), 0);
        for block in 8 * word..hits.blocks.min(8 * word + 8) {
            let hit = simd.nonempty(simd.and(simd.load(hits.block(edge / 64, block)), probe));
            vertices |= u64::from(hit) << (block % 8 * 8);
        }
        vertices & self.candidates[word]
    }
}

struct Search<'a, S, C, const PLANES: usize> {
    simd: S,
    graph: &'a Hypergraph<C, PLANES>,
    /// Each is packed from the one before.
    frames: Vec<Frame>,
    nodes: Vec<Node<PLANES>>,
    depth: usize,
    /// The chosen vertices, a byte a block.
    chosen: Vec<u8>,
    row: Vec<C>,
    scratch: Vec<u64>,
    pack: (usize, usize),
}

impl<S: Simd, C: Cell, const PLANES: usize> Search<'_, S, C, PLANES> {
    #[inline(always)]
    fn find_children(&mut self, out: &mut Output) -> u32 {
        let room = self.graph.limit.as_ref().map_or(usize::MAX, |limit| limit.load(Relaxed).saturating_sub(self.depth));
        if room < self.row.len() * 64 && self.needs_more_than(room) {
            return 0;
        }
        let (simd, node) = (self.simd, &mut self.nodes[self.depth]);
        let frame = &self.frames[node.frame];
        let (hits, exact) = (&frame[0], &frame[frame.len() - 1]);
        node.children.clear();
        node.barred = 0;
        let Some(edge) = node.smallest_edge(|_, edges| edges.unhit) else { return 0 };
        self.scratch.resize(node.edges.len(), 0);
        for word in 0..node.candidates.len() {
            for vertex in members(node.hitting(simd, hits, edge, word)).map(|bit| 64 * word + bit) {
                let (mut still_unhit, mut own_witnesses) = (0, 0);
                for (word, (edges, surviving)) in node.edges.iter().zip(&mut self.scratch).enumerate() {
                    let missed = !hits.get(word, vertex);
                    still_unhit |= edges.unhit & missed;
                    own_witnesses |= edges.unhit & exact.get(word, vertex);
                    *surviving = edges.hit_once & missed;
                }
                let valid = own_witnesses != 0 && all_witnessed(simd, exact, &self.chosen, &self.scratch);
                if valid && still_unhit != 0 {
                    node.children.push(vertex);
                    continue;
                }
                if valid {
                    let Entry { column, value } = self.graph.vertices[vertex].0;
                    C::set(out.push(&self.row, self.row.len()), column as usize, value);
                }
                node.bar(hits, vertex);
            }
        }
        if room > 1 { node.children.len() as u32 } else { 0 }
    }

    /// Whether more than `room` edges are found that are not hit and have no candidate in common.
    #[inline(always)]
    fn needs_more_than(&mut self, room: usize) -> bool {
        let node = &self.nodes[self.depth];
        let hits = &self.frames[node.frame][0];
        self.scratch.clear();
        self.scratch.extend(node.edges.iter().map(|edges| edges.unhit));
        for _ in 0..=room {
            let Some(edge) = node.smallest_edge(|word, _| self.scratch[word]) else { return false };
            for word in 0..node.candidates.len() {
                for vertex in members(node.hitting(self.simd, hits, edge, word)).map(|bit| 64 * word + bit) {
                    self.scratch.iter_mut().enumerate().for_each(|(word, left)| *left &= !hits.get(word, vertex));
                }
            }
        }
        true
    }

    #[inline(always)]
    fn enter(&mut self, child: usize) {
        if self.nodes.len() == self.depth + 1 {
            self.nodes.push(Node::default());
        }
        let [parent, node, ..] = &mut self.nodes[self.depth..] else { unreachable!() };
        let hits = &self.frames[parent.frame][0];
        for sibling in parent.barred..=child {
            parent.bar(hits, parent.children[sibling]);
        }
        parent.barred = child + 1;
        let vertex = parent.children[child];
        node.frame = parent.frame;
        node.candidates.resize(parent.candidates.len(), 0);
        node.candidates.iter_mut().zip(&parent.candidates).for_each(|(word, old)| *word = *old);
        node.edges.resize(parent.edges.len(), Edges::NONE);
        let (mut relevant, mut unhit) = (0, 0);
        for (word, (edges, old)) in node.edges.iter_mut().zip(&parent.edges).enumerate() {
            let hit = hits.get(word, vertex);
            *edges = Edges { unhit: old.unhit & !hit, hit_once: old.hit_once & !hit | old.unhit & hit, ..*old };
            relevant += (edges.unhit | edges.hit_once).count_ones() as usize;
            unhit += edges.unhit.count_ones() as usize;
        }
        let (power, same_variable) = &self.graph.vertices[vertex];
        if same_variable.len() > 1 {
            for other in same_variable.clone() {
                if bits::contains(&node.candidates, other) {
                    node.bar(hits, other);
                }
            }
        }
        self.chosen[vertex / 8] ^= 1 << (vertex % 8);
        C::set(&mut self.row, power.column(), power.value);
        self.depth += 1;
        if self.pack.0 * relevant.div_ceil(64) <= node.edges.len() && unhit >= self.pack.1 {
            self.pack(relevant.div_ceil(64));
        }
    }

    /// Moves the current node to a frame of `words` words, without the edges that are hit twice.
    #[inline(always)]
    fn pack(&mut self, words: usize) {
        let (simd, node) = (self.simd, &mut self.nodes[self.depth]);
        if self.frames.len() == node.frame + 1 {
            self.frames.push(vec![Incidence::default(); self.frames[0].len()]);
        }
        let [source, packed, ..] = &mut self.frames[node.frame..] else { unreachable!() };
        packed.iter_mut().for_each(|incidence| incidence.reset(source[0].blocks, words + 1));
        let mut count = 0;
        for word in 0..node.edges.len() {
            // Packed edges never lie after their source, so the node is packed in place.
            let old = std::mem::replace(&mut node.edges[word], Edges::NONE);
            let (keep, to) = (old.unhit | old.hit_once, Destination::after(count));
            if keep == 0 {
                continue;
            }
            count += keep.count_ones() as usize;
            let spread = |set: u64| to.spread(simd.pack_bits(set, keep));
            for (source, packed) in source.iter().zip(packed.iter_mut()) {
                for vertex in 0..self.graph.vertices.len() {
                    let (low, high) = spread(source.get(word, vertex));
                    packed.add(to.word, vertex, low);
                    packed.add(to.word + 1, vertex, high);
                }
            }
            for (target, half) in [(to.word, 0), ((to.word + 1).min(word), 1)] {
                let (edges, part) = (&mut node.edges[target], |set| <[u64; 2]>::from(spread(set))[half]);
                edges.unhit |= part(old.unhit);
                edges.hit_once |= part(old.hit_once);
                edges.candidates.iter_mut().zip(old.candidates).for_each(|(digit, old)| *digit |= part(old));
            }
        }
        node.edges.truncate(words);
        node.frame += 1;
    }
}

/// Whether each chosen vertex has a witness among the `surviving` edges.
#[inline(always)]
fn all_witnessed(simd: impl Simd, exact: &Incidence, chosen: &[u8], surviving: &[u64]) -> bool {
    let mut lacking = 0;
    for (block, &chosen) in chosen.iter().enumerate() {
        let mut found = simd.splat(0);
        for (word, &edges) in surviving.iter().enumerate() {
            found = simd.or(found, simd.and(simd.load(exact.block(word, block)), simd.splat(edges)));
        }
        lacking |= chosen & !simd.nonempty(found);
    }
    lacking == 0
}

impl<S: Simd, C: Cell, const PLANES: usize> Tree for Search<'_, S, C, PLANES> {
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
        let vertex = parent.children[parent.barred - 1];
        self.chosen[vertex / 8] ^= 1 << (vertex % 8);
        C::set(&mut self.row, self.graph.vertices[vertex].0.column(), 0);
    }

    fn weight(&self, child: u32) -> f64 {
        // Each barred sibling takes away about a third of the work.
        work_estimate(2, child.min(40)) / work_estimate(3, child.min(40))
    }
}
