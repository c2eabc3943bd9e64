//! Tables of real-valued points.

use super::decode::decode;
use super::error::{Fault, Parsed};
use super::nested;
use super::table::{Grid, Grouping, grouping_fault};
use crate::{Input, Number, ReadError, default_names};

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
