//! Sorting the rows of a matrix, by comparisons of integers.
//!
//! Where a whole row fits into one integer, those are sorted and the matrix is written anew from them, over itself:
//! fresh memory, and reading rows in a random order, each cost more than the sort. Otherwise the keys hold a band of
//! columns and a row's number.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use num_traits::{AsPrimitive, PrimInt};

use super::arranging::Arrange;
use super::filling::ROWS_PER_THREAD;
use super::matrix::{Entry, Matrix};
use crate::Options;
use crate::runtime::threads::in_parallel;

/// The bits of a sort key that are for values. After a few bands of them, rows that still tie are compared.
const BAND_BITS: u32 = 96;
const MOST_BANDS: usize = 4;
/// No key has this row number.
const REPEATED: u128 = u128::MAX;

/// The distinct rows, in descending lex order.
pub(crate) fn descending(matrix: Cow<Matrix>, options: &Options) -> Matrix {
    let any_value = matrix.entries.iter().fold(1, |any, entry| any | entry.value);
    let packing = Packing { columns: matrix.columns, bits: any_value.ilog2() as usize + 1 };
    match packing.size() {
        Some(..=64) => packing.sort::<u64>(matrix, options),
        Some(..=128) => packing.sort::<u128>(matrix, options),
        _ => {
            let mut rows = matrix.lex_order();
            rows.reverse();
            matrix.select_in_parallel(&rows, options)
        }
    }
}

/// A row as an integer: a field of so many bits for each column, the first highest, and then its number of entries.
#[derive(Clone, Copy)]
struct Packing {
    columns: usize,
    bits: usize,
}

impl Packing {
    fn length_bits(self) -> usize {
        self.columns.max(1).ilog2() as usize + 1
    }

    /// In bits. There is none for the codes of large exponents.
    fn size(self) -> Option<usize> {
        (self.bits < 32).then(|| self.columns * self.bits + self.length_bits())
    }

    fn sort<K>(self, matrix: Cow<Matrix>, options: &Options) -> Matrix
    where
        K: PrimInt + From<u32> + AsPrimitive<u32> + Send + Sync,
    {
        let shifts: Vec<usize> = (0..self.columns).rev().map(|later| self.length_bits() + later * self.bits).collect();
        let keys: Vec<K> = sorted_keys(&matrix, &shifts, options);
        let mut sorted = if let Cow::Owned(matrix) = matrix { matrix } else { Matrix::new(self.columns) };
        sorted.entries.clear();
        sorted.starts.truncate(1);
        let with_sizes = |piece: Range<usize>| {
            let lengths = keys[piece.clone()].iter().map(|key| key.as_() as usize % (1 << self.length_bits()));
            (&keys[piece.clone()], [piece.len(), lengths.sum()])
        };
        let pieces = options.pieces(keys.len(), ROWS_PER_THREAD).into_iter().map(with_sizes).collect();
        let mask = (1 << self.bits) - 1;
        sorted.append_pieces(pieces, |keys, filler| {
            for &key in keys {
                filler.push_values(shifts.iter().map(|&shift| (key >> shift).as_() & mask));
            }
        });
        sorted
    }
}

/// The distinct packed rows, descending.
fn sorted_keys<K: PrimInt + From<u32> + Send + Sync>(matrix: &Matrix, shifts: &[usize], options: &Options) -> Vec<K> {
    let wide = <K as From<u32>>::from;
    let units: Vec<K> = shifts.iter().map(|&shift| K::one() << shift).collect();
    let key = |row: &[Entry]| {
        row.iter().fold(wide(row.len() as u32), |key, entry| key | (wide(entry.value) * units[entry.column()]))
    };
    let pieces = options.pieces(matrix.len(), ROWS_PER_THREAD);
    let mut keys = vec![K::zero(); matrix.len()];
    let mut rest = &mut keys[..];
    let pieces = pieces.into_iter().filter_map(|rows| Some((rest.split_off_mut(..rows.len())?, rows))).collect();
    in_parallel(pieces, |(keys, rows): (&mut [K], Range<usize>)| {
        keys.iter_mut().zip(rows).for_each(|(own, row)| *own = key(matrix.row(row)));
        keys.sort_unstable();
    });
    // The stable sort merges the runs.
    keys.sort();
    keys.dedup();
    keys.reverse();
    keys
}

impl Matrix {
    /// The distinct rows, in ascending lex order, in which the first column is the most significant.
    pub(crate) fn ascending(&self) -> Self {
        self.select(&self.lex_order())
    }

    /// The numbers of those rows.
    pub(crate) fn lex_order(&self) -> Vec<u32> {
        // The columns are taken in bands that fit above a row number, so that every comparison is of two integers.
        let (mut bands, mut weights, mut free_bits) = (vec![0], Vec::with_capacity(self.columns), BAND_BITS);
        for (column, maximum) in self.maxima().into_iter().enumerate() {
            let bits = 32 - maximum.leading_zeros();
            if bits > free_bits {
                bands.push(column);
                free_bits = BAND_BITS;
            }
            free_bits -= bits;
            weights.push(if bits > 0 { 1u128 << (32 + free_bits) } else { 0 });
        }
        bands.push(self.columns);
        let mut keys: Vec<u128> = (0..self.len() as u128).collect();
        self.sort_by_bands(&mut keys, &bands, &weights, MOST_BANDS);
        keys.into_iter().filter(|&key| key != REPEATED).map(|key| key as u32).collect()
    }

    /// Sorts the rows whose numbers end `keys`, which agree before the first band, and marks the repeated ones.
    fn sort_by_bands(&self, keys: &mut [u128], bands: &[usize], weights: &[u128], bands_left: usize) {
        let row = |key: u128| self.row(key as u32 as usize);
        let [start, end, ..] = *bands else { return keys[1..].fill(REPEATED) };
        if bands_left == 0 {
            keys.arrange_with(|&a, &b| compare_lex(row(a), row(b)));
            return keys.chunk_by_mut(|&a, &b| row(a) == row(b)).for_each(|equal| equal[1..].fill(REPEATED));
        }
        for key in keys.iter_mut() {
            let inside =
                row(*key).iter().skip_while(|entry| entry.column() < start).take_while(|entry| entry.column() < end);
            *key = inside
                .fold(u128::from(*key as u32), |key, entry| key | (u128::from(entry.value) * weights[entry.column()]));
        }
        keys.sort_unstable();
        for tied in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|tied| tied.len() > 1) {
            self.sort_by_bands(tied, &bands[1..], weights, bands_left - 1);
        }
    }
}

fn compare_lex(a: &[Entry], b: &[Entry]) -> Ordering {
    let key = |entry: &Entry| (!entry.column, entry.value);
    a.iter().map(key).cmp(b.iter().map(key))
}
