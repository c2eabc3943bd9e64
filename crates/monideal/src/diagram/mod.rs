//! The paper's recursive algorithm on a trie whose equal subtrees are stored once.
//!
//! The algorithm splits an ideal by the degrees d₀ < d₁ < … of one variable into a chain of ideals I₀ ⊂ I₁ ⊂ … in the
//! other variables, and so on down. Inputs with structure meet the same ideals again and again; here each is one node
//! and is decomposed once. The cost is the number of distinct nodes, which can be far below the number of results,
//! or far above it. It depends on the order of the variables by factors of a hundred and more.
//!
//! | step | from | to |
//! | --- | --- | --- |
//! | `trie` | the generators | their shared trie, in one order of the variables |
//! | `ideals` | that trie | the diagram of all the ideals Iₖ |
//! | `components` | that diagram | the shared trie of the components |
//! | `results` | that trie | rows and counts |
//!
//! `series` and `lightest` read the Hilbert series and the lightest hitting sets off the second of these.
//! `formula/` builds it from gates. `numbering`, `narrowing` and `stored` answer questions on the last.
//!
//! `order` proposes orders, and `race` tries them, each `round` with a larger budget. `glance` tries just one.

mod attempt;
mod by_weight;
mod components;
pub(crate) mod formula;
mod glance;
mod ideals;
mod levels;
mod lightest;
mod line;
mod listing;
mod meter;
mod narrowing;
mod nodes;
mod numbering;
mod order;
mod race;
mod results;
mod round;
mod selection;
mod series;
mod sets;
mod stored;
mod trie;

pub(crate) use attempt::Attempt;
pub(crate) use by_weight::Weighed;
pub(crate) use components::Decomposing;
pub(crate) use glance::at_a_glance;
pub(crate) use ideals::IdealDiagram;
pub(crate) use lightest::ShortestPaths;
pub(crate) use numbering::{InOrder, Numbering};
pub(crate) use race::{Race, in_order};
pub(crate) use results::Diagram;
pub(crate) use selection::Selection;
pub(crate) use series::{Evaluating, Invariant, Numerator, TopCoefficient};
