//! Irreducible decomposition of monomial ideals.

mod arithmetic;
mod bits;
mod cells;
mod codes;
mod control;
mod engine;
mod error;
mod ideal;
mod index;
mod minimize;
mod monomials;
mod options;
pub mod paper;
mod polynomial;
mod ranks;
mod rows;
mod search;
mod simd;
mod sparse;

pub use cells::Cells;
pub use control::Control;
pub use error::{Error, Result};
pub use ideal::Ideal;
pub use monomials::{Monomial, Monomials};
pub use num_bigint::{BigInt, BigUint};
pub use options::{Algorithm, Options};
pub use polynomial::Polynomial;
pub use ranks::Legend;
pub use rows::Rows;
pub use search::{Cut, Outcome, Search, Unit};
pub use simd::Backend;
