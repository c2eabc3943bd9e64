//! Tables of real-valued points, with one front or several.

use super::decode::decode;
use super::error::{Fault, Parsed, line_number, offset, quoted};
use super::kind::{self, Extension, Kind, embedded};
use super::market::Matrix;
use super::session::has_prompts;
use super::table::{self, Bracketed, Grid, Grouping, Layout, Separator, place_of_column};
use crate::read::advice::{Notes, Remedy, advice};
use crate::{Input, Number, ReadError, default_names};

/// A column of such a name says where a point comes from, and is seldom an objective.
const BOOKKEEPING: [&str; 10] =
    ["run", "set", "seed", "front", "trial", "generation", "iteration", "id", "index", "number"];

/// The points of a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Points {
    /// One point after another.
    pub values: Vec<Number>,
    /// What separates the values of a line, for results to be written alike.
    pub separator: char,
}

/// Reads one point a line, or in each innermost bracket. The variables are the names of the columns, or else `x1`,
/// `x2`, … An empty input has no points and no columns.
///
/// # Errors
/// If the input is not text, rows differ in length, or a value is missing, NaN or no number.
pub fn read_points(bytes: &[u8]) -> Result<Input<Points>, ReadError> {
    PointReader::default().points(bytes)
}

/// How to read points. By default every column is an objective, but for an index or labels in the first.
///
/// ```
/// let reader = monideal_io::PointReader::default().columns(&["delay".into(), "2".into()]);
/// let input = reader.points(b"method,cost,delay\nfast,1,5\n")?;
/// assert_eq!(input.variables, ["delay", "cost"]);
/// # Ok::<(), monideal_io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PointReader {
    columns: Vec<String>,
}

/// The values of rows, as they are read.
#[derive(Default)]
struct Values<'a> {
    values: Vec<Number>,
    grouping: Grouping<'a>,
    rows: usize,
    /// The first cell of each front but the first, and the number of values before it.
    later_fronts: Vec<(usize, usize)>,
}

impl PointReader {
    /// Takes only these columns, in this order: by name, or by number from 1 among all that the input has, as
    /// in `3` or `3-5`.
    #[must_use]
    pub fn columns(self, columns: &[String]) -> Self {
        Self { columns: columns.into() }
    }

    /// All points of the input, as [`read_points`] gives them. Where there may be several fronts, a note says so.
    ///
    /// # Errors
    /// As for [`read_points`], and if a column is not there.
    pub fn points(&self, bytes: &[u8]) -> Result<Input<Points>, ReadError> {
        self.read(bytes, |text, points, later_fronts, notes| {
            notes.extend(later_fronts.first().map(|&(at, _)| {
                let (line, count) = (line_number(text, at), later_fronts.len() + 1);
                advice![
                    format!("another front may start in line {line}; all {count} were read as one, and "),
                    Remedy::Fronts,
                    " keeps them apart"
                ]
            }));
            points
        })
    }

    /// Each front of the input. Empty lines or comments separate them, as in the files of moocore and of WFG.
    ///
    /// # Errors
    /// As for [`points`](Self::points).
    pub fn fronts(&self, bytes: &[u8]) -> Result<Input<Vec<Points>>, ReadError> {
        self.read(bytes, |_, Points { mut values, separator }, later_fronts, _| {
            let first = (!values.is_empty()).then_some(0);
            let starts = first.into_iter().chain(later_fronts.iter().map(|&(_, start)| start));
            let mut fronts: Vec<_> =
                starts.rev().map(|start| Points { values: values.split_off(start), separator }).collect();
            fronts.reverse();
            fronts
        })
    }

    fn read<T>(
        &self,
        bytes: &[u8],
        arrange: impl FnOnce(&str, Points, &[(usize, usize)], &mut Notes) -> T,
    ) -> Result<Input<T>, ReadError> {
        let mut notes = Vec::new();
        let text = &*decode(bytes, &mut notes)?;
        let list = Bracketed::of(text).or_else(|| has_prompts(text).then(|| embedded::list(text, &mut notes))?);
        let (reader, mut values) = (Self { columns: table::columns_of(text, &self.columns) }, Values::default());
        let read = kind::detect(text, &Extension::default()).and_then(|kind| match (kind, &list) {
            (Kind::Problem | Kind::Graph6, _) => {
                Err(Fault::new(0..1, "this is a graph or a family of sets, not points"))
            }
            (Kind::Market, _) => reader.in_market(text, &mut values),
            (_, Some(list)) => reader.in_brackets(&list.text, &mut values),
            (_, None) => reader.in_lines(text, &mut values, &mut notes),
        });
        let (names, separator) = read.map_err(|fault| fault.locate(text))?;
        let source = list.as_ref().map_or(text, |list| &list.text);
        values.grouping.check_measurements(source, &mut notes).map_err(|fault| fault.locate(text))?;
        let value = arrange(text, Points::new(values.values, separator), &values.later_fronts, &mut notes);
        Ok(Input::new(names, value, notes))
    }

    /// Takes a row whose columns have no names.
    fn push_row<'a>(&self, text: &str, cells: &[&'a str], starts_front: bool, values: &mut Values<'a>) -> Parsed<()> {
        let chosen = |column: &String| {
            let place = place_of_column(column, &[], cells.len());
            place.map(|place| cells[place]).map_err(|message| Fault::at(text, cells.first().unwrap_or(&text), message))
        };
        let picked: Vec<&str> = self.columns.iter().map(chosen).collect::<Parsed<_>>()?;
        values.push(text, if picked.is_empty() { cells } else { &picked }, starts_front)
    }

    fn numbered_names(&self, width: usize) -> Vec<String> {
        default_names(if self.columns.is_empty() { width } else { self.columns.len() })
    }

    fn in_brackets<'a>(&self, text: &'a str, values: &mut Values<'a>) -> Parsed<(Vec<String>, Separator)> {
        let push = |cells: &[&'a str], starts_front| self.push_row(text, cells, starts_front, values);
        let width = table::bracketed_rows(text, text, None, push)?;
        Ok((self.numbered_names(width), Separator(text.contains(',').then_some(b','))))
    }

    fn in_market<'a>(&self, text: &'a str, values: &mut Values<'a>) -> Parsed<(Vec<String>, Separator)> {
        let rows = Matrix::of(text)?.table()?;
        rows.iter().try_for_each(|cells| self.push_row(text, cells, false, values))?;
        Ok((self.numbered_names(rows.first().map_or(0, Vec::len)), Separator(None)))
    }

    fn grid<'a>(&self, text: &'a str, notes: &mut Notes) -> Parsed<Grid<'a>> {
        if !self.columns.is_empty() && table::lines(text).next().is_some() {
            return Grid::of_columns(text, &self.columns, notes);
        }
        let grid = Grid::new(text, false, notes)?;
        let is_bookkeeping = |name: &&&str| BOOKKEEPING.iter().any(|word| word.eq_ignore_ascii_case(name));
        notes.extend(grid.header.iter().flatten().find(is_bookkeeping).map(|name| {
            advice![
                format!("the column {} was read as an objective; ", quoted(name)),
                Remedy::Columns,
                " names the objectives"
            ]
        }));
        Ok(grid)
    }

    fn in_lines<'a>(
        &self,
        text: &'a str,
        values: &mut Values<'a>,
        notes: &mut Notes,
    ) -> Parsed<(Vec<String>, Separator)> {
        let body = table::below_counts(text);
        notes.extend(body.map(|_| "the numbers above the points count them, and were skipped".into()));
        notes.extend(table::doubt_about_comments(text));
        let shift = |fault: Fault| fault.shifted(offset(text, body.unwrap_or(text)));
        let grid = Grid { text, ..self.grid(body.unwrap_or(text), notes).map_err(shift)? };
        let (mut buffer, mut end) = (Vec::new(), offset(text, grid.body));
        for line in grid.lines() {
            let follows_gap = text[end..offset(text, line)].bytes().filter(|&byte| byte == b'\n').nth(1).is_some();
            values.push(text, grid.cells(line, &mut buffer)?, follows_gap)?;
            end = offset(text, line) + line.len();
        }
        Ok((names_of(&grid), grid.layout.separator))
    }

    /// For input that is answered a line at a time.
    #[doc(hidden)]
    pub fn by_line(self) -> PointLines {
        PointLines { reader: self, head: String::new(), known: None, lines: 0 }
    }
}

fn names_of(grid: &Grid) -> Vec<String> {
    match &grid.header {
        Some(names) => names.iter().map(|name| name.to_string()).collect(),
        None => default_names(grid.layout.values()),
    }
}

impl<'a> Values<'a> {
    fn push(&mut self, text: &str, cells: &[&'a str], starts_front: bool) -> Parsed<()> {
        let first = cells.first().filter(|_| starts_front && self.rows > 0);
        self.later_fronts.extend(first.map(|cell| (offset(text, cell), self.values.len())));
        self.rows += 1;
        for cell in cells {
            let help = || advice!["mend the value, delete the row, or name the objectives with ", Remedy::Columns];
            let fault = |message| Fault::at(text, cell, format!("row {}: {message}", self.rows)).help(help());
            self.values.push(Number::new(cell).map_err(fault)?);
            self.grouping.see(cell);
        }
        Ok(())
    }
}

impl Points {
    fn new(values: Vec<Number>, Separator(separator): Separator) -> Self {
        let separator = match separator {
            Some(b',') | None if values.iter().any(|value| value.text.contains(',')) => ';',
            Some(separator @ (b',' | b';' | b'\t')) => separator.into(),
            _ => ' ',
        };
        Self { values, separator }
    }
}

/// Reads a table as its lines come. The lines up to its first row settle its layout.
#[doc(hidden)]
pub struct PointLines {
    reader: PointReader,
    /// The lines before the first row.
    head: String,
    known: Option<(Vec<String>, Layout)>,
    lines: usize,
}

impl PointLines {
    /// The point of the next line, if it has one.
    pub fn point(&mut self, bytes: &[u8]) -> Result<Option<Input<Points>>, ReadError> {
        self.lines += 1;
        let (number, mut notes) = (self.lines, Vec::new());
        let text = &*decode(bytes, &mut notes).map_err(|error| error.in_line(number))?;
        let Some(line) = table::lines(text).next() else { return Ok(None) };
        if Bracketed::of(text).is_some() {
            return self.reader.points(bytes).map(Some).map_err(|error| error.in_line(number));
        } else if self.known.is_none() {
            self.settle(line, &mut notes).map_err(|error| error.in_line(number))?;
        }
        let Some((names, layout)) = &self.known else { return Ok(None) };
        let (mut values, mut buffer) = (Values { rows: number - 1, ..Values::default() }, Vec::new());
        // Lines that are typed need not keep to one separator.
        let mut layout = layout.clone();
        layout.separator = if layout.separator.cells(line).len() > 1 { layout.separator } else { Separator::of(line) };
        let read = layout.cells(text, line, &mut buffer).and_then(|cells| values.push(text, cells, false));
        read.and_then(|()| values.grouping.check_measurements(text, &mut Vec::new()))
            .map_err(|fault| fault.locate(text).in_line(number))?;
        Ok(Some(Input::new(names.clone(), Points::new(values.values, layout.separator), notes)))
    }

    fn settle(&mut self, line: &str, notes: &mut Notes) -> Result<(), ReadError> {
        self.head.extend([line, "\n"]);
        let cells = Separator::of(line).cells(line);
        let starts_as_number = |cell: &&str| cell.starts_with(|c: char| c.is_numeric() || "-+.".contains(c));
        let is_pandas_header = cells.strip_prefix(&[""]).is_some_and(table::is_numbered);
        if !is_pandas_header && (table::is_row(line) || cells.iter().any(starts_as_number)) {
            self.reader.columns = table::columns_of(&self.head, &self.reader.columns);
            let grid = self.reader.grid(&self.head, notes).map_err(|fault| fault.locate(&self.head))?;
            self.known = grid.lines().next().map(|_| (names_of(&grid), grid.layout.clone()));
        }
        Ok(())
    }
}
