//! Exponent vectors in brackets: JSON, and lists, arrays and matrices as Python, NumPy, Sage and Macaulay2 print them.

use std::collections::BTreeMap;

use monideal::Monomials;
use serde_json::value::RawValue;

use super::error::{Fault, Parsed, offset, quoted};
use super::limits::MAX_NESTING;
use super::matrix::{Exponents, named_ring};
use super::{Content, Ring};

/// The version of our JSON format.
pub(crate) const JSON_VERSION: &str = "1";

const OPENING: [char; 3] = ['[', '(', '{'];
const CLOSING: [char; 3] = [']', ')', '}'];

/// The part of `text` that is numbers in brackets, if there is nothing else but a call around it.
pub(crate) fn brackets(text: &str) -> Option<&str> {
    let start = offset(text, super::table::lines(text).next()?);
    let call = &text[start..][..text[start..].char_indices().take(200).find(|(_, c)| OPENING.contains(c))?.0];
    let function = call.rsplit(['=', '.']).next().unwrap_or_default().trim();
    let body = text[start + call.len()..].trim_end().trim_end_matches(';');
    let is_numeric = |c: char| c.is_ascii_digit() || c.is_whitespace() || "[](){},;.+-eE".contains(c);
    let end = body.find(|c| !is_numeric(c)).unwrap_or(body.len());
    let body = if body[end..].starts_with("dtype") { body[1..end].trim_end() } else { body };
    let has_a_row = body
        .split(CLOSING)
        .next()
        .is_some_and(|row| row.split([',', ' ', '[', '(', '{']).filter(|cell| !cell.is_empty()).count() > 1);
    let is_nested =
        body.trim_start_matches('(').strip_prefix(OPENING).is_some_and(|rest| rest.trim_start().starts_with(OPENING));
    let is_call = !call.contains('\n') && ["", "array", "matrix", "Matrix"].contains(&function);
    (is_call && (has_a_row || is_nested) && body.chars().all(is_numeric) && !starts_with_name(body)).then_some(body)
}

/// The letter e is a variable, not a power of ten, where no digit comes before it.
fn starts_with_name(body: &str) -> bool {
    body.split([',', ' ', '\n', '[', '(', '{']).any(|cell| cell.starts_with(['e', 'E']))
}

/// Each innermost bracket is a row, and so is each part of it between semicolons. `body` is a slice of `text`.
pub(crate) fn rows(text: &str, body: &str, width: Option<usize>, initial: bool) -> Parsed<Monomials> {
    let (mut exponents, mut width) = (Exponents::new(text, width.unwrap_or(0)), width);
    // For each open bracket: where it is, and whether it has brackets inside.
    let mut open: Vec<(&str, bool)> = Vec::new();
    let is_mark = |c: char| c.is_whitespace() || ",;".contains(c) || OPENING.contains(&c) || CLOSING.contains(&c);
    for piece in body.split_inclusive(is_mark) {
        let (cell, mark) = piece.split_at(piece.trim_end_matches(is_mark).len());
        let stray =
            || Fault::at(text, piece, "a number stands outside the rows").help("put each exponent vector in brackets");
        if cell == "..." {
            return Err(
                Fault::at(text, cell, "entries were left out when this was printed").help("save it with numpy.savetxt")
            );
        } else if !cell.is_empty() {
            open.last().filter(|(_, has_rows)| !has_rows).ok_or_else(stray)?;
            exponents.cell(cell)?;
        }
        if mark.starts_with(OPENING) {
            if exponents.pending() > 0 {
                return Err(stray());
            } else if open.len() == MAX_NESTING {
                return Err(Fault::at(
                    text,
                    mark,
                    format!("brackets are nested deeper than the limit of {MAX_NESTING}"),
                ));
            }
            open.last_mut().into_iter().for_each(|(_, has_rows)| *has_rows = true);
            open.push((mark, false));
        } else if mark.starts_with(CLOSING) || (mark == ";" && exponents.pending() > 0) {
            let &(start, has_rows) =
                open.last().ok_or_else(|| Fault::at(text, mark, format!("`{mark}` closes nothing")))?;
            if !has_rows && (open.len() > 1 || exponents.pending() > 0) {
                let (found, expected) = (exponents.pending(), *width.get_or_insert(exponents.pending()));
                if found != expected {
                    return Err(Fault::at(
                        text,
                        start,
                        format!("this row has {found} entries, but {expected} are expected"),
                    ));
                }
                exponents.end_row();
            }
            open.truncate(open.len() - usize::from(mark != ";"));
        }
    }
    match open.last() {
        Some((start, _)) => {
            Err(Fault::at(text, start, format!("this `{start}` is never closed")).help("the input may be cut off"))
        }
        None => exponents.finish(initial),
    }
}

pub(crate) fn is_json_object(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
    inside.and_then(|rest| rest.split_once('"')).is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

/// An object with `generators`, `components` or `ideals`, and perhaps `variables`.
pub(crate) fn json_object(text: &str, initial: bool, notes: &mut Vec<String>) -> Parsed<Content> {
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
    let matrix = |body| rows(text, body, ring.as_ref().map(Ring::len), initial);
    let mut content = Content::default();
    match (field("generators"), field("components"), field("ideals")) {
        (Some(body), None, None) | (None, Some(body), None) => {
            let monomials = matrix(body)?;
            content = Content::of_matrix(ring.unwrap_or(Ring::Unnamed(monomials.variables())), monomials);
            content.holds_components = fields.contains_key("components");
        }
        (None, None, Some(list)) if ring.is_some() => {
            for body in serde_json::from_str::<Vec<&RawValue>>(list).map_err(|error| json_fault(text, list, &error))? {
                content.lists.push(super::List {
                    ring: 0,
                    monomials: matrix(body.get())?,
                    start: offset(text, body.get()),
                });
            }
            content.rings.extend(ring);
        }
        _ => {
            let help = r#"write {"variables": ["x", "y"], "generators": [[2, 0], [1, 1]]}"#;
            return Err(Fault::new(0..1, "the object needs exactly one of `generators` and `components`").help(help));
        }
    }
    Ok(content)
}

fn json_fault(text: &str, part: &str, error: &serde_json::Error) -> Fault {
    let line_start: usize = part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = offset(text, part) + line_start + error.column().saturating_sub(1);
    let message = error.to_string();
    Fault::new(
        at..at + 1,
        format!("bad JSON: {}", message.rsplit_once(" at line").map_or(&*message, |(cause, _)| cause)),
    )
}
