//! The action `transform`, whose steps come in Frobby's order.

use std::collections::HashSet;
use std::io::Write;

use monideal::{Arrange, BigUint, Ideal, Options};
use monideal_io::default_names;

use super::listed::Listed;
use super::options::Settings;
use super::streams::Streams;
use crate::process::failure::{Done, Failure};

pub(super) fn run(settings: &Settings, streams: &Streams, options: &Options, out: &mut impl Write) -> Done {
    let (mut ideals, mut ring) = streams.list()?;
    if settings.is_on("transpose") {
        ideals = ideals.iter().map(transposed).collect();
        ring = ideals.last().map_or(ring, |last| last.names.clone());
    }
    if settings.is_on("product") {
        ideals = vec![products(&ideals, &ring)?];
    }
    ideals = ideals.into_iter().map(|ideal| reduced(ideal, settings, options)).collect::<Done<_>>()?;
    if settings.is_on("trimVariables") {
        trim(&mut ideals);
    }
    ideals = ideals.into_iter().map(|ideal| completed(ideal, settings)).collect();
    if settings.is_on("canon") {
        ideals.arrange_with(Listed::canonical_cmp);
    }
    let mut lists = streams.lists(out);
    ideals.iter().try_for_each(|ideal| lists.push(&ideal.names, &ideal.generators))?;
    let ring = Listed::from_rows(ring, []);
    lists.finish(&if settings.is_on("canon") { ring.with_variables(&ring.canonical_order()) } else { ring }.names)
}

fn products(ideals: &[Listed], ring: &[String]) -> Done<Listed> {
    if ideals.iter().any(|ideal| ideal.names != ring) {
        return Err(Failure::Input("-product needs all ideals in one ring".into()));
    }
    let product =
        |ideal: &Listed| (0..ring.len()).map(|variable| ideal.rows().iter().map(|row| &row[variable]).sum()).collect();
    Ok(Listed::from_rows(ring.to_vec(), ideals.iter().map(product)))
}

pub(super) fn map_exponents(ideal: &Listed, change: impl Fn(BigUint) -> BigUint) -> Listed {
    Listed::from_rows(ideal.names.clone(), ideal.rows().into_iter().map(|row| row.into_iter().map(&change).collect()))
}

pub(super) fn swap_0_and_1(exponent: BigUint) -> BigUint {
    if exponent.bits() <= 1 { 1u32 - exponent } else { exponent }
}

fn transposed(ideal: &Listed) -> Listed {
    let rows = ideal.rows();
    let column = |variable: usize| rows.iter().map(|row| row[variable].clone()).collect();
    Listed::from_rows(default_names(rows.len()), (0..ideal.names.len()).map(column))
}

/// Drops the variables that no ideal of the list uses.
fn trim(ideals: &mut [Listed]) {
    let names_used = |ideal: &Listed| {
        let powers = ideal.generators.iter().flat_map(|generator| generator.powers());
        powers.map(|(variable, _)| ideal.names[variable].clone()).collect::<Vec<_>>()
    };
    let used: HashSet<String> = ideals.iter().flat_map(names_used).collect();
    for ideal in ideals {
        *ideal = ideal.with_variables(&Vec::from_iter(
            (0..ideal.names.len()).filter(|&variable| used.contains(&ideal.names[variable])),
        ));
    }
}

/// The steps before the variables are trimmed.
fn reduced(mut ideal: Listed, settings: &Settings, options: &Options) -> Done<Listed> {
    if let Some(dropped) =
        settings.number("projectVar")?.checked_sub(1).filter(|&variable| variable < ideal.names.len())
    {
        ideal =
            ideal.with_variables(&(0..ideal.names.len()).filter(|&variable| variable != dropped).collect::<Vec<_>>());
    }
    if settings.is_on("radical") {
        ideal = map_exponents(&ideal, |exponent| exponent.min(1u32.into()));
    }
    if settings.is_on("swap01") {
        ideal = map_exponents(&ideal, swap_0_and_1);
    }
    if settings.is_on("minimize") {
        ideal.generators = Ideal::try_new(ideal.generators, options)?.generators().clone();
    }
    if settings.is_on("deform") {
        ideal = deformed(&ideal);
    }
    Ok(ideal)
}

/// The steps after that.
fn completed(mut ideal: Listed, settings: &Settings) -> Listed {
    if settings.is_on("addPurePowers") {
        add_pure_powers(&mut ideal);
    }
    if settings.is_on("canon") {
        ideal = ideal.with_variables(&ideal.canonical_order());
    }
    if ["canon", "sort", "unique"].iter().any(|option| settings.is_on(option)) {
        ideal = ideal.sorted();
    }
    if settings.is_on("unique") {
        let mut rows = ideal.rows();
        rows.dedup();
        ideal = Listed::from_rows(ideal.names, rows);
    }
    ideal
}

/// Each exponent that is not 0 becomes its place in its column. Ties go by the order of the generators.
fn deformed(ideal: &Listed) -> Listed {
    let mut rows = ideal.rows();
    for variable in 0..ideal.names.len() {
        let mut column: Vec<&mut BigUint> =
            rows.iter_mut().map(|row| &mut row[variable]).filter(|exponent| exponent.bits() > 0).collect();
        column.arrange();
        column.into_iter().zip(1u32..).for_each(|(exponent, place)| *exponent = place.into());
    }
    Listed::from_rows(ideal.names.clone(), rows)
}

fn add_pure_powers(ideal: &mut Listed) {
    let mut lacking: Vec<Option<BigUint>> = ideal.generators.lcm().into_iter().map(Some).collect();
    for generator in ideal.generators.iter() {
        match generator.powers().len() {
            0 => return,
            1 => generator.powers().for_each(|(variable, _)| lacking[variable] = None),
            _ => {}
        }
    }
    for (variable, top) in lacking.into_iter().enumerate() {
        top.into_iter().for_each(|top| ideal.generators.push([(variable, top + 1u32)]));
    }
}
