//! Families of sets, for minimal hitting sets.
//!
//! An input that says what it is, by a header or by rows that no family of sets would have, is read as that. Code gives
//! its one list of lists, or is refused. Any other input has a set in each line or bracket, and `doubts` tells the user
//! what else it may be.

pub(super) mod counted;
mod doubts;
pub(super) mod family;
pub(super) mod graph6;
mod incidence;
pub(super) mod json;
mod rows;
mod tidy;

use std::borrow::Cow;
use std::path::Path;
use std::str::FromStr;

use monideal::Monomials;
use rustc_hash::FxHashMap;

use super::decode::decode;
use super::error::{Fault, Parsed, offset};
use super::kind::named::Named;
use super::kind::{self, Extension, Kind, code, embedded};
use super::market::Matrix;
use super::nested::is_json_object;
use super::table::{self, Bracketed};
use crate::read::advice::{Notes, Remedy, advice};
use crate::{Input, ReadError};
use family::Family;
pub(crate) use rows::separates;
use tidy::Shape;

/// A way to write a family of sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetFormat {
    /// A set in each line or innermost bracket.
    Sets,
    /// A row of 0 and 1 for each set. The elements are the names of the columns, or their numbers from 1.
    Incidence,
    /// Each line starts with its length. The numbers of elements and sets may stand above.
    Sized,
    /// A graph with lines `e 1 2`, or a formula with no negation whose clauses end in 0.
    Dimacs,
    /// A set a line, under a line such as `p hs 4 3`.
    Pace,
    /// Matrix Market: the edges of a symmetric matrix, or the rows of any other.
    Mtx,
    /// A list of lists, or an object that has one.
    Json,
    /// One graph in nauty's graph6 or sparse6, whose vertices are numbered from 0.
    Graph6,
    /// A formula such as `a & (b | c)`, for [`SetReader::model`].
    Formula,
    /// A fault tree in Open-PSA's XML, for [`SetReader::model`].
    OpenPsa,
}

impl SetFormat {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Sets,
        Self::Incidence,
        Self::Sized,
        Self::Dimacs,
        Self::Pace,
        Self::Mtx,
        Self::Json,
        Self::Graph6,
        Self::Formula,
        Self::OpenPsa,
    ];

    /// The name that the command line and Python take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sets => "sets",
            Self::Incidence => "incidence",
            Self::Sized => "sized",
            Self::Dimacs => "dimacs",
            Self::Pace => "pace",
            Self::Mtx => "mtx",
            Self::Json => "json",
            Self::Graph6 => "graph6",
            Self::Formula => "formula",
            Self::OpenPsa => "open-psa",
        }
    }
}

impl FromStr for SetFormat {
    type Err = monideal::Error;

    fn from_str(name: &str) -> monideal::Result<Self> {
        crate::notation::format::by_name(Self::ALL, Self::name, name)
    }
}

/// Reads one set a line, as numbers or names with spaces or commas between them, or any other [`SetFormat`] that
/// the input shows.
///
/// The elements become the variables, in natural order, and each set the product of its elements. A name with a
/// space goes in quotes, or between commas. Blank lines and lines that start with `#` are skipped, and the empty set
/// is `{}`. An empty input has no sets.
///
/// # Errors
/// If the input is not text, is code, markup or prose, a quote or bracket is not closed, a header is not true, or there are too many elements.
pub fn read_sets(bytes: &[u8]) -> Result<Input<Monomials>, ReadError> {
    SetReader::default().sets(bytes)
}

/// How to read sets, where [`read_sets`] cannot know.
///
/// ```
/// use monideal_io::{SetFormat, SetReader};
///
/// let input = SetReader::default().format(SetFormat::Sized).sets(b"2 0 1\n2 1 4\n")?;
/// assert_eq!(input.variables, ["0", "1", "4"]);
/// # Ok::<(), monideal_io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SetReader {
    pub(super) format: Option<SetFormat>,
    pub(super) top: Option<String>,
    shape: Shape,
    extension: Extension,
}

impl SetReader {
    /// Takes the input to be in this format.
    #[must_use]
    pub fn format(self, format: SetFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Takes what the file's extension says, where the content leaves a doubt: `.g6` is graph6, and `.csv` a table.
    #[must_use]
    pub fn file_name(self, path: &Path) -> Self {
        Self { extension: Extension::of(path), ..self }
    }

    /// Skips the first line of a table.
    #[must_use]
    pub fn header(mut self) -> Self {
        self.shape.has_header = true;
        self
    }

    /// Takes only these columns of a table: by their names in its header, or by number from 1, as in `3` or `3-5`.
    #[must_use]
    pub fn columns(mut self, columns: &[String]) -> Self {
        self.shape.columns = columns.into();
        self
    }

    /// Solves this gate of a formula. By default it is the one that no other uses.
    #[must_use]
    pub fn top(self, gate: &str) -> Self {
        Self { top: Some(gate.into()), ..self }
    }

    /// The sets, as [`read_sets`] gives them.
    ///
    /// # Errors
    /// As for [`read_sets`], and if a column is not there.
    pub fn sets(&self, bytes: &[u8]) -> Result<Input<Monomials>, ReadError> {
        let mut notes = Vec::new();
        self.sets_in(&decode(bytes, &mut notes)?, notes)
    }

    pub(super) fn sets_in(&self, text: &str, mut notes: Notes) -> Result<Input<Monomials>, ReadError> {
        let family = self.family(text, &mut notes).map_err(|fault| fault.locate(text))?;
        notes.extend((family.len() == 0).then(|| "the input has no sets".into()));
        let (elements, sets) = family.finish();
        Ok(Input::new(elements, sets, notes).with_note_on_spellings())
    }

    pub(super) fn family(&self, text: &str, notes: &mut Notes) -> Parsed<Family> {
        let kind = match self.format {
            None => kind::detect(text, &self.extension)?,
            Some(SetFormat::Dimacs | SetFormat::Pace) => Kind::Problem,
            Some(SetFormat::Graph6) => Kind::Graph6,
            Some(SetFormat::Mtx) => Kind::Market,
            Some(SetFormat::Json) => Kind::Json,
            Some(SetFormat::Sets | SetFormat::Incidence | SetFormat::Sized) => Kind::Text,
            Some(SetFormat::Formula | SetFormat::OpenPsa) => {
                return Err(ReadError::new("this job takes a family of sets, and no formula").into());
            }
        };
        self.family_of_kind(kind, text, notes)
    }

    pub(super) fn family_of_kind(&self, kind: Kind, text: &str, notes: &mut Notes) -> Parsed<Family> {
        match kind {
            Kind::Problem if self.format == Some(SetFormat::Dimacs) => counted::problem(text, "cnf", notes),
            Kind::Problem => counted::problem(text, "hs", notes),
            Kind::Graph6 => graph6::read(text),
            Kind::Market => Matrix::of(text)?.family(notes),
            Kind::Json => tidy::family(text, &json::rows(text, notes)?, notes),
            Kind::Text => self.in_text(text, notes),
        }
    }

    fn in_text(&self, text: &str, notes: &mut Notes) -> Parsed<Family> {
        let is_whole = !self.shape.has_header && self.shape.columns.is_empty();
        let is_plain = || !incidence::is_evident(text) && matches!(self.format, None | Some(SetFormat::Sets));
        if let Some(family) = (is_whole && is_plain()).then(|| Family::of_plain_numbers(text.as_bytes())).flatten() {
            return self.with_doubts(family, false, text, notes);
        }
        let named = (is_whole && self.format.is_none()).then(|| Named::of(text)).flatten();
        let without_names = named.as_ref().map_or(text, |named| &named.text);
        let mut list = Bracketed::of(without_names).filter(|_| !is_json_object(text));
        match self.sign_of_code(list.as_ref().map_or(without_names, |list| &list.text)) {
            Some(refusal) => {
                let embedded = embedded::list(text, notes).filter(|list| self.sign_of_code(&list.text).is_none());
                list = Some(embedded.ok_or(refusal)?);
            }
            None => notes.extend(named.as_ref().and_then(|named| named.note.clone())),
        }
        match list {
            Some(list) => self.in_list(&list, notes),
            None => self.in_table(without_names, false, notes),
        }
    }

    pub(super) fn in_list(&self, list: &Bracketed, notes: &mut Notes) -> Parsed<Family> {
        let family = self.in_table(&list.text, true, notes)?;
        if list.is_called(&["graph", "weighted"])
            && !list.is_called(&["hyper"])
            && family.sets().any(|set| set.len() > 2)
        {
            let message = "this is a graph, but not each entry of its list is the two ends of an edge";
            return Err(Fault::at(&list.text, list.text.trim(), message).help("write its edges one a line"));
        }
        Ok(family)
    }

    /// What the user has said about the table, or its name, makes it data.
    fn sign_of_code(&self, text: &str) -> Option<Fault> {
        if self.format.is_some() || !self.shape.columns.is_empty() {
            return None;
        }
        let header = table::lines(text).next().filter(|_| self.shape.has_header);
        let header = header.map(|line| 0..offset(text, line) + line.len());
        let body = &*header.map_or(Cow::from(text), |header| table::blanked(text, &[header]).into());
        code::sign(body, self.extension.is_among(&["csv", "tsv"]) || rows::is_regular_table(body))
    }

    fn in_table(&self, table: &str, is_bracketed: bool, notes: &mut Notes) -> Parsed<Family> {
        let shape = Shape { columns: table::columns_of(table, &self.shape.columns), ..self.shape };
        let is_incidence = self.format.is_none() && incidence::is_evident(&incidence::with_digits(table));
        if is_incidence {
            let note = advice![
                "each row of 0 and 1 was read as the set of its columns with 1; ",
                Remedy::Format("sets"),
                " reads 0 and 1 as elements"
            ];
            notes.push(note);
        }
        if is_incidence || self.format == Some(SetFormat::Incidence) {
            incidence::read(&incidence::with_digits(table), &shape.columns, notes)
        } else if self.format == Some(SetFormat::Sized) {
            counted::sized(table, &rows::of_table(table, false, notes)?, self.shape.has_header)
        } else {
            let may_guess = self.format.is_none();
            notes.extend(table::doubt_about_comments(table));
            let mut rows = rows::of_table(table, may_guess, notes)?;
            let had_header = tidy::select(table, &mut rows, &shape, may_guess && !is_bracketed, notes)?;
            self.with_doubts(tidy::family(table, &rows, notes)?, had_header || is_bracketed, table, notes)
        }
    }

    fn with_doubts(&self, family: Family, has_header: bool, text: &str, notes: &mut Notes) -> Parsed<Family> {
        if self.format.is_none() {
            doubts::expect_no_matrix(&family)?;
            notes.extend(doubts::notes(&family, has_header));
            notes.extend(graph6::is_possible(text).then(graph6::doubt));
        }
        Ok(family)
    }
}

/// Each line or bracket as it stands.
fn literal(text: &str) -> Parsed<Family> {
    let mut family = Family::default();
    for row in rows::by_words(text, text.split('\n').filter(|line| !line.starts_with('#')))? {
        row.cells.iter().try_for_each(|cell| family.push(cell, text, row.place))?;
        family.end_set();
    }
    Ok(family)
}

/// Sets as we write them, whose elements are all among `names`, in the ring of those.
pub(crate) fn read_sets_of(bytes: &[u8], names: &[String]) -> Result<Monomials, ReadError> {
    let text = &*decode(bytes, &mut Vec::new())?;
    let family = Family::of_plain_numbers(text.as_bytes()).map_or_else(|| literal(text), Ok);
    let (elements, sets) = family.map_err(|fault| fault.locate(text))?.finish();
    let places: FxHashMap<&String, usize> = names.iter().zip(0..).collect();
    let target: Option<Vec<usize>> = elements.iter().map(|name| places.get(name).copied()).collect();
    Ok(sets.renumbered(names.len(), &target.ok_or_else(|| ReadError::new("an element is unknown"))?))
}
