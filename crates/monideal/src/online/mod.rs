//! Decompositions that are updated one generator at a time.

mod boxes;
mod decomposition;
pub(crate) mod front;
mod generators;
mod store;

pub use decomposition::{Change, OnlineDecomposition};
