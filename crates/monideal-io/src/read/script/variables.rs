//! Lists and ranges of variables.

use super::cursor::Cursor;
use crate::notation::names::{Names, is_digits};
use crate::read::error::{Parsed, quoted};
use crate::read::limits::{MAX_COMPOUND_NAME, MAX_VARIABLES};

/// Reads lists of variables, and counts those that ranges make.
#[derive(Default)]
pub(crate) struct Declarations {
    from_ranges: usize,
}

impl Declarations {
    /// Names and ranges, as far as they go. Options such as `MonomialOrder => Lex` end the list.
    pub(crate) fn variables(&mut self, cursor: &mut Cursor) -> Parsed<Names> {
        let mut names = Names::default();
        loop {
            let mut ahead = *cursor;
            if names.len() > 0 && !ahead.eat(",") && ahead.skip(false) {
                return Ok(names);
            }
            ahead.eat_any(&["'", "\"", ":"]);
            ahead.attempt(|ahead| ahead.next_word().filter(|&word| word == "symbol"));
            ahead.skip(true);
            let start = ahead.at;
            let Some(items) = self.item(&mut ahead)? else { return Ok(names) };
            if ahead.eat("=>") || (items == ["over"] && names.len() > 0) {
                return Ok(names);
            }
            for name in items {
                if names.exact(&name).is_some() {
                    return Err(ahead.fault_from(start, format!("the variable {} is declared twice", quoted(&name))));
                } else if names.len() == MAX_VARIABLES {
                    return Err(
                        ahead.fault_from(start, format!("there are more variables than the limit of {MAX_VARIABLES}"))
                    );
                }
                names.intern(&name);
            }
            _ = ahead.take("'") || ahead.take("\"");
            *cursor = ahead;
        }
    }

    /// One variable, or the variables of a range.
    fn item(&mut self, cursor: &mut Cursor) -> Parsed<Option<Vec<String>>> {
        let start = cursor.at;
        let (first, last) = match cursor.attempt(inner_range) {
            Some(ends) => ends,
            None => {
                let Some((first, _)) = cursor.name() else { return Ok(None) };
                let dots = |ahead: &mut Cursor| {
                    ahead
                        .eat(",")
                        .then(|| ahead.eat_any(&["\\ldots", "\\dots", "...", "…"]))?
                        .filter(|_| ahead.eat(","))
                };
                if cursor.attempt(dots).is_none() && !cursor.eat("..") {
                    return Ok(Some(vec![first.into()]));
                }
                cursor.skip(true);
                (
                    first.into(),
                    cursor.name().ok_or_else(|| cursor.unexpected("the last variable of the range"))?.0.into(),
                )
            }
        };
        self.range(&first, &last)
            .map(Some)
            .map_err(|message| cursor.fault_from(start, message).help("list the variables one by one"))
    }

    /// All names from `first` to `last`, where each number or lone letter runs on its own, the last one fastest.
    pub(crate) fn range(&mut self, first: &str, last: &str) -> Result<Vec<String>, String> {
        let unreadable = || format!("there is no range from {} to {}", quoted(first), quoted(last));
        let (firsts, lasts) = (runs(first), runs(last));
        if firsts.len() != lasts.len() || first.len() > MAX_COMPOUND_NAME {
            return Err(unreadable());
        }
        let mut steps = Vec::new();
        for (from, to) in firsts.into_iter().zip(lasts) {
            let ends = match (from.as_bytes(), to.as_bytes()) {
                _ if from == to => Some((0, 0)),
                _ if is_digits(from) => from.parse().ok().zip(to.parse().ok().or(is_digits(to).then_some(u64::MAX))),
                (&[from], &[to])
                    if from.is_ascii_lowercase() == to.is_ascii_lowercase()
                        && from.is_ascii_alphabetic()
                        && to.is_ascii_alphabetic() =>
                {
                    Some((from.into(), to.into()))
                }
                _ => None,
            };
            steps.push((from, ends.filter(|(low, high)| low <= high).ok_or_else(unreadable)?));
        }
        let count =
            steps.iter().fold(1u64, |count, (_, (low, high))| count.saturating_mul((high - low).saturating_add(1)));
        self.from_ranges = self.from_ranges.saturating_add(usize::try_from(count).unwrap_or(usize::MAX));
        if self.from_ranges > MAX_VARIABLES {
            return Err(format!("ranges make more variables than the limit of {MAX_VARIABLES}"));
        }
        Ok(steps.into_iter().fold(vec![String::new()], |starts, (from, (low, high))| {
            let spell = move |value: u64| match () {
                () if low == high => from.to_string(),
                () if is_digits(from) => value.to_string(),
                () => char::from(value as u8).to_string(),
            };
            starts.iter().flat_map(|start| (low..=high).map(move |value| format!("{start}{}", spell(value)))).collect()
        }))
    }
}

/// The runs of digits in a name, and those of anything else.
fn runs(name: &str) -> Vec<&str> {
    let lengths = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(<[u8]>::len);
    lengths.scan(0, |start, length| Some(&name[std::mem::replace(start, *start + length)..*start])).collect()
}

/// The first and last variable of `x(1..3)`, `x(1..2)(1..3)` or `x[1..2,1..3]`.
fn inner_range(cursor: &mut Cursor) -> Option<(String, String)> {
    let mut first = cursor.word()?.to_string();
    let (mut last, mut is_range) = (first.clone(), false);
    while let Some(close) = cursor.take("(").then_some(")").or_else(|| cursor.take("[").then_some("]")) {
        let mut mark = if close == ")" { "(" } else { "[" };
        while mark != close {
            let from = cursor.number()?;
            let to = if cursor.eat("..") { cursor.number().inspect(|_| is_range = true)? } else { from };
            (first, last) = (first + mark + from, last + mark + to);
            mark = [",", close][cursor.eat_any(&[",", close])?];
        }
        (first, last) = (first + close, last + close);
    }
    is_range.then_some((first, last))
}
