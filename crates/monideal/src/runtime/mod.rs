//! What every computation runs under: its options and limits, its threads, and how it fails. It has no mathematics.

pub(crate) mod algorithm;
pub(crate) mod backend;
pub(crate) mod control;
pub(crate) mod error;
pub(crate) mod locks;
pub(crate) mod options;
mod placement;
pub(crate) mod scheduler;
pub(crate) mod statistics;
pub(crate) mod threads;
pub(crate) mod tuning;
