//! Shards and work units: disjoint, complete, and the same everywhere.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use monideal::{Algorithm, Backend, Ideal, Options, Rows, Search, Unit};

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
    for damaged in [text.replace("unit-1", "unit-0"), text.replace("end", "start"), text.replace("end", "1..2")] {
        assert!(damaged.parse::<Unit>().is_err(), "{damaged}");
    }
}

/// Each line of the fixture is the number of a search, a unit, and a hash of that unit's results.
#[test]
fn units_of_version_1_keep_their_results() {
    let ideals = large_ideals();
    let mut searches: Vec<Search> = ideals.iter().map(Search::components).collect();
    searches.push(Search::components(&ideals[5]).algorithm(Algorithm::Sparse));
    for (line, options) in include_str!("../fixtures/units-1.txt").lines().zip(machines()) {
        let [number, unit, expected] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let rows = run(&searches[number.parse::<usize>().unwrap()], &[unit.parse().unwrap()], None, &options).0;
        let hash = rows.concat().into_iter().fold(0u64, |hash, e| hash.wrapping_mul(1_000_003).wrapping_add(e + 1));
        assert_eq!(hash.to_string(), expected, "{line}");
    }
}
