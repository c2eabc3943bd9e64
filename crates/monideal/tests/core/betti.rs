//! Betti numbers, against the homology of the Taylor complex and of Koszul complexes, and against the Hilbert series.

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;
use monideal::{BigInt, BigUint, Control, Error, Field, Ideal, Options, Statistics};

use crate::oracle::{self, Row};
use crate::support::*;

type Multigraded = BTreeMap<(usize, Row), u64>;

/// By elimination without fractions on a dense matrix, modulo `prime` unless that is 0.
fn rank(mut rows: Vec<Vec<BigInt>>, prime: u64) -> usize {
    let reduced = |value: BigInt| if prime == 0 { value } else { value % prime };
    let (mut rank, mut last_pivot) = (0, BigInt::from(1));
    for column in 0..rows.first().map_or(0, Vec::len) {
        let Some(place) = rows.iter().position(|row| row[column] != BigInt::ZERO) else { continue };
        let pivot = rows.swap_remove(place);
        for row in &mut rows {
            let factor = row[column].clone();
            for (value, other) in row.iter_mut().zip(&pivot) {
                *value = reduced((&*value * &pivot[column] - &factor * other) / &last_pivot);
            }
        }
        (rank, last_pivot) = (rank + 1, if prime == 0 { pivot[column].clone() } else { 1.into() });
    }
    rank
}

/// For each size, the homology of the complex of these sets, in which a boundary leaves out what is not among them.
fn homology(sets: &[u32], prime: u64) -> impl Iterator<Item = (usize, u64)> + use<> {
    let of_size = |size: usize| sets.iter().copied().filter(move |set| set.count_ones() as usize == size);
    let entry = |set: u32, face: u32| match face & !set {
        0 => BigInt::from(-1).pow((set & ((set ^ face) - 1)).count_ones()),
        _ => BigInt::ZERO,
    };
    let boundary = |size| of_size(size + 1).map(|set| of_size(size).map(|face| entry(set, face)).collect()).collect();
    let ranks: Vec<usize> = std::iter::once(0).chain((0..16).map(|size| rank(boundary(size), prime))).collect();
    let numbers: Vec<u64> =
        (0..16).map(|size| (of_size(size).count() - ranks[size] - ranks[size + 1]) as u64).collect();
    numbers.into_iter().enumerate().filter(|&(_, number)| number > 0)
}

fn by_taylor_complex(n: usize, generators: &[Row], prime: u64) -> Multigraded {
    let mut by_lcm: BTreeMap<Row, Vec<u32>> = BTreeMap::new();
    for set in 0..1u32 << generators.len() {
        let members: Vec<Row> =
            (0..generators.len()).filter(|k| set >> k & 1 == 1).map(|k| generators[k].clone()).collect();
        by_lcm.entry(oracle::lcm(n, &members)).or_default().push(set);
    }
    by_lcm
        .iter()
        .flat_map(|(lcm, sets)| homology(sets, prime).map(|(index, number)| ((index, lcm.clone()), number)))
        .collect()
}

/// For many generators in a small box: Tor(S/I, k) is the homology of the Koszul complex over S/I.
fn by_koszul_complex(n: usize, generators: &[Row], prime: u64) -> Multigraded {
    let at = |point: Row| {
        let lowered = |set: u32| (0..n).map(|k| point[k].checked_sub((set >> k & 1).into())).collect::<Option<Row>>();
        let sets: Vec<u32> =
            (0..1 << n).filter(|&set| lowered(set).is_some_and(|rest| !oracle::contains(generators, &rest))).collect();
        homology(&sets, prime).map(move |(index, number)| ((index, point.clone()), number))
    };
    oracle::divisors(&oracle::lcm(n, generators)).into_iter().flat_map(at).collect()
}

fn word(number: &BigUint) -> u64 {
    number.try_into().unwrap()
}

fn table(ideal: &Ideal, degrees: Option<&[u64]>, field: &Field, options: &Options) -> BTreeMap<(usize, u64), u64> {
    let table = ideal.betti_numbers(degrees, field, options).unwrap();
    table.entries().map(|(index, degree, number)| ((index, word(degree)), word(number))).collect()
}

fn multigraded(ideal: &Ideal, field: &Field, options: &Options) -> Multigraded {
    let all = ideal.multigraded_betti_numbers(field, options).unwrap();
    let entries: Vec<_> =
        all.entries().map(|(index, at, number)| ((index, small(at.to_vec())), word(number))).collect();
    assert!(entries.is_sorted_by(|a, b| a.0 < b.0));
    entries.into_iter().collect()
}

#[track_caller]
fn assert_has_numbers(ideal: &Ideal, prime: u64, expected: &Multigraded, options: &Options) {
    let (field, n) = (Field::of_characteristic(prime).unwrap(), ideal.variables());
    assert!(multigraded(ideal, &field, options) == *expected, "{ideal:?} modulo {prime}");
    for degrees in [vec![1; n], vec![3; n], (0..n as u64).map(|k| 1 + k % 3).collect()] {
        let mut graded = BTreeMap::new();
        for ((index, at), number) in expected {
            *graded.entry((*index, at.iter().zip(&degrees).map(|(a, b)| a * b).sum::<u64>())).or_default() += number;
        }
        assert_eq!(table(ideal, Some(&degrees), &field, options), graded, "{ideal:?}");
        let regularity = graded.keys().map(|&(index, degree)| (degree - index as u64).into()).max();
        assert_eq!(ideal.regularity(Some(&degrees), &field, options), Ok(regularity), "{ideal:?}");
    }
    let last = expected.keys().map(|&(index, _)| index).max();
    assert_eq!(ideal.depth(&field, options), Ok(last.map(|last| n - last)), "{ideal:?}");
    assert_eq!(
        ideal.is_cohen_macaulay(&field, options),
        Ok(last.map(|last| ideal.codimension(options) == Ok(Some(last))))
    );
}

/// The same, and also with each variable replaced by a product of so many that no word holds them.
fn assert_has_numbers_in_any_width(n: usize, rows: &[Row], prime: u64, expected: &Multigraded) {
    assert_has_numbers(&ideal(n, rows), prime, expected, &Options::default());
    let widened = |row: &Row| row.repeat(13);
    let expected = expected.iter().map(|((index, at), &number)| ((*index, widened(at)), number)).collect();
    assert_has_numbers(
        &ideal(13 * n, &rows.iter().map(widened).collect::<Vec<_>>()),
        prime,
        &expected,
        &Options::default(),
    );
}

#[test]
fn tiny_ideals_have_the_numbers_of_their_taylor_complex() {
    for_tiny_ideals(400, |n, rows, rng| {
        let (prime, minimal) = ([0, 2, 3][rng.usize(..3)], oracle::minimal(rows));
        let is_unit = minimal.iter().any(|row| size(row) == 0);
        let expected = if is_unit { Multigraded::new() } else { by_taylor_complex(n, &minimal, prime) };
        assert_has_numbers_in_any_width(n, rows, prime, &expected);
    });
}

#[test]
fn ideals_with_many_generators_have_those_of_their_koszul_complex() {
    let rng = &mut Rng::with_seed(1);
    for prime in [0, 2, 32003].repeat(3) {
        let square = ideal(5, &sparse(rng, 5, 6, 2, 1)).power(2, &Options::default()).unwrap();
        for rows in
            [sparse(rng, 8, 12, 2, 1), sparse(rng, 8, 22, 3, 1), of_one_degree(rng, 4, 25, 6), generators(&square)]
        {
            let n = rows[0].len();
            assert_has_numbers_in_any_width(n, &rows, prime, &by_koszul_complex(n, &rows, prime));
        }
    }
}

fn projective_plane() -> Vec<Row> {
    let nonfaces =
        [[0, 1, 2], [0, 1, 3], [0, 2, 4], [0, 3, 5], [0, 4, 5], [1, 2, 5], [1, 3, 4], [1, 4, 5], [2, 3, 4], [2, 3, 5]];
    nonfaces.iter().map(|set| (0..6).map(|vertex| u64::from(set.contains(&vertex))).collect()).collect()
}

#[test]
fn the_projective_plane_has_torsion() {
    let rows = projective_plane();
    for (prime, regularity) in [(0, 2u32), (2, 3), (3, 2), ((1 << 61) - 1, 2)] {
        assert_has_numbers_in_any_width(6, &rows, prime, &by_koszul_complex(6, &rows, prime));
        let field = Field::of_characteristic(prime).unwrap();
        assert_eq!(ideal(6, &rows).regularity(None, &field, &Options::default()), Ok(Some(regularity.into())));
    }
}

/// A flag triangulation of the Klein bottle: the 4×4 grid with diagonals, glued with a twist.
#[test]
fn a_graph_with_torsion_has_the_same_table_by_subsets_and_by_cones() {
    let vertex = |y: usize, x: usize| if y < 4 { 4 * y + x % 4 } else { (4 - x % 4) % 4 };
    let edges = (0..16)
        .flat_map(|at| [(0, 1), (1, 0), (1, 1)].map(|(down, right)| [at, vertex(at / 4 + down, at % 4 + right)]));
    let edges: Vec<[usize; 2]> = edges.collect();
    let pairs = (0..16).flat_map(|a| (0..a).map(move |b| [a, b]));
    let graph = shuffled(16, pairs.filter(|&[a, b]| !edges.contains(&[a, b]) && !edges.contains(&[b, a])), 1);
    for (prime, regularity) in [(0, 2u32), (2, 3)] {
        let (field, statistics) = (Field::of_characteristic(prime).unwrap(), Statistics::default());
        let options = Options::default().statistics(&statistics);
        assert_has_numbers(&graph, prime, &multigraded(&graph, &field, &options), &options);
        assert_eq!(graph.regularity(None, &field, &options), Ok(Some(regularity.into())));
        assert!(statistics.efforts().iter().any(|effort| effort.method == "subsets" && effort.wins > 0));
    }
}

#[test]
fn large_tables_are_the_same_on_any_threads_and_give_the_hilbert_series() {
    let (rng, field) = (&mut Rng::with_seed(2), Field::default());
    let square = cycle(11, 1).power(2, &Options::default()).unwrap();
    let all = [
        sparse(rng, 18, 45, 2, 1),
        sparse(rng, 14, 45, 3, 1),
        of_one_degree(rng, 7, 150, 10),
        of_one_degree(rng, 5, 200, 10_000),
    ];
    for ideal in all.iter().map(|rows| ideal(rows[0].len(), rows)).chain([square]) {
        let alone = Options::default().threads(1);
        assert_has_numbers(&ideal, 0, &multigraded(&ideal, &field, &alone), &Options::default().threads(3));
        let mut sums: BTreeMap<u64, BigInt> = BTreeMap::new();
        for ((index, degree), number) in table(&ideal, None, &field, &alone) {
            *sums.entry(degree).or_default() += BigInt::from(-1).pow(index as u32) * number;
        }
        sums.retain(|_, sum| *sum != BigInt::ZERO);
        let numerator = ideal.hilbert_numerator(&alone).unwrap();
        assert_eq!(sums, numerator.terms().map(|(value, power)| (word(&power.to_vec()[0]), value.clone())).collect());
    }
}

#[test]
fn tables_too_large_to_list_and_degrees_of_any_size() {
    let (field, options) = (Field::default(), Options::default());
    let total = |ideal: &Ideal| {
        ideal.betti_numbers(None, &field, &options).unwrap().entries().map(|entry| entry.2).sum::<BigUint>()
    };
    assert_eq!(total(&shuffled(200, (0..100).map(|k| [k, 100 + k]), 1)), BigUint::from(1u32) << 100);
    // The complete graph has (n − 2)·2^(n − 1) + 2.
    assert_eq!(
        total(&shuffled(80, (0..80).flat_map(|a| (0..a).map(move |b| [a, b])), 1)),
        (BigUint::from(78u32) << 79) + 2u32
    );
    let large = BigUint::from(10u32).pow(30);
    let ideal = Ideal::from_rows([[&large * 2u32, BigUint::ZERO], [large.clone(), large.clone()]]);
    assert_eq!(ideal.regularity(None, &field, &options), Ok(Some(&large * 3u32 - 2u32)));
    assert_eq!(
        ideal.betti_numbers(None, &field, &options).unwrap().entries().nth(1),
        Some((1, &(large * 2u32), &2u32.into()))
    );
}

#[test]
fn a_characteristic_is_a_prime_and_the_limits_hold() {
    for number in [1u32, 4, 561, 32001] {
        assert!(Field::of_characteristic(number).unwrap_err().to_string().contains("0 or a prime"));
    }
    let (hard, field) = (ideal(40, &sparse(&mut Rng::with_seed(3), 40, 300, 3, 1)), Field::default());
    let with = |options: Options| hard.betti_numbers(None, &field, &options);
    assert_eq!(with(Options::default().timeout(Duration::from_millis(50))), Err(Error::TimedOut));
    assert_eq!(with(Options::default().memory_limit(1 << 16)), Err(Error::MemoryLimit(1 << 16)));
    let control = Control::default();
    control.cancel();
    assert_eq!(with(Options::default().control(&control)), Err(Error::Cancelled));
}
