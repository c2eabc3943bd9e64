//! Reading ideals, sets and names.

use std::path::PathBuf;

use monideal_io::{Format, Reader, SetFormat, SetReader};
use pyo3::prelude::*;

use crate::convert::{Grading, Raises, grading_of, worded};
use crate::vectors::Vectors;
use crate::waiting::{Budget, wait_for};

/// The names, the generators or the components, and the reader's notes.
#[pyfunction]
pub(crate) fn read(
    py: Python,
    text: &[u8],
    as_components: bool,
    format: Option<&str>,
    names: Option<Vec<String>>,
    initial: bool,
    path: PathBuf,
) -> Raises<(Vec<String>, Vectors, Vec<String>, Grading)> {
    let reader = Reader::default().file_name(&path);
    let mut reader = match format {
        Some("facets") => reader.facets(),
        Some("edges") => reader.edges(SetReader::default().file_name(&path)),
        Some("graph6") => reader.edges(SetReader::default().format(SetFormat::Graph6)),
        Some(name) => reader.format(name.parse::<Format>()?),
        None => reader,
    };
    if let Some(names) = names {
        reader = reader.variables(&names)?;
    }
    let (reader, text) = (if initial { reader.initial_ideal() } else { reader }, text.to_vec());
    wait_for(py, Budget::default(), move |options| {
        let reader = reader.options(options);
        let input = if as_components { reader.components(&text, false) } else { reader.ideal(&text) }?;
        let grading = grading_of(&input);
        Ok((input.variables, input.value.into(), worded(input.notes), grading))
    })
}

/// The elements, the sets, and the reader's notes.
#[pyfunction]
pub(crate) fn read_sets(
    py: Python,
    text: &[u8],
    format: Option<&str>,
    header: bool,
    columns: Vec<String>,
    path: PathBuf,
) -> Raises<(Vec<String>, Vectors, Vec<String>)> {
    let reader = SetReader::default().file_name(&path).columns(&columns);
    let reader = format.map(str::parse).transpose()?.into_iter().fold(reader, SetReader::format);
    let input = py.detach(|| if header { reader.header() } else { reader }.sets(text))?;
    Ok((input.variables, input.value.into(), worded(input.notes)))
}

#[pyfunction]
pub(crate) fn parse_variables(text: &str) -> Raises<Vec<String>> {
    Ok(monideal_io::parse_variables(text)?)
}
