//! The weights of the elements of sets.

use monideal::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::decimal::Decimal;
use super::decode::decode;
use super::error::{Fault, Parsed, ReadError, quoted};
use super::limits::MAX_POWER_OF_TEN;
use super::table::{Separator, is_number, lines};
use crate::Input;

/// The weights together have at most this many bits, as [`monideal::Search::lightest`] demands.
const TOTAL_BITS: u64 = 59;

/// Reads a line `ELEMENT WEIGHT` for each of `elements`, perhaps under a header, with any separator.
///
/// The weights are decimal numbers of 0 or more. They come back as whole numbers in the same proportions: exactly,
/// unless together they have more than 17 digits, and then with a note.
///
/// # Errors
/// If a weight is negative, missing, given twice or no number.
pub fn read_weights(bytes: &[u8], elements: &[String]) -> Result<Input<Vec<u64>>, ReadError> {
    let mut notes = Vec::new();
    let text = decode(bytes, &mut notes)?;
    let weights = by_element(&text, elements, &mut notes).map_err(|fault| fault.locate(&text))?;
    let missing = |element: &String| {
        ReadError::new(format!("the element {} has no weight", quoted(element)))
            .help("give each element a line `ELEMENT WEIGHT`")
    };
    let weights = weights.into_iter().zip(elements).map(|(weight, element)| weight.ok_or_else(|| missing(element)));
    let value = in_proportion(weights.collect::<Result<_, _>>()?, &mut notes);
    Ok(Input::new(elements.to_vec(), value, notes))
}

/// A weight as its digits and its power of ten.
type Exact = (BigUint, i64);

fn by_element(text: &str, elements: &[String], notes: &mut Vec<String>) -> Parsed<Vec<Option<Exact>>> {
    let places: FxHashMap<&str, usize> = elements.iter().map(String::as_str).zip(0..).collect();
    let (mut weights, mut cells, mut unknown) = (vec![None; elements.len()], Vec::new(), None);
    for (number, line) in lines(text).filter(|line| !line.starts_with("sep=")).enumerate() {
        // In `a 1,5` the comma is a decimal mark.
        for separator in [Separator::of(line), Separator(None)] {
            separator.split(line, &mut cells);
            if cells.first().is_some_and(|first| places.contains_key(first)) || !line.trim().contains(' ') {
                break;
            }
        }
        let place = cells.first().and_then(|element| places.get(&*element.replace("\"\"", "\"")));
        let (element, weight) = match cells[..] {
            [_, .., last] if number == 0 && place.is_none() && !is_number(last) => continue,
            [element, weight] => (element, weight),
            [element] => return Err(Fault::at(text, line, format!("the element {} has no weight", quoted(element)))),
            _ => {
                return Err(Fault::at(text, line, "this line is not an element and its weight")
                    .help("put a name with spaces in quotes"));
            }
        };
        let fault = |cause: &str| {
            Fault::at(text, weight, format!("the weight {} of {} {cause}", quoted(weight), quoted(element)))
        };
        let exact =
            Decimal::parse(weight).filter(|weight| !weight.is_infinite()).ok_or_else(|| fault("is not a number"))?;
        let (digits, power) = exact.signed_digits();
        let digits = digits.to_biguint().ok_or_else(|| fault("is negative"))?;
        if power.abs() > MAX_POWER_OF_TEN || weight.len() as i64 > MAX_POWER_OF_TEN {
            return Err(fault(&format!("has more digits than the limit of {MAX_POWER_OF_TEN}")));
        }
        match place {
            Some(&place) if weights[place].is_some() => return Err(fault("is its second")),
            Some(&place) => weights[place] = Some((digits, power)),
            None => unknown = unknown.or(Some(element)),
        }
    }
    notes.extend(
        unknown.map(|element| format!("elements that are in no set, such as {}, were skipped", quoted(element))),
    );
    Ok(weights)
}

fn in_proportion(weights: Vec<Exact>, notes: &mut Vec<String>) -> Vec<u64> {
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
