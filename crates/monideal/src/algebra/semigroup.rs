//! The Frobenius number of a numerical semigroup, from the initial ideal of its lattice.
//!
//! Modulo the smallest number, each class has a least sum, and the Frobenius number is the largest of those less that
//! number. They are the standard monomials of the initial ideal, so the largest is at a corner of its staircase, and an
//! optimisation over the components finds it without listing the classes (Roune).

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::residues::largest_least_sum;
use crate::runtime::error::expect_variables;
use crate::storage::arranging::Arrange;
use crate::{Error, Ideal, Objective, Options, Result, Search};

/// The sums of some positive numbers with no common factor.
///
/// Its Frobenius number takes a Gröbner basis, which this crate does not compute; `monideal-io` gets it from 4ti2.
#[derive(Clone, Debug)]
pub struct Semigroup {
    /// Ascending and distinct.
    numbers: Vec<BigInt>,
}

impl Semigroup {
    /// The order of the numbers and repeats do not matter.
    ///
    /// # Errors
    /// If there are none, one is 0, or they have a common factor, so that infinitely many numbers are no sum.
    pub fn new(numbers: &[BigUint]) -> Result<Self> {
        let factor = numbers.iter().fold(BigUint::ZERO, |factor, number| factor.gcd(number));
        if numbers.is_empty() || numbers.contains(&BigUint::ZERO) {
            return Err(Error::Argument("the Frobenius number needs numbers that are all positive".into()));
        } else if !factor.is_one() {
            return Err(Error::Argument(format!(
                "the numbers have the common factor {factor}, so there is no Frobenius number"
            )));
        }
        let mut numbers: Vec<BigInt> = numbers.iter().cloned().map(Into::into).collect();
        numbers.arrange();
        numbers.dedup();
        Ok(Self { numbers })
    }

    /// An LLL-reduced basis of the relations among the distinct numbers, taken in ascending order.
    /// It is empty if there is only the number 1.
    pub fn lattice_basis(&self) -> Vec<Vec<BigInt>> {
        self.try_lattice_basis(&Options::default()).expect("nothing stops work that has no limits")
    }

    /// The Frobenius number without a Gröbner basis, or `None` if that would take more than about so many steps. They
    /// are the smallest number times the count of numbers.
    #[doc(hidden)]
    pub fn frobenius_by_residues(&self, most_steps: usize, options: &Options) -> Result<Option<BigInt>> {
        let numbers: Vec<BigUint> = self.numbers.iter().map(|number| number.magnitude().clone()).collect();
        Ok(largest_least_sum(&numbers, most_steps, options)?.map(|sum| BigInt::from(sum) - &self.numbers[0]))
    }

    #[doc(hidden)]
    pub fn try_lattice_basis(&self, options: &Options) -> Result<Vec<Vec<BigInt>>> {
        // With the numbers as a heavy last coordinate, all reduced vectors but one have 0 there.
        let n = self.numbers.len();
        // Its table of Gram determinants grows with the cube.
        options.check_memory(n.saturating_pow(2).saturating_mul(64 + n / 4))?;
        let heavy = (self.numbers[n - 1].clone() * 2 * n) << n;
        let row =
            |i: usize| (0..n).map(|j| BigInt::from(u8::from(i == j))).chain([&self.numbers[i] * &heavy]).collect();
        let mut basis: Vec<Vec<BigInt>> = (0..n).map(row).collect();
        reduce(&mut basis, options)?;
        basis.retain_mut(|vector| vector.pop().is_some_and(|last| last.is_zero()));
        Ok(basis)
    }

    /// The largest integer that is no sum, which is −1 if 1 is among the numbers.
    ///
    /// `initial` is the initial ideal of the ideal of the [lattice](Self::lattice_basis), for a term order that
    /// among monomials of one weight prefers the larger power of the first variable as the standard one.
    ///
    /// # Errors
    /// If `initial` is no such ideal as far as can be seen, and as `options` demand.
    pub fn frobenius_number(&self, initial: &Ideal, options: &Options) -> Result<BigInt> {
        expect_variables(self.numbers.len(), initial.variables())?;
        // The standard monomials without the first variable are the least sums in each class modulo the first number.
        let mut generators = initial.generators().clone();
        generators.push([(0, 1u32)]);
        let without_first = Ideal::try_new(generators, options)?;
        let unsuitable = || Error::Argument("this is not the initial ideal of the lattice".into());
        if !without_first.is_artinian() || without_first.generators().len() != initial.generators().len() + 1 {
            return Err(unsuitable());
        }
        let largest = Search::socle(&without_first).optimize(&Objective::maximize(self.numbers.clone()), options)?;
        Ok(largest.ok_or_else(unsuitable)?.value - &self.numbers[0])
    }
}

/// The LLL algorithm in integers alone, after de Weger, for independent vectors.
fn reduce(basis: &mut [Vec<BigInt>], options: &Options) -> Result<()> {
    // d[i] is the Gram determinant of the first i vectors, and lambda[k][j] is d[j + 1] times a Gram–Schmidt factor.
    let n = basis.len();
    let (mut d, mut lambda) = (vec![BigInt::one(); n + 1], vec![vec![BigInt::ZERO; n]; n]);
    for k in 0..n {
        for j in 0..=k {
            options.check()?;
            let dot: BigInt = basis[k].iter().zip(&basis[j]).map(|(a, b)| a * b).sum();
            lambda[k][j] = (0..j).fold(dot, |u, i| (&d[i + 1] * u - &lambda[k][i] * &lambda[j][i]) / &d[i]);
        }
        d[k + 1] = lambda[k][k].clone();
    }
    let mut k = 1;
    while k < n {
        options.check()?;
        for j in (0..k).rev() {
            if lambda[k][j].abs() * 2 > d[j + 1] {
                let nearest = (&lambda[k][j] * 2u8 + &d[j + 1]).div_floor(&(&d[j + 1] * 2u8));
                basis[k] = basis[k].iter().zip(&basis[j]).map(|(own, other)| own - &nearest * other).collect();
                let steps: Vec<BigInt> =
                    lambda[j][..j].iter().chain([&d[j + 1]]).map(|entry| &nearest * entry).collect();
                lambda[k].iter_mut().zip(steps).for_each(|(entry, step)| *entry -= step);
            }
        }
        let mu = lambda[k][k - 1].clone();
        let swapped = (&d[k - 1] * &d[k + 1] + &mu * &mu) / &d[k];
        if &swapped * 100 >= &d[k] * 99 {
            k += 1;
            continue;
        }
        basis.swap(k, k - 1);
        lambda.swap(k, k - 1);
        for row in &mut lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (&d[k + 1] * &row[k - 1] - &mu * &old) / &d[k];
            row[k - 1] = (&swapped * old + &mu * &row[k]) / &d[k + 1];
        }
        (lambda[k][k - 1], d[k], k) = (mu, swapped, (k - 1).max(1));
    }
    Ok(())
}
