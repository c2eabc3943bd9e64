//! Sets of edges, 64 to a word.
//!
//! The number of candidates of each edge is kept in bit planes, so counting down for 64 edges, or finding the smallest
//! of them, takes a few operations for each binary digit. Edges that are hit twice are squeezed out on the way down, so
//! a node costs by the edges that still matter.

use std::array::from_fn;

use crate::simd::{Block, Simd};
use crate::storage::matrix::Entry;

/// The state of 64 edges.
#[derive(Clone, Copy)]
pub(super) struct Edges<const PLANES: usize> {
    pub(super) unhit: u64,
    pub(super) hit_once: u64,
    /// The number of candidates that each edge has, in binary: a word for each digit.
    candidates: [u64; PLANES],
}

impl<const PLANES: usize> Edges<PLANES> {
    pub(super) const NONE: Self = Self { unhit: 0, hit_once: 0, candidates: [0; PLANES] };

    pub(super) fn add(&mut self, edge: usize, size: usize) {
        self.unhit |= 1 << edge;
        self.candidates.iter_mut().zip(0..).for_each(|(digit, place)| *digit |= (size as u64 >> place & 1) << edge);
    }

    /// An edge that is hit twice never matters again.
    #[inline(always)]
    pub(super) fn relevant(&self) -> u64 {
        self.unhit | self.hit_once
    }

    /// Counts down for the edges in `borrow`.
    #[inline(always)]
    pub(super) fn lose_candidate(&mut self, mut borrow: u64) {
        for digit in &mut self.candidates {
            *digit ^= borrow;
            borrow &= *digit;
        }
    }

    /// The state after choosing a vertex that hits the edges `hit`.
    #[inline(always)]
    pub(super) fn hit(&self, hit: u64) -> Self {
        Self { unhit: self.unhit & !hit, hit_once: self.hit_once & !hit | self.unhit & hit, ..*self }
    }

    /// The fewest candidates of an edge in `among`, and the first such edge. Without any, more than can be counted.
    #[inline(always)]
    fn smallest(&self, mut among: u64) -> (u64, u64) {
        let mut fewest = u64::from(among == 0);
        for digit in self.candidates.iter().rev() {
            let zeros = among & !digit;
            fewest = 2 * fewest + u64::from(zeros == 0);
            among = std::hint::select_unpredictable(zeros == 0, among, zeros);
        }
        (fewest, among.trailing_zeros().into())
    }
}

/// The first edge with the fewest candidates among those that `among(word, edges)` names, if there is any.
#[inline(always)]
pub(super) fn smallest_edge<const PLANES: usize>(
    all: &[Edges<PLANES>],
    among: impl Fn(usize, &Edges<PLANES>) -> u64,
) -> Option<usize> {
    let mut best = u64::MAX;
    for (word, edges) in all.iter().enumerate() {
        let (fewest, bit) = edges.smallest(among(word, edges));
        best = best.min(fewest << 32 | (64 * word as u64 + bit));
    }
    (best >> (32 + PLANES) == 0).then_some(best as u32 as usize)
}

/// The bits of a set that came before the word being packed, and with it.
#[derive(Clone, Copy, Default)]
struct Packed {
    before: usize,
    after: usize,
}

impl Packed {
    #[inline(always)]
    fn next(self, keep: u64) -> Self {
        Self { before: self.after, after: self.after + keep.count_ones() as usize }
    }

    /// Adds `bits` to the `open` word. Returns that word, and leaves in `open` the one that the next bits go to.
    #[inline(always)]
    fn add(self, open: &mut u64, bits: u64) -> u64 {
        let word = *open | bits << (self.before % 64);
        let overflow = bits >> 1 >> (63 - self.before % 64);
        *open = std::hint::select_unpredictable(self.after / 64 > self.before / 64, overflow, word);
        word
    }
}

/// Keeps only the relevant edges, which fill `words` words. None moves to a later word, so it is done in place.
#[inline(always)]
pub(super) fn pack<const PLANES: usize>(simd: impl Simd, all: &mut Vec<Edges<PLANES>>, words: usize) {
    let (mut packed, mut open) = (Packed::default(), Edges::NONE);
    for word in 0..all.len() {
        let (old, keep) = (all[word], all[word].relevant());
        packed = packed.next(keep);
        all[packed.before / 64] = Edges {
            unhit: packed.add(&mut open.unhit, simd.pack_bits(old.unhit, keep)),
            hit_once: packed.add(&mut open.hit_once, simd.pack_bits(old.hit_once, keep)),
            candidates: from_fn(
                #[inline(always)]
                |digit| packed.add(&mut open.candidates[digit], simd.pack_bits(old.candidates[digit], keep)),
            ),
        };
    }
    all[packed.after / 64] = open;
    all.truncate(words);
}

/// The edges of each vertex: for each eight vertices, a block a word.
#[derive(Clone, Default)]
pub(super) struct Incidence {
    pub(super) blocks: usize,
    /// One more than the edges fill, as room for packing.
    stride: usize,
    sets: Vec<Block>,
}

impl Incidence {
    /// `vertices` has the vertex of each column.
    pub(super) fn new<'a>(edges: impl ExactSizeIterator<Item = &'a [Entry]>, vertices: &[usize]) -> Self {
        let (blocks, stride) = (vertices.len().div_ceil(8), edges.len().div_ceil(64) + 1);
        let mut sets = vec![Block::EMPTY; blocks * stride];
        for (index, edge) in edges.enumerate() {
            for vertex in edge.iter().map(|entry| vertices[entry.column()]) {
                sets[vertex / 8 * stride + index / 64].0[vertex % 8] |= 1 << (index % 64);
            }
        }
        Self { blocks, stride, sets }
    }

    #[inline(always)]
    pub(super) fn block(&self, block: usize) -> &[Block] {
        &self.sets[block * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub(super) fn edges_of(&self, vertex: usize) -> impl Iterator<Item = u64> {
        self.block(vertex / 8).iter().map(move |sets| sets.0[vertex % 8])
    }

    /// Those of the vertices `among`, word `index` of a set, that have one of `edges`, which start at word `first`.
    #[inline(always)]
    pub(super) fn touching(&self, simd: impl Simd, first: usize, edges: &[u64], index: usize, among: u64) -> u64 {
        let mut vertices = 0;
        for block in 8 * index..self.blocks.min(8 * index + 8) {
            if (among >> (block % 8 * 8)) as u8 != 0 {
                let mut found = simd.splat(0);
                for (sets, &edges) in self.block(block)[first..].iter().zip(edges) {
                    found = simd.or(found, simd.and(simd.load(sets), simd.splat(edges)));
                }
                vertices |= u64::from(simd.nonempty(found)) << (block % 8 * 8);
            }
        }
        vertices & among
    }

    /// Becomes `source` with only the relevant of its `edges`, which fill `words` words.
    #[inline(always)]
    pub(super) fn pack<const PLANES: usize>(
        &mut self,
        simd: impl Simd,
        source: &Self,
        edges: &[Edges<PLANES>],
        words: usize,
    ) {
        (self.blocks, self.stride) = (source.blocks, words + 1);
        self.sets.resize(self.sets.len().max(self.blocks * self.stride), Block::EMPTY);
        for (block, target) in self.sets.chunks_exact_mut(self.stride).take(self.blocks).enumerate() {
            let (mut packed, mut open) = (Packed::default(), Block::EMPTY);
            for (sets, edges) in source.block(block).iter().zip(edges) {
                let keep = edges.relevant();
                if keep != 0 {
                    packed = packed.next(keep);
                    let target = &mut target[packed.before / 64].0;
                    for ((word, open), &set) in target.iter_mut().zip(&mut open.0).zip(&sets.0) {
                        *word = packed.add(open, simd.pack_bits(set, keep));
                    }
                }
            }
            target[packed.after / 64] = open;
        }
    }
}
