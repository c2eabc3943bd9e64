//! The checker accepts what is right, and names what is wrong.

use monideal::{Flaw, Options, verify};

use crate::oracle::{self, Row};
use crate::support::*;

fn is_in(component: &Row, monomial: &[u64]) -> bool {
    component.iter().zip(monomial).any(|(&b, &a)| b > 0 && a >= b)
}

/// Checks that a flaw is reported exactly when there is one, and that what it says is true.
fn assert_judged(n: usize, generators: &[Row], entries: &[Row]) {
    let right = oracle::components(n, generators);
    match verify(&monomials(n, generators), &monomials(n, entries), &Options::default()).unwrap() {
        None => assert_eq!(oracle::sorted(entries.to_vec()), right),
        Some(Flaw::Repeated { first, second }) => assert!(first < second && entries[first] == entries[second]),
        Some(Flaw::LacksGenerator { entry, generator }) => {
            assert!(generators.contains(&small(generator.clone())) && !is_in(&entries[entry], &small(generator)));
        }
        Some(Flaw::NotMinimal { entry, variable }) => {
            let mut raised = entries[entry].clone();
            raised[variable] += 1;
            assert!(raised[variable] > 1 && generators.iter().all(|generator| is_in(&raised, generator)));
        }
        Some(Flaw::Missing { component, monomial }) => {
            let (component, monomial) = (small(component), small(monomial));
            assert!(right.contains(&component) && !entries.contains(&component));
            assert!(!oracle::contains(generators, &monomial) && entries.iter().all(|entry| is_in(entry, &monomial)));
        }
        Some(other) => panic!("{other:?}"),
    }
}

#[test]
fn dropped_added_repeated_and_altered_components_are_caught() {
    for_tiny_ideals(2000, |n, rows, rng| {
        let mut right = oracle::components(n, rows);
        rng.shuffle(&mut right);
        assert_judged(n, rows, &right);
        assert_judged(n, rows, &[&right[..], &[(0..n).map(|_| rng.u64(..5)).collect()]].concat());
        if let Some(first) = right.first().filter(|_| n > 0) {
            assert_judged(n, rows, &right[1..]);
            assert_judged(n, rows, &[&right[..], &right[..1]].concat());
            let mut altered = first.clone();
            altered[rng.usize(..n)] = rng.u64(..6);
            assert_judged(n, rows, &[&[altered], &right[1..]].concat());
        }
    });
}

#[test]
fn the_engine_passes_on_large_ideals() {
    for ideal in large_ideals() {
        let components = ideal.irreducible_decomposition().unwrap().to_monomials();
        assert_eq!(verify(ideal.generators(), &components, &Options::default()), Ok(None));
    }
}
