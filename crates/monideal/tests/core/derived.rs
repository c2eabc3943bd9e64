//! What follows from a decomposition, against brute force.

use std::collections::BTreeMap;

use fastrand::Rng;
use monideal::{Algorithm, Backend, BigInt, BigUint, Cut, Ideal, Objective, Options, Polynomial, Search};

use crate::oracle::{self, Row, contains, distinct, divisors, sorted};
use crate::support::*;

fn supports(rows: &[Row]) -> Vec<Row> {
    distinct(rows.iter().map(|row| row.iter().map(|&exponent| exponent.min(1)).collect()).collect())
}

fn size(row: &Row) -> usize {
    row.iter().filter(|&&exponent| exponent > 0).count()
}

fn socle(components: &[Row]) -> Vec<Row> {
    components.iter().filter(|beta| size(beta) == beta.len()).map(|beta| beta.iter().map(|b| b - 1).collect()).collect()
}

fn terms(polynomial: &Polynomial) -> Vec<(Row, i64)> {
    polynomial
        .terms()
        .map(|(coefficient, monomial)| (small(monomial.to_vec()), coefficient.try_into().unwrap()))
        .collect()
}

/// Tiny ideals, and some with more generators or variables than a word has bits.
fn for_many_ideals(cases: u64, mut check: impl FnMut(usize, &[Row], &mut Rng)) {
    for_tiny_ideals(cases, &mut check);
    let rng = &mut Rng::with_seed(9);
    for p in [63, 64, 65, 200] {
        check(4, &of_one_degree(rng, 4, p, 12), rng);
        check(12, &sparse(rng, 12, p, 4, 1), rng);
        check(7, &sparse(rng, 7, p, 4, 3), rng);
        check(13, &sparse(rng, 13, p / 4, 2, 1), rng);
    }
}

#[test]
fn duals_primes_and_socles() {
    for_many_ideals(600, |n, rows, rng| {
        let (ideal, components) = (ideal(n, rows), oracle::components(n, rows));
        let top = oracle::lcm(n, &oracle::minimal(rows));
        let at: Row = top.iter().map(|exponent| exponent + rng.u64(0..2)).collect();
        // x^b is in the dual at a exactly when x^(a − b) is not in the ideal.
        let members: Vec<Row> = divisors(&at)
            .into_iter()
            .filter(|b| !contains(rows, &(0..n).map(|k| at[k] - b[k]).collect::<Row>()))
            .collect();
        let dual = results(&Search::alexander_dual(&ideal, Some(&big(&at))).unwrap());
        assert!(dual == oracle::minimal(&dual) && divisors(&at).into_iter().filter(|b| contains(&dual, b)).eq(members));
        let minimal_primes = oracle::minimal(&supports(&components));
        for &algorithm in Algorithm::ALL {
            assert_eq!(results(&Search::socle(&ideal).algorithm(algorithm)), socle(&components));
            assert_eq!(results(&Search::associated_primes(&ideal).algorithm(algorithm)), supports(&components));
            assert_eq!(results(&Search::minimal_primes(&ideal, None).algorithm(algorithm)), minimal_primes);
            let most = rng.usize(..=n);
            let small_ones: Vec<Row> = minimal_primes.iter().filter(|prime| size(prime) <= most).cloned().collect();
            assert_eq!(results(&Search::minimal_primes(&ideal, Some(most)).algorithm(algorithm)), small_ones);
        }
        let codimension = minimal_primes.iter().map(size).min();
        assert_eq!(ideal.dimension(&Options::default()), Ok(codimension.map(|codimension| n - codimension)));
    });
}

#[test]
fn primary_components_have_distinct_primes_and_intersect_to_the_ideal() {
    for_tiny_ideals(400, |n, rows, _| {
        let primary: Vec<Vec<Row>> =
            ideal(n, rows).primary_decomposition(&Options::default()).unwrap().iter().map(generators).collect();
        let primes = primary.iter().flat_map(|rows| supports(&oracle::components(n, rows))).collect();
        assert_eq!(
            (primary.len(), sorted(primes)),
            (supports(&oracle::components(n, rows)).len(), supports(&oracle::components(n, rows)))
        );
        for m in divisors(&oracle::lcm(n, rows)) {
            assert_eq!(primary.iter().all(|component| contains(component, &m)), contains(rows, &m));
        }
    });
}

#[test]
fn optima_are_those_of_the_whole_list() {
    let mut machines = Backend::available().into_iter().cycle().zip([1, 3].into_iter().cycle());
    let mut check = |n, rows: &[Row], rng: &mut Rng| {
        let (ideal, components) = (ideal(n, rows), oracle::components(n, rows));
        let (lowest, scale) = (rng.i64(-4..=1), BigInt::from(1) << [0, 100][rng.usize(..2)]);
        let weights: Vec<BigInt> = (0..n).map(|_| &scale * rng.i64(lowest..4) + rng.i64(0..2)).collect();
        let value = |row: &Row| row.iter().zip(&weights).map(|(&exponent, weight)| weight * exponent).sum::<BigInt>();
        let algorithm = [Algorithm::Auto, Algorithm::Walk, Algorithm::Sparse][rng.usize(..3)];
        let (backend, threads) = machines.next().unwrap();
        let options = Options::default().backend(backend).threads(threads);
        for (search, list) in
            [(Search::components(&ideal), components.clone()), (Search::socle(&ideal), socle(&components))]
        {
            let search = search.algorithm(algorithm);
            let goals = [
                (Objective::maximize(weights.clone()), list.iter().map(value).max()),
                (Objective::minimize(weights.clone()), list.iter().map(value).min()),
            ];
            for (objective, best) in goals {
                let winners: Vec<Row> = list.iter().filter(|row| Some(value(row)) == best).cloned().collect();
                let one = search.optimize(&objective, &options).unwrap();
                assert_eq!(one.as_ref().map(|one| &one.value), best.as_ref());
                assert!(one.is_none_or(|one| matches!(&plain(&one.solutions)[..], [row] if winners.contains(row))));
                let all = search.optimize(&objective.all_solutions(), &options).unwrap();
                assert_eq!(
                    all.map_or(Vec::new(), |all| plain(&all.solutions)),
                    winners,
                    "{algorithm:?} {rows:?} {weights:?}"
                );
            }
        }
    };
    for_many_ideals(600, &mut check);
    // Bounds prune only where many generators are alive.
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let (n, p) = (rng.usize(4..=6), rng.usize(10..50));
        match seed % 5 {
            0 => check(n, &of_one_degree(rng, n, p / 2, 1000), rng),
            1 => check(n, &of_one_degree(rng, n, p, 9), rng),
            2 => check(n, &sparse(rng, n, p, 3, 5), rng),
            3 => check(2 * n, &sparse(rng, 2 * n, p / 2, 2, 1), rng),
            _ => check(2 * n, &sparse(rng, 2 * n, p, 3, 1), rng),
        }
    }
}

/// The bound rises while the walk pauses and threads take over subtrees, which it may have pruned by then.
#[test]
fn optima_of_large_ideals_on_several_threads() {
    let rng = &mut Rng::with_seed(3);
    for search in large_ideals().iter().map(Search::components) {
        let list = results(&search);
        for (lowest, threads) in [(1, 1), (1, 4), (-20, 4), (-40, 4), (20, 8), (-20, 8)] {
            let weights: Vec<i64> = list[0].iter().map(|_| lowest + rng.i64(0..40)).collect();
            let value = |row: &Row| row.iter().zip(&weights).map(|(&e, weight)| weight * e as i64).sum::<i64>();
            let best = search.optimize(&Objective::maximize(weights.clone()), &Options::default().threads(threads));
            assert_eq!(best.unwrap().map(|best| best.value), list.iter().map(value).max().map(BigInt::from));
        }
    }
}

/// The standard monomials of the box, times ∏(1 − x_k), cut off at the box.
fn numerator(n: usize, rows: &[Row]) -> BTreeMap<Row, i64> {
    let mut series: BTreeMap<Row, i64> =
        divisors(&oracle::lcm(n, rows)).into_iter().map(|m| (m.clone(), i64::from(!contains(rows, &m)))).collect();
    for k in 0..n {
        let below = |m: &Row| {
            if m[k] > 0 { series[&(0..n).map(|j| m[j] - u64::from(j == k)).collect::<Row>()] } else { 0 }
        };
        series = series.iter().map(|(m, coefficient)| (m.clone(), coefficient - below(m))).collect();
    }
    series.retain(|_, coefficient| *coefficient != 0);
    series
}

#[test]
fn hilbert_numerators_degrees_and_euler_characteristics() {
    let options = &Options::default();
    for_many_ideals(600, |n, rows, _| {
        let (ideal, expected) = (ideal(n, rows), numerator(n, rows));
        assert_eq!(terms(&ideal.multigraded_hilbert_numerator(options).unwrap()), Vec::from_iter(expected.clone()));
        let mut by_degree = vec![0; 100];
        expected.iter().for_each(|(m, coefficient)| by_degree[m.iter().sum::<u64>() as usize] += coefficient);
        let univariate: Vec<_> =
            (0..).zip(&by_degree).filter(|(_, c)| **c != 0).map(|(degree, &c)| (vec![degree], c)).collect();
        assert_eq!(terms(&ideal.hilbert_numerator(options).unwrap()), univariate);
        // The degree is the value at 1, once all factors 1 − t are divided out.
        while !univariate.is_empty() && by_degree.iter().sum::<i64>() == 0 {
            (1..100).for_each(|degree| by_degree[degree] += by_degree[degree - 1]);
        }
        assert_eq!(ideal.degree(options), Ok(BigUint::from(by_degree.iter().sum::<i64>() as u64)));
        let facets: Vec<Row> = supports(rows).iter().map(|g| g.iter().map(|e| 1 - e).collect()).collect();
        let faces =
            divisors(&vec![1; n]).into_iter().filter(|face| facets.iter().any(|facet| oracle::divides(face, facet)));
        let euler: i64 = faces.map(|face| if size(&face) % 2 == 1 { 1 } else { -1 }).sum();
        assert_eq!(ideal.radical().euler_characteristic(options), Ok(euler.into()));
    });
}

fn pure_powers(n: usize, exponent: u64) -> Ideal {
    ideal(n, &(0..n).map(|k| (0..n).map(|j| exponent * u64::from(j == k)).collect()).collect::<Vec<_>>())
}

#[test]
fn hilbert_numerators_past_machine_words() {
    let options = &Options::default();
    let numerator = pure_powers(136, 1).hilbert_numerator(options).unwrap();
    let binomials = (0..137).scan(BigInt::from(1), |c, k| Some(std::mem::replace(c, &*c * (k - 136) / (k + 1))));
    assert!(numerator.terms().map(|(coefficient, _)| coefficient.clone()).eq(binomials));
    // Two generators that overlap in one of 199 variables.
    let halves =
        [0..100, 99..199].map(|half| (0..199).map(|k| u64::from(half.contains(&k)) * u64::MAX).collect::<Row>());
    let expected = [(vec![0; 199], 1), (halves[1].clone(), -1), (halves[0].clone(), -1), (vec![u64::MAX; 199], 1)];
    assert_eq!(terms(&ideal(199, &halves).multigraded_hilbert_numerator(options).unwrap()), expected);
}

#[test]
fn values_that_other_systems_have_got_wrong() {
    let options = Options::default;
    assert_eq!(results(&Search::alexander_dual(&Ideal::from_rows([[2u32]]), Some(&big(&[3]))).unwrap()), [[2]]);
    assert!(Search::alexander_dual(&Ideal::from_rows([[2u32]]), Some(&big(&[1]))).is_err());
    for rows in [[[1u32, 1, 0], [1, 0, 1]], [[2, 1, 0], [1, 0, 1]]] {
        let (primes, cut) =
            Search::associated_primes(&Ideal::from_rows(rows)).collect(&options().limit(1)).unwrap().into_parts();
        assert_eq!((primes.len(), cut), (1, Some(Cut::Limit)));
    }
    assert_eq!(results(&Search::associated_primes(&Ideal::from_rows([[0u32, 2, 0]]))), [[0, 1, 0]]);
    assert_eq!(pure_powers(6, 10923).degree(&options()), Ok(BigUint::from(10923u32).pow(6)));
}

/// A cycle of 120 vertices has 4 · 10^14 minimal covers, so these end only if they prune.
#[test]
fn bounds_prune_the_search() {
    let edge = |i: usize| (0..120).map(|k| u64::from(k == i || k == (i + 1) % 120)).collect();
    let cycle = ideal(120, &(0..120).map(edge).collect::<Vec<_>>());
    assert_eq!(cycle.dimension(&Options::default()), Ok(Some(60)));
    assert_eq!(results(&Search::minimal_primes(&cycle, Some(60))).len(), 2);
    assert_eq!(cycle.degree(&Options::default()), Ok(2u32.into()));
}

/// The initial ideal is that of the monomials which are not the least of their weight, taken by brute force.
#[test]
fn frobenius_numbers_from_initial_ideals() {
    for (numbers, expected) in [([6, 9, 20], 43), ([5, 7, 11], 13), ([4, 5, 6], 7)] {
        let semigroup = monideal::Semigroup::new(&big(&numbers)).unwrap();
        let weight = |m: &Row| m.iter().zip(numbers).map(|(exponent, number)| exponent * number).sum::<u64>();
        let all = divisors(&[40, 6, 6]);
        let is_initial = |m: &&Row| m[0] == 0 && all.iter().any(|other| weight(other) == weight(m) && other > m);
        let initial = ideal(3, &all.iter().filter(is_initial).cloned().collect::<Vec<_>>());
        assert_eq!(semigroup.frobenius_number(&initial, &Options::default()), Ok(expected.into()));
        // Two relations are a basis exactly when their cross product is the numbers.
        let [a, b] = &semigroup.lattice_basis()[..] else { panic!("the lattice has rank 2") };
        assert_eq!(
            [(1, 2), (2, 0), (0, 1)].map(|(i, j)| (&a[i] * &b[j] - &a[j] * &b[i]).into_parts().1).to_vec(),
            big(&numbers)
        );
    }
}
