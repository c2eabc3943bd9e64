//! Numbers of rows, in all or by their size.

use std::ops::AddAssign;

use num_bigint::BigUint;
use num_traits::{One, Zero};

/// Which rows are counted together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grouping {
    Together,
    /// Those with the same number of variables.
    BySize,
}

impl Grouping {
    pub(crate) fn group_of(self, size: usize) -> usize {
        if self == Self::BySize { size } else { 0 }
    }
}

/// A count for each group: a polynomial, whose product is the tally of all ways to join one row of each factor.
#[derive(Clone)]
pub(crate) struct Tally<T = BigUint> {
    /// The group of the first count.
    first: usize,
    counts: Vec<T>,
}

impl<T> Default for Tally<T> {
    fn default() -> Self {
        Self { first: 0, counts: Vec::new() }
    }
}

impl<T: Clone + Zero + One + for<'a> AddAssign<&'a T> + Into<BigUint>> Tally<T> {
    /// One row, in group 0.
    pub(crate) fn one() -> Self {
        Self::single(T::one())
    }

    /// So many rows, in group 0.
    pub(crate) fn single(count: T) -> Self {
        Self { first: 0, counts: vec![count] }
    }

    /// The number of counts that are held.
    pub(crate) fn groups(&self) -> usize {
        self.counts.len()
    }

    /// The counts of `length` groups from `first` on.
    fn window(&mut self, first: usize, length: usize) -> &mut [T] {
        if self.counts.is_empty() {
            self.first = first;
        } else if first < self.first {
            self.counts.splice(..0, std::iter::repeat_n(T::zero(), self.first - first));
            self.first = first;
        }
        let start = first - self.first;
        self.counts.resize(self.counts.len().max(start + length), T::zero());
        &mut self.counts[start..start + length]
    }

    pub(crate) fn add_row(&mut self, group: usize) {
        self.window(group, 1)[0] += &T::one();
    }

    /// Adds the rows of `other`, each in the group that is `shift` higher.
    pub(crate) fn add_shifted(&mut self, other: &Self, shift: usize) {
        if !other.counts.is_empty() {
            let sums = self.window(other.first + shift, other.counts.len());
            sums.iter_mut().zip(&other.counts).for_each(|(sum, count)| *sum += count);
        }
    }

    pub(crate) fn widen(self) -> Tally {
        Tally { first: self.first, counts: self.counts.into_iter().map(Into::into).collect() }
    }
}

impl Tally {
    pub(crate) fn of_sizes(sizes: impl Iterator<Item = usize>, grouping: Grouping) -> Self {
        let mut tally = Tally::<u64>::default();
        sizes.for_each(|size| tally.add_row(grouping.group_of(size)));
        tally.widen()
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (group, count) in (other.first..).zip(&other.counts).filter(|_| !self.counts.is_empty()) {
            let sums = product.window(self.first + group, self.counts.len());
            sums.iter_mut().zip(&self.counts).for_each(|(sum, own)| *sum += own * count);
        }
        product
    }

    /// With each row in the group that is `shift` higher.
    pub(crate) fn shifted(self, shift: usize) -> Self {
        Self { first: self.first + shift, ..self }
    }

    pub(crate) fn shares_a_group_with(&self, other: &Self) -> bool {
        let has =
            |group: usize| other.counts.get(group.wrapping_sub(other.first)).is_some_and(|count| !count.is_zero());
        (self.first..).zip(&self.counts).any(|(group, count)| !count.is_zero() && has(group))
    }

    pub(crate) fn total(&self) -> BigUint {
        self.counts.iter().sum()
    }

    /// Each group that has rows, ascending, with their number.
    pub(crate) fn into_groups(self) -> Vec<(usize, BigUint)> {
        (self.first..).zip(self.counts).filter(|(_, count)| !count.is_zero()).collect()
    }
}
