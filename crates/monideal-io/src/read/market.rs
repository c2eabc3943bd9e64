//! Matrix Market files. A symmetric matrix is a graph; any other has a row for each set, monomial or point.

use monideal::{Arrange, Monomials};

use super::decimal::{Decimal, integer};
use super::error::{Fault, Parsed, quoted};
use super::limits::MAX_VARIABLES;
use super::sets::counted::{miscounted, numbered};
use super::sets::family::Family;
use super::table::{self, check_width};
use crate::read::advice::{Advice, Notes};

const BANNER: &str = "%%matrixmarket";

pub(super) fn has_banner(text: &str) -> bool {
    text.trim_start().get(..BANNER.len()).is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

/// A place in the matrix, from 1, with what stands there. A pattern has no values, and a complex matrix two.
#[derive(Clone)]
struct Entry<'a> {
    row: u64,
    column: u64,
    values: &'a str,
    is_zero: bool,
}

pub(super) struct Matrix<'a> {
    text: &'a str,
    header: &'a str,
    rows: u64,
    columns: u64,
    /// Then only the entries on one side of the diagonal are given.
    is_symmetric: bool,
    /// Then every entry is given, zeros too.
    is_array: bool,
    entries: Vec<Entry<'a>>,
}

impl<'a> Matrix<'a> {
    pub(super) fn of(text: &'a str) -> Parsed<Self> {
        let banner = text.trim_start().lines().next().filter(|_| has_banner(text)).unwrap_or_default().to_lowercase();
        let is_symmetric = banner.contains("symmetric") || banner.contains("hermitian");
        let mut lines = table::lines(text);
        let header = lines.next().unwrap_or(&text[text.len()..]);
        let sizes: Option<Vec<u64>> = header.split_whitespace().map(|size| size.parse().ok()).collect();
        let (rows, columns, count) = match sizes.as_deref() {
            Some(&[rows, columns, count]) => (rows, columns, Some(count)),
            Some(&[rows, columns]) if banner.contains("array") && !banner.contains("skew") => (rows, columns, None),
            _ => return Err(Fault::at(text, header, "expected the numbers of rows, columns and entries")),
        };
        if is_symmetric && rows != columns {
            return Err(Fault::at(text, header, "a symmetric matrix has as many rows as columns"));
        }
        let mut matrix = Self { text, header, rows, columns, is_symmetric, is_array: count.is_none(), entries: vec![] };
        let triangle = rows.saturating_mul(rows.saturating_add(1)) / 2;
        let promised = count.unwrap_or(if is_symmetric { triangle } else { rows.saturating_mul(columns) });
        let found = lines.clone().count();
        if found as u64 != promised {
            return Err(miscounted(text, header, promised as usize, found));
        }
        matrix.entries = if matrix.is_array { matrix.by_columns(lines) } else { matrix.by_coordinates(lines) }?;
        Ok(matrix)
    }

    fn entry(&self, row: u64, column: u64, values: &'a str) -> Parsed<Entry<'a>> {
        let mut is_zero = !values.is_empty();
        for word in values.split_whitespace() {
            let no_number = || Fault::at(self.text, word, format!("{} is not a number", quoted(word)));
            is_zero &= Some(Decimal::parse(word).ok_or_else(no_number)?) == Decimal::parse("0");
        }
        Ok(Entry { row, column, values, is_zero })
    }

    fn by_coordinates(&self, lines: impl Iterator<Item = &'a str>) -> Parsed<Vec<Entry<'a>>> {
        let first_word = |text: &'a str| text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        let index = |word, most| numbered(self.text, word, most).map(|digits| digits.parse().unwrap_or_default());
        let entry = |line: &'a str| {
            let (row, rest) = first_word(line.trim());
            let (column, values) = first_word(rest.trim_start());
            if column.is_empty() {
                return Err(Fault::at(self.text, line, "an entry has a row and a column"));
            }
            self.entry(index(row, self.rows)?, index(column, self.columns)?, values.trim_start())
        };
        lines.map(entry).collect()
    }

    fn by_columns(&self, lines: impl Iterator<Item = &'a str>) -> Parsed<Vec<Entry<'a>>> {
        let first_row = |column| if self.is_symmetric { column } else { 1 };
        let places =
            (1..=self.columns).flat_map(|column| (first_row(column)..=self.rows).map(move |row| (row, column)));
        lines.zip(places).map(|(line, (row, column))| self.entry(row, column, line.trim())).collect()
    }

    /// With the other side of a symmetric matrix, row by row.
    fn all_entries(&self) -> Vec<Entry<'a>> {
        let mirrored = self.entries.iter().filter(|entry| self.is_symmetric && entry.row != entry.column);
        let mut all = self.entries.clone();
        all.extend(mirrored.map(|entry| Entry { row: entry.column, column: entry.row, ..entry.clone() }));
        all.arrange_with(|a, b| (a.row, a.column).cmp(&(b.row, b.column)));
        all
    }

    fn has_values(&self) -> bool {
        let is_one = |entry: &Entry| entry.values.is_empty() || Decimal::parse(entry.values) == Decimal::parse("1");
        !self.entries.iter().all(|entry| entry.is_zero || is_one(entry))
    }

    /// SciPy declares any array symmetric that happens to be, so one with other numbers than 0 and 1 is no graph.
    pub(super) fn is_graph(&self) -> bool {
        self.is_symmetric && !(self.is_array && self.has_values())
    }

    pub(super) fn family(&self, notes: &mut Notes) -> Parsed<Family> {
        let mut family = Family::default();
        family.vertices = 1..self.columns.saturating_add(1);
        let push = |family: &mut Family, number: u64| family.push(&number.to_string(), self.text, self.header);
        let mut entries: Vec<&Entry> = self.entries.iter().filter(|entry| !entry.is_zero).collect();
        if self.is_symmetric {
            for entry in &entries {
                push(&mut family, entry.row)?;
                push(&mut family, entry.column)?;
                family.end_set();
            }
            let has_loops = entries.iter().any(|entry| entry.row == entry.column);
            notes.extend(has_loops.then(|| "an entry on the diagonal was read as a loop: a set of one element".into()));
            return Ok(family);
        }
        entries.arrange_by(|entry| entry.row);
        for set in entries.chunk_by(|a, b| a.row == b.row) {
            set.iter().try_for_each(|entry| push(&mut family, entry.column))?;
            family.end_set();
        }
        if (family.len() as u64) < self.rows {
            notes.push("a row with no entry was read as the empty set, which nothing meets".into());
            family.end_set();
        }
        notes.extend(self.doubt_about_square("set"));
        Ok(family)
    }

    fn doubt_about_square(&self, row: &str) -> Option<Advice> {
        (self.rows == self.columns && !self.is_symmetric).then(|| {
            format!(
                "each row of the square matrix was read as a {row}; for each entry as an edge, declare it `symmetric`"
            )
            .into()
        })
    }

    pub(super) fn exponents(&self, initial: bool, notes: &mut Notes) -> Parsed<Monomials> {
        check_width(self.text, self.header, self.columns.min(MAX_VARIABLES as u64 + 1) as usize)?;
        let power = |entry: &Entry| {
            let fault = |message| Fault::at(self.text, entry.values, message);
            let (is_negative, size) =
                integer(if entry.values.is_empty() { "1" } else { entry.values }).map_err(fault)?;
            if is_negative && !initial {
                return Err(fault(format!("the exponent {} is negative", quoted(entry.values))));
            }
            Ok((entry.column as usize - 1, if is_negative { 0u32.into() } else { size }))
        };
        let mut monomials = Monomials::new(self.columns as usize);
        for row in self.all_entries().chunk_by(|a, b| a.row == b.row) {
            monomials.push(row.iter().map(power).collect::<Parsed<Vec<_>>>()?);
        }
        if (monomials.len() as u64) < self.rows {
            notes.push("a row with no entry was read as the monomial 1".into());
            monomials.push::<u32>([]);
        }
        notes.extend(self.doubt_about_square("monomial").filter(|_| !self.is_array));
        Ok(monomials)
    }

    /// The cells of each row.
    pub(super) fn table(&self) -> Parsed<Vec<Vec<&'a str>>> {
        if !self.is_array {
            let message = "a Matrix Market file of coordinates is not read as points";
            return Err(Fault::at(self.text, self.header, message).help("save the points as a dense array"));
        }
        let cells = |row: &[Entry<'a>]| row.iter().map(|entry| entry.values).collect();
        Ok(self.all_entries().chunk_by(|a, b| a.row == b.row).map(cells).collect())
    }
}
