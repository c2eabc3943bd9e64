//! Online decomposition and local upper bounds.

use fastrand::Rng;
use monideal::{BigUint, LocalBounds, Monomials, OnlineBounds, OnlineDecomposition, Search};

use crate::oracle::{self, Row, sorted};
use crate::support::*;

fn rows(list: &Monomials) -> Vec<Row> {
    sorted(list.iter().map(|monomial| small(monomial.to_vec())).collect())
}

fn without<T: Clone + PartialEq>(a: &[T], b: &[T]) -> Vec<T> {
    a.iter().filter(|row| !b.contains(row)).cloned().collect()
}

#[test]
fn each_step_reports_the_exact_change() {
    for_tiny_ideals(800, |n, generators, rng| {
        // Some cases outgrow 16 or 32 bits on the way.
        let scale = [0, (1 << 16) - 5, (1 << 32) - 5][rng.usize(..3)];
        let generators: Vec<Row> =
            generators.iter().map(|row| row.iter().map(|&e| if e > 1 { e + scale } else { e }).collect()).collect();
        let mut online = OnlineDecomposition::new(n);
        for (step, generator) in generators.iter().enumerate() {
            let (before, after) =
                (oracle::components(n, &generators[..step]), oracle::components(n, &generators[..=step]));
            assert_eq!(online.contains(&big(generator)), Ok(oracle::contains(&generators[..step], generator)));
            let change = online.add(&big(generator)).unwrap();
            assert_eq!(
                (rows(&change.removed()), rows(&change.added())),
                (without(&before, &after), without(&after, &before))
            );
            assert_eq!((online.len(), rows(&online.components())), (after.len(), after));
        }
        assert_eq!(online.ideal(), ideal(n, &generators));
    });
}

#[test]
fn large_ideals_in_any_order() {
    let rng = &mut Rng::with_seed(1);
    for shuffled in [
        of_one_degree(rng, 5, 700, 1_000_000),
        of_one_degree(rng, 6, 900, 14),
        of_one_degree(rng, 2, 20_000, 1_000_000),
        of_one_degree(rng, 9, 30, 1000),
        sparse(rng, 70, 3, 20, 3),
    ] {
        let n = shuffled[0].len();
        for generators in [sorted(shuffled.clone()), shuffled] {
            let mut online = OnlineDecomposition::new(n);
            generators.iter().for_each(|generator| _ = online.add(&big(generator)).unwrap());
            let expected = results(&Search::components(&ideal(n, &generators)));
            assert!(online.len() == expected.len() && rows(&online.components()) == expected);
            assert_eq!(online.add(&big(&vec![0; n])).unwrap().removed().len(), expected.len());
            assert!(online.is_empty() && online.contains(&big(&vec![0; n])).unwrap());
        }
    }
}

#[test]
fn local_bounds_are_the_worst_points_with_no_better_one() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..400 {
        let n = rng.usize(1..=4);
        let maximized: Vec<bool> = (0..n).map(|_| rng.bool()).collect();
        let reference: Vec<i64> = maximized.iter().map(|&maximized| if maximized { -2 } else { 2 }).collect();
        let points: Vec<i64> = (0..n * rng.usize(..9)).map(|_| rng.i64(-2..=3)).collect();
        let cost = |point: &[i64], k: usize| if maximized[k] { -point[k] } else { point[k] };
        let is_free = |bound: &Vec<i64>| {
            (0..n).all(|k| cost(bound, k) <= 2)
                && !points.chunks(n).any(|point| (0..n).all(|k| cost(point, k) < cost(bound, k)))
        };
        let grid =
            oracle::divisors(&vec![5; n]).into_iter().map(|row| row.iter().map(|&value| value as i64 - 2).collect());
        let worse = |bound: &[i64], k: usize| {
            (0..n).map(|j| bound[j] + i64::from(j == k) * if maximized[k] { -1 } else { 1 }).collect()
        };
        let expected: Vec<Vec<i64>> =
            grid.filter(|bound| is_free(bound) && (0..n).all(|k| !is_free(&worse(bound, k)))).collect();

        let batch = LocalBounds::new(&points, &reference, &maximized).unwrap();
        let values = |row: Row| {
            row.iter().zip(&batch.values).map(|(&number, values)| values[number as usize - 1]).collect::<Vec<_>>()
        };
        assert_eq!(results(&batch.search).into_iter().map(values).collect::<Vec<_>>(), expected);

        let mut online = OnlineBounds::new(&reference, &maximized).unwrap();
        let mut tracked = vec![reference.clone()];
        for point in points.chunks(n) {
            let was_open = online.is_in_search_region(point).unwrap();
            let (removed, added) = online.add(point).unwrap();
            assert_eq!(was_open, !removed.is_empty());
            tracked.retain(|bound| !removed.chunks(n).any(|gone| gone == bound));
            tracked.extend(added.chunks(n).map(<[i64]>::to_vec));
        }
        tracked.sort();
        assert_eq!((online.count(), online.bounds().len(), &tracked), (expected.len(), n * expected.len(), &expected));
    }
}

#[test]
fn a_monomial_of_another_ring_is_refused() {
    assert!(OnlineDecomposition::new(2).add(&[BigUint::ZERO]).is_err());
}
