//! What is read off a Hilbert series, as expressions in t that every computer algebra system takes.

use monideal::{BigInt, BigUint, HilbertPolynomial, Polynomial, ReducedSeries};
use num_traits::{One, Signed, Zero};

/// The series as `(1 + 2*t)/(1 - t)^2`, or as a polynomial if it has no denominator.
pub fn describe_series(series: &ReducedSeries) -> String {
    let power = |(factor, exponent): &(Polynomial, usize)| match exponent {
        1 => format!("({})", with_whole_coefficients(factor)),
        _ => format!("({})^{exponent}", with_whole_coefficients(factor)),
    };
    let (numerator, factors) = (with_whole_coefficients(&series.numerator), series.denominator.iter().map(power));
    let denominator = factors.collect::<Vec<_>>().join("*");
    let in_brackets = |text: &str, needs_them: bool| if needs_them { format!("({text})") } else { text.into() };
    match series.denominator.len() {
        0 => numerator,
        factors => {
            in_brackets(&numerator, series.numerator.terms().len() > 1) + "/" + &in_brackets(&denominator, factors > 1)
        }
    }
}

/// The polynomial as `1 + 3/2*t + 1/2*t^2`.
pub fn describe_hilbert_polynomial(polynomial: &HilbertPolynomial) -> String {
    sum((0u64..).zip(&polynomial.coefficients).map(|(degree, (above, below))| (above, below.clone(), degree.into())))
}

fn with_whole_coefficients(polynomial: &Polynomial) -> String {
    sum(polynomial
        .terms()
        .map(|(coefficient, monomial)| (coefficient, BigUint::one(), monomial.to_vec().into_iter().sum())))
}

/// Each term is the numerator and the denominator of its coefficient, and its degree.
fn sum<'a>(terms: impl Iterator<Item = (&'a BigInt, BigUint, BigUint)>) -> String {
    let mut text = String::new();
    for (above, below, degree) in terms.filter(|(above, ..)| !above.is_zero()) {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(above.is_negative())];
        let size =
            if below.is_one() { above.magnitude().to_string() } else { format!("{}/{below}", above.magnitude()) };
        let power = if degree.is_one() { "t".into() } else { format!("t^{degree}") };
        text += &match () {
            () if degree.is_zero() => size,
            () if size == "1" => power,
            () => format!("{size}*{power}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}
