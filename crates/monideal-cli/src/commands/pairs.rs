//! The commands on two ideals, whose variables are matched by name.

use std::io::Write;
use std::path::PathBuf;

use monideal::{Ideal, Options};
use monideal_io::PolynomialRing;

use super::powers::note_characteristic;
use crate::flags::destination::{Destination, Formatted};
use crate::flags::each::Each;
use crate::flags::resources::Resources;
use crate::flags::source::{Reading, Source};
use crate::process::failure::{Done, Failure};

#[derive(clap::Args)]
struct Pair {
    /// The ideals I and J, whose variables are matched by name; `-` is standard input. With --each, the first has many
    #[arg(value_name = "FILE", num_args = 2, required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    each: Each,
    #[command(flatten)]
    resources: Resources,
}

impl Pair {
    fn run(
        &self,
        destination: &Destination,
        answer: impl Fn(&PolynomialRing, [&Ideal; 2], &Options, &mut dyn Write) -> Done + Sync,
    ) -> Done {
        let [first, second] =
            [0, 1].map(|at| Source { file: Some(self.files[at].clone()), reading: self.reading.clone() });
        if first.path().is_none() && second.path().is_none() {
            return Err(Failure::Input("only one of the two ideals can come from standard input".into()));
        }
        let options = self.resources.options();
        let (other_ring, other) = second.ideal(&options)?;
        self.each.run(&first, destination, &options, &|input, options, out| {
            let (ring, lists) =
                PolynomialRing::of_all(&[(&input.ring(), &input.value), (&other_ring, other.generators())])?;
            let ideals: Vec<Ideal> =
                lists.into_iter().map(|list| Ideal::try_new(list, options)).collect::<Result<_, _>>()?;
            answer(&ring, [&ideals[0], &ideals[1]], options, out)
        })
    }
}

// A command that makes an ideal of two.
#[derive(clap::Args)]
pub(crate) struct OfTwo {
    #[command(flatten)]
    pair: Pair,
    #[command(flatten)]
    output: Formatted,
}

impl OfTwo {
    pub(crate) fn run(&self, compute: fn(&Ideal, &Ideal, &Options) -> monideal::Result<Ideal>) -> Done {
        self.with_ring(|_| (), compute)
    }

    pub(crate) fn join(&self) -> Done {
        self.with_ring(note_characteristic, Ideal::join)
    }

    fn with_ring(
        &self,
        look_at: fn(&PolynomialRing),
        compute: fn(&Ideal, &Ideal, &Options) -> monideal::Result<Ideal>,
    ) -> Done {
        let style = self.output.style(&self.pair.each)?;
        self.pair.run(&self.output.destination, |ring, [first, second], options, out| {
            look_at(ring);
            style.ideal(ring, compute(first, second, options)?.generators(), out)
        })
    }
}

#[derive(clap::Args)]
pub(crate) struct Contains {
    #[command(flatten)]
    pair: Pair,
    #[command(flatten)]
    destination: Destination,
}

impl Contains {
    pub(crate) fn run(&self) -> Done {
        self.pair.run(&self.destination, |_, [first, second], options, out| {
            Ok(out.write_all(if first.try_contains_ideal(second, options)? { b"yes\n" } else { b"no\n" })?)
        })
    }
}
