//! The walk below a node with at most 64 relevant generators, in at most 64 variables.
//!
//! Every set is one word, so a node is a small value; `step` finds its children. The top of the tree is walked depth
//! first, so that it can pause at any node. Subtrees that cannot be large are set aside for `levels`, which is faster
//! but does not pause; all of them are finished before a pause is reported.

mod levels;
mod step;

use crate::engine::Shortcut;
use crate::engine::output::Output;
use crate::simd::Simd;
use crate::storage::bits::members;
use crate::storage::cells::Rank;
use levels::Levels;
use step::{Generators, Node, Table};

/// A search from fewer alive generators than this has too few nodes to fill the groups of `levels`.
const FEWEST_ALIVE_FOR_LEVELS: u32 = 8;
/// About the most components of a subtree that is searched without a pause.
const MOST_WITHOUT_PAUSE: u32 = 100_000;

pub(super) struct OneWord {
    /// That for the number of variables, made when it is first needed.
    kernel: Option<Box<dyn std::any::Any>>,
    /// A subtree with no more generators alive is set aside.
    most_alive: u32,
}

impl OneWord {
    /// No generator has more than `longest` variables.
    pub(super) fn new(variables: usize, longest: usize) -> Self {
        // The upper bound theorem limits the components of so many generators, and so does the number of children.
        let by_variables = match variables {
            0..=8 => 40,
            9..=10 => 28,
            11..=12 => 20,
            13..=16 => 14,
            17..=32 => 6,
            _ => 3,
        };
        Self { kernel: None, most_alive: MOST_WITHOUT_PAUSE.ilog(longest.max(2) as u32).max(by_variables) }
    }

    /// `sets` are the alive and the relevant generators.
    pub(super) fn search<R: Rank>(
        &mut self,
        simd: impl Simd,
        columns: &[[R; 64]],
        beta: &[R],
        sets: [u64; 2],
        out: &mut Output,
    ) -> Shortcut {
        let most_alive =
            if sets[0].count_ones() < FEWEST_ALIVE_FOR_LEVELS.min(self.most_alive) { 0 } else { self.most_alive };
        macro_rules! with_blocks {
            ($blocks:literal) => {{
                let kernel = self.kernel.get_or_insert_with(|| Kernel::<R, $blocks>::boxed());
                let kernel: &mut Kernel<R, $blocks> = kernel.downcast_mut().expect("the variables do not change");
                simd.vectorize(
                    #[inline(always)]
                    move || kernel.run(simd, columns, Node::root(beta, sets), most_alive, out),
                )
            }};
        }
        match columns.len() {
            0..=8 => with_blocks!(1),
            9..=16 => with_blocks!(2),
            17..=32 => with_blocks!(4),
            33..=64 => with_blocks!(8),
            _ => Shortcut::Unavailable,
        }
    }
}

/// The memory of the kernel, for `BLOCKS` blocks of eight variables.
struct Kernel<R, const BLOCKS: usize> {
    table: Table<BLOCKS>,
    /// The nodes that have children left.
    stack: Vec<Parent<R, BLOCKS>>,
    /// The child that was taken at each depth of the current path. At least one generator dies at each.
    path: [u32; 64],
    levels: Levels<R, BLOCKS>,
}

struct Parent<R, const BLOCKS: usize> {
    node: Node<R, BLOCKS>,
    depth: usize,
    /// The variables of the children that are not yet entered, and the number of those that are.
    waiting: u64,
    entered: u32,
}

impl<R: Rank, const BLOCKS: usize> Kernel<R, BLOCKS> {
    /// Inlined, its large value would make every search probe the pages of a stack frame of that size.
    #[cold]
    #[inline(never)]
    fn boxed() -> Box<Self> {
        Box::new(Self { table: Table::new(), stack: Vec::new(), path: [0; 64], levels: Levels::new() })
    }

    #[inline(always)]
    fn run(
        &mut self,
        simd: impl Simd,
        columns: &[[R; 64]],
        root: Node<R, BLOCKS>,
        most_alive: u32,
        out: &mut Output,
    ) -> Shortcut {
        let mut generators = Generators::new(simd, columns, &mut self.table);
        let (mut node, mut depth) = (root, 0);
        self.stack.clear();
        let ending = loop {
            if node.alive() <= most_alive {
                self.levels.set_aside(node);
            } else {
                let children = generators.children(&mut node);
                members(children.components).for_each(|u| generators.emit(&node, u, out));
                if children.others != 0 {
                    self.stack.push(Parent { node, depth, waiting: children.others, entered: 0 });
                }
            }
            let Some(parent) = self.stack.last_mut() else { break Shortcut::Finished };
            generators.write_child(&parent.node, parent.waiting.trailing_zeros() as usize, &mut node);
            (self.path[parent.depth], depth) = (parent.entered, parent.depth + 1);
            (parent.waiting, parent.entered) = (parent.waiting & (parent.waiting - 1), parent.entered + 1);
            if parent.waiting == 0 {
                self.stack.pop();
            }
            if out.tick(1 + BLOCKS) {
                break Shortcut::Interrupted(self.path[..depth].to_vec());
            } else if self.levels.has_enough() {
                self.levels.finish(&mut generators, out);
            }
        };
        self.levels.finish(&mut generators, out);
        ending
    }
}
