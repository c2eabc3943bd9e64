//! Carrying out a plan on all threads.

mod pool;
pub(crate) mod run;
pub(super) mod trial;
