//! A changing set of vectors, in a wide tree that finds those above a point.
//!
//! A vector is only ever replaced by lower ones, so they stay in its leaf and no corner has to grow.
//!
//! An R-tree such as `rstar` fixes its dimension at compile time and needs numbers, where these vectors have any length
//! and any ordered values.

use crate::storage::arranging::Arrange;

/// The rows of a node are the bits of one word.
const MOST_ROWS: usize = 64;
/// New nodes have room to grow.
const NEW_LEAF_ROWS: usize = 32;
const NEW_CHILDREN: usize = 32;

/// Methods take the length `n` of the vectors, which is not 0, and where they have an `N`, that of [`length`].
pub(super) struct CornerTree<K> {
    /// In a leaf, the vectors. Otherwise, the least vector above all those of each child.
    rows: Vec<K>,
    children: Vec<Self>,
    /// The next cut is along this one.
    axis: usize,
}

/// The length `n` of the vectors, as a constant where `N` is not 0. Loops of a constant length are several times faster.
#[inline(always)]
pub(super) fn length<const N: usize>(n: usize) -> usize {
    if N > 0 { N } else { n }
}

#[inline(always)]
fn is_below<K: Ord>(point: &[K], bound: &[K]) -> bool {
    point.iter().zip(bound).fold(true, |all, (a, b)| all & (a < b))
}

impl<K: Ord + Clone> CornerTree<K> {
    pub(super) fn new(mut vectors: Vec<K>, n: usize) -> Self {
        let mut leaves = Vec::new();
        Self::cut_into_leaves(&mut vectors, n, 0, &mut leaves);
        Self::root_of(leaves, n)
    }

    fn cut_into_leaves(vectors: &mut [K], n: usize, axis: usize, leaves: &mut Vec<Self>) {
        let len = vectors.len() / n;
        if len > NEW_LEAF_ROWS {
            partition(vectors, n, axis);
            let (low, high) = vectors.split_at_mut(len / 2 * n);
            for half in [low, high] {
                Self::cut_into_leaves(half, n, (axis + 1) % n, leaves);
            }
        } else if len > 0 {
            leaves.push(Self { rows: vectors.to_vec(), children: Vec::new(), axis });
        }
    }

    fn root_of(mut nodes: Vec<Self>, n: usize) -> Self {
        while nodes.len() > 1 {
            nodes = Self::parents_of(nodes, n, 0);
        }
        nodes.pop().unwrap_or(Self { rows: Vec::new(), children: Vec::new(), axis: 0 })
    }

    fn parents_of(nodes: Vec<Self>, n: usize, axis: usize) -> Vec<Self> {
        let mut parents = Vec::new();
        for (index, node) in nodes.into_iter().enumerate() {
            if index % NEW_CHILDREN == 0 {
                parents.push(Self { rows: Vec::new(), children: Vec::new(), axis });
            }
            parents[index / NEW_CHILDREN].adopt(node, n);
        }
        parents
    }

    fn adopt(&mut self, child: Self, n: usize) {
        let start = self.rows.len();
        self.rows.extend_from_slice(&child.rows[..n]);
        child.write_corner::<0>(&mut self.rows[start..]);
        self.children.push(child);
    }

    fn write_corner<const N: usize>(&self, corner: &mut [K]) {
        let n = length::<N>(corner.len());
        for (k, largest) in corner[..n].iter_mut().enumerate() {
            *largest = self.rows.chunks_exact(n).fold(self.rows[k].clone(), |largest, row| largest.max(row[k].clone()));
        }
    }

    /// Nodes of a proper size in place of one that is empty or too large.
    fn into_pieces(mut self, n: usize) -> Vec<Self> {
        if self.children.is_empty() {
            let mut leaves = Vec::new();
            Self::cut_into_leaves(&mut self.rows, n, self.axis, &mut leaves);
            return leaves;
        }
        let mut keyed: Vec<_> = self.rows[self.axis..].iter().step_by(n).zip(self.children).collect();
        keyed.arrange_with(|a, b| a.0.cmp(b.0));
        Self::parents_of(keyed.into_iter().map(|(_, child)| child).collect(), n, (self.axis + 1) % n)
    }

    pub(super) fn append_to(&self, all: &mut Vec<K>) {
        if self.children.is_empty() {
            all.extend_from_slice(&self.rows);
        }
        self.children.iter().for_each(|child| child.append_to(all));
    }

    pub(super) fn has_one_above(&self, point: &[K]) -> bool {
        self.rows.chunks_exact(point.len()).enumerate().any(|(index, row)| {
            is_below(point, row) && self.children.get(index).is_none_or(|child| child.has_one_above(point))
        })
    }

    /// Moves each vector that is strictly above `point` to `removed`, and takes in its place those that `replace`
    /// appends to `added` for it.
    pub(super) fn replace_above<const N: usize>(
        &mut self,
        point: &[K],
        [removed, added]: [&mut Vec<K>; 2],
        replace: &mut impl FnMut(&[K], &mut Vec<K>),
    ) {
        let n = point.len();
        self.replace_within::<N>(point, [removed, added], replace);
        if self.rows.len() > MOST_ROWS * n {
            let root = std::mem::replace(self, Self::root_of(Vec::new(), n));
            *self = Self::root_of(root.into_pieces(n), n);
        }
    }

    /// It may leave the node itself empty or too large.
    fn replace_within<const N: usize>(
        &mut self,
        point: &[K],
        [removed, added]: [&mut Vec<K>; 2],
        replace: &mut impl FnMut(&[K], &mut Vec<K>),
    ) {
        let n = length::<N>(point.len());
        let (point, is_leaf, first_new) = (&point[..n], self.children.is_empty(), added.len());
        let rows = self.rows.chunks_exact(n).enumerate();
        let mut above = rows.fold(0u64, |set, (index, row)| set | u64::from(is_below(point, row)) << index);
        // From the last row down, so that only rows that are done change places.
        while let Some(index) = above.checked_ilog2().map(|index| index as usize) {
            above ^= 1 << index;
            if is_leaf {
                let vector = &self.rows[index * n..][..n];
                replace(vector, added);
                removed.extend_from_slice(vector);
                self.remove_row(index, n);
            } else {
                let known = removed.len();
                self.children[index].replace_within::<N>(point, [removed, added], replace);
                if removed.len() > known {
                    self.mend::<N>(index, n);
                }
            }
        }
        if is_leaf {
            let new = &added[first_new..];
            if self.rows.len() + new.len() > self.rows.capacity() {
                // Doubling would waste up to half of all memory.
                self.rows.reserve_exact(new.len() + 8 * n);
            }
            self.rows.extend_from_slice(new);
        }
    }

    /// Takes account of a change in a child.
    fn mend<const N: usize>(&mut self, index: usize, n: usize) {
        let child = &self.children[index];
        if (1..=MOST_ROWS * n).contains(&child.rows.len()) {
            child.write_corner::<N>(&mut self.rows[index * n..][..n]);
        } else {
            self.remove_row(index, n);
            let pieces = self.children.swap_remove(index).into_pieces(n);
            pieces.into_iter().for_each(|piece| self.adopt(piece, n));
        }
    }

    /// The last row takes its place.
    #[inline(always)]
    fn remove_row(&mut self, index: usize, n: usize) {
        let last = self.rows.len() - n;
        let (others, last_row) = self.rows.split_at_mut(last);
        if let Some(row) = others.get_mut(index * n..(index + 1) * n) {
            row.swap_with_slice(last_row);
        }
        self.rows.truncate(last);
    }
}

/// Moves the half of the vectors that is lowest along `axis` to the front.
fn partition<K: Ord + Clone>(vectors: &mut [K], n: usize, axis: usize) {
    let half = vectors.len() / n / 2;
    let mut keyed: Vec<(K, u32)> = vectors[axis..].iter().step_by(n).cloned().zip(0..).collect();
    keyed.select_nth_unstable_by(half, |a, b| a.0.cmp(&b.0));
    let (front, back) = vectors.split_at_mut(half * n);
    let places = |part: std::ops::Range<usize>| keyed[part].iter().map(|&(_, place)| place as usize);
    let low_in_back = places(0..half).filter_map(|place| place.checked_sub(half));
    for (low, high) in low_in_back.zip(places(half..keyed.len()).filter(|&place| place < half)) {
        back[low * n..][..n].swap_with_slice(&mut front[high * n..][..n]);
    }
}
