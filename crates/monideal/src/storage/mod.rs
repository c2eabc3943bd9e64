//! Matrices, ranks and bits, with no algebra.

pub(crate) mod arranging;
pub(crate) mod bits;
pub(crate) mod cells;
pub(crate) mod codes;
pub(crate) mod dense;
pub(crate) mod filling;
pub(crate) mod lists;
pub(crate) mod matrix;
pub(crate) mod monomials;
pub(crate) mod polynomial;
pub(crate) mod ranks;
pub(crate) mod rows;
pub(crate) mod sorting;
pub(crate) mod tally;
