//! Operations on ideals, against their definitions by membership.

use fastrand::Rng;
use monideal::{BigUint, Error, Ideal, Options};

use crate::oracle::{self, Row, contains, divisors};
use crate::support::*;

fn another(n: usize, rng: &mut Rng) -> Vec<Row> {
    (0..rng.usize(0..4)).map(|_| (0..n).map(|_| rng.u64(0..3)).collect()).collect()
}

fn times(a: &[u64], b: &[u64], power: u64) -> Row {
    a.iter().zip(b).map(|(a, b)| a + power * b).collect()
}

/// The minimal members in a box that has all generators.
fn assert_members(ideal: &Ideal, top: &[u64], is_member: impl Fn(&Row) -> bool) {
    let is_minimal = |m: &Row| {
        (0..m.len()).all(|k| m[k] == 0 || !is_member(&(0..m.len()).map(|j| m[j] - u64::from(j == k)).collect()))
    };
    assert_eq!(ideal.variables(), top.len());
    assert_eq!(
        generators(ideal),
        divisors(top).into_iter().filter(|m| is_member(m) && is_minimal(m)).collect::<Vec<_>>()
    );
}

#[test]
fn operations_have_the_members_that_define_them() {
    let options = &Options::default();
    for_tiny_ideals(400, |n, a, rng| {
        let b = &another(n, rng);
        let (i, j, top) = (ideal(n, a), ideal(n, b), &oracle::lcm(n, &[a, b].concat()));
        assert_members(&i.sum(&j).unwrap(), top, |m| contains(a, m) || contains(b, m));
        assert_members(&Ideal::intersection(n, [&i, &j], options).unwrap(), top, |m| contains(a, m) && contains(b, m));
        assert_members(&i.quotient(&j, options).unwrap(), top, |m| b.iter().all(|g| contains(a, &times(m, g, 1))));
        assert_members(&i.saturation(&j, options).unwrap(), top, |m| b.iter().all(|g| contains(a, &times(m, g, 9))));
        assert_members(&i.radical(), top, |m| contains(a, &times(m, m, 9)));
        let products = |a: &[Row], b: &[Row]| {
            oracle::minimal(&a.iter().flat_map(|g| b.iter().map(|h| times(g, h, 1))).collect::<Vec<_>>())
        };
        assert_eq!(generators(&i.product(&j, options).unwrap()), products(a, b));
        let power = rng.u64(0..4);
        assert_eq!(
            generators(&j.power(power, options).unwrap()),
            (0..power).fold(vec![vec![0; n]], |all, _| products(&all, b))
        );
        assert_eq!(i.contains_ideal(&j), Ok(b.iter().all(|g| contains(a, g))));
        b.iter().for_each(|g| assert_eq!(i.contains(&big(g)), Ok(contains(a, g))));
    });
}

#[test]
fn components_intersect_back_to_the_ideal() {
    let options = &Options::default();
    for_tiny_ideals(500, |n, rows, rng| {
        assert_eq!(Ideal::from_components(&monomials(n, &oracle::components(n, rows)), options), Ok(ideal(n, rows)));
        let any = another(n, rng);
        let is_member = |m: &Row| any.iter().all(|beta| (0..n).any(|k| beta[k] > 0 && m[k] >= beta[k]));
        assert_members(&Ideal::from_components(&monomials(n, &any), options).unwrap(), &vec![2; n], is_member);
    });
}

#[test]
fn standard_monomials_come_by_degree() {
    for_tiny_ideals(300, |n, rows, _| {
        let degree = |m: &Row| m.iter().sum::<u64>();
        let mut expected: Vec<Row> =
            divisors(&vec![4; n]).into_iter().rev().filter(|m| degree(m) <= 4 && !contains(rows, m)).collect();
        expected.sort_by_key(degree);
        assert_eq!(
            ideal(n, rows).standard_monomials().map(small).take_while(|m| degree(m) <= 4).collect::<Vec<_>>(),
            expected
        );
    });
    assert_eq!(Ideal::from_rows([[2u32, 0], [0, 3]]).standard_monomials().count(), 6);
}

#[test]
fn arithmetic_is_exact_at_any_size() {
    let (options, large) = (&Options::default(), BigUint::from(u64::MAX));
    let i = Ideal::from_rows([[u64::MAX, 0], [1, 1]]);
    let square = [[&large * 2u32, 0u32.into()], [&large + 1u32, 1u32.into()], [2u32.into(), 2u32.into()]];
    assert_eq!(i.power(2, options), Ok(Ideal::from_rows(square)));
    assert_eq!(i.quotient(&Ideal::from_rows([[u64::MAX - 7, 0]]), options), Ok(Ideal::from_rows([[7u32, 0], [0, 1]])));
    assert_eq!(Ideal::from_rows([[3u32]]).power(u64::MAX, options), Ok(Ideal::from_rows([[large * 3u32]])));
    assert_eq!(i.sum(&Ideal::zero(3)), Err(Error::VariableCount { expected: 2, found: 3 }));
}

#[test]
fn large_ideals_in_few_variables_meet_by_their_components() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut staircase = || -> Vec<u32> {
        let rises: Vec<u32> = (0..700).map(|_| rng.u32(1..4)).collect();
        (0..700).map(|x| rises[x..].iter().sum()).collect()
    };
    let (a, b) = (staircase(), staircase());
    let ideal = |heights: &[u32]| Ideal::from_rows(heights.iter().zip(0u32..).map(|(&y, x)| [x, y]));
    let highest: Vec<u32> = a.iter().zip(&b).map(|(a, b)| *a.max(b)).collect();
    assert_eq!(Ideal::intersection(2, [&ideal(&a), &ideal(&b)], &Options::default()).unwrap(), ideal(&highest));
}
