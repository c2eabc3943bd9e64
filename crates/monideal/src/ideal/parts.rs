//! Splitting an ideal into parts that share no variable.
//!
//! The components of such a sum are all choices of one component from each part, so their number is a product and the
//! work a sum. The parts are found by union–find over the entries, which stops as soon as all is connected.

use std::borrow::Cow;
use std::sync::Arc;

use crate::Legend;
use crate::storage::matrix::{Entry, Matrix};

/// Some generators, in their order, in the columns that they use.
pub(crate) struct Part<'a> {
    pub(crate) ranks: Cow<'a, Matrix>,
    /// The column of the whole for each of its own.
    pub(crate) columns: Vec<usize>,
}

impl<'a> Part<'a> {
    pub(crate) fn whole(ranks: &'a Matrix) -> Self {
        Self { ranks: Cow::Borrowed(ranks), columns: (0..ranks.columns).collect() }
    }

    pub(crate) fn legend(&self) -> Arc<Legend> {
        Arc::new(Legend::of_part(self.columns.iter().copied()))
    }
}

/// The connected parts of a matrix with no empty row. Empty columns are in none.
pub(crate) fn independent_parts(ranks: &Matrix) -> Vec<Part<'_>> {
    let groups = part_of_each_column(ranks);
    if ranks.len() > 0 && groups.iter().all(|&group| group == groups[0]) {
        return vec![Part::whole(ranks)];
    }
    grouped(ranks, |column| Some(groups[column]))
}

/// For each column, one column of its connected part: the same for all of them.
pub(crate) fn part_of_each_column(ranks: &Matrix) -> Vec<usize> {
    let (mut leaders, mut groups) = (Leaders::new(ranks.columns), ranks.columns);
    for row in ranks.sample().chain(ranks.rows()).filter(|row| !row.is_empty()) {
        let first = leaders.find(row[0].column());
        // Most columns are soon led by the same one.
        for entry in &row[1..] {
            groups -= usize::from(leaders.0[entry.column()] != first && leaders.join(first, entry.column()));
        }
        if groups == 1 {
            break;
        }
    }
    (0..ranks.columns).map(|column| leaders.find(column)).collect()
}

/// A part for each group number below the number of columns, in the order of their first columns.
/// All columns of a row are in one group, or in none.
pub(crate) fn grouped(ranks: &Matrix, group: impl Fn(usize) -> Option<usize>) -> Vec<Part<'static>> {
    let mut parts: Vec<Part> = Vec::new();
    let mut part_of_group = vec![None; ranks.columns];
    let mut places = vec![None; ranks.columns];
    let mut entries = Vec::new();
    for (column, size) in ranks.column_sizes().into_iter().enumerate().filter(|&(_, size)| size > 0) {
        let Some(group) = group(column) else { continue };
        let index = *part_of_group[group].get_or_insert_with(|| {
            parts.push(Part { ranks: Cow::Owned(Matrix::new(0)), columns: Vec::new() });
            entries.push(0);
            parts.len() - 1
        });
        places[column] = Some((index, parts[index].columns.len()));
        parts[index].columns.push(column);
        entries[index] += size;
    }
    for (part, entries) in parts.iter_mut().zip(entries) {
        part.ranks = Cow::Owned(Matrix::with_capacity(part.columns.len(), entries.min(ranks.len()), entries));
    }
    for row in ranks.rows() {
        let Some((index, _)) = places[row[0].column()] else { continue };
        let moved = |entry: &Entry| Entry::new(places[entry.column()].map_or(0, |(_, column)| column), entry.value);
        parts[index].ranks.to_mut().push(row.iter().map(moved));
    }
    parts
}

/// Disjoint sets of numbers, each known by one member.
pub(crate) struct Leaders(Vec<usize>);

impl Leaders {
    pub(crate) fn new(members: usize) -> Self {
        Self((0..members).collect())
    }

    #[inline]
    pub(crate) fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    /// Puts the set of `other` under the leader of `first`, and tells whether they were apart.
    #[inline]
    pub(crate) fn join(&mut self, first: usize, other: usize) -> bool {
        let (first, other) = (self.find(first), self.find(other));
        self.0[other] = first;
        first != other
    }
}
