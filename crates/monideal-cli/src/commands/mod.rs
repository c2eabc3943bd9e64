//! The commands, by what they are about.

pub(crate) mod components;
pub(crate) mod generate;
