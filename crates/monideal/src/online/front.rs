//! The paper's incremental step on any ordered values, with generators in any order.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::boxes::{Boxes, length};
use crate::bits::members;

/// The tree is cut anew when it has grown by this factor, since its vectors drift from where it was cut.
const GROWTH: usize = 2;

/// The maximal vectors up to `top` that no generator is strictly below. There is at least one coordinate.
pub(super) struct Front<K> {
    top: Vec<K>,
    /// A generator with this value gives no vector with it.
    floor: Option<K>,
    /// Those that changed anything, one after another.
    pub(super) generators: Vec<K>,
    /// For each coordinate, where the generators with each value start.
    by_degree: Vec<FxHashMap<K, Vec<usize>>>,
    components: Boxes<K>,
    len_when_built: usize,
}

impl<K: Ord + Clone + Hash> Front<K> {
    pub(super) fn new(top: Vec<K>, floor: Option<K>) -> Self {
        let (by_degree, components) = (vec![FxHashMap::default(); top.len()], Boxes::new(top.clone(), top.len(), 0));
        Self { top, floor, generators: Vec::new(), by_degree, components, len_when_built: 1 }
    }

    /// The same front in other values, by a map that keeps their order.
    pub(super) fn map<L: Ord + Clone + Hash>(&self, change: impl Fn(&K) -> L) -> Front<L> {
        let all = |values: &[K]| values.iter().map(&change).collect::<Vec<L>>();
        let mut front = Front::new(all(&self.top), self.floor.as_ref().map(&change));
        all(&self.generators).chunks(self.top.len()).for_each(|generator| front.record(generator));
        Front {
            components: Boxes::new(all(&self.components()), self.top.len(), 0),
            len_when_built: self.len(),
            ..front
        }
    }

    pub(super) fn len(&self) -> usize {
        self.components.len()
    }

    pub(super) fn components(&self) -> Vec<K> {
        let mut all = Vec::with_capacity(self.len() * self.top.len());
        self.components.append_to(&mut all);
        all
    }

    pub(super) fn has_one_above(&self, point: &[K]) -> bool {
        self.components.has_one_above(point)
    }

    /// Returns the vectors removed and those added.
    pub(super) fn add(&mut self, alpha: &[K]) -> [Vec<K>; 2] {
        match alpha.len() {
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
        let Self { top, floor, generators, by_degree, components, .. } = &mut *self;
        let (mut removed, mut added, mut witnesses) = (Vec::new(), Vec::new(), Vec::new());
        // β^(α,u) is kept when each other finite b_k has a witness that is below α in u.
        let mut children = |beta: &[K], added: &mut Vec<K>| {
            let n = length::<N>(alpha.len());
            let (alpha, beta) = (&alpha[..n], &beta[..n]);
            let generator = |start: usize| &generators[start..][..n];

            witnesses.clear();
            witnesses.extend(
                (0..n)
                    .filter(|&k| beta[k] != top[k])
                    .map(|k| (k, by_degree[k].get(&beta[k]).map_or(&[][..], Vec::as_slice))),
            );
            for first in (0..n).step_by(64) {
                let word = first..n.min(first + 64);
                let mut kept =
                    word.clone().fold(0u64, |set, u| set | u64::from(floor.as_ref() != Some(&alpha[u])) << (u - first));
                for &(k, matching) in &witnesses {
                    let is_witness = |m: &&[K]| matching.len() == 1 || (0..n).all(|j| j == k || m[j] < beta[j]);
                    let below = |m: &[K]| {
                        word.clone().fold(0, |set, u| set | u64::from((m[u] < alpha[u]) | (u == k)) << (u - first))
                    };
                    kept &= matching
                        .iter()
                        .map(|&start| generator(start))
                        .filter(is_witness)
                        .fold(0, |allowed, m| allowed | below(m));
                }
                for u in members(kept).map(|bit| first + bit) {
                    let start = added.len();
                    added.extend_from_slice(beta);
                    added[start + u] = alpha[u].clone();
                }
            }
        };
        components.replace_above::<N>(alpha, 0, [&mut removed, &mut added], &mut children);
        if !removed.is_empty() {
            self.record(alpha);
        }
        if self.len() > GROWTH * self.len_when_built {
            self.components.rebuild(alpha.len(), 0);
            self.len_when_built = self.len();
        }
        [removed, added]
    }

    fn record(&mut self, generator: &[K]) {
        for (by_degree, value) in
            self.by_degree.iter_mut().zip(generator).filter(|(_, value)| self.floor.as_ref() != Some(value))
        {
            by_degree.entry(value.clone()).or_default().push(self.generators.len());
        }
        self.generators.extend_from_slice(generator);
    }
}
