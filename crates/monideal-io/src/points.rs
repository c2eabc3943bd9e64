//! Tables of real-valued points, for local upper bounds.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use num_traits::ToPrimitive;

use crate::read::decimal::Decimal;
use crate::read::decode::decode;
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::grid::{Grid, Grouping, grouping_fault};
use crate::read::nested;
use crate::write::syntax::Syntax;
use crate::{Input, ReadError, Writer, default_names};

/// A decimal number of any length, or ±`inf`. It compares by its exact value, and is shown as it was written.
///
/// ```
/// let parse = |text: &str| text.parse::<monideal_io::Number>().unwrap();
/// assert!(parse("0.1") < parse("0.10000000000000000001"));
/// assert_eq!(parse("-0.0"), parse("0"));
/// assert_eq!(parse("1.50").to_string(), "1.50");
/// ```
#[derive(Clone, Debug)]
pub struct Number {
    /// Rounding keeps the order, so this decides unless it is equal.
    nearest: f64,
    text: Arc<str>,
}

impl FromStr for Number {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::new(text).map_err(ReadError::new)
    }
}

impl Number {
    fn new(text: &str) -> Result<Self, String> {
        let plain = || text.replace(',', ".").replace('−', "-").replace('∞', "inf").parse::<f64>();
        match text.parse().or_else(|_| plain()) {
            Ok(nearest) if nearest.is_nan() => Err("NaN cannot be compared with other values".into()),
            // Adding 0 turns −0 into 0. A very large power of ten is beyond `Decimal`.
            Ok(nearest) if nearest.is_normal() || Decimal::parse(text).is_some() => {
                Ok(Self { nearest: nearest + 0.0, text: text.into() })
            }
            _ => Err(format!("{} is not a number", quoted(text))),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let exactly = || {
            if self.text == other.text {
                Ordering::Equal
            } else {
                Decimal::parse(&self.text).cmp(&Decimal::parse(&other.text))
            }
        };
        self.nearest.total_cmp(&other.nearest).then_with(exactly)
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nearest.to_bits().hash(state);
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The points of a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Points {
    /// One point after another.
    pub values: Vec<Number>,
    /// What separates the values of a line, for results to be written alike.
    pub separator: char,
}

/// Reads one point a line. The variables are the names of the columns, or else `x1`, `x2`, …
/// An empty input has no points and no columns.
///
/// # Errors
/// If the input is not text, rows differ in length, or a value is missing, NaN or no number.
pub fn read_points(bytes: &[u8]) -> Result<Input<Points>, ReadError> {
    let mut notes = Vec::new();
    let decoded = decode(bytes, &mut notes)?;
    // Rows in brackets, a row a line or all on one, become plain lines.
    let text = match nested::brackets(&decoded) {
        Some(body) => body
            .split([']', ')', '}'])
            .map(|row| row.trim_start_matches(|c: char| ",[({".contains(c) || c.is_whitespace()))
            .collect::<Vec<_>>()
            .join("\n")
            .into(),
        None => decoded,
    };
    let (variables, value) = points(&text, &mut notes).map_err(|fault| fault.locate(&text))?;
    Ok(Input::new(variables, value, notes))
}

fn points(text: &str, notes: &mut Vec<String>) -> Parsed<(Vec<String>, Points)> {
    let grid = Grid::new(text, false, notes)?;
    let (mut values, mut buffer, mut grouping) = (Vec::new(), Vec::new(), Grouping::default());
    for (row, line) in (1..).zip(grid.lines()) {
        for cell in grid.cells(line, &mut buffer)? {
            values.push(Number::new(cell).map_err(|message| {
                Fault::at(text, cell, format!("row {row}: {message}")).help("mend the value or delete the row")
            })?);
            // Three decimals behind a point are common in measurements, so only a comma raises the doubt.
            if !cell.contains('.') {
                grouping.see(cell);
            }
        }
    }
    if let Some(cell) = grouping.suspect() {
        return Err(grouping_fault(text, cell));
    }
    let has_commas = values.iter().any(|value| value.text.contains(','));
    let separator = match grid.separator.0 {
        Some(b',') | None if has_commas => ';',
        Some(separator @ (b',' | b';' | b'\t')) => separator.into(),
        _ => ' ',
    };
    let names =
        grid.header.map_or_else(|| default_names(grid.width), |names| names.into_iter().map(String::from).collect());
    Ok((names, Points { values, separator }))
}

impl Writer {
    /// Each vector is a point, written on a line. Its entries count from 1 into the `values` of their objectives,
    /// as those of [`monideal::LocalBounds`] do.
    pub fn points(values: &[Vec<Number>], separator: char) -> Self {
        let values: Arc<[Vec<Number>]> = values.into();
        Self::custom(values.len(), move || {
            let values = values.clone();
            let entry = move |text: &mut Vec<u8>, objective: usize, number: &monideal::BigUint| {
                let value = number.to_usize().and_then(|number| values[objective].get(number.checked_sub(1)?));
                text.extend_from_slice(value.map_or("?", |value| &value.text).as_bytes());
            };
            Syntax::lines(&separator.to_string(), true, Box::new(entry))
        })
    }
}
