//! The bottom of the tree, with a memory of recent subtrees.
//!
//! What lies below a node depends only on its open and barred vertices, and in a sparse graph the same ones are left
//! again and again. All results go to one list, so those of a subtree are a stretch of it. A table that forgets on a
//! collision finds that stretch, and a repeated subtree costs a copy of it.

use std::array::from_fn;
use std::ops::Range;

use super::{Graph, Node, is_empty, size};
use crate::engine::output::Output;
use crate::engine::walker::NODE_TICKS;
use crate::simd::Simd;

/// So many open vertices have at most 3^8 results, which are found without a pause.
pub(super) const MOST_OPEN: usize = 24;
/// With longer sets, the table would leave the cache.
pub(super) const MOST_WORDS: usize = 4;
/// The list starts anew beyond this many words.
const LIST_WORDS: usize = 1 << 14;
/// The table grows with the work, so that a short search does not pay for it.
const TABLE_SIZES: Range<usize> = 64..1 << 12;

#[derive(Clone, Copy)]
struct Subtree<const WORDS: usize> {
    top: Node<WORDS>,
    /// Where its results start, among all that have been listed, and their number.
    start: usize,
    results: usize,
}

#[derive(Default)]
pub(super) struct Recent<const WORDS: usize> {
    covers: Vec<[u64; WORDS]>,
    /// The results before those of `covers`.
    forgotten: usize,
    table: Vec<Subtree<WORDS>>,
    searched: usize,
    ticks: usize,
}

impl<const WORDS: usize> Recent<WORDS> {
    #[inline(always)]
    pub(super) fn emit_all_below(
        &mut self,
        simd: impl Simd,
        graph: &Graph<WORDS>,
        node: &Node<WORDS>,
        out: &mut Output,
    ) {
        self.tidy();
        let first = self.covers.len();
        self.list(simd, graph, node);
        self.covers[first..].iter().for_each(|cover| graph.emit(cover, out));
        out.charge(std::mem::take(&mut self.ticks));
    }

    #[inline(always)]
    fn tidy(&mut self) {
        if WORDS * self.covers.len() > LIST_WORDS {
            self.forgotten += self.covers.len();
            self.covers.clear();
        }
        if self.table.len() < TABLE_SIZES.end && self.searched >= 2 * self.table.len() {
            // No node that is looked up is without open vertices.
            let top = Node { cover: [0; WORDS], open: [0; WORDS], barred: [0; WORDS] };
            self.table = vec![Subtree { top, start: 0, results: 0 }; TABLE_SIZES.start.max(4 * self.table.len())];
        }
    }

    /// Appends the results below a node that has open vertices.
    #[inline(always)]
    fn list(&mut self, simd: impl Simd, graph: &Graph<WORDS>, node: &Node<WORDS>) {
        // One open vertex is not worth a look at the table.
        if size(&node.open) == 1 {
            let closed = &graph.closed.as_flattened()[first(&node.open)];
            if is_empty(&from_fn::<_, WORDS, _>(|i| node.barred[i] & !closed[i])) {
                self.covers.push(from_fn(|i| node.cover[i] ^ node.open[i]));
            }
            return;
        }
        let (place, start) = (hash(node) & (self.table.len() - 1), self.covers.len());
        let known = &self.table[place];
        let differences: [u64; WORDS] =
            from_fn(|i| (known.top.open[i] ^ node.open[i]) | (known.top.barred[i] ^ node.barred[i]));
        if is_empty(&differences) && known.start >= self.forgotten {
            let change: [u64; WORDS] = from_fn(|i| known.top.cover[i] ^ node.cover[i]);
            for index in (known.start - self.forgotten..).take(known.results) {
                let cover = self.covers[index];
                self.covers.push(from_fn(|i| cover[i] ^ change[i]));
            }
        } else {
            self.search(simd, graph, node);
            self.table[place] =
                Subtree { top: *node, start: self.forgotten + start, results: self.covers.len() - start };
        }
    }

    fn search(&mut self, simd: impl Simd, graph: &Graph<WORDS>, node: &Node<WORDS>) {
        simd.vectorize(
            #[inline(always)]
            move || {
                let ticks = graph.for_each_child(
                    *node,
                    #[inline(always)]
                    |child| {
                        if is_empty(&child.open) {
                            self.covers.push(child.cover)
                        } else {
                            self.list(simd, graph, child)
                        }
                    },
                );
                (self.searched, self.ticks) = (self.searched + 1, self.ticks + ticks + NODE_TICKS);
            },
        );
    }
}

#[inline(always)]
fn hash<const WORDS: usize>(node: &Node<WORDS>) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64, word: usize| {
        (hash ^ node.open[word] ^ node.barred[word].rotate_left(29)).wrapping_mul(GOLDEN_RATIO)
    };
    // The highest bits are the best mixed.
    ((0..WORDS).fold(0, mix) >> (64 - TABLE_SIZES.end.ilog2())) as usize
}

/// Of a set that is not empty.
#[inline(always)]
fn first<const WORDS: usize>(set: &[u64; WORDS]) -> usize {
    let in_word = |later: usize, word: usize| {
        if set[word] == 0 { later } else { 64 * word + set[word].trailing_zeros() as usize }
    };
    (0..WORDS).rev().fold(0, in_word)
}
