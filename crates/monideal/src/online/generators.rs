//! The generators so far, indexed by degree for the paper's test of which children of a component are kept.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::corner_tree::length;
use crate::storage::bits::members;

const NONE: u32 = u32::MAX;

pub(super) struct Generators<K> {
    /// A component with this value has no bound there.
    pub(super) top: Vec<K>,
    /// A generator with this value gives no component with it.
    pub(super) floor: Option<K>,
    /// Generator after generator.
    pub(super) values: Vec<K>,
    /// For each coordinate and value, the number of the last generator with it.
    latest: Vec<FxHashMap<K, u32>>,
    /// For each of `values`, the number of the previous generator with it in that coordinate.
    tied: Vec<u32>,
}

impl<K: Ord + Clone + Hash> Generators<K> {
    pub(super) fn new(top: Vec<K>, floor: Option<K>) -> Self {
        Self { latest: vec![FxHashMap::default(); top.len()], top, floor, values: Vec::new(), tied: Vec::new() }
    }

    pub(super) fn push(&mut self, generator: &[K]) {
        let number = u32::try_from(self.values.len() / generator.len()).expect("there are under 2^32 generators");
        for (latest, value) in self.latest.iter_mut().zip(generator) {
            self.tied.push(latest.insert(value.clone(), number).unwrap_or(NONE));
        }
        self.values.extend_from_slice(generator);
    }

    /// Appends each β^(α,u) in which every other finite b_k has a witness that is below α in u.
    #[inline(always)]
    pub(super) fn append_children<const N: usize>(&self, alpha: &[K], beta: &[K], children: &mut Vec<K>) {
        let n = length::<N>(alpha.len());
        let (alpha, beta, top, latest) = (&alpha[..n], &beta[..n], &self.top[..n], &self.latest[..n]);
        for first in (0..n).step_by(64) {
            let word = first..n.min(first + 64);
            let mut kept = set_of(&word, |u| self.floor.as_ref() != Some(&alpha[u]));
            for k in (0..n).filter(|&k| beta[k] != top[k]) {
                let mut number = latest[k].get(&beta[k]).copied().unwrap_or(NONE);
                let (last, mut allowed) = (number, 0);
                while number != NONE {
                    let start = number as usize * n;
                    let (m, previous) = (&self.values[start..][..n], self.tied[start + k]);
                    // A component has a witness for each k, so the only generator that matches is one.
                    if (number == last && previous == NONE) || (0..n).all(|j| j == k || m[j] < beta[j]) {
                        allowed |= set_of(&word, |u| (m[u] < alpha[u]) | (u == k));
                    }
                    number = previous;
                }
                kept &= allowed;
            }
            for u in members(kept).map(|bit| first + bit) {
                let start = children.len();
                children.extend_from_slice(beta);
                children[start + u] = alpha[u].clone();
            }
        }
    }
}

/// The coordinates of a word that pass the test, as bits.
#[inline(always)]
fn set_of(word: &std::ops::Range<usize>, test: impl Fn(usize) -> bool) -> u64 {
    word.clone().fold(0, |set, u| set | u64::from(test(u)) << (u - word.start))
}
