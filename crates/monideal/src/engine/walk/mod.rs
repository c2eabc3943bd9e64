//! The paper's incremental algorithm, depth first.
//!
//! Whether β^(α,u) is kept depends only on β and the generators, and no two parents share a child, so the
//! components of the successive ideals form a tree. At a node β, α is the first generator strictly below it.
//! The child u exists when each other finite b_k has a witness (a generator that matches β only in k) that comes
//! before α and is below it in u. That is d(β, u) < a_u. A child with nothing alive is a component.

mod frame;
mod one_word;
mod sets;

use std::sync::Arc;

use super::bound::Bound;
use super::output::Output;
use super::vectorized::Vectorized;
use super::{Method, Shortcut, Tree, work_estimate};
use crate::simd::{Detected, Simd, with_simd};
use crate::storage::bits::{all_members, members, prefix_word};
use crate::storage::cells::{Rank, with_rank};
use crate::storage::matrix::Matrix;
use frame::Frame;
use one_word::OneWord;
use sets::Sets;

/// With more generators alive than this, the child that keeps most goes last and so takes its parent's place.
/// Without that, a chain of p nodes would hold p sets of p bits.
const MANY_ALIVE: usize = 1024;
/// With more generators alive than this, their least ranks are too low to be worth a scan by a bound.
const SCANNED_ALIVE: usize = 64;
/// Under a bound, the kernel gets only subtrees with no more generators alive than this, since it does not prune.
const FEW_ALIVE: u32 = 4;
const NO_SLOT: usize = usize::MAX;

/// `sorted` has a row that is not 0. Any order is right, and lex order has no dead ends on a generic ideal.
pub(crate) fn method(sorted: &Matrix, bound: Option<Arc<Bound>>) -> Box<dyn Method> {
    let (generators, longest) = (sorted.len(), sorted.rows().map(<[_]>::len).max().unwrap_or(0));
    with_rank!(sorted.max_value(), R => Box::new(Root { frame: Frame::<R>::new(sorted), generators, longest, bound }))
}

struct Root<R> {
    frame: Frame<R>,
    generators: usize,
    /// The most variables of a generator.
    longest: usize,
    bound: Option<Arc<Bound>>,
}

impl<R: Rank> Method for Root<R> {
    fn root(&self, simd: Detected) -> Box<dyn Tree + '_> {
        with_simd!(simd, simd => Box::new(Vectorized::<_, _>(simd, Walk {
            simd,
            beta: vec![R::default(); self.frame.columns],
            slots: vec![NO_SLOT; self.frame.columns],
            frames: vec![self.frame.clone()],
            nodes: vec![Node { sets: Sets::root(self.generators), ..Node::default() }],
            top: 0,
            steps: Vec::new(),
            finite: Vec::new(),
            scratch: Vec::new(),
            one_word: OneWord::new(self.frame.columns, self.longest),
            bound: self.bound.clone(),
            lowest: Vec::new(),
            copying: 4 * self.frame.words,
        })))
    }
}

#[derive(Default)]
struct Node {
    frame: usize,
    sets: Sets,
    alpha: usize,
    /// The variable of each child that is not a component.
    children: Vec<usize>,
}

impl Node {
    /// For a variable of α. `earlier` is scratch space, with the words up to that of α.
    #[inline(always)]
    fn has_child<R: Rank>(
        &self,
        simd: impl Simd,
        frame: &Frame<R>,
        u: usize,
        slot: usize,
        earlier: &mut [u64],
    ) -> bool {
        let rank = frame.rank(u, self.alpha);
        for (earlier, ranks) in earlier.iter_mut().zip(frame.column(u)) {
            *earlier = simd.less(ranks, rank);
        }
        // Counting the witnesses that come after α would yield components twice.
        earlier[self.alpha / 64] &= prefix_word(self.alpha % 64, 0);
        self.sets.all_witnessed(simd, earlier, slot)
    }

    /// Emits the child for `u` if it is a component, and else lists it.
    #[inline(always)]
    fn add_child<R: Rank>(&mut self, simd: impl Simd, frame: &Frame<R>, u: usize, beta: &[R], out: &mut Output) {
        let (first, rank) = (self.alpha / 64, frame.rank(u, self.alpha));
        for (ranks, alive) in frame.column(u)[first..].iter().zip(&self.sets.alive[first..]) {
            if simd.less(ranks, rank) & alive != 0 {
                return self.children.push(u);
            }
        }
        out.push(beta, frame.columns)[u] = rank;
    }
}

/// What going back up has to undo.
struct Step<R> {
    column: usize,
    rank: R,
    top: usize,
}

struct Walk<S, R> {
    simd: S,
    /// 0 stands for ∞.
    beta: Vec<R>,
    slots: Vec<usize>,
    /// Each is packed from the one before.
    frames: Vec<Frame<R>>,
    /// The current node is at `top`, above its ancestors that have children left. The rest is kept for its memory.
    nodes: Vec<Node>,
    top: usize,
    steps: Vec<Step<R>>,
    /// The variable of each slot.
    finite: Vec<usize>,
    scratch: Vec<u64>,
    one_word: OneWord,
    bound: Option<Arc<Bound>>,
    lowest: Vec<u32>,
    /// What copying and packing frames has cost for each column since work was last charged.
    copying: usize,
}

#[inline(always)]
fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// The number of generators alive in the child of `node` for `column`.
#[inline(always)]
fn alive_in_child<R: Rank>(simd: impl Simd, frame: &Frame<R>, node: &Node, column: usize) -> usize {
    let rank = frame.rank(column, node.alpha);
    let mut alive = 0;
    for (ranks, word) in frame.column(column).iter().zip(&node.sets.alive) {
        alive += (simd.less(ranks, rank) & word).count_ones() as usize;
    }
    alive
}

impl<S: Simd, R: Rank> Walk<S, R> {
    /// Whether no component below gains enough. Each b_u stays, or falls to the rank of a generator that is alive.
    #[inline(always)]
    fn falls_short(&mut self, out: &mut Output) -> bool {
        let (Some(bound), node) = (&self.bound, &self.nodes[self.top]) else { return false };
        let frame = &self.frames[node.frame];
        self.lowest.clear();
        self.lowest.resize(frame.columns, 1);
        if bound.has_losses && count(&node.sets.alive) <= SCANNED_ALIVE {
            for (u, lowest) in self.lowest.iter_mut().enumerate() {
                let ranks = all_members(&node.sets.alive).map(|alive| frame.rank(u, alive).widen());
                *lowest = ranks.filter(|&rank| rank > 0).min().unwrap_or(bound.top_rank(u));
            }
        }
        let best = |u: usize| match self.beta[u].widen() {
            0 => bound.best_between(u, self.lowest[u], bound.top_rank(u)).max(bound.if_absent),
            rank => bound.best_between(u, self.lowest[u], rank),
        };
        let slack = (0..frame.columns).map(best).sum::<i64>() - bound.wanted_after(out);
        if slack < 0 {
            return true;
        }
        // No b_u can lose more than the slack. A generator that is below all those limits would stay alive.
        self.scratch.clone_from(&node.sets.alive);
        for u in 0..frame.columns {
            let limit = R::narrow(bound.least_rank_gaining(u, best(u) - slack).min(bound.top_rank(u)));
            self.scratch.iter_mut().zip(frame.column(u)).for_each(
                #[inline(always)]
                |(word, ranks)| *word &= self.simd.less(ranks, limit),
            );
        }
        self.scratch.iter().any(|&word| word != 0)
    }
}

impl<S: Simd, R: Rank> Tree for Walk<S, R> {
    #[inline(always)]
    fn expand(&mut self, out: &mut Output) -> u32 {
        if self.falls_short(out) {
            return 0;
        }
        let (simd, node) = (self.simd, &mut self.nodes[self.top]);
        let frame = &self.frames[node.frame];
        node.alpha = node.sets.first_alive();
        node.children.clear();
        let (mut tests, mut scanned) = (frame.columns + 8, 0);
        if frame.columns <= 16 {
            let witnessed = if frame.columns <= 8 {
                node.sets.witnessed_columns::<R, 1>(simd, frame, node.alpha, &self.finite)
            } else {
                node.sets.witnessed_columns::<R, 2>(simd, frame, node.alpha, &self.finite)
            };
            for u in members(witnessed) {
                node.add_child(simd, frame, u, &self.beta, out);
            }
        } else {
            self.scratch.resize(node.alpha / 64 + 1, 0);
            (tests, scanned) = (2, frame.columns * (1 + std::mem::take(&mut self.copying)));
            let alpha = node.alpha;
            for u in (0..frame.columns).filter(|&u| frame.rank(u, alpha) != R::default()) {
                tests += 1;
                if node.has_child(simd, frame, u, self.slots[u], &mut self.scratch) {
                    node.add_child(simd, frame, u, &self.beta, out);
                }
            }
        }
        out.charge((scanned + tests * (frame.words + 2) * (1 + node.sets.slots / 16)) / 6);
        if frame.words > MANY_ALIVE / 64 && count(&node.sets.alive) > MANY_ALIVE {
            let mut heaviest = (0, 0);
            for (child, &u) in node.children.iter().enumerate() {
                heaviest = heaviest.max((alive_in_child(simd, frame, node, u), child));
            }
            if heaviest.0 > 0 {
                node.children[heaviest.1..].rotate_left(1);
            }
        }
        node.children.len() as u32
    }

    #[inline(always)]
    fn descend(&mut self, child: u32) {
        if self.nodes.len() == self.top + 1 {
            self.nodes.push(Node::default());
        }
        let [parent, node, ..] = &mut self.nodes[self.top..] else { unreachable!() };
        let (column, frame) = (parent.children[child as usize], &self.frames[parent.frame]);
        let (rank, slot) = (frame.rank(column, parent.alpha), self.slots[column].min(self.finite.len()));
        self.steps.push(Step { column, rank: self.beta[column], top: self.top });
        (self.beta[column], self.slots[column]) = (rank, slot);
        if slot == self.finite.len() {
            self.finite.push(column);
        }
        let relevant = node.sets.narrow(self.simd, &parent.sets, frame.column(column), rank);
        let words = relevant.div_ceil(64);
        node.frame = parent.frame;
        // Packing pays when half of the bits are dead.
        if 2 * words <= frame.words {
            node.frame += 1;
            if self.frames.len() == node.frame {
                self.frames.push(Frame::default());
            }
            let [source, packed, ..] = &mut self.frames[parent.frame..] else { unreachable!() };
            packed.pack(self.simd, source, &node.sets.relevant, words);
            self.copying += 2 * source.words;
            node.sets.recompute(self.simd, packed, relevant, &self.finite, &self.beta);
        } else {
            node.sets.inherit(self.simd, &parent.sets, slot);
        }
        if child as usize + 1 == parent.children.len() {
            std::mem::swap(parent, node);
        } else {
            self.top += 1;
        }
    }

    fn ascend(&mut self) {
        let Some(Step { column, rank, top }) = self.steps.pop() else { return };
        (self.beta[column], self.top) = (rank, top);
        if rank == R::default() {
            self.slots[column] = NO_SLOT;
            self.finite.pop();
        }
    }

    #[inline(always)]
    fn weight(&self, child: u32) -> f64 {
        let node = &self.nodes[self.top];
        work_estimate(alive_in_child(self.simd, &self.frames[node.frame], node, node.children[child as usize]), 4)
    }

    fn shortcut(&mut self, out: &mut Output) -> Shortcut {
        let node = &self.nodes[self.top];
        let frame = &self.frames[node.frame];
        if frame.words > 1 || (self.bound.is_some() && node.sets.alive[0].count_ones() > FEW_ALIVE) {
            return Shortcut::Unavailable;
        }
        self.one_word.search(
            self.simd,
            frame.single_words(),
            &self.beta,
            [node.sets.alive[0], node.sets.relevant[0]],
            out,
        )
    }
}
