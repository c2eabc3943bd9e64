//! The groups of flags that commands share, each with what it does.

pub(crate) mod destination;
pub(crate) mod each;
pub(crate) mod listing;
pub(crate) mod objectives;
pub(crate) mod questions;
pub(crate) mod resources;
pub(crate) mod resumable;
pub(crate) mod sets;
pub(crate) mod source;
pub(crate) mod style;
pub(crate) mod values;
