//! The probability of a formula, and the importance of its elements.

use std::path::PathBuf;

use monideal_io::Logic;

use crate::flags::destination::Destination;
use crate::flags::resources::Resources;
use crate::flags::sets::SetSource;
use crate::flags::source;
use crate::process::failure::{Done, Failure};
use crate::process::progress;

#[derive(clap::Args)]
pub(crate) struct Probability {
    /// A line `ELEMENT PROBABILITY` for each element. These go before the probabilities in a fault tree
    #[arg(long, value_name = "FILE")]
    probabilities: Option<PathBuf>,
    /// A line `ELEMENT IMPORTANCE` for each element: the probability where it holds, less that where it does not
    #[arg(long)]
    importance: bool,
    #[command(flatten)]
    source: SetSource,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    resources: Resources,
}

/// To the twelve digits that rounding leaves right.
fn rounded(value: f64) -> String {
    format!("{:?}", format!("{value:.11e}").parse().unwrap_or(value))
}

impl Probability {
    pub(crate) fn run(&self) -> Done {
        let (options, input) = (self.resources.options(), self.source.read()?);
        let elements = &input.variables;
        // That each of no sets is hit would be certain, which is no answer to a file that failed to save.
        if matches!(&input.value.logic, Logic::Sets(sets) if sets.is_empty()) {
            return Err(Failure::Input(format!("{} has no formula and no sets", self.source.name())));
        }
        let read = |path| source::read(Some(path), |bytes| monideal_io::read_probabilities(bytes, elements));
        let given = self.probabilities.as_deref().map(read).transpose()?;
        let given = given.map_or_else(|| vec![None; elements.len()], |given| given.value);
        let each =
            given.into_iter().enumerate().map(|(element, given)| given.map_or_else(|| input.probability(element), Ok));
        let each: Vec<f64> = each.collect::<Result<_, _>>().map_err(|error| self.source.failure(&error))?;
        let formula = input.value.logic.into_formula();
        if !self.importance {
            let probability = progress::watch_share(&options, |options| formula.probability(&each, options))?;
            return self.destination.line(rounded(probability));
        }
        let importances = progress::watch_share(&options, |options| formula.importances(&each, options))?;
        let (importances, is_for_spreadsheet) =
            (importances.into_iter().map(rounded), self.destination.is_for_spreadsheet());
        self.destination.write(|out| Ok(monideal_io::write_by_element(elements, importances, is_for_spreadsheet, out)?))
    }
}
