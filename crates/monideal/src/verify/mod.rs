//! Checking a decomposition from any program.
//!
//! This module shares no code with the engine: it has its own ranks, needs no minimal generators, and finds the
//! maximal monomials outside the ideal by another method, in `regions`. Each must be listed, and nothing else may be.

mod regions;
mod twins;

use std::collections::HashMap;

use num_bigint::BigUint;

use crate::runtime::error::expect_variables;
use crate::{Monomial, Monomials, Options, Result};
use twins::Twins;

/// The variables of a vector that are not 0, each with the place of its exponent among those of the generators.
type Places = Vec<(u32, u32)>;

/// Why a list is not the irreducible decomposition of an ideal. Entries of the list are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// Two entries are the same.
    Repeated {
        /// The earlier one.
        first: usize,
        /// The later one.
        second: usize,
    },
    /// An entry does not contain the ideal.
    LacksGenerator {
        /// The entry.
        entry: usize,
        /// A generator that is not in it.
        generator: Vec<BigUint>,
    },
    /// An entry contains the ideal, but so does a smaller irreducible ideal.
    NotMinimal {
        /// The entry.
        entry: usize,
        /// A variable whose exponent in it can be raised.
        variable: usize,
    },
    /// A component is not listed.
    Missing {
        /// The component.
        component: Vec<BigUint>,
        /// A monomial that is in every entry, and not in the ideal.
        monomial: Vec<BigUint>,
    },
}

/// Checks that `entries`, with 0 for an absent variable, are exactly the irreducible components of the ideal of
/// `generators`, in any order. Returns a flaw, or `None` if there is none. The generators need not be minimal.
///
/// The zero ideal takes one entry of zeros, and the unit ideal no entries.
///
/// # Errors
/// If the rings differ, and as `options` demand.
pub fn verify(generators: &Monomials, entries: &Monomials, options: &Options) -> Result<Option<Flaw>> {
    expect_variables(generators.variables(), entries.variables())?;
    let exponents = Exponents::of(generators);
    let mut unseen: HashMap<Places, usize> = HashMap::with_capacity(entries.len());
    for (second, entry) in entries.iter().enumerate() {
        match exponents.places(entry).map(|places| unseen.insert(places, second)) {
            None => return Ok(diagnose(generators, entries, second)),
            Some(Some(first)) => return Ok(Some(Flaw::Repeated { first, second })),
            Some(None) => {}
        }
    }
    let Some(missing) = first_missing(generators, &exponents, &mut unseen, options)? else {
        return Ok(unseen.into_values().min().and_then(|entry| diagnose(generators, entries, entry)));
    };
    let (component, monomial) = exponents.component_and_corner(&missing);
    // An entry without this monomial is smaller than a component, so it is the one to blame.
    let lacks_it = |entry: Monomial| entry.powers().all(|(variable, exponent)| monomial[variable] < exponent);
    Ok(match entries.iter().position(lacks_it) {
        Some(entry) => diagnose(generators, entries, entry),
        None => Some(Flaw::Missing { component, monomial }),
    })
}

/// The distinct exponents of each variable in the generators, ascending from 0.
struct Exponents(Vec<Vec<BigUint>>);

impl Exponents {
    fn of(generators: &Monomials) -> Self {
        let mut all = vec![vec![BigUint::ZERO]; generators.variables()];
        generators.iter().flat_map(Monomial::powers).for_each(|(variable, exponent)| all[variable].push(exponent));
        for known in &mut all {
            known.sort_unstable();
            known.dedup();
        }
        Self(all)
    }

    /// There are none if the vector has an exponent that no generator has.
    fn places(&self, vector: Monomial) -> Option<Places> {
        let place = |(variable, exponent): (usize, BigUint)| {
            Some((variable as u32, self.0[variable].binary_search(&exponent).ok()? as u32))
        };
        vector.powers().map(place).collect()
    }

    /// A component's exponents, and a monomial outside it that is as large as the generators can tell.
    fn component_and_corner(&self, places: &Places) -> (Vec<BigUint>, Vec<BigUint>) {
        let mut component = vec![BigUint::ZERO; self.0.len()];
        let mut corner: Vec<BigUint> = self.0.iter().filter_map(|known| known.last().cloned()).collect();
        for &(variable, place) in places {
            let exponent = &self.0[variable as usize][place as usize];
            (component[variable as usize], corner[variable as usize]) = (exponent.clone(), exponent - 1u32);
        }
        (component, corner)
    }
}

/// Takes each component out of `unseen`, until one is not there.
fn first_missing(
    generators: &Monomials,
    exponents: &Exponents,
    unseen: &mut HashMap<Places, usize>,
    options: &Options,
) -> Result<Option<Places>> {
    let rows: Vec<Places> = generators.iter().filter_map(|generator| exponents.places(generator)).collect();
    let twins = Twins::new(&rows, generators.variables());
    let tops: Vec<u32> = twins.classes.iter().map(|class| exponents.0[class[0] as usize].len() as u32 - 1).collect();
    let mut missing = None;
    regions::find_maximal(&twins.generators, &tops, options, |point| {
        let bounded = (0..).zip(point.iter().zip(&tops)).filter(|(_, (place, top))| place < top);
        let component = bounded.map(|(class, (place, _))| (class, place + 1)).collect();
        missing = twins.find(&component, |picked| unseen.remove(picked).is_none());
        missing.is_some()
    })?;
    Ok(missing)
}

/// What is wrong with an entry that is no component, straight from the definition.
fn diagnose(generators: &Monomials, entries: &Monomials, entry: usize) -> Option<Flaw> {
    let bound = entries.get(entry)?.to_vec();
    let mut is_tight: Vec<bool> = bound.iter().map(|exponent| *exponent == BigUint::ZERO).collect();
    for generator in generators.iter() {
        let mut reaching = generator
            .powers()
            .filter(|(variable, exponent)| bound[*variable] != BigUint::ZERO && *exponent >= bound[*variable]);
        match (reaching.next(), reaching.next()) {
            (None, _) => return Some(Flaw::LacksGenerator { entry, generator: generator.to_vec() }),
            (Some((variable, exponent)), None) if exponent == bound[variable] => is_tight[variable] = true,
            _ => {}
        }
    }
    let variable =
        is_tight.iter().position(|is_tight| !is_tight).expect("an entry that the search did not find is no component");
    Some(Flaw::NotMinimal { entry, variable })
}
