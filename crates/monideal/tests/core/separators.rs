//! Sums by branching on separators, against the oracle and against recurrences on trees.

use fastrand::Rng;
use monideal::{Algorithm, BigUint, Ideal, Options, Search, Statistics};

use crate::oracle::{self, Row};
use crate::support::*;

fn check_counts(n: usize, rows: &[Row], options: &Options) {
    let (ideal, expected) = (ideal(n, rows), oracle::components(n, rows));
    let forced = |search: Search| search.algorithm(Algorithm::Separators);
    let number = |keep: &dyn Fn(usize) -> bool| BigUint::from(expected.iter().filter(|row| keep(size(row))).count());
    assert_eq!(count(&forced(Search::components(&ideal)), options), number(&|_| true), "{rows:?}");
    assert_eq!(count(&forced(Search::socle(&ideal)), options), number(&|size| size == n), "{rows:?}");
    let by_size =
        (0..=n).map(|wanted| (wanted, number(&|size| size == wanted))).filter(|group| group.1 > BigUint::ZERO);
    let found = forced(Search::components(&ideal)).count_by_size(options).unwrap().complete().unwrap();
    assert_eq!(found, by_size.collect::<Vec<_>>(), "{rows:?}");
    if ideal.is_squarefree() {
        assert_eq!(count(&forced(Search::minimal_primes(&ideal, Some(n / 2))), options), number(&|size| size <= n / 2));
    }
}

#[test]
fn counts_match_the_oracle() {
    for_tiny_ideals(400, |n, rows, _| check_counts(n, rows, &Options::default()));
    for seed in 0..120 {
        let (rng, options) = (&mut Rng::with_seed(seed), Options::default().threads(1 + seed as usize % 2));
        let (n, top) = if seed % 2 == 0 { (13, 1) } else { (8, 3) };
        let mut rows = Vec::new();
        for size in [2, 3, 5, n - 3] {
            let many = rng.usize(..=n / size + 2);
            rows.extend(sparse(rng, n, many, size, top));
        }
        check_counts(n, &rows, &options);
    }
}

/// A tree in which each vertex hangs on a random earlier one, with a few further edges.
fn network(n: usize, further: usize, seed: u64) -> Vec<[usize; 2]> {
    let rng = &mut Rng::with_seed(seed);
    let ends: Vec<usize> = (1..n).chain((0..further).map(|_| rng.usize(1..n))).collect();
    ends.into_iter().map(|vertex| [vertex, rng.usize(..vertex)]).collect()
}

#[test]
fn large_sums_agree_with_the_diagram_on_any_threads_and_in_a_small_cache() {
    for seed in 0..3 {
        let edges = network(220, 14, seed);
        let around = |vertex: usize| edges.iter().filter(move |edge| edge.contains(&vertex)).flatten().copied();
        let neighbourhoods = shuffled(220, (0..220).map(around), seed).radical();
        for ideal in [shuffled(220, edges.clone(), seed), neighbourhoods] {
            let all = |algorithm: Algorithm, options: Options| {
                let by_size = Search::components(&ideal).algorithm(algorithm).count_by_size(&options);
                let options = options.algorithm(algorithm);
                (by_size, ideal.hilbert_numerator(&options), ideal.degree(&options), ideal.dimension(&options))
            };
            let expected = all(Algorithm::Diagram, Options::default());
            for options in [Options::default().threads(1).memory_limit(2 << 20), Options::default().threads(3)] {
                assert!(all(Algorithm::Separators, options) == expected);
            }
        }
    }
}

#[test]
fn they_win_on_a_network_that_branches() {
    let (ideal, statistics): (Ideal, _) = (shuffled(900, network(900, 40, 1), 1), Statistics::default());
    let found = count(&Search::components(&ideal), &Options::default().statistics(&statistics));
    let by_size = Search::components(&ideal).count_by_size(&Options::default()).unwrap().complete().unwrap();
    assert_eq!(found, by_size.into_iter().map(|(_, count)| count).sum());
    assert!(statistics.efforts().iter().any(|effort| effort.method == "separators" && effort.wins > 0), "{statistics}");
}
