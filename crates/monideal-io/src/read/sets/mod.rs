//! Families of sets, for minimal hitting sets.

use monideal::Monomials;
use rustc_hash::FxHashMap;

use crate::names::natural_order;
use crate::read::decode::decode;
use crate::read::error::{Fault, Parsed, line_number, offset};
use crate::read::limits::MAX_VARIABLES;
use crate::{Input, ReadError};

const OPENING: [char; 3] = ['{', '[', '('];
const CLOSING: [char; 3] = ['}', ']', ')'];

pub(crate) fn separates(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

#[derive(Default)]
struct Family {
    numbers: FxHashMap<String, usize>,
    sets: Vec<Vec<usize>>,
}

/// Reads one set a line, as numbers or names with spaces or commas between them, or sets in brackets.
///
/// The elements become the variables, in natural order, and each set the product of its elements. A name with a
/// space goes in quotes. Blank lines and lines that start with `#` are skipped, and the empty set is `{}`.
/// An empty input has no sets.
///
/// # Errors
/// If the input is not text, a quote or bracket is not closed, or there are too many elements.
pub fn read_sets(bytes: &[u8]) -> Result<Input<Monomials>, ReadError> {
    let mut notes = Vec::new();
    let text = decode(bytes, &mut notes)?;
    if let Some((variables, value)) = plain_numbers(text.as_bytes()) {
        return Ok(Input::new(variables, value, notes));
    }
    let Family { numbers, sets } = family(&text, &mut notes).map_err(|fault| fault.locate(&text))?;
    let mut names: Vec<(String, usize)> = numbers.into_iter().collect();
    names.sort_by(|a, b| natural_order(&a.0, &b.0));
    let mut places = vec![0; names.len()];
    names.iter().enumerate().for_each(|(place, &(_, number))| places[number] = place);
    let sets: Vec<Vec<u32>> =
        sets.iter().map(|set| set.iter().map(|&element| places[element] as u32).collect()).collect();
    let value = Monomials::from_sets(names.len(), sets.iter().map(Vec::as_slice));
    Ok(Input::new(names.into_iter().map(|(name, _)| name).collect(), value, notes))
}

/// The sets of a text that has only small numbers, with spaces between them and no blank line: most large files.
fn plain_numbers(text: &[u8]) -> Option<(Vec<String>, Monomials)> {
    let (mut numbers, mut ends) = (Vec::with_capacity(text.len() / 2 + 1), vec![0]);
    let mut used = vec![false; MAX_VARIABLES.min(text.len() + 1024)];
    for line in text.trim_ascii_end().split(|&byte| byte == b'\n') {
        let (mut number, mut digits) = (0, 0);
        for &byte in line.iter().chain(b" ") {
            match byte {
                b'0'..=b'9' if digits < 7 && (digits == 0 || number > 0) => {
                    (number, digits) = (10 * number + u32::from(byte - b'0'), digits + 1);
                }
                b' ' | b'\t' | b'\r' if digits == 0 => {}
                b' ' | b'\t' | b'\r' => {
                    *used.get_mut(number as usize)? = true;
                    numbers.push(number);
                    (number, digits) = (0, 0);
                }
                _ => return None,
            }
        }
        if ends.last() == Some(&numbers.len()) {
            return None;
        }
        ends.push(numbers.len());
    }
    let (mut names, mut places) = (Vec::new(), vec![0; used.len()]);
    for number in (0..used.len()).filter(|&number| used[number]) {
        places[number] = names.len() as u32;
        names.push(number.to_string());
    }
    numbers.iter_mut().for_each(|number| *number = places[*number as usize]);
    let sets = Monomials::from_sets(names.len(), ends.windows(2).map(|span| &numbers[span[0]..span[1]]));
    Some((names, sets))
}

/// Sets whose elements are all among `names`, in the ring of those.
pub(crate) fn read_sets_of(bytes: &[u8], names: &[String]) -> Result<Monomials, ReadError> {
    let (input, places): (_, FxHashMap<&String, usize>) = (read_sets(bytes)?, names.iter().zip(0..).collect());
    let target: Option<Vec<usize>> = input.variables.iter().map(|name| places.get(name).copied()).collect();
    Ok(input.value.renumbered(names.len(), &target.ok_or_else(|| ReadError::new("an element is unknown"))?))
}

fn family(text: &str, notes: &mut Vec<String>) -> Parsed<Family> {
    let (mut family, mut set) = (Family::default(), Vec::new());
    // For each open bracket: where it is, and whether it has brackets inside.
    let mut open: Vec<(&str, bool)> = Vec::new();
    let (mut blank, mut inner_blank) = (None, None);
    for line in text.split('\n').filter(|line| !line.trim_start().starts_with('#')) {
        let mut rest = line.trim_start_matches(separates);
        if rest.is_empty() && open.is_empty() && !family.sets.is_empty() {
            blank = blank.or(Some(line));
        } else if !rest.is_empty() {
            inner_blank = blank;
        }
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            let mixed = || {
                Fault::at(text, &rest[..length], "elements and sets are mixed here")
                    .help("put each set in brackets, or none")
            };
            if OPENING.contains(&first) {
                if !set.is_empty() {
                    return Err(mixed());
                }
                open.last_mut().into_iter().for_each(|(_, has_sets)| *has_sets = true);
                open.push((&rest[..1], false));
            } else if CLOSING.contains(&first) {
                let (_, has_sets) =
                    open.pop().ok_or_else(|| Fault::at(text, &rest[..1], format!("`{first}` closes nothing")))?;
                // A whole input of `[]` is a list of no sets.
                family.sets.extend((!has_sets && text.trim() != "[]").then(|| std::mem::take(&mut set)));
            } else if first == '#' && line[..offset(line, rest)].ends_with(char::is_whitespace) {
                break;
            } else if open.last().is_some_and(|&(_, has_sets)| has_sets) {
                return Err(mixed());
            } else {
                let name;
                (name, length) = element(text, rest, !open.is_empty())?;
                let count = family.numbers.len();
                if count > MAX_VARIABLES {
                    return Err(Fault::at(
                        text,
                        &rest[..length],
                        format!("there are more elements than the limit of {MAX_VARIABLES}"),
                    ));
                }
                set.push(
                    family
                        .numbers
                        .get(&*name)
                        .copied()
                        .unwrap_or_else(|| *family.numbers.entry(name.into()).or_insert(count)),
                );
            }
            rest = rest[length..].trim_start_matches(separates);
        }
        family.sets.extend((open.is_empty() && !set.is_empty()).then(|| std::mem::take(&mut set)));
    }
    if let Some((bracket, _)) = open.last() {
        return Err(
            Fault::at(text, bracket, format!("this `{bracket}` is never closed")).help("the input may be cut off")
        );
    }
    notes.extend(family.sets.is_empty().then(|| "the input has no sets".into()));
    notes.extend(inner_blank.map(|line| {
        format!(
            "blank lines, such as line {}, were skipped; the empty set is written {{}}",
            line_number(text, offset(text, line))
        )
    }));
    Ok(family)
}

/// The element that `rest` starts with, and its length there. Two quotes inside quotes stand for one.
fn element<'a>(text: &str, rest: &'a str, in_brackets: bool) -> Parsed<(std::borrow::Cow<'a, str>, usize)> {
    let Some(quote) = ["\"", "'"].into_iter().find(|quote| rest.starts_with(quote) && (in_brackets || *quote == "\""))
    else {
        let length = rest.find(|c| separates(c) || (in_brackets && CLOSING.contains(&c))).unwrap_or(rest.len());
        return Ok((rest[..length].into(), length));
    };
    let mut end = 0;
    while rest[end..].starts_with(quote) {
        end += 2 + rest[end + 1..]
            .find(quote)
            .ok_or_else(|| Fault::at(text, &rest[..1], "this quote is not closed on its line"))?;
    }
    Ok((rest[1..end - 1].replace(&quote.repeat(2), quote).into(), end))
}
