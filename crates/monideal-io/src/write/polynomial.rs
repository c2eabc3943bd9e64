//! Polynomials with integer coefficients.

use std::io::{self, Write};

use monideal::{BigUint, Polynomial};
use num_traits::{One, Signed};

use super::entry::push_number;
use super::syntax::Dialect;
use crate::Format;

/// Writes the terms in their order, or as Frobby does from the last. Returns false if the format has no polynomials.
pub(crate) fn write(dialect: &Dialect, ring: &str, polynomial: &Polynomial, out: &mut dyn Write) -> io::Result<bool> {
    let (mut terms, count, width) = (polynomial.terms(), polynomial.terms().len(), dialect.names.len());
    let terms = std::iter::from_fn(|| if dialect.as_frobby { terms.next_back() } else { terms.next() });
    let Some([head, plus, minus, tail]) = punctuation(dialect, ring, count) else { return Ok(false) };
    let after_coefficient = match dialect.format {
        Format::Json => ", [",
        _ if dialect.is_dense() && width == 0 => "",
        Format::FourTiTwo => "  ",
        _ => dialect.times(),
    };
    let (entry, mut out, mut text) = (dialect.entry(), io::BufWriter::with_capacity(1 << 16, out), Vec::new());
    // Frobby writes x[1]^0 for CoCoA 4.
    let with_zeros = dialect.is_dense() || (dialect.as_frobby && dialect.format == Format::Cocoa4);
    out.write_all(head.as_bytes())?;
    for (index, (coefficient, monomial)) in terms.enumerate() {
        text.clear();
        text.extend_from_slice(match (index, coefficient.is_negative()) {
            (0, false) => b"",
            (0, true) => b"-",
            (_, false) => plus.as_bytes(),
            (_, true) => minus.as_bytes(),
        });
        let (size, is_constant): (&BigUint, _) =
            (coefficient.magnitude(), monomial.powers().len() == 0 && !dialect.is_dense());
        if is_constant || dialect.is_dense() || !size.is_one() {
            push_number(&mut text, size);
            text.extend_from_slice(if is_constant { b"" } else { after_coefficient.as_bytes() });
        }
        if !is_constant && width > 0 {
            entry.push_all(&mut text, dialect.times(), monomial.powers(), with_zeros.then_some(width));
            text.truncate(text.len() - dialect.times().len());
        }
        out.write_all(&text)?;
    }
    out.write_all(if count == 0 && !dialect.is_dense() { b"0" } else { b"" })?;
    out.write_all(tail.as_bytes())?;
    out.flush().map(|()| true)
}

/// The head, what stands between terms, what stands there before a negative one, and the tail.
fn punctuation(dialect: &Dialect, ring: &str, count: usize) -> Option<[String; 4]> {
    let width = dialect.names.len();
    let names = if dialect.has_default_names() { String::new() } else { dialect.spaced_names() };
    let p = dialect.polynomial_name();
    Some(match dialect.format {
        Format::Monos | Format::NewMonos => return None,
        Format::Text | Format::Latex => ["", " + ", " - ", "\n"].map(String::from),
        Format::Rows => ["", "\n", "\n-", if count == 0 { "" } else { "\n" }].map(String::from),
        Format::Csv => [&format!("coefficient{}{ring}", &","[..width.min(1)]), "\n", "\n-", &"\n"[..count.min(1)]]
            .map(String::from),
        Format::Json if count == 0 => [&format!("{ring}\"terms\": ["), "", "", "]}\n"].map(String::from),
        Format::Json => [&format!("{ring}\"terms\": [\n ["), "]],\n [", "]],\n [-", "]]\n]}\n"].map(String::from),
        Format::FourTiTwo => {
            let tail = format!("{}(coefficient){names}\n", &"\n"[..count.min(1)]);
            [format!("{count} {}\n", width + 1), "\n".into(), "\n-".into(), tail]
        }
        Format::Macaulay2 => [&format!("{ring}{p} =\n "), " +\n ", " +\n -", ";\n"].map(String::from),
        Format::Singular => [&format!("{ring}poly {p} =\n "), "\n +", "\n -", ";\n"].map(String::from),
        Format::Cocoa4 | Format::Cocoa5 => [&format!("{ring}{p} :=\n "), "\n +", "\n -", ";\n"].map(String::from),
    })
}
