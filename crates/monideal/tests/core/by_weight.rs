//! The lightest sets, and all sets from the lightest up.

use std::time::Duration;

use fastrand::Rng;
use monideal::{Algorithm, BigUint, Cut, Error, Ideal, Options, Search};

use crate::oracle::{self, Row, sorted};
use crate::support::*;

fn in_order(search: &Search, options: &Options) -> Vec<Row> {
    search.collect(options).unwrap().into_parts().0.iter().map(small).collect()
}

/// `all` are the minimal primes of the ideal.
fn assert_ranks(ideal: &Ideal, all: &[Row], rng: &mut Rng) {
    let n = ideal.variables();
    let range = [1..=1, 0..=2, 1..=5, 1..=1_000_000][rng.usize(..4)].clone();
    let (weights, most): (Row, _) =
        ((0..n).map(|_| rng.u64(range.clone())).collect(), (rng.u8(..4) == 0).then(|| rng.usize(..=n)));
    let weight = |row: &Row| row.iter().zip(&weights).map(|(is_in, weight)| is_in * weight).sum::<u64>();
    let all: Vec<Row> = all.iter().filter(|row| size(row) <= most.unwrap_or(n)).cloned().collect();
    let least = all.iter().map(weight).min();
    let lightest: Vec<Row> = all.iter().filter(|row| Some(weight(row)) == least).cloned().collect();
    for algorithm in [Algorithm::Auto, Algorithm::Tree, Algorithm::Diagram] {
        let (search, options) =
            (|| Search::minimal_primes(ideal, most).algorithm(algorithm), Options::default().threads(rng.usize(1..=3)));
        let (only, ascending) =
            (search().lightest(Some(&weights)).unwrap(), search().lightest_first(Some(&weights)).unwrap());
        assert_eq!(results_with(&only, &options), lightest, "{algorithm:?} {ideal:?} {weights:?} {most:?}");
        assert_eq!(count(&only, &options), lightest.len().into());
        let found = in_order(&ascending, &options);
        assert!(found.is_sorted_by_key(weight), "{algorithm:?} {ideal:?} {weights:?} {most:?}");
        assert!(sorted(found) == all, "{algorithm:?} {ideal:?} {weights:?} {most:?}");
    }
}

#[test]
fn tiny_ideals_match_the_oracle() {
    let check = |n, rows: &[Row], rng: &mut Rng| {
        let radical: Vec<Row> = rows.iter().map(|row| row.iter().map(|&exponent| exponent.min(1)).collect()).collect();
        assert_ranks(&ideal(n, rows), &oracle::components(n, &radical), rng);
    };
    for_tiny_ideals(400, check);
    let rng = &mut Rng::with_seed(3);
    for case in 0..120 {
        let (n, p, size) = [(14, 20, 2), (16, 70, 2), (12, 30, 3), (11, 150, 5)][case % 4];
        check(n, &sparse(rng, n, p, size, 1), rng);
    }
}

#[test]
fn where_the_methods_take_over_from_each_other_nothing_is_lost_or_repeated() {
    let rng = &mut Rng::with_seed(4);
    for case in 0..3 {
        let random = [(34, 70, 2), (40, 400, 2), (24, 60, 3), (18, 300, 6)]
            .map(|(n, p, size)| ideal(n, &sparse(rng, n, p, size, 1)));
        for ideal in random.into_iter().chain([cycle(30, case), minors(4, 7, case)]) {
            let all = results(&Search::minimal_primes(&ideal, None));
            assert_ranks(&ideal, &all, rng);
            let least = all.iter().map(|row| size(row)).min().unwrap();
            assert_eq!(ideal.dimension(&Options::default()), Ok(Some(ideal.variables() - least)));
            assert_eq!(
                ideal.degree(&Options::default()),
                Ok(all.iter().filter(|row| size(row) == least).count().into())
            );
        }
    }
}

#[test]
fn the_first_come_where_the_whole_list_is_out_of_reach() {
    // An odd cycle has one smallest cover for each edge that is covered twice.
    let search = || Search::minimal_primes(&cycle(201, 1), None);
    let sizes: Vec<usize> = in_order(&search().lightest_first(None).unwrap(), &Options::default().limit(210))
        .iter()
        .map(|row| size(row))
        .collect();
    assert_eq!(sizes, [vec![101; 201], vec![102; 9]].concat());
    assert_eq!(count(&search().lightest(None).unwrap(), &Options::default()), BigUint::from(201u32));
    let briefly = Options::default().timeout(Duration::from_millis(200));
    assert_eq!(search().lightest_first(None).unwrap().collect(&briefly).unwrap().into_parts().1, Some(Cut::Timeout));
}

#[test]
fn a_hard_dimension_obeys_the_timeout() {
    let hard = ideal(600, &sparse(&mut Rng::with_seed(1), 600, 6000, 3, 1));
    let briefly = || Options::default().timeout(Duration::from_millis(200));
    assert_eq!(hard.dimension(&briefly()), Err(Error::TimedOut));
    assert_eq!(hard.degree(&briefly()), Err(Error::TimedOut));
    assert_eq!(hard.hilbert_numerator(&briefly()), Err(Error::TimedOut));
}

#[test]
fn what_has_no_weight_is_refused() {
    let sets = || Search::minimal_primes(&cycle(4, 0), None);
    assert!(Search::components(&Ideal::from_rows(PAPER)).lightest(None).is_err());
    assert!(sets().lightest(Some(&[1, 2, 3])).is_err());
    assert!(sets().lightest(Some(&[u64::MAX; 4])).is_err());
    assert!(sets().lightest_first(None).unwrap().shard(1, 2).is_err());
}
