//! The regions on either side of a front: as disjoint boxes, and by their volume.

use std::io::Write;

use monideal::Region;
use monideal_io::{Number, Points, Writer};

use crate::flags::destination::Destination;
use crate::flags::listing::Listing;
use crate::flags::objectives::Objectives;
use crate::flags::resources::Resources;
use crate::flags::source;
use crate::process::failure::{Done, Failure};
use crate::process::progress;

#[derive(clap::Args)]
pub(crate) struct Boxes {
    #[command(flatten)]
    objectives: Objectives,
    /// The region that the points dominate, instead of the one that is left to search
    #[arg(long)]
    dominated: bool,
    #[command(flatten)]
    listing: Listing,
}

impl Boxes {
    pub(crate) fn run(&self) -> Done {
        let options = self.listing.resources.options();
        let points = source::read(self.objectives.path(), |bytes| self.objectives.reader().points(bytes))?;
        let (reference, maximized) = self.objectives.resolve(&points.variables)?;
        let best: Vec<Number> = maximized
            .iter()
            .map(|&maximized| if maximized { "inf" } else { "-inf" }.parse())
            .collect::<Result<_, _>>()?;
        let region = if self.dominated { Region::Dominated } else { Region::NonDominated };
        let boxes = monideal::Boxes::new(&points.value.values, &best, &reference, region, &options)?;
        let writer = Writer::points(&[&boxes.values[..], &boxes.values].concat(), points.value.separator);
        self.listing.run(boxes.search, &writer, options)
    }
}

#[derive(clap::Args)]
pub(crate) struct Hypervolume {
    #[command(flatten)]
    objectives: Objectives,
    /// A value for each front of the input, where empty lines or lines with # separate them
    #[arg(long)]
    fronts: bool,
    /// A line for each point: the volume that it alone dominates, once the dominated points are left out
    #[arg(long)]
    contributions: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    resources: Resources,
}

impl Hypervolume {
    pub(crate) fn run(&self) -> Done {
        if !self.objectives.has_reference() {
            let help = "pass --reference with the worst value of interest in each objective, as in --reference 10,10";
            return Err(Failure::Input(format!("a volume needs a reference point\nhelp: {help}")));
        }
        let (options, path, reader) = (self.resources.options(), self.objectives.path(), self.objectives.reader());
        let (names, fronts) = match self.fronts {
            true => source::read(path, |bytes| reader.fronts(bytes)).map(|input| (input.variables, input.value))?,
            false => {
                source::read(path, |bytes| reader.points(bytes)).map(|input| (input.variables, vec![input.value]))?
            }
        };
        let (reference, maximized) = self.objectives.resolve(&names)?;
        self.destination.write(|out| {
            for (number, Points { values, .. }) in fronts.iter().enumerate() {
                let lines = |options: &_| {
                    if !self.contributions {
                        return monideal_io::hypervolume(values, &reference, &maximized, options)
                            .map(|volume| format!("{volume}\n"));
                    }
                    let each = monideal_io::hypervolume_contributions(values, &reference, &maximized, options)?;
                    let lines = each.iter().map(|volume| format!("{}\n", format!("{volume:?}").trim_end_matches(".0")));
                    Ok((number > 0).then(|| "\n".into()).into_iter().chain(lines).collect())
                };
                out.write_all(progress::watch(&options, false, 1, lines)?.as_bytes())?;
            }
            Ok(())
        })
    }
}
