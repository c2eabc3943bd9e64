//! What is read off the Hilbert series, against counting standard monomials.

use monideal::{BigInt, BigUint, Ideal, Options, Polynomial};

use crate::oracle::{self, Row};
use crate::support::*;

/// The number of monomials outside the ideal in each degree up to `last`.
fn counted(rows: &[Row], degrees: &[u64], last: u64) -> Vec<BigInt> {
    let mut monomials = vec![(Vec::new(), 0)];
    for &degree in degrees {
        let longer = |(row, sum): (Row, u64)| {
            (0..=(last - sum) / degree).map(move |e| ([&row[..], &[e]].concat(), sum + e * degree))
        };
        monomials = monomials.into_iter().flat_map(longer).collect();
    }
    let mut counts = vec![BigInt::ZERO; last as usize + 1];
    monomials.iter().filter(|(row, _)| !oracle::contains(rows, row)).for_each(|&(_, sum)| counts[sum as usize] += 1);
    counts
}

/// The product with a power series, cut off at its length.
fn times(series: &[BigInt], factor: &Polynomial) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; series.len()];
    for (coefficient, monomial) in factor.terms() {
        let shifted = product.iter_mut().skip(small(monomial.to_vec())[0] as usize);
        shifted.zip(series).for_each(|(sum, term)| *sum += coefficient * term);
    }
    product
}

#[test]
fn the_function_and_the_lowest_terms_count_standard_monomials_in_any_grading() {
    let options = &Options::default();
    for_tiny_ideals(300, |n, rows, rng| {
        let most = rng.u64(1..=4);
        let degrees: Row = (0..n).map(|_| rng.u64(1..=most)).collect();
        let (series, counts) =
            (ideal(n, rows).hilbert_series(Some(&degrees), options).unwrap(), counted(rows, &degrees, 9));
        assert!(series.function(9, options).unwrap().into_iter().map(BigInt::from).eq(counts.clone()));

        let reduced = series.reduced(options).unwrap();
        let factors = reduced.denominator.iter().flat_map(|(factor, exponent)| std::iter::repeat_n(factor, *exponent));
        let one: Vec<BigInt> = (0..=9).map(|degree| u8::from(degree == 0).into()).collect();
        assert_eq!(
            factors.clone().fold(counts, |series, factor| times(&series, factor)),
            times(&one, &reduced.numerator)
        );
        let has_root_1 =
            |factor: &&Polynomial| factor.terms().map(|(coefficient, _)| coefficient).sum::<BigInt>() == BigInt::ZERO;
        assert_eq!(factors.filter(has_root_1).count(), ideal(n, rows).dimension(options).unwrap().unwrap_or(0));
    });
}

#[test]
fn the_polynomial_is_the_function_in_large_degrees() {
    let options = &Options::default();
    for_tiny_ideals(300, |n, rows, _| {
        let series = ideal(n, rows).hilbert_series(None, options).unwrap();
        let (values, polynomial) = (series.function(60, options).unwrap(), series.polynomial(options).unwrap());
        for degree in 50..=60u32 {
            // No denominator is larger than 5! here.
            let terms = (0..).zip(&polynomial.coefficients);
            let term = |(power, (above, below)): (u32, &(BigInt, BigUint))| {
                above * BigInt::from(degree).pow(power) * 120 / BigInt::from(below.clone())
            };
            assert_eq!(terms.map(term).sum::<BigInt>(), (&values[degree as usize] * 120u32).into());
        }
    });
}

#[test]
fn unusable_degrees_are_named() {
    let (ideal, options) = (Ideal::from_rows([[1u32, 1]]), &Options::default());
    let error = |degrees: &[u64]| {
        ideal
            .hilbert_series(Some(degrees), options)
            .and_then(|series| series.polynomial(options))
            .unwrap_err()
            .to_string()
    };
    assert!(error(&[1, 0]).contains("variable 2 has the degree 0"));
    assert!(error(&[2, 3]).contains("quasi-polynomial of period 6"));
    assert!(error(&[1]).contains('2'));
}

#[test]
fn a_long_cycle_has_the_series_of_its_independent_sets() {
    // It has n / (n − k) · C(n − k, k) independent sets of size k, and each is the support of C(d − 1, k − 1) monomials.
    let binomial = |n: u32, k: u32| (0..k).fold(BigUint::from(1u32), |product, i| product * (n - i) / (i + 1));
    let of_size = |k: u32| binomial(201 - k, k) * 201u32 / (201 - k);
    let (cycle, options) = (cycle(201, 5), &Options::default());
    let values = cycle.hilbert_series(None, options).unwrap().function(120, options).unwrap();
    assert_eq!(values[120], (1..=100).map(|k| of_size(k) * binomial(119, k - 1)).sum::<BigUint>());
    assert_eq!(cycle.euler_characteristic(options).unwrap().magnitude(), &2u32.into());
}
