//! Formulas, against their truth tables.

use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;
use monideal::{BigUint, Error, Formula, Options, Search};

use crate::oracle::{Row, sorted};
use crate::support::{count, results, results_with, size};

type Gates = Vec<(usize, Vec<usize>)>;

fn formula(elements: usize, gates: &Gates) -> Formula {
    let mut formula = Formula::new(elements);
    gates.iter().for_each(|(least, inputs)| _ = formula.at_least(*least, inputs).unwrap());
    formula
}

/// Whether the last gate holds, for each set of elements as bits.
fn truth_table(elements: usize, gates: &Gates) -> Vec<bool> {
    let holds = |set: usize| {
        let mut terms: Vec<bool> = (0..elements).map(|element| set >> element & 1 == 1).collect();
        for (least, inputs) in gates {
            terms.push(inputs.iter().filter(|&&input| terms[input]).count() >= *least);
        }
        gates.is_empty() || terms[terms.len() - 1]
    };
    (0..1 << elements).map(holds).collect()
}

fn minimal_solutions(elements: usize, table: &[bool]) -> Vec<Row> {
    let is_minimal = |&set: &usize| table[set] && (0..elements).all(|e| set >> e & 1 == 0 || !table[set ^ 1 << e]);
    sorted(
        (0..table.len()).filter(is_minimal).map(|set| (0..elements).map(|e| (set >> e & 1) as u64).collect()).collect(),
    )
}

fn chance(chances: &[f64], counts: impl Fn(usize) -> bool) -> f64 {
    let of_set =
        |set: usize| chances.iter().enumerate().map(move |(e, p)| if set >> e & 1 == 1 { *p } else { 1.0 - p });
    (0..1 << chances.len()).filter(|&set| counts(set)).map(|set| of_set(set).product::<f64>()).sum()
}

/// Trees with modules and shared terms, and now and then constants, repeated inputs and unused gates.
fn for_formulas(cases: u64, mut check: impl FnMut(usize, &Gates, &mut Rng)) {
    for seed in 0..cases {
        let mut rng = Rng::with_seed(seed);
        let (elements, sharing) = (rng.usize(0..=11), rng.f64() * rng.f64());
        let (mut unused, mut gates) = (Vec::from_iter(0..elements), Gates::new());
        for term in elements..elements + rng.usize(0..=12) {
            let width = rng.usize(if seed % 5 == 0 { 0 } else { 2 }..=4) * usize::from(term > 0);
            let mut input = || match unused.len() {
                left if left == 0 || rng.f64() < sharing => rng.usize(0..term),
                left => unused.swap_remove(rng.usize(0..left)),
            };
            let inputs: Vec<usize> = (0..width).map(|_| input()).collect();
            gates.push(([1, 1, width, width, rng.usize(0..=width + 1)][rng.usize(0..5)], inputs));
            unused.push(term);
        }
        check(elements, &gates, &mut rng);
    }
}

fn solutions(formula: &Formula, max_size: Option<usize>) -> Search {
    Search::minimal_solutions(formula, max_size, &Options::default()).unwrap()
}

#[test]
fn minimal_solutions_and_those_of_the_dual() {
    for_formulas(3000, |n, gates, rng| {
        let (formula, table) = (formula(n, gates), truth_table(n, gates));
        let (expected, most) = (minimal_solutions(n, &table), rng.usize(0..4));
        assert_eq!(results(&solutions(&formula, None)), expected, "{gates:?}");
        assert_eq!(count(&solutions(&formula, None), &Options::default()), expected.len().into());
        assert!(results(&solutions(&formula, Some(most))).iter().eq(expected.iter().filter(|row| size(row) <= most)));
        let of_dual: Vec<bool> = table.iter().rev().map(|holds| !holds).collect();
        assert_eq!(results(&solutions(&formula.dual(), None)), minimal_solutions(n, &of_dual), "{gates:?}");
    });
}

#[test]
fn solutions_are_narrowed_weighed_and_resumed() {
    for_formulas(600, |n, gates, rng| {
        let (formula, options) = (formula(n, gates), Options::default());
        let [with, without] = [0; 2].map(|_| Vec::from_iter((0..n).filter(|_| rng.u8(0..8) == 0)));
        let mut expected = minimal_solutions(n, &truth_table(n, gates));
        expected.retain(|row| with.iter().all(|&e| row[e] == 1) && without.iter().all(|&e| row[e] == 0));
        let search = || solutions(&formula, None).narrowed(&with, &without, &options).unwrap();
        assert_eq!(results(&search()), expected, "{gates:?} {with:?} {without:?}");

        let (units, found) = (search().units(&options).unwrap(), std::sync::Mutex::new(Vec::new()));
        let sink = |rows: &monideal::Rows| {
            found.lock().unwrap().extend(crate::support::plain(rows));
            ControlFlow::Continue(())
        };
        search().run_units(&units, None, &options, || sink).unwrap();
        assert_eq!(sorted(found.into_inner().unwrap()), expected);

        let weights: Vec<u64> = (0..n).map(|_| rng.u64(0..4)).collect();
        let weight = |row: &Row| row.iter().zip(&weights).map(|(has, weight)| has * weight).sum::<u64>();
        let least = expected.iter().map(weight).min();
        expected.retain(|row| Some(weight(row)) == least);
        let lightest = search().lightest(Some(&weights)).unwrap();
        assert_eq!((results(&lightest), count(&lightest, &options)), (expected.clone(), expected.len().into()));
    });
}

#[test]
fn probabilities_and_importances_keep_their_digits() {
    for_formulas(2000, |n, gates, rng| {
        let (formula, table, options) = (formula(n, gates), truth_table(n, gates), Options::default());
        let chances: Vec<f64> =
            (0..n).map(|_| [rng.f64(), 1e-13, 0.01, 0.0, 1.0, 1.0 - 1e-9, 1e-7][rng.usize(0..7)]).collect();
        let assert_close =
            |found: f64, right: f64| assert!((found - right).abs() <= 1e-10 * right, "{found} {right} {gates:?}");
        assert_close(formula.probability(&chances, &options).unwrap(), chance(&chances, |set| table[set]));
        for (e, found) in formula.importances(&chances, &options).unwrap().into_iter().enumerate() {
            assert_close(found, chance(&chances, |set| table[set | 1 << e] && !table[set & !(1 << e)]));
        }
    });
}

/// Layers of gates over the layer before, which no order makes small at once.
fn tangle(elements: usize, layers: usize, seed: u64) -> Gates {
    let (mut rng, mut gates) = (Rng::with_seed(seed), Gates::new());
    for layer in 0..layers {
        let below = layer * elements..(layer + 1) * elements;
        gates.extend((0..elements).map(|_| (2, (0..3 + layer % 2).map(|_| rng.usize(below.clone())).collect())));
    }
    gates.push((elements * 2 / 3, (layers * elements..(layers + 1) * elements).collect()));
    gates
}

#[test]
fn the_race_of_orders_gives_one_diagram_on_any_threads() {
    for (seed, layers) in [(0, 1), (1, 2), (2, 3)] {
        let gates = tangle(17, layers, seed);
        let (formula, expected) = (formula(17, &gates), minimal_solutions(17, &truth_table(17, &gates)));
        let on = |threads| {
            let (search, options) = (solutions(&formula, None), Options::default().threads(threads));
            assert_eq!(results_with(&search, &options), expected);
            search.units(&options).unwrap()
        };
        assert_eq!(on(1), on(3));
    }
}

#[test]
fn long_lists_of_sets_have_their_probability() {
    let mut rng = Rng::with_seed(1);
    let mut gates: Gates = (0..400).map(|_| (1, (0..7).map(|_| rng.usize(1..16)).collect())).collect();
    gates.push((400, (16..416).collect()));
    let (table, chances) = (truth_table(16, &gates), Vec::from_iter((0..16).map(|_| rng.f64())));
    let found = |formula: Formula| formula.probability(&chances, &Options::default()).unwrap();
    assert!((found(formula(16, &gates)) - chance(&chances, |set| table[set])).abs() < 1e-12);
    assert!((found(formula(16, &gates).dual()) - chance(&chances, |set| !table[set ^ 0xffff])).abs() < 1e-12);
}

#[test]
fn a_chain_of_gates_overflows_no_stack() {
    const GATES: usize = 100_000;
    for is_shared in [false, true] {
        let mut gates: Gates =
            (0..GATES).map(|e| (1 + e % 2, vec![e + 1, if e == 0 { 0 } else { GATES + e }])).collect();
        // With this, no gate of the chain is a module.
        gates.extend(is_shared.then(|| (1, vec![2 * GATES, 0])));
        let (chain, options) = (formula(GATES + 1, &gates), Options::default());
        assert_eq!(count(&solutions(&chain, None), &options), BigUint::from(GATES / 2 + 1));
        let probability = chain.probability(&[0.5; GATES + 1], &options).unwrap();
        assert!((probability - if is_shared { 2.0 / 3.0 } else { 1.0 / 3.0 }).abs() < 1e-12);
    }
}

#[test]
fn formulas_keep_to_the_limits() {
    let (hard, chances) = (formula(300, &tangle(300, 3, 0)), [0.5; 300]);
    let (timed, small) =
        (Options::default().timeout(Duration::from_millis(50)), Options::default().memory_limit(1 << 22));
    assert_eq!(hard.probability(&chances, &timed), Err(Error::TimedOut));
    assert!(matches!(hard.importances(&chances, &small), Err(Error::MemoryLimit(_))));
    assert!(matches!(solutions(&hard, None).count(&small), Err(Error::MemoryLimit(_))));
    assert!(Formula::new(1).probability(&[1.5], &small).is_err() && Formula::new(1).or(&[1]).is_err());
}
