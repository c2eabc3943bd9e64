//! The diagrams of a formula: one for each of its modules, and what is read off them.
//!
//! `gates` builds one in a given order, and `race` finds an order. `solutions` joins the minimal solutions of all
//! modules into one diagram, and `chances` has the probability.

mod chances;
mod gates;
mod race;
mod solutions;

pub(crate) use chances::Chances;
pub(crate) use solutions::{solutions, solutions_in_order};
