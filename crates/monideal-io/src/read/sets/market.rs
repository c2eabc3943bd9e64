//! Matrix Market files: a symmetric matrix is a graph, and any other has a row for each set.

use super::counted::{miscounted, numbered};
use super::family::Family;
use crate::read::decimal::Decimal;
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::table;

const BANNER: &str = "%%matrixmarket";

pub(super) fn has_banner(text: &str) -> bool {
    text.trim_start().get(..BANNER.len()).is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

/// The row and the column of an entry that is not 0, both from 1, and its line.
type Entry<'a> = (u64, u64, &'a str);

pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Parsed<Family> {
    let banner = text.trim_start().lines().next().filter(|_| has_banner(text)).unwrap_or_default().to_lowercase();
    let is_symmetric = banner.contains("symmetric") || banner.contains("hermitian");
    let mut lines = table::lines(text);
    let header = lines.next().unwrap_or(&text[text.len()..]);
    let sizes: Option<Vec<u64>> = header.split_whitespace().map(|size| size.parse().ok()).collect();
    let (rows, columns, mut entries) = match sizes.as_deref() {
        Some(&[rows, columns, count]) => (rows, columns, listed(text, header, lines, [rows, columns], count)?),
        Some(&[rows, columns]) if banner.contains("array") && !banner.contains("skew") => {
            (rows, columns, dense(text, header, lines, [rows, columns], is_symmetric)?)
        }
        _ => return Err(Fault::at(text, header, "expected the numbers of rows, columns and entries")),
    };
    let mut family = Family::default();
    if is_symmetric {
        for &(row, column, line) in &entries {
            [row, column].iter().try_for_each(|end| family.push(&end.to_string(), text, line))?;
            family.end_set();
        }
        let has_loops = entries.iter().any(|(row, column, _)| row == column);
        notes.extend(has_loops.then(|| "an entry on the diagonal was read as a loop: a set of one element".into()));
        return Ok(family);
    }
    entries.sort_unstable();
    for set in entries.chunk_by(|a, b| a.0 == b.0) {
        set.iter().try_for_each(|(_, column, line)| family.push(&column.to_string(), text, line))?;
        family.end_set();
    }
    if (family.len() as u64) < rows {
        notes.push("a row with no entry was read as the empty set, which nothing meets".into());
        family.end_set();
    }
    notes.extend((rows == columns).then(|| {
        "each row of the square matrix was read as a set; for each entry as an edge, declare it `symmetric`".into()
    }));
    Ok(family)
}

fn is_zero(text: &str, values: &[&str]) -> Parsed<bool> {
    values.iter().try_fold(!values.is_empty(), |is_zero, word| {
        let value =
            Decimal::parse(word).ok_or_else(|| Fault::at(text, word, format!("{} is not a number", quoted(word))))?;
        Ok(is_zero && Some(value) == Decimal::parse("0"))
    })
}

fn listed<'a>(
    text: &str,
    header: &str,
    lines: impl Iterator<Item = &'a str>,
    sizes: [u64; 2],
    count: u64,
) -> Parsed<Vec<Entry<'a>>> {
    let (mut entries, mut found) = (Vec::new(), 0);
    for line in lines {
        let [row, column, ref values @ ..] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(Fault::at(text, line, "an entry has a row and a column"));
        };
        let index = |word, most| numbered(text, word, most).map(|digits| digits.parse().unwrap_or_default());
        let entry = (index(row, sizes[0])?, index(column, sizes[1])?, line);
        entries.extend((!is_zero(text, values)?).then_some(entry));
        found += 1;
    }
    if found as u64 == count { Ok(entries) } else { Err(miscounted(text, header, count as usize, found)) }
}

/// A value a line, column by column; of a symmetric matrix only those on and below the diagonal.
fn dense<'a>(
    text: &str,
    header: &str,
    lines: impl Iterator<Item = &'a str> + Clone,
    [rows, columns]: [u64; 2],
    is_symmetric: bool,
) -> Parsed<Vec<Entry<'a>>> {
    let count =
        if is_symmetric { rows.saturating_mul(rows.saturating_add(1)) / 2 } else { rows.saturating_mul(columns) };
    let found = lines.clone().count();
    if found as u64 != count {
        return Err(miscounted(text, header, count as usize, found));
    }
    let places =
        (1..=columns).flat_map(|column| (if is_symmetric { column } else { 1 }..=rows).map(move |row| (row, column)));
    let mut entries = Vec::new();
    for (line, (row, column)) in lines.zip(places) {
        let values: Vec<&str> = line.split_whitespace().collect();
        entries.extend((!is_zero(text, &values)?).then_some((row, column, line)));
    }
    Ok(entries)
}
