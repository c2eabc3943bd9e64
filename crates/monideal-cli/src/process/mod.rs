//! How the process reports and ends: exit codes, progress, signals, and the backstop for limits.

pub(crate) mod failure;
pub(crate) mod guard;
pub(crate) mod progress;
pub(crate) mod signals;
pub(crate) mod stats;
pub(crate) mod unfinished;
