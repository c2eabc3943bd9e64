//! The numerator of the Hilbert series, by Bigatti's pivot: N(I) = N(I + p) + p·N(I : p) for a power p of a variable.
//!
//! Every term is an lcm of generators, so the work is done on ranks, and a grading gives each rank a number.

use num_bigint::{BigInt, BigUint};

use super::slice::{Grading, Slice};
use super::terms::{Coefficient, Counted, Key, Stop, Terms};
use super::{lanes, small};
use crate::ideal::minimize::minimal_rows;
use crate::ideal::parts::independent_parts;
use crate::runtime::scheduler::Pacer;
use crate::storage::arranging::Arrange;
use crate::storage::matrix::{Entry, Matrix};
use crate::{Options, Result};

impl Slice {
    /// The median rank of a variable that is in most generators, and whether that is its only rank.
    fn pivot(&self) -> (Entry, bool) {
        let sizes = self.ranks.column_sizes();
        // On a chain of equals, the middle one splits it in halves.
        let most = sizes.iter().max();
        let popular: Vec<usize> = (0..sizes.len()).filter(|&column| Some(&sizes[column]) == most).collect();
        let column = popular[popular.len() / 2];
        let mixed = self.ranks.rows().filter(|row| row.len() > 1).flatten().filter(|entry| entry.column() == column);
        let mut ranks: Vec<u32> = mixed.map(|entry| entry.value).collect();
        let middle = ranks.len() / 2;
        let pivot = Entry::new(column, *ranks.select_nth_unstable(middle).1);
        (pivot, ranks.iter().filter(|&&rank| rank == pivot.value).count() == sizes[column])
    }
}

/// Pushes the merged numerator of a slice that is not the unit ideal.
fn push_numerator<K: Key, C: Coefficient>(slice: Slice, grading: &Grading<K>, terms: &mut Terms<K, C>) -> Counted {
    let (start, mut merged) = (terms.len(), 0);
    // Each slice waits with the polynomial that its numerator is to be multiplied by.
    let mut waiting = vec![(slice, vec![(K::zero(), C::one())])];
    while let Some((slice, multiplier)) = waiting.pop() {
        terms.check(40 + 3 * slice.ranks.entries.len())?;
        let mut parts = independent_parts(&slice.ranks);
        if grading.top_only && parts.iter().map(|part| part.columns.len()).sum::<usize>() < slice.floors.len() {
            continue;
        }
        parts.arrange_by(|part| part.ranks.len());
        let (product, count) = (terms.len(), parts.len());
        terms.stack.extend(multiplier);
        for (number, part) in (1..).zip(parts) {
            let floors = part.columns.iter().map(|&column| slice.floors[column]).collect();
            let (part, factor) = (Slice { ranks: part.ranks.into_owned(), floors }, terms.len());
            if part.ranks.len() == 1 {
                let keys =
                    part.ranks.entries.iter().map(|entry| grading.over_floor(part.floors[entry.column()], entry.value));
                terms.push(K::zero(), false);
                terms.push(keys.fold(K::zero(), K::add), true);
            } else if let Some(coefficients) = by_lanes(&part, grading, terms.options)? {
                terms.push_dense(coefficients)?;
            } else if small::applies(&part) {
                small::push_numerator(&part, grading, terms)?;
            } else if number < count {
                // It has at most half of the generators, so this recursion is shallow.
                push_numerator(part, grading, terms)?;
            } else {
                waiting.extend(split(part, grading, terms, product)?);
                break;
            }
            terms.multiply(product, factor)?;
        }
        terms.tidy(start, &mut merged)?;
    }
    terms.merge(start)
}

/// With fewer generators or variables, the table of degrees costs more than the lanes gain.
const FEWEST_FOR_LANES: usize = 10;
const FEWEST_COLUMNS_FOR_LANES: usize = 5;
/// With more generators than this for each power, a pivot on a variable does better.
const MOST_TIES_FOR_LANES: usize = 2;

/// About the number of distinct powers, in up to 16 columns. It is asked of every slice, so it allocates nothing.
fn rough_powers(ranks: &Matrix) -> usize {
    let mut seen = [0u128; 16];
    ranks.entries.iter().for_each(|entry| seen[entry.column()] |= 1 << (entry.value % 128));
    seen.iter().map(|values| values.count_ones() as usize).sum()
}

/// The coefficient of each degree, if the slice suits [`lanes`].
fn by_lanes<K: Key>(slice: &Slice, grading: &Grading<K>, options: &Options) -> Result<Option<Vec<i64>>> {
    let ranks = &slice.ranks;
    if !(FEWEST_FOR_LANES..=64).contains(&ranks.len())
        || !(FEWEST_COLUMNS_FOR_LANES..=16).contains(&ranks.columns)
        || grading.top_only
        || MOST_TIES_FOR_LANES * rough_powers(ranks) < ranks.entries.len()
    {
        return Ok(None);
    }
    let degree_of = |entry: Entry| grading.over_floor(slice.floors[entry.column()], entry.value).to_usize();
    let mut tops = (0..).zip(ranks.maxima()).map(|(column, value)| degree_of(Entry { column, value }));
    let degree = tops.try_fold(0usize, |sum, top| sum.checked_add(top?)).filter(|&degree| degree <= lanes::MOST_DEGREE);
    let Some(degree) = degree else { return Ok(None) };
    fn vectors<const N: usize>(ranks: &Matrix, degree_of: impl Fn(Entry) -> Option<usize>) -> Vec<[i16; N]> {
        let vector = |row: &[Entry]| {
            let mut vector = [0; N];
            row.iter().for_each(|&entry| vector[entry.column()] = degree_of(entry).unwrap_or(0) as i16);
            vector
        };
        ranks.rows().map(vector).collect()
    }
    match ranks.columns {
        ..=8 => lanes::numerator::<8>(vectors(ranks, degree_of), degree, options).map(Some),
        _ => lanes::numerator::<16>(vectors(ranks, degree_of), degree, options).map(Some),
    }
}

type Waiting<K, C> = (Slice, Vec<(K, C)>);

/// I + p and I : p, with their shares of the multiplier, which is taken from the stack at `multiplier`.
fn split<K: Key, C: Coefficient>(
    slice: Slice,
    grading: &Grading<K>,
    terms: &mut Terms<K, C>,
    multiplier: usize,
) -> Counted<[Waiting<K, C>; 2]> {
    let (pivot, is_only_rank) = slice.pivot();
    let key = grading.over_floor(slice.floors[pivot.column()], pivot.value);
    let shifted = terms.stack[multiplier..]
        .iter()
        .map(|(own, coefficient)| (own.clone() + key.clone(), coefficient.clone()))
        .collect();
    let divided = slice.ranks.filter_map(slice.ranks.columns, |entry| {
        (entry.column != pivot.column || entry.value > pivot.value).then_some(entry)
    });
    let mut quotient = Slice { ranks: minimal_rows(divided, terms.options)?, floors: slice.floors.clone() };
    quotient.floors[pivot.column()].value = pivot.value;
    if is_only_rank {
        quotient.drop_column(pivot.column());
    }
    let mut sum = slice;
    sum.ranks.retain(|_, row| !row.iter().any(|entry| entry.column == pivot.column && entry.value >= pivot.value));
    sum.ranks.push([pivot]);
    Ok([(quotient, shifted), (sum, terms.stack.split_off(multiplier))])
}

impl Slice {
    fn drop_column(&mut self, column: usize) {
        self.floors.remove(column);
        let target: Vec<usize> = (0..self.ranks.columns).map(|other| other - usize::from(other > column)).collect();
        self.ranks.move_columns(self.floors.len(), &target);
    }
}

/// The terms for the narrowest types that hold them.
pub(super) fn numerator(
    ranks: &Matrix,
    keys: &[Vec<BigUint>],
    top_only: bool,
    pacer: &Pacer,
    options: &Options,
) -> Result<Vec<(BigUint, BigInt)>> {
    fn with<K: Key, C: Coefficient>(
        ranks: &Matrix,
        keys: &[Vec<BigUint>],
        top_only: bool,
        pacer: &Pacer,
        options: &Options,
    ) -> Counted<Vec<(BigUint, BigInt)>> {
        let narrow = |key: &BigUint| K::try_from(key.clone()).map_err(|_| Stop::Overflow);
        narrow(&keys.iter().filter_map(|column| column.last()).sum())?;
        let keys = keys.iter().map(|column| column.iter().map(narrow).collect()).collect::<Counted<_>>()?;
        let slice =
            Slice { ranks: ranks.clone(), floors: (0..ranks.columns).map(|column| Entry::new(column, 0)).collect() };
        let mut terms = Terms::<K, C>::new(pacer, options);
        push_numerator(slice, &Grading { keys, top_only }, &mut terms)?;
        Ok(terms.stack.into_iter().map(|(key, coefficient)| (key.into(), coefficient.into())).collect())
    }
    if ranks.len() == 1 && ranks.entries.is_empty() {
        return Ok(Vec::new());
    }
    for attempt in [with::<u64, i64>, with::<u128, i128>, with::<BigUint, BigInt>] {
        match attempt(ranks, keys, top_only, pacer, options) {
            Ok(terms) => return Ok(terms),
            Err(Stop::Failed(error)) => return Err(error),
            Err(Stop::Overflow) => {}
        }
    }
    unreachable!("big integers do not overflow")
}
