//! A row of 0 and 1 for each set, and a column for each element.

use std::borrow::Cow;

use super::family::Family;
use crate::read::advice::{Notes, Remedy, advice};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::table::{self, Grid, OPENING, Separator, is_number};

/// The rows that are looked at to know such a matrix.
const SAMPLE: usize = 64;
/// A title, a header or the sizes may stand above it.
const MOST_LINES_ABOVE: usize = 3;

/// With the truth values of pandas and R as numbers, each in its place.
pub(super) fn with_digits(text: &str) -> Cow<'_, str> {
    let words = [("True", "1"), ("False", "0"), ("TRUE", "1"), ("FALSE", "0"), ("true", "1"), ("false", "0")];
    let start = &text[..text.char_indices().nth(1 << 16).map_or(text.len(), |(at, _)| at)];
    if !words.iter().any(|(word, _)| start.contains(word)) {
        return text.into();
    }
    let as_digit = |piece: &str| {
        let cell = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        let digit = words.iter().find(|(word, _)| *word == cell);
        digit.map_or(piece.into(), |(word, digit)| format!("{digit:0$}{1}", word.len(), &piece[word.len()..]))
    };
    text.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_').map(as_digit).collect::<String>().into()
}

fn bit(cell: &str) -> Option<bool> {
    match cell {
        "0" | "1" => Some(cell == "1"),
        _ => cell
            .replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|&value| value == 0.0 || value == 1.0)
            .map(|value| value == 1.0),
    }
}

/// Whether the rows have three or more values, all 0 or 1. As sets, each would repeat an element.
pub(super) fn is_evident(text: &str) -> bool {
    if text.trim_start().starts_with(OPENING) {
        let cells =
            || text.split(|c: char| c.is_whitespace() || "[](){},;".contains(c)).filter(|cell| !cell.is_empty());
        return cells().all(|cell| bit(cell).is_some())
            && table::bracketed_rows(text, text, None, |_, _| Ok(())).is_ok_and(|width| width > 2);
    }
    let sample: Vec<Vec<&str>> = table::lines(text).take(SAMPLE).map(|line| Separator::of(line).cells(line)).collect();
    let is_bits = |cells: &[&str]| cells.len() > 2 && cells.iter().all(|cell| bit(cell).is_some());
    let is_row = |cells: &Vec<&str>| is_bits(cells) || cells.get(1..).is_some_and(is_bits);
    let Some(first) = sample.iter().take(MOST_LINES_ABOVE + 1).position(is_row) else { return false };
    let is_above = |cells: &Vec<&str>| {
        cells.len() == 2
            || table::is_numbered(cells.strip_prefix(&[""]).unwrap_or(cells))
            || !cells.iter().any(|cell| is_number(cell))
    };
    sample[first..].iter().all(is_row) && sample[..first].iter().all(is_above)
}

/// The elements are the names in the header, or else the numbers of the columns from 1.
pub(super) fn read(text: &str, columns: &[String], notes: &mut Notes) -> Parsed<Family> {
    let (mut family, mut names, mut matrix) = (Family::default(), Vec::<String>::new(), Vec::new());
    let mut push = |names: &mut Vec<String>, cells: &[&str]| {
        names.extend((names.len() + 1..=cells.len()).map(|number| number.to_string()));
        let mut members = Vec::new();
        for (column, cell) in cells.iter().enumerate() {
            let other = || {
                Fault::at(text, cell, format!("{} is neither 0 nor 1", quoted(cell)))
                    .help(advice!["for a set a line, pass ", Remedy::Format("sets")])
            };
            if bit(cell).ok_or_else(other)? {
                family.push(&names[column], text, cell)?;
                members.push(column);
            }
        }
        matrix.push(members);
        family.end_set();
        Ok(())
    };
    if text.trim_start().starts_with(OPENING) {
        table::bracketed_rows(text, text, None, |cells, _| push(&mut names, cells))?;
    } else {
        let grid = grid(text, columns, notes)?;
        let numbered = || columns.to_vec();
        names = grid
            .header
            .as_ref()
            .map_or_else(numbered, |header| header.iter().map(|name| name.replace("\"\"", "\"")).collect());
        if let Some(twice) = crate::notation::names::first_repeat(&names) {
            return Err(Fault::at(text, &text[..0], format!("two columns are named {}", quoted(twice))));
        }
        let mut buffer = Vec::new();
        grid.lines().try_for_each(|line| push(&mut names, grid.cells(line, &mut buffer)?))?;
    }
    let is_mirrored = |(row, members): (usize, &Vec<usize>)| {
        members.iter().all(|&column| column != row && matrix[column].binary_search(&row).is_ok())
    };
    if matrix.len() == names.len() && matrix.len() > 2 && matrix.iter().enumerate().all(is_mirrored) {
        notes.push(
            "the matrix may be a graph's adjacency matrix; each row was read as a set, not each 1 as an edge".into(),
        );
    }
    Ok(family)
}

/// Below a first line with the numbers of rows and columns, if there is one.
fn grid<'a>(text: &'a str, columns: &[String], notes: &mut Notes) -> Parsed<Grid<'a>> {
    let body = table::below_counts(text).unwrap_or(text);
    let mut grid =
        if columns.is_empty() { Grid::new(body, false, notes)? } else { Grid::of_columns(body, columns, notes)? };
    grid.text = text;
    Ok(grid)
}
