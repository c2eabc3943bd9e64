//! Powers, joins and secants.

use std::path::PathBuf;

use monideal::{BigUint, Ideal};
use monideal_io::PolynomialRing;

use super::invariants::Computation;
use crate::flags::destination::Formatted;
use crate::flags::resources::Resources;
use crate::flags::source::{Reading, Source};
use crate::process::failure::{Done, note};

#[derive(clap::Args)]
pub(crate) struct Power {
    /// The exponent
    #[arg(value_name = "K")]
    exponent: u64,
    /// The symbolic power: the intersection of the K-th powers of the primary components at the minimal primes
    #[arg(long)]
    symbolic: bool,
    #[command(flatten)]
    computation: Computation,
}

impl Power {
    pub(crate) fn run(&self) -> Done {
        let raise = if self.symbolic { Ideal::symbolic_power } else { Ideal::power };
        self.computation.derive(|ideal, options| raise(ideal, self.exponent, options))
    }
}

#[derive(clap::Args)]
pub(crate) struct Secant {
    /// The number of copies
    #[arg(value_name = "K")]
    copies: u64,
    #[command(flatten)]
    computation: Computation,
}

impl Secant {
    pub(crate) fn run(&self) -> Done {
        let (ring, ideal, options) = self.computation.start()?;
        note_characteristic(&ring);
        self.computation.output.ideal(&ring, || ideal.secant(self.copies, &options))
    }
}

fn note_characteristic(ring: &PolynomialRing) {
    let prime = &ring.characteristic;
    if *prime != BigUint::ZERO {
        note(format_args!(
            "this is the result in characteristic 0; in the ring's characteristic {prime} it may differ"
        ));
    }
}

#[derive(clap::Args)]
pub(crate) struct Join {
    /// The two ideals, whose variables are matched by name; `-` is standard input
    #[arg(value_name = "FILE", num_args = 2, required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Formatted,
    #[command(flatten)]
    resources: Resources,
}

impl Join {
    pub(crate) fn run(&self) -> Done {
        let options = self.resources.options();
        let read = |file: &PathBuf| Source { file: Some(file.clone()), reading: self.reading.clone() }.ideal(&options);
        let inputs = [read(&self.files[0])?, read(&self.files[1])?];
        let (ring, lists) = PolynomialRing::of_all(&inputs.each_ref().map(|(ring, ideal)| (ring, ideal.generators())))?;
        note_characteristic(&ring);
        let ideals: Vec<Ideal> =
            lists.into_iter().map(|list| Ideal::try_new(list, &options)).collect::<Result<_, _>>()?;
        self.output.ideal(&ring, || ideals[0].join(&ideals[1], &options))
    }
}
