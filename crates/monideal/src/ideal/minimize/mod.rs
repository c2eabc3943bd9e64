//! The minimal rows of a matrix, with no loop over all pairs.
//!
//! `thinning` first drops what is plainly redundant. In lex order, a divisor of a row lies on one side of it, so the
//! first column needs no more thought. What is left depends on the shape: a sweep for three columns, bit sets for few
//! ranks, lists by column for sparse rows, and else one query to an index for each row, on all threads.

mod prefixes;
pub(crate) mod thinning;

use std::borrow::Cow;
use std::ops::Range;

use self::thinning::without_most_multiples;
use crate::index::{BelowIndex, Points, Staircase, UNBOUNDED};
use crate::runtime::threads::in_parallel;
use crate::simd::{Detected, Simd, with_simd};
use crate::storage::filling::ROWS_PER_THREAD;
use crate::storage::matrix::{Entry, Matrix, degree, divides};
use crate::storage::ranks::rank;
use crate::storage::sorting::descending;
use crate::{Options, Result};

/// Up to this many rows, setting up an index costs more than it saves.
const FEW_ROWS: usize = 32;
/// A matrix with more columns than this for each entry of a row is not made dense.
const SPARSE_RATIO: usize = 24;

/// Each minimal row is sieved against all before it.
const MOST_FOR_SIEVE: usize = 1 << 16;

/// The rows between two looks at the limits.
const ROWS_PER_CHECK: usize = 256;

fn check_now_and_then(row: usize, options: &Options) -> Result<()> {
    if row.is_multiple_of(ROWS_PER_CHECK) { options.check() } else { Ok(()) }
}

/// The rows that no other row divides, once each, in descending lex order.
pub(crate) fn minimal_rows(matrix: Matrix, options: &Options) -> Result<Matrix> {
    // From here on, every divisor of a row comes after it.
    let mut sorted = descending(without_most_multiples(Cow::Owned(matrix), options), options);
    let rows = sorted.len();
    let last_degree = sorted.rows().next_back().map(degree);
    let keep = match last_degree {
        Some(0) => vec![true],
        Some(last) if sorted.rows().any(|row| degree(row) != last) => minimal_flags(&sorted, options)?,
        _ => return Ok(sorted),
    };
    if keep.len() < rows || keep.contains(&false) {
        sorted.retain(|index, _| keep.get(rows - 1 - index) == Some(&true));
    }
    Ok(sorted)
}

/// Which rows are minimal, from the last, among distinct rows that are not 0 and descend in lex order.
fn minimal_flags(sorted: &Matrix, options: &Options) -> Result<Vec<bool>> {
    if sorted.len() <= FEW_ROWS {
        let has_divisor = |index, row| sorted.rows().rev().take(index).any(|lower| divides(lower, row));
        return Ok(sorted.rows().rev().enumerate().map(|(index, row)| !has_divisor(index, row)).collect());
    }
    // Values that are about as many as the rows will do as they are.
    let is_like_ranks =
        sorted.columns <= 8 && (sorted.len() / 8..=sorted.len()).contains(&(sorted.max_value() as usize));
    let ranks = if is_like_ranks { Cow::Borrowed(sorted) } else { rank(sorted).0 };
    if ranks.columns <= 3 {
        Ok(by_sweep(&ranks))
    } else if prefixes::applies(&ranks) {
        prefixes::minimal_flags(&ranks, options)
    } else if ranks.columns * ranks.len() > SPARSE_RATIO * ranks.entries.len() {
        by_rarest_column(&ranks, options)
    } else {
        with_simd!(Detected::or_portable(), simd => by_index(simd, &ranks, options))
    }
}

/// Sweeps along the first column, with the staircase of the other two.
fn by_sweep(ranks: &Matrix) -> Vec<bool> {
    let mut staircase = Staircase::<u32>::new(ranks.max_value() as usize + 2);
    let is_minimal = |row: &[Entry]| {
        let mut dense = [0; 3];
        row.iter().for_each(|entry| dense[entry.column()] = entry.value);
        let (place, height) = (dense[1] as usize, dense[2]);
        if staircase.before(place + 1).is_some_and(|(_, lowest)| lowest <= height) {
            return false;
        }
        staircase.insert(place, height);
        while let Some((hidden, _)) = staircase.after(place).filter(|&(_, other)| other >= height) {
            staircase.remove(hidden);
        }
        true
    };
    ranks.rows().rev().map(is_minimal).collect()
}

/// Files each minimal row under its rarest column, which any multiple of it has too.
fn by_rarest_column(ranks: &Matrix, options: &Options) -> Result<Vec<bool>> {
    let sizes = ranks.column_sizes();
    let mut filed: Vec<Vec<(u64, &[Entry])>> = vec![Vec::new(); ranks.columns];
    let is_minimal = |(index, row)| {
        check_now_and_then(index, options)?;
        let row: &[Entry] = row;
        let signature = row.iter().fold(0, |signature, entry| signature | 1 << (entry.column % 64));
        let mut candidates = row.iter().flat_map(|entry| &filed[entry.column()]);
        let minimal = !candidates.any(|&(needed, other)| needed & !signature == 0 && divides(other, row));
        if let Some(rarest) = row.iter().min_by_key(|entry| sizes[entry.column()]).filter(|_| minimal) {
            filed[rarest.column()].push((signature, row));
        }
        Ok(minimal)
    };
    ranks.rows().rev().enumerate().map(is_minimal).collect()
}

fn by_index(simd: impl Simd, ranks: &Matrix, options: &Options) -> Result<Vec<bool>> {
    let points = Points::new(ranks.columns, ranks.rows().rev());
    let index = BelowIndex::new(&points, MOST_FOR_SIEVE);
    let flags_of = |rows: Range<usize>| {
        let (mut flags, mut bound) = (Vec::with_capacity(rows.len()), points.row(0).to_vec());
        simd.vectorize(
            #[inline(always)]
            || {
                for row in rows {
                    check_now_and_then(row, options)?;
                    bound
                        .iter_mut()
                        .zip(points.row(row))
                        .for_each(|(limits, ranks)| *limits = ranks.map(|rank| rank + 1));
                    // Earlier rows are no higher in the first column.
                    bound[0][0] = UNBOUNDED;
                    flags.push(index.first_below(simd, &points, &bound, 0..row).is_none());
                }
                Ok(flags)
            },
        )
    };
    // A query takes longer the later its row, so the later pieces are the shorter.
    let border = |share: usize| (share * points.len()).isqrt();
    let pieces =
        options.pieces(points.len(), ROWS_PER_THREAD).into_iter().map(|piece| border(piece.start)..border(piece.end));
    Ok(in_parallel(pieces.collect(), flags_of).into_iter().collect::<Result<Vec<_>>>()?.concat())
}
