//! Narrowed searches, counts for each variable, samples, and the answer as an object.

use std::collections::HashMap;

use fastrand::Rng;
use monideal::{Algorithm, BigUint, Ideal, Options, Search, Transversals};

use crate::oracle::{self, Row, distinct, sorted};
use crate::support::{count, cycle, for_tiny_ideals, ideal, monomials, plain, results, size, small, sparse};

fn choose(n: usize, rng: &mut Rng) -> [Vec<usize>; 2] {
    [0; 2].map(|_| Vec::from_iter((0..n).filter(|_| rng.usize(0..n.max(5)) == 0)))
}

fn narrowed(rows: &[Row], [with, without]: &[Vec<usize>; 2]) -> Vec<Row> {
    rows.iter()
        .filter(|row| with.iter().all(|&v| row[v] > 0) && without.iter().all(|&v| row[v] == 0))
        .cloned()
        .collect()
}

fn by_variable(n: usize, rows: &[Row]) -> Vec<BigUint> {
    (0..n).map(|v| rows.iter().filter(|row| row[v] > 0).count().into()).collect()
}

fn supports(rows: &[Row]) -> Vec<Row> {
    distinct(rows.iter().map(|row| row.iter().map(|&exponent| exponent.min(1)).collect()).collect())
}

fn check_questions(n: usize, search: impl Fn() -> Search, all: &[Row], rng: &mut Rng) {
    let (wishes, options) = (choose(n, rng), Options::default().threads(rng.usize(1..=3)));
    let expected = narrowed(all, &wishes);
    for &algorithm in Algorithm::ALL {
        let search = search().algorithm(algorithm).narrowed(&wishes[0], &wishes[1], &options).unwrap();
        assert_eq!(results(&search), expected, "{algorithm:?} {wishes:?} {all:?}");
        assert_eq!(count(&search, &options), expected.len().into(), "{algorithm:?} {wishes:?} {all:?}");
        assert_eq!(search.count_by_variable(&options).unwrap(), by_variable(n, &expected), "{algorithm:?} {all:?}");
        // With 20 draws for each result, one is missed once in 10^8 times.
        match search.sample(20 * expected.len().clamp(1, 12), 7, &options).map(|sample| distinct(plain(&sample))) {
            Ok(sample) if expected.len() <= 12 => assert_eq!(sample, expected, "{algorithm:?}"),
            Ok(sample) => assert!(sample.iter().all(|row| expected.contains(row)), "{algorithm:?}"),
            Err(_) => assert!(expected.is_empty()),
        }
    }
}

#[test]
fn every_method_answers_on_tiny_ideals() {
    for_tiny_ideals(250, |n, rows, rng| {
        let (ideal, all) = (ideal(n, rows), oracle::components(n, rows));
        check_questions(n, || Search::components(&ideal), &all, rng);
        check_questions(n, || Search::associated_primes(&ideal), &supports(&all), rng);
        let (mut primes, most) = (oracle::components(n, &supports(rows)), rng.usize(0..4));
        primes.retain(|row| size(row) <= most);
        check_questions(n, || Search::minimal_primes(&ideal, Some(most)), &primes, rng);
    });
}

#[test]
fn every_method_answers_on_sparse_ideals_and_facets() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let rows = sparse(&mut rng, 13, 14, 2 + seed as usize % 2, 1 + seed % 3);
        check_questions(13, || Search::components(&ideal(13, &rows)), &oracle::components(13, &rows), &mut rng);
        let complements: Vec<Row> = rows.iter().map(|row| row.iter().map(|&e| u64::from(e == 0)).collect()).collect();
        let nonfaces = || Search::minimal_nonfaces(&monomials(13, &rows), None);
        check_questions(13, nonfaces, &oracle::components(13, &complements), &mut rng);
    }
}

#[test]
fn the_lightest_of_a_narrowed_search() {
    for seed in 0..200 {
        let (mut rng, options) = (Rng::with_seed(seed), Options::default());
        let (rows, wishes) = (sparse(&mut rng, 10, 9, 3, 1), choose(10, &mut rng));
        let mut expected = narrowed(&oracle::components(10, &rows), &wishes);
        let least = expected.iter().map(|row| size(row)).min();
        expected.retain(|row| Some(size(row)) == least);
        let search = Search::minimal_primes(&ideal(10, &rows), None).narrowed(&wishes[0], &wishes[1], &options);
        let lightest = search.unwrap().lightest(None).unwrap();
        assert_eq!((results(&lightest), count(&lightest, &options)), (expected.clone(), expected.len().into()));
        assert_eq!(lightest.count_by_variable(&options).unwrap(), by_variable(10, &expected));
    }
}

/// Whether Pearson's statistic is within five standard deviations of its mean.
fn is_uniform(counts: impl ExactSizeIterator<Item = usize>, draws: usize) -> bool {
    let (mean, freedom) = (draws as f64 / counts.len() as f64, counts.len() as f64 - 1.0);
    let statistic: f64 = counts.map(|count| (count as f64 - mean).powi(2) / mean).sum();
    (statistic - freedom).abs() < 5.0 * (2.0 * freedom).sqrt()
}

#[test]
fn samples_are_uniform_and_the_same_on_any_threads() {
    let rows = sparse(&mut Rng::with_seed(3), 12, 14, 3, 2);
    let all = oracle::components(12, &rows);
    for algorithm in [Algorithm::Auto, Algorithm::Tree, Algorithm::Diagram, Algorithm::Separators] {
        let search = Search::components(&ideal(12, &rows)).algorithm(algorithm);
        let on = |threads| {
            Vec::from_iter(search.sample(30 * all.len(), 1, &Options::default().threads(threads)).unwrap().iter())
        };
        let (sample, mut counts) = (on(1), HashMap::new());
        assert_eq!(sample, on(3));
        sample.iter().for_each(|row| *counts.entry(small(row.clone())).or_insert(0) += 1);
        assert!(counts.len() == all.len() && is_uniform(counts.into_values(), sample.len()), "{algorithm:?}");
    }
}

#[test]
fn samples_are_uniform_past_64_bits() {
    // By symmetry, each vertex of a cycle is in as many covers; and in the object, each place is as likely.
    let (search, options) = (|| Search::components(&cycle(201, 1)), Options::default());
    let (total, each) = (count(&search(), &options), search().count_by_variable(&options).unwrap());
    assert!(total.bits() > 64 && each.iter().all(|count| *count == each[0]));
    let share = u64::try_from((&each[0] << 32) / &total).unwrap() as f64 / 2f64.powi(32);
    for (algorithm, draws) in [(Algorithm::Diagram, 20_000), (Algorithm::Separators, 300)] {
        let sample = plain(&search().algorithm(algorithm).sample(draws, 5, &options).unwrap());
        let deviation = (draws as f64 * share * (1.0 - share)).sqrt();
        let having = |v: usize| sample.iter().filter(|row| row[v] > 0).count() as f64;
        assert!((0..201).all(|v| (having(v) - share * draws as f64).abs() < 4.5 * deviation), "{algorithm:?}");
        assert_eq!(distinct(sample).len(), draws);
    }
}

fn rows_of(all: &Transversals) -> Vec<Row> {
    sorted(all.iter().map(|set| (0..all.elements()).map(|e| u64::from(set.contains(&e))).collect()).collect())
}

#[test]
fn the_object_answers_as_the_list_does() {
    for_tiny_ideals(600, |n, rows, rng| {
        let (expected, options) = (oracle::components(n, &supports(rows)), &Options::default());
        let search =
            Search::minimal_primes(&ideal(n, rows), None).algorithm(Algorithm::ALL[rng.usize(..Algorithm::ALL.len())]);
        let all = Transversals::from_bytes(&Transversals::new(&search, options).unwrap().to_bytes(), options).unwrap();
        assert_eq!((rows_of(&all), all.count()), (expected.clone(), &expected.len().into()));
        assert!(all.iter().map(Some).chain([None]).eq((0..=expected.len()).map(|place| all.get(&place.into()))));
        for row in oracle::divisors(&vec![1; n]) {
            assert_eq!(all.contains(&Vec::from_iter((0..n).filter(|&e| row[e] > 0))), expected.contains(&row));
        }
        assert_eq!(all.count_by_element(options).unwrap(), by_variable(n, &expected));
        let wishes = choose(n, rng);
        assert_eq!(rows_of(&all.narrowed(&wishes[0], &wishes[1], options).unwrap()), narrowed(&expected, &wishes));
        let of_sizes =
            |sizes: &dyn Fn(usize) -> bool| Vec::from_iter(expected.iter().filter(|row| sizes(size(row))).cloned());
        assert_eq!(rows_of(&all.of_sizes(2..4, options).unwrap()), of_sizes(&|size| size == 2 || size == 3));
        let sizes = || expected.iter().map(|row| size(row));
        assert_eq!(rows_of(&all.lightest(None, options).unwrap()), of_sizes(&|size| Some(size) == sizes().min()));
        assert_eq!(rows_of(&all.heaviest(None, options).unwrap()), of_sizes(&|size| Some(size) == sizes().max()));
        assert!(
            all.count_by_size(options)
                .unwrap()
                .iter()
                .all(|(own, count)| *count == of_sizes(&|size| size == *own).len().into())
        );
    });
}

#[test]
fn a_stored_object_opens_and_a_damaged_one_does_not() {
    let (stored, options) = (include_bytes!("../fixtures/transversals-1.bin"), Options::default());
    let path = Ideal::from_rows([[1u32, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]);
    assert_eq!(rows_of(&Transversals::from_bytes(stored, &options).unwrap()), results(&Search::components(&path)));
    for place in 0..stored.len() {
        let mut changed = stored.to_vec();
        changed[place] ^= 1;
        assert!([&changed, &stored[..place]].iter().all(|bytes| Transversals::from_bytes(bytes, &options).is_err()));
    }
}
