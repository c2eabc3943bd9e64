//! The text of each rank in a slot of a fixed size, so that an entry is one load and one store.
//!
//! A position of a row is a column or, in a row of bits, a byte. The loops are unrolled, and their arrays are so
//! large that no byte can lead out of them: that leaves about six instructions for each position.

use std::ops::Range;

use monideal::{Cells, Rows};

use super::Table;
use super::pieces::Pieces;
use super::seam::Seam;
use crate::write::syntax::Syntax;

/// A text, padded, with its length in the last byte.
pub(super) type Slot<const SIZE: usize> = [u8; SIZE];

/// A slot for any byte, and a few more: tables that lay a whole number of pages apart would evict each other.
const FOR_BYTES: usize = 260;
/// Room for eight slots of any length that a byte can give.
const WINDOW: usize = 8 * 256;

/// The table with the smallest slots that hold all pieces, for rows that are packed like `cells`.
pub(super) fn table(pieces: &Pieces, cells: &Cells) -> Option<Box<dyn Table>> {
    let of_sizes = [of_size::<16>, of_size::<32>, of_size::<48>, of_size::<64>];
    of_sizes.into_iter().find_map(|table| table(pieces, cells))
}

fn of_size<const SIZE: usize>(pieces: &Pieces, cells: &Cells) -> Option<Box<dyn Table>> {
    let columns = pieces.columns();
    let of_column = |column| pieces.ranks(column).map(|rank| slot(pieces, column..column + 1, |_| rank)).collect();
    let of_byte = |first: usize| {
        let columns = first..columns.min(first + 8);
        (0..1 << columns.len())
            .map(|byte| slot(pieces, columns.clone(), |column| byte >> (column - first) & 1))
            .collect()
    };
    let positions: Vec<Vec<Slot<SIZE>>> = match cells {
        Cells::Bits(_) => (0..columns).step_by(8).map(of_byte).collect::<Option<_>>()?,
        _ => (0..columns).map(of_column).collect::<Option<_>>()?,
    };
    let slots = Slots::new(positions);
    Some(if matches!(cells, Cells::U8(_) | Cells::Bits(_)) { Box::new(slots.for_any_byte()) } else { Box::new(slots) })
}

/// The text of some neighbouring columns at these ranks, unless it is too long.
pub(super) fn slot<const SIZE: usize>(
    pieces: &Pieces,
    columns: Range<usize>,
    rank: impl Fn(usize) -> usize,
) -> Option<Slot<SIZE>> {
    let (mut slot, mut length) = ([0; SIZE], 0);
    for column in columns {
        let leading = if column == 0 { pieces.gap(0) } else { &[] };
        for part in [leading, pieces.entry(column, rank(column)), pieces.gap(column + 1)] {
            if !part.is_empty() {
                slot[..SIZE - 1].get_mut(length..length + part.len())?.copy_from_slice(part);
                length += part.len();
            }
        }
    }
    slot[SIZE - 1] = length as u8;
    Some(slot)
}

/// What selects one of the slots of a position.
pub(super) trait Value: Copy {
    fn index(self) -> usize;
}

macro_rules! values {
    ($($rank:ty),*) => {$(
        impl Value for $rank {
            #[inline(always)]
            fn index(self) -> usize {
                self as usize
            }
        }
    )*};
}

values!(u8, u16, u32);

/// For each position, a slot for each of its values.
pub(super) struct Slots<Position> {
    positions: Vec<Position>,
    longest_row: usize,
}

impl<const SIZE: usize> Slots<Vec<Slot<SIZE>>> {
    pub(super) fn new(positions: Vec<Vec<Slot<SIZE>>>) -> Self {
        let longest = |slots: &Vec<Slot<SIZE>>| slots.iter().map(|slot| usize::from(slot[SIZE - 1])).max();
        Self { longest_row: positions.iter().filter_map(longest).sum(), positions }
    }

    fn for_any_byte(self) -> Slots<[Slot<SIZE>; FOR_BYTES]> {
        let mut positions = vec![[[0; SIZE]; FOR_BYTES]; self.positions.len()];
        positions.iter_mut().zip(self.positions).for_each(|(all, used)| all[..used.len()].copy_from_slice(&used));
        Slots { positions, longest_row: self.longest_row }
    }
}

fn rows_of<C>(cells: &[C], width: usize, range: Range<usize>) -> std::slice::ChunksExact<'_, C> {
    cells[range.start * width..range.end * width].chunks_exact(width)
}

impl<const SIZE: usize> Table for Slots<[Slot<SIZE>; FOR_BYTES]> {
    fn render(&self, syntax: &Syntax, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize {
        match rows.cells() {
            Cells::U8(cells) => self.write(syntax, rows_of(cells, self.positions.len(), range), text),
            Cells::Bits(words) => {
                let width = self.positions.len().div_ceil(8);
                let words = &words[range.start * width..range.end * width];
                let bytes: Vec<[u8; 8]> = words.iter().map(|word| word.to_le_bytes()).collect();
                self.write(syntax, bytes.as_flattened().chunks_exact(8 * width), text)
            }
            Cells::U16(_) | Cells::U32(_) => unreachable!("made for bytes"),
        }
    }
}

impl<const SIZE: usize> Table for Slots<Vec<Slot<SIZE>>> {
    fn render(&self, syntax: &Syntax, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize {
        match rows.cells() {
            Cells::U16(cells) => self.write(syntax, rows_of(cells, self.positions.len(), range), text),
            Cells::U32(cells) => self.write(syntax, rows_of(cells, self.positions.len(), range), text),
            Cells::U8(_) | Cells::Bits(_) => unreachable!("made for wider ranks"),
        }
    }
}

impl<Position> Slots<Position> {
    /// Each row starts with a value for each position.
    pub(super) fn write<'a, const SIZE: usize, V: Value + 'a>(
        &self,
        syntax: &Syntax,
        rows: impl ExactSizeIterator<Item = &'a [V]>,
        text: &mut Vec<u8>,
    ) -> usize
    where
        Position: AsRef<[Slot<SIZE>]>,
    {
        let (seam, positions) = (Seam::new(syntax), &self.positions[..]);
        let text = seam.make_room(text, rows.len(), self.longest_row, WINDOW);
        monideal::with_widest_vectors(
            #[inline(always)]
            move || {
                seam.join(
                    text,
                    rows,
                    #[inline(always)]
                    move |row, text, at| {
                        let (mut positions, mut values, mut at) = (positions, &row[..positions.len()], at);
                        loop {
                            macro_rules! all {
                                ($count:literal) => {
                                    break write_group::<$count, SIZE, _, _>(positions, values, text, at)
                                };
                            }
                            match positions.len() {
                                1 => all!(1),
                                2 => all!(2),
                                3 => all!(3),
                                4 => all!(4),
                                5 => all!(5),
                                6 => all!(6),
                                7 => all!(7),
                                8 => all!(8),
                                _ => at = write_group::<8, SIZE, _, _>(positions, values, text, at),
                            }
                            (positions, values) = (&positions[8..], &values[8..]);
                        }
                    },
                )
            },
        )
    }
}

/// Writes the first `COUNT` positions from `start` on, and returns where they end.
#[inline(always)]
fn write_group<const COUNT: usize, const SIZE: usize, Position: AsRef<[Slot<SIZE>]>, V: Value>(
    positions: &[Position],
    values: &[V],
    text: &mut [u8],
    start: usize,
) -> usize {
    let (positions, values, window, mut end) = (&positions[..COUNT], &values[..COUNT], &mut text[start..][..WINDOW], 0);
    for index in 0..COUNT {
        let slot = &positions[index].as_ref()[values[index].index()];
        let length = usize::from(slot[SIZE - 1]);
        window[end..end + SIZE].copy_from_slice(slot);
        end += length;
    }
    start + end
}
