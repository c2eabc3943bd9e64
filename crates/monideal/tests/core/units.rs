//! Shards and work units: disjoint, complete, and the same everywhere.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;
use monideal::{Algorithm, Backend, BigUint, Error, Ideal, Options, Rows, Search, Unit};

use crate::oracle::{self, Row, sorted};
use crate::support::*;

fn run(search: &Search, units: &[Unit], time: Option<Duration>, options: &Options) -> (Vec<Row>, Vec<Unit>) {
    let rows = Mutex::new(Vec::new());
    let sink = |batch: &Rows| {
        rows.lock().unwrap().extend(plain(batch));
        ControlFlow::Continue(())
    };
    let rest = search.run_units(units, time, options, || sink).unwrap();
    (sorted(rows.into_inner().unwrap()), rest)
}

/// Goes through all back ends and several thread counts.
fn machines() -> impl Iterator<Item = Options> {
    let backends = Backend::available().into_iter().cycle();
    backends
        .zip([1, 2, 4, 1].into_iter().cycle())
        .map(|(backend, threads)| Options::default().backend(backend).threads(threads))
}

fn by_shards(search: impl Fn() -> Search, parts: u32) -> Vec<Row> {
    let shard = |(number, options)| results_with(&search().shard(number, parts).unwrap(), &options);
    sorted((1..=parts).zip(machines()).flat_map(shard).collect())
}

fn by_units(search: &Search, parts: usize) -> Vec<Row> {
    let split = |(unit, options): (Unit, Options)| search.split(&unit, parts, &options).unwrap();
    let units = search.units(&Options::default()).unwrap().into_iter().zip(machines()).flat_map(split);
    let units = units.zip(machines()).flat_map(split).map(|unit| unit.to_string().parse().unwrap());
    sorted(units.zip(machines()).flat_map(|(unit, options)| run(search, &[unit], None, &options).0).collect())
}

#[test]
fn shards_and_units_of_tiny_ideals_cover_each_component_once() {
    for_tiny_ideals(300, |n, rows, rng| {
        let expected = oracle::components_by_box(n, rows);
        for &algorithm in Algorithm::ALL {
            let search = || Search::components(&ideal(n, rows)).algorithm(algorithm);
            assert_eq!(by_shards(search, rng.u32(2..6)), expected);
            assert_eq!(by_units(&search(), rng.usize(1..6)), expected);
        }
    });
}

#[test]
fn shards_and_units_of_large_ideals_cover_each_component_once() {
    for ideal in large_ideals() {
        let search = || Search::components(&ideal);
        let expected = results(&search());
        assert!(by_shards(search, 7) == expected);
        assert!(by_units(&search(), 9) == expected);
    }
}

#[test]
fn shards_agree_on_a_diagram_whatever_their_machine_and_demand() {
    let search = || Search::components(&minors(4, 18, 1));
    let expected = results(&search().algorithm(Algorithm::Tree));
    assert!(search().shard(1, 3).unwrap().units(&Options::default()).unwrap()[0].to_string().contains(":diagram."));
    assert!(by_shards(search, 3) == expected);
    assert!(by_units(&search(), 9) == expected);
    for (number, options) in (1..=3).zip(machines()) {
        let shard = || search().shard(number, 3).unwrap();
        assert_eq!(count(&shard(), &options.memory_limit(1 << 26)), results(&shard()).len().into());
        assert_eq!(shard().count(&Options::default().memory_limit(1000)), Err(Error::MemoryLimit(1000)));
    }
}

#[test]
fn units_are_counted_without_listing() {
    let matching = shuffled(200, (0..100).map(|pair| [2 * pair, 2 * pair + 1]), 0);
    let both = shuffled(240, (0..220).map(|k| [k, (k + 1) % 220]).chain((110..120).map(|k| [2 * k, 2 * k + 1])), 0);
    for ideal in [matching, cycle(300, 0), both] {
        let (search, options) = (Search::components(&ideal), Options::default());
        let units = search.split(&search.units(&options).unwrap()[0], 20, &options).unwrap();
        let of_unit = |unit: Unit| search.count_units(&[unit], None, &options).unwrap().0;
        assert_eq!(units.into_iter().map(of_unit).sum::<BigUint>(), count(&search, &options));
        let mut by_size = BTreeMap::<usize, BigUint>::new();
        for shard in (1..=3).map(|number| Search::components(&ideal).shard(number, 3).unwrap()) {
            let counts = shard.count_by_size(&options).unwrap().complete().unwrap();
            counts.into_iter().for_each(|(size, count)| *by_size.entry(size).or_default() += count);
        }
        assert_eq!(Vec::from_iter(by_size), search.count_by_size(&options).unwrap().complete().unwrap());
    }
}

#[test]
fn a_paused_run_has_delivered_exactly_what_is_not_left() {
    for ideal in large_ideals() {
        let search = Search::components(&ideal);
        let (mut units, mut all) = (search.units(&Options::default()).unwrap(), Vec::new());
        for options in machines() {
            let (rows, rest) = run(&search, &units, Some(Duration::from_micros(300)), &options);
            assert!(run(&search, &Unit::without(&units, &rest), None, &options).0 == rows);
            all.extend(rows);
            units = rest;
            if units.is_empty() {
                break;
            }
        }
        assert!(sorted(all) == results(&search));
    }
}

#[test]
fn foreign_and_damaged_units_are_refused() {
    let options = Options::default();
    let search = Search::components(&large_ideals()[0]);
    let foreign = Search::components(&Ideal::from_rows(PAPER)).units(&options).unwrap();
    assert!(search.split(&foreign[0], 2, &options).unwrap_err().to_string().contains("another ideal"));
    let text = search.units(&options).unwrap()[0].to_string();
    assert!(search.split(&text.replace("start", "77").parse().unwrap(), 2, &options).is_err());
    for damaged in [
        text.replace("unit-2", "unit-0"),
        text.replace("unit-2", "unit-1"),
        text.replace("walk", "auto"),
        text.replace("end", "start"),
        text.replace("end", "1..2"),
    ] {
        assert!(damaged.parse::<Unit>().is_err(), "{damaged}");
    }
}

fn pinned_searches() -> Vec<Search> {
    let ideals = large_ideals();
    let mut searches: Vec<Search> = ideals.iter().map(Search::components).collect();
    searches.push(Search::components(&ideals[5]).algorithm(Algorithm::Sparse));
    searches.push(Search::components(&minors(6, 8, 1)).algorithm(Algorithm::Diagram));
    searches.push(Search::associated_primes(&ideals[7]).algorithm(Algorithm::Diagram));
    searches.push(Search::minimal_nonfaces(&monomials(90, &sparse(&mut Rng::with_seed(1), 90, 300, 4, 1)), None));
    searches
}

fn hash_of_results(search: &Search, unit: &Unit, options: &Options) -> u64 {
    let rows = run(search, std::slice::from_ref(unit), None, options).0;
    rows.concat().into_iter().fold(0, |hash, e| hash.wrapping_mul(1_000_003).wrapping_add(e + 1))
}

/// Each line of a fixture is the number of a search, a unit, and a hash of that unit's results.
#[test]
fn units_of_each_version_keep_their_results() {
    let (searches, fixtures) =
        (pinned_searches(), [include_str!("../fixtures/units-1.txt"), include_str!("../fixtures/units-2.txt")]);
    for (line, options) in fixtures.into_iter().flat_map(str::lines).zip(machines()) {
        let [number, text, expected] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let unit: Unit = text.parse().unwrap();
        assert_eq!(unit.to_string(), text);
        assert_eq!(
            hash_of_results(&searches[number.parse::<usize>().unwrap()], &unit, &options).to_string(),
            expected,
            "{line}"
        );
    }
}
