//! Staircases as SVG.

mod axis;
mod canvas;
mod faces;
mod scene;

use monideal::{BigUint, Error, Ideal, Monomials, Result};

use axis::Axis;
use scene::Scene;

/// No picture of more generators could be read.
const MAX_GENERATORS: usize = 10_000;
/// A caption names no more fixed variables than this.
const NAMED_IN_CAPTION: usize = 8;

/// Draws the standard monomials of an ideal along one, two or three `axes`, which are numbers of variables.
///
/// The other variables are fixed at their exponents in `at`: the picture is that of the monomials in the axes whose
/// product with those powers is in the ideal. Generators are filled dots and components open ones. The zero ideal
/// is unbounded in every direction, and the unit ideal has no solid.
///
/// # Errors
/// If the axes are not one to three distinct variables, `variables` or `at` have another length than the ring, or
/// the slice has more than 10,000 minimal generators.
pub fn plot(ideal: &Ideal, variables: &[String], axes: &[usize], at: &[BigUint]) -> Result<String> {
    let n = ideal.variables();
    if let Some(found) = [variables.len(), at.len()].into_iter().find(|&length| length != n) {
        return Err(Error::VariableCount { expected: n, found });
    } else if !(1..=3).contains(&axes.len())
        || axes.iter().enumerate().any(|(place, axis)| *axis >= n || axes[..place].contains(axis))
    {
        return Err(Error::Argument("a picture has one, two or three distinct variables as its axes".into()));
    }
    let slice = slice(ideal, axes, at)?;
    let generators: Vec<Vec<BigUint>> = slice.generators().iter().map(|generator| generator.to_vec()).collect();
    let mut components = slice.irreducible_decomposition()?;
    components.sort();
    let components: Vec<Vec<BigUint>> = components.iter().collect();
    let axis = |(k, &variable): (usize, &usize)| {
        let is_unbounded = components.iter().any(|component| component[k] == BigUint::ZERO);
        Axis::new(&variables[variable], generators.iter().map(|generator| generator[k].clone()).collect(), is_unbounded)
    };
    let scales: Vec<Axis> = axes.iter().enumerate().map(axis).collect();
    let corners = |vectors: &[Vec<BigUint>], is_component: bool| {
        let line = |axis: &Axis, exponent: &BigUint| {
            if is_component && *exponent == BigUint::ZERO { axis.infinity() } else { axis.line(exponent) }
        };
        let corner = |vector: &Vec<BigUint>| {
            std::array::from_fn(|k| scales.get(k).map_or(is_component.into(), |axis| line(axis, &vector[k])))
        };
        vectors.iter().map(corner).collect()
    };
    let (generators, components) = (corners(&generators, false), corners(&components, true));
    Ok(Scene { generators, components, axes: scales, caption: caption(variables, axes, at) }.draw())
}

/// The ideal in the `axes` that is seen with the other variables at their exponents in `at`.
fn slice(ideal: &Ideal, axes: &[usize], at: &[BigUint]) -> Result<Ideal> {
    let axis_of = |variable: usize| axes.iter().position(|&axis| axis == variable);
    let mut seen = Monomials::new(axes.len());
    for generator in ideal.generators().iter() {
        if generator.powers().all(|(variable, exponent)| axis_of(variable).is_some() || exponent <= at[variable]) {
            seen.push(generator.powers().filter_map(|(variable, exponent)| Some((axis_of(variable)?, exponent))));
        }
    }
    let slice = Ideal::new(seen);
    match slice.generators().len() {
        0..=MAX_GENERATORS => Ok(slice),
        many => Err(Error::Argument(format!("{many} generators are too many to draw; the limit is {MAX_GENERATORS}"))),
    }
}

/// Where a slice lies, unless it is the whole ideal.
fn caption(variables: &[String], axes: &[usize], at: &[BigUint]) -> Option<String> {
    let names_all = variables.len() <= NAMED_IN_CAPTION;
    let exponents: Vec<String> = (0..variables.len())
        .filter(|variable| !axes.contains(variable) && (names_all || at[*variable] != BigUint::ZERO))
        .map(|variable| format!("{} in {}", at[variable], variables[variable]))
        .chain((!names_all).then(|| "0 in the rest".into()))
        .collect();
    (variables.len() > axes.len()).then(|| format!("The slice with the exponent {}", exponents.join(", ")))
}
