//! Listing all rows below a node of a diagram.
//!
//! A walk changes one row in place, so it costs the steps from each row to the next. Where very many rows end in the
//! same few nodes, the *tails* below those are kept as packed rows, and a result is then one OR.

use super::levels::Levels;
use super::nodes::{Dag, EMPTY, Id, UNIT};
use crate::engine::output::{Output, SHORT_ROW};
use crate::storage::cells::Cell;

/// The most tails of one node, and the bytes of all: they must stay in the cache.
const MOST_TAILS: f64 = 32.0;
const BYTES_OF_TAILS: usize = 1 << 18;
/// Tails are kept only in a small diagram with this many rows for each node.
const ROWS_PER_NODE: f64 = 64.0;
const MOST_NODES: usize = 1 << 16;

pub(super) struct Lister<'a, C> {
    walk: Walk<'a>,
    /// About the number of rows below each node.
    rows: &'a [f64],
    width: usize,
    tails: Vec<[C; SHORT_ROW]>,
    /// For each node, where its tails end, or 0. It is empty where none are kept.
    ends: Vec<u32>,
}

impl<'a, C: Cell> Lister<'a, C> {
    pub(super) fn new(levels: &'a Levels, dag: &'a Dag, rows: &'a [f64]) -> Self {
        let width = C::width(levels.order.len());
        let shares_much = dag.len() <= MOST_NODES && rows[dag.root as usize] >= ROWS_PER_NODE * dag.len() as f64;
        let ends = vec![0; if shares_much && width <= SHORT_ROW { dag.len() } else { 0 }];
        Self { walk: Walk { levels, dag, stack: Vec::new() }, rows, width, tails: Vec::new(), ends }
    }

    /// `row` has the powers above `node`, and at least the length of a short row.
    pub(super) fn emit_all(&mut self, row: &mut [C], node: Id, out: &mut Output) {
        let (width, is_unit) = (self.width, |node| node == UNIT);
        let steps = match row.first_chunk_mut::<SHORT_ROW>().filter(|_| width <= SHORT_ROW) {
            Some(short) if !self.ends.is_empty() => self.emit_by_tails(short, node, out),
            Some(short) => self.walk.run(short, node, is_unit, |row, _| _ = out.push(row, width)),
            None => self.walk.run(row, node, is_unit, |row, _| _ = out.push(row, width)),
        };
        out.charge(steps / 4);
    }

    fn emit_by_tails(&mut self, row: &mut [C; SHORT_ROW], node: Id, out: &mut Output) -> usize {
        let Self { walk, rows, width, tails, ends } = self;
        let mut inner = Walk { stack: Vec::new(), ..*walk };
        let emit = |row: &[C; SHORT_ROW], node: Id| {
            let (count, end) = (rows[node as usize] as usize, &mut ends[node as usize]);
            if *end == 0 && size_of_val(tails.as_slice()) >= BYTES_OF_TAILS {
                inner.run(&mut row.clone(), node, |node| node == UNIT, |row, _| _ = out.push(row, *width));
                return;
            } else if *end == 0 {
                inner.run(&mut [C::default(); SHORT_ROW], node, |node| node == UNIT, |tail, _| tails.push(*tail));
                *end = tails.len() as u32;
            }
            out.push_unions(row, &tails[*end as usize - count..*end as usize], *width);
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
        mut visit: impl FnMut(&R, Id),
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
