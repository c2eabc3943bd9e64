//! Betti numbers, and the regularity, the depth and the projective dimension of the quotient ring.
//!
//! The resolution of a sum of ideals in disjoint variables is the tensor product of theirs. So each independent part is
//! done alone: tables multiply, and regularities and projective dimensions add up.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::hilbert::expect_degrees;
use crate::betti::{Extreme, Problem, product};
use crate::ideal::parts::{Part, independent_parts};
use crate::storage::arranging::Arrange;
use crate::storage::matrix::{Entry, sort_by_column};
use crate::{Field, Ideal, Legend, Monomial, Monomials, Options, Result};

/// Larger degrees are added up outside the engine, from the multidegrees.
const MOST_DEGREE_IN_WORDS: u64 = 1 << 62;

type Graded = BTreeMap<(usize, BigUint), BigUint>;

/// The graded Betti numbers of a quotient ring S/I.
///
/// ```
/// use monideal::{Field, Ideal, Options};
///
/// // x², xy
/// let table = Ideal::from_rows([[2u32, 0], [1, 1]]).betti_numbers(None, &Field::default(), &Options::default())?;
/// let entries: Vec<String> = table.entries().map(|(i, j, number)| format!("{i} {j} {number}")).collect();
/// assert_eq!(entries, ["0 0 1", "1 2 2", "2 3 1"]);
/// # Ok::<(), monideal::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BettiTable(Graded);

impl BettiTable {
    /// Each index i and degree j, ascending, with the number β(i, j) if that is not 0. The unit ideal has none.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, &BigUint, &BigUint)> + Clone {
        self.0.iter().map(|((index, degree), number)| (*index, degree, number))
    }
}

/// The multigraded Betti numbers of a quotient ring S/I.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MultigradedBettiNumbers {
    numbers: Vec<(usize, BigUint)>,
    multidegrees: Monomials,
}

impl MultigradedBettiNumbers {
    /// Each index and multidegree, ascending by index and then in lexicographic order, with its number if that is not 0.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, Monomial<'_>, &BigUint)> {
        self.numbers.iter().zip(self.multidegrees.iter()).map(|((index, number), at)| (*index, at, number))
    }

    /// The multidegrees of the entries, in their order.
    pub fn multidegrees(&self) -> &Monomials {
        &self.multidegrees
    }
}

/// An independent part of an ideal, with the degrees of its ranks.
struct GradedPart<'a> {
    part: &'a Part<'a>,
    legend: &'a Legend,
    degrees: Option<&'a [u64]>,
    field: &'a Field,
}

impl GradedPart<'_> {
    fn degree_of(&self, Entry { column, value }: Entry) -> BigUint {
        let (variable, exponent) = self.legend.power(Entry::new(self.part.columns[column as usize], value));
        exponent * self.degrees.map_or(1, |degrees| degrees[variable])
    }

    /// As a [`Problem`] has them, unless they are too large.
    fn steps(&self) -> Option<Vec<u64>> {
        let (mut steps, mut total) = (Vec::with_capacity(self.part.columns.len()), 0u64);
        for (column, &in_whole) in self.part.columns.iter().enumerate() {
            let mut before = 0;
            for rank in 1..self.legend.ranks(in_whole) as u32 {
                let degree = self.degree_of(Entry::new(column, rank)).to_u64()?;
                steps.push(degree - std::mem::replace(&mut before, degree));
            }
            total = total.checked_add(before).filter(|&total| total < MOST_DEGREE_IN_WORDS)?;
        }
        Some(steps)
    }

    fn with_steps<'s>(&'s self, steps: &'s [u64]) -> Problem<'s> {
        Problem { ranks: &self.part.ranks, steps, field: self.field }
    }

    /// For what does not depend on the degrees.
    fn steps_of_1(&self) -> Vec<u64> {
        vec![1; self.part.ranks.powers()]
    }

    fn table(&self, options: &Options) -> Result<Graded> {
        if let Some(steps) = self.steps() {
            let table = self.with_steps(&steps).table(options)?;
            return Ok(table.into_iter().map(|((index, degree), number)| ((index, degree.into()), number)).collect());
        }
        let mut table = Graded::new();
        for (at, index, number) in self.with_steps(&self.steps_of_1()).multigraded(options)? {
            *table.entry((index, at.into_iter().map(|power| self.degree_of(power)).sum())).or_default() += number;
        }
        Ok(table)
    }

    fn regularity(&self, options: &Options) -> Result<BigUint> {
        Ok(match self.steps() {
            Some(steps) => self.with_steps(&steps).extreme(Extreme::Regularity, options)?.into(),
            None => self.table(options)?.into_keys().map(|(index, degree)| degree - index).max().unwrap_or_default(),
        })
    }
}

impl Ideal {
    /// Folds the independent parts, unless this is the unit ideal. Only the last and largest reports its progress.
    fn fold_parts<T>(
        &self,
        (degrees, field): (Option<&[u64]>, &Field),
        options: &Options,
        mut value: T,
        add: impl Fn(T, &GradedPart, &Options) -> Result<T>,
    ) -> Result<Option<T>> {
        degrees.into_iter().try_for_each(|degrees| expect_degrees(self.variables(), degrees))?;
        options.check()?;
        if self.is_unit() || self.is_zero() {
            return Ok(self.is_zero().then_some(value));
        }
        let (ranks, legend) = self.ranked();
        let mut parts = independent_parts(&ranks);
        parts.arrange_by(|part| part.ranks.entries.len());
        for (number, part) in (1..).zip(&parts) {
            let options = if number == parts.len() { options } else { &options.for_step() };
            value = add(value, &GradedPart { part, legend: &legend, degrees, field }, options)?;
        }
        Ok(Some(value))
    }

    /// The graded Betti numbers of the quotient ring, where the variables have these degrees, or else all have degree 1.
    ///
    /// # Errors
    /// Unless there is one degree from 1 to 2^32 for each variable, and as `options` demand.
    pub fn betti_numbers(&self, degrees: Option<&[u64]>, field: &Field, options: &Options) -> Result<BettiTable> {
        let one = Graded::from([((0, BigUint::ZERO), BigUint::one())]);
        let multiply =
            |table, part: &GradedPart, options: &Options| product::<BigUint>(&table, &part.table(options)?, options);
        Ok(BettiTable(self.fold_parts((degrees, field), options, one, multiply)?.unwrap_or_default()))
    }

    /// The Betti numbers of the quotient ring at each multidegree.
    pub fn multigraded_betti_numbers(&self, field: &Field, options: &Options) -> Result<MultigradedBettiNumbers> {
        type Entries = Vec<(usize, Vec<Entry>, BigUint)>;
        let multiply = |so_far: Entries, part: &GradedPart, options: &Options| {
            let own = part.with_steps(&part.steps_of_1()).multigraded(options)?;
            options.check_memory((so_far.len() * own.len()).saturating_mul(128 + 16 * part.legend.columns()))?;
            let mut all = Entries::new();
            for (at, index, number) in own {
                options.check()?;
                let in_whole = at.iter().map(|power| Entry::new(part.part.columns[power.column()], power.value));
                let joined = |other: &[Entry]| other.iter().copied().chain(in_whole.clone()).collect();
                all.extend(so_far.iter().map(|(more, other, factor)| (index + more, joined(other), &number * factor)));
            }
            Ok(all)
        };
        let entries = self.fold_parts((None, field), options, vec![(0, Vec::new(), BigUint::one())], multiply)?;
        let (mut entries, (_, legend)) = (entries.unwrap_or_default(), self.ranked());
        entries.iter_mut().for_each(|(_, at, _)| sort_by_column(at));
        let key = |power: &Entry| (!power.column, power.value);
        entries.arrange_with(|a, b| a.0.cmp(&b.0).then_with(|| a.1.iter().map(key).cmp(b.1.iter().map(key))));
        let mut all = MultigradedBettiNumbers { numbers: Vec::new(), multidegrees: Monomials::new(self.variables()) };
        for (index, at, number) in entries {
            all.multidegrees.push(at.into_iter().map(|entry| legend.power(entry)));
            all.numbers.push((index, number));
        }
        Ok(all)
    }

    /// The Castelnuovo–Mumford regularity of the quotient ring: the largest j − i in its [Betti
    /// table](Self::betti_numbers). That of the ideal itself is one more. It is `None` for the unit ideal.
    ///
    /// # Errors
    /// As for the table.
    pub fn regularity(&self, degrees: Option<&[u64]>, field: &Field, options: &Options) -> Result<Option<BigUint>> {
        self.fold_parts((degrees, field), options, BigUint::ZERO, |sum, part, options| {
            Ok(sum + part.regularity(options)?)
        })
    }

    /// The projective dimension of the quotient ring: the largest index in its Betti table. That of the ideal itself is
    /// one less. It is `None` for the unit ideal.
    pub fn projective_dimension(&self, field: &Field, options: &Options) -> Result<Option<usize>> {
        self.fold_parts((None, field), options, 0, |sum, part, options| {
            Ok(sum + part.with_steps(&part.steps_of_1()).extreme(Extreme::ProjectiveDimension, options)? as usize)
        })
    }

    /// The depth of the quotient ring: the number of variables less its projective dimension. It is `None` for the unit
    /// ideal.
    pub fn depth(&self, field: &Field, options: &Options) -> Result<Option<usize>> {
        Ok(self.projective_dimension(field, options)?.map(|dimension| self.variables() - dimension))
    }

    /// Whether the depth of the quotient ring is its dimension. It is `None` for the unit ideal.
    pub fn is_cohen_macaulay(&self, field: &Field, options: &Options) -> Result<Option<bool>> {
        let Some(codimension) = self.codimension(&options.for_step())? else { return Ok(None) };
        Ok(Some(self.projective_dimension(field, options)? == Some(codimension)))
    }
}
