//! The action `analyze`.

use std::io::Write;

use monideal::{BigUint, Ideal, Options};

use super::options::Settings;
use super::streams::Streams;
use crate::process::failure::Done;

pub(super) fn run(settings: &Settings, streams: &Streams, options: &Options, out: &mut impl Write) -> Done {
    let listed = streams.only()?;
    let (variables, mut generators, lcm) = (listed.names.len(), listed.generators.len(), listed.generators.lcm());
    let ideal = Ideal::try_new(listed.generators, options)?;
    let mut is_minimal = ideal.generators().len() == generators;
    if settings.is_on("lcm") {
        streams.term(&listed.names, lcm.clone(), out)?;
    }
    let largest = lcm.into_iter().max().unwrap_or_default();
    let facts = [("varCount", variables.into()), ("genCount", generators.into()), ("maxExp", largest)];
    for (_, fact) in facts.into_iter().filter(|(option, _): &(_, BigUint)| settings.is_on(option)) {
        writeln!(out, "{fact}")?;
    }
    let level = settings.number("summaryLevel")?;
    if level == 1 {
        writeln!(out, "{generators} generators\n{variables} variables")?;
    }
    // In Frobby, this option also minimises what the longer summary describes.
    if settings.is_on("minimal") {
        writeln!(out, "{}", u8::from(is_minimal))?;
        (generators, is_minimal) = (ideal.generators().len(), true);
    }
    if level > 1 {
        let answer = |holds: bool| if holds { "yes" } else { "no" };
        writeln!(
            out,
            "generators: {generators}\nvariables:  {variables}\nminimally generated: {}",
            answer(is_minimal)
        )?;
        writeln!(
            out,
            "strongly generic: {}\nweakly generic: {}",
            answer(ideal.is_generic()),
            answer(is_weakly_generic(&ideal))
        )?;
    }
    Ok(())
}

/// Whether each two minimal generators that tie in a variable have an lcm that some generator divides strictly.
fn is_weakly_generic(ideal: &Ideal) -> bool {
    let rows: Vec<Vec<BigUint>> =
        ideal.generators().iter().filter(|_| !ideal.is_generic()).map(|generator| generator.to_vec()).collect();
    let is_resolved = |a: &[BigUint], b: &[BigUint]| {
        let below_lcm: Vec<BigUint> = a.iter().zip(b).map(|(a, b)| a.max(b).max(&1u32.into()) - 1u32).collect();
        ideal.contains(&below_lcm) == Ok(true)
    };
    let is_tied = |a: &[BigUint], b: &[BigUint]| a.iter().zip(b).any(|(a, b)| a == b && a.bits() > 0);
    rows.iter().enumerate().all(|(index, a)| rows[..index].iter().all(|b| !is_tied(a, b) || is_resolved(a, b)))
}
