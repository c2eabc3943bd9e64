//! Local upper bounds of a set of points.

use std::io::{BufRead, BufReader, BufWriter, Write};

use monideal::{LocalBounds, OnlineBounds};
use monideal_io::{Number, Writer};

use crate::flags::destination::Destination;
use crate::flags::listing::Listing;
use crate::flags::objectives::Objectives;
use crate::flags::source;
use crate::process::failure::{Done, Failure, note};

#[derive(clap::Args)]
pub(crate) struct Bounds {
    #[command(flatten)]
    objectives: Objectives,
    /// Answer each line as it comes: `- BOUND` for each that goes, `+ BOUND` for each that comes, then an empty line
    #[arg(long, conflicts_with_all = ["count", "sort", "limit", "shard", "output", "timeout"])]
    online: bool,
    #[command(flatten)]
    listing: Listing,
}

impl Bounds {
    pub(crate) fn run(&self) -> Done {
        let options = self.listing.resources.options();
        if self.online {
            return Destination::STANDARD_OUTPUT.write(|out| self.answer_each(&mut BufWriter::new(out)));
        }
        let points = source::read(self.objectives.path(), |bytes| self.objectives.reader().points(bytes))?;
        let (reference, maximized) = self.objectives.resolve(&points.variables)?;
        let bounds = LocalBounds::try_new(&points.value.values, &reference, &maximized, &options)?;
        self.listing.run(bounds.search, &Writer::points(&bounds.values, points.value.separator), options)
    }

    fn answer_each(&self, out: &mut impl Write) -> Done {
        let (mut table, mut online) = (self.objectives.reader().by_line(), None);
        for (number, line) in (1..).zip(BufReader::new(source::open(self.objectives.path())?).split(b'\n')) {
            let in_line = |cause: &dyn std::fmt::Display| Failure::Input(format!("line {number}: {cause}"));
            let Some(point) = table.point(&line.map_err(|error| in_line(&error))?)? else { continue };
            point.notes.iter().for_each(note);
            let bounds: &mut OnlineBounds<Number> = match &mut online {
                Some(bounds) => bounds,
                None => {
                    let (reference, maximized) = self.objectives.resolve(&point.variables)?;
                    online.insert(OnlineBounds::new(&reference, &maximized)?)
                }
            };
            let (values, separator) = (&point.value.values, point.value.separator.to_string());
            let (removed, added) =
                bounds.add(values).map_err(|_| in_line(&"this is not a point with as many values as the first"))?;
            let text = |bound: &[Number]| bound.iter().map(Number::to_string).collect::<Vec<_>>().join(&separator);
            for (mark, bounds) in [("-", removed), ("+", added)] {
                bounds.chunks(values.len()).try_for_each(|bound| writeln!(out, "{mark} {}", text(bound)))?;
            }
            writeln!(out).and_then(|()| out.flush())?;
        }
        Ok(())
    }
}
