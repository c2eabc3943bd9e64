//! The tree representation of a set of vectors, with Merge, MinMerge and MaxMerge.

use std::cmp::Ordering;

/// A set of vectors of one length, as a tree whose height is that length.
///
/// The path of (a₁, …, aₙ) has the labels aₙ, …, a₁ from the root down, and children ascend by label.
/// So the leaves are in the paper's lex order, in which the last variable is the most significant.
///
/// ```
/// use monideal::paper::Trie;
///
/// let a = Trie::from_vectors([vec![2, 0], vec![1, 3]]);
/// let b = Trie::from_vectors([vec![1, 1]]);
/// assert_eq!(a.clone().merge(&b).vectors(), [[2, 0], [1, 1], [1, 3]]);
/// assert_eq!(a.clone().min_merge(&b).vectors(), [[2, 0], [1, 1]]);
/// assert_eq!(a.max_merge(&b).vectors(), [[2, 0], [1, 3]]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trie<L> {
    /// Whether a path ends here.
    is_leaf: bool,
    children: Vec<(L, Trie<L>)>,
}

impl<L> Default for Trie<L> {
    fn default() -> Self {
        Self { is_leaf: false, children: Vec::new() }
    }
}

impl<L: Ord + Clone> Trie<L> {
    /// The tree of these vectors, which have one length. Repeats are ignored, and none give the empty tree.
    pub fn from_vectors(vectors: impl IntoIterator<Item = Vec<L>>) -> Self {
        let mut trie = Self::default();
        vectors.into_iter().for_each(|vector| trie.insert(&vector));
        trie
    }

    /// Whether there are no vectors.
    pub fn is_empty(&self) -> bool {
        !self.is_leaf && self.children.is_empty()
    }

    /// The vectors, in lex order.
    pub fn vectors(&self) -> Vec<Vec<L>> {
        let mut vectors = Vec::new();
        self.visit(&mut Vec::new(), &mut |path| vectors.push(path.iter().rev().cloned().collect()));
        vectors
    }

    /// The labels under the root, ascending, each with the subtree that extends from it. A leaf has none.
    pub fn children(&self) -> &[(L, Self)] {
        &self.children
    }

    /// Merge: the paths of both trees, with no reduction.
    #[must_use]
    pub fn merge(mut self, other: &Self) -> Self {
        other.vectors().iter().for_each(|vector| self.insert(vector));
        self
    }

    /// MinMerge: the minimal vectors of both trees. For two ideals, the minimal generators of their sum.
    #[must_use]
    pub fn min_merge(self, other: &Self) -> Self {
        // In lex order, whatever is below a vector comes before it.
        Self::extremes(self.merge(other).vectors().into_iter(), Ordering::Less)
    }

    /// MaxMerge: the maximal vectors of both trees. For two decompositions, that of the intersection.
    #[must_use]
    pub fn max_merge(self, other: &Self) -> Self {
        Self::extremes(self.merge(other).vectors().into_iter().rev(), Ordering::Greater)
    }

    fn extremes(vectors: impl Iterator<Item = Vec<L>>, side: Ordering) -> Self {
        let mut kept = Self::default();
        for vector in vectors {
            if !kept.has_vector_beside(&vector, side) {
                kept.insert(&vector);
            }
        }
        kept
    }

    /// Whether some vector is equal to `vector` or on this side of it, in every coordinate.
    fn has_vector_beside(&self, vector: &[L], side: Ordering) -> bool {
        let Some((last, rest)) = vector.split_last() else { return self.is_leaf };
        let mut children = self.children.iter().filter(|(label, _)| label.cmp(last) != side.reverse());
        // The nearest label has the best chance in the other coordinates.
        let reaches = |(_, child): &(L, Self)| child.has_vector_beside(rest, side);
        if side == Ordering::Less { children.rev().any(reaches) } else { children.any(reaches) }
    }

    fn insert(&mut self, vector: &[L]) {
        let leaf = vector.iter().rev().fold(self, |node, label| {
            let place = node.children.binary_search_by(|(other, _)| other.cmp(label)).unwrap_or_else(|place| {
                node.children.insert(place, (label.clone(), Self::default()));
                place
            });
            &mut node.children[place].1
        });
        leaf.is_leaf = true;
    }

    fn visit(&self, path: &mut Vec<L>, visitor: &mut impl FnMut(&[L])) {
        if self.is_leaf {
            visitor(path);
        }
        for (label, child) in &self.children {
            path.push(label.clone());
            child.visit(path, visitor);
            path.pop();
        }
    }
}
