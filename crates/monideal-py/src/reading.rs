//! Reading ideals, sets and names.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use monideal::Monomials;
use monideal_io::{Format, Input, Logic, ReadError, Reader, SetFormat, SetReader};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::convert::{Grading, Raises, grading_of, message_of, notes_of};
use crate::formula::Formula;
use crate::vectors::Vectors;
use crate::waiting::{Budget, wait_unless_quick};

/// The names, the generators or the components, the reader's notes, and the rest of the ring.
type Read = (Vec<String>, Vectors, Vec<String>, Grading);

/// Text of no more bytes is tried without a thread.
const SHORT_TEXT: usize = 1 << 12;

fn reader_for(format: Option<&str>, names: Option<Vec<String>>, path: &Path) -> Raises<Reader> {
    let reader = Reader::default().file_name(path);
    let reader = match format {
        Some("facets") => reader.facets(),
        Some("edges") => reader.edges(SetReader::default().file_name(path)),
        Some("graph6") => reader.edges(SetReader::default().format(SetFormat::Graph6)),
        Some(name) => reader.format(name.parse::<Format>()?),
        None => reader,
    };
    Ok(names.into_iter().try_fold(reader, |reader, names| reader.variables(&names))?)
}

/// What `read` makes of a reader that keeps to Ctrl-C and to the memory limit.
fn read_with(
    py: Python,
    reader: Reader,
    is_short: bool,
    read: impl Fn(Reader) -> Result<Input<Monomials>, ReadError> + Send + Sync + 'static,
) -> Raises<Read> {
    let input = wait_unless_quick(py, is_short, Budget::default(), move |options| {
        let input = read(reader.clone().options(options));
        input.as_ref().err().and_then(ReadError::interruption).cloned().map_or(Ok(input), Err)
    })??;
    let grading = grading_of(&input);
    let notes = notes_of(&input);
    Ok((input.variables, input.value.into(), notes, grading))
}

#[pyfunction]
pub(crate) fn read(
    py: Python,
    text: &[u8],
    as_components: bool,
    format: Option<&str>,
    names: Option<Vec<String>>,
    initial: bool,
    path: PathBuf,
) -> Raises<Read> {
    let (reader, text) = (reader_for(format, names, &path)?, text.to_vec());
    read_with(py, if initial { reader.initial_ideal() } else { reader }, text.len() <= SHORT_TEXT, move |reader| {
        if as_components { reader.components(&text, false) } else { reader.ideal(&text) }
    })
}

/// The ideals of a file that has many.
#[pyclass(frozen, module = "monideal._native")]
pub(crate) struct Entries {
    reader: Reader,
    entries: Mutex<monideal_io::Entries>,
}

#[pymethods]
impl Entries {
    #[new]
    fn new(py: Python, path: PathBuf, format: Option<&str>, names: Option<Vec<String>>) -> Raises<Self> {
        let (reader, file) = (reader_for(format, names, &path)?, py.detach(|| File::open(&path)).map_err(PyErr::from)?);
        Ok(Self { entries: py.detach(|| reader.entries(file))?.into(), reader })
    }

    fn read_next(&self, py: Python) -> Raises<Option<Read>> {
        let entry = py.detach(|| self.entries.lock().unwrap_or_else(PoisonError::into_inner).next()).transpose()?;
        entry.map(|entry| read_with(py, self.reader.clone(), true, move |reader| reader.entry(&entry))).transpose()
    }
}

/// The elements; the sets or else the formula; the probability of each element, or why it has none; and the notes.
type ReadModel = (Vec<String>, Option<Vectors>, Option<Formula>, Vec<(Option<f64>, String)>, Vec<String>);

#[pyfunction]
pub(crate) fn read_sets(
    py: Python,
    texts: Vec<PyBackedBytes>,
    format: Option<&str>,
    header: bool,
    columns: Vec<String>,
    top: Option<&str>,
    paths: Vec<PathBuf>,
) -> Raises<ReadModel> {
    let reader =
        paths.iter().take(1).fold(SetReader::default().columns(&columns), |reader, path| reader.file_name(path));
    let reader = format.map(str::parse).transpose()?.into_iter().fold(reader, SetReader::format);
    let reader = top.into_iter().fold(if header { reader.header() } else { reader }, SetReader::top);
    let input = py.detach(|| reader.model(&Vec::from_iter(texts.iter().map(|text| &**text))));
    let input = match input {
        Err(error) if paths.len() > 1 => {
            return Err(
                PyValueError::new_err(format!("{}: {}", paths[error.file()].display(), message_of(error))).into()
            );
        }
        input => input?,
    };
    let known = |element| {
        input.probability(element).map_or_else(|error| (None, message_of(error)), |own| (Some(own), String::new()))
    };
    let asked = if let Logic::Formula(_) = input.value.logic { input.variables.len() } else { 0 };
    let (probabilities, notes) = ((0..asked).map(known).collect(), notes_of(&input));
    Ok(match input.value.logic {
        Logic::Sets(sets) => (input.variables, Some(sets.into()), None, probabilities, notes),
        Logic::Formula(formula) => (input.variables, None, Some(Formula(formula.into())), probabilities, notes),
    })
}

#[pyfunction]
pub(crate) fn parse_variables(text: &str) -> Raises<Vec<String>> {
    Ok(monideal_io::parse_variables(text)?)
}
