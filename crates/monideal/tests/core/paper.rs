//! The paper's claims and worked examples.

use std::ops::ControlFlow;

use fastrand::Rng;
use monideal::paper::{Degree, Step, Trie, explain};
use monideal::{Algorithm, Ideal, Options, Search};

use crate::oracle::{self, Row, sorted};
use crate::support::*;

const INF: u64 = u64::MAX;

fn steps(ideal: &Ideal, algorithm: Algorithm) -> Vec<Step> {
    let mut steps = Vec::new();
    explain(ideal, algorithm, &Options::default(), |step| {
        steps.push(step);
        ControlFlow::Continue(())
    })
    .unwrap();
    steps
}

fn row(vector: &[Degree]) -> Row {
    let plain = |degree: &Degree| if let Degree::Finite(degree) = degree { degree.try_into().unwrap() } else { INF };
    vector.iter().map(plain).collect()
}

fn rows(vectors: &[Vec<Degree>]) -> Vec<Row> {
    vectors.iter().map(|vector| row(vector)).collect()
}

fn lists(ideal: &Ideal) -> Vec<Vec<Row>> {
    let list = |step| if let Step::List { components } = step { Some(rows(&components)) } else { None };
    steps(ideal, Algorithm::Incremental).into_iter().filter_map(list).collect()
}

#[test]
fn the_recursive_example() {
    let (mut slices, mut differences) = (Vec::new(), Vec::new());
    for step in steps(&Ideal::from_rows(PAPER), Algorithm::Recursive) {
        match step {
            Step::Slice { degree, generators, components, .. } => {
                slices.push((row(&[degree])[0], rows(&generators), rows(&components)))
            }
            Step::Difference { components, .. } => differences.push(rows(&components)),
            _ => {}
        }
    }
    let pairs = |pairs: &[[u64; 2]]| pairs.iter().map(|pair| pair.to_vec()).collect::<Vec<_>>();
    let expected = [
        (0, pairs(&[[4, 0], [0, 4]]), pairs(&[[4, 4]])),
        (2, pairs(&[[4, 0], [3, 2], [1, 3], [0, 4]]), pairs(&[[4, 2], [3, 3], [1, 4]])),
        (3, pairs(&[[4, 0], [2, 1], [1, 3], [0, 4]]), pairs(&[[4, 1], [2, 3], [1, 4]])),
        (INF, pairs(&[[0, 0]]), pairs(&[])),
    ];
    assert_eq!(slices, expected);
    assert_eq!(differences[0], [[4, 4, 2]]);
    assert_eq!(differences[1], [[4, 2, 3], [3, 3, 3]]);
    assert_eq!(differences[2], [[4, 1, INF], [2, 3, INF], [1, 4, INF]]);
}

#[test]
fn the_incremental_example() {
    let ideal = Ideal::from_rows(PAPER);
    let lists: Vec<_> = lists(&ideal).into_iter().map(sorted).collect();
    assert_eq!(lists[0], [[3, 4, INF], [4, 2, INF], [4, 4, 2]]);
    assert_eq!(lists[1], [[1, 4, INF], [3, 3, INF], [4, 2, INF], [4, 4, 2]]);
    assert_eq!(lists[2], [[1, 4, INF], [2, 3, INF], [3, 3, 3], [4, 1, INF], [4, 2, 3], [4, 4, 2]]);

    let test = |step| match step {
        Step::Test { beta, m_beta, d, kept, .. } => Some((row(&beta), rows(&m_beta), row(&d), kept)),
        _ => None,
    };
    let tests: Vec<_> = steps(&ideal, Algorithm::Incremental).into_iter().filter_map(test).collect();
    let [x4, y4, a1, a2, _] = PAPER.map(Vec::from);
    let expected = [
        (vec![4, 4, INF], vec![x4.clone(), y4.clone()], vec![0, 0, 0], vec![true, true, true]),
        (vec![3, 4, INF], vec![y4, a1.clone()], vec![0, 2, 2], vec![true, true, false]),
        (vec![4, 2, INF], vec![x4, a1.clone()], vec![3, 0, 2], vec![false, true, true]),
        (vec![3, 3, INF], vec![a1, a2], vec![1, 2, 2], vec![true, false, true]),
    ];
    assert_eq!(tests, expected);
}

#[test]
fn one_more_generator_can_remove_a_component() {
    let mut generators: Vec<Row> =
        [[3, 0, 0, 0], [0, 3, 0, 0], [0, 0, 2, 0], [0, 0, 0, 2], [2, 1, 1, 0], [1, 2, 0, 1]].map(Vec::from).into();
    let mut six = sorted(
        [[3, 3, 1, 1], [2, 3, 2, 1], [3, 2, 1, 2], [3, 1, 2, 2], [2, 2, 2, 2], [1, 3, 2, 2]].map(Vec::from).into(),
    );
    assert_eq!(results(&Search::components(&ideal(4, &generators))), six);
    generators.push(vec![1, 1, 1, 1]);
    let lists = lists(&ideal(4, &generators));
    assert_eq!(sorted(lists[1].clone()), six);
    six.retain(|beta| beta != &[2, 2, 2, 2]);
    assert_eq!(sorted(lists[2].clone()), six);
}

#[test]
fn the_list_of_a_generic_ideal_never_shrinks() {
    let rng = &mut Rng::with_seed(1);
    for n in (2..7).cycle().take(40) {
        let ideal = ideal(n, &of_one_degree(rng, n, 25, 1 << 40));
        assert!(ideal.is_generic());
        let sizes: Vec<usize> = lists(&ideal).iter().map(Vec::len).collect();
        assert!(sizes.is_sorted());
        assert_eq!(sizes[24], ideal.irreducible_decomposition().unwrap().len());
    }
}

#[test]
fn both_take_thousands_of_generators() {
    let ideal = ideal(4, &of_one_degree(&mut Rng::with_seed(2), 4, 2000, 30));
    let expected = results(&Search::components(&ideal));
    for algorithm in [Algorithm::Recursive, Algorithm::Incremental] {
        assert!(results(&Search::components(&ideal).algorithm(algorithm)) == expected);
    }
}

#[test]
fn the_recursion_has_stack_for_many_variables() {
    let n = 1500;
    let pure_powers = [0, n - 1].map(|k| (0..n).map(|j| u64::from(j == k)).collect::<Row>());
    let Some(Step::Output { components }) = steps(&ideal(n, &pure_powers), Algorithm::Recursive).pop() else {
        panic!("no output")
    };
    assert_eq!(rows(&components), [(0..n).map(|j| if j == 0 || j == n - 1 { 1 } else { INF }).collect::<Row>()]);
}

#[test]
fn merges_keep_all_the_minimal_or_the_maximal_vectors() {
    for_tiny_ideals(300, |_, rows, rng| {
        let (a, b) = rows.split_at(rng.usize(..=rows.len()));
        let (a, b) = (Trie::from_vectors(a.to_vec()), Trie::from_vectors(b.to_vec()));
        let flip = |rows: &[Row]| rows.iter().map(|row| row.iter().map(|e| 9 - e).collect()).collect::<Vec<Row>>();
        assert_eq!(sorted(a.clone().merge(&b).vectors()), oracle::distinct(rows.to_vec()));
        assert_eq!(sorted(a.clone().min_merge(&b).vectors()), oracle::minimal(rows));
        assert_eq!(sorted(a.max_merge(&b).vectors()), sorted(flip(&oracle::minimal(&flip(rows)))));
    });
}
