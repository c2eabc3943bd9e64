//! What reading and writing both know: the formats, and the names of variables.

pub(crate) mod format;
pub(crate) mod names;
pub(crate) mod ring;
