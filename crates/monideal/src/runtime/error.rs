//! What can go wrong.

/// Why a computation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two arguments are in rings of different sizes.
    #[error("expected {expected} variables, but got {found}")]
    VariableCount {
        /// The number of variables of the ideal.
        expected: usize,
        /// The number in the other argument.
        found: usize,
    },
    /// An argument is outside what the operation is defined for. The text says how.
    #[error("{0}")]
    Argument(String),
    /// The vector back end of this name does not exist, or not on this CPU.
    #[error("the vector back end `{0}` is not available here; MONIDEAL_SIMD takes portable, avx2, avx512 or neon")]
    Backend(String),
    /// What has to be held would take more than this many bytes.
    #[error("the results that have to be held exceed the memory limit of {0} bytes")]
    MemoryLimit(usize),
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// A limit or a sink cut short a search whose whole result was asked for.
    #[error("the search was cut short")]
    Incomplete,
    /// The time limit passed.
    #[error("the time limit passed")]
    TimedOut,
}

/// A result whose error is this crate's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

pub(crate) fn expect_variables(expected: usize, found: usize) -> Result<()> {
    if expected == found { Ok(()) } else { Err(Error::VariableCount { expected, found }) }
}
