//! Minimal generators and the properties of an ideal.

use fastrand::Rng;
use monideal::{Ideal, Monomials};

use crate::oracle::{self, Row};
use crate::support::*;

#[test]
fn tiny_ideals_are_minimised_and_classified() {
    for_tiny_ideals(1000, |n, rows, rng| {
        let (ideal, minimal) = (ideal(n, rows), oracle::minimal(rows));
        assert_eq!(generators(&ideal), minimal);
        let is_tied = |a: &Row| minimal.iter().any(|b| a != b && (0..n).any(|k| a[k] > 0 && a[k] == b[k]));
        assert_eq!(ideal.is_generic(), !minimal.iter().any(is_tied));
        let has_power = |k| oracle::contains(rows, &(0..n).map(|j| 9 * u64::from(j == k)).collect::<Row>());
        assert_eq!(ideal.is_artinian(), (0..n).all(has_power));
        assert_eq!(ideal.is_unit(), oracle::contains(rows, &vec![0; n]));
        let mut shuffled = rows.to_vec();
        rng.shuffle(&mut shuffled);
        assert_eq!(ideal, crate::support::ideal(n, &shuffled));
    });
}

#[test]
fn every_way_to_minimise_agrees_with_all_pairs() {
    let rng = &mut Rng::with_seed(1);
    for n in [2, 3, 4, 8, 9, 20, 70] {
        let near_one_degree: Vec<Row> = (0..4).flat_map(|extra| of_one_degree(rng, n, 150, 200 + 40 * extra)).collect();
        let uniform: Vec<Row> = (0..4500).map(|_| (0..n.min(5)).map(|_| rng.u64(..3000)).collect()).collect();
        let thin: Vec<Row> = (1..4).flat_map(|size| sparse(rng, 10 * n, 10 * size * size, size, 3)).collect();
        let few_ranks =
            |top: u64| (0..700).map(|_| (0..n).map(|_| rng.u64(..=top + 2).saturating_sub(2)).collect()).collect();
        let [sets, low] = [1, 4].map(few_ranks);
        for rows in [near_one_degree, uniform, thin, sets, low] {
            assert_eq!(generators(&ideal(rows[0].len(), &rows)), oracle::minimal(&rows));
        }
    }
}

#[test]
fn unused_and_constant_variables_do_not_disturb_minimising() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let n = rng.usize(1..14);
        let ranges: Vec<_> = (0..n).map(|_| rng.choice([0..1, 1..2, 0..2, 0..4, 0..9, 0..40]).unwrap()).collect();
        let rows: Vec<Row> =
            (0..rng.usize(30..300)).map(|_| ranges.iter().map(|range| rng.u64(range.clone())).collect()).collect();
        assert_eq!(generators(&ideal(n, &rows)), oracle::minimal(&rows), "seed {seed}");
    }
}

#[test]
fn the_papers_examples_of_genericity() {
    assert!(Ideal::from_rows([[4u32, 0, 0], [0, 4, 0], [3, 2, 1], [1, 3, 2], [2, 1, 3]]).is_generic());
    assert!(!Ideal::from_rows(PAPER).is_generic());
}

#[test]
fn powers_of_one_variable_add_up() {
    let mut monomials = Monomials::new(0);
    monomials.push([(2, u32::MAX), (0, 1), (2, u32::MAX), (1, 0)]);
    assert_eq!(monomials, Monomials::from_rows([[1, 0, 2 * u64::from(u32::MAX)]]));
    assert_eq!(monomials.renumbered(2, &[1, 0, 1]), Monomials::from_rows([[0, 2 * u64::from(u32::MAX) + 1]]));
}

/// Enough rows to be thinned and to be shared among threads, with ties, zeros and exponents past 32 bits.
#[test]
fn clouds_of_points_keep_their_minimal_ones() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (n, top, scale) in [(4, 40, 1), (5, 100_000, 1), (4, 3000, 1 << 20), (9, 4, 1)] {
        let rows: Vec<Vec<u64>> = (0..20_000).map(|_| (0..n).map(|_| scale * rng.u64(..top)).collect()).collect();
        let mut ascending = rows.clone();
        ascending.sort();
        let mut expected: Vec<Vec<u64>> = Vec::new();
        for row in ascending {
            if !expected.iter().any(|lower| lower.iter().zip(&row).all(|(a, b)| a <= b)) {
                expected.push(row);
            }
        }
        for threads in [1, 3] {
            let options = monideal::Options::default().threads(threads);
            let ideal = monideal::Ideal::try_new(crate::support::monomials(n, &rows), &options).unwrap();
            assert_eq!(crate::support::generators(&ideal), expected, "{n} variables up to {top}");
        }
    }
}

/// Rows are sorted as integers of 64 or of 128 bits where they fit.
#[test]
fn rows_at_the_limits_of_packing_are_sorted() {
    let rng = &mut Rng::with_seed(1);
    for (n, bits) in
        [(2, 31), (2, 32), (4, 15), (4, 16), (4, 31), (58, 1), (59, 1), (121, 1), (122, 1), (15, 8), (16, 8)]
    {
        let exponent = |rng: &mut Rng| if rng.bool() { (1 << bits) - 1 } else { rng.u64(..1 << bits) };
        let mut rows: Vec<Row> = (0..100).map(|_| (0..n).map(|_| exponent(rng)).collect()).collect();
        rows.extend_from_within(..20);
        let sorted = ideal(n, &rows);
        assert_eq!(generators(&sorted), oracle::minimal(&rows));
        assert!(sorted.generators().iter().map(|row| row.to_vec()).is_sorted_by(|a, b| a > b));
    }
}
