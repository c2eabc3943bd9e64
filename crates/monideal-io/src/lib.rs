//! Reading, writing and drawing monomial ideals.

mod format;
mod names;
mod read;
mod write;

pub use format::Format;
pub use names::default_names;
pub use read::error::ReadError;
pub use read::limits::MAX_INPUT_BYTES;
pub use read::{Input, Reader, parse_monomial, parse_variables};
pub use write::{WriteError, Writer};
