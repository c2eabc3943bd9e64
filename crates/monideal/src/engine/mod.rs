//! The search trees that find components, each on a matrix of ranks.
//!
//! Every method is a [`Tree`] whose subtrees are independent, so one walker gives all of them threads, work units,
//! progress and early stops. A tree's shape depends only on the ideal, never on the back end or the threads.

pub(crate) mod bound;
pub(crate) mod faces;
pub(crate) mod graph;
pub(crate) mod indexed;
pub(crate) mod outline;
pub(crate) mod output;
pub(crate) mod product;
pub(crate) mod sparse;
mod stacked;
pub(crate) mod sweep;
pub(crate) mod transversal;
mod vectorized;
pub(crate) mod walk;
pub(crate) mod walker;
pub(crate) mod watched;

use crate::simd::Detected;
use crate::storage::tally::{Grouping, Tally};
use crate::{Options, Result};
use output::Output;
use walker::{Span, Trail};

/// The child numbers that lead from the root to a node. Nodes are visited in the order of their paths.
pub(crate) type Path = Vec<u32>;

/// What the threads of one search share.
pub(crate) trait Method: Send + Sync {
    /// A new cursor, at the root.
    fn root(&self, simd: Detected) -> Box<dyn Tree + '_>;

    /// The number of rows in disjoint `spans`, if it is known without listing them.
    fn tally(&self, _spans: &[Span], _grouping: Grouping, _options: &Options) -> Result<Option<Tally>> {
        Ok(None)
    }
}

/// A cursor in a search tree. Each node is expanded once, and then its children are entered in ascending order.
pub(crate) trait Tree {
    /// Emits the results of the current node itself, and returns the number of its children.
    fn expand(&mut self, out: &mut Output) -> u32;

    fn descend(&mut self, child: u32);

    fn ascend(&mut self);

    /// A positive guess at the work below a child, relative to its siblings. Asked before any is entered.
    fn weight(&self, child: u32) -> f64;

    /// Searches all below the current node, which is not yet expanded, if there is a faster way than node by node.
    fn shortcut(&mut self, _out: &mut Output) -> Shortcut {
        Shortcut::Unavailable
    }

    /// [`Trail::advance`], compiled for this tree.
    fn advance(&mut self, trail: &mut Trail, out: &mut Output) -> Option<Path> {
        trail.advance(self, out)
    }
}

pub(crate) enum Shortcut {
    Unavailable,
    Finished,
    /// It was interrupted just before this node, whose path starts at the current node.
    Interrupted(Path),
}

/// `size` to the power `exponent`, rounded alike on every machine: shards must agree on their borders.
fn work_estimate(size: usize, exponent: u32) -> f64 {
    (0..exponent).fold(1.0, |product, _| product * size as f64)
}

/// The weight of a child that bars its earlier siblings: each takes away about a third of the work.
fn weight_after_barring(child: u32) -> f64 {
    work_estimate(2, child.min(40)) / work_estimate(3, child.min(40))
}
