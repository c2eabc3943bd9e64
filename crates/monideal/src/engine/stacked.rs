//! The cursor for trees whose nodes are small values that need no undoing.

use super::Tree;
use super::output::Output;

pub(super) trait Branching {
    type Node: Copy;

    /// Emits the results of `node` and appends its children.
    fn expand(&self, node: Self::Node, children: &mut Vec<Self::Node>, out: &mut Output);

    fn weight(&self, node: &Self::Node) -> f64;
}

pub(super) struct Stacked<B: Branching> {
    branching: B,
    /// The root, then the children of each node on the path.
    nodes: Vec<B::Node>,
    current: usize,
    /// Where the current node's children start, and where those of each ancestor do.
    first_child: usize,
    ancestors: Vec<usize>,
}

impl<B: Branching> Stacked<B> {
    pub(super) fn new(branching: B, root: B::Node) -> Self {
        let mut nodes = Vec::with_capacity(128);
        nodes.push(root);
        Self { branching, nodes, current: 0, first_child: 1, ancestors: Vec::with_capacity(64) }
    }
}

impl<B: Branching> Tree for Stacked<B> {
    #[inline(always)]
    fn expand(&mut self, out: &mut Output) -> u32 {
        self.branching.expand(self.nodes[self.current], &mut self.nodes, out);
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
}
