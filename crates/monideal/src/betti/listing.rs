//! The Betti numbers of each multidegree, from a list of the candidates.
//!
//! The list is made in groups that share no multidegree: a large one is split by whether a candidate has some bit. So
//! memory stays small, and the threads take one group at a time.

use std::time::Instant;

use num_bigint::BigUint;

use super::Field;
use super::budget::Budget;
use super::cones::{Cones, LEAF, TICKS_PER_CANDIDATE, subsets_of};
use super::homology::Homology;
use super::sets::Set;
use crate::Result;
use crate::runtime::locks::Lock;

/// A group with no more candidates is listed and sorted, within the cache.
const LARGEST_GROUP: f64 = 8192.0;
const TICKS_TO_LIST: u64 = 3;

/// Some candidates: a path so far, with any subset of `free`, and with any path from `node` on.
#[derive(Clone)]
struct Bundle<S> {
    fixed: S,
    index: u32,
    free: S,
    node: u32,
}

struct Group<S> {
    bundles: Vec<Bundle<S>>,
}

impl<S: Set> Bundle<S> {
    fn candidates(&self, cones: &Cones<S>) -> f64 {
        subsets_of(&self.free) * cones.nodes[self.node as usize].candidates
    }

    /// Those that go on along each edge.
    #[inline]
    fn children<'a>(&'a self, cones: &'a Cones<S>) -> impl Iterator<Item = Self> + 'a {
        cones.edges_of(self.node).iter().map(|edge| Self {
            fixed: self.fixed.union(&edge.generator),
            index: self.index + 1,
            free: self.free.union(&edge.linear),
            node: edge.child,
        })
    }

    /// Divides its candidates into those without `bit` and those with it.
    fn split(self, bit: usize, cones: &Cones<S>, sides: &mut [Vec<Self>; 2]) {
        if self.free.has(bit) {
            let (free, fixed) = (self.free.without(&S::only(bit)), self.fixed.union(&S::only(bit)));
            sides[1].push(Self { fixed, index: self.index + 1, free: free.clone(), node: self.node });
            sides[0].push(Self { free, ..self });
        } else if cones.nodes[self.node as usize].lcm.has(bit) {
            self.children(cones).for_each(|child| child.split(bit, cones, sides));
            sides[0].push(Self { node: LEAF, ..self });
        } else {
            sides[usize::from(self.fixed.has(bit))].push(self);
        }
    }

    fn list(&self, cones: &Cones<S>, candidates: &mut Vec<(S, u32)>) {
        let first = candidates.len();
        candidates.push((self.fixed.clone(), self.index));
        for bit in self.free.members().map(S::only) {
            let end = candidates.len();
            candidates.extend_from_within(first..end);
            candidates[end..].iter_mut().for_each(|(at, index)| (*at, *index) = (at.union(&bit), *index + 1));
        }
        self.children(cones).for_each(|child| child.list(cones, candidates));
    }
}

impl<S: Set> Group<S> {
    /// The middle one of the bits of the last variable in which its candidates may differ.
    fn dividing_bit(&self, cones: &Cones<S>) -> Option<usize> {
        let (mut some, mut all) = (S::default(), self.bundles[0].fixed.clone());
        for Bundle { fixed, free, node, .. } in &self.bundles {
            for part in [fixed, free, &cones.nodes[*node as usize].lcm] {
                if !part.is_subset(&some) {
                    some = some.union(part);
                }
            }
            all = all.common(fixed);
        }
        let open = some.without(&all);
        let start = cones.ideal.start_of_variable(open.last()?);
        let of_variable: Vec<usize> = open.without(&S::of_runs(std::iter::once(0..start))).members().collect();
        Some(of_variable[of_variable.len() / 2])
    }
}

/// The next group that is small, or that has one multidegree.
fn next_group<S: Set>(waiting: &mut Vec<Group<S>>, cones: &Cones<S>, budget: &Budget) -> Result<Option<Group<S>>> {
    while let Some(group) = waiting.pop() {
        let is_large = group.bundles.iter().map(|bundle| bundle.candidates(cones)).sum::<f64>() > LARGEST_GROUP;
        let Some(bit) = is_large.then(|| group.dividing_bit(cones)).flatten() else { return Ok(Some(group)) };
        let mut sides = [Vec::new(), Vec::new()];
        let held: usize = waiting.iter().map(|other| other.bundles.len()).sum();
        for bundle in group.bundles {
            let bytes = 4 * bundle.fixed.bytes() + 2 * bundle.free.bytes();
            bundle.split(bit, cones, &mut sides);
            budget.options.check_memory(bytes * (held + sides[0].len() + sides[1].len()))?;
        }
        budget.afford(0)?;
        waiting.extend(sides.into_iter().filter(|side| !side.is_empty()).map(|bundles| Group { bundles }));
    }
    Ok(None)
}

/// Adds each Betti number that is not 0, with its multidegree and its index, to the value of some thread.
pub(super) fn fold<S: Set, T: Default + Send>(
    cones: &Cones<S>,
    field: &Field,
    budget: &Budget,
    add: impl Fn(&mut T, &S, usize, BigUint) + Sync,
) -> Result<Vec<T>> {
    let (ticks, start, before) = (TICKS_PER_CANDIDATE * cones.candidates(), Instant::now(), budget.spent());
    budget.afford((ticks as u64).min(u64::MAX / 2))?;
    let whole = Bundle { fixed: S::default(), index: 0, free: S::default(), node: cones.root() };
    let waiting = Lock::new(vec![Group { bundles: vec![whole] }]);
    let next = || next_group(&mut waiting.lock(), cones, budget);
    let values = budget.on_threads(ticks, cones.ideal.depth(), || {
        let (mut value, mut homology, mut candidates) = (T::default(), Homology::new(field, budget), Vec::new());
        while let Some(group) = next()? {
            candidates.clear();
            group.bundles.iter().for_each(|bundle| bundle.list(cones, &mut candidates));
            candidates.sort_unstable();
            homology.spend(TICKS_TO_LIST * candidates.len() as u64)?;
            let mut dividing = None;
            for same in candidates.chunk_by(|a, b| a.0 == b.0) {
                let (at, parity) = (&same[0].0, same[0].1 % 2);
                if same.iter().all(|(_, index)| index % 2 == parity) {
                    let equals = same.chunk_by(|a, b| a.1 == b.1);
                    equals.for_each(|equal| add(&mut value, at, equal[0].1 as usize, equal.len().into()));
                    continue;
                }
                let generators = dividing.get_or_insert_with(|| generators_dividing(&candidates, cones));
                let numbers = homology.at(at, &cones.ideal.tips_of(at), generators)?;
                numbers.into_groups().into_iter().for_each(|(index, number)| add(&mut value, at, index, number));
            }
            budget.options.advance(0, candidates.len() as f64 / cones.candidates());
        }
        Ok(value)
    });
    budget.options.record("homology", budget.spent() - before, start, values.is_ok());
    values
}

/// Those that may divide one of the candidates.
fn generators_dividing<S: Set>(candidates: &[(S, u32)], cones: &Cones<S>) -> Vec<S> {
    let lcm = candidates.iter().fold(S::default(), |lcm, (at, _)| if at.is_subset(&lcm) { lcm } else { lcm.union(at) });
    cones.ideal.generators.iter().filter(|generator| generator.is_subset(&lcm)).cloned().collect()
}
