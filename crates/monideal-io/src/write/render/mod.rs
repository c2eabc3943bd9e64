//! Turning packed rows into text at about the speed of copying it.
//!
//! The text of every rank of every column is made once. A row is then a few copies of a fixed size, each of which
//! overwrites the padding of the one before.

mod pieces;

use std::ops::Range;
use std::sync::OnceLock;

use monideal::{Cells, Rows};

use super::syntax::Syntax;
use pieces::{Numbers, Pieces, Slots, WIDEST_SLOT, WINDOW};

/// With more columns than this, most ranks are taken to be 0, and those are skipped rather than copied.
const MANY_COLUMNS: usize = 512;
/// With more ranks than this, their texts would leave the cache, and each is made when it is needed.
const MANY_RANKS: usize = 1 << 17;

enum Table {
    Slots16(Slots<16>),
    Slots32(Slots<32>),
    Slots48(Slots<48>),
    Slots64(Slots<WIDEST_SLOT>),
    /// Only the pieces, of any length.
    Loose,
}

/// Renders the batches of one search.
pub(crate) struct Renderer<'a> {
    syntax: &'a Syntax,
    /// What follows the entries of one row up to the entries of the next.
    seam: Vec<u8>,
    tables: OnceLock<(Pieces, Table)>,
    numbers: OnceLock<Numbers>,
}

impl<'a> Renderer<'a> {
    pub(crate) fn new(syntax: &'a Syntax) -> Self {
        Self {
            syntax,
            seam: [&*syntax.close, &syntax.between, &syntax.open].concat().into(),
            tables: OnceLock::new(),
            numbers: OnceLock::new(),
        }
    }

    /// The text of some rows, each with `between` before it. `buffer` is scratch space that is kept between calls.
    pub(crate) fn render<'b>(&self, rows: &Rows, range: Range<usize>, buffer: &'b mut Vec<u8>) -> &'b [u8] {
        let legend = rows.legend();
        if (0..legend.columns()).map(|column| legend.ranks(column)).sum::<usize>() > MANY_RANKS
            && legend.columns() <= MANY_COLUMNS
        {
            return self.by_numbers(rows, range, buffer);
        }
        let (pieces, table) = self.tables.get_or_init(|| {
            let (pieces, by_bytes) =
                (Pieces::by_rank(self.syntax, rows.legend()), matches!(rows.cells(), Cells::Bits(_)));
            let slots = || {
                let table = Slots::new(&pieces, by_bytes).map(Table::Slots16);
                let table = table.or_else(|| Slots::new(&pieces, by_bytes).map(Table::Slots32));
                let table = table.or_else(|| Slots::new(&pieces, by_bytes).map(Table::Slots48));
                table.or_else(|| Slots::new(&pieces, by_bytes).map(Table::Slots64))
            };
            let table = (1..=MANY_COLUMNS).contains(&pieces.columns()).then(slots).flatten();
            (pieces, table.unwrap_or(Table::Loose))
        });
        let length = match table {
            Table::Slots16(slots) => self.by_slots(slots, rows, range, buffer),
            Table::Slots32(slots) => self.by_slots(slots, rows, range, buffer),
            Table::Slots48(slots) => self.by_slots(slots, rows, range, buffer),
            Table::Slots64(slots) => self.by_slots(slots, rows, range, buffer),
            Table::Loose => self.by_pieces(pieces, rows, range, buffer),
        };
        &buffer[..length]
    }

    fn by_numbers<'b>(&self, rows: &Rows, range: Range<usize>, text: &'b mut Vec<u8>) -> &'b [u8] {
        let (legend, Syntax { entry, joint, is_dense, .. }) = (rows.legend(), self.syntax);
        let zeros = is_dense.then_some(legend.variables());
        let exponents = self.numbers.get_or_init(|| Numbers::new(legend)).of(rows, range.clone());
        text.clear();
        for (index, row) in range.zip(exponents.chunks(legend.columns())) {
            let small = row.iter().enumerate().filter(|(_, exponent)| **exponent != 0);
            let small = small.map(|(column, &exponent)| (legend.variable(column), exponent.into()));
            push_row(self.syntax, text, |text| match row.contains(&Numbers::LARGE) {
                true => super::push_entries(text, entry, joint, rows.powers(index), zeros),
                false => super::push_entries(text, entry, joint, small, zeros),
            });
        }
        text
    }

    #[inline(never)]
    fn by_slots<const SLOT: usize>(
        &self,
        slots: &Slots<SLOT>,
        rows: &Rows,
        range: Range<usize>,
        buffer: &mut Vec<u8>,
    ) -> usize {
        let longest_row = slots.positions() * SLOT + self.seam.len() + self.syntax.empty_row.len();
        buffer.resize(buffer.len().max((range.len() + 1) * longest_row + WINDOW), 0);
        let columns = rows.legend().columns();
        macro_rules! each_row {
            ($cells:expr, $width:expr, $values:expr) => {{
                let rows = $cells[range.start * $width..range.end * $width].chunks_exact($width);
                self.rows_into(buffer, rows, |row, window| slots.write(($values)(row), window))
            }};
        }
        fn ranks<R: Copy + Into<u32>>(row: &[R]) -> impl Fn(usize) -> usize {
            |column| row[column].into() as usize
        }
        fn bytes(row: &[u64]) -> impl Fn(usize) -> usize {
            |byte| (row[byte / 8] >> (byte % 8 * 8)) as u8 as usize
        }
        match rows.cells() {
            Cells::U8(cells) => each_row!(cells, columns, ranks),
            Cells::U16(cells) => each_row!(cells, columns, ranks),
            Cells::U32(cells) => each_row!(cells, columns, ranks),
            Cells::Bits(cells) => each_row!(cells, columns.div_ceil(64), bytes),
        }
    }

    #[inline(always)]
    fn rows_into<R>(
        &self,
        text: &mut [u8],
        rows: impl Iterator<Item = R>,
        entries: impl Fn(R, &mut [u8; WINDOW]) -> usize,
    ) -> usize {
        let Syntax { between, open, joint, empty_row, .. } = self.syntax;
        let put = |text: &mut [u8], at: usize, part: &[u8]| {
            text[at..at + part.len()].copy_from_slice(part);
            at + part.len()
        };
        let (lead, seam) = (&self.seam[self.seam.len() - between.len() - open.len()..], &self.seam[..]);
        let mut short_seam = [0; 16];
        short_seam.iter_mut().zip(seam).for_each(|(slot, &byte)| *slot = byte);
        let (joint, is_short, short_seam) = (joint.len(), seam.len() <= 16, u128::from_ne_bytes(short_seam));
        let mut at = put(text, 0, lead);
        for row in rows {
            let end = at + entries(row, &mut text[at..at + WINDOW].as_chunks_mut().0[0]);
            at = if end == at {
                let end = put(text, at - open.len(), empty_row.as_bytes());
                put(text, end, lead)
            } else if is_short {
                put(text, end - joint, &short_seam.to_ne_bytes());
                end - joint + seam.len()
            } else {
                put(text, end - joint, seam)
            };
        }
        at - lead.len()
    }

    fn by_pieces(&self, pieces: &Pieces, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize {
        let (columns, is_dense) = (pieces.columns(), self.syntax.is_dense);
        text.clear();
        for index in range {
            push_row(self.syntax, text, |text| {
                text.extend_from_slice(pieces.gap(0));
                let push = |column: usize, rank: usize| {
                    text.extend_from_slice(pieces.entry(column, rank));
                    text.extend_from_slice(pieces.gap(column + 1));
                };
                match rows.cells() {
                    Cells::U8(cells) => visit_ranks(&cells[index * columns..][..columns], is_dense, push),
                    Cells::U16(cells) => visit_ranks(&cells[index * columns..][..columns], is_dense, push),
                    Cells::U32(cells) => visit_ranks(&cells[index * columns..][..columns], is_dense, push),
                    Cells::Bits(cells) => visit_bits(&cells[index * columns.div_ceil(64)..], columns, is_dense, push),
                }
            });
        }
        text.len()
    }
}

fn visit_ranks<R: Copy + Into<u32>>(row: &[R], with_zeros: bool, mut visit: impl FnMut(usize, usize)) {
    for (first, chunk) in (0..).step_by(32).zip(row.chunks(32)) {
        if with_zeros || chunk.iter().fold(0, |any, &rank| any | rank.into()) != 0 {
            let ranks = (first..).zip(chunk.iter().map(|&rank| rank.into() as usize));
            ranks.filter(|&(_, rank)| with_zeros || rank != 0).for_each(|(column, rank)| visit(column, rank));
        }
    }
}

fn visit_bits(row: &[u64], columns: usize, with_zeros: bool, mut visit: impl FnMut(usize, usize)) {
    for (first, &word) in (0..columns).step_by(64).zip(row) {
        let mut left = if with_zeros { u64::MAX >> (first + 64).saturating_sub(columns) } else { word };
        while left != 0 {
            let bit = left.trailing_zeros() as usize;
            visit(first + bit, (word >> bit & 1) as usize);
            left &= left - 1;
        }
    }
}

/// Appends `between` and a row. `entries` appends each entry with the joint after it.
pub(crate) fn push_row(syntax: &Syntax, text: &mut Vec<u8>, entries: impl FnOnce(&mut Vec<u8>)) {
    text.extend_from_slice(syntax.between.as_bytes());
    let start = text.len();
    text.extend_from_slice(syntax.open.as_bytes());
    entries(text);
    let is_empty = text.len() == start + syntax.open.len();
    text.truncate(if is_empty { start } else { text.len() - syntax.joint.len() });
    text.extend_from_slice(if is_empty { &syntax.empty_row } else { &syntax.close }.as_bytes());
}
