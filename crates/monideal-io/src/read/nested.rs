//! Exponent vectors in brackets, and in our JSON format.

use std::collections::BTreeMap;

use monideal::{BigUint, Monomials};
use serde_json::value::RawValue;

use super::decimal::natural;
use super::document::{Content, List, Ring};
use super::error::{Fault, Parsed, offset, quoted};
use super::matrix::{Exponents, named_ring};
use super::script::grading::Grading;
use super::table::{Bracketed, CLOSING, OPENING, bracketed_rows, check_width};
use crate::notation::ring::is_prime;
use crate::read::advice::Notes;

/// The version of our JSON format.
pub(crate) const JSON_VERSION: &str = "1";

/// A list of monomials shows what it is within this many bytes.
const SAMPLE_BYTES: usize = 4096;

/// The input, if it is rows of numbers in brackets, and not monomials in brackets.
pub(super) fn numbers_in_brackets(text: &str) -> Option<Bracketed<'_>> {
    let first = super::table::lines(text).next()?;
    if first.bytes().take(SAMPLE_BYTES).any(|byte| byte == b'^' || byte == b'*') {
        return None;
    }
    let list = Bracketed::of(text)?;
    let body = list.text.trim();
    let cells = || body.split(|c: char| c.is_whitespace() || "[](){},;".contains(c)).filter(|cell| !cell.is_empty());
    // The letter e is a variable, not a power of ten, where no digit comes before it.
    let is_numeric = |cell: &str| {
        !cell.starts_with(['e', 'E']) && cell.bytes().all(|byte| byte.is_ascii_digit() || b".+-eE".contains(&byte))
    };
    let first_row = body.split(CLOSING).next().unwrap_or_default();
    let has_a_row = first_row.split([',', ' ', '[', '(', '{']).filter(|cell| !cell.is_empty()).count() > 1;
    let is_nested = body.strip_prefix(OPENING).is_some_and(|rest| rest.trim_start().starts_with(OPENING));
    // The generators of the unit and of the zero ideal, as Macaulay2 prints them.
    let is_constant =
        list.is_called(&["matrix"]) && body.starts_with('{') && ["0", "1"].map(|one| cells().eq([one])).contains(&true);
    ((has_a_row || is_nested) && !is_constant && cells().all(is_numeric)).then_some(list)
}

pub(super) fn matrix(text: &str, initial: bool) -> Parsed<Content> {
    let monomials = rows(text, text, None, initial)?;
    Ok(Content::of_matrix(Ring::Unnamed(monomials.variables()), monomials))
}

/// `body` is a slice of `text`.
fn rows(text: &str, body: &str, width: Option<usize>, initial: bool) -> Parsed<Monomials> {
    let mut exponents = Exponents::new(text, width.unwrap_or(0));
    check_width(text, body, width.unwrap_or(0))?;
    bracketed_rows(text, body, width, |cells, _| exponents.row(cells))?;
    exponents.finish(initial)
}

/// Lists of small numbers, as we write them, are read several times faster.
fn plain_rows(body: &str, width: Option<usize>) -> Option<Monomials> {
    let (mut monomials, rows) = (Monomials::new(width?), serde_json::from_str::<Vec<Vec<u32>>>(body).ok()?);
    rows.iter().try_for_each(|row| (Some(row.len()) == width).then(|| monomials.push_row(row)))?;
    Some(monomials)
}

pub(crate) fn is_json_object(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
    inside.and_then(|rest| rest.split_once('"')).is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

/// An object with `generators`, `components` or `ideals`, and perhaps `variables`, `degrees` and `characteristic`.
pub(crate) fn json_object(text: &str, initial: bool, notes: &mut Notes) -> Parsed<Content> {
    let fields: BTreeMap<String, &RawValue> =
        serde_json::from_str(text).map_err(|error| json_fault(text, text, &error))?;
    let field = |name: &str| fields.get(name).map(|value| value.get());
    if let Some(version) = field("version").filter(|&version| version != JSON_VERSION) {
        return Err(Fault::at(text, version, format!("version {} of the JSON format is unknown", quoted(version)))
            .help("a newer monideal may read it"));
    }
    notes.extend((field("complete") == Some("false")).then(|| super::decode::INCOMPLETE_NOTE.into()));
    let names = |list| serde_json::from_str::<Vec<String>>(list).map_err(|error| json_fault(text, list, &error));
    let ring = field("variables").map(|list| named_ring(text, list, names(list)?)).transpose()?;
    let width = ring.as_ref().map(Ring::len);
    let matrix = |body| plain_rows(body, width).map_or_else(|| rows(text, body, width, initial), Ok);
    let mut content = Content::default();
    match (field("generators"), field("components"), field("ideals")) {
        (Some(body), None, None) | (None, Some(body), None) => {
            let monomials = matrix(body)?;
            content = Content::of_matrix(ring.unwrap_or(Ring::Unnamed(monomials.variables())), monomials);
            content.holds_components = fields.contains_key("components");
        }
        (None, None, Some(list)) if ring.is_some() => {
            for body in serde_json::from_str::<Vec<&RawValue>>(list).map_err(|error| json_fault(text, list, &error))? {
                content.lists.push(List { ring: 0, monomials: matrix(body.get())?, start: offset(text, body.get()) });
            }
            content.rings.extend(ring);
        }
        _ => {
            let help = r#"write {"variables": ["x", "y"], "generators": [[2, 0], [1, 1]]}"#;
            return Err(Fault::new(0..1, "the object needs exactly one of `generators` and `components`").help(help));
        }
    }
    if let Some(list) = field("degrees") {
        let names = content.rings.last().map(Ring::names).unwrap_or_default();
        content.grading = Grading::of_list(list.trim_start_matches('['), &names);
    }
    if let Some(number) = field("characteristic") {
        let characteristic = natural(number).ok().filter(|number| *number == BigUint::ZERO || is_prime(number));
        content.characteristic =
            characteristic.ok_or_else(|| Fault::at(text, number, "the characteristic is 0 or a prime"))?;
    }
    Ok(content)
}

pub(super) fn json_fault(text: &str, part: &str, error: &serde_json::Error) -> Fault {
    let line_start: usize = part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = offset(text, part) + line_start + error.column().saturating_sub(1);
    let message = error.to_string();
    Fault::new(
        at..at + 1,
        format!("bad JSON: {}", message.rsplit_once(" at line").map_or(&*message, |(cause, _)| cause)),
    )
}
