//! Filling a large matrix on several threads.
//!
//! Most of the cost is the first touch of each page. So the sizes of the pieces are counted first, the memory is asked
//! for untouched, and each thread writes its piece in its final place. Memory that is zeroed would be touched at once.

use std::mem::MaybeUninit;

use super::codes::FIRST_LARGE;
use super::matrix::{Entry, Matrix};
use crate::runtime::threads::in_parallel;
use crate::{Monomials, Options};

/// Fewer rows are not worth a thread.
pub(crate) const ROWS_PER_THREAD: usize = 1 << 13;

/// A few more rows may follow the pieces, and must not make all of them move.
const SPARE_ROWS: usize = 32;

/// The room for one piece of a matrix.
#[doc(hidden)]
pub struct Filler<'a> {
    entries: &'a mut [MaybeUninit<Entry>],
    ends: &'a mut [MaybeUninit<usize>],
    /// The place of `entries` in the whole, and how much of them and of `ends` is filled.
    offset: usize,
    filled: usize,
    rows: usize,
}

impl Filler<'_> {
    /// Appends a vector of exponents below 2^31, unless there is no room for it.
    #[inline]
    pub fn push_row(&mut self, exponents: &[u32]) -> bool {
        self.push_values(exponents.iter().copied())
    }

    #[inline(always)]
    pub(super) fn push_values(&mut self, exponents: impl Iterator<Item = u32>) -> bool {
        let (room, mut length, mut all) = (&mut self.entries[self.filled..], 0, 0);
        // The gaps are closed without a branch: zeros come at random.
        for (column, value) in exponents.enumerate() {
            if let Some(entry) = room.get_mut(length) {
                entry.write(Entry::new(column, value));
            }
            (length, all) = (length + usize::from(value != 0), all | value);
        }
        let fits = length <= room.len() && self.rows < self.ends.len() && all < FIRST_LARGE;
        if fits {
            self.end_row(length);
        }
        fits
    }

    /// The next `length` entries have been written.
    #[inline(always)]
    fn end_row(&mut self, length: usize) {
        self.filled += length;
        self.ends[self.rows].write(self.offset + self.filled);
        self.rows += 1;
    }
}

impl Matrix {
    /// Appends pieces of these numbers of rows and entries, up to and including the first that `fill` leaves short.
    /// Returns what it says of those.
    pub(super) fn append_pieces<T: Send, R: Send>(
        &mut self,
        pieces: Vec<(T, [usize; 2])>,
        fill: impl Fn(T, &mut Filler) -> R + Sync,
    ) -> Vec<R> {
        let [rows, entries] = [0, 1].map(|which| pieces.iter().map(|(_, sizes)| sizes[which]).sum::<usize>());
        let (mut kept_ends, mut kept_entries, mut offset) = (self.starts.len(), self.entries.len(), self.entries.len());
        self.entries.reserve_exact(entries + SPARE_ROWS * entries.div_ceil(rows.max(1)));
        self.starts.reserve_exact(rows + SPARE_ROWS);
        let (mut all_entries, mut all_ends) = (self.entries.spare_capacity_mut(), self.starts.spare_capacity_mut());
        let mut fillers = Vec::new();
        for (piece, [rows, length]) in pieces {
            let (entries, ends);
            (entries, all_entries) = all_entries.split_at_mut(length);
            (ends, all_ends) = all_ends.split_at_mut(rows);
            fillers.push((piece, Filler { entries, ends, offset, filled: 0, rows: 0 }));
            offset += length;
        }
        let mut results = Vec::new();
        let fill_one = |(piece, mut filler): (T, Filler)| {
            let result = fill(piece, &mut filler);
            let is_full = filler.rows == filler.ends.len() && filler.filled == filler.entries.len();
            (result, filler.rows, filler.filled, is_full)
        };
        for (result, rows, entries, is_full) in in_parallel(fillers, fill_one) {
            results.push(result);
            (kept_ends, kept_entries) = (kept_ends + rows, kept_entries + entries);
            if !is_full {
                break;
            }
        }
        // SAFETY: the fillers lie side by side in the spare capacity, each has written as much from its start as it
        // counts, and all that were counted but the last are full. `fill` gets no second filler to swap its own with.
        #[allow(unsafe_code)]
        unsafe {
            self.starts.set_len(kept_ends);
            self.entries.set_len(kept_entries);
        }
        results
    }

    /// As [`select`](Self::select).
    pub(super) fn select_in_parallel(&self, rows: &[u32], options: &Options) -> Self {
        let with_sizes = |piece: std::ops::Range<usize>| {
            let rows = &rows[piece];
            (rows, [rows.len(), rows.iter().map(|&row| self.row(row as usize).len()).sum()])
        };
        let mut selected = Self::new(self.columns);
        let pieces = options.pieces(rows.len(), ROWS_PER_THREAD).into_iter().map(with_sizes).collect();
        selected.append_pieces(pieces, |rows, filler| {
            for row in rows.iter().map(|&row| self.row(row as usize)) {
                let room = &mut filler.entries[filler.filled..][..row.len()];
                room.iter_mut().zip(row).for_each(|(place, &entry)| _ = place.write(entry));
                filler.end_row(row.len());
            }
        });
        selected
    }
}

impl Monomials {
    /// Appends rows in its variables from several pieces at once. Each comes with its number of rows and of exponents
    /// that are not 0. What follows the first piece that `fill` leaves short is dropped, and so are its results.
    #[doc(hidden)]
    pub fn append_pieces<T: Send, R: Send>(
        &mut self,
        pieces: Vec<(T, [usize; 2])>,
        fill: impl Fn(T, &mut Filler) -> R + Sync,
    ) -> Vec<R> {
        self.rows.append_pieces(pieces, fill)
    }
}
