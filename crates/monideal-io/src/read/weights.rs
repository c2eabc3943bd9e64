//! A number for each element of sets: its weight, or its probability.

use monideal::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::decimal::Decimal;
use super::decode::decode;
use super::error::{Fault, Parsed, ReadError, quoted};
use super::kind::{self, Extension};
use super::limits::MAX_POWER_OF_TEN;
use super::table::{
    Grouping, MOST_TITLES, Separator, doubt_about_comments, is_name_of_index, is_number, lines, note_titles,
};
use crate::Input;
use crate::read::advice::Notes;

/// The weights together have at most this many bits, as [`monideal::Search::lightest`] demands.
const TOTAL_BITS: u64 = 59;

/// Reads a line `ELEMENT WEIGHT` for each of `elements`, with any separator. Titles, a header and pandas'
/// index are skipped.
///
/// The weights are decimal numbers of 0 or more. They come back as whole numbers in the same proportions: exactly,
/// unless together they have more than 17 digits, and then with a note.
///
/// # Errors
/// If a weight is negative, missing, given twice or no number, or its digits may be grouped.
pub fn read_weights(bytes: &[u8], elements: &[String]) -> Result<Input<Vec<u64>>, ReadError> {
    let mut notes = Vec::new();
    let text = &*decode(bytes, &mut notes)?;
    let weights =
        kind::detect(text, &Extension::default()).and_then(|_| by_element(text, elements, "weight", &mut notes));
    let weights = weights.map_err(|fault| fault.locate(text))?;
    let missing = |element: &String| {
        ReadError::new(format!("the element {} has no weight", quoted(element)))
            .help("give each element a line `ELEMENT WEIGHT`")
    };
    let weights = weights.into_iter().zip(elements).map(|(weight, element)| weight.ok_or_else(|| missing(element)));
    let value = in_proportion(weights.collect::<Result<_, _>>()?, &mut notes);
    Ok(Input::new(elements.to_vec(), value, notes))
}

/// Reads a line `ELEMENT PROBABILITY` for some of `elements`, in the form of [`read_weights`].
///
/// # Errors
/// If a probability is not from 0 to 1, or is given twice.
pub fn read_probabilities(bytes: &[u8], elements: &[String]) -> Result<Input<Vec<Option<f64>>>, ReadError> {
    let mut notes = Vec::new();
    let text = &*decode(bytes, &mut notes)?;
    let exact =
        kind::detect(text, &Extension::default()).and_then(|_| by_element(text, elements, PROBABILITY, &mut notes));
    let rounded = |exact: Option<Exact>| exact.and_then(|(digits, power)| format!("{digits}e{power}").parse().ok());
    let value = exact.map_err(|fault| fault.locate(text))?.into_iter().map(rounded).collect();
    Ok(Input::new(elements.to_vec(), value, notes))
}

const PROBABILITY: &str = "probability";

/// A weight as its digits and its power of ten.
type Exact = (BigUint, i64);

/// The cells of a line, which is split at its spaces if that gives an element: in `a 1,5` the comma is a decimal mark.
fn cells<'a>(line: &'a str, places: &FxHashMap<&str, usize>) -> Vec<&'a str> {
    let has_element = |cells: &[&str]| cells.iter().take(2).any(|cell| places.contains_key(cell));
    let [own, by_spaces] = [Separator::of(line), Separator(None)].map(|separator| separator.cells(line));
    if !has_element(&own) && by_spaces.first().is_some_and(|first| places.contains_key(first)) {
        by_spaces
    } else {
        own
    }
}

/// The element and the weight of each row: the table without its titles, its header and pandas' index.
fn rows<'a>(
    text: &'a str,
    places: &FxHashMap<&str, usize>,
    noun: &str,
    notes: &mut Notes,
) -> Parsed<Vec<[&'a str; 2]>> {
    let table: Vec<(&str, Vec<&str>)> =
        lines(text).filter(|line| !line.starts_with("sep=")).map(|line| (line, cells(line, places))).collect();
    let is_above = |(_, cells): &&(&str, Vec<&str>)| {
        let is_pandas_header = cells.first() == Some(&"");
        let is_element = cells.len() <= 2 && cells.first().is_some_and(|first| places.contains_key(first));
        is_pandas_header || !(is_element || cells.last().is_some_and(|last| is_number(last)))
    };
    let (above, body) = table.split_at(table.iter().take(MOST_TITLES + 1).take_while(is_above).count());
    let titles = above.iter().rev().skip(usize::from(above.last().is_some_and(|(_, cells)| cells.len() > 1)));
    note_titles(text, &titles.rev().map(|&(line, _)| line).collect::<Vec<_>>(), notes);
    let counts_from =
        |start: usize| body.iter().zip(start..).all(|((_, cells), number)| cells[0] == number.to_string());
    let is_unnamed = |(_, names): &(&str, Vec<&str>)| names.len() == 2 || is_name_of_index(names[0]);
    let has_index = body.iter().all(|(_, cells)| cells.len() == 3)
        && above.last().is_some_and(|header| {
            header.1.first() == Some(&"") || (is_unnamed(header) && (counts_from(0) || counts_from(1)))
        });
    let row = |(line, cells): &(&'a str, Vec<&'a str>)| match cells[usize::from(has_index)..] {
        [element, weight] => Ok([element, weight]),
        [element] => Err(Fault::at(text, line, format!("the element {} has no {noun}", quoted(element)))),
        _ => Err(Fault::at(text, line, format!("this line is not an element and its {noun}"))
            .help("put a name with spaces in quotes")),
    };
    body.iter().map(row).collect()
}

fn by_element(text: &str, elements: &[String], noun: &str, notes: &mut Notes) -> Parsed<Vec<Option<Exact>>> {
    let places: FxHashMap<&str, usize> = elements.iter().map(String::as_str).zip(0..).collect();
    let (mut weights, mut grouping, mut unknown) = (vec![None; elements.len()], Grouping::default(), None);
    for [element, weight] in rows(text, &places, noun, notes)? {
        let place = places.get(&*element.replace("\"\"", "\""));
        grouping.see(weight);
        let fault = |cause: &str| {
            Fault::at(text, weight, format!("the {noun} {} of {} {cause}", quoted(weight), quoted(element)))
        };
        let exact =
            Decimal::parse(weight).filter(|weight| !weight.is_infinite()).ok_or_else(|| fault("is not a number"))?;
        let (digits, power) = exact.signed_digits();
        let digits = digits.to_biguint().ok_or_else(|| fault("is negative"))?;
        if power.abs() > MAX_POWER_OF_TEN || weight.len() as i64 > MAX_POWER_OF_TEN {
            return Err(fault(&format!("has more digits than the limit of {MAX_POWER_OF_TEN}")));
        } else if noun == PROBABILITY && format!("{digits}e{power}").parse().is_ok_and(|value: f64| value > 1.0) {
            return Err(fault("is more than 1"));
        }
        match place {
            Some(&place) if weights[place].is_some() => return Err(fault("is its second")),
            Some(&place) => weights[place] = Some((digits, power)),
            None => unknown = unknown.or(Some(element)),
        }
    }
    grouping.check_measurements(text, notes)?;
    notes.extend(doubt_about_comments(text));
    notes.extend(
        unknown.map(|element| format!("elements that are in no set, such as {}, were skipped", quoted(element)).into()),
    );
    Ok(weights)
}

fn in_proportion(weights: Vec<Exact>, notes: &mut Notes) -> Vec<u64> {
    let lowest = weights.iter().map(|&(_, power)| power).min().unwrap_or(0);
    let ten_to = |power: i64| BigUint::from(10u32).pow(power as u32);
    let whole: Vec<BigUint> = weights.into_iter().map(|(digits, power)| digits * ten_to(power - lowest)).collect();
    let (total, mut unit) = (whole.iter().sum::<BigUint>(), BigUint::from(1u32));
    while (&total / &unit).bits() > TOTAL_BITS {
        unit *= 10u32;
    }
    notes.extend(
        whole
            .iter()
            .any(|weight| weight % &unit != BigUint::ZERO)
            .then(|| "the weights were rounded to 17 digits of their sum".into()),
    );
    whole.into_iter().filter_map(|weight| ((weight + &unit / 2u32) / &unit).to_u64()).collect()
}
