//! Chosen columns of a table, whose other cells may hold anything.

use super::grid::{SAMPLE, is_numbered, note_titles};
use super::{Grid, Layout, Separator, is_number, lines};
use crate::notation::names::is_digits;
use crate::read::advice::Notes;
use crate::read::error::{Fault, Parsed, offset, quoted};
use crate::read::limits::MAX_VARIABLES;

/// A header stands below at most so many titles.
pub(crate) const MOST_TITLES: usize = 3;

/// The place of a column that is given by its name, or else by its number from 1, among `count`.
pub(crate) fn place_of_column(wanted: &str, names: &[&str], count: usize) -> Result<usize, String> {
    let mut named = (0..names.len()).filter(|&place| names[place] == wanted);
    let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < count);
    match (named.next().filter(|_| !is_digits(wanted)).or_else(numbered), named.next()) {
        (Some(_), Some(_)) if !is_digits(wanted) => Err(format!("two columns are named {}", quoted(wanted))),
        (Some(place), _) => Ok(place),
        (None, _) if names.is_empty() => Err(format!("there is no column {}; there are {count}", quoted(wanted))),
        (None, _) => Err(format!("there is no column {}; they are {}", quoted(wanted), quoted(&names.join(", ")))),
    }
}

/// The columns with each range such as `3-5` written out, unless it `is_name`.
pub fn expand_columns(columns: &[String], is_name: impl Fn(&str) -> bool) -> Vec<String> {
    let numbers = |column: &str| {
        let (first, last) = column.split_once('-').filter(|_| !is_name(column))?;
        let (first, last): (usize, usize) = (first.parse().ok()?, last.parse().ok()?);
        (first <= last && last <= MAX_VARIABLES).then(|| (first..=last).map(|number| number.to_string()).collect())
    };
    columns.iter().flat_map(|column| numbers(column).unwrap_or_else(|| vec![column.clone()])).collect()
}

/// [`expand_columns`] for a table, in whose first lines the names stand.
pub(crate) fn columns_of(text: &str, columns: &[String]) -> Vec<String> {
    expand_columns(columns, |name| {
        lines(text).take(MOST_TITLES + 1).any(|line| Separator::of(line).cells(line).contains(&name))
    })
}

impl<'a> Grid<'a> {
    /// The header is the first line with all the names that are `wanted`, or else the line above the first numbers.
    pub(crate) fn of_columns(text: &'a str, wanted: &[String], notes: &mut Notes) -> Parsed<Self> {
        let sample: Vec<&str> = lines(text).take(SAMPLE).collect();
        let (header, first) = header_and_first_row(&sample, wanted);
        let model = header.or(Some(first).filter(|&first| first < sample.len())).map_or(text, |line| sample[line]);
        let separator = Separator::of(model);
        let mut names = header.map(|line| separator.cells(sample[line])).unwrap_or_default();
        let width = sample.get(first).map_or(0, |row| separator.cells(row).len()).max(names.len());
        // R and pandas give the labels of the rows no name.
        if header.is_some() && names.len() + 1 == width {
            names.insert(0, &model[..0]);
        }
        let mut picked = Vec::new();
        for column in wanted {
            let place = place_of_column(column, &names, width).map_err(|message| Fault::at(text, model, message))?;
            if picked.contains(&place) {
                return Err(Fault::at(text, model, format!("the column {} is chosen twice", quoted(column))));
            }
            picked.push(place);
        }
        note_titles(text, &sample[..header.unwrap_or(first)], notes);
        Ok(Self {
            text,
            body: &text[sample.get(first).map_or(text.len(), |row| offset(text, row))..],
            header: picked.iter().map(|&place| names.get(place).copied().filter(|name| !name.is_empty())).collect(),
            layout: Layout { separator, skipped: 0, width, picked },
        })
    }
}

/// Their places among the lines. Where nothing fits, the lines that do best, so that the error is about those.
fn header_and_first_row(sample: &[&str], wanted: &[String]) -> (Option<usize>, usize) {
    let cells = |line: usize| Separator::of(sample[line]).cells(sample[line]);
    let places = 0..sample.len();
    if wanted.iter().any(|column| !is_digits(column)) {
        let score = |&line: &usize| {
            let cells = cells(line);
            (wanted.iter().filter(|column| cells.contains(&column.as_str())).count(), cells.len() > 1)
        };
        let header = places.rev().max_by_key(score);
        return (header, header.map_or(0, |header| header + 1));
    }
    let numbers = |line: usize| {
        let cells = cells(line);
        let is_pandas_header = cells.strip_prefix(&[""]).is_some_and(is_numbered);
        let chosen = wanted.iter().filter_map(|column| place_of_column(column, &[], cells.len()).ok());
        if is_pandas_header { 0 } else { chosen.filter(|&place| is_number(cells[place])).count() }
    };
    let first = places.clone().find(|&line| numbers(line) > 0).unwrap_or(sample.len().min(1));
    let is_header = |&line: &usize| first == sample.len() || cells(first).len().abs_diff(cells(line).len()) <= 1;
    (first.checked_sub(1).filter(is_header), first)
}
