//! Lists of monomials, as they are given and as they are handed back.

use std::fmt;

use num_bigint::BigUint;
use num_traits::Zero;

use super::matrix::{Entry, Matrix, sort_by_column};
use crate::storage::codes::{Codes, FIRST_LARGE};

/// A list of monomials in variables numbered from 0, with exponents of any size.
///
/// It keeps its order, its repeats and its multiples; an [`Ideal`](crate::Ideal) keeps none of them.
/// It takes memory only for the exponents that are not 0. The list may be empty, and there may be no variables.
#[derive(Clone)]
pub struct Monomials {
    pub(crate) rows: Matrix,
    pub(crate) codes: Codes,
}

impl Monomials {
    /// For exponents that are their own codes.
    pub(crate) fn of(rows: Matrix) -> Self {
        Self { rows, codes: Codes::default() }
    }

    /// An empty list in `variables` variables.
    pub fn new(variables: usize) -> Self {
        Self::of(Matrix::new(variables))
    }

    /// An empty list with room for this many monomials that have every variable.
    pub fn with_capacity(variables: usize, monomials: usize) -> Self {
        Self::of(Matrix::with_capacity(variables, monomials, monomials * variables))
    }

    /// The list of these exponent vectors, in as many variables as the longest has. Shorter ones end in zeros.
    pub fn from_rows<E: Into<BigUint>>(rows: impl IntoIterator<Item = impl IntoIterator<Item = E>>) -> Self {
        let mut monomials = Self::new(0);
        rows.into_iter().for_each(|row| monomials.push(row.into_iter().enumerate()));
        monomials
    }

    /// The product of the elements of each set, which are numbers of variables. They may come in any order, and
    /// repeat. There are at least `variables` variables, and as many as it takes to cover those named.
    pub fn from_sets<'a>(variables: usize, sets: impl Iterator<Item = &'a [u32]> + Clone) -> Self {
        let (count, elements) = sets.clone().fold((0, 0), |(count, elements), set| (count + 1, elements + set.len()));
        let (mut rows, mut sorted) = (Matrix::with_capacity(variables, count, elements), Vec::new());
        for mut set in sets {
            if !set.is_sorted_by(|a, b| a < b) {
                set.clone_into(&mut sorted);
                sorted.sort_unstable();
                sorted.dedup();
                set = &sorted;
            }
            rows.columns = rows.columns.max(set.last().map_or(0, |&last| last as usize + 1));
            rows.push(set.iter().map(|&column| Entry { column, value: 1 }));
        }
        Self::of(rows)
    }

    /// Appends the product of these (variable, exponent) powers, which may come in any order and repeat a variable.
    /// No powers give the monomial 1. The number of variables grows to cover those named.
    ///
    /// # Panics
    /// If a variable's number is 2^32 or more.
    pub fn push<E: Into<BigUint>>(&mut self, powers: impl IntoIterator<Item = (usize, E)>) {
        let start = self.rows.entries.len();
        for (variable, exponent) in powers {
            let column = u32::try_from(variable).expect("variables are numbered below 2^32");
            self.rows.columns = self.rows.columns.max(variable + 1);
            let value = self.codes.encode(exponent.into());
            if value != 0 {
                self.rows.entries.push(Entry { column, value });
            }
        }
        self.end_row(start);
    }

    /// Ends the row whose entries begin at `start`. It is apart from `push`, which is compiled for each kind of argument.
    fn end_row(&mut self, start: usize) {
        if !self.rows.entries[start..].is_sorted_by(|a, b| a.column < b.column) {
            let mut row = self.rows.entries.split_off(start);
            sort_by_column(&mut row);
            for run in row.chunk_by(|a, b| a.column == b.column) {
                let sum = run.iter().map(|entry| self.codes.decode(entry.value)).sum();
                self.rows.entries.push(Entry { column: run[0].column, value: self.codes.encode(sum) });
            }
        }
        self.rows.push([]);
    }

    /// Appends an exponent vector: [`push`](Self::push), but faster.
    #[inline]
    pub fn push_row(&mut self, exponents: &[u32]) {
        if exponents.iter().fold(0, |all, exponent| all | exponent) >= FIRST_LARGE {
            return self.push(exponents.iter().copied().enumerate());
        }
        self.rows.columns = self.rows.columns.max(exponents.len());
        self.rows.push_dense(exponents);
    }

    /// Appends all of `other`. The number of variables becomes the larger of the two.
    pub fn append(&mut self, other: &Self) {
        self.rows.columns = self.rows.columns.max(other.variables());
        if other.codes.all_small() {
            self.rows.append(&other.rows);
        } else {
            other.iter().for_each(|monomial| self.push(monomial.powers()));
        }
    }

    /// Substitutes variable `target[v]` for each variable v, in a ring of `variables` variables.
    ///
    /// # Panics
    /// If a variable that is used has no target, or one that is not below `variables`.
    #[must_use]
    pub fn renumbered(mut self, variables: usize, target: &[usize]) -> Self {
        if variables >= self.variables() && target.iter().copied().take(self.variables()).eq(0..self.variables()) {
            self.rows.columns = variables;
            return self;
        }
        let mut taken = vec![false; variables];
        let mut used = self.rows.maxima().into_iter().enumerate().filter(|&(_, maximum)| maximum > 0);
        if used.all(|(variable, _)| !std::mem::replace(&mut taken[target[variable]], true)) {
            self.rows.move_columns(variables, target);
            return self;
        }
        let mut merged = Self::new(variables);
        self.iter().for_each(|monomial| merged.push(monomial.powers().map(|(v, exponent)| (target[v], exponent))));
        assert_eq!(merged.variables(), variables, "a target is outside the ring");
        merged
    }

    /// The number of variables, used or not.
    pub fn variables(&self) -> usize {
        self.rows.columns
    }

    /// The number of monomials.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are no monomials.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The monomial at `index`, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<Monomial<'_>> {
        (index < self.len()).then(|| Monomial { entries: self.rows.row(index), list: self })
    }

    /// The monomials, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Monomial<'_>> + DoubleEndedIterator + Clone {
        self.rows.rows().map(|entries| Monomial { entries, list: self })
    }

    /// The exponent vector of the least common multiple: all zeros for an empty list.
    pub fn lcm(&self) -> Vec<BigUint> {
        let mut lcm = vec![BigUint::ZERO; self.variables()];
        for (variable, exponent) in self.iter().flat_map(|monomial| monomial.powers()) {
            if exponent > lcm[variable] {
                lcm[variable] = exponent;
            }
        }
        lcm
    }

    /// The same list with every exponent that is not 0 made 1. Its ideal is the radical, and is quicker to minimise.
    #[must_use]
    pub fn supports(&self) -> Self {
        let mut rows = self.rows.clone();
        rows.entries.iter_mut().for_each(|entry| entry.value = 1);
        Self::of(rows)
    }

    /// Replaces each exponent that is not 0 by `change(variable, exponent)`.
    pub(crate) fn map(&self, mut change: impl FnMut(usize, BigUint) -> BigUint) -> Self {
        let mut codes = Codes::default();
        let rows = self.rows.filter_map(self.variables(), |entry| {
            let exponent = change(entry.column(), self.codes.decode(entry.value));
            (!exponent.is_zero()).then(|| Entry { value: codes.encode(exponent), ..entry })
        });
        Self { rows, codes }
    }
}

impl PartialEq for Monomials {
    fn eq(&self, other: &Self) -> bool {
        self.variables() == other.variables()
            && self.len() == other.len()
            && self.iter().zip(other.iter()).all(|(a, b)| a.powers().eq(b.powers()))
    }
}

impl Eq for Monomials {}

impl fmt::Debug for Monomials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// One monomial of a [`Monomials`].
#[derive(Clone, Copy)]
pub struct Monomial<'a> {
    entries: &'a [Entry],
    list: &'a Monomials,
}

impl<'a> Monomial<'a> {
    /// Each variable that occurs, ascending, with its exponent. The monomial 1 has none.
    pub fn powers(self) -> impl ExactSizeIterator<Item = (usize, BigUint)> + Clone + 'a {
        self.entries.iter().map(|entry| (entry.column(), self.list.codes.decode(entry.value)))
    }

    /// The exponent vector, with an entry for every variable.
    pub fn to_vec(self) -> Vec<BigUint> {
        let mut exponents = vec![BigUint::ZERO; self.list.variables()];
        self.powers().for_each(|(variable, exponent)| exponents[variable] = exponent);
        exponents
    }
}

impl fmt::Debug for Monomial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_vec().fmt(f)
    }
}
