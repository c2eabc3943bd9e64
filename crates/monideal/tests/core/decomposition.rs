//! Every algorithm, back end and thread count against the oracle.

use fastrand::Rng;
use monideal::{Algorithm, Backend, BigUint, Ideal, Options, Search};

use crate::oracle::{self, Row, sorted};
use crate::support::*;

const ENGINE: [Algorithm; 8] = [
    Algorithm::Auto,
    Algorithm::Diagram,
    Algorithm::Walk,
    Algorithm::Indexed,
    Algorithm::Transversal,
    Algorithm::Sparse,
    Algorithm::Graph,
    Algorithm::Watched,
];

/// Smallest-edge branching tries every exponent of a variable, which takes too long where there are many.
const LEX: [Algorithm; 3] = [Algorithm::Auto, Algorithm::Walk, Algorithm::Indexed];

fn assert_decomposes(algorithms: &[Algorithm], ideal: &Ideal, expected: &[Row]) {
    for &algorithm in algorithms {
        for (backend, threads) in Backend::available().into_iter().flat_map(|backend| [(backend, 1), (backend, 3)]) {
            let options = Options::default().backend(backend).threads(threads);
            let search = Search::components(ideal).algorithm(algorithm);
            let found = results_with(&search, &options);
            assert!(found == expected, "{algorithm:?} on {backend:?} with {threads} threads differs on {ideal:?}");
            assert_eq!(search.count(&options).unwrap().complete().unwrap(), expected.len().into());
        }
    }
}

fn assert_matches_oracle(algorithms: &[Algorithm], rows: &[Row]) {
    let n = rows[0].len();
    assert_decomposes(algorithms, &ideal(n, rows), &oracle::components(n, rows));
}

#[test]
fn tiny_ideals_match_both_oracles() {
    for_tiny_ideals(1500, |n, rows, _| {
        let expected = oracle::components_by_box(n, rows);
        assert_eq!(oracle::components(n, rows), expected);
        assert_decomposes(Algorithm::ALL, &ideal(n, rows), &expected);
    });
}

#[test]
fn degenerate_ideals() {
    for n in [0, 1, 3] {
        assert_decomposes(Algorithm::ALL, &Ideal::zero(n), &[vec![0; n]]);
        assert_decomposes(Algorithm::ALL, &Ideal::unit(n), &[]);
    }
    assert_decomposes(Algorithm::ALL, &ideal(1, &[vec![5], vec![3], vec![3]]), &[vec![3]]);
    assert_decomposes(Algorithm::ALL, &ideal(3, &[vec![0, 2, 0]]), &[vec![0, 2, 0]]);
}

#[test]
fn generator_counts_around_word_boundaries() {
    let rng = &mut Rng::with_seed(1);
    for p in [63, 64, 65, 127, 128, 129, 191, 192, 193, 511, 512, 513] {
        assert_matches_oracle(&ENGINE, &of_one_degree(rng, 4, p, 20));
        assert_matches_oracle(&ENGINE, &sparse(rng, 13, p, 5, 1));
    }
    for p in [63, 64, 65, 129] {
        assert_matches_oracle(&LEX, &of_one_degree(rng, 5, p, 1_000_000));
        assert_matches_oracle(Algorithm::ALL, &of_one_degree(rng, 6, p, 7));
    }
    assert_matches_oracle(&LEX, &of_one_degree(rng, 4, 1500, 40));
}

#[test]
fn variable_counts_around_word_boundaries() {
    let rng = &mut Rng::with_seed(2);
    for n in [7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 256, 257] {
        let p = if n < 20 { 5 } else { 2 };
        assert_matches_oracle(&ENGINE, &[sparse(rng, n, p, n.min(9) - 2, 3), sparse(rng, n, 1, n, 1)].concat());
        assert_matches_oracle(&ENGINE, &[sparse(rng, n, 1, 4, 2), sparse(rng, n, 1, n, 2)].concat());
        assert_matches_oracle(&ENGINE, &[vec![1; n]]);
    }
}

#[test]
fn many_finite_variables() {
    let rng = &mut Rng::with_seed(3);
    for n in [8, 9, 16, 17, 63, 64, 65, 70] {
        let powers = (0..n).map(|k| (0..n).map(|j| 3 * u64::from(j == k)).collect());
        let rows: Vec<Row> = powers.chain(sparse(rng, n, 5, 3, 2)).collect();
        assert_matches_oracle(&ENGINE, &rows);
    }
}

#[test]
fn graphs_around_word_boundaries() {
    let rng = &mut Rng::with_seed(4);
    for n in [5, 20, 63, 64, 65, 128, 129, 256, 257, 1024, 1025] {
        // A few hubs cover all edges, which keeps the components few.
        let edge = |a: usize, b: usize| (0..n).map(|k| u64::from(k == a || k == b)).collect();
        let rows: Vec<Row> = (4..n).chain(4..n).map(|leaf| edge(leaf, rng.usize(..4))).chain([edge(0, 1)]).collect();
        let algorithms = if n > 300 { &[Algorithm::Auto, Algorithm::Graph][..] } else { &ENGINE };
        assert_matches_oracle(algorithms, &rows);
    }
    for p in [20, 40, 80] {
        assert_matches_oracle(Algorithm::ALL, &sparse(rng, 18, p, 2, 1));
    }
}

#[test]
fn ranks_around_the_byte_boundary() {
    let rng = &mut Rng::with_seed(5);
    for ranks in [254, 255, 256, 257] {
        let row = |x: u64| [vec![x], of_one_degree(rng, 3, 1, 300 - x).remove(0)].concat();
        assert_matches_oracle(&LEX, &(1..=ranks).map(row).collect::<Vec<_>>());
    }
}

/// z·w times a staircase is the intersection of (z), (w) and the staircase. Its search tree is as deep as it is long.
#[test]
fn ranks_around_the_two_byte_boundary_in_a_deep_tree() {
    for ranks in [65_535, 65_536] {
        let rows: Vec<Row> = (0..=ranks).map(|x| vec![x, ranks - x, 1, 1]).collect();
        let corners = (1..=ranks).map(|x| vec![x, ranks + 1 - x, 0, 0]);
        let expected = sorted(corners.chain([vec![0, 0, 1, 0], vec![0, 0, 0, 1]]).collect());
        let ideal = ideal(4, &rows);
        for algorithm in [Algorithm::Auto, Algorithm::Walk] {
            assert!(results(&Search::components(&ideal).algorithm(algorithm)) == expected, "{algorithm:?}");
        }
    }
}

#[test]
fn sweeps_with_ties() {
    let rng = &mut Rng::with_seed(6);
    for case in 0..300 {
        let degree = 3 + case % 30;
        let rows: Vec<Row> =
            (0..3).flat_map(|extra| of_one_degree(rng, 3, 2 + degree as usize, degree + extra)).collect();
        assert_matches_oracle(&[Algorithm::Auto], &rows);
    }
}

/// The oracle is too slow here, so methods that were each checked against it are compared on shared threads.
#[test]
fn threads_and_back_ends_agree_on_large_ideals() {
    for ideal in large_ideals() {
        let other = if ideal.is_squarefree() { Algorithm::Sparse } else { Algorithm::Walk };
        let expected = results_with(&Search::components(&ideal).algorithm(other), &Options::default().threads(1));
        assert!(expected.len() > 8000, "only {} components", expected.len());
        assert_decomposes(&[Algorithm::Auto], &ideal, &expected);
        assert!(results_with(&Search::components(&ideal).algorithm(other), &Options::default().threads(5)) == expected);
    }
}

/// Hubs hold small tangles together, so the rest comes apart once they are chosen.
#[test]
fn parts_that_come_apart_during_the_search() {
    let rng = &mut Rng::with_seed(8);
    for case in 0..40 {
        let (hubs, blocks, top) = (rng.usize(1..3), rng.usize(3..5), 1 + case % 2);
        let n = hubs + 4 * blocks;
        let mut rows = Vec::new();
        for block in 0..blocks {
            for (number, own) in sparse(rng, 4, 5, 2, top).into_iter().enumerate() {
                let mut row = [vec![0; hubs + 4 * block], own, vec![0; 4 * (blocks - block - 1)]].concat();
                row[rng.usize(..hubs)] = if number < 2 { rng.u64(1..=top) } else { 0 };
                rows.push(row);
            }
        }
        assert_decomposes(&[Algorithm::Sparse], &ideal(n, &rows), &oracle::components(n, &rows));
    }
}

/// Vertices that are safe are forgotten, and the rest are renumbered to fit one word.
#[test]
fn small_edges_among_more_than_64_vertices() {
    let rng = &mut Rng::with_seed(9);
    for n in [65, 70, 130] {
        let core = sparse(rng, 12, 300, 5, 1).into_iter().map(|row| [vec![0; n - 12], row].concat());
        let wide = (0..2).map(|side| (0..n).map(|k| u64::from(k % 2 == side && k < n - 6)).collect());
        let rows: Vec<Row> = core.chain(wide).collect();
        let expected = results(&Search::components(&ideal(n, &rows)).algorithm(Algorithm::Incremental));
        assert_decomposes(&[Algorithm::Transversal], &ideal(n, &rows), &expected);
    }
}

#[test]
fn exponents_of_any_size() {
    let scale = BigUint::from(10u32).pow(400);
    let stretch = |row: &Row| -> Vec<BigUint> {
        let stretched = |&exponent: &u64| match exponent {
            0 | 1 => exponent.into(),
            2 | 3 => ((1u64 << 31) + exponent - 3).into(),
            _ => &scale * exponent,
        };
        row.iter().map(stretched).collect()
    };
    for_tiny_ideals(200, |n, rows, _| {
        let Some(_) = rows.first() else { return };
        let mut found = Ideal::from_rows(rows.iter().map(stretch)).irreducible_decomposition().unwrap();
        found.sort();
        let expected: Vec<_> = oracle::components_by_box(n, rows).iter().map(stretch).collect();
        assert_eq!(found.iter().collect::<Vec<_>>(), expected);
    });
}

#[test]
fn counts_of_independent_parts_multiply_past_64_bits() {
    let pair = |i: usize| (0..400).map(|k| u64::from(k / 2 == i)).collect();
    let matching = ideal(400, &(0..200).map(pair).collect::<Vec<_>>());
    let count = Search::components(&matching).count(&Options::default()).unwrap().complete().unwrap();
    assert_eq!(count, BigUint::from(2u32).pow(200));
}

#[test]
fn twenty_thousand_variables() {
    let n = 20_000;
    let mut star = monideal::Monomials::new(n);
    for leaf in 1..n {
        star.push([(0, 1u32), (leaf, 2)]);
        star.push([(leaf, 3u32)]);
    }
    let with_rest = |first: u64, rest: u64| [vec![first], vec![rest; n - 1]].concat();
    for algorithm in [Algorithm::Auto, Algorithm::Diagram] {
        let search = Search::components(&Ideal::new(star.clone())).algorithm(algorithm);
        assert!(results(&search) == [with_rest(0, 2), with_rest(1, 3)]);
    }
}

#[test]
fn powers_of_edge_ideals() {
    let rng = &mut Rng::with_seed(9);
    for (n, edges, exponent) in [(7, 9, 2), (10, 40, 2), (7, 18, 3)] {
        let power = ideal(n, &sparse(rng, n, edges, 2, 1)).power(exponent, &Options::default()).unwrap();
        assert_matches_oracle(&[Algorithm::Auto, Algorithm::Watched], &generators(&power));
    }
}
