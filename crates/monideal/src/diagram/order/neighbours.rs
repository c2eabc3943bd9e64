//! The graph of the variables that share a generator.

use crate::diagram::meter::{Meter, Metered};
use crate::diagram::trie::Generators;
use crate::storage::bits;
use crate::storage::matrix::Matrix;

/// Up to this many variables, all pairs have a bit.
const MOST_FOR_BITS: usize = 1024;
/// With more variables, one is joined to no more than this many on either side of it in a generator.
const REACH: usize = 8;
/// What a rule that orders the variables spends on each edge.
const TICKS_PER_EDGE: usize = 4;

/// The neighbours of each variable, ascending.
pub(super) struct Neighbours(pub(super) Vec<Vec<u32>>);

impl Neighbours {
    pub(super) fn new(generators: &Generators, meter: &mut Meter) -> Metered<Self> {
        let ranks = generators.ranks;
        meter.hold(2 * REACH * generators.bytes())?;
        let mut lists = if ranks.columns <= MOST_FOR_BITS { by_bits(ranks) } else { by_lists(ranks) };
        (0..).zip(&mut lists).for_each(|(own, list)| list.retain(|&other| other != own));
        meter.overdraw(ranks.entries.len() / 4 + TICKS_PER_EDGE * lists.iter().map(Vec::len).sum::<usize>());
        Ok(Self(lists))
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn of(&self, variable: u32) -> &[u32] {
        &self.0[variable as usize]
    }
}

fn by_bits(ranks: &Matrix) -> Vec<Vec<u32>> {
    let words = ranks.columns.div_ceil(64);
    let (mut sets, mut members) = (vec![0; words * ranks.columns], vec![0; words]);
    for row in ranks.rows() {
        members.fill(0);
        row.iter().for_each(|entry| bits::insert(&mut members, entry.column()));
        for entry in row {
            sets[words * entry.column()..].iter_mut().zip(&members).for_each(|(set, more)| *set |= more);
        }
    }
    sets.chunks(words).map(|set| bits::all_members(set).map(|other| other as u32).collect()).collect()
}

fn by_lists(ranks: &Matrix) -> Vec<Vec<u32>> {
    let mut lists = vec![Vec::new(); ranks.columns];
    for row in ranks.rows() {
        for (place, entry) in row.iter().enumerate() {
            let near = &row[place.saturating_sub(REACH)..row.len().min(place + REACH + 1)];
            lists[entry.column()].extend(near.iter().map(|other| other.column));
        }
    }
    for list in &mut lists {
        list.sort_unstable();
        list.dedup();
    }
    lists
}
