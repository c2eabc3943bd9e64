//! Single monomials and flaws in words, for messages.

use monideal::{BigUint, Flaw, Monomials};

/// The powers of a vector with `joint` between them, or `nothing`.
fn powers(exponents: &[BigUint], variables: &[String], joint: &str, nothing: &str) -> String {
    let power = |(name, exponent): (&String, &BigUint)| {
        if *exponent == BigUint::ONE { name.clone() } else { format!("{name}^{exponent}") }
    };
    let powers: Vec<String> =
        variables.iter().zip(exponents).filter(|(_, exponent)| **exponent != BigUint::ZERO).map(power).collect();
    if powers.is_empty() { nothing.into() } else { powers.join(joint) }
}

/// A monomial as `x^2*y`, or `1`, with the names as they are. It is for people: use a [`Writer`](crate::Writer) for files.
pub fn describe_monomial(exponents: &[BigUint], variables: &[String]) -> String {
    powers(exponents, variables, "*", "1")
}

/// A sentence on what [`monideal::verify`] found wrong with `entries`, which it numbers from 1.
pub fn describe_flaw(flaw: &Flaw, entries: &Monomials, variables: &[String]) -> String {
    let component = |exponents: &[BigUint]| format!("<{}>", powers(exponents, variables, ", ", "0"));
    let numbered = |index: usize| {
        format!(
            "component {}, {},",
            index + 1,
            component(&entries.get(index).map(|entry| entry.to_vec()).unwrap_or_default())
        )
    };
    match flaw {
        Flaw::Repeated { first, second } => format!("{} repeats component {}", numbered(*second), first + 1),
        Flaw::LacksGenerator { entry, generator } => {
            format!("{} does not contain the generator {}", numbered(*entry), describe_monomial(generator, variables))
        }
        Flaw::NotMinimal { entry, variable } => {
            format!(
                "{} still contains the ideal with a higher power of {}",
                numbered(*entry),
                variables.get(*variable).map_or("a variable", String::as_str)
            )
        }
        Flaw::Missing { component: missing, monomial } => format!(
            "the component {} is missing: {} is in all that are listed, but not in the ideal",
            component(missing),
            describe_monomial(monomial, variables)
        ),
        other => format!("{other:?}"),
    }
}
