//! Hitting sets of least weight. The dimension of an ideal is one, and listing is the wrong tool for it.
//!
//! | file | its job |
//! | --- | --- |
//! | `cover`, `reductions` | the problem, and the rules that shrink it |
//! | `relaxation`, `branching` | a lower bound, and branch and bound with it: strong on sparse problems |
//! | `colouring` | branch and bound for dense graphs |
//! | `local` | local search, which finds a best set early but proves nothing |
//! | `cores` | core-guided MaxSAT: strong where a few tight spots decide |
//!
//! The search lets these run beside the pruned trees and the diagram.

pub(crate) mod branching;
mod chains;
mod cliques;
pub(crate) mod colouring;
pub(crate) mod contenders;
pub(crate) mod cores;
pub(crate) mod cover;
mod local;
pub(crate) mod reductions;
mod relaxation;
#[cfg(test)]
mod tests;
