//! Joins, symbolic powers and cones, against their definitions on every monomial of a box.

use std::ops::ControlFlow;

use monideal::{Cone, Cut, Ideal, Options};

use crate::oracle::Row;
use crate::support::{big, for_tiny_ideals, ideal};

/// All vectors of length `n` with entries up to `top`.
fn grid(n: usize, top: u64) -> impl Iterator<Item = Row> + Clone {
    (0..(top + 1).pow(n as u32))
        .map(move |number| (0..n).map(|k| number / (top + 1).pow(k as u32) % (top + 1)).collect())
}

fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

fn is_member(rows: &[Row], monomial: &[u64]) -> bool {
    rows.iter().any(|row| divides(row, monomial))
}

/// Tiny ideals whose grids are small, with their largest exponent.
fn for_small_ideals(cases: u64, mut check: impl FnMut(usize, &[Row], u64)) {
    for_tiny_ideals(cases, |n, rows, _| {
        let top = rows.iter().flatten().copied().max().unwrap_or(0).max(1);
        if (2 * top + 1).pow(n as u32) <= 2500 {
            check(n, rows, top);
        }
    });
}

#[test]
fn a_monomial_is_outside_a_join_if_it_is_a_product_of_two_that_are_outside() {
    for_small_ideals(250, |n, rows, top| {
        let (own, others) = rows.split_at(rows.len() / 2);
        let join = ideal(n, own).join(&ideal(n, others), &Options::default()).unwrap();
        for monomial in grid(n, 2 * top) {
            let rest = |factor: &Row| -> Row { monomial.iter().zip(factor).map(|(all, some)| all - some).collect() };
            let is_outside = |factor: Row| {
                divides(&factor, &monomial) && !is_member(own, &factor) && !is_member(others, &rest(&factor))
            };
            assert_eq!(join.contains(&big(&monomial)), Ok(!grid(n, 2 * top).any(is_outside)), "{rows:?} {monomial:?}");
        }
    });
}

#[test]
fn a_secant_is_a_repeated_join() {
    let options = Options::default();
    for_tiny_ideals(200, |n, rows, _| {
        let one = ideal(n, rows);
        let mut all = ideal(n, &(0..n).map(|k| (0..n).map(|j| u64::from(j == k)).collect()).collect::<Vec<_>>());
        for copies in 0..4 {
            assert_eq!(one.secant(copies, &options).as_ref(), Ok(&all), "{rows:?} {copies}");
            all = all.join(&one, &options).unwrap();
        }
    });
    let cycle = Ideal::from_rows((0..5).map(|k| (0..5).map(move |j| u32::from(j == k || j == (k + 1) % 5))));
    assert_eq!(cycle.secant(2, &options), Ok(Ideal::from_rows([[1u32; 5]])));
    assert_eq!(cycle.secant(u64::MAX, &options), Ok(Ideal::zero(5)));
}

#[test]
fn a_symbolic_square_is_in_the_square_at_each_minimal_prime() {
    for_small_ideals(300, |n, rows, top| {
        let hits = |set: &Row| rows.iter().all(|row| row.iter().zip(set).any(|(a, b)| a * b > 0));
        let covers: Vec<Row> = grid(n, 1).filter(hits).collect();
        let primes = covers.iter().filter(|set| !covers.iter().any(|other| other != *set && divides(other, set)));
        let square = ideal(n, rows).symbolic_power(2, &Options::default()).unwrap();
        for monomial in grid(n, 2 * top) {
            let is_in_square = |prime: &Row| {
                rows.iter().any(|a| rows.iter().any(|b| (0..n).all(|k| prime[k] == 0 || a[k] + b[k] <= monomial[k])))
            };
            assert_eq!(square.contains(&big(&monomial)), Ok(primes.clone().all(is_in_square)), "{rows:?} {monomial:?}");
        }
    });
}

/// The monomial, and 1 for each free variable.
fn dense(n: usize, cone: &Cone) -> (Row, Row) {
    let (mut monomial, mut free) = (vec![0; n], vec![0; n]);
    cone.powers.iter().for_each(|&(variable, exponent)| monomial[variable] = exponent.into());
    cone.free.iter().for_each(|&variable| free[variable] = 1);
    (monomial, free)
}

fn holds((base, free): &(Row, Row), monomial: &[u64]) -> bool {
    (0..base.len()).all(|k| monomial[k] == base[k] || (free[k] == 1 && monomial[k] > base[k]))
}

fn keep(n: usize, cones: &mut Vec<(Row, Row)>) -> impl FnMut(&Cone) -> ControlFlow<()> {
    move |cone| {
        cones.push(dense(n, cone));
        ControlFlow::Continue(())
    }
}

#[test]
fn standard_pairs_are_the_largest_admissible_ones() {
    for_small_ideals(400, |n, rows, top| {
        // With `top` for a free variable, a pair is admissible if that monomial is standard.
        let pair = |far: Row| -> (Row, Row) { far.iter().map(|&e| if e == top { (0, 1) } else { (e, 0) }).unzip() };
        let admissible: Vec<(Row, Row)> = grid(n, top).filter(|far| !is_member(rows, far)).map(pair).collect();
        let is_inside = |a: &(Row, Row), b: &(Row, Row)| a != b && holds(b, &a.0) && divides(&a.1, &b.1);
        let mut expected: Vec<_> =
            admissible.iter().filter(|a| !admissible.iter().any(|b| is_inside(a, b))).cloned().collect();
        let mut found = Vec::new();
        ideal(n, rows).standard_pairs(&Options::default(), keep(n, &mut found)).unwrap().complete().unwrap();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{rows:?}");
    });
}

#[test]
fn a_stanley_decomposition_has_each_standard_monomial_once() {
    for_small_ideals(400, |n, rows, top| {
        let (ideal, mut cones) = (ideal(n, rows), Vec::new());
        ideal.stanley_decomposition(&Options::default(), keep(n, &mut cones)).unwrap().complete().unwrap();
        for monomial in grid(n, top + 1) {
            let holding = cones.iter().filter(|cone| holds(cone, &monomial)).count();
            assert_eq!(holding, usize::from(!is_member(rows, &monomial)), "{rows:?} {monomial:?}");
        }
        assert!(!ideal.is_squarefree() || cones.iter().all(|(least, most)| divides(least, most)), "{rows:?}");
    });
}

#[test]
fn cones_keep_to_the_limits() {
    let (ideal, go_on) = (Ideal::from_rows([[1u32 << 30, 1 << 30]]), |_: &Cone| ControlFlow::Continue(()));
    let cut = |options: Options| {
        [ideal.standard_pairs(&options, go_on), ideal.stanley_decomposition(&options, go_on)]
            .map(|outcome| outcome.unwrap().into_parts())
    };
    assert_eq!(cut(Options::default().limit(7)), [(7, Some(Cut::Limit)); 2]);
    assert_eq!(
        cut(Options::default().timeout(std::time::Duration::from_millis(5))).map(|(_, cut)| cut),
        [Some(Cut::Timeout); 2]
    );
    assert!(Ideal::from_rows([[1u64 << 31]]).standard_pairs(&Options::default(), go_on).is_err());
}
