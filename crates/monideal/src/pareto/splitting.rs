//! Disjoint boxes of a front with so many ties that most boxes of its bounds would be flat.
//!
//! A node is a box with the points that reach into it. One of them dominates a corner. What is left of the box is one
//! child for each objective: better than that point there, and no better in those before. No child is flat.

use super::boxes::Region;
use crate::engine::output::Output;
use crate::engine::{Method, Tree};
use crate::simd::Detected;

/// Its rows are the better corner of a box and then the worse one.
pub(super) struct Splitting {
    /// Flat, as ranks that are lower for better values.
    pub(super) points: Vec<u32>,
    /// The two corners of the whole.
    pub(super) corners: Vec<u32>,
    pub(super) region: Region,
}

impl Method for Splitting {
    fn root(&self, _: Detected) -> Box<dyn Tree + '_> {
        let points = self.points.chunks(self.corners.len() / 2).collect();
        Box::new(Cursor { region: self.region, path: vec![Node::new(self.corners.clone(), points)] })
    }
}

struct Node<'a> {
    corners: Vec<u32>,
    points: Vec<&'a [u32]>,
    /// The better corner of what the chosen point dominates, and the objectives in which that leaves room.
    pivot: Vec<u32>,
    children: Vec<usize>,
}

impl<'a> Node<'a> {
    fn new(corners: Vec<u32>, points: Vec<&'a [u32]>) -> Self {
        let (better, worse) = corners.split_at(corners.len() / 2);
        let inside = |point: &'a [u32]| point.iter().zip(better).map(|(&own, &better)| own.max(better));
        // The point that leaves the fewest children, and then the least of the box.
        let rest = |&point: &&'a [u32]| {
            let gaps = inside(point).zip(better).map(|(own, better)| u64::from(own - better));
            gaps.fold((0, 0), |(count, sum), gap| (count + u32::from(gap > 0), sum + gap))
        };
        let pivot: Vec<u32> =
            points.iter().copied().min_by_key(rest).map_or_else(Vec::new, |best| inside(best).collect());
        debug_assert!(pivot.iter().zip(worse).all(|(own, worse)| own < worse), "each point reaches into the box");
        let children = (0..pivot.len()).filter(|&k| pivot[k] > better[k]).collect();
        Self { corners, points, pivot, children }
    }

    fn points_of_child(&self, child: u32) -> impl Iterator<Item = &'a [u32]> {
        let k = self.children[child as usize];
        self.points.iter().copied().filter(move |point| point[k] < self.pivot[k])
    }
}

struct Cursor<'a> {
    region: Region,
    path: Vec<Node<'a>>,
}

impl<'a> Cursor<'a> {
    fn node(&self) -> &Node<'a> {
        &self.path[self.path.len() - 1]
    }
}

impl Tree for Cursor<'_> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        let node = self.node();
        out.charge(16 + node.points.len() * node.pivot.len() / 8);
        if node.points.is_empty() == (self.region == Region::NonDominated) {
            out.push(&node.corners, node.corners.len())[..node.pivot.len()].copy_from_slice(&node.pivot);
        }
        node.children.len() as u32
    }

    fn descend(&mut self, child: u32) {
        let (parent, mut corners) = (self.node(), self.node().corners.clone());
        let k = parent.children[child as usize];
        corners[..k].copy_from_slice(&parent.pivot[..k]);
        corners[parent.pivot.len() + k] = parent.pivot[k];
        self.path.push(Node::new(corners, parent.points_of_child(child).collect()));
    }

    fn ascend(&mut self) {
        self.path.pop();
    }

    fn weight(&self, child: u32) -> f64 {
        1.0 + self.node().points_of_child(child).count() as f64
    }
}
