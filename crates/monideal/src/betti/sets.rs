//! Sets of numbers: in one word, or of any size as their runs.

use std::cmp::Ordering;
use std::hash::Hash;
use std::ops::Range;

use crate::storage::bits;

/// They are ordered as the numbers that have these bits.
pub(super) trait Set: Clone + Default + Ord + Hash + Send + Sync {
    /// About the ticks of sixteen operations.
    const COST: u64;

    /// From disjoint ranges, descending.
    fn of_runs(runs: impl IntoIterator<Item = Range<usize>>) -> Self;
    fn union(&self, other: &Self) -> Self;
    fn common(&self, other: &Self) -> Self;
    fn without(&self, other: &Self) -> Self;
    fn is_subset(&self, other: &Self) -> bool;
    fn meets(&self, other: &Self) -> bool;
    fn has(&self, member: usize) -> bool;
    fn len(&self) -> usize;
    fn last(&self) -> Option<usize>;
    /// Ascending.
    fn members(&self) -> impl Iterator<Item = usize>;
    /// The members whose successor is none.
    fn ends_of_runs(&self) -> Self;
    /// The sum of a weight for each member, from the sum of those before each number.
    fn weight(&self, sums_before: &[u64]) -> u64;
    /// The places of its members among those of `all`, which has no more than 64.
    fn places_in(&self, all: &Self) -> u64;
    fn bytes(&self) -> usize;

    #[inline]
    fn only(member: usize) -> Self {
        Self::of_runs(std::iter::once(member..member + 1))
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.last().is_none()
    }

    /// The members that are in each of `sets` that has `member`.
    fn common_to_those_with(&self, member: usize, sets: &[Self]) -> Self {
        sets.iter().filter(|set| set.has(member)).fold(self.clone(), |common, set| common.common(set))
    }

    /// Appends those of `sets` that are its subsets.
    fn push_subsets(&self, sets: &[Self], subsets: &mut Vec<Self>) {
        subsets.extend(sets.iter().filter(|set| set.is_subset(self)).cloned());
    }

    /// For a set that is not empty.
    #[inline]
    fn is_single(&self) -> bool {
        self.len() == 1
    }
}

impl Set for u64 {
    const COST: u64 = 2;

    #[inline]
    fn of_runs(runs: impl IntoIterator<Item = Range<usize>>) -> Self {
        runs.into_iter().fold(0, |set, run| set | bits::prefix_word(run.end, 0) & !bits::prefix_word(run.start, 0))
    }

    fn union(&self, other: &Self) -> Self {
        self | other
    }

    fn common(&self, other: &Self) -> Self {
        self & other
    }

    fn without(&self, other: &Self) -> Self {
        self & !other
    }

    fn is_subset(&self, other: &Self) -> bool {
        self & !other == 0
    }

    fn meets(&self, other: &Self) -> bool {
        self & other != 0
    }

    fn has(&self, member: usize) -> bool {
        self >> member & 1 == 1
    }

    fn len(&self) -> usize {
        self.count_ones() as usize
    }

    fn last(&self) -> Option<usize> {
        self.checked_ilog2().map(|bit| bit as usize)
    }

    fn members(&self) -> impl Iterator<Item = usize> {
        bits::members(*self)
    }

    fn ends_of_runs(&self) -> Self {
        self & !(self >> 1)
    }

    fn weight(&self, sums_before: &[u64]) -> u64 {
        self.members().map(|member| sums_before[member + 1] - sums_before[member]).sum()
    }

    fn places_in(&self, all: &Self) -> u64 {
        self.members().fold(0, |places, member| places | 1 << (all & ((1 << member) - 1)).count_ones())
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
    }

    // Which sets these two pick cannot be predicted, so they have no branch.
    fn common_to_those_with(&self, member: usize, sets: &[Self]) -> Self {
        sets.iter().fold(*self, |common, set| common & (set | (set >> member & 1).wrapping_sub(1)))
    }

    fn push_subsets(&self, sets: &[Self], subsets: &mut Vec<Self>) {
        let mut end = subsets.len();
        subsets.resize(end + sets.len(), 0);
        for set in sets {
            subsets[end] = *set;
            end += usize::from(set.is_subset(self));
        }
        subsets.truncate(end);
    }

    fn is_single(&self) -> bool {
        self & self.wrapping_sub(1) == 0
    }
}

/// The end and the start of each run of members, descending. No two runs touch.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Runs(Vec<u32>);

impl Runs {
    fn runs(&self) -> &[[u32; 2]] {
        self.0.as_chunks().0
    }

    /// The numbers of which `keeps` says so, when it is told whether each set has them.
    #[inline(always)]
    fn merged(&self, other: &Self, keeps: impl Fn(bool, bool) -> bool) -> Self {
        let (mut borders, mut places) = (Vec::with_capacity(self.0.len() + other.0.len()), [0, 0]);
        loop {
            let next = [self.0.get(places[0]), other.0.get(places[1])];
            let Some(&border) = next[0].max(next[1]) else { return Self(borders) };
            places = [0, 1].map(|side| places[side] + usize::from(next[side] == Some(&border)));
            if keeps(places[0] % 2 == 1, places[1] % 2 == 1) != (borders.len() % 2 == 1) {
                borders.push(border);
            }
        }
    }
}

impl Ord for Runs {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&[end, start]: &[u32; 2]| (end, !start);
        self.runs().iter().map(key).cmp(other.runs().iter().map(key))
    }
}

impl PartialOrd for Runs {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Set for Runs {
    const COST: u64 = 16;

    fn of_runs(runs: impl IntoIterator<Item = Range<usize>>) -> Self {
        let mut borders = Vec::new();
        for run in runs.into_iter().filter(|run| !run.is_empty()) {
            if borders.pop_if(|start| *start == run.end as u32).is_none() {
                borders.push(run.end as u32);
            }
            borders.push(run.start as u32);
        }
        Self(borders)
    }

    fn union(&self, other: &Self) -> Self {
        self.merged(other, |own, other| own || other)
    }

    fn common(&self, other: &Self) -> Self {
        self.merged(other, |own, other| own && other)
    }

    fn without(&self, other: &Self) -> Self {
        self.merged(other, |own, other| own && !other)
    }

    fn is_subset(&self, other: &Self) -> bool {
        let mut others = other.runs();
        self.runs().iter().all(|&[end, start]| {
            while others.first().is_some_and(|other| other[1] > start) {
                others = &others[1..];
            }
            others.first().is_some_and(|other| other[0] >= end)
        })
    }

    fn meets(&self, other: &Self) -> bool {
        let mut own = self.runs();
        other.runs().iter().any(|&[end, start]| {
            while own.first().is_some_and(|own| own[1] >= end) {
                own = &own[1..];
            }
            own.first().is_some_and(|own| own[0] > start)
        })
    }

    fn has(&self, member: usize) -> bool {
        self.0.partition_point(|&border| border as usize > member) % 2 == 1
    }

    fn len(&self) -> usize {
        self.runs().iter().map(|[end, start]| (end - start) as usize).sum()
    }

    fn last(&self) -> Option<usize> {
        self.0.first().map(|&end| end as usize - 1)
    }

    fn members(&self) -> impl Iterator<Item = usize> {
        self.runs().iter().rev().flat_map(|&[end, start]| start as usize..end as usize)
    }

    fn ends_of_runs(&self) -> Self {
        Self(self.runs().iter().flat_map(|&[end, _]| [end, end - 1]).collect())
    }

    fn weight(&self, sums_before: &[u64]) -> u64 {
        self.runs().iter().map(|&[end, start]| sums_before[end as usize] - sums_before[start as usize]).sum()
    }

    fn places_in(&self, all: &Self) -> u64 {
        all.members().enumerate().fold(0, |places, (place, member)| places | u64::from(self.has(member)) << place)
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of::<u32>() * self.0.capacity()
    }
}

/// A squarefree ideal, by its minimal generators.
#[derive(Default)]
pub(super) struct Squarefree<S> {
    /// Those that are one variable, together.
    pub(super) linear: S,
    pub(super) others: Vec<S>,
}

impl<S: Set> Squarefree<S> {
    /// The ideal of minimal `generators` with `gone` made 1. Those that have none of it stay apart from each other.
    pub(super) fn of_minimal(generators: &[S], gone: &S) -> Self {
        let mut ideal = Self::with_room(generators.len()).plus(generators.iter().filter(|set| set.meets(gone)), gone);
        let (changed, needless) = (ideal.others.len(), ideal.linear.union(gone));
        for set in generators.iter().filter(|set| !set.meets(&needless)) {
            if !ideal.others[..changed].iter().any(|other| other.is_subset(set)) {
                ideal.others.push(set.clone());
            }
        }
        ideal
    }

    pub(super) fn with_room(generators: usize) -> Self {
        Self { linear: S::default(), others: Vec::with_capacity(generators) }
    }

    /// The sum with the ideal of `generators` with `gone` made 1, where that is not the unit ideal.
    #[inline]
    pub(super) fn plus<'a>(self, generators: impl Iterator<Item = &'a S>, gone: &S) -> Self
    where
        S: 'a,
    {
        let Self { mut linear, mut others } = self;
        for generator in generators {
            if generator.meets(&linear) || others.iter().rev().any(|other: &S| other.is_subset(generator)) {
                continue;
            }
            let new = generator.without(gone);
            debug_assert!(!new.is_empty(), "the colon is not the unit ideal");
            others.retain(|other| !new.is_subset(other));
            if new.is_single() {
                linear = linear.union(&new);
            } else {
                others.push(new);
            }
        }
        Self { linear, others }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn as_runs(word: u64) -> Runs {
        Runs::of_runs((0..64).rev().filter(|&bit| word.has(bit)).map(|bit| bit..bit + 1))
    }

    #[test]
    fn runs_agree_with_words() {
        let (mut rng, sums) = (fastrand::Rng::with_seed(1), Vec::from_iter((0..=64).map(|bit| bit * bit)));
        for _ in 0..5000 {
            let [a, b] = [(); 2].map(|()| rng.u64(..) & rng.u64(..) & 0xf000_0000_0000_0077);
            let (left, right) = (as_runs(a), as_runs(b));
            assert!(
                [left.union(&right), left.common(&right), left.without(&right)] == [a | b, a & b, a & !b].map(as_runs)
            );
            assert_eq!(
                (left.is_subset(&right), left.meets(&right), left.cmp(&right)),
                (a & b == a, a & b != 0, a.cmp(&b))
            );
            assert_eq!((left.len(), left.last(), left.weight(&sums)), (a.len(), a.last(), a.weight(&sums)));
            assert!(left.members().eq(a.members()) && left.ends_of_runs() == as_runs(a.ends_of_runs()));
            assert_eq!(left.places_in(&left.union(&right)), a.places_in(&(a | b)));
        }
    }
}
