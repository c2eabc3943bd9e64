//! Local upper bounds of a set of points.

use std::io::{BufRead, BufWriter, Write};
use std::path::{Path, PathBuf};

use monideal::{LocalBounds, OnlineBounds};
use monideal_io::{Number, Writer, default_names, read_points};

use crate::destination::Destination;
use crate::failure::{Done, Failure};
use crate::listing::Listing;
use crate::source;

#[derive(clap::Args)]
pub(crate) struct Bounds {
    /// One point a line, as CSV or with spaces; standard input if absent or `-`
    file: Option<PathBuf>,
    /// The worst point of interest [default: inf, or -inf where maximised]
    #[arg(long, value_name = "V,V,…", value_delimiter = ',', allow_hyphen_values = true)]
    reference: Option<Vec<Number>>,
    /// More is better in all objectives, or with =… in those named or numbered from 1
    #[arg(long, value_name = "COLUMN,…", value_delimiter = ',', num_args = 0.., require_equals = true)]
    maximize: Option<Vec<String>>,
    /// Answer each line as it comes: `- BOUND` for each that goes, `+ BOUND` for each that comes, then an empty line
    #[arg(long, conflicts_with_all = ["count", "sort", "limit", "shard", "output", "timeout"])]
    online: bool,
    #[command(flatten)]
    listing: Listing,
}

impl Bounds {
    pub(crate) fn run(&self) -> Done {
        if self.online {
            return Destination::STANDARD_OUTPUT.write(|out| self.answer_each(&mut BufWriter::new(out)));
        }
        let options = self.listing.resources.options();
        let points = source::read(self.file.as_deref(), read_points)?;
        let (reference, maximized) = self.objectives(&points.variables)?;
        let bounds = LocalBounds::new(&points.value.values, &reference, &maximized)?;
        self.listing.run(bounds.search, &Writer::points(&bounds.values, points.value.separator), options)
    }

    /// The reference point, and which objectives are maximised.
    fn objectives(&self, names: &[String]) -> Done<(Vec<Number>, Vec<bool>)> {
        let count = self.reference.as_ref().map_or(names.len(), Vec::len);
        if count == 0 {
            return Err(Failure::Input(
                "the input is empty\nhelp: give one point a line; with no points, --reference is the one bound".into(),
            ));
        } else if !names.is_empty() && count != names.len() {
            return Err(Failure::Input(format!("--reference has {count} values, but the points have {}", names.len())));
        }
        let mut maximized = vec![self.maximize.as_ref().is_some_and(Vec::is_empty); count];
        for column in self.maximize.iter().flatten() {
            let numbered = || column.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < count);
            let index = names.iter().position(|name| name == column).or_else(numbered);
            maximized[index.ok_or_else(|| {
                Failure::Input(format!("--maximize: there is no column `{column}`; they are {}", names.join(", ")))
            })?] = true;
        }
        let unbounded = || maximized.iter().map(|&maximized| if maximized { "-inf" } else { "inf" }.parse()).collect();
        Ok((self.reference.clone().map_or_else(unbounded, Ok)?, maximized))
    }

    fn answer_each(&self, out: &mut impl Write) -> Done {
        let path = self.file.as_deref().filter(|path| *path != Path::new("-"));
        let (mut online, mut names) = (None, Vec::new());
        for (number, line) in (1..).zip(std::io::BufReader::new(source::open(path)?).split(b'\n')) {
            let in_line = |cause: &dyn std::fmt::Display| {
                Failure::Input(format!(
                    "line {number}: {}",
                    cause.to_string().trim_start_matches("line 1, ").replace("row 1: ", "")
                ))
            };
            let point = read_points(&line.map_err(|error| in_line(&error))?).map_err(|error| in_line(&error))?;
            let (values, separator) = (&point.value.values, point.value.separator.to_string());
            if values.is_empty() && (online.is_none() || point.variables.is_empty()) {
                names = if point.variables.is_empty() { names } else { point.variables };
                continue;
            }
            let mut write = |mark: &str, bounds: &[Number]| {
                let text = |bound: &[Number]| bound.iter().map(Number::to_string).collect::<Vec<_>>().join(&separator);
                bounds.chunks(values.len().max(1)).try_for_each(|bound| writeln!(out, "{mark} {}", text(bound)))
            };
            let bounds: &mut OnlineBounds<Number> = match &mut online {
                Some(bounds) => bounds,
                None => {
                    let (reference, maximized) = self.objectives(&if names.len() == values.len() {
                        names.clone()
                    } else {
                        default_names(values.len())
                    })?;
                    online.insert(OnlineBounds::new(&reference, &maximized)?)
                }
            };
            let (removed, added) =
                bounds.add(values).map_err(|_| in_line(&"this is not a point with as many values as the first"))?;
            write("-", &removed).and_then(|()| write("+", &added))?;
            writeln!(out).and_then(|()| out.flush())?;
        }
        Ok(())
    }
}
