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
//! | local upper bounds | [`LocalBounds`], [`OnlineBounds`] |
//! | updates after each new generator | [`OnlineDecomposition`] |
//! | arithmetic, dimension, degree, the Hilbert series | [`Ideal`] |
//! | a check of any program's result | [`verify`] |
//!
//! Text and files are the job of the crate `monideal-io`.

mod arithmetic;
mod bits;
mod bounds;
mod cells;
mod codes;
mod control;
mod dimension;
mod engine;
mod error;
mod hilbert;
mod ideal;
mod index;
mod minimize;
mod monomials;
mod online;
mod options;
pub mod paper;
mod polynomial;
mod primary;
mod ranks;
mod rows;
mod search;
mod semigroup;
mod simd;
mod sparse;
mod standard;
mod verify;

pub use bounds::LocalBounds;
pub use cells::Cells;
pub use control::Control;
pub use error::{Error, Result};
pub use ideal::Ideal;
pub use monomials::{Monomial, Monomials};
pub use num_bigint::{BigInt, BigUint};
pub use online::{Change, OnlineBounds, OnlineDecomposition};
pub use options::{Algorithm, Options};
pub use polynomial::Polynomial;
pub use ranks::Legend;
pub use rows::Rows;
pub use search::{Cut, Objective, Optimum, Outcome, Search, Unit};
pub use semigroup::Semigroup;
pub use simd::Backend;
pub use verify::{Flaw, verify};
