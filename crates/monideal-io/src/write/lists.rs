//! Sets and points, one a line.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use super::Writer;
use super::entry::Entry;
use super::syntax::Syntax;
use crate::Number;
use crate::read::error::quoted;
use crate::read::sets::separates;

/// In quotes, where a reader would split it or take it for a comment.
fn as_element(name: &str) -> String {
    let is_comment = ["%", "//", "--"].contains(&name) || name.starts_with("%%");
    let needs_quotes = name.is_empty()
        || is_comment
        || name.contains(separates)
        || name.starts_with(['"', '#', '{', '[', '(', '}', ']', ')']);
    if needs_quotes { format!("\"{}\"", name.replace('"', "\"\"")) } else { name.into() }
}

fn for_spreadsheet(name: &str) -> String {
    let as_text = |cell: &str| {
        let is_formula = cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        format!("{}{cell}", if is_formula && cell.parse::<Number>().is_err() { "'" } else { "" })
    };
    name.split_inclusive([',', ';', '\t', '\n', '\r']).map(as_text).collect()
}

/// Writes a line `ELEMENT VALUE` for each element, with the names as [`Writer::sets`] or
/// [`Writer::sets_for_spreadsheet`] has them.
///
/// # Errors
/// If `out` fails.
pub fn write_by_element(
    names: &[String],
    values: impl IntoIterator<Item = impl Display>,
    is_for_spreadsheet: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    for (name, value) in names.iter().zip(values) {
        let name = if is_for_spreadsheet { for_spreadsheet(name) } else { name.clone() };
        writeln!(out, "{} {value}", as_element(&name))?;
    }
    out.flush()
}

impl Writer {
    /// Each vector is a set, written on a line as the names of its variables. The empty set is an empty line.
    pub fn sets(names: &[String]) -> Self {
        let names: Arc<[String]> = names.iter().map(|name| as_element(name)).collect();
        Self::custom(names.len(), move || Syntax::lines(" ", false, Entry::Element(names.clone())))
    }

    /// As [`sets`](Self::sets), for a file that a spreadsheet will open: an apostrophe stands before whatever that
    /// would run as a formula, and [`note`](Self::note) says so.
    pub fn sets_for_spreadsheet(names: &[String]) -> Self {
        let safe: Vec<String> = names.iter().map(|name| for_spreadsheet(name)).collect();
        let note = names.iter().zip(&safe).find(|(name, safe)| name != safe).map(|(name, safe)| {
            format!("a spreadsheet would run names such as {} as formulas; wrote {}", quoted(name), quoted(safe))
        });
        Self { note, ..Self::sets(&safe) }
    }

    /// Each vector is a point, written on a line. Its entries count from 1 into the `values` of their objectives,
    /// as those of [`monideal::LocalBounds`] do.
    pub fn points(values: &[Vec<Number>], separator: char) -> Self {
        let entry = Entry::Coordinate(values.into());
        Self::custom(values.len(), move || Syntax::lines(&separator.to_string(), true, entry.clone()))
    }
}
