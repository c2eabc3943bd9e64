//! Splitting an ideal into parts that share no variable.

use std::borrow::Cow;
use std::sync::Arc;

use crate::Legend;
use crate::storage::sparse::{Entry, Sparse};

/// Some generators, in their order, in the columns that they use.
pub(crate) struct Part<'a> {
    pub(crate) ranks: Cow<'a, Sparse>,
    /// The column of the whole for each of its own.
    pub(crate) columns: Vec<usize>,
}

impl<'a> Part<'a> {
    pub(crate) fn whole(ranks: &'a Sparse) -> Self {
        Self { ranks: Cow::Borrowed(ranks), columns: (0..ranks.columns).collect() }
    }

    pub(crate) fn legend(&self) -> Arc<Legend> {
        Arc::new(Legend::of_part(self.columns.iter().copied()))
    }
}

/// The connected parts of a matrix with no empty row. Empty columns are in none.
pub(crate) fn independent_parts(ranks: &Sparse) -> Vec<Part<'_>> {
    let mut leaders: Vec<usize> = (0..ranks.columns).collect();
    let mut groups = ranks.columns;
    for row in ranks.rows() {
        let first = find(&mut leaders, row[0].column());
        for entry in &row[1..] {
            let other = find(&mut leaders, entry.column());
            groups -= usize::from(other != first);
            leaders[other] = first;
        }
        if groups == 1 {
            return vec![Part::whole(ranks)];
        }
    }
    let groups: Vec<usize> = (0..ranks.columns).map(|column| find(&mut leaders, column)).collect();
    grouped(ranks, |column| Some(groups[column]))
}

/// A part for each group number below the number of columns, in the order of their first columns.
/// All columns of a row are in one group, or in none.
pub(crate) fn grouped(ranks: &Sparse, group: impl Fn(usize) -> Option<usize>) -> Vec<Part<'static>> {
    let mut parts: Vec<Part> = Vec::new();
    let mut part_of_group = vec![None; ranks.columns];
    let mut places = vec![None; ranks.columns];
    for (column, _) in ranks.column_sizes().into_iter().enumerate().filter(|&(_, size)| size > 0) {
        let Some(group) = group(column) else { continue };
        let index = *part_of_group[group].get_or_insert_with(|| {
            parts.push(Part { ranks: Cow::Owned(Sparse::new(0)), columns: Vec::new() });
            parts.len() - 1
        });
        places[column] = Some((index, parts[index].columns.len()));
        parts[index].columns.push(column);
        parts[index].ranks.to_mut().columns += 1;
    }
    for row in ranks.rows() {
        let Some((index, _)) = places[row[0].column()] else { continue };
        let moved = |entry: &Entry| places[entry.column()].map(|(_, column)| Entry::new(column, entry.value));
        parts[index].ranks.to_mut().push(row.iter().filter_map(moved));
    }
    parts
}

fn find(leaders: &mut [usize], mut member: usize) -> usize {
    while leaders[member] != member {
        leaders[member] = leaders[leaders[member]];
        member = leaders[member];
    }
    member
}
