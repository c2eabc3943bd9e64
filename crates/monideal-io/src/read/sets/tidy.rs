//! From the rows of a table to sets: its header, its index, its padding, and numbers that became floats.

use monideal::{Arrange, BigUint};

use super::family::Family;
use super::rows::Row;
use crate::notation::names::is_digits;
use crate::read::advice::{Notes, Remedy, advice};
use crate::read::decimal::integer;
use crate::read::error::{Fault, Parsed, line_number, offset, quoted};
use crate::read::table::{MOST_TITLES, is_missing, is_name_of_index, is_number, note_titles, place_of_column};

/// The names of the two ends in the header of an edge list.
const ENDS: [[&str; 2]; 6] =
    [["source", "target"], ["from", "to"], ["src", "dst"], ["src", "dest"], ["node1", "node2"], ["node_1", "node_2"]];

/// What the user has said about a table.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub(super) has_header: bool,
    pub(super) columns: Vec<String>,
}

/// Drops the header, and the columns that hold no elements. Tells whether there was a header.
pub(super) fn select(
    text: &str,
    rows: &mut Vec<Row>,
    shape: &Shape,
    may_guess: bool,
    notes: &mut Notes,
) -> Parsed<bool> {
    drop_titles(text, rows, shape, may_guess, notes);
    let Some((first, later)) = rows.split_first() else { return Ok(false) };
    let names: Vec<&str> = first.cells.iter().map(|cell| &**cell).collect();
    let line = line_number(text, offset(text, first.place));
    let ends = may_guess.then(|| ends(&names, later)).flatten();
    let has_index = (may_guess || shape.has_header) && has_index(&names, later);
    let is_declared = shape.has_header || shape.columns.iter().any(|column| !is_digits(column));
    let has_header = is_declared || ends.is_some() || has_index;
    if has_header && !is_declared {
        notes.push(advice![
            format!("line {line} was skipped as a header; "),
            Remedy::Format("sets"),
            " reads it as a set"
        ]);
    }
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let place = |column: &String| {
        let names = if has_header { &names[..] } else { &[] };
        place_of_column(column, names, width).map_err(|message| Fault::at(text, first.place, message))
    };
    let mut picked: Vec<usize> = shape.columns.iter().map(place).collect::<Parsed<_>>()?;
    if let Some(ends) = ends.filter(|_| picked.is_empty() && names.len() > 2) {
        let [from, to] = ends.map(|place| quoted(names[place]));
        notes.push(advice![
            format!("only the columns {from} and {to} were read; "),
            Remedy::Columns,
            " chooses others"
        ]);
        picked = ends.into();
    } else if has_index && picked.is_empty() {
        notes.push("the first column counts the rows; it was skipped".into());
        picked = (1..width).collect();
    }
    rows.drain(..usize::from(has_header));
    picked.arrange();
    for row in rows.iter_mut().filter(|_| !picked.is_empty()) {
        let mut places = 0..;
        row.cells.retain(|_| places.next().is_some_and(|place| picked.binary_search(&place).is_ok()));
    }
    Ok(has_header)
}

/// Drops the lines above one that is clearly a header, if they are narrower than it.
fn drop_titles(text: &str, rows: &mut Vec<Row>, shape: &Shape, may_guess: bool, notes: &mut Notes) {
    let is_header = |place: usize| {
        let (names, later): (Vec<&str>, _) =
            (rows[place].cells.iter().map(|cell| &**cell).collect(), &rows[place + 1..]);
        let has_columns = shape.columns.iter().any(|column| !is_digits(column) && names.contains(&column.as_str()));
        has_columns || (may_guess && (ends(&names, later).is_some() || has_index(&names, later)))
    };
    let Some(header) = (0..rows.len().min(MOST_TITLES + 1)).find(|&place| is_header(place)) else { return };
    if rows[..header].iter().all(|row| row.cells.len() != rows[header].cells.len()) {
        note_titles(text, &rows.drain(..header).map(|row| row.place).collect::<Vec<_>>(), notes);
    }
}

/// The columns of the two ends, if this is the header of an edge list.
fn ends(names: &[&str], later: &[Row]) -> Option<[usize; 2]> {
    let place = |wanted: &str| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
    let ends = ENDS.iter().find_map(|[from, to]| Some([place(from)?, place(to)?]))?;
    let recurs = later.iter().flat_map(|row| &row.cells).any(|cell| ends.iter().any(|&end| names[end] == cell));
    (!later.is_empty() && !recurs).then_some(ends)
}

/// Whether the first column counts the rows, under a name that says so.
fn has_index(names: &[&str], later: &[Row]) -> bool {
    let counts_from = |start: usize| {
        later.iter().zip(start..).all(|(row, number)| row.cells.first().is_some_and(|cell| *cell == number.to_string()))
    };
    names.len() > 1
        && names.first().is_some_and(|name| is_name_of_index(name))
        && !later.is_empty()
        && (counts_from(0) || counts_from(1))
}

/// The sets of the rows. Among numbers, NaN is padding and `2.0` is 2: a table with gaps turns its integers to floats.
pub(super) fn family(text: &str, rows: &[Row], notes: &mut Notes) -> Parsed<Family> {
    let cells = || rows.iter().flat_map(|row| &row.cells).filter(|cell| !cell.is_empty());
    let values = || cells().filter(|cell| !is_missing(cell));
    let is_numeric = values().next().is_some() && values().all(|cell| is_number(cell));
    let whole =
        |cell: &str| integer(cell).ok().filter(|(is_negative, _)| !is_negative).map(|(_, size): (_, BigUint)| size);
    let is_float = |cell: &str| cell.contains(['.', ',', 'e', 'E']) && whole(cell).is_some();
    let merges = is_numeric
        && values().all(|cell| is_digits(cell) || is_float(cell))
        && values().any(|cell| is_digits(cell) || cell.contains(['e', 'E', ',']));
    notes.extend(cells().find(|cell| is_missing(cell)).map(|cell| match is_numeric {
        true => format!("cells such as {} were skipped as empty", quoted(cell)).into(),
        false => format!("{} was read as an element; if it marks an empty cell, delete it", quoted(cell)).into(),
    }));
    let mut family = Family::default();
    for row in rows {
        for cell in row.cells.iter().filter(|cell| !(is_numeric && is_missing(cell))) {
            match (merges && !is_digits(cell)).then(|| whole(cell)).flatten() {
                Some(number) => family.push(&number.to_string(), text, row.place)?,
                // Only a quoted name is empty and owns its text.
                None if matches!(cell, std::borrow::Cow::Borrowed("")) => {}
                None => family.push(cell, text, row.place)?,
            }
        }
        family.end_set();
    }
    Ok(family)
}
