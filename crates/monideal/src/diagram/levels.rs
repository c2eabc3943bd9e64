//! An order of the variables, as the levels of a diagram: one for each power, from a variable's highest down.

use crate::storage::lists::flags;
use crate::storage::matrix::Entry;

#[derive(Clone)]
pub(crate) struct Levels {
    /// The columns, from the top.
    pub(crate) order: Vec<u32>,
    powers: Vec<Entry>,
    /// For each level, the first level of the next variable.
    ends: Vec<u32>,
}

impl Levels {
    /// `tops` has the highest rank of each column.
    pub(super) fn new(order: Vec<u32>, tops: &[u32]) -> Self {
        let (mut powers, mut ends) = (Vec::new(), Vec::new());
        for &column in &order {
            powers.extend((1..=tops[column as usize]).rev().map(|value| Entry { column, value }));
            ends.resize(powers.len(), powers.len() as u32);
        }
        Self { order, powers, ends }
    }

    /// One level for each of so many columns. Those that `order` lacks come last.
    pub(super) fn of_sets(mut order: Vec<u32>, columns: usize) -> Self {
        let is_used = flags(columns, order.iter().map(|&column| column as usize));
        order.extend((0..columns as u32).filter(|&column| !is_used[column as usize]));
        Self::new(order, &vec![1; columns])
    }

    pub(crate) fn len(&self) -> usize {
        self.powers.len()
    }

    /// The highest rank of each column.
    pub(super) fn tops(&self) -> Vec<u32> {
        let mut tops = vec![0; self.order.len()];
        self.powers.iter().rev().for_each(|power| tops[power.column()] = power.value);
        tops
    }

    pub(super) fn max_rank(&self) -> u32 {
        self.powers.iter().map(|power| power.value).max().unwrap_or(0)
    }

    #[inline(always)]
    pub(crate) fn power(&self, level: u32) -> Entry {
        self.powers[level as usize]
    }

    /// A lower level is of the same variable exactly if it is less than this.
    #[inline(always)]
    pub(crate) fn end_of_variable(&self, level: u32) -> u32 {
        self.ends[level as usize]
    }
}
