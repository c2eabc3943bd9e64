//! Ranks at the boundary: a decomposition depends only on the order of each variable's exponents.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use num_bigint::BigUint;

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
        Self(Arc::new(Monomials { rows, codes: Codes::default() }))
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
    let mut scales = Vec::new();
    let mut new_column = vec![0; matrix.columns];
    let mut table_start = vec![None; matrix.columns];
    let mut table_len = 0;
    for source in (0..matrix.columns).filter(|&column| sizes[column] > 0) {
        new_column[source] = scales.len();
        scales.push(Scale { source, values: vec![0] });
        if maxima[source] as usize <= TABLE_SPREAD * sizes[source] {
            table_start[source] = Some(table_len);
            table_len += maxima[source] as usize + 1;
        }
    }

    let mut table = vec![0; table_len];
    let mut to_sort = Vec::new();
    for (position, entry) in matrix.entries.iter().enumerate() {
        match table_start[entry.column()] {
            Some(start) => table[start + entry.value as usize] = 1,
            None => to_sort.push((u64::from(entry.column) << 32 | u64::from(entry.value), position)),
        }
    }
    for Scale { source, values } in &mut scales {
        let Some(start) = table_start[*source] else { continue };
        for (value, slot) in (0..=maxima[*source]).zip(&mut table[start..]).filter(|(_, slot)| **slot != 0) {
            *slot = values.len() as u32;
            values.push(value);
        }
    }

    if scales.len() == matrix.columns && scales.iter().all(|scale| scale.values.len() > maxima[scale.source] as usize) {
        return (Cow::Borrowed(matrix), scales);
    }
    let mut ranked = matrix.clone();
    ranked.columns = scales.len();
    for entry in &mut ranked.entries {
        let rank = table_start[entry.column()].map_or(0, |start| table[start + entry.value as usize]);
        *entry = Entry::new(new_column[entry.column()], rank);
    }
    to_sort.sort_unstable_by_key(|&(key, _)| key);
    for run in to_sort.chunk_by(|a, b| a.0 == b.0) {
        let values = &mut scales[new_column[(run[0].0 >> 32) as usize]].values;
        run.iter().for_each(|&(_, position)| ranked.entries[position].value = values.len() as u32);
        values.push(run[0].0 as u32);
    }
    (Cow::Owned(ranked), scales)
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
