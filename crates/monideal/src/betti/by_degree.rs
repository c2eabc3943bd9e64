//! The candidates of a tree, counted by index and degree without a list of them.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::cones::Cones;
use super::sets::Set;
use super::{Table, product};
use crate::{Options, Result};

pub(super) fn table<S: Set>(cones: &Cones<S>, options: &Options) -> Result<Table> {
    let mut tables: Vec<Table> = Vec::with_capacity(cones.nodes.len());
    for node in 0..=cones.root() {
        // Edges to one child whose variables have the same degrees differ only by a shift.
        let mut alike: FxHashMap<(u32, Vec<u64>), Table> = FxHashMap::default();
        for edge in cones.edges_of(node) {
            let mut degrees: Vec<u64> = edge.linear.members().map(|bit| cones.ideal.degree_of_bit(bit)).collect();
            degrees.sort_unstable();
            let shifts = alike.entry((edge.child, degrees)).or_default();
            *shifts.entry((1, cones.ideal.degree_of(&edge.generator))).or_default() += 1u32;
        }
        let mut all = Table::from([((0, 0), BigUint::from(1u32))]);
        for ((child, degrees), shifts) in alike {
            let mut below = product(&tables[child as usize], &shifts, options)?;
            for equal in degrees.chunk_by(|a, b| a == b) {
                below = product(&below, &koszul(equal.len(), equal[0]), options)?;
            }
            below.into_iter().for_each(|(place, number)| *all.entry(place).or_default() += number);
        }
        tables.push(all);
    }
    Ok(tables.pop().unwrap_or_default())
}

/// The table of so many variables of one degree.
fn koszul(variables: usize, degree: u64) -> Table {
    let mut binomial = BigUint::from(1u32);
    let term = |index: usize| {
        let next = &binomial * (variables - index) / (index + 1);
        ((index, index as u64 * degree), std::mem::replace(&mut binomial, next))
    };
    (0..=variables).map(term).collect()
}
