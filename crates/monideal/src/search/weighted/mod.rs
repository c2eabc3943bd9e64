//! The results that are best by a weight, or all in the order of one.

mod ascending;
mod band;
pub(crate) mod lightest;
pub(crate) mod optimize;
mod pruned;
pub(crate) mod ranking;
