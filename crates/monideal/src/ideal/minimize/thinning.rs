//! Dropping most multiples before anything is sorted.
//!
//! In a cloud of points, a few rows of low degree divide nearly all others. A sample finds such *strong* rows and tells
//! whether they do; then one pass, on all threads, keeps the rows that none of them divides.

use std::ops::Range;

use crate::Options;
use crate::runtime::threads::in_parallel;
use crate::simd::{Detected, Lanes, Simd, with_simd};
use crate::storage::filling::ROWS_PER_THREAD;
use crate::storage::matrix::{Entry, Matrix, degree, divides};

const STRONG_ROWS: usize = 48;
/// They are the lowest of every so many rows.
const STRIDE: usize = 8;
/// The rows on which they are tried first.
const SAMPLE: usize = 256;

/// The row numbers, less the multiples of the strong rows where those are most of the matrix.
pub(super) fn without_most_multiples(matrix: &Matrix, options: &Options) -> Vec<u32> {
    if matrix.len() < 16 * SAMPLE {
        return matrix.row_numbers();
    }
    let strong = strong_rows(matrix);
    let sample = matrix.rows().skip(1).step_by(matrix.len() / SAMPLE);
    if sample.filter(|row| survives(row, &strong)).count() >= SAMPLE / 2 {
        return matrix.row_numbers();
    }
    let survivors = |rows: Range<usize>| match matrix.columns {
        ..=8 => with_simd!(Detected::or_portable(), simd => survivors_of_few_columns(simd, matrix, rows, &strong)),
        _ => rows.filter(|&row| survives(matrix.row(row), &strong)).map(|row| row as u32).collect(),
    };
    in_parallel(options.pieces(matrix.len(), ROWS_PER_THREAD), survivors).concat()
}

/// By ascending degree.
fn strong_rows(matrix: &Matrix) -> Vec<&[Entry]> {
    let mut lowest: Vec<(u64, &[Entry])> = Vec::new();
    for row in matrix.rows().step_by(STRIDE) {
        let degree = degree(row);
        if lowest.len() < STRONG_ROWS || degree < lowest[STRONG_ROWS - 1].0 {
            lowest.truncate(STRONG_ROWS - 1);
            lowest.insert(lowest.partition_point(|other| other.0 <= degree), (degree, row));
        }
    }
    lowest.into_iter().map(|(_, row)| row).collect()
}

fn survives(row: &[Entry], strong: &[&[Entry]]) -> bool {
    strong.iter().find(|strong| divides(strong, row)).is_none_or(|strong| *strong == row)
}

/// With the strong rows by columns, eight of them are tried at once.
fn survivors_of_few_columns(simd: impl Simd, matrix: &Matrix, rows: Range<usize>, strong: &[&[Entry]]) -> Vec<u32> {
    let mut by_columns = [[[0; 8]; 8]; STRONG_ROWS / 8];
    for (number, row) in strong.iter().enumerate() {
        row.iter().for_each(|entry| by_columns[number / 8][entry.column()][number % 8] = comparable(entry));
    }
    // Among small exponents, many multiples are not strictly above their divisor, and take the exact test.
    let has_ties = matrix.rows().take(SAMPLE).flatten().all(|entry| entry.value < 1024);
    let mut survivors = Vec::new();
    simd.vectorize(
        #[inline(always)]
        || {
            for index in rows {
                let row = matrix.row(index);
                let mut is_multiple = false;
                for eight in by_columns.iter().filter(|_| row.len() == matrix.columns) {
                    is_multiple = is_above_one_of(simd, row, eight);
                    if is_multiple {
                        break;
                    }
                }
                if !is_multiple && (row.len() == matrix.columns && !has_ties || survives(row, strong)) {
                    survivors.push(index as u32);
                }
            }
        },
    );
    survivors
}

/// Whether a row with every column is strictly above one of eight others.
#[inline(always)]
fn is_above_one_of(simd: impl Simd, row: &[Entry], by_columns: &[Lanes; 8]) -> bool {
    let mut below = u8::MAX;
    for (entry, others) in row.iter().zip(by_columns) {
        below &= simd.less_lanes(others, &[comparable(entry); 8]);
    }
    below != 0
}

/// Vectors compare numbers below 2^31. All larger codes tie, so no row is taken for a multiple that is none.
#[inline(always)]
fn comparable(entry: &Entry) -> u32 {
    entry.value.min(i32::MAX as u32)
}
