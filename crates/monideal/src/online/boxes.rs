//! A changing set of vectors, in a tree that finds those above a point.
//!
//! A vector is only ever replaced by lower ones, so they stay in its leaf and no corner has to grow.

/// A leaf is built with at most this many vectors, and split when it has twice as many.
const LEAF_SIZE: usize = 32;

pub(super) struct Boxes<K> {
    /// The number of vectors.
    len: usize,
    /// At or above all of them, unless there are none.
    corner: Vec<K>,
    content: Content<K>,
}

enum Content<K> {
    /// Vector after vector.
    Leaf(Vec<K>),
    Halves(Box<[Boxes<K>; 2]>),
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

impl<K: Ord + Clone> Boxes<K> {
    /// `vectors` are `n` long, and `n` is not 0. The first cut is along `axis`.
    pub(super) fn new(mut vectors: Vec<K>, n: usize, axis: usize) -> Self {
        Self::of_slice(&mut vectors, n, axis, &mut Vec::new())
    }

    fn of_slice(vectors: &mut [K], n: usize, axis: usize, scratch: &mut Vec<K>) -> Self {
        let len = vectors.len() / n;
        let content = if len <= LEAF_SIZE {
            Content::Leaf(vectors.to_vec())
        } else {
            partition(vectors, n, axis, scratch);
            let (low, high) = vectors.split_at_mut(len / 2 * n);
            Content::Halves(Box::new([low, high].map(|half| Self::of_slice(half, n, (axis + 1) % n, scratch))))
        };
        let mut boxes = Self { len, corner: Vec::new(), content };
        boxes.refresh::<0>(n);
        boxes
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    fn refresh<const N: usize>(&mut self, n: usize) {
        let (n, corner) = (length::<N>(n), &mut self.corner);
        corner.clear();
        match &self.content {
            Content::Leaf(vectors) => {
                self.len = vectors.len() / n;
                corner
                    .extend((0..n).filter_map(|k| vectors.chunks_exact(n).map(|vector| &vector[k]).fold(None, larger)));
            }
            Content::Halves(halves) => {
                self.len = halves[0].len + halves[1].len;
                corner.extend(
                    (0..n).filter_map(|k| halves.iter().filter_map(|half| half.corner.get(k)).fold(None, larger)),
                );
            }
        }
    }

    pub(super) fn append_to(&self, all: &mut Vec<K>) {
        match &self.content {
            Content::Leaf(vectors) => all.extend_from_slice(vectors),
            Content::Halves(halves) => halves.iter().for_each(|half| half.append_to(all)),
        }
    }

    pub(super) fn rebuild(&mut self, n: usize, axis: usize) {
        let mut vectors = Vec::with_capacity(self.len * n);
        self.append_to(&mut vectors);
        self.content = Content::Leaf(Vec::new());
        *self = Self::new(vectors, n, axis);
    }

    pub(super) fn has_one_above(&self, point: &[K]) -> bool {
        self.len > 0
            && is_below(point, &self.corner)
            && match &self.content {
                Content::Leaf(vectors) => vectors.chunks_exact(point.len()).any(|vector| is_below(point, vector)),
                Content::Halves(halves) => halves.iter().any(|half| half.has_one_above(point)),
            }
    }

    /// Moves each vector that is strictly above `point` to `removed`, and takes in its place those that `replace`
    /// appends to `added` for it.
    pub(super) fn replace_above<const N: usize>(
        &mut self,
        point: &[K],
        axis: usize,
        [removed, added]: [&mut Vec<K>; 2],
        replace: &mut impl FnMut(&[K], &mut Vec<K>),
    ) {
        let (n, known) = (length::<N>(point.len()), removed.len());
        let point = &point[..n];
        match &mut self.content {
            Content::Leaf(vectors) => {
                let first_new = added.len();
                let mut end = vectors.len();
                while let Some(index) = vectors[..end].chunks_exact(n).rposition(|vector| is_below(point, vector)) {
                    let last = vectors.len() - n;
                    end = index * n;
                    (0..n).for_each(|k| vectors.swap(end + k, last + k));
                    replace(&vectors[last..], added);
                    removed.extend_from_slice(&vectors[last..][..n]);
                    vectors.truncate(last);
                }
                // Doubling would waste up to half of all memory.
                vectors.reserve_exact(if vectors.capacity() < vectors.len() + added.len() - first_new {
                    added.len() - first_new + 8 * n
                } else {
                    0
                });
                vectors.extend_from_slice(&added[first_new..]);
            }
            Content::Halves(halves) => {
                for half in halves.iter_mut() {
                    if half.len > 0 && is_below(point, &half.corner[..n]) {
                        half.replace_above::<N>(point, (axis + 1) % n, [removed, added], replace);
                    }
                }
            }
        }
        if removed.len() > known {
            self.refresh::<N>(n);
            let is_lopsided = match &self.content {
                Content::Leaf(_) => self.len > 2 * LEAF_SIZE,
                Content::Halves(halves) => 16 * halves[0].len.min(halves[1].len) < self.len,
            };
            if is_lopsided {
                self.rebuild(n, axis);
            }
        }
    }
}

#[inline(always)]
fn larger<K: Ord + Clone>(largest: Option<K>, value: &K) -> Option<K> {
    Some(largest.map_or_else(|| value.clone(), |largest| largest.max(value.clone())))
}

/// Moves the half of the vectors that is lowest along `axis` to the front.
fn partition<K: Ord + Clone>(vectors: &mut [K], n: usize, axis: usize, scratch: &mut Vec<K>) {
    let (len, mut front) = (vectors.len() / n, 0);
    scratch.clear();
    scratch.extend(vectors[axis..].iter().step_by(n).cloned());
    let median = scratch.select_nth_unstable(len / 2).1.clone();
    for takes_ties in [false, true] {
        for index in front..len {
            let value = &vectors[index * n + axis];
            if front < len / 2 && (*value < median || (takes_ties && *value == median)) {
                (0..n).for_each(|k| vectors.swap(front * n + k, index * n + k));
                front += 1;
            }
        }
        if front == len / 2 {
            break;
        }
    }
}
