//! Standard pairs and Stanley decompositions.

use std::io::Write;
use std::ops::ControlFlow;

use monideal::{BigUint, Cone, Ideal, Options, Outcome};
use monideal_io::{ConeWriter, PolynomialRing};

use crate::flags::destination::Destination;
use crate::flags::listing::{claim, deliver};
use crate::flags::resources::Resources;
use crate::flags::source::Source;
use crate::process::failure::{Done, note};

const CHUNK_BYTES: usize = 1 << 16;

type Visit<'a> = &'a mut dyn FnMut(&Cone) -> ControlFlow<()>;

#[derive(clap::Args)]
pub(crate) struct Cones {
    #[command(flatten)]
    source: Source,
    /// Print only the number of results
    #[arg(long, help_heading = "Output")]
    count: bool,
    /// Stop after exactly N results
    #[arg(long, value_name = "N", help_heading = "Output")]
    limit: Option<u64>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    resources: Resources,
}

impl Cones {
    pub(crate) fn run(&self, list: impl FnOnce(&Ideal, &Options, Visit) -> monideal::Result<Outcome<u64>>) -> Done {
        let options = self.resources.options();
        let (PolynomialRing { variables, .. }, ideal) = self.source.ideal(&options)?;
        let (options, writer) = (self.limit.into_iter().fold(options, Options::limit), ConeWriter::new(&variables));
        writer.note().filter(|_| !self.count).into_iter().for_each(note);
        deliver(&self.destination, false, |out| {
            let (mut text, mut written) = (String::new(), Ok(()));
            let outcome = list(&ideal, &options, &mut |cone| {
                if !self.count {
                    writer.push(cone, &mut text);
                }
                if text.len() > CHUNK_BYTES {
                    written = out.write_all(std::mem::take(&mut text).as_bytes());
                }
                if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
            written?;
            let (count, cut) = outcome.clone().into_parts();
            match self.count {
                true => text = claim(&count.into(), cut) + "\n",
                false => writer.finish(count, cut, &mut text),
            }
            out.write_all(text.as_bytes())?;
            Ok(outcome.map(BigUint::from))
        })
    }
}
