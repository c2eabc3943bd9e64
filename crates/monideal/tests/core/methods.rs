//! Each method for a dimension or a Hilbert series alone, and the record of what ran.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use fastrand::Rng;
use monideal::{Algorithm, BigInt, BigUint, Control, Error, Ideal, Options, Search, Statistics};

use crate::oracle::{self, Row};
use crate::support::*;

/// By inclusion and exclusion over all subsets of the generators.
fn numerator(rows: &[Row], degrees: &[u64]) -> BTreeMap<BigUint, BigInt> {
    let mut terms = BTreeMap::<BigUint, BigInt>::new();
    for subset in 0..1u32 << rows.len() {
        let lcm = |k: usize| (0..rows.len()).filter(|row| subset >> row & 1 == 1).map(|row| rows[row][k]).max();
        let degree: u64 = (0..degrees.len()).map(|k| degrees[k] * lcm(k).unwrap_or(0)).sum();
        *terms.entry(degree.into()).or_default() += [1, -1][subset.count_ones() as usize % 2];
    }
    terms.retain(|_, coefficient| *coefficient != BigInt::ZERO);
    terms
}

fn square_of_cycle(n: usize, seed: u64) -> Ideal {
    let edge = |k: usize| [k, (k + 1) % n];
    shuffled(n, (0..n).flat_map(|a| (a..n).map(move |b| [edge(a), edge(b)].concat())), seed)
}

fn all_ticks(statistics: &Statistics) -> u64 {
    statistics.efforts().iter().map(|effort| effort.ticks).sum()
}

fn winners(statistics: &Statistics) -> Vec<&'static str> {
    statistics.efforts().iter().filter(|effort| effort.wins > 0).map(|effort| effort.method).collect()
}

#[test]
fn each_method_gives_the_numerator_and_the_euler_characteristic() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (n, top, density) = (rng.usize(1..=18), [1, 1, 3, 40][rng.usize(..4)], 0.2 + 0.8 * rng.f64());
        let mut entry = |_| if rng.f64() < density { rng.u64(1..=top) } else { 0 };
        let mut rows: Vec<Row> = (0..1 + seed % 10).map(|_| (0..n).map(&mut entry).collect()).collect();
        rows.iter_mut().for_each(|row| row[rng.usize(..n)] = top);
        let degrees: Vec<u64> = (0..n).map(|_| if seed % 3 == 0 { rng.u64(1..5) } else { 1 }).collect();
        let (ideal, expected) = (ideal(n, &rows), numerator(&rows, &degrees));
        for algorithm in [Algorithm::Pivot, Algorithm::Diagram, Algorithm::Separators] {
            let statistics = Statistics::default();
            let options = Options::default().algorithm(algorithm).statistics(&statistics);
            let series = ideal.hilbert_series(Some(&degrees), &options).unwrap();
            let terms =
                series.numerator().terms().map(|(coefficient, power)| (power.to_vec()[0].clone(), coefficient.clone()));
            assert_eq!(terms.collect::<BTreeMap<_, _>>(), expected, "seed {seed}");
            assert_eq!(winners(&statistics), [algorithm.name()]);
            if top == 1 {
                let last = expected.get(&degrees.iter().sum::<u64>().into()).cloned().unwrap_or_default();
                assert_eq!(ideal.euler_characteristic(&options), Ok(last), "seed {seed}");
            }
        }
    }
}

#[test]
fn each_method_gives_the_dimension() {
    for &algorithm in &Algorithm::FOR_DIMENSION[1..] {
        let statistics = Statistics::default();
        for seed in 0..40 {
            let rng = &mut Rng::with_seed(seed);
            let (n, size) = (rng.usize(10..=13), if algorithm == Algorithm::Cliques { 2 } else { rng.usize(2..=4) });
            let rows = sparse(rng, n, 3 * n, size, 2);
            let hits = |chosen: &u32| rows.iter().all(|row| (0..n).any(|k| chosen >> k & 1 == 1 && row[k] > 0));
            let expected = (0..1u32 << n).filter(hits).map(|chosen| chosen.count_ones() as usize).min();
            let options =
                Options::default().algorithm(algorithm).statistics(&statistics).threads(1 + seed as usize % 2);
            assert_eq!(ideal(n, &rows).codimension(&options), Ok(expected), "{algorithm:?}, seed {seed}");
        }
        let searched: Vec<_> = winners(&statistics).into_iter().filter(|&name| name != "reductions").collect();
        assert_eq!(searched, [algorithm.name()]);
    }
}

#[test]
fn reductions_alone_settle_any_forest() {
    for seed in 0..60 {
        let (rng, n) = (&mut Rng::with_seed(seed), 400);
        let parents: Vec<usize> =
            (0..n).map(|child: usize| child.saturating_sub(1 + rng.usize(..4) / 3 * rng.usize(..9))).collect();
        // Taking the parent of each uncovered edge, from the leaves up, is optimal.
        let mut is_chosen = vec![false; n];
        (1..n).rev().for_each(|child| is_chosen[parents[child]] |= !is_chosen[child]);
        let (tree, statistics) =
            (shuffled(n, (1..n).map(|child| [child, parents[child]]), seed), Statistics::default());
        let found = tree.codimension(&Options::default().statistics(&statistics));
        assert_eq!(found, Ok(Some(is_chosen.iter().filter(|&&chosen| chosen).count())));
        assert_eq!(winners(&statistics), ["reductions"]);
    }
}

#[test]
fn a_small_tree_is_not_kept_waiting_by_the_diagram() {
    let rows = sparse(&mut Rng::with_seed(1), 50, 100, 3, 1);
    let (ideal, statistics) = (ideal(50, &rows), Statistics::default());
    let least = ideal.codimension(&Options::default()).unwrap().unwrap();
    count(&Search::minimal_primes(&ideal, Some(least)), &Options::default().statistics(&statistics));
    let ticks = |is_diagram: bool| -> u64 {
        statistics
            .efforts()
            .iter()
            .filter(|effort| (effort.method == "diagram") == is_diagram)
            .map(|effort| effort.ticks)
            .sum()
    };
    assert!(ticks(true) <= 40 * ticks(false), "{statistics}");
}

#[test]
fn a_small_diagram_gives_a_series_early() {
    let (square, statistics) = (square_of_cycle(30, 1), Statistics::default());
    square.hilbert_numerator(&Options::default().threads(1).statistics(&statistics)).unwrap();
    let efforts = statistics.efforts();
    let winner = efforts.iter().find(|effort| effort.wins > 0).unwrap();
    assert!(all_ticks(&statistics) < 16 * winner.ticks, "{statistics}");
}

#[test]
fn a_small_diagram_gives_a_socle_early() {
    for seed in 0..8 {
        let square = square_of_cycle(30, seed);
        let statistics = Statistics::default();
        results_with(&Search::socle(&square), &Options::default().threads(1).statistics(&statistics));
        assert!(all_ticks(&statistics) < 2_000_000, "{statistics}");
    }
}

#[test]
fn a_small_socle_does_not_make_a_good_tree_look_barren() {
    let edges = ideal(22, &sparse(&mut Rng::with_seed(1), 22, 40, 2, 1));
    let cube = edges.power(3, &Options::default()).unwrap();
    let ticks_of_diagram = |search: Search| {
        let statistics = Statistics::default();
        count(&search, &Options::default().threads(1).statistics(&statistics));
        statistics.efforts().iter().filter(|effort| effort.method == "diagram").map(|effort| effort.ticks).sum::<u64>()
    };
    assert!(ticks_of_diagram(Search::socle(&cube)) <= 2 * ticks_of_diagram(Search::components(&cube)));
}

#[test]
fn the_first_standard_pairs_need_few_components() {
    let pairs = |ideal: &Ideal, options: &Options| {
        let mut pairs = Vec::new();
        let keep = |pair: &monideal::Cone| {
            pairs.push(pair.clone());
            ControlFlow::Continue(())
        };
        _ = ideal.standard_pairs(options, keep).unwrap();
        pairs
    };
    assert_eq!(pairs(&cycle(300, 1), &Options::default().limit(3)).len(), 3);
    for_tiny_ideals(200, |n, rows, rng| {
        let (ideal, limit) = (ideal(n, &oracle::minimal(rows)), rng.usize(..6));
        let (all, first) = (pairs(&ideal, &Options::default()), pairs(&ideal, &Options::default().limit(limit as u64)));
        assert!(first.len() == limit.min(all.len()) && first.iter().all(|pair| all.contains(pair)));
    });
}

#[test]
fn making_an_ideal_can_be_cancelled() {
    let control = Control::default();
    let (large, options) =
        (ideal(9, &of_one_degree(&mut Rng::with_seed(1), 9, 9000, 40)), Options::default().control(&control));
    let other = ideal(9, &of_one_degree(&mut Rng::with_seed(2), 9, 9000, 44));
    control.cancel();
    assert_eq!(large.try_sum(&other, &options), Err(Error::Cancelled));
    assert_eq!(large.try_contains_ideal(&other, &options), Err(Error::Cancelled));
    assert_eq!(large.try_radical(&options), Err(Error::Cancelled));
}

#[test]
fn a_tree_that_starts_badly_gives_way_to_a_rival() {
    let (mut switches, limit) = (0, 2000);
    for seed in 0..6 {
        let ideal = ideal(90, &sparse(&mut Rng::with_seed(seed), 90, 800, 2, 12));
        let ticks = |algorithm: Algorithm| {
            let statistics = Statistics::default();
            let options = Options::default().threads(1).limit(limit).statistics(&statistics);
            let (rows, _) = Search::components(&ideal).algorithm(algorithm).collect(&options).unwrap().into_parts();
            assert_eq!(rows.len() as u64, limit);
            (all_ticks(&statistics), winners(&statistics))
        };
        let ((chosen, winner), (of_walk, _)) = (ticks(Algorithm::Auto), ticks(Algorithm::Walk));
        assert!(chosen < 10 * of_walk, "seed {seed}: {chosen} ticks, and {of_walk} for the walk");
        switches += usize::from(winner != ["sparse"]);
    }
    assert!(switches > 0, "the thresholds name the sparse tree, which is slow on some of these");
}

/// The tree starts on these, and the diagram goes on beside it.
#[test]
fn the_diagram_takes_over_a_count_or_the_primes_from_a_running_tree() {
    let mut takeovers = 0;
    for (n, threads) in (20..32).zip([1, 1, 3].into_iter().cycle()) {
        let square = square_of_cycle(n, n as u64);
        let rows = results(&Search::components(&square).algorithm(Algorithm::Tree));
        let primes = oracle::distinct(rows.iter().map(|row| row.iter().map(|&e| e.min(1)).collect()).collect());
        for (search, expected) in [(Search::components(&square), &rows), (Search::associated_primes(&square), &primes)]
        {
            let (statistics, options) = (Statistics::default(), Options::default().threads(threads));
            assert_eq!(count(&search, &options.clone().statistics(&statistics)), expected.len().into(), "{n}");
            let has_walked = statistics.efforts().iter().any(|effort| ["walk", "watched"].contains(&effort.method));
            takeovers += usize::from(has_walked && winners(&statistics) == ["diagram"]);
            let [first, second] = [(); 2].map(|()| search.collect(&options).unwrap().complete().unwrap());
            assert!(plain(&first) == *expected && plain(&second) == *expected, "{n}");
            assert!(threads > 1 || first.iter().eq(second.iter()), "one thread gives one order");
        }
    }
    assert!(takeovers > 0);
}

/// Most descents into its tree miss nearly all the work.
#[test]
fn a_lopsided_tree_does_not_keep_the_diagram_waiting() {
    const SIDE: usize = 7;
    let across = (0..SIDE * SIDE).filter(|k| k % SIDE > 0).map(|k| [k - 1, k, k]);
    let grid: Vec<_> = across.chain((SIDE..SIDE * SIDE).map(|k| [k - SIDE, k, k])).collect();
    for seed in 0..30 {
        let (ideal, statistics) = (shuffled(SIDE * SIDE, grid.clone(), seed), Statistics::default());
        count(&Search::components(&ideal), &Options::default().threads(1).statistics(&statistics));
        let efforts = statistics.efforts();
        let winner = efforts.iter().find(|effort| effort.wins > 0).unwrap();
        assert!(all_ticks(&statistics) < 5 * winner.ticks, "{seed}: {statistics}");
    }
}
