//! An eight-way k-d tree, in which each node knows the lower corner and the first row of each child.
//!
//! A query wants the *first* row below a bound. It skips a child whose corner is not below the bound, or whose first
//! row comes after the best so far, and tests all eight children with one comparison a column. Building takes O(p log
//! p).
//!
//! The k-d trees on crates.io answer nearest-neighbour and range queries, mostly in a dimension that is fixed at
//! compile time. None prunes by the first row, so a query would have to list all rows below the bound.

use super::{Points, UNBOUNDED};
use crate::simd::{Lanes, Simd};
use crate::storage::arranging::Arrange;
use crate::storage::bits::members;

/// Marks a child that is a single row.
const LEAF: u32 = u32::MAX;
/// The rows looked at to choose the column to split.
const SAMPLE: usize = 32;
/// Seven waiting siblings on each of the 11 levels of 2^32 rows.
const MAX_WAITING: usize = 80;

/// A node is `columns + 2` vectors with a lane a child: the lower corner, the first row, and the child's node.
/// Children ascend by first row. The root is the last node.
pub(crate) struct KdTree {
    columns: usize,
    nodes: Vec<Lanes>,
}

impl KdTree {
    pub(super) fn new(points: &Points) -> Self {
        let mut tree = Self { columns: points.columns, nodes: Vec::new() };
        tree.build(points, &mut (0..points.len() as u64).collect::<Vec<_>>());
        tree
    }

    fn node(&self, number: u32) -> &[Lanes] {
        &self.nodes[number as usize * (self.columns + 2)..][..self.columns + 2]
    }

    /// Adds the node of these rows after its children. The high half of each row number is scratch space.
    fn build(&mut self, points: &Points, rows: &mut [u64]) -> u32 {
        let mut child_size = 1;
        while 8 * child_size < rows.len() {
            child_size *= 8;
        }
        if child_size > 1 {
            partition(points, rows, child_size);
        }
        let mut children: Vec<(u32, u32)> = Vec::with_capacity(8);
        for part in rows.chunks_mut(child_size) {
            children.push(match part {
                [row] => (*row as u32, LEAF),
                _ => {
                    let child = self.build(points, part);
                    (self.node(child)[self.columns][0], child)
                }
            });
        }
        children.arrange();
        let start = self.nodes.len();
        self.nodes.resize(start + self.columns + 2, [UNBOUNDED; 8]);
        for (lane, (first_row, child)) in children.into_iter().enumerate() {
            for column in 0..self.columns {
                self.nodes[start + column][lane] = match child {
                    LEAF => points.at(first_row as usize, column),
                    _ => self.node(child)[column].into_iter().fold(UNBOUNDED, u32::min),
                };
            }
            self.nodes[start + self.columns][lane] = first_row;
            self.nodes[start + self.columns + 1][lane] = child;
        }
        (start / (self.columns + 2)) as u32
    }

    #[inline(always)]
    pub(super) fn first_below(&self, simd: impl Simd, bound: &[u32], end: usize) -> Option<usize> {
        let mut best = end as u32;
        let mut waiting = [0; MAX_WAITING];
        waiting[0] = (self.nodes.len() / (self.columns + 2) - 1) as u32;
        let mut count = 1;
        while count > 0 {
            count -= 1;
            let (corner, links) = self.node(waiting[count]).split_at(self.columns);
            let mut open = simd.less_lanes(&links[0], &[best; 8]);
            for (lowest, &limit) in corner.iter().zip(bound) {
                open &= simd.less_lanes(lowest, &[limit; 8]);
            }
            // Last child first, so that the one with the first row is taken next.
            for lane in members(open.reverse_bits().into()).map(|bit| 7 - bit) {
                if links[1][lane] == LEAF {
                    best = links[0][lane];
                } else {
                    waiting[count] = links[1][lane];
                    count += 1;
                }
            }
        }
        Some(best as usize).filter(|&row| row < end)
    }
}

/// Arranges the rows so that each run of `size` lies in a small box, by halving along the widest column.
fn partition(points: &Points, rows: &mut [u64], size: usize) {
    if rows.len() <= size {
        return;
    }
    let spread = |&column: &usize| {
        let sample = rows.iter().step_by(rows.len().div_ceil(SAMPLE));
        let ranks = sample.map(|&row| points.at(row as u32 as usize, column));
        let (low, high) = ranks.fold((u32::MAX, 0), |(low, high), rank| (low.min(rank), high.max(rank)));
        high - low
    };
    let column = (0..points.columns).max_by_key(spread).unwrap_or(0);
    for row in rows.iter_mut() {
        *row = u64::from(points.at(*row as u32 as usize, column)) << 32 | u64::from(*row as u32);
    }
    let middle = rows.len().div_ceil(size) / 2 * size;
    rows.select_nth_unstable(middle);
    let (low, high) = rows.split_at_mut(middle);
    partition(points, low, size);
    partition(points, high, size);
}
