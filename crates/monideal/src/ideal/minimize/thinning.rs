//! Dropping most multiples before anything is sorted.
//!
//! In a cloud of points, a few rows of low degree divide nearly all others. A sample finds such *strong* rows and tells
//! whether they do; then one pass, on all threads, keeps the rows that none of them divides. Those lie along the sides
//! of the cloud, where they have strong rows of their own, so this is repeated for as long as it pays.

use std::borrow::Cow;
use std::ops::Range;

use crate::runtime::threads::in_parallel;
use crate::storage::bits;
use crate::storage::filling::ROWS_PER_THREAD;
use crate::storage::matrix::{Entry, Matrix, degree, divides};
use crate::{Monomials, Options};

const STRONG_ROWS: usize = 256;
/// They are the lowest of about so many rows, and are tried first on so many others.
const CANDIDATES: usize = 4096;
const SAMPLE: usize = 128;
/// They must divide one in so many of those.
const LEAST_YIELD: usize = 4;
const FEWEST_ROWS: usize = 4096;
const MOST_COLUMNS: usize = 256;

type Set = [u64; STRONG_ROWS / 64];

/// A few rows that divide many others. All of them are tried at once, with one look-up for each column.
#[doc(hidden)]
pub struct StrongRows {
    numbers: Vec<u32>,
    /// For each column and each [`step`] of its values, the strong rows that are at most all values of that step.
    /// The last set stands for all higher steps too.
    at_most: Vec<Vec<Set>>,
}

/// Small values have a step each, and larger ones 16 steps for each doubling: those of a short floating-point number.
#[inline(always)]
fn step(value: u32) -> usize {
    let short = |number: f32| (number.to_bits() >> 19) as usize;
    short((i64::from(value) + 1) as f32) - short(1.0)
}

impl StrongRows {
    fn of(matrix: &Matrix) -> Option<Self> {
        if matrix.len() < FEWEST_ROWS || matrix.columns > MOST_COLUMNS {
            return None;
        }
        let sample = || (1..matrix.len()).step_by(matrix.len() / SAMPLE).map(|row| matrix.row(row));
        // In a cloud, even the rows of the sample divide each other.
        if !sample().take(SAMPLE / 2).any(|low| sample().any(|high| divides(low, high) && low != high)) {
            return None;
        }
        let numbers = lowest_rows(matrix);
        let by_columns = matrix.select(&numbers).transpose();
        let at_most = by_columns.rows().map(|column| sets_of_column(column, numbers.len())).collect();
        let (strong, mut dense) = (Self { numbers, at_most }, vec![0; matrix.columns]);
        let divided = sample().filter(|row| strong.divide_row(row, &mut dense)).count();
        (LEAST_YIELD * divided >= SAMPLE).then_some(strong)
    }

    /// True only if one of them divides this vector of exponents below 2^31. It may miss one that is close.
    #[inline(always)]
    pub fn divide(&self, exponents: &[u32]) -> bool {
        let mut divisors: Set = [u64::MAX; _];
        for (sets, &exponent) in self.at_most.iter().zip(exponents) {
            let set = &sets[step(exponent).min(sets.len() - 1)];
            divisors = std::array::from_fn(|word| divisors[word] & set[word]);
        }
        divisors.into_iter().fold(0, |any, word| any | word) != 0
    }

    /// `dense` is scratch space.
    fn divide_row(&self, row: &[Entry], dense: &mut [u32]) -> bool {
        dense.fill(0);
        row.iter().for_each(|entry| dense[entry.column()] = entry.value);
        self.divide(dense)
    }

    fn survivors(&self, matrix: &Matrix, rows: Range<usize>) -> Vec<u32> {
        let mut dense = vec![0; matrix.columns];
        rows.filter(|&row| !self.divide_row(matrix.row(row), &mut dense)).map(|row| row as u32).collect()
    }
}

/// `values` are those of one column that are not 0, by the number of their strong row.
fn sets_of_column(values: &[Entry], rows: usize) -> Vec<Set> {
    let first_step = |entry: &Entry| step(entry.value - 1) + 1;
    let mut sets = vec![Set::default(); values.iter().map(first_step).max().unwrap_or(0) + 1];
    sets[0] = std::array::from_fn(|word| bits::prefix_word(rows, word));
    for entry in values {
        bits::remove(&mut sets[0], entry.column());
        bits::insert(&mut sets[first_step(entry)], entry.column());
    }
    for step in 1..sets.len() {
        sets[step] = std::array::from_fn(|word| sets[step][word] | sets[step - 1][word]);
    }
    sets
}

impl Monomials {
    /// A few of them that divide many of the others, if there are such. A reader need not keep their multiples.
    #[doc(hidden)]
    pub fn strong_rows(&self) -> Option<StrongRows> {
        StrongRows::of(&self.rows)
    }
}

/// The numbers of candidates of low degree, none of which divides another.
fn lowest_rows(matrix: &Matrix) -> Vec<u32> {
    let candidates = (0..).zip(matrix.rows()).step_by(matrix.len().div_ceil(CANDIDATES));
    let mut candidates: Vec<(u64, u32)> = candidates.map(|(number, row)| (degree(row), number)).collect();
    candidates.sort_unstable();
    let mut lowest: Vec<u32> = Vec::new();
    for (_, number) in candidates {
        let is_divisor = |&other: &u32| divides(matrix.row(other as usize), matrix.row(number as usize));
        if lowest.len() < STRONG_ROWS && !lowest.iter().any(is_divisor) {
            lowest.push(number);
        }
    }
    lowest
}

/// A matrix with the same minimal rows.
pub(super) fn without_most_multiples<'a>(mut matrix: Cow<'a, Matrix>, options: &Options) -> Cow<'a, Matrix> {
    let mut set_aside = Matrix::new(matrix.columns);
    while let Some(strong) = StrongRows::of(&matrix) {
        let pieces = options.pieces(matrix.len(), ROWS_PER_THREAD);
        let survivors = in_parallel(pieces, |rows| strong.survivors(&matrix, rows)).concat();
        set_aside.append(&matrix.select(&strong.numbers));
        let was_worth_it = 2 * LEAST_YIELD * (matrix.len() - survivors.len()) >= matrix.len();
        matrix = Cow::Owned(matrix.select(&survivors));
        if !was_worth_it {
            break;
        }
    }
    if set_aside.len() > 0 {
        matrix.to_mut().append(&set_aside);
    }
    matrix
}
