//! The paper's incremental step on any ordered values, with generators in any order.
//!
//! The components are held in a tree. A new generator α takes out those strictly above it, and each of them gives the
//! children that have one coordinate lowered to α's and still have a witness for every other. No child is compared with
//! another, so a step costs the look-up and the components that it changes.

use std::hash::Hash;

use super::corner_tree::CornerTree;
use super::generators::Generators;

/// The tree is cut anew when it has grown by this factor, since its vectors drift from where it was cut.
const GROWTH: usize = 2;

/// The maximal vectors up to `top` that no generator is strictly below. There is at least one coordinate.
pub(crate) struct Front<K> {
    /// Those that changed anything.
    generators: Generators<K>,
    components: CornerTree<K>,
    len: usize,
    len_when_built: usize,
}

impl<K: Ord + Clone + Hash> Front<K> {
    /// A generator with the value `floor` gives no vector with it.
    pub(crate) fn new(top: Vec<K>, floor: Option<K>) -> Self {
        let components = CornerTree::new(top.clone(), top.len());
        Self { generators: Generators::new(top, floor), components, len: 1, len_when_built: 1 }
    }

    /// The same front in other values, by a map that keeps their order.
    pub(crate) fn map<L: Ord + Clone + Hash>(&self, change: impl Fn(&K) -> L) -> Front<L> {
        let (Generators { top, floor, values, .. }, len) = (&self.generators, self.len);
        let all = |values: &[K]| values.iter().map(&change).collect::<Vec<L>>();
        let mut generators = Generators::new(all(top), floor.as_ref().map(&change));
        all(values).chunks(top.len()).for_each(|generator| generators.push(generator));
        Front { generators, components: CornerTree::new(all(&self.components()), top.len()), len, len_when_built: len }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn generators(&self) -> Vec<K> {
        self.generators.values.clone()
    }

    pub(crate) fn components(&self) -> Vec<K> {
        let mut all = Vec::with_capacity(self.len * self.generators.top.len());
        self.components.append_to(&mut all);
        all
    }

    pub(crate) fn has_one_above(&self, point: &[K]) -> bool {
        self.components.has_one_above(point)
    }

    /// Returns the vectors removed and those added.
    pub(crate) fn add(&mut self, alpha: &[K]) -> [Vec<K>; 2] {
        match alpha.len() {
            // Constant lengths gain nothing where each value is an allocation.
            _ if const { std::mem::needs_drop::<K>() } => self.add_of_length::<0>(alpha),
            3 => self.add_of_length::<3>(alpha),
            4 => self.add_of_length::<4>(alpha),
            5 => self.add_of_length::<5>(alpha),
            6 => self.add_of_length::<6>(alpha),
            7 => self.add_of_length::<7>(alpha),
            8 => self.add_of_length::<8>(alpha),
            _ => self.add_of_length::<0>(alpha),
        }
    }

    fn add_of_length<const N: usize>(&mut self, alpha: &[K]) -> [Vec<K>; 2] {
        let (n, mut removed, mut added) = (alpha.len(), Vec::new(), Vec::new());
        let mut children = |beta: &[K], added: &mut Vec<K>| self.generators.append_children::<N>(alpha, beta, added);
        self.components.replace_above::<N>(alpha, [&mut removed, &mut added], &mut children);
        if !removed.is_empty() {
            self.generators.push(alpha);
        }
        self.len = self.len + added.len() / n - removed.len() / n;
        if self.len > GROWTH * self.len_when_built {
            let components = self.components();
            // The old tree goes first, to keep the peak of memory low.
            self.components = CornerTree::new(Vec::new(), n);
            self.components = CornerTree::new(components, n);
            self.len_when_built = self.len;
        }
        [removed, added]
    }
}
