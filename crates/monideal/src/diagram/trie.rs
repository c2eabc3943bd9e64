//! The shared trie of the generators, in any order of the variables, in time linear in their entries.
//!
//! No row is sorted. The levels are taken from the top, and each moves the rows that have its power to a child of the
//! prefix that they are at. Then equal subtrees are joined from the bottom.

use super::levels::Levels;
use super::meter::{Meter, Metered};
use super::nodes::{BOTTOM, Dag, EMPTY, Layering, UNIT};
use crate::ideal::parts::part_of_each_column;
use crate::storage::lists::{Incidence, starts};
use crate::storage::matrix::{Entry, Matrix};

/// The generators, by their powers.
pub(super) struct Generators<'a> {
    pub(super) ranks: &'a Matrix,
    /// The highest rank of each column.
    pub(super) tops: Vec<u32>,
    /// For each column, a name of its independent part.
    pub(super) parts: Vec<usize>,
    /// The number of the first power of each column.
    firsts: Vec<usize>,
    /// By the number of a power.
    rows: Incidence,
}

/// A node of the trie before any is shared.
#[derive(Clone, Copy)]
struct Prefix {
    /// The level of its latest child, and that child.
    latest_level: u32,
    latest_child: u32,
}

impl<'a> Generators<'a> {
    pub(super) fn new(ranks: &'a Matrix) -> Self {
        Self::with_tops(ranks, ranks.maxima())
    }

    /// For rows that may not have all powers of their levels.
    pub(super) fn with_tops(ranks: &'a Matrix, tops: Vec<u32>) -> Self {
        let firsts = starts(tops.iter().map(|&top| top as usize));
        let number = |power: &Entry| firsts[power.column()] + power.value as usize - 1;
        let rows = Incidence::new(firsts[ranks.columns], ranks.rows().map(|row| row.iter().map(number)));
        Self { ranks, tops, parts: part_of_each_column(ranks), firsts, rows }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<u32>() * self.ranks.entries.len()
    }

    pub(super) fn levels(&self) -> usize {
        self.firsts[self.ranks.columns]
    }

    fn having(&self, power: Entry) -> &[u32] {
        self.rows.of(self.firsts[power.column()] as u32 + power.value - 1)
    }

    /// The rows that have any power of this column.
    pub(super) fn of_column(&self, column: usize) -> &[u32] {
        self.rows.of_each(self.firsts[column]..self.firsts[column + 1])
    }

    /// About what [`trie`](Self::trie) costs.
    pub(super) fn trie_ticks(&self) -> usize {
        self.ranks.entries.len()
    }

    pub(super) fn trie(&self, levels: &Levels, meter: &mut Meter) -> Metered<Dag> {
        const CHILDLESS: Prefix = Prefix { latest_level: BOTTOM, latest_child: 0 };
        meter.hold(4 * self.bytes())?;
        meter.overdraw(self.trie_ticks());
        let most = self.ranks.entries.len() + 1;
        let (mut prefixes, mut parents) = (Vec::with_capacity(most), Vec::with_capacity(most));
        prefixes.push(CHILDLESS);
        parents.push(0);
        let mut first_of_level = Vec::new();
        let mut reached = vec![0; self.ranks.len()];
        for level in 0..levels.len() as u32 {
            first_of_level.push(prefixes.len());
            for &row in self.having(levels.power(level)) {
                let at = reached[row as usize] as usize;
                if prefixes[at].latest_level != level {
                    prefixes[at] = Prefix { latest_level: level, latest_child: prefixes.len() as u32 };
                    prefixes.push(CHILDLESS);
                    parents.push(at as u32);
                }
                reached[row as usize] = prefixes[at].latest_child;
            }
        }
        drop(prefixes);

        let (mut nodes, mut subtrees) = (Layering::new(), vec![EMPTY; parents.len()]);
        reached.into_iter().for_each(|end| subtrees[end as usize] = UNIT);
        let mut end = parents.len();
        for (level, first) in first_of_level.into_iter().enumerate().rev() {
            nodes.start_level(level);
            for prefix in first..std::mem::replace(&mut end, first) {
                let parent = parents[prefix] as usize;
                subtrees[parent] = nodes.node(subtrees[parent], subtrees[prefix]);
            }
        }
        Ok(nodes.into_dag(subtrees[0]))
    }
}
