//! What users ask of an ideal.

mod arithmetic;
mod betti;
mod colons;
mod cones;
mod dimension;
mod duals;
mod hilbert;
mod joins;
mod primary;
mod probability;
mod residues;
mod semigroup;
mod standard;
mod symbolic;

pub use betti::{BettiTable, MultigradedBettiNumbers};
pub use cones::Cone;
pub use hilbert::{HilbertPolynomial, HilbertSeries, ReducedSeries};
pub use semigroup::Semigroup;
