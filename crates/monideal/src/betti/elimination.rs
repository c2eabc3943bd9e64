//! The homology of a simplicial complex, by sparse elimination.
//!
//! The star of a vertex has no homology, so only the faces outside it are cells. Columns are combined without division,
//! and so stay whole numbers: characteristic 0 is exact. A cell that leads a reduced column is not reduced itself.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{CheckedMul, CheckedSub, Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::Field;
use super::budget::Budget;
use super::sets::Set;
use crate::Result;
use crate::storage::tally::Tally;

/// The Betti numbers of the ideal of `sets`, at the product of its `vertices`. The last of those is the rarest.
pub(super) fn betti_numbers<S: Set>(vertices: &[usize], sets: &[S], field: &Field, budget: &Budget) -> Result<Tally> {
    let Some((&apex, others)) = vertices.split_last() else { return Ok(Tally::one()) };
    let mut complex = Complex { cells: vec![Vec::new(); vertices.len() + 1], bytes: 0, ticks: 0, budget };
    let (with_apex, without): (Vec<S>, Vec<S>) = sets.iter().cloned().partition(|set| set.has(apex));
    let with_apex: Vec<S> = with_apex.into_iter().map(|set| set.without(&S::only(apex))).collect();
    let all = others.iter().fold(S::default(), |all, &vertex| all.union(&S::only(vertex)));
    complex.add_cells(&S::default(), &all, others, [&without, &with_apex])?;
    complex.cells.iter_mut().for_each(|cells| cells.sort_unstable());
    let in_words = field.characteristic.to_i64().map(|prime| complex.ranks(&prime)).transpose()?.flatten();
    let ranks = match in_words {
        Some(ranks) => ranks,
        None => {
            complex.ranks(&BigInt::from(field.characteristic.clone()))?.expect("integers of any size do not overflow")
        }
    };
    let mut numbers = Tally::default();
    for size in 0..vertices.len() {
        if let dimension @ 1.. = complex.cells[size].len() - ranks[size] - ranks[size + 1] {
            numbers.add_shifted(&Tally::single(dimension.into()), vertices.len() - size);
        }
    }
    Ok(numbers)
}

struct Complex<'a, S> {
    /// By their number of vertices.
    cells: Vec<Vec<S>>,
    bytes: usize,
    ticks: u64,
    budget: &'a Budget<'a>,
}

trait Scalar: Clone + Integer + Signed + CheckedMul + CheckedSub {}
impl Scalar for i64 {}
impl Scalar for BigInt {}

/// Its entries that are not 0, by ascending row.
type Column<N> = Vec<(usize, N)>;

impl<S: Set> Complex<'_, S> {
    fn spend(&mut self, ticks: usize, bytes: usize) -> Result<()> {
        (self.ticks, self.bytes) = (self.ticks + ticks as u64, self.bytes + bytes);
        self.budget.collect(&mut self.ticks).and_then(|()| self.budget.options.check_memory(self.bytes))
    }

    /// Adds the cells from `face` up to `most`, which has the vertices `open` too. A cell contains none of `forbidden`,
    /// and one of `wanted`. Both lists have only subsets of `most`.
    fn add_cells(&mut self, face: &S, most: &S, open: &[usize], [forbidden, wanted]: [&[S]; 2]) -> Result<()> {
        if wanted.is_empty() || forbidden.iter().any(|set| set.is_subset(face)) {
            return Ok(());
        }
        let Some((&vertex, rest)) = open.split_first() else {
            self.cells[face.len()].push(face.clone());
            return self.spend(4, 2 * face.bytes());
        };
        self.spend(4 + forbidden.len() / 4, 0)?;
        self.add_cells(&face.union(&S::only(vertex)), most, rest, [forbidden, wanted])?;
        let (most, mut sets) = (most.without(&S::only(vertex)), Vec::with_capacity(forbidden.len() + wanted.len()));
        most.push_subsets(forbidden, &mut sets);
        let border = sets.len();
        most.push_subsets(wanted, &mut sets);
        self.add_cells(face, &most, rest, sets.split_at(border).into())
    }

    /// The rank of the boundary map from the cells of each size, or `None` if a number overflows.
    fn ranks<N: Scalar>(&mut self, characteristic: &N) -> Result<Option<Vec<usize>>> {
        let (mut ranks, mut cleared, bytes_of_cells) =
            (vec![0; self.cells.len()], FxHashMap::<usize, Column<N>>::default(), self.bytes);
        for size in (1..self.cells.len()).rev() {
            let mut reduced = FxHashMap::default();
            for cell in (0..self.cells[size].len()).filter(|cell| !cleared.contains_key(cell)) {
                let mut column = self.boundary::<N>(size, cell);
                while let Some(pivot) = column.last().and_then(|(row, _)| reduced.get(row)) {
                    self.spend(2 * column.len(), 0)?;
                    let Some(smaller) = cancel_last(&column, pivot, characteristic) else { return Ok(None) };
                    column = smaller;
                }
                self.spend(4 * size, 64 + size_of_val(column.as_slice()))?;
                if let Some(&(row, _)) = column.last() {
                    reduced.insert(row, column);
                }
            }
            reduced.values_mut().for_each(|column| *column = Vec::new());
            (ranks[size], cleared, self.bytes) = (reduced.len(), reduced, bytes_of_cells);
        }
        Ok(Some(ranks))
    }

    fn boundary<N: Scalar>(&self, size: usize, cell: usize) -> Column<N> {
        let cell = &self.cells[size][cell];
        let entry = |(place, vertex): (usize, usize)| {
            let row = self.cells[size - 1].binary_search(&cell.without(&S::only(vertex))).ok()?;
            Some((row, if place % 2 == 0 { N::one() } else { -N::one() }))
        };
        let mut column: Column<N> = cell.members().enumerate().filter_map(entry).collect();
        column.reverse();
        column
    }
}

/// A combination of two columns that end in the same row, which does not have that row.
fn cancel_last<N: Scalar>(column: &Column<N>, pivot: &Column<N>, characteristic: &N) -> Option<Column<N>> {
    let ((_, own_last), (_, pivot_last), zero) = (column.last()?, pivot.last()?, &N::zero());
    let (mut own, mut other, mut sum) = (column.iter().peekable(), pivot.iter().peekable(), Column::new());
    while let Some(row) = own.peek().into_iter().chain(other.peek()).map(|entry| entry.0).min() {
        let [left, right] =
            [&mut own, &mut other].map(|side| side.next_if(|entry| entry.0 == row).map_or(zero, |entry| &entry.1));
        let value = left.checked_mul(pivot_last)?.checked_sub(&right.checked_mul(own_last)?)?;
        // The least word has no absolute value, which a gcd needs.
        zero.checked_sub(&value)?;
        let value = if characteristic.is_zero() { value } else { value % characteristic.clone() };
        if !value.is_zero() {
            sum.push((row, value));
        }
    }
    let divisor =
        sum.iter().try_fold(N::zero(), |divisor, (_, value)| Some(divisor.gcd(value)).filter(|gcd| !gcd.is_one()));
    if let Some(divisor) = divisor {
        sum.iter_mut().for_each(|(_, value)| *value = value.div_floor(&divisor));
    }
    Some(sum)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::betti::homology::Homology;
    use crate::betti::sets::Squarefree;

    /// The rules are tested against the oracle, but leave few complexes to this.
    #[test]
    fn it_agrees_with_the_rules_in_words_and_beyond() {
        let (mut rng, options, mut with_homology) = (fastrand::Rng::with_seed(1), Options::default(), 0);
        let budget = Budget::new(u64::MAX, &options);
        for prime in [0u128, 2, 3, (1 << 61) - 1, (1 << 89) - 1].repeat(60) {
            let sets: Vec<u64> = (0..30).map(|_| (0..4).fold(0, |set, _| set | 1 << rng.u32(..9))).collect();
            let (sets, field) =
                (Squarefree::default().plus(sets.iter(), &0).others, Field::of_characteristic(prime).unwrap());
            let all = sets.iter().fold(0, |all, set| all | set);
            let found = betti_numbers(&Vec::from_iter(all.members()), &sets, &field, &budget).unwrap().into_groups();
            assert_eq!(found, Homology::new(&field, &budget).at(&all, &all, &sets).unwrap().into_groups());
            with_homology += usize::from(!found.is_empty());
        }
        assert!(with_homology > 100);
    }
}
