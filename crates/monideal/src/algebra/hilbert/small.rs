//! The numerator for at most 64 generators in at most 64 variables, where every set is one word.
//!
//! A variable with one exponent is a pivot that leaves nothing behind: N(I) = (1 − x)·N(I without x) + x·N(I : x).
//! Any other would leave a pure power, so there a generator is the pivot: N(I + g) = N(I) − g·N(I : g).

use std::array::from_fn;

use super::slice::{Grading, Slice};
use super::terms::{Coefficient, Counted, Key, Terms};
use crate::storage::arranging::Arrange;
use crate::storage::bits::{members, prefix_word};

/// The nodes between two looks at the limits.
const NODES_PER_CHECK: u32 = 1 << 9;
/// Up to this many generators, a term for each subset is cheaper than a pivot, even if some cancel.
const FEW_GENERATORS: u32 = 4;

pub(super) fn applies(slice: &Slice) -> bool {
    slice.ranks.len() <= 64 && slice.ranks.columns <= 64
}

/// One generator in one column.
#[derive(Clone)]
struct Cell<K> {
    /// The generators with at least its rank, and those with more.
    at_least: u64,
    above: u64,
    /// The key of its power, over the floor of the slice.
    key: K,
}

/// One column of a node: the ideal is divided by a power of its variable.
#[derive(Clone)]
struct Floor<K> {
    /// The generators that still have the variable.
    having: u64,
    key: K,
}

struct Kernel<'a, 'b, K, C> {
    columns: usize,
    /// By generator, then by column.
    cells: Vec<Cell<K>>,
    /// The columns of each node on the path.
    floors: Vec<Floor<K>>,
    terms: &'a mut Terms<'b, K, C>,
    top_only: bool,
    nodes: u32,
}

/// A node's generators, which are minimal, and the columns that they had before the last step.
#[derive(Clone, Copy)]
struct Node {
    generators: u64,
    columns: u64,
    /// Where its floors are.
    floors: usize,
}

/// Pushes the numerator of `slice`.
pub(super) fn push_numerator<K: Key, C: Coefficient>(
    slice: &Slice,
    grading: &Grading<K>,
    terms: &mut Terms<K, C>,
) -> Counted {
    let (columns, generators) = (slice.ranks.columns, slice.ranks.len());
    let mut cells = vec![Cell { at_least: u64::MAX, above: 0, key: K::zero() }; columns * generators];
    let mut floors = Vec::with_capacity(32 * columns);
    for (column, entries) in slice.ranks.transpose().rows().enumerate() {
        let (mut entries, mut above) = (entries.to_vec(), 0);
        entries.arrange_with(|a, b| b.value.cmp(&a.value));
        let having = entries.iter().fold(0, |set, entry| set | 1 << entry.column);
        (0..generators).for_each(|generator| cells[generator * columns + column].above = having);
        for run in entries.chunk_by(|a, b| a.value == b.value) {
            let at_least = run.iter().fold(above, |set, entry| set | 1 << entry.column);
            let cell = Cell { at_least, above, key: grading.over_floor(slice.floors[column], run[0].value) };
            run.iter().for_each(|entry| cells[entry.column() * columns + column] = cell.clone());
            above = at_least;
        }
        floors.push(Floor { having, key: K::zero() });
    }
    let mut kernel = Kernel { columns, cells, floors, terms, top_only: grading.top_only, nodes: 0 };
    kernel.terms.check(generators * columns)?;
    kernel.push(
        Node { generators: prefix_word(generators, 0), columns: prefix_word(columns, 0), floors: 0 },
        K::zero(),
        false,
    )
}

impl<K: Key, C: Coefficient> Kernel<'_, '_, K, C> {
    #[inline(always)]
    fn having(&self, node: Node, column: usize) -> u64 {
        self.floors[node.floors + column].having & node.generators
    }

    #[inline(always)]
    fn cell(&self, generator: usize, column: usize) -> &Cell<K> {
        &self.cells[generator * self.columns + column]
    }

    /// The key of a generator of the node, in these of its columns.
    #[inline(always)]
    fn key(&self, node: Node, generator: usize, columns: u64) -> K {
        members(columns).fold(K::zero(), |sum, column| {
            let floor = &self.floors[node.floors + column].key;
            sum + (floor.clone().max(self.cell(generator, column).key.clone()) - floor.clone())
        })
    }

    /// Pushes the numerator of `node`, times ± the monomial `shift`.
    fn push(&mut self, mut node: Node, shift: K, is_negative: bool) -> Counted {
        self.nodes += 1;
        if self.nodes.is_multiple_of(NODES_PER_CHECK) {
            self.terms.check(NODES_PER_CHECK as usize * (8 + self.columns))?;
        }
        let (start, mut merged) = (self.terms.len(), 0);
        while node.generators != 0 {
            let (mut columns, mut popular, mut everywhere) = (0, (0, 0), false);
            for column in members(node.columns) {
                let having = self.having(node, column);
                columns |= u64::from(having != 0) << column;
                popular = popular.max((having.count_ones(), column));
                everywhere |= having == node.generators;
            }
            if self.top_only && columns != node.columns {
                return Ok(());
            }
            node.columns = columns;
            if node.generators.count_ones() <= FEW_GENERATORS {
                self.push_subsets(node, &shift, is_negative);
                return Ok(());
            }
            if !everywhere && self.push_product(node, &shift, is_negative)? {
                return Ok(());
            }
            let (count, column) = popular;
            let having = self.having(node, column);
            let first = having.trailing_zeros() as usize;
            let cell = self.cell(first, column);
            if count > 2 && having & (cell.above | !cell.at_least) == 0 {
                let (power, rest) = (
                    self.key(node, first, 1 << column),
                    Node { generators: node.generators & !having, columns: columns ^ 1 << column, ..node },
                );
                let factor = self.terms.len();
                self.terms.push(shift.clone(), is_negative);
                self.terms.push(shift.clone() + power.clone(), !is_negative);
                self.push(rest, K::zero(), false)?;
                self.terms.multiply(factor, factor + 2)?;
                return self.push_quotient(node, first, 1 << column, shift + power, is_negative);
            }
            // The first generator is the largest in lex order, which leaves few terms to cancel.
            let pivot = node.generators.trailing_zeros() as usize;
            node.generators &= node.generators - 1;
            self.push_quotient(node, pivot, columns, shift.clone() + self.key(node, pivot, columns), !is_negative)?;
            self.terms.tidy(start, &mut merged)?;
        }
        self.terms.push(shift, is_negative);
        Ok(())
    }

    /// Pushes ± the lcm of each subset of the generators.
    #[inline(always)]
    fn push_subsets(&mut self, node: Node, shift: &K, is_negative: bool) {
        match node.generators.count_ones() {
            1 => self.push_subsets_of::<1, 2>(node, shift, is_negative),
            2 => self.push_subsets_of::<2, 4>(node, shift, is_negative),
            3 => self.push_subsets_of::<3, 8>(node, shift, is_negative),
            _ => self.push_subsets_of::<4, 16>(node, shift, is_negative),
        }
    }

    #[inline(always)]
    fn push_subsets_of<const SIZE: usize, const SUBSETS: usize>(&mut self, node: Node, shift: &K, is_negative: bool) {
        let mut all = members(node.generators);
        let generators: [usize; SIZE] = from_fn(|_| all.next().unwrap_or(0));
        let mut keys: [K; SUBSETS] = from_fn(|_| shift.clone());
        for column in members(node.columns) {
            let floor = &self.floors[node.floors + column].key;
            let mut largest: [K; SUBSETS] = from_fn(|_| K::zero());
            for (bit, &generator) in generators.iter().enumerate() {
                let own = floor.clone().max(self.cell(generator, column).key.clone()) - floor.clone();
                for subset in 0..1 << bit {
                    largest[subset | 1 << bit] = largest[subset].clone().max(own.clone());
                }
            }
            keys.iter_mut().zip(largest).for_each(|(key, largest)| *key = key.clone() + largest);
        }
        for (subset, key) in keys.into_iter().enumerate() {
            self.terms.push(key, is_negative ^ (subset.count_ones() % 2 == 1));
        }
    }

    /// Pushes the numerator of `node` divided by the powers that `pivot` has in `columns`.
    #[inline(always)]
    fn push_quotient(&mut self, node: Node, pivot: usize, columns: u64, shift: K, is_negative: bool) -> Counted {
        if node.generators == 0 {
            self.terms.push(shift, is_negative);
            return Ok(());
        }
        let mut quotient = Node { floors: self.floors.len(), ..node };
        self.floors.extend_from_within(node.floors..node.floors + self.columns);
        let mut shrunk = 0;
        for column in members(columns) {
            let (floor, cell) =
                (&mut self.floors[quotient.floors + column], &self.cells[pivot * self.columns + column]);
            shrunk |= floor.having & !cell.above;
            *floor = Floor { having: floor.having & cell.above, key: floor.key.clone().max(cell.key.clone()) };
            quotient.columns &= !(u64::from(floor.having == 0) << column);
        }
        // Only a generator that lost a variable can newly divide another.
        shrunk &= node.generators;
        while shrunk != 0 {
            let generator = 63 - shrunk.leading_zeros() as usize;
            let mut multiples = !(1 << generator);
            for (floor, cell) in self.floors[quotient.floors..].iter().zip(&self.cells[generator * self.columns..]) {
                multiples &= cell.at_least | (floor.having >> generator & 1).wrapping_sub(1);
            }
            quotient.generators &= !multiples;
            shrunk &= !multiples ^ 1 << generator;
        }
        let pushed = self.push(quotient, shift, is_negative);
        self.floors.truncate(quotient.floors);
        pushed
    }

    /// Pushes the product of the numerators of the connected parts, if there are several.
    #[inline(always)]
    fn push_product(&mut self, mut rest: Node, shift: &K, is_negative: bool) -> Counted<bool> {
        let mut part = self.connected(rest);
        if part.generators == rest.generators {
            return Ok(false);
        }
        let start = self.terms.len();
        self.terms.push(shift.clone(), is_negative);
        loop {
            let factor = self.terms.len();
            self.push(part, K::zero(), false)?;
            self.terms.multiply(start, factor)?;
            (rest.generators, rest.columns) = (rest.generators ^ part.generators, rest.columns ^ part.columns);
            if rest.generators == 0 {
                return Ok(true);
            }
            part = self.connected(rest);
        }
    }

    /// The part of `node` that its first generator is in.
    #[inline(always)]
    fn connected(&self, node: Node) -> Node {
        let mut part = Node { generators: 1 << node.generators.trailing_zeros(), columns: 0, ..node };
        loop {
            let known = part.generators;
            for column in members(node.columns & !part.columns) {
                let having = self.having(node, column);
                let joins = having & part.generators != 0;
                part.generators |= if joins { having } else { 0 };
                part.columns |= u64::from(joins) << column;
            }
            if part.generators == known {
                return part;
            }
        }
    }
}
