//! Listing all rows below a node of a diagram.
//!
//! A walk changes one row in place, so it costs the steps from each row to the next. Where very many rows end in the
//! same few nodes, the *tails* below those are kept as packed rows, and a result is then one OR.

use super::levels::Levels;
use super::nodes::{Dag, EMPTY, Id, UNIT};
use crate::engine::output::{Output, SHORT_ROW, padded};
use crate::storage::cells::Cell;

/// The most tails of one node, and the bytes of all. More helped only the 9 by 9 grid, and slowed a fault tree.
const MOST_TAILS: f64 = 32.0;
const BYTES_OF_TAILS: usize = 1 << 20;
/// Tails are kept only with this many rows for each node, and for rows of up to so many bytes.
const ROWS_PER_NODE: f64 = 64.0;
const LONGEST_TAIL: usize = 128;

pub(super) struct Lister<'a, C> {
    walk: Walk<'a>,
    /// About the number of rows below each node.
    rows: &'a [f64],
    width: usize,
    /// Rows that are padded to whole lanes.
    tails: Vec<C>,
    /// For each node, where its tails end, or 0. It is empty where none are kept.
    ends: Vec<u32>,
}

impl<'a, C: Cell> Lister<'a, C> {
    pub(super) fn new(levels: &'a Levels, dag: &'a Dag, rows: &'a [f64]) -> Self {
        let width = C::width(levels.order.len());
        let shares_much = rows[dag.root as usize] >= ROWS_PER_NODE * dag.len() as f64;
        let ends = vec![0; if shares_much && width * size_of::<C>() <= LONGEST_TAIL { dag.len() } else { 0 }];
        Self { walk: Walk { levels, dag, stack: Vec::new() }, rows, width, tails: Vec::new(), ends }
    }

    /// `row` has the powers above `node`. It is padded, and has at least the length of a short row.
    pub(super) fn emit_all(&mut self, row: &mut [C], node: Id, out: &mut Output) {
        let (width, is_unit) = (self.width, |node| node == UNIT);
        let steps = match row.first_chunk_mut::<SHORT_ROW>().filter(|_| width <= SHORT_ROW) {
            _ if !self.ends.is_empty() => self.emit_by_tails(&mut row[..padded::<C>(width)], node, out),
            Some(short) => self.walk.run(short, node, is_unit, |row, _| _ = out.push(row, width)),
            None => self.walk.run(&mut row[..width], node, is_unit, |row, _| _ = out.push(row, width)),
        };
        out.charge(steps / 4);
    }

    fn emit_by_tails(&mut self, row: &mut [C], node: Id, out: &mut Output) -> usize {
        let Self { walk, rows, width, tails, ends } = self;
        let (mut inner, mut tail) = (Walk { stack: Vec::new(), ..*walk }, vec![C::default(); row.len()]);
        let is_unit = |node| node == UNIT;
        let emit = |row: &mut [C], node: Id| {
            let (cells, end) = (rows[node as usize] as usize * row.len(), &mut ends[node as usize]);
            if *end == 0 && size_of_val(tails.as_slice()) >= BYTES_OF_TAILS {
                inner.run(row, node, is_unit, |row, _| _ = out.push(row, *width));
                return;
            } else if *end == 0 {
                inner.run(tail.as_mut_slice(), node, is_unit, |tail, _| tails.extend_from_slice(tail));
                *end = tails.len() as u32;
            }
            out.push_unions(row, &tails[*end as usize - cells..*end as usize], *width);
        };
        walk.run(row, node, |node| rows[node as usize] <= MOST_TAILS, emit)
    }
}

struct Walk<'a> {
    levels: &'a Levels,
    dag: &'a Dag,
    /// For each power that the walk has added to the row, its column and the rows that do without it.
    stack: Vec<(u32, Id)>,
}

impl Walk<'_> {
    /// Visits each first node below `next` that `is_last`, with the powers on the way to it. Returns the steps taken.
    #[inline(always)]
    fn run<C: Cell, R: AsMut<[C]> + ?Sized>(
        &mut self,
        row: &mut R,
        mut next: Id,
        is_last: impl Fn(Id) -> bool,
        mut visit: impl FnMut(&mut R, Id),
    ) -> usize {
        let mut steps = 0;
        while next != EMPTY {
            while !is_last(next) {
                let (node, power) = (self.dag[next], self.levels.power(self.dag[next].level));
                C::set(row.as_mut(), power.column(), power.value);
                self.stack.push((power.column, node.low));
                (next, steps) = (node.high, steps + 1);
            }
            visit(row, next);
            next = EMPTY;
            while next == EMPTY
                && let Some((column, without)) = self.stack.pop()
            {
                C::set(row.as_mut(), column as usize, 0);
                next = without;
            }
        }
        steps
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::sync::Arc;

    use fastrand::Rng;

    use crate::diagram::Diagram;
    use crate::engine::Method;
    use crate::engine::output::{Host, Output};
    use crate::engine::walker::Trail;
    use crate::storage::matrix::{Entry, Matrix};
    use crate::{Legend, Options, Rows};

    impl Host for Matrix {
        fn deliver(&mut self, batch: &mut Rows) -> bool {
            self.append(&batch.to_matrix());
            true
        }

        fn interrupts(&mut self, _: u64) -> bool {
            false
        }
    }

    /// Each row has one column out of each of seven groups of four, so that very many rows share their tails.
    #[test]
    fn tails_of_every_layout_and_length_give_the_rows_back() {
        let (rng, options) = (&mut Rng::with_seed(1), Options::default());
        for (top, columns) in [(1, 28), (1, 130), (1, 1100), (2, 32), (2, 37), (300, 29), (70_000, 31)] {
            let used: Vec<usize> = (0..28).map(|place| place * (columns - 1) / 27).collect();
            let mut tops = vec![1; columns];
            tops[used[rng.usize(20..28)]] = top;
            let mut rows = Matrix::new(columns);
            for picks in 0..1 << 14 {
                let picked = (0..7).map(|group| used[4 * group + (picks >> (2 * group) & 3)]);
                rows.push(picked.map(|column| Entry::new(column, tops[column])));
            }
            let diagram = Diagram::of_rows(&rows, tops, &options).unwrap();
            let (mut listed, legend) = (Matrix::new(columns), Arc::new(Legend::of_part(0..columns)));
            let mut out = Output::new(&legend, 1000, &mut listed);
            assert!(Trail::whole().walk(&mut *diagram.root(options.simd().unwrap()), &mut out));
            out.flush();
            assert_eq!(listed.len(), rows.len());
            assert!(BTreeSet::from_iter(listed.rows()) == BTreeSet::from_iter(rows.rows()), "{columns} up to {top}");
        }
    }
}
