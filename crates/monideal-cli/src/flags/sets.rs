//! The flags that say how to read a family of sets or a formula.

use std::path::{Path, PathBuf};

use monideal_io::{Input, Logic, Model, ReadError, SetFormat, SetReader};

use super::source::{self, Name};
use super::values;
use crate::process::failure::{Done, Failure, note};
use crate::process::stats;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct SetSource {
    /// One set a line, as numbers or names with spaces or commas; a formula; a fault tree in Open-PSA's XML, in one file
    /// or several; or a format of --from. Standard input if absent or `-`. Blank lines are skipped, and the empty set is {}
    #[arg(value_name = "FILE", help_heading = None)]
    files: Vec<PathBuf>,
    /// The format of the input [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = values::set_format())]
    from: Option<SetFormat>,
    /// Skip the first line
    #[arg(long)]
    header: bool,
    /// Only these columns have elements, by name or by number from 1, as in 1,3-5
    #[arg(long, value_name = "COLUMN,…", value_delimiter = ',')]
    columns: Vec<String>,
    /// The gate to solve [default: the one that no other uses]
    #[arg(long, value_name = "GATE")]
    top: Option<String>,
    /// Exchange AND and OR. A fault tree then gives its minimal path sets, and a list of cut sets becomes its tree
    #[arg(long)]
    dual: bool,
}

impl SetSource {
    /// The first file.
    pub(crate) fn name(&self) -> Name<'_> {
        self.name_of(0)
    }

    fn name_of(&self, file: usize) -> Name<'_> {
        Name::of(self.files.get(file).map(PathBuf::as_path))
    }

    pub(crate) fn expect_one_file(&self) -> Done {
        if self.files.len() > 1 { Err(Failure::Input("--each takes one file".into())) } else { Ok(()) }
    }

    pub(crate) fn reader(&self) -> SetReader {
        let reader = self.name().0.into_iter().fold(SetReader::default().columns(&self.columns), SetReader::file_name);
        let reader = self.from.into_iter().fold(reader, SetReader::format);
        let reader = self.top.as_deref().into_iter().fold(reader, SetReader::top);
        if self.header { reader.header() } else { reader }
    }

    pub(crate) fn read(&self) -> Done<Input<Model>> {
        let mut input = match source::folder(self.name().0.filter(|_| self.files.len() == 1))? {
            Some((_, sets)) => sets.into(),
            None => stats::reading(|| self.read_files())?,
        };
        if self.dual {
            input.value.logic = Logic::Formula(input.value.logic.into_formula().dual());
        }
        Ok(input)
    }

    fn read_files(&self) -> Done<Input<Model>> {
        let paths: Vec<Option<&Path>> = (0..self.files.len().max(1)).map(|file| self.name_of(file).0).collect();
        let files = paths.into_iter().map(source::bytes).collect::<Done<Vec<_>>>()?;
        let input = self.reader().model(&Vec::from_iter(files.iter().map(|bytes| &***bytes)));
        let input = input.map_err(|error| self.failure(&error))?;
        input.notes.iter().for_each(|text| note(format_args!("{}: {text}", self.name())));
        Ok(input)
    }

    pub(crate) fn failure(&self, error: &ReadError) -> Failure {
        self.name_of(error.file()).failure(error)
    }
}
