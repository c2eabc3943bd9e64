//! The Betti numbers of a quotient ring.
//!
//! | step | what comes of it |
//! | --- | --- |
//! | `polarized` | a squarefree ideal with the same Betti numbers, as `sets` of bits |
//! | `cones` | a tree of mapping cones with shared nodes. Its paths are *candidates*: an upper bound on each number |
//! | `by_degree` | the table at once, where no two candidates can cancel |
//! | `listing` | else the candidates by multidegree. Where their indices are all even or all odd, they are exact |
//! | `homology`, `elimination` | the numbers at each other multidegree |
//! | `extremes` | only the last row or column of the table, from the few candidates that could be in it |
//!
//! `subsets` is another way for the edge ideal of a small graph.

mod budget;
mod by_degree;
mod cones;
mod elimination;
mod extremes;
mod field;
mod homology;
mod listing;
mod polarized;
mod sets;
mod subsets;

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use self::budget::Budget;
use self::cones::Cones;
pub(crate) use self::extremes::Extreme;
pub use self::field::Field;
use self::sets::{Runs, Set};
use crate::storage::matrix::{Entry, Matrix};
use crate::{Error, Options, Result};

/// The number at each index and degree.
pub(crate) type Table = BTreeMap<(usize, u64), BigUint>;

/// An ideal that is neither zero nor the unit ideal.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) ranks: &'a Matrix,
    /// For each rank of each column in turn, its degree less that of the rank below. Their sum is below 2^62.
    pub(crate) steps: &'a [u64],
    pub(crate) field: &'a Field,
}

/// Evaluates the expression with `$set` the narrowest type that has a bit for each power.
macro_rules! with_set {
    ($problem:expr, $set:ident => $body:expr) => {
        match $problem.steps.len() {
            ..=64 => {
                type $set = u64;
                $body
            }
            _ => {
                type $set = Runs;
                $body
            }
        }
    };
}

impl Problem<'_> {
    pub(crate) fn table(self, options: &Options) -> Result<Table> {
        self.or_by_subsets(options, |table| table, |budget| with_set!(self, S => self.table_by_cones::<S>(budget)))
    }

    pub(crate) fn extreme(self, extreme: Extreme, options: &Options) -> Result<u64> {
        let by_cones = |budget: &Budget| with_set!(self, S => extreme.of_cones::<S>(self, budget));
        self.or_by_subsets(options, |table| extreme.of_table(&table), by_cones)
    }

    /// Each multidegree, with an index and its number there.
    pub(crate) fn multigraded(self, options: &Options) -> Result<Vec<(Vec<Entry>, usize, BigUint)>> {
        with_set!(self, S => {
            let budget = Budget::new(u64::MAX, options);
            let cones = Cones::<S>::in_best_order(self, &budget)?;
            options.check_memory((cones.candidates() as usize).saturating_mul(32 + self.ranks.columns))?;
            let keep = |all: &mut Vec<_>, at: &S, index, number| all.push((cones.ideal.ranks_of(at), index, number));
            Ok(listing::fold(&cones, self.field, &budget, keep)?.concat())
        })
    }

    /// The time of the table of subsets is known beforehand, so the cones get a share of that.
    fn or_by_subsets<T>(
        self,
        options: &Options,
        of_table: impl FnOnce(Table) -> T,
        by_cones: impl Fn(&Budget) -> Result<T>,
    ) -> Result<T> {
        if let Some(ticks) = subsets::ticks_for_cones(self, options) {
            match (ticks > 0).then(|| by_cones(&Budget::new(ticks, options))) {
                None | Some(Err(Error::Incomplete)) => {}
                Some(done) => return done,
            }
            if let Some(table) = subsets::table(self, options)? {
                return Ok(of_table(table));
            }
        }
        by_cones(&Budget::new(u64::MAX, options))
    }

    fn table_by_cones<S: Set>(self, budget: &Budget) -> Result<Table> {
        let cones = Cones::<S>::in_best_order(self, budget)?;
        if cones.is_minimal {
            return by_degree::table(&cones, budget.options);
        }
        let add = |sums: &mut FxHashMap<(usize, u64), BigUint>, at: &S, index, number| {
            *sums.entry((index, cones.ideal.degree_of(at))).or_default() += number;
        };
        let mut table = Table::new();
        for (place, number) in listing::fold(&cones, self.field, budget, add)?.into_iter().flatten() {
            *table.entry(place).or_default() += number;
        }
        Ok(table)
    }
}

/// The table of the sum of two ideals in disjoint variables.
pub(crate) fn product<D: Ord + Clone>(
    left: &BTreeMap<(usize, D), BigUint>,
    right: &BTreeMap<(usize, D), BigUint>,
    options: &Options,
) -> Result<BTreeMap<(usize, D), BigUint>>
where
    for<'a> &'a D: std::ops::Add<Output = D>,
{
    let mut product = BTreeMap::new();
    for ((index, degree), number) in right {
        options.check_holding(product.len() * (128 + number.bits() as usize / 8))?;
        for ((own_index, own_degree), own) in left {
            *product.entry((own_index + index, own_degree + degree)).or_default() += own * number;
        }
    }
    Ok(product)
}
