//! What a script says of a polynomial ring.

use super::coefficients::Coefficients;
use super::grading::Grading;
use crate::notation::names::Names;

/// A polynomial ring as a script declares it.
#[derive(Clone)]
pub(super) struct Declared {
    pub(super) names: Names,
    pub(super) coefficients: Coefficients,
    /// The names that belong to the coefficients, such as q in Singular's `(0,q)`.
    pub(super) parameters: Vec<String>,
    pub(super) grading: Grading,
}

impl Declared {
    /// Over a field, in the standard grading.
    pub(super) fn plain(names: Names) -> Self {
        Self { names, coefficients: Coefficients::Field, parameters: Vec::new(), grading: Grading::Standard }
    }
}
