//! Decompositions that are updated one generator at a time.

mod bounds;
mod boxes;
mod decomposition;
mod front;
mod generators;
mod store;

pub use bounds::OnlineBounds;
pub use decomposition::{Change, OnlineDecomposition};
