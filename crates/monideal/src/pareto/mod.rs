//! What users ask of points.

mod bounds;
mod online;

pub use bounds::LocalBounds;
pub use online::OnlineBounds;
