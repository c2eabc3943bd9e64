//! The cursor for trees whose nodes are small values that need no undoing.

use super::output::Output;
use super::vectorized::Vectorized;
use super::{Shortcut, Tree};
use crate::simd::Simd;

/// A tree, by its nodes. All but `weight` must be `#[inline(always)]`, to be compiled for each back end.
pub(super) trait Branching {
    type Node: Copy;

    /// Emits the results of `node` and appends its children.
    fn expand(&self, node: &Self::Node, children: &mut Vec<Self::Node>, out: &mut Output);

    fn weight(&self, node: &Self::Node) -> f64;

    /// Emits all results below `node` and returns true, if they are few and there is a faster way to them.
    #[inline(always)]
    fn finish(&mut self, _node: &Self::Node, _out: &mut Output) -> bool {
        false
    }
}

pub(super) fn stacked<B: Branching>(simd: impl Simd, branching: B, root: B::Node) -> impl Tree {
    let mut nodes = Vec::with_capacity(128);
    nodes.push(root);
    let stack = Stack { branching, nodes, current: 0, first_child: 1, ancestors: Vec::with_capacity(64) };
    Vectorized::<_, _, true>(simd, stack)
}

struct Stack<B: Branching> {
    branching: B,
    /// The root, then the children of each node on the path.
    nodes: Vec<B::Node>,
    current: usize,
    /// Where the current node's children start, and where those of each ancestor do.
    first_child: usize,
    ancestors: Vec<usize>,
}

impl<B: Branching> Tree for Stack<B> {
    #[inline(always)]
    fn expand(&mut self, out: &mut Output) -> u32 {
        let node = self.nodes[self.current];
        self.branching.expand(&node, &mut self.nodes, out);
        (self.nodes.len() - self.first_child) as u32
    }

    #[inline(always)]
    fn descend(&mut self, child: u32) {
        self.current = self.first_child + child as usize;
        self.ancestors.push(std::mem::replace(&mut self.first_child, self.nodes.len()));
    }

    #[inline(always)]
    fn ascend(&mut self) {
        self.nodes.truncate(self.first_child);
        self.first_child = self.ancestors.pop().unwrap_or(1);
    }

    fn weight(&self, child: u32) -> f64 {
        self.branching.weight(&self.nodes[self.first_child + child as usize])
    }

    #[inline(always)]
    fn shortcut(&mut self, out: &mut Output) -> Shortcut {
        if self.branching.finish(&self.nodes[self.current], out) { Shortcut::Finished } else { Shortcut::Unavailable }
    }
}
