//! The Hilbert series, and what is read off it: its coefficients, its lowest terms, and the Hilbert polynomial.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::{Error, Options, Polynomial, Result};

/// A polynomial with a coefficient for each degree, from 0 up.
type Dense = Vec<BigInt>;

/// The Hilbert series of a quotient ring: a numerator over the product of 1 − t^d for the degree d of each variable.
///
/// ```
/// use monideal::{Ideal, Options};
///
/// // x², xy
/// let series = Ideal::from_rows([[2u32, 0], [1, 1]]).hilbert_series(None, &Options::default())?;
/// assert_eq!(series.function(3, &Options::default())?, [1u32, 2, 1, 1].map(Into::into));
/// # Ok::<(), monideal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HilbertSeries {
    pub(super) numerator: Polynomial,
    pub(super) degrees: Vec<u64>,
}

/// A Hilbert series in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReducedSeries {
    /// It has no factor in common with the denominator.
    pub numerator: Polynomial,
    /// Its factors with their exponents: as many 1 − t^d as divide it, by ascending d, and then cyclotomic polynomials.
    pub denominator: Vec<(Polynomial, usize)>,
}

/// The polynomial that the Hilbert function agrees with in all large degrees.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HilbertPolynomial {
    /// Each coefficient in lowest terms, as its numerator and its denominator, from the constant up. 0 has none.
    pub coefficients: Vec<(BigInt, BigUint)>,
}

impl HilbertSeries {
    /// The numerator over the product of 1 − t^d for all variables.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The Hilbert function: the number of standard monomials of each degree from 0 to `last`.
    pub fn function(&self, last: u64, options: &Options) -> Result<Vec<BigUint>> {
        // Each value is below (last + n)^min(last, n).
        let (n, bits) =
            (self.degrees.len() as u64, u64::from(last.saturating_add(self.degrees.len() as u64).max(1).ilog2()));
        let mut series = self.dense_numerator(last.into(), n.min(last) * bits / 16, options)?;
        for &degree in &self.degrees {
            options.check()?;
            divide_by_binomial(&mut series, degree);
        }
        Ok(series.into_iter().map(|value| value.into_parts().1).collect())
    }

    /// Its coefficients up to the degree `last`, each of which may grow to about `bytes`.
    fn dense_numerator(&self, last: BigUint, bytes: u64, options: &Options) -> Result<Dense> {
        let mut dense = zeros(&(&last + 1u32), bytes, options)?;
        for (degree, coefficient) in self.numerator.by_degree().filter(|(degree, _)| *degree <= last) {
            dense[degree.to_usize().unwrap_or(0)].clone_from(coefficient);
        }
        Ok(dense)
    }

    /// The series in lowest terms. In the standard grading that is the h-polynomial over (1 − t)^dimension.
    ///
    /// # Errors
    /// As `options` demand: the numerator may have a term for every degree up to that of [`numerator`](Self::numerator).
    pub fn reduced(&self, options: &Options) -> Result<ReducedSeries> {
        let (numerator, mut orders) = self.cancelled(options)?;
        let (mut binomials, mut others) = (Vec::new(), Vec::new());
        while let Some((order, exponent)) = orders.pop_last() {
            let lower = || divisors(order).filter(|&divisor| divisor < order);
            let whole = lower().map(|divisor| orders.get(&divisor).copied().unwrap_or(0)).fold(exponent, usize::min);
            if whole > 0 {
                lower().for_each(|divisor| _ = orders.entry(divisor).and_modify(|exponent| *exponent -= whole));
                binomials.push((Polynomial::univariate([(0u32.into(), 1.into()), (order.into(), (-1).into())]), whole));
            }
            if exponent > whole {
                others.push((from_dense(cyclotomic(order, options)?), exponent - whole));
            }
        }
        let denominator = binomials.into_iter().rev().chain(others.into_iter().rev()).collect();
        Ok(ReducedSeries { numerator: from_dense(numerator), denominator })
    }

    /// The numerator in lowest terms, and the exponent in the denominator of the cyclotomic polynomial of each order.
    fn cancelled(&self, options: &Options) -> Result<(Dense, BTreeMap<u64, usize>)> {
        let Some((top, _)) = self.numerator.by_degree().next_back() else { return Ok(Default::default()) };
        let mut numerator = self.dense_numerator(top, self.degrees.len() as u64 / 8, options)?;
        let mut orders = BTreeMap::new();
        for &degree in &self.degrees {
            options.check()?;
            divisors(degree).for_each(|order| *orders.entry(order).or_insert(0) += 1);
        }
        for (&order, exponent) in &mut orders {
            while *exponent > 0 && divide_by_cyclotomic(&mut numerator, order) {
                options.check()?;
                *exponent -= 1;
            }
        }
        orders.retain(|_, exponent| *exponent > 0);
        Ok((numerator, orders))
    }

    /// The Hilbert polynomial.
    ///
    /// # Errors
    /// If the degrees make the Hilbert function follow several polynomials in turn, and as `options` demand.
    pub fn polynomial(&self, options: &Options) -> Result<HilbertPolynomial> {
        if self.degrees.iter().all(|&degree| degree == 1) {
            return polynomial_of(&self.numerator, self.degrees.len(), options);
        }
        let (numerator, orders) = self.cancelled(options)?;
        let period = orders.keys().fold(BigUint::one(), |period, &order| period.lcm(&order.into()));
        if !period.is_one() {
            return Err(Error::Argument(format!(
                "with these degrees there is no Hilbert polynomial: the Hilbert function is a quasi-polynomial of period {period}"
            )));
        }
        polynomial_of(&from_dense(numerator), orders.get(&1).copied().unwrap_or(0), options)
    }
}

/// That of `numerator` over (1 − t)^`poles`. With the numerator as Σ aᵢ (1 − t)^i, it is Σ aᵢ C(s + k, k) for
/// k = `poles` − 1 − i ≥ 0.
fn polynomial_of(numerator: &Polynomial, poles: usize, options: &Options) -> Result<HilbertPolynomial> {
    let mut taylor = vec![BigInt::ZERO; poles];
    for (degree, coefficient) in numerator.by_degree() {
        options.check()?;
        let (degree, mut term) = (BigInt::from(degree), coefficient.clone());
        for (i, sum) in taylor.iter_mut().enumerate() {
            *sum += &term;
            term = term * (i - &degree) / (i + 1);
            if term.is_zero() {
                break;
            }
        }
    }
    // By Horner's rule, with C(s + k, k) = C(s + k − 1, k − 1)·(s + k)/k, over one denominator.
    let (mut sum, mut denominator): (Dense, _) = (Vec::new(), BigInt::one());
    for (i, coefficient) in taylor.into_iter().enumerate().skip_while(|(_, coefficient)| coefficient.is_zero()) {
        options.check_holding(sum.len() * denominator.bits() as usize / 8)?;
        let k = poles - i;
        sum.insert(0, BigInt::ZERO);
        (1..sum.len()).for_each(|power| sum[power - 1] = &sum[power - 1] + &sum[power] * k);
        denominator *= k;
        sum[0] += coefficient * &denominator;
    }
    let in_lowest_terms = |coefficient: BigInt| {
        let common = coefficient.gcd(&denominator);
        options.check().map(|()| (coefficient / &common, (&denominator / common).into_parts().1))
    };
    Ok(HilbertPolynomial { coefficients: sum.into_iter().map(in_lowest_terms).collect::<Result<_>>()? })
}

/// Room for so many coefficients, each of which may grow to about `bytes`.
fn zeros(length: &BigUint, bytes: u64, options: &Options) -> Result<Dense> {
    let needed = (length * (2 * size_of::<BigInt>() as u64 + bytes)).to_usize().unwrap_or(usize::MAX);
    options.check_memory(needed)?;
    let (mut zeros, length) = (Vec::new(), length.to_usize().unwrap_or(usize::MAX));
    zeros.try_reserve_exact(length).map_err(|_| Error::MemoryLimit(options.room()))?;
    zeros.resize(length, BigInt::ZERO);
    Ok(zeros)
}

fn from_dense(coefficients: Dense) -> Polynomial {
    Polynomial::univariate((0u64..).map(BigUint::from).zip(coefficients))
}

/// As a power series, cut off at its length.
fn divide_by_binomial(series: &mut [BigInt], degree: u64) {
    for high in usize::try_from(degree).unwrap_or(usize::MAX)..series.len() {
        let (lower, upper) = series.split_at_mut(high);
        upper[0] += &lower[high - degree as usize];
    }
}

fn multiply_by_binomial(series: &mut [BigInt], degree: u64) {
    for high in (usize::try_from(degree).unwrap_or(usize::MAX)..series.len()).rev() {
        let (lower, upper) = series.split_at_mut(high);
        upper[0] -= &lower[high - degree as usize];
    }
}

fn divisors(number: u64) -> impl Iterator<Item = u64> {
    let small = (1..=number.isqrt()).filter(move |&divisor| number.is_multiple_of(divisor));
    small.flat_map(move |divisor| [Some(divisor), Some(number / divisor).filter(|&other| other != divisor)]).flatten()
}

/// The cyclotomic polynomial of this order, with the constant term 1, is the product of the 1 − t^d for the first of
/// these lists, over that for the second.
fn binomials_of_cyclotomic(order: u64) -> [Vec<u64>; 2] {
    let [mut above, mut below] = [vec![order], Vec::new()];
    for prime in divisors(order).filter(|&divisor| divisors(divisor).count() == 2) {
        let lowered = |degrees: &[u64]| degrees.iter().map(|degree| degree / prime).collect::<Vec<_>>();
        (above, below) = ([above.clone(), lowered(&below)].concat(), [below, lowered(&above)].concat());
    }
    [above, below]
}

fn degree_of_cyclotomic([above, below]: &[Vec<u64>; 2]) -> u64 {
    above.iter().sum::<u64>() - below.iter().sum::<u64>()
}

fn cyclotomic(order: u64, options: &Options) -> Result<Dense> {
    let binomials = binomials_of_cyclotomic(order);
    let mut polynomial = zeros(&(degree_of_cyclotomic(&binomials) + 1).into(), 0, options)?;
    polynomial[0] = BigInt::one();
    binomials[0].iter().for_each(|&degree| multiply_by_binomial(&mut polynomial, degree));
    binomials[1].iter().for_each(|&degree| divide_by_binomial(&mut polynomial, degree));
    Ok(polynomial)
}

/// Divides if that leaves no remainder, which is when the quotient as a power series ends early enough.
fn divide_by_cyclotomic(polynomial: &mut Dense, order: u64) -> bool {
    let binomials = binomials_of_cyclotomic(order);
    let Some(length @ 1..) = (polynomial.len() as u64).checked_sub(degree_of_cyclotomic(&binomials)) else {
        return false;
    };
    let mut quotient = polynomial.clone();
    binomials[1].iter().for_each(|&degree| multiply_by_binomial(&mut quotient, degree));
    binomials[0].iter().for_each(|&degree| divide_by_binomial(&mut quotient, degree));
    let is_exact = quotient.drain(length as usize..).all(|coefficient| coefficient.is_zero());
    if is_exact {
        *polynomial = quotient;
    }
    is_exact
}
