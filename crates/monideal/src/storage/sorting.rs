//! Sorting the rows of a matrix.

use std::cmp::Ordering;

use super::matrix::{Entry, Matrix};

/// The bits of a sort key that are for values. After a few bands of them, rows that still tie are compared.
const BAND_BITS: u32 = 96;
const MOST_BANDS: usize = 4;
/// No key has this row number.
const REPEATED: u128 = u128::MAX;

impl Matrix {
    /// Sorts row numbers into ascending lex order, in which the first column is the most significant,
    /// and drops those of repeated rows.
    pub(crate) fn sort_lex(&self, rows: &mut Vec<u32>) {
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
        let mut keys: Vec<u128> = rows.iter().map(|&index| index.into()).collect();
        self.sort_by_bands(&mut keys, &bands, &weights, MOST_BANDS);
        rows.clear();
        rows.extend(keys.into_iter().filter(|&key| key != REPEATED).map(|key| key as u32));
    }

    /// Sorts the rows whose numbers end `keys`, which agree before the first band, and marks the repeated ones.
    fn sort_by_bands(&self, keys: &mut [u128], bands: &[usize], weights: &[u128], bands_left: usize) {
        let row = |key: u128| self.row(key as u32 as usize);
        let [start, end, ..] = *bands else { return keys[1..].fill(REPEATED) };
        if bands_left == 0 {
            keys.sort_unstable_by(|&a, &b| compare_lex(row(a), row(b)));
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
