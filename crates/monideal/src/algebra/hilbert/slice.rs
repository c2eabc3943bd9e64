//! What the methods for a numerator work on.

use super::terms::Key;
use crate::storage::matrix::{Entry, Matrix};

/// The key of each rank of each column. It grows with the rank.
pub(super) struct Grading<K> {
    pub(super) keys: Vec<Vec<K>>,
    /// Only the term with every variable is wanted, so an ideal that lacks one is skipped.
    pub(super) top_only: bool,
}

impl<K: Key> Grading<K> {
    pub(super) fn over_floor(&self, floor: Entry, rank: u32) -> K {
        let keys = &self.keys[floor.column()];
        keys[rank as usize].clone() - keys[floor.value as usize].clone()
    }
}

/// An ideal divided by a monomial. Its minimal generators keep the ranks that are above that monomial's.
pub(super) struct Slice {
    pub(super) ranks: Matrix,
    /// For each column, the column of the whole and the rank divided out.
    pub(super) floors: Vec<Entry>,
}
