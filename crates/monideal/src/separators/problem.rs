//! The ideal as constraints on the states of its variables.
//!
//! A variable is absent (state 0) or has a rank; higher states are lower ranks, and so hit more generators. Each rank has
//! two states. In the even one it counts as it is. In the odd one below that it has *no witness*, and counts negatively.
//! Their sum is then the number of ways with a witness, by inclusion and exclusion.
//!
//! That makes every constraint local. A variable gives a generator 2 if it hits it, but only 1 if that generator would
//! be its witness and it has none. Each generator must get 2 in all. Sums that need no witnesses skip the odd states.

use std::ops::Range;

use super::order::LARGEST_CLIQUE;
use super::subtrees::Subtrees;
use crate::storage::arranging::Arrange;
use crate::storage::lists::places;
use crate::storage::matrix::{Entry, Matrix};

/// What a generator must get.
pub(super) const MET: u32 = 2;

/// What a variable in `state` gives a generator that it hits from the even state `level` on.
#[inline(always)]
pub(super) fn given(state: u32, level: u32) -> u32 {
    (state + MET).saturating_sub(level).min(MET)
}

pub(super) struct Problem {
    /// For each generator, its variables with their levels. They ascend by their last variable.
    pub(super) members: Matrix,
    /// For each variable, its generators with its level in each.
    pub(super) incidence: Matrix,
    /// For each variable, the other one of each generator of two, with the number of that generator as its value.
    pub(super) partners: Matrix,
    /// And its larger generators.
    pub(super) larger: Matrix,
    /// For each variable, its column among the ranks, and its highest rank there.
    pub(super) columns: Vec<(usize, u32)>,
    /// For each variable, the end of the range of those below it in the tree of separators.
    pub(super) ends: Vec<u32>,
    /// For each variable and one more, the first generator whose last variable is not before it.
    first_generators: Vec<usize>,
    pub(super) is_squarefree: bool,
    pub(super) has_long_generators: bool,
}

impl Problem {
    pub(super) fn new(ranks: &Matrix, order: &[u32]) -> Self {
        let (tops, Subtrees { order, ends }) = (ranks.maxima(), Subtrees::of(ranks, order));
        let columns: Vec<(usize, u32)> = order.iter().map(|&column| (column as usize, tops[column as usize])).collect();
        let numbers = places(columns.iter().map(|&(column, _)| column));
        let level = |entry: Entry| 2 * (tops[entry.column()] - entry.value + 1);
        let mut members = ranks.filter_map(ranks.columns, |entry| Some(Entry { value: level(entry), ..entry }));
        members.move_columns(ranks.columns, &numbers);
        let (mut sorted, last) =
            (members.row_numbers(), |&row: &u32| members.row(row as usize).last().map_or(0, |last| last.column()));
        sorted.arrange_by(last);
        let first_generators =
            (0..=ranks.columns).map(|variable| sorted.partition_point(|row| last(row) < variable)).collect();
        let members = members.select(&sorted);
        let (incidence, mut partners) = (members.transpose(), Matrix::new(ranks.columns));
        for (variable, generators) in (0..).zip(incidence.rows()) {
            partners.push(generators.iter().filter_map(|generator| match members.row(generator.column()) {
                [a, b] => Some(Entry { column: a.column ^ b.column ^ variable, value: generator.column }),
                _ => None,
            }));
        }
        let larger =
            incidence.filter_map(members.len(), |entry| (members.row(entry.column()).len() > 2).then_some(entry));
        Self {
            members,
            incidence,
            partners,
            larger,
            columns,
            ends,
            first_generators,
            is_squarefree: ranks.max_value() <= 1,
            has_long_generators: ranks.rows().any(|row| row.len() > LARGEST_CLIQUE),
        }
    }

    /// The generators that have this variable or one below it as their last.
    pub(super) fn generators_below(&self, variable: u32) -> Range<usize> {
        self.first_generators[variable as usize]..self.first_generators[self.ends[variable as usize] as usize]
    }

    /// One past the highest state of a variable.
    pub(super) fn end(&self, variable: u32) -> u32 {
        2 * self.columns[variable as usize].1 + 1
    }
}
