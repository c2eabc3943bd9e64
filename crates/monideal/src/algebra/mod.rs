//! What users ask of an ideal.

mod arithmetic;
mod dimension;
mod hilbert;
mod primary;
mod residues;
mod semigroup;
mod standard;

pub use hilbert::{HilbertPolynomial, HilbertSeries, ReducedSeries};
pub use semigroup::Semigroup;
