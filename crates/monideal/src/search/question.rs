//! What a search asks, with nothing of how it is answered.

use std::hash::Hasher;
use std::sync::Arc;

use crate::diagram::Selection;
use crate::engine::Method;
use crate::storage::ranks::SharedRanks;
use crate::{Algorithm, Formula, Legend};

/// Which components are results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    Components,
    /// Those with every variable.
    Socle,
    /// Their distinct sets of variables.
    Primes,
    /// Those with at most this many variables.
    AtMost(usize),
    /// The ranks are facets, and the results their minimal non-faces with at most this many vertices.
    NonFaces(usize),
}

pub(super) struct Question {
    /// The minimal generators, in the ranks of the legend.
    pub(super) ranks: SharedRanks,
    pub(super) legend: Arc<Legend>,
    pub(super) wanted: Wanted,
    /// The columns that each result must have, ascending.
    pub(super) required: Arc<[usize]>,
    /// If there is one, the results are its minimal solutions, and `ranks` have no rows.
    pub(super) formula: Option<Arc<Formula>>,
    /// Likewise, a tree whose rows are the results.
    pub(super) tree: Option<Arc<dyn Method>>,
    pub(super) algorithm: Algorithm,
}

impl Wanted {
    /// The same in the diagram of a part with so many columns.
    pub(super) fn selection(self, columns: usize, required: &Arc<[usize]>) -> Selection {
        let all = match self {
            Self::Components | Self::NonFaces(_) => Selection::All,
            Self::Socle => Selection::Sizes(columns, columns),
            Self::Primes => Selection::Supports,
            Self::AtMost(size) => Selection::Sizes(0, size),
        };
        if required.is_empty() { all } else { Selection::Having(required.clone(), all.into()) }
    }
}

impl Question {
    pub(super) fn selection(&self, columns: usize) -> Selection {
        self.wanted.selection(columns, &self.required)
    }

    /// Work units store it, so it must never change.
    pub(super) fn fingerprint(&self) -> u64 {
        let mut hasher = twox_hash::XxHash64::with_seed(0);
        let mut add = |number: usize| hasher.write(&(number as u64).to_le_bytes());
        add(match self.wanted {
            Wanted::Components => 0,
            Wanted::Socle => 1,
            Wanted::Primes => 2,
            Wanted::AtMost(size) => size.min(self.ranks.columns) + 3,
            Wanted::NonFaces(size) => size.min(self.ranks.columns) + 4 + self.ranks.columns,
        });
        self.algorithm.name().bytes().for_each(|byte| add(byte.into()));
        [self.legend.variables(), self.ranks.columns, self.ranks.len()].into_iter().for_each(&mut add);
        for row in self.ranks.rows() {
            add(row.len());
            row.iter().flat_map(|entry| [entry.column(), entry.value as usize]).for_each(&mut add);
        }
        for column in 0..self.legend.columns() {
            add(self.legend.variable(column));
            for digits in (1..self.legend.ranks(column)).map(|rank| self.legend.exponent(column, rank).to_u32_digits())
            {
                add(digits.len());
                digits.into_iter().for_each(|digit| add(digit as usize));
            }
        }
        self.required.iter().for_each(|&column| add(column));
        for gate in self.formula.iter().flat_map(|formula| &formula.gates) {
            [gate.least, gate.inputs.len()].iter().chain(&gate.inputs).for_each(|&number| add(number));
        }
        hasher.finish()
    }
}
