//! A sparse matrix of 32-bit values: the one shape in which generators are stored and passed on.

use std::cmp::Ordering;

/// A value that is not 0, and its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// Rows whose entries ascend by column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sparse {
    pub(crate) columns: usize,
    pub(crate) entries: Vec<Entry>,
    /// Where each row starts in `entries`, and where the last one ends.
    starts: Vec<usize>,
}

impl Sparse {
    pub(crate) fn new(columns: usize) -> Self {
        Self { columns, entries: Vec::new(), starts: vec![0] }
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

    #[inline]
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Entry>) {
        self.entries.extend(row);
        self.starts.push(self.entries.len());
    }

    #[inline]
    pub(crate) fn push_dense(&mut self, row: &[u32]) {
        // Copy all and then close the gaps without a branch: zeros come at random.
        let start = self.entries.len();
        self.entries.extend(row.iter().enumerate().map(|(column, &value)| Entry::new(column, value)));
        let mut end = start;
        for index in start..self.entries.len() {
            let entry = self.entries[index];
            self.entries[end] = entry;
            end += usize::from(entry.value != 0);
        }
        self.entries.truncate(end);
        self.starts.push(end);
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let offset = self.entries.len();
        self.entries.extend_from_slice(&other.entries);
        self.starts.extend(other.starts[1..].iter().map(|start| offset + start));
    }

    pub(crate) fn select(&self, rows: impl IntoIterator<Item = u32>) -> Self {
        let mut selected = Self::new(self.columns);
        rows.into_iter().for_each(|index| selected.push(self.row(index as usize).iter().copied()));
        selected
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
        for entry in &self.entries {
            maxima[entry.column()] = entry.value.max(maxima[entry.column()]);
        }
        maxima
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
        let mut starts = vec![0];
        for size in self.column_sizes() {
            starts.push(starts[starts.len() - 1] + size);
        }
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
            for span in self.starts.windows(2) {
                self.entries[span[0]..span[1]].sort_unstable_by_key(|entry| entry.column);
            }
        }
    }

    /// Sorts row numbers into ascending lex order, in which the first column is the most significant.
    pub(crate) fn sort_lex(&self, rows: &mut [u32]) {
        // As many leading columns as fit are packed above the row number, so most comparisons are of two integers.
        let mut free_bits = 96;
        let mut shifts = Vec::new();
        for maximum in self.maxima() {
            let Some(rest) = u32::checked_sub(free_bits, 32 - maximum.leading_zeros()) else { break };
            free_bits = rest;
            shifts.push(32 + rest);
        }
        let key = |&index: &u32| {
            let leading = self.row(index as usize).iter().take_while(|entry| entry.column() < shifts.len());
            leading.fold(u128::from(index), |key, entry| key | u128::from(entry.value) << shifts[entry.column()])
        };
        let mut keys: Vec<u128> = rows.iter().map(key).collect();
        keys.sort_unstable();
        if shifts.len() < self.columns {
            for run in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
                run.sort_unstable_by(|&a, &b| compare_lex(self.row(a as u32 as usize), self.row(b as u32 as usize)));
            }
        }
        rows.iter_mut().zip(keys).for_each(|(row, key)| *row = key as u32);
    }

    pub(crate) fn row_numbers(&self) -> Vec<u32> {
        (0..self.len() as u32).collect()
    }
}

fn compare_lex(a: &[Entry], b: &[Entry]) -> Ordering {
    let key = |entry: &Entry| (!entry.column, entry.value);
    a.iter().map(key).cmp(b.iter().map(key))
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
