//! A sparse matrix of 32-bit values: the one shape in which generators are stored and passed on.

use super::arranging::Arrange;
use super::lists::starts;

/// A prime, so that a sample does not fall in step with the rows.
const SAMPLE_STRIDE: usize = 251;

/// A value that is not 0, and its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entry {
    pub(crate) column: u32,
    pub(crate) value: u32,
}

impl Entry {
    #[inline(always)]
    pub(crate) fn new(column: usize, value: u32) -> Self {
        Self { column: column as u32, value }
    }

    #[inline(always)]
    pub(crate) fn column(self) -> usize {
        self.column as usize
    }
}

pub(crate) fn sort_by_column(row: &mut [Entry]) {
    row.sort_unstable_by_key(|entry| entry.column);
}

/// Rows whose entries ascend by column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Matrix {
    pub(crate) columns: usize,
    pub(crate) entries: Vec<Entry>,
    /// Where each row starts in `entries`, and where the last one ends.
    pub(super) starts: Vec<usize>,
}

impl Matrix {
    pub(crate) fn new(columns: usize) -> Self {
        Self { columns, entries: Vec::new(), starts: vec![0] }
    }

    /// With room for so many rows and entries: a vector that doubles touches up to twice the memory that it needs.
    pub(crate) fn with_capacity(columns: usize, rows: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { columns, entries: Vec::with_capacity(entries), starts }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(crate) fn row(&self, index: usize) -> &[Entry] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = &[Entry]> + DoubleEndedIterator + Clone {
        self.starts.windows(2).map(|span| &self.entries[span[0]..span[1]])
    }

    /// A few rows from all over. In sorted rows, a pass that can stop early would stop late without them.
    pub(crate) fn sample(&self) -> impl Iterator<Item = &[Entry]> {
        (0..self.len()).step_by(SAMPLE_STRIDE).map(|index| self.row(index))
    }

    #[inline]
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Entry>) {
        self.entries.extend(row);
        self.starts.push(self.entries.len());
    }

    #[inline]
    pub(crate) fn push_dense(&mut self, row: &[u32]) {
        // The gaps are closed without a branch: zeros come at random.
        let start = self.entries.len();
        self.entries.extend(row.iter().enumerate().map(|(column, &value)| Entry::new(column, value)));
        if row.contains(&0) {
            let (slots, mut kept) = (&mut self.entries[start..], 0);
            for (column, &value) in row.iter().enumerate() {
                slots[kept] = Entry::new(column, value);
                kept += usize::from(value != 0);
            }
            self.entries.truncate(start + kept);
        }
        self.starts.push(self.entries.len());
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let offset = self.entries.len();
        self.entries.extend_from_slice(&other.entries);
        self.starts.extend(other.starts[1..].iter().map(|start| offset + start));
    }

    pub(crate) fn select(&self, rows: &[u32]) -> Self {
        let entries = self.entries.len().div_ceil(self.len().max(1)) * rows.len();
        let mut selected = Self::with_capacity(self.columns, rows.len(), entries);
        for &index in rows {
            selected.entries.extend_from_slice(self.row(index as usize));
            selected.starts.push(selected.entries.len());
        }
        selected
    }

    /// Keeps the rows whose number and entries pass the test.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(usize, &[Entry]) -> bool) {
        let (mut kept, mut start) = (0, 0);
        for index in 0..self.len() {
            let span = std::mem::replace(&mut start, self.starts[index + 1])..start;
            if keep(index, &self.entries[span.clone()]) {
                if kept < index {
                    self.entries.copy_within(span.clone(), self.starts[kept]);
                }
                self.starts[kept + 1] = self.starts[kept] + span.len();
                kept += 1;
            }
        }
        self.entries.truncate(self.starts[kept]);
        self.starts.truncate(kept + 1);
    }

    /// Changes or drops each entry. Columns must keep their order.
    pub(crate) fn filter_map(&self, columns: usize, mut change: impl FnMut(Entry) -> Option<Entry>) -> Self {
        let mut changed = Self::new(columns);
        self.rows().for_each(|row| changed.push(row.iter().filter_map(|&entry| change(entry))));
        changed
    }

    /// The largest value of each column.
    pub(crate) fn maxima(&self) -> Vec<u32> {
        let mut maxima = vec![0; self.columns];
        self.sample().for_each(|row| raise(&mut maxima, row));
        // Among small values, a sample has the same in all columns, and that none is larger is quickly seen.
        let top = maxima.iter().copied().max().unwrap_or(0);
        let has_larger = || self.entries.iter().fold(false, |any, entry| any | (entry.value > top));
        if maxima.iter().any(|&maximum| maximum < top) || has_larger() {
            raise(&mut maxima, &self.entries);
        }
        maxima
    }

    /// In a matrix of ranks, the number of distinct entries.
    pub(crate) fn powers(&self) -> usize {
        self.maxima().iter().map(|&top| top as usize).sum()
    }

    pub(crate) fn max_value(&self) -> u32 {
        self.entries.iter().map(|entry| entry.value).max().unwrap_or(0)
    }

    /// The number of entries of each column.
    pub(crate) fn column_sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.columns];
        self.entries.iter().for_each(|entry| sizes[entry.column()] += 1);
        sizes
    }

    pub(crate) fn transpose(&self) -> Self {
        let starts = starts(self.column_sizes());
        let mut next = starts.clone();
        let mut entries = vec![Entry::new(0, 0); self.entries.len()];
        for (index, row) in self.rows().enumerate() {
            for entry in row {
                entries[next[entry.column()]] = Entry::new(index, entry.value);
                next[entry.column()] += 1;
            }
        }
        Self { columns: self.len(), entries, starts }
    }

    /// Moves column c to `target[c]`. No two columns that have entries may share a target.
    pub(crate) fn move_columns(&mut self, columns: usize, target: &[usize]) {
        self.columns = columns;
        self.entries.iter_mut().for_each(|entry| entry.column = target[entry.column()] as u32);
        if !target.is_sorted() {
            self.sort_each_row();
        }
    }

    /// For rows that were pushed with their entries in any order.
    pub(crate) fn sort_each_row(&mut self) {
        for span in self.starts.windows(2) {
            sort_by_column(&mut self.entries[span[0]..span[1]]);
        }
    }

    /// The columns, ascending by what `key` makes of their numbers of entries.
    pub(crate) fn columns_by_size(&self, key: impl Fn(usize) -> usize) -> Vec<usize> {
        let (sizes, mut columns) = (self.column_sizes(), Vec::from_iter(0..self.columns));
        columns.arrange_by(|&column| key(sizes[column]));
        columns
    }

    pub(crate) fn row_numbers(&self) -> Vec<u32> {
        (0..self.len() as u32).collect()
    }
}

fn raise(maxima: &mut [u32], entries: &[Entry]) {
    for entry in entries {
        // A branch that is rarely taken beats a chain of stores and loads.
        if entry.value > maxima[entry.column()] {
            maxima[entry.column()] = entry.value;
        }
    }
}

/// Whether `a` is at most `b` in every column.
#[inline]
pub(crate) fn divides(a: &[Entry], b: &[Entry]) -> bool {
    let mut rest = b.iter();
    a.len() <= b.len()
        && a.iter().all(|entry| {
            rest.find(|other| other.column >= entry.column)
                .is_some_and(|other| other.column == entry.column && other.value >= entry.value)
        })
}

pub(crate) fn degree(row: &[Entry]) -> u64 {
    row.iter().map(|entry| u64::from(entry.value)).sum()
}
