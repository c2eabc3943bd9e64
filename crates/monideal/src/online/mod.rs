//! Decompositions that are updated one generator at a time.

mod corner_tree;
mod decomposition;
pub(crate) mod front;
mod generators;
mod store;

pub use decomposition::{Change, OnlineDecomposition};
