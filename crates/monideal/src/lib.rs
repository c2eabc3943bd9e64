//! Irreducible decomposition of monomial ideals, and the same computation under its other names: minimal hitting
//! sets, and the local upper bounds of a Pareto front.
//!
//! Make an [`Ideal`] from [`Monomials`], describe what to find with a [`Search`], and count, collect or stream it.
//!
//! ```
//! use monideal::Ideal;
//!
//! // x⁴, y⁴, x³y²z², xy³z², x²yz³
//! let ideal = Ideal::from_rows([[4u32, 0, 0], [0, 4, 0], [3, 2, 2], [1, 3, 2], [2, 1, 3]]);
//! let mut components = ideal.irreducible_decomposition()?;
//! components.sort();
//! assert_eq!(components.len(), 6);
//! // The first is (x, y⁴): 0 stands for a variable that is absent.
//! assert_eq!(components.iter().next().unwrap(), [1u32, 4, 0].map(Into::into));
//! # Ok::<(), monideal::Error>(())
//! ```
//!
//! | to get | use |
//! | --- | --- |
//! | components, the Alexander dual, primes, the socle | [`Search`] |
//! | minimal hitting sets | [`Search::minimal_primes`], on the ideal with a generator for each set |
//! | the lightest of them, or all from the lightest up | [`Search::lightest`], [`Search::lightest_first`] |
//! | the cut sets of a fault tree, and its probability | [`Search::minimal_solutions`], [`Formula`] |
//! | samples, and counts for each element | [`Search::sample`], [`Search::count_by_variable`], [`Transversals`] |
//! | local upper bounds | [`LocalBounds`], [`OnlineBounds`] |
//! | the region that points dominate, or the rest | [`hypervolume`], [`Boxes`] |
//! | updates after each new generator | [`OnlineDecomposition`] |
//! | arithmetic, joins, symbolic powers, dimension, the Hilbert series, Betti numbers, standard pairs | [`Ideal`] |
//! | a check of any program's result | [`verify`] |
//!
//! Text and files are the job of the crate `monideal-io`.

mod algebra;
mod betti;
mod diagram;
mod engine;
mod formula;
mod hitting;
mod ideal;
mod index;
mod online;
pub mod paper;
mod pareto;
mod runtime;
mod search;
mod separators;
mod simd;
mod storage;
mod verify;

pub use algebra::{
    BettiTable, Cone, HilbertPolynomial, HilbertSeries, MultigradedBettiNumbers, ReducedSeries, Semigroup,
};
pub use betti::Field;
pub use formula::Formula;
pub use ideal::Ideal;
pub use ideal::minimize::thinning::StrongRows;
pub use num_bigint::{BigInt, BigUint};
pub use online::{Change, OnlineDecomposition};
pub use pareto::{Boxes, LocalBounds, OnlineBounds, Region, exact_hypervolume, hypervolume, hypervolume_contributions};
pub use runtime::algorithm::Algorithm;
pub use runtime::backend::Backend;
pub use runtime::control::Control;
pub use runtime::error::{Error, Result};
pub use runtime::options::Options;
pub use runtime::statistics::{Effort, Statistics};
pub use runtime::threads::in_parallel;
pub use search::{Cut, Objective, Optimum, Outcome, Search, Transversals, Unit};
pub use simd::with_widest_vectors;
pub use storage::arranging::Arrange;
pub use storage::cells::Cells;
pub use storage::filling::Filler;
pub use storage::monomials::{Monomial, Monomials};
pub use storage::polynomial::Polynomial;
pub use storage::ranks::Legend;
pub use storage::rows::Rows;
pub use verify::{Flaw, verify};
