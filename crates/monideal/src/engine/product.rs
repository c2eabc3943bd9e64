//! The components of a sum of ideals in disjoint variables: one component of each, side by side.
//!
//! The components of each part are held in a table, and their product is never stored. It is a tree like any other,
//! whose levels pick a row of each table in turn, so that it can be split among threads and shards. The innermost loop
//! rewrites only the columns of the last table: a result costs the copy of one row, and a count is a product of counts.

use std::ops::Range;

use super::output::{Host, Output, SHORT_ROW, padded};
use super::walker::{Span, visit_subtrees};
use super::{Method, Tree};
use crate::simd::Detected;
use crate::storage::arranging::Arrange;
use crate::storage::cells::{Cell, with_cell, with_cells};
use crate::storage::matrix::{Entry, Matrix};
use crate::storage::tally::{Grouping, Tally};
use crate::{Options, Result, Rows};

/// A node with no more rows than this below it emits them itself.
const LEAF_ROWS: u64 = 2048;
const FAN_OUT: usize = 16;

/// Lists of rows, each in columns of its own.
pub(crate) struct Product {
    columns: usize,
    max_rank: u32,
    /// What all rows have in common: the lists of one row.
    common: Vec<Entry>,
    /// The others, shortest first, so that the innermost loop is the longest.
    tables: Vec<Matrix>,
    /// For each table, the number of combinations of those after it, saturating.
    combinations_after: Vec<u64>,
}

impl Product {
    pub(crate) fn new(columns: usize, max_rank: u32, tables: Vec<Matrix>) -> Self {
        let (single, mut tables): (Vec<_>, Vec<_>) = tables.into_iter().partition(|table| table.len() == 1);
        tables.arrange_by(Matrix::len);
        let mut combinations_after = vec![1u64; tables.len()];
        for index in (1..tables.len()).rev() {
            combinations_after[index - 1] = combinations_after[index].saturating_mul(tables[index].len() as u64);
        }
        let common = single.into_iter().flat_map(|table| table.entries).collect();
        Self { columns, max_rank, common, tables, combinations_after }
    }

    /// The product of no tables, which has one empty row.
    pub(crate) fn of_nothing() -> Self {
        Self::new(0, 0, Vec::new())
    }

    /// The number of rows, saturating.
    pub(crate) fn len(&self) -> u64 {
        self.tables.first().map_or(1, |first| self.combinations_after[0].saturating_mul(first.len() as u64))
    }

    fn common_row<C: Cell>(&self) -> Vec<C> {
        let mut row = vec![C::default(); C::width(self.columns)];
        fill(&mut row, &self.common);
        row
    }

    /// Emits `row` with each combination of the rows `range` of table `first` and all rows of the later tables.
    fn emit<C: Cell>(&self, row: &mut [C], first: usize, range: Range<usize>, out: &mut Output) {
        let Some((innermost, outer)) = self.tables[first..].split_last() else {
            out.push(row, row.len());
            return;
        };
        let range_of = |level: usize| if level == 0 { range.clone() } else { 0..self.tables[first + level].len() };
        if range.is_empty() {
            return;
        }
        // Packing the innermost rows pays where they are used several times.
        let is_reused = outer.len() > 1 || (outer.len() == 1 && range.len() > 2);
        let packed = if is_reused && (2..=SHORT_ROW).contains(&row.len()) {
            packed_rows(innermost, row.len())
        } else {
            Vec::new()
        };
        let mut odometer: Vec<usize> = Vec::with_capacity(outer.len());
        while out.is_wanted() {
            for level in odometer.len()..outer.len() {
                odometer.push(range_of(level).start);
                fill(row, outer[level].row(odometer[level]));
            }
            if packed.is_empty() {
                range_of(outer.len()).for_each(|index| fill(out.push(row, row.len()), innermost.row(index)));
            } else {
                emit_unions(row, &packed, out);
            }
            loop {
                let Some(index) = odometer.pop() else { return };
                let table = &outer[odometer.len()];
                clear(row, table.row(index));
                if index + 1 < range_of(odometer.len()).end {
                    fill(row, table.row(index + 1));
                    odometer.push(index + 1);
                    break;
                }
            }
        }
    }

    fn all_of(&self, table: usize) -> Range<usize> {
        0..self.tables.get(table).map_or(1, Matrix::len)
    }

    /// Of some rows of one table. Past the last table there is one empty row.
    fn tally_of(&self, table: usize, rows: Range<usize>, grouping: Grouping) -> Tally {
        Tally::of_sizes(rows.map(|row| self.tables.get(table).map_or(0, |table| table.row(row).len())), grouping)
    }

    fn cursor<C: Cell>(&self) -> Cursor<'_, C> {
        Cursor {
            product: self,
            row: self.common_row(),
            path: vec![Node { table: 0, rows: self.all_of(0), fixed: None }],
        }
    }

    /// A host that multiplies the rows of one more part by this product, and passes them on to `out`.
    pub(crate) fn multiplier<'a>(&'a self, out: Output<'a>) -> Box<dyn Host + 'a> {
        with_cell!(self.max_rank, C => Box::new(Multiplier { product: self, row: self.common_row::<C>(), out }))
    }
}

fn packed_rows<C: Cell>(table: &Matrix, width: usize) -> Vec<C> {
    let mut packed = vec![C::default(); table.len() * padded::<C>(width)];
    packed.chunks_mut(padded::<C>(width)).zip(table.rows()).for_each(|(row, entries)| fill(row, entries));
    packed
}

/// Emits `row` with each of `others`, whose ranks are in other columns.
fn emit_unions<C: Cell>(row: &[C], others: &[C], out: &mut Output) {
    let mut short = [C::default(); SHORT_ROW];
    short[..row.len()].copy_from_slice(row);
    out.push_unions(&short[..padded::<C>(row.len())], others, row.len());
}

#[inline(always)]
fn fill<C: Cell>(row: &mut [C], entries: &[Entry]) {
    entries.iter().for_each(|entry| C::set(row, entry.column(), entry.value));
}

#[inline(always)]
fn clear<C: Cell>(row: &mut [C], entries: &[Entry]) {
    entries.iter().for_each(|entry| C::set(row, entry.column(), 0));
}

struct Multiplier<'a, C> {
    product: &'a Product,
    row: Vec<C>,
    out: Output<'a>,
}

impl<C: Cell> Host for Multiplier<'_, C> {
    fn deliver(&mut self, batch: &mut Rows) -> bool {
        let (legend, width) = (&batch.legend, batch.width());
        with_cells!(&batch.cells, cells => {
            // Neighbouring rows differ in few columns, so only those are moved to their places in the whole.
            let zeros = vec![Default::default(); width];
            let mut previous = zeros.as_slice();
            for (index, own) in cells.chunks(width).chain([zeros.as_slice()]).enumerate() {
                Cell::for_each_change(previous, own, |column, rank| C::set(&mut self.row, legend.variable(column), rank));
                previous = own;
                if index < batch.len() {
                    self.product.emit(&mut self.row, 0, self.product.all_of(0), &mut self.out);
                }
            }
        });
        self.out.flush();
        self.out.is_wanted()
    }

    fn interrupts(&mut self, ticks: u64) -> bool {
        self.out.charge(ticks as usize);
        self.out.poll()
    }
}

impl Method for Product {
    fn root(&self, _: Detected) -> Box<dyn Tree + '_> {
        with_cell!(self.max_rank, C => Box::new(self.cursor::<C>()))
    }

    fn tally(&self, spans: &[Span], grouping: Grouping, options: &Options) -> Result<Option<Tally>> {
        // For each table, the choices up to it that go with all rows of the later tables.
        let mut open = vec![Tally::default(); self.tables.len() + 1];
        for span in spans {
            visit_subtrees(self.cursor::<u32>(), span, |cursor| {
                let Node { table, rows, .. } = cursor.node();
                let choices = self.tally_of(*table, rows.clone(), grouping);
                open[*table].add_shifted(&choices, grouping.group_of(Cell::present(&cursor.row)));
            })?;
        }
        let mut all = Tally::default();
        for (table, choices) in open.iter().enumerate() {
            options.check()?;
            all = all.times(&self.tally_of(table, self.all_of(table), grouping));
            all.add_shifted(choices, 0);
        }
        Ok(Some(all))
    }
}

/// Some rows of one table, with one row of each earlier table and all rows of the later ones.
struct Node {
    table: usize,
    rows: Range<usize>,
    /// The row of the table before, if this node is the first to have it fixed.
    fixed: Option<usize>,
}

struct Cursor<'a, C> {
    product: &'a Product,
    row: Vec<C>,
    path: Vec<Node>,
}

impl<C: Cell> Cursor<'_, C> {
    fn node(&self) -> &Node {
        &self.path[self.path.len() - 1]
    }

    fn rows_of_child(&self, child: u32) -> Range<usize> {
        let rows = &self.node().rows;
        let border = |child: usize| rows.start + rows.len() * child / rows.len().min(FAN_OUT);
        border(child as usize)..border(child as usize + 1)
    }
}

impl<C: Cell> Tree for Cursor<'_, C> {
    fn expand(&mut self, out: &mut Output) -> u32 {
        let (table, rows) = (self.node().table, self.node().rows.clone());
        let after = self.product.combinations_after.get(table).copied().unwrap_or(1);
        if after.saturating_mul(rows.len() as u64) > LEAF_ROWS {
            return rows.len().min(FAN_OUT) as u32;
        }
        self.product.emit(&mut self.row, table, rows, out);
        0
    }

    fn descend(&mut self, child: u32) {
        let (table, rows) = (self.node().table, self.rows_of_child(child));
        self.path.push(if rows.len() == 1 {
            fill(&mut self.row, self.product.tables[table].row(rows.start));
            Node { table: table + 1, rows: self.product.all_of(table + 1), fixed: Some(rows.start) }
        } else {
            Node { table, rows, fixed: None }
        });
    }

    fn ascend(&mut self) {
        if let Some(Node { table, fixed: Some(row), .. }) = self.path.pop() {
            clear(&mut self.row, self.product.tables[table - 1].row(row));
        }
    }

    fn weight(&self, child: u32) -> f64 {
        self.rows_of_child(child).len() as f64
    }
}
