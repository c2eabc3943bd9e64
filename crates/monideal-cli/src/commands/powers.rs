//! Powers and secants.

use monideal::{BigUint, Ideal};
use monideal_io::PolynomialRing;

use super::invariants::Computation;
use crate::process::failure::{Done, note};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Primes {
    /// The intersection of the K-th powers of the primary components at the minimal primes
    Minimal,
    /// The same over all associated primes, as in Macaulay2's `symbolicPower`
    Associated,
}

#[derive(clap::Args)]
pub(crate) struct Power {
    /// The exponent
    #[arg(value_name = "K")]
    exponent: u64,
    /// The symbolic power, over these primes
    #[arg(long, value_name = "PRIMES", num_args = 0..=1, require_equals = true, default_missing_value = "minimal")]
    symbolic: Option<Primes>,
    #[command(flatten)]
    computation: Computation,
}

impl Power {
    pub(crate) fn run(&self) -> Done {
        let raise = match self.symbolic {
            Some(Primes::Minimal) => Ideal::symbolic_power,
            Some(Primes::Associated) => Ideal::symbolic_power_over_associated_primes,
            None => Ideal::power,
        };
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
        self.computation.run(|ring, ideal, options, style, out| {
            note_characteristic(ring);
            style.ideal(ring, ideal.secant(self.copies, options)?.generators(), out)
        })
    }
}

pub(super) fn note_characteristic(ring: &PolynomialRing) {
    let prime = &ring.characteristic;
    if *prime != BigUint::ZERO {
        note(format_args!(
            "this is the result in characteristic 0; in the ring's characteristic {prime} it may differ"
        ));
    }
}
