//! A result that says whether it is whole.

use crate::{Error, Result};

/// The result of a search, which a limit may have cut short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<T> {
    /// All of it. A search with exactly as many results as its limit is complete.
    Complete(T),
    /// Only a part, and why.
    Partial(T, Cut),
}

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cut {
    /// There are more results than [`Options::limit`](crate::Options::limit). A search by weight stops at the limit
    /// without looking, so there it means only that there may be more.
    Limit,
    /// [`Options::timeout`](crate::Options::timeout) passed.
    Timeout,
    /// A sink asked to stop.
    Stopped,
}

impl Cut {
    /// The cut that an error stands for, or else the error.
    pub(crate) fn of(error: Error) -> Result<Self> {
        match error {
            Error::TimedOut => Ok(Self::Timeout),
            Error::Incomplete => Ok(Self::Stopped),
            _ => Err(error),
        }
    }
}

impl<T> Outcome<T> {
    /// The whole result, or else [`Error::TimedOut`] or [`Error::Incomplete`].
    pub fn complete(self) -> Result<T> {
        self.or_limit()?.ok_or(Error::Incomplete)
    }

    /// The result, whole or not, and why it is not.
    pub fn into_parts(self) -> (T, Option<Cut>) {
        match self {
            Self::Complete(value) => (value, None),
            Self::Partial(value, cut) => (value, Some(cut)),
        }
    }

    /// Changes the result and keeps the verdict.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U> {
        match self {
            Self::Complete(value) => Outcome::Complete(change(value)),
            Self::Partial(value, cut) => Outcome::Partial(change(value), cut),
        }
    }

    /// The whole result, or `None` if its own limit or sink cut it short.
    pub(crate) fn or_limit(self) -> Result<Option<T>> {
        match self {
            Self::Complete(value) => Ok(Some(value)),
            Self::Partial(_, Cut::Timeout) => Err(Error::TimedOut),
            Self::Partial(..) => Ok(None),
        }
    }
}
