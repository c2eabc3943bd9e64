//! Betti numbers, as a table or as a list.

use std::collections::BTreeMap;
use std::io::{BufWriter, Write};

use monideal::{BettiTable, BigUint, MultigradedBettiNumbers};

use super::phrases::describe_monomial;
use super::spelling::spell;
use super::{WriteError, unsupported};
use crate::Format;

/// A table with more rows leaves out those that are empty.
const MOST_ROWS: u32 = 10_000;

/// Writes a table: as `text` in Macaulay2's layout; as `rows` or `csv`, a line `i j number` for each number that is not
/// 0; for `latex`; or for `m2`, as a `BettiTally`.
///
/// # Errors
/// If a write fails, or for any other format.
pub fn write_betti_table(table: &BettiTable, format: Format, out: impl Write) -> Result<(), WriteError> {
    let (mut out, mut entries) = (BufWriter::new(out), table.entries());
    match format {
        Format::Text => {
            let cells = cells(table, ["total:", ":", "."]);
            let width = |column: usize| cells.iter().map(|row| row[column].len()).max().unwrap_or(0);
            let widths: Vec<usize> = (0..cells[0].len()).map(width).collect();
            for row in &cells {
                let padded: Vec<String> =
                    row.iter().zip(&widths).map(|(cell, &width)| " ".repeat(width - cell.len()) + cell).collect();
                writeln!(out, "{}", padded.join(" ").trim_end())?;
            }
        }
        Format::Latex => {
            let cells = cells(table, ["\\mathrm{total}", "", "\\cdot"]);
            writeln!(out, "\\begin{{array}}{{r|{}}}", "r".repeat((cells[0].len() - 1).max(1)))?;
            for (number, row) in cells.iter().enumerate() {
                writeln!(out, "{} \\\\{}", row.join(" & "), if number == 0 { " \\hline" } else { "" })?;
            }
            writeln!(out, "\\end{{array}}")?;
        }
        Format::Rows => entries.try_for_each(|(index, degree, number)| writeln!(out, "{index} {degree} {number}"))?,
        Format::Csv => {
            writeln!(out, "i,j,number")?;
            entries.try_for_each(|(index, degree, number)| writeln!(out, "{index},{degree},{number}"))?;
        }
        Format::Macaulay2 => {
            let pairs: Vec<String> = entries.map(|(i, j, number)| format!("({i}, {{{j}}}, {j}) => {number}")).collect();
            writeln!(out, "B = new BettiTally from {{{}}};", pairs.join(", "))?;
        }
        other => return Err(unsupported(other, "a Betti table")),
    }
    Ok(out.flush()?)
}

/// The indices, the totals, and a row for each j − i, each after its label.
fn cells(table: &BettiTable, [total, after_label, zero]: [&str; 3]) -> Vec<Vec<String>> {
    let columns = table.entries().map(|(index, ..)| index + 1).max().unwrap_or(0);
    let (mut totals, mut rows) = (vec![BigUint::ZERO; columns], BTreeMap::new());
    let empty_row = || vec![zero.to_string(); columns];
    for (index, degree, number) in table.entries() {
        totals[index] += number;
        rows.entry(degree - index).or_insert_with(empty_row)[index] = number.to_string();
    }
    let last = rows.keys().next_back().and_then(|last| u32::try_from(last).ok()).filter(|&last| last < MOST_ROWS);
    (0..last.unwrap_or(0)).for_each(|row| _ = rows.entry(row.into()).or_insert_with(empty_row));
    let labelled = |label: String, cells: Vec<String>| std::iter::once(label).chain(cells).collect();
    let head = [
        labelled(String::new(), (0..columns).map(|index| index.to_string()).collect()),
        labelled(total.into(), totals.iter().map(BigUint::to_string).collect()),
    ];
    head.into_iter()
        .chain(rows.into_iter().map(|(row, cells)| labelled(format!("{row}{after_label}"), cells)))
        .collect()
}

/// Writes a line for each number that is not 0: its index, its multidegree and itself. The multidegree is a monomial
/// as `text`, and its exponents as `rows` or `csv`.
///
/// # Errors
/// If a write fails, or for any other format.
pub fn write_multigraded_betti_numbers(
    numbers: &MultigradedBettiNumbers,
    variables: &[String],
    format: Format,
    out: impl Write,
) -> Result<(), WriteError> {
    let mut out = BufWriter::new(out);
    let between = match format {
        Format::Text | Format::Rows => " ",
        Format::Csv => {
            let names: String = spell(format, variables).0.iter().flat_map(|name| [name, ","]).collect();
            writeln!(out, "index,{names}number")?;
            ","
        }
        other => return Err(unsupported(other, "multigraded Betti numbers")),
    };
    for (index, at, number) in numbers.entries() {
        write!(out, "{index}{between}")?;
        if format == Format::Text {
            write!(out, "{} ", describe_monomial(&at.to_vec(), variables))?;
        } else {
            at.to_vec().iter().try_for_each(|exponent| write!(out, "{exponent}{between}"))?;
        }
        writeln!(out, "{number}")?;
    }
    Ok(out.flush()?)
}
