//! Places in a tree as shares of its estimated work, for progress and for shards.
//!
//! The root has the shares from 0 to 1, and each node hands its shares to its children by their weights.

use super::output::Output;
use super::walker::Span;
use super::{Path, Tree};

/// No node with a smaller share than this, or at a greater depth, is looked into for progress.
const FINEST_SHARE: f64 = 1e-7;
const DEEPEST: usize = 4096;

/// Expands the current node, and returns where each child starts and where the last one ends.
fn borders(tree: &mut dyn Tree, start: f64, end: f64) -> Vec<f64> {
    let weights: Vec<f64> = (0..tree.expand(&mut Output::muted())).map(|child| tree.weight(child)).collect();
    let total: f64 = weights.iter().sum();
    let mut before = 0.0;
    let starts = weights.into_iter().map(|weight| {
        let border = start + (end - start) * (before / total);
        before += weight;
        border
    });
    starts.chain([end]).collect()
}

/// The share of the work that comes before the node at `path`. `tree` is at its root.
pub(crate) fn share_before(tree: &mut dyn Tree, path: &[u32]) -> f64 {
    let (mut start, mut end) = (0.0, 1.0);
    for &child in path.iter().take(DEEPEST) {
        match borders(tree, start, end).get(child as usize..) {
            Some(&[first, second, ..]) => (start, end) = (first, second),
            _ => return end,
        }
        if end - start < FINEST_SHARE {
            break;
        }
        tree.descend(child);
    }
    start
}

/// The nodes at which `slices` equal shares of the work begin, for the ascending slice numbers in `wanted`.
/// Number `slices` is the end. `tree` is at its root.
pub(crate) fn slice_starts(tree: &mut dyn Tree, slices: u64, wanted: &[u64]) -> Vec<Path> {
    // Going on until a node is smaller than a slice puts every border within a slice of its place.
    let finest = 1.0 / slices as f64;
    let mut path: Path = Vec::new();
    let mut levels = vec![borders(tree, 0.0, 1.0)];
    let locate = |&slice: &u64| {
        let share = slice as f64 / slices as f64;
        if slice == 0 {
            return Vec::new();
        }
        if slice == slices || levels[0].len() == 1 {
            return Span::END.to_vec();
        }
        while levels[path.len()].last().is_some_and(|&end| end <= share) {
            levels.pop();
            path.pop();
            tree.ascend();
        }
        loop {
            let level = &levels[path.len()];
            let Some(child) = level.partition_point(|&border| border <= share).checked_sub(1) else {
                return path.clone();
            };
            let (start, end) = (level[child], level[child + 1]);
            if end - start <= finest || path.len() == DEEPEST {
                return [path.as_slice(), &[child as u32]].concat();
            }
            path.push(child as u32);
            tree.descend(child as u32);
            levels.push(borders(tree, start, end));
        }
    };
    wanted.iter().map(locate).collect()
}
