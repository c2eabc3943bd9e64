//! The commands, by what they are about.

pub(crate) mod betti;
pub(crate) mod bounds;
pub(crate) mod components;
pub(crate) mod cones;
pub(crate) mod generate;
pub(crate) mod hilbert;
pub(crate) mod ideal;
pub(crate) mod invariants;
pub(crate) mod pairs;
pub(crate) mod powers;
pub(crate) mod probability;
pub(crate) mod regions;
pub(crate) mod show;
pub(crate) mod transversals;
pub(crate) mod verify;
