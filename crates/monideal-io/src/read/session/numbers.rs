//! Named numbers in indices, ranges and exponents: after `n = 5`, `x_1..x_n` is `x_1..x_5`.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::notation::names::is_digits;

/// The text with the value in place of each such use. Its lines stay what they were.
pub(crate) fn with_numbers(text: Cow<'_, str>) -> Cow<'_, str> {
    // A number is named before the generators start.
    let start = &text[..text.char_indices().nth(super::LONGEST_PREAMBLE).map_or(text.len(), |(at, _)| at)];
    if !statements(start).any(|statement| assignment(statement).is_some_and(|(_, value)| is_digits(value))) {
        return text;
    }
    // Outside Macaulay2, `x_n` is a name of its own.
    let has_indices = start.contains("..") && start.contains('_');
    let (mut values, mut spelt) = (FxHashMap::default(), String::with_capacity(text.len()));
    for statement in statements(&text) {
        substitute(statement, &values, has_indices, &mut spelt);
        if let Some((name, value)) = assignment(statement) {
            match evaluate(value, &values) {
                Some(value) => values.insert(name, value),
                None => values.remove(name),
            };
        }
    }
    spelt.into()
}

type Values<'a> = FxHashMap<&'a str, u64>;

fn statements(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(['\n', ';'])
}

/// The last word before the first `=`, and what follows up to a comment.
fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (left, right) = statement.split_once('=').filter(|(left, _)| !left.contains(['(', '[', '#', '-', '/', '%']))?;
    let name = left.trim_end_matches(':').split_whitespace().next_back()?;
    let value = ["--", "//", "#", ";"].iter().fold(right, |value, mark| value.split(mark).next().unwrap_or(value));
    Some((name, value.trim()))
}

/// A sum or difference of products of numbers and names.
fn evaluate(expression: &str, values: &Values) -> Option<u64> {
    let factor = |factor: &str| factor.trim().parse().ok().or_else(|| values.get(factor.trim()).copied());
    let product = |term: &str| term.split('*').try_fold(1u64, |all, each| all.checked_mul(factor(each)?));
    expression.split('+').try_fold(0u64, |sum, difference| {
        let mut terms = difference.split('-').map(product);
        let first = sum.checked_add(terms.next()??)?;
        terms.try_fold(first, |rest, term| rest.checked_sub(term?))
    })
}

fn substitute(statement: &str, values: &Values, has_indices: bool, spelt: &mut String) {
    let mut rest = statement;
    while let Some(at) = rest.find(['_', '^', '(', '[', '.', ',']).filter(|_| !values.is_empty()) {
        let (before, mark) = (&rest[..at], rest.as_bytes()[at]);
        spelt.push_str(&rest[..=at]);
        rest = &rest[at + 1..];
        let is_alone = mark == b'^' || (mark == b'_' && has_indices);
        let is_in_brackets = match mark {
            b'(' | b'[' => is_indexed(&spelt[..spelt.len() - 1]),
            b'.' => spelt.ends_with(".."),
            b',' => {
                is_digits(before.trim()) || before.is_empty() && spelt[..spelt.len() - 1].ends_with(char::is_numeric)
            }
            _ => false,
        };
        let is_inside = |c: char| c.is_alphanumeric() || (is_in_brackets && "+-* ".contains(c));
        let (expression, after) = rest.split_at(rest.find(|c| !is_inside(c)).unwrap_or(rest.len()));
        let is_whole =
            if is_in_brackets { after.starts_with([')', ']', ',', '.']) } else { is_alone && !after.starts_with('_') };
        if let Some(value) = evaluate(expression, values).filter(|_| is_whole && !is_digits(expression.trim())) {
            spelt.push_str(&value.to_string());
            rest = after;
        }
    }
    spelt.push_str(rest);
}

/// Whether a bracket after this text holds an index or an exponent, as after `x`, `x_` and `x^`, and no arguments.
fn is_indexed(before: &str) -> bool {
    let stem = &before[before.trim_end_matches(char::is_alphabetic).len()..];
    before.ends_with(['_', '^', ')']) || stem.chars().count() == 1
}
