//! The Hilbert series and the Euler characteristic, by the pivot algorithm or the diagram, whichever is first.
//!
//! Both work on ranks, and find the numerator over the product of (1 − t^degree). Neither can be told to be the faster
//! in advance, so the pivot algorithm has a head start, and then the diagram runs beside it on a share of its ticks.

mod lanes;
mod pivot;
mod series;
mod slice;
mod small;
mod terms;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};
use rustc_hash::FxHashMap;

use crate::diagram::{Attempt, Evaluating, Numerator, TopCoefficient};
use crate::runtime::error::expect_variables;
use crate::runtime::scheduler::{Pacer, Scheduler};
use crate::runtime::tuning::BESIDE_PIVOT;
use crate::search::planning::thresholds::is_nearly_generic;
use crate::separators::Separating;
use crate::separators::sums::{Degrees, Series};
use crate::storage::dense::DensePolynomial;
use crate::storage::matrix::{Entry, Matrix};
use crate::{Algorithm, Error, Ideal, Legend, Monomials, Options, Polynomial, Result};
pub use series::{HilbertPolynomial, HilbertSeries, ReducedSeries};

/// The diagram holds a coefficient for every degree, up to this many.
const MOST_DEGREES_ON_DIAGRAM: usize = 1 << 20;
/// No variable has a larger degree, so that the factors of the denominator can be found by trial.
const MOST_DEGREE: u64 = 1 << 32;

pub(super) fn expect_degrees(variables: usize, degrees: &[u64]) -> Result<()> {
    expect_variables(variables, degrees.len())?;
    let Some(variable) = degrees.iter().position(|degree| !(1..=MOST_DEGREE).contains(degree)) else { return Ok(()) };
    let (number, degree) = (variable + 1, degrees[variable]);
    Err(Error::Argument(format!("variable {number} has the degree {degree}; it must be from 1 to 2^32")))
}

/// The terms of the numerator, for the degree of each rank of each column. It counts in steps of their common divisor.
fn graded_numerator(ranks: &Matrix, mut steps: Vec<Vec<BigUint>>, options: &Options) -> Result<Vec<(BigUint, BigInt)>> {
    let common = |step: BigUint, degree| if step.is_one() { step } else { step.gcd(degree) };
    let step = steps.iter().flatten().fold(BigUint::ZERO, common).max(BigUint::one());
    if !step.is_one() {
        steps.iter_mut().flatten().for_each(|degree| *degree /= &step);
    }
    let highest: BigUint = steps.iter().filter_map(|column| column.last()).sum();
    let is_promising = options.algorithm != Algorithm::Auto || !is_nearly_generic(ranks);
    let mut scheduler = Scheduler::new();
    if !ranks.entries.is_empty() && is_promising && highest <= MOST_DEGREES_ON_DIAGRAM.into() {
        let narrow = |column: &Vec<BigUint>| column.iter().filter_map(BigUint::to_usize).collect();
        let degrees: Vec<Vec<usize>> = steps.iter().map(narrow).collect();
        let attempt = Attempt::<Evaluating<Numerator>>::new(ranks, Numerator(degrees.clone()));
        let terms = |dense: DensePolynomial| Some(dense.terms().map(|(degree, own)| (degree.into(), own)).collect());
        scheduler = scheduler.with(attempt, terms).with(Separating::new(ranks, Series(Degrees(degrees))), terms);
    }
    let terms =
        beside_pivot(scheduler, ranks, options, |pacer| pivot::numerator(ranks, &steps, false, pacer, options))?;
    Ok(terms
        .into_iter()
        .map(|(steps, coefficient)| (if step.is_one() { steps } else { steps * &step }, coefficient))
        .collect())
}

fn beside_pivot<T: Send>(
    mut others: Scheduler<T>,
    ranks: &Matrix,
    options: &Options,
    pivot: impl FnOnce(&Pacer) -> Result<T>,
) -> Result<T> {
    others.beside(Algorithm::Pivot.name(), BESIDE_PIVOT.with_columns(ranks.columns), options, pivot)
}

/// Only the first of equal columns, and for each column its place among those. They have equal ranks in every lcm.
fn without_twins(ranks: &Matrix) -> (Matrix, Vec<usize>) {
    let (columns, mut known, mut firsts) = (ranks.transpose(), FxHashMap::default(), Vec::new());
    let class = |(column, entries)| {
        *known.entry(entries).or_insert_with(|| {
            firsts.push(column);
            firsts.len() - 1
        })
    };
    let classes: Vec<usize> = columns.rows().enumerate().map(class).collect();
    let of_first = |entry: Entry| {
        let class = classes[entry.column()];
        (firsts[class] == entry.column()).then(|| Entry::new(class, entry.value))
    };
    (ranks.filter_map(firsts.len(), of_first), classes)
}

fn exponents(legend: &Legend) -> Vec<Vec<BigUint>> {
    (0..legend.columns())
        .map(|column| (0..legend.ranks(column)).map(|rank| legend.exponent(column, rank)).collect())
        .collect()
}

impl Ideal {
    /// The polynomial N in one variable t for which N(t) / (1 − t)^n is the Hilbert series of the quotient ring.
    /// It is 1 for the zero ideal, and 0 for the unit ideal.
    pub fn hilbert_numerator(&self, options: &Options) -> Result<Polynomial> {
        Ok(self.hilbert_series(None, options)?.numerator)
    }

    /// The Hilbert series of the quotient ring, where the variables have these degrees, or else all have degree 1.
    ///
    /// # Errors
    /// Unless there is one degree from 1 to 2^32 for each variable, and as `options` demand.
    pub fn hilbert_series(&self, degrees: Option<&[u64]>, options: &Options) -> Result<HilbertSeries> {
        let degrees = degrees.map_or_else(|| vec![1; self.variables()], Vec::from);
        expect_degrees(self.variables(), &degrees)?;
        let (ranks, legend) = self.ranked();
        let mut of_ranks = exponents(&legend);
        for (column, exponents) in of_ranks.iter_mut().enumerate() {
            exponents.iter_mut().for_each(|exponent| *exponent *= degrees[legend.variable(column)]);
        }
        Ok(HilbertSeries { numerator: Polynomial::univariate(graded_numerator(&ranks, of_ranks, options)?), degrees })
    }

    /// The polynomial N for which N / ∏(1 − xᵢ) is the sum of the standard monomials.
    /// It is 1 for the zero ideal, and 0 for the unit ideal.
    pub fn multigraded_hilbert_numerator(&self, options: &Options) -> Result<Polynomial> {
        let (ranks, legend) = self.ranked();
        let (ranks, classes) = without_twins(&ranks);
        // A key has a field of bits for the rank of each column, with the first column highest.
        let (tops, mut fields, mut used) = (ranks.maxima(), vec![(0, 0); ranks.columns], 0);
        for (field, top) in fields.iter_mut().zip(&tops).rev() {
            *field = (used, u64::from(u32::BITS - top.leading_zeros()));
            used += field.1;
        }
        options.check_memory(ranks.powers().saturating_mul(used as usize / 8))?;
        let keys = fields
            .iter()
            .zip(tops)
            .map(|((shift, _), top)| (0..=top).map(|rank| BigUint::from(rank) << shift).collect());
        let mut polynomial = Polynomial { coefficients: Vec::new(), monomials: Monomials::new(self.variables()) };
        let by_pivot = |pacer: &Pacer| pivot::numerator(&ranks, &keys.collect::<Vec<_>>(), false, pacer, options);
        for (key, coefficient) in beside_pivot(Scheduler::new(), &ranks, options, by_pivot)? {
            let word = key.to_u128();
            let rank = |(shift, bits): (u64, u64)| match word {
                Some(word) => word.unbounded_shr(shift as u32) as usize & ((1 << bits) - 1),
                None => (0..bits).map(|bit| usize::from(key.bit(shift + bit)) << bit).sum(),
            };
            let power =
                |(column, &class): (usize, &usize)| legend.power(Entry::new(column, rank(fields[class]) as u32));
            polynomial.monomials.push(classes.iter().enumerate().map(power));
            options.check_memory(size_of_val(polynomial.monomials.rows.entries.as_slice()))?;
            polynomial.coefficients.push(coefficient);
        }
        Ok(polynomial)
    }

    /// As Frobby defines it: the reduced Euler characteristic of the simplicial complex whose facets are the
    /// complements of the generators. It is 0 for the zero ideal, and for the unit ideal unless there are no
    /// variables, where it is −1.
    ///
    /// # Errors
    /// If the ideal is not squarefree, and as `options` demand.
    pub fn euler_characteristic(&self, options: &Options) -> Result<BigInt> {
        if !self.is_squarefree() {
            return Err(Error::Argument(
                "the Euler characteristic is defined for squarefree ideals; take the radical first".into(),
            ));
        }
        if self.variables() == 0 {
            return Ok(-BigInt::from(self.generators().len()));
        }
        // It is the coefficient of the product of all variables in the numerator.
        let (ranks, legend) = self.ranked();
        if ranks.columns < self.variables() {
            return Ok(BigInt::ZERO);
        }
        let by_pivot = |pacer: &Pacer| {
            let top = pivot::numerator(&ranks, &exponents(&legend), true, pacer, options)?.pop();
            Ok(top.filter(|(degree, _)| *degree == self.variables().into()).unwrap_or_default().1)
        };
        let diagram = Attempt::<Evaluating<TopCoefficient>>::new(&ranks, TopCoefficient);
        beside_pivot(Scheduler::new().with(diagram, Some), &ranks, options, by_pivot)
    }
}
