//! Ranks at the boundary: a decomposition depends only on the order of each variable's exponents.
//!
//! So a search replaces each exponent by its rank in its column, works on those small numbers, and keeps a [`Legend`]
//! for the way back. Ranking is linear in the entries, but for columns whose values lie far apart, which are sorted.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use num_bigint::BigUint;

use super::arranging::sort_by_first;
use super::matrix::{Entry, Matrix};
use crate::Monomials;
use crate::storage::codes::Codes;

/// A column whose values reach at most this many times its size is ranked by table, any other by sorting.
const TABLE_SPREAD: usize = 8;

/// A column of ranks and what it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    /// The column's number before ranking.
    pub(crate) source: usize,
    /// The value of each rank, from rank 0.
    pub(crate) values: Vec<u32>,
}

impl Scale {
    pub(crate) fn squarefree(source: usize) -> Self {
        Self { source, values: vec![0, 1] }
    }
}

/// A matrix of ranks. Where an ideal's exponents are their own ranks, it is that ideal's, and no copy.
#[derive(Clone)]
pub(crate) struct SharedRanks(pub(crate) Arc<Monomials>);

impl From<Matrix> for SharedRanks {
    fn from(rows: Matrix) -> Self {
        Self(Arc::new(Monomials::of(rows)))
    }
}

impl Deref for SharedRanks {
    type Target = Matrix;

    fn deref(&self) -> &Matrix {
        &self.0.rows
    }
}

/// Replaces values by their ranks within their columns, from 1, and drops the empty columns.
pub(crate) fn rank(matrix: &Matrix) -> (Cow<'_, Matrix>, Vec<Scale>) {
    let maxima = matrix.maxima();
    if maxima.iter().all(|&maximum| maximum == 1) {
        return (Cow::Borrowed(matrix), (0..matrix.columns).map(Scale::squarefree).collect());
    }
    let sizes = matrix.column_sizes();
    let used = (0..matrix.columns).filter(|&column| sizes[column] > 0);
    let mut scales: Vec<Scale> = used.map(|source| Scale { source, values: vec![0] }).collect();
    let mut tables = Tables::new(&maxima, &sizes);
    let far_apart = tables.mark_values(matrix);
    scales.iter_mut().for_each(|scale| tables.number_values(scale, maxima[scale.source]));

    let has_every_value = |scale: &Scale| scale.values.len() > maxima[scale.source] as usize;
    if scales.len() == matrix.columns && scales.iter().all(has_every_value) {
        return (Cow::Borrowed(matrix), scales);
    }
    let mut new_column = vec![0; matrix.columns];
    scales.iter().enumerate().for_each(|(column, scale)| new_column[scale.source] = column);
    let mut ranked = matrix.clone();
    ranked.columns = scales.len();
    for entry in &mut ranked.entries {
        *entry = Entry::new(new_column[entry.column()], tables.rank(*entry));
    }
    rank_by_sorting(far_apart, &mut ranked, &mut scales);
    (Cow::Owned(ranked), scales)
}

/// For each column whose values lie close together, a slot for each value.
struct Tables {
    starts: Vec<Option<usize>>,
    slots: Vec<u32>,
}

/// An entry's column and value as one number to sort by, and its position in the matrix.
type Keyed = (u64, usize);

impl Tables {
    fn new(maxima: &[u32], sizes: &[usize]) -> Self {
        let (mut starts, mut length) = (vec![None; maxima.len()], 0);
        for (column, (&maximum, &size)) in maxima.iter().zip(sizes).enumerate() {
            if size > 0 && maximum as usize <= TABLE_SPREAD * size {
                starts[column] = Some(length);
                length += maximum as usize + 1;
            }
        }
        Self { starts, slots: vec![0; length] }
    }

    /// Marks the values that occur, and returns the entries of the columns without a table.
    fn mark_values(&mut self, matrix: &Matrix) -> Vec<Keyed> {
        let mut others = Vec::new();
        for (position, entry) in matrix.entries.iter().enumerate() {
            match self.starts[entry.column()] {
                Some(start) => self.slots[start + entry.value as usize] = 1,
                None => others.push((u64::from(entry.column) << 32 | u64::from(entry.value), position)),
            }
        }
        others
    }

    /// Turns the marks of a column into ranks.
    fn number_values(&mut self, Scale { source, values }: &mut Scale, maximum: u32) {
        let Some(start) = self.starts[*source] else { return };
        for (value, slot) in (0..=maximum).zip(&mut self.slots[start..]).filter(|(_, slot)| **slot != 0) {
            *slot = values.len() as u32;
            values.push(value);
        }
    }

    /// It is 0 in a column without a table.
    fn rank(&self, entry: Entry) -> u32 {
        self.starts[entry.column()].map_or(0, |start| self.slots[start + entry.value as usize])
    }
}

fn rank_by_sorting(mut entries: Vec<Keyed>, ranked: &mut Matrix, scales: &mut [Scale]) {
    sort_by_first(&mut entries);
    for equal in entries.chunk_by(|a, b| a.0 == b.0) {
        let (key, first) = equal[0];
        let values = &mut scales[ranked.entries[first].column()].values;
        equal.iter().for_each(|&(_, position)| ranked.entries[position].value = values.len() as u32);
        values.push(key as u32);
    }
}

/// What the columns and ranks of [`Cells`](crate::Cells) stand for.
///
/// Columns are in the order of their variables. A variable without a column is 0 in every row.
#[derive(Clone, Debug)]
pub struct Legend {
    variables: usize,
    scales: Vec<Scale>,
    codes: Codes,
}

impl Legend {
    pub(crate) fn new(variables: usize, scales: Vec<Scale>, codes: Codes) -> Self {
        Self { variables, scales, codes }
    }

    /// For the rows of a part of a matrix: it only tells which column of the whole each column is.
    pub(crate) fn of_part(columns: impl IntoIterator<Item = usize>) -> Self {
        Self::new(0, columns.into_iter().map(|source| Scale { source, values: Vec::new() }).collect(), Codes::default())
    }

    /// One column for each variable, whose only exponent is 1.
    pub(crate) fn of_sets(variables: usize) -> Self {
        Self::new(variables, (0..variables).map(Scale::squarefree).collect(), Codes::default())
    }

    /// For a matrix in its ranks that was ranked again.
    pub(crate) fn of_ranks_of(&self, scales: &[Scale]) -> Self {
        let composed = |scale: &Scale| {
            let old = &self.scales[scale.source];
            Scale { source: old.source, values: scale.values.iter().map(|&rank| old.values[rank as usize]).collect() }
        };
        Self::new(self.variables, scales.iter().map(composed).collect(), self.codes.clone())
    }

    /// The number of variables of the ring.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of columns, which may be 0.
    #[inline]
    pub fn columns(&self) -> usize {
        self.scales.len()
    }

    /// The variable of a column.
    ///
    /// # Panics
    /// If there is no such column.
    #[inline]
    pub fn variable(&self, column: usize) -> usize {
        self.scales[column].source
    }

    /// The number of ranks of a column, rank 0 included.
    ///
    /// # Panics
    /// If there is no such column.
    pub fn ranks(&self, column: usize) -> usize {
        self.scales[column].values.len()
    }

    /// The exponent that a rank stands for. It is 0 for rank 0, and need not grow with the rank.
    ///
    /// # Panics
    /// If there is no such column or rank.
    #[inline]
    pub fn exponent(&self, column: usize, rank: usize) -> BigUint {
        self.codes.decode(self.scales[column].values[rank])
    }

    /// The exponent of each rank of a column, if all fit 32 bits.
    #[doc(hidden)]
    pub fn small_exponents(&self, column: usize) -> Option<Vec<u32>> {
        let codes = &self.scales[column].values;
        if self.codes.all_small() {
            return Some(codes.clone());
        }
        codes.iter().map(|&code| self.codes.decode(code).try_into().ok()).collect()
    }

    /// The variable and the exponent that an entry stands for.
    #[inline]
    pub(crate) fn power(&self, entry: Entry) -> (usize, BigUint) {
        (self.variable(entry.column()), self.exponent(entry.column(), entry.value as usize))
    }

    /// Gives each rank but 0 the exponent `change(variable, exponent)`.
    pub(crate) fn map(&self, mut change: impl FnMut(usize, BigUint) -> BigUint) -> Self {
        let mut changed = Self { codes: Codes::default(), ..self.clone() };
        for Scale { source, values } in &mut changed.scales {
            for value in &mut values[1..] {
                *value = changed.codes.encode(change(*source, self.codes.decode(*value)));
            }
        }
        changed
    }
}
