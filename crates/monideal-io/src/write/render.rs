//! Turning packed rows into text at about the speed of copying it.
//!
//! The text of every rank of every column is made once. A row is then a few copies of a fixed size, each of which
//! overwrites the padding of the one before.

use std::ops::Range;
use std::sync::OnceLock;

use monideal::{BigUint, Cells, Legend, Rows};

use super::syntax::Syntax;

/// With more columns than this, most ranks are taken to be 0, and those are skipped rather than copied.
const MANY_COLUMNS: usize = 512;
/// With more ranks than this, their texts would leave the cache, and each is made when it is needed.
const MANY_RANKS: usize = 1 << 17;
const WIDEST_SLOT: usize = 64;
/// Room for any row of slots, and for any `u16` as the place of one.
const WINDOW: usize = (1 << 16) + WIDEST_SLOT;

/// A text for each value of each position of a row, with the joint after each entry.
#[derive(Default)]
struct Pieces {
    text: Vec<u8>,
    /// Where each piece ends in `text`.
    ends: Vec<usize>,
    /// The first piece of each position.
    firsts: Vec<usize>,
}

impl Pieces {
    fn by_rank(syntax: &Syntax, legend: &Legend) -> Self {
        let mut pieces = Self::default();
        let push_entry = |text: &mut Vec<u8>, variable, exponent: &BigUint| {
            if syntax.is_dense || *exponent != BigUint::ZERO {
                (syntax.entry)(text, variable, exponent);
                text.extend_from_slice(syntax.joint.as_bytes());
            }
        };
        // Variables without a column are positions with one value, so that their zeros are stored once.
        let mut next_variable = 0;
        for column in 0..=legend.columns() {
            let variable = if column < legend.columns() { legend.variable(column) } else { legend.variables() };
            pieces.firsts.push(pieces.ends.len());
            (next_variable..variable).for_each(|unused| push_entry(&mut pieces.text, unused, &BigUint::ZERO));
            pieces.ends.push(pieces.text.len());
            if column < legend.columns() {
                pieces.firsts.push(pieces.ends.len());
                for rank in 0..legend.ranks(column) {
                    push_entry(&mut pieces.text, variable, &legend.exponent(column, rank));
                    pieces.ends.push(pieces.text.len());
                }
            }
            next_variable = variable + 1;
        }
        pieces
    }

    fn get(&self, piece: usize) -> &[u8] {
        &self.text[piece.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[piece]]
    }

    fn columns(&self) -> usize {
        self.firsts.len() / 2
    }

    /// The text before a column, or after the last.
    fn gap(&self, column: usize) -> &[u8] {
        self.get(self.firsts[2 * column])
    }

    fn entry(&self, column: usize, rank: usize) -> &[u8] {
        self.get(self.firsts[2 * column + 1] + rank)
    }

    fn ranks(&self, column: usize) -> Range<usize> {
        0..self.firsts[2 * column + 2] - self.firsts[2 * column + 1]
    }
}

/// For each position, its pieces padded to `SLOT` bytes, the last of which is the length.
struct Slots<const SLOT: usize>(Vec<Vec<[u8; SLOT]>>);

impl<const SLOT: usize> Slots<SLOT> {
    /// A position is a column or, with `by_bytes`, eight columns of bits. `None` if a piece is too long.
    fn new(pieces: &Pieces, by_bytes: bool) -> Option<Self> {
        let slot = |columns: Range<usize>, value: usize| {
            let (mut slot, mut length) = ([0; SLOT], 0);
            for column in columns.clone() {
                let rank = if by_bytes { value >> (column - columns.start) & 1 } else { value };
                let leading = if column == 0 { pieces.gap(0) } else { &[] };
                for part in [leading, pieces.entry(column, rank), pieces.gap(column + 1)]
                    .into_iter()
                    .filter(|part| !part.is_empty())
                {
                    slot[..SLOT - 1].get_mut(length..length + part.len())?.copy_from_slice(part);
                    length += part.len();
                }
            }
            slot[SLOT - 1] = length as u8;
            Some(slot)
        };
        let step = if by_bytes { 8 } else { 1 };
        let position = |first: usize| {
            let columns = first..pieces.columns().min(first + step);
            let values = if by_bytes { 0..1 << columns.len() } else { pieces.ranks(first) };
            values.map(|value| slot(columns.clone(), value)).collect()
        };
        (0..pieces.columns()).step_by(step).map(position).collect::<Option<_>>().map(Self)
    }

    /// Writes the entries of one row, and returns their length. A `u16` cannot leave the window, so no write is checked.
    #[inline(always)]
    fn write(&self, value: impl Fn(usize) -> usize, window: &mut [u8; WINDOW]) -> usize {
        let mut at = 0u16;
        let mut put = |slot: &[u8; SLOT], length: u8| {
            window[at.into()..][..SLOT].copy_from_slice(slot);
            at = at.wrapping_add(length.into());
        };
        // Four lengths are read before any write: a CPU that does not speculate past stores would wait for each.
        let (fours, rest) = self.0.as_chunks::<4>();
        for (index, four) in fours.iter().enumerate() {
            let first = 4 * index;
            let (a, b) = (&four[0][value(first)], &four[1][value(first + 1)]);
            let (c, d) = (&four[2][value(first + 2)], &four[3][value(first + 3)]);
            let lengths = [a[SLOT - 1], b[SLOT - 1], c[SLOT - 1], d[SLOT - 1]];
            put(a, lengths[0]);
            put(b, lengths[1]);
            put(c, lengths[2]);
            put(d, lengths[3]);
        }
        for (position, slots) in (4 * fours.len()..).zip(rest) {
            let slot = &slots[value(position)];
            put(slot, slot[SLOT - 1]);
        }
        at.into()
    }
}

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
}

impl<'a> Renderer<'a> {
    pub(crate) fn new(syntax: &'a Syntax) -> Self {
        Self { syntax, seam: [&*syntax.close, &syntax.between, &syntax.open].concat().into(), tables: OnceLock::new() }
    }

    /// The text of some rows, each with `between` before it. `buffer` is scratch space that is kept between calls.
    pub(crate) fn render<'b>(&self, rows: &Rows, range: Range<usize>, buffer: &'b mut Vec<u8>) -> &'b [u8] {
        let legend = rows.legend();
        if (0..legend.columns()).map(|column| legend.ranks(column)).sum::<usize>() > MANY_RANKS
            && legend.columns() <= MANY_COLUMNS
        {
            buffer.clear();
            let zeros = self.syntax.is_dense.then_some(legend.variables());
            for index in range {
                push_row(self.syntax, buffer, |text| {
                    super::push_entries(text, &self.syntax.entry, &self.syntax.joint, rows.powers(index), zeros)
                });
            }
            return buffer;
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

    #[inline(never)]
    fn by_slots<const SLOT: usize>(
        &self,
        slots: &Slots<SLOT>,
        rows: &Rows,
        range: Range<usize>,
        buffer: &mut Vec<u8>,
    ) -> usize {
        let longest_row = slots.0.len() * SLOT + self.seam.len() + self.syntax.empty_row.len();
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
