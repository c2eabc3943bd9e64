//! The flags that say what the points of a file are, and what counts as better.

use std::path::{Path, PathBuf};

use monideal_io::{Number, PointReader, expand_columns};

use super::values::{self, Point};
use crate::process::failure::{Done, Failure, counted};

#[derive(clap::Args)]
pub(crate) struct Objectives {
    /// One point a line, as CSV or with spaces; standard input if absent or `-`
    file: Option<PathBuf>,
    /// The worst point of interest, or one value for all objectives [default: inf, or -inf where maximised; a volume needs one]
    #[arg(long, value_name = "V,V,…", allow_hyphen_values = true, value_parser = values::point)]
    reference: Vec<Point>,
    /// More is better in all objectives, or with =… in those named or numbered from 1
    #[arg(long, value_name = "COLUMN,…", value_delimiter = ',', num_args = 0.., require_equals = true)]
    maximize: Option<Vec<String>>,
    /// The columns that are objectives, by name or by number from 1, as in 1,3-5 [default: all but an index or labels]
    #[arg(long, value_name = "COLUMN,…", value_delimiter = ',')]
    columns: Vec<String>,
}

impl Objectives {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != Path::new("-"))
    }

    pub(crate) fn has_reference(&self) -> bool {
        !self.reference.is_empty()
    }

    pub(crate) fn reader(&self) -> PointReader {
        PointReader::default().columns(&self.columns)
    }

    /// The reference point, and which of the objectives with these names are maximised.
    pub(crate) fn resolve(&self, names: &[String]) -> Done<(Vec<Number>, Vec<bool>)> {
        let mut reference: Vec<Number> = self.reference.iter().flat_map(|part| part.0.clone()).collect();
        if let [for_all] = &reference[..] {
            reference = vec![for_all.clone(); names.len().max(1)];
        }
        let count = if reference.is_empty() { names.len() } else { reference.len() };
        if count == 0 {
            let help = "give one point a line, or --reference for a front of no points";
            return Err(Failure::Input(format!("the input is empty\nhelp: {help}")));
        } else if !names.is_empty() && count != names.len() {
            let given = counted(count, "value");
            return Err(Failure::Input(format!("--reference has {given}, but the points have {}", names.len())));
        }
        let mut maximized = vec![self.maximize.as_ref().is_some_and(Vec::is_empty); count];
        let expanded = |columns| expand_columns(columns, |name| names.iter().any(|known| known == name));
        let chosen = expanded(&self.columns);
        for column in self.maximize.iter().flat_map(|columns| expanded(columns)) {
            maximized[objective(&column, &chosen, names, count)?] = true;
        }
        let unbounded = |&maximized: &bool| if maximized { "-inf" } else { "inf" }.parse();
        let unbounded = || maximized.iter().map(unbounded).collect::<Result<_, _>>();
        Ok((if reference.is_empty() { unbounded()? } else { reference }, maximized))
    }
}

/// The place of a column among the objectives. A number means what it means in --columns, if that has numbers.
fn objective(column: &String, chosen: &[String], names: &[String], count: usize) -> Done<usize> {
    let has_numbers = chosen.iter().any(|chosen| chosen.parse::<usize>().is_ok());
    let numbered = || column.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < count && !has_numbers);
    let place_among = |names: &[String]| names.iter().position(|name| name == column);
    place_among(chosen).or_else(|| place_among(names)).or_else(numbered).ok_or_else(|| {
        let known = if has_numbers { chosen } else { names };
        Failure::Input(format!("--maximize: there is no column `{column}`; they are {}", known.join(", ")))
    })
}
