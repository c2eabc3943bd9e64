//! The diagram: in every order, for every kind of search, and as the choice of `auto`.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;
use monideal::{Algorithm, BigUint, Control, Cut, Error, Ideal, Options, Outcome, Rows, Search};

use crate::oracle::{self, Row, distinct, sorted};
use crate::support::*;

/// A work unit names its order, so it can force any.
fn in_a_random_order(search: &Search, rng: &mut Rng) -> Vec<Row> {
    let mut order: Vec<String> = (0..search.legend().columns()).map(|column| format!(".{column}")).collect();
    rng.shuffle(&mut order);
    let unit = format!("monideal-unit-2:{:016x}:diagram{}:start:end", search.fingerprint(), order.concat());
    let rows = Mutex::new(Vec::new());
    let sink = |batch: &Rows| {
        rows.lock().unwrap().extend(plain(batch));
        ControlFlow::Continue(())
    };
    search.run_units(&[unit.parse().unwrap()], None, &Options::default(), || sink).unwrap();
    sorted(rows.into_inner().unwrap())
}

fn by_size(rows: &[Row]) -> Vec<(usize, BigUint)> {
    let mut counts = BTreeMap::<usize, BigUint>::new();
    rows.iter().for_each(|row| *counts.entry(size(row)).or_default() += 1u32);
    counts.into_iter().collect()
}

fn assert_all_searches_match(n: usize, rows: &[Row], rng: &mut Rng) {
    let (ideal, components, most) = (ideal(n, rows), oracle::components(n, rows), rng.usize(..=n));
    let support = |row: &Row| row.iter().map(|&exponent| exponent.min(1)).collect::<Row>();
    let primes = distinct(components.iter().map(support).collect());
    let small_primes = oracle::minimal(&primes).into_iter().filter(|prime| size(prime) <= most).collect();
    let socle = components.iter().filter(|row| size(row) == n).map(|row| row.iter().map(|b| b - 1).collect()).collect();
    let cases: [(&dyn Fn() -> Search, Vec<Row>); 4] = [
        (&|| Search::socle(&ideal), socle),
        (&|| Search::components(&ideal), components),
        (&|| Search::associated_primes(&ideal), primes),
        (&|| Search::minimal_primes(&ideal, Some(most)), small_primes),
    ];
    for (number, (search, expected)) in cases.into_iter().enumerate() {
        let diagram = search().algorithm(Algorithm::Diagram);
        assert_eq!(results(&diagram), expected, "search {number} of {ideal:?}");
        assert_eq!(in_a_random_order(&diagram, rng), expected, "search {number} of {ideal:?}");
        for search in [diagram, search(), search().algorithm(Algorithm::Tree)].iter().filter(|_| number > 0) {
            assert_eq!(search.count_by_size(&Options::default()).unwrap().complete().unwrap(), by_size(&expected));
        }
    }
}

#[test]
fn every_search_in_any_order_matches_the_oracle() {
    for_tiny_ideals(800, assert_all_searches_match);
    let rng = &mut Rng::with_seed(1);
    for case in 0..30 {
        assert_all_searches_match(11, &sparse(rng, 11, 14, 2 + case % 3, 1 + case as u64 % 4), rng);
    }
}

/// These take more than the first attempt, so every starting order is tried and sifted.
#[test]
fn sifted_orders_give_what_the_trees_do() {
    let rng = &mut Rng::with_seed(2);
    let mixed = [sparse(rng, 15, 20, 3, 3), sparse(rng, 15, 60, 5, 2)].concat();
    for ideal in [ideal(15, &mixed), ideal(24, &sparse(rng, 24, 90, 3, 1)), ideal(6, &of_one_degree(rng, 6, 100, 12))] {
        let expected = results(&Search::components(&ideal).algorithm(Algorithm::Tree));
        let search = || Search::components(&ideal).algorithm(Algorithm::Diagram);
        assert!(results(&search()) == expected);
        let unit_on = |threads| search().units(&Options::default().threads(threads)).unwrap();
        assert_eq!(unit_on(1), unit_on(4));
    }
}

/// The tree does well on the tree ideal, so its diagram comes from one attempt and no race.
#[test]
fn the_tree_ideal_has_a_component_for_each_permutation() {
    let of_subset = |subset: u32| (0..8).map(move |k| (9 - subset.count_ones()) * (subset >> k & 1));
    let components =
        results_with(&Search::components(&monideal::Ideal::from_rows((1..256).map(of_subset))), &Options::default());
    let is_permutation = |row: &Row| (1..=8).all(|value| row.contains(&value));
    assert!(
        components.len() == 40_320 && components.is_sorted_by(|a, b| a < b) && components.iter().all(is_permutation)
    );
}

/// The maximal independent sets of a cycle are counted by the Perrin numbers.
#[test]
fn long_shuffled_cycles_are_counted() {
    let mut perrin: Vec<BigUint> = vec![3u32.into(), 0u32.into(), 2u32.into()];
    (3..=20_000).for_each(|n| perrin.push(&perrin[n - 2] + &perrin[n - 3]));
    for n in [50, 201, 20_000] {
        assert_eq!(count(&Search::components(&cycle(n, 1)), &Options::default()), perrin[n]);
    }
}

fn is_on_diagram(ideal: &Ideal, options: &Options) -> bool {
    Search::components(ideal).units(options).unwrap()[0].to_string().contains(":diagram.")
}

#[test]
fn auto_takes_the_diagram_where_it_pays_and_fits() {
    let (plenty, little) = (Options::default(), Options::default().memory_limit(10_000));
    assert!(!is_on_diagram(&large_ideals()[0], &plenty));
    for seed in 0..5 {
        let ideal = minors(4, 16, seed);
        assert!(is_on_diagram(&ideal, &plenty) && !is_on_diagram(&ideal, &little));
        assert_eq!(count(&Search::components(&ideal), &little), count(&Search::components(&ideal), &plenty));
    }
}

#[test]
fn a_diagram_that_blows_up_obeys_the_limits() {
    let tangle = ideal(200, &sparse(&mut Rng::with_seed(1), 200, 500, 3, 1));
    let search = Search::components(&tangle).algorithm(Algorithm::Diagram);
    assert_eq!(search.count(&Options::default().memory_limit(1 << 21)), Err(Error::MemoryLimit(1 << 21)));
    let timed = search.count(&Options::default().timeout(Duration::from_millis(50)));
    assert_eq!(timed, Ok(Outcome::Partial(BigUint::ZERO, Cut::Timeout)));
    let control = Control::default();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(50));
            control.cancel();
        });
        assert_eq!(search.count(&Options::default().control(&control)), Err(Error::Cancelled));
    });
}

#[test]
fn a_listing_has_its_limit_and_its_progress() {
    let (search, control) = (Search::components(&minors(6, 8, 1)).algorithm(Algorithm::Diagram), Control::default());
    let all = results_with(&search, &Options::default().control(&control).threads(3));
    assert!(control.results() == all.len() as u64 && control.share_done() > 0.999);
    let (some, cut) = search.collect(&Options::default().limit(1500)).unwrap().into_parts();
    assert!(
        cut == Some(Cut::Limit) && some.len() == 1500 && plain(&some).iter().all(|row| all.binary_search(row).is_ok())
    );
}

/// Murakami and Uno's family on Fano planes, which is its own dual. Its first results come fast and the others do not,
/// so in some orders the tree is chosen and the diagram takes over.
#[test]
fn a_tree_that_turns_out_slow_is_relieved() {
    const LINES: [[usize; 3]; 7] = [[0, 1, 2], [0, 4, 5], [0, 3, 6], [1, 3, 5], [1, 4, 6], [2, 3, 4], [2, 5, 6]];
    let line = |plane: usize, number: usize| LINES[number].map(|point| 7 * plane + point);
    let singly = (0..35).map(|k| [&line(k / 7, k % 7)[..], &[35]].concat());
    let one_of_each = (0..7usize.pow(5))
        .map(|k| (0..5).flat_map(|plane| line(plane, k / 7usize.pow(plane as u32) % 7)).chain([36]).collect());
    let sets: Vec<Vec<usize>> = singly.chain(one_of_each).chain([vec![35, 36]]).collect();
    for (seed, threads) in (0..8).zip([1, 3].into_iter().cycle()) {
        let (alone, options) = (shuffled(39, sets.clone(), seed), Options::default().threads(threads));
        assert!(results_with(&Search::components(&alone), &options) == generators(&alone));
        let with_pair = shuffled(39, [sets.clone(), vec![vec![37, 38]]].concat(), seed);
        let doubled = results_with(&Search::components(&with_pair), &options);
        assert!(doubled.len() == 2 * sets.len() && doubled.is_sorted_by(|a, b| a < b));
        assert_eq!(count(&Search::components(&with_pair), &options), doubled.len().into());
    }
}

/// A power of the maximal ideal has many generators and a small trie, so `auto` takes it at a glance, and its many
/// components end in the same few tails. They are the vectors with no 0 whose degree is n − 1 more.
#[test]
fn a_regular_ideal_is_taken_at_a_glance() {
    fn of_degree(n: usize, degree: u64) -> Vec<Row> {
        let with_last = |last| of_degree(n - 1, degree - last).into_iter().map(move |row| [row, vec![last]].concat());
        if n == 1 { vec![vec![degree]] } else { (0..=degree).flat_map(with_last).collect() }
    }
    for (n, degree) in [(7, 12), (12, 6)] {
        let search = Search::components(&ideal(n, &of_degree(n, degree)));
        let raised = of_degree(n, degree - 1).into_iter().map(|row| row.into_iter().map(|e| e + 1).collect());
        let found = search.collect(&Options::default()).unwrap().complete().unwrap();
        assert!(sorted(plain(&found)) == sorted(raised.collect()));
    }
}
