//! What users ask of points.

mod bounds;
mod boxes;
mod contributions;
mod front;
mod online;
mod splitting;
mod volume;

pub use bounds::LocalBounds;
pub use boxes::{Boxes, Region};
pub use contributions::hypervolume_contributions;
pub use online::OnlineBounds;
pub use volume::{exact_hypervolume, hypervolume};
