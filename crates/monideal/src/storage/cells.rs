//! The ways in which a row of ranks is laid out in memory.

use crate::storage::bits;

/// The packed ranks of [`Rows`](crate::Rows), row after row, for code that formats or converts them in bulk.
///
/// Rank 0 is an absent variable; the [`Legend`](crate::Legend) gives the exponent of any other.
/// Which layout a search delivers may change from batch to batch.
#[derive(Clone, Debug)]
pub enum Cells {
    /// A byte a column.
    U8(Vec<u8>),
    /// Two bytes a column.
    U16(Vec<u16>),
    /// Four bytes a column.
    U32(Vec<u32>),
    /// A bit a column, lowest first, in whole words a row: every rank is 0 or 1.
    Bits(Vec<u64>),
}

/// Evaluates the expression with `$vector` bound to the vector inside a [`Cells`].
macro_rules! with_cells {
    ($cells:expr, $vector:ident => $body:expr) => {
        match $cells {
            $crate::Cells::U8($vector) => $body,
            $crate::Cells::U16($vector) => $body,
            $crate::Cells::U32($vector) => $body,
            $crate::Cells::Bits($vector) => $body,
        }
    };
}
pub(crate) use with_cells;

/// What a row is made of.
pub(crate) trait Cell: Copy + Default + Ord + std::ops::BitOr<Output = Self> + Send + Sync + 'static {
    /// The cells of a row with this many columns.
    fn width(columns: usize) -> usize;
    fn set(row: &mut [Self], column: usize, rank: u32);
    fn get(row: &[Self], column: usize) -> u32;
    /// The first column from `start` on whose rank is not 0.
    fn next_present(row: &[Self], start: usize) -> Option<usize>;
    /// The number of ranks that are not 0.
    fn present(row: &[Self]) -> usize;
    /// Calls `visit` with each column in which `new` differs from `old`, and its rank in `new`.
    fn for_each_change(old: &[Self], new: &[Self], visit: impl FnMut(usize, u32));
    /// The vector inside `cells`, if it has this layout.
    fn inside(cells: &mut Cells) -> Option<&mut Vec<Self>>;
    /// The vector inside `cells`, which is replaced by an empty one if it has another layout.
    fn unwrap(cells: &mut Cells) -> &mut Vec<Self>;
}

/// A cell that holds one rank.
pub(crate) trait Rank: Cell {
    fn narrow(rank: u32) -> Self;
    fn widen(self) -> u32;
}

macro_rules! wrapped_in {
    ($type:ty, $variant:ident) => {
        #[inline(always)]
        fn inside(cells: &mut Cells) -> Option<&mut Vec<Self>> {
            if let Cells::$variant(vector) = cells { Some(vector) } else { None }
        }

        #[inline(always)]
        fn unwrap(cells: &mut Cells) -> &mut Vec<Self> {
            #[cold]
            #[inline(never)]
            fn replace(cells: &mut Cells) -> &mut Vec<$type> {
                *cells = Cells::$variant(Vec::new());
                <$type>::unwrap(cells)
            }
            if let Cells::$variant(vector) = cells { vector } else { replace(cells) }
        }
    };
}

macro_rules! rank {
    ($type:ty, $variant:ident) => {
        impl Rank for $type {
            #[inline(always)]
            fn narrow(rank: u32) -> Self {
                rank as Self
            }

            #[inline(always)]
            fn widen(self) -> u32 {
                self.into()
            }
        }

        impl Cell for $type {
            wrapped_in!($type, $variant);

            fn width(columns: usize) -> usize {
                columns
            }

            #[inline(always)]
            fn set(row: &mut [Self], column: usize, rank: u32) {
                row[column] = Self::narrow(rank);
            }

            #[inline(always)]
            fn get(row: &[Self], column: usize) -> u32 {
                row[column].widen()
            }

            #[inline(always)]
            fn next_present(row: &[Self], start: usize) -> Option<usize> {
                (start..row.len()).find(|&column| row[column] != 0)
            }

            fn present(row: &[Self]) -> usize {
                row.iter().filter(|&&rank| rank != 0).count()
            }

            #[inline(always)]
            fn for_each_change(old: &[Self], new: &[Self], mut visit: impl FnMut(usize, u32)) {
                (0..new.len())
                    .filter(|&column| old[column] != new[column])
                    .for_each(|column| visit(column, new[column].widen()));
            }
        }
    };
}

rank!(u8, U8);
rank!(u16, U16);
rank!(u32, U32);

impl Cell for u64 {
    wrapped_in!(u64, Bits);

    fn width(columns: usize) -> usize {
        columns.div_ceil(64)
    }

    #[inline(always)]
    fn set(row: &mut [Self], column: usize, rank: u32) {
        bits::remove(row, column);
        row[column / 64] |= u64::from(rank) << (column % 64);
    }

    #[inline(always)]
    fn get(row: &[Self], column: usize) -> u32 {
        bits::contains(row, column).into()
    }

    #[inline(always)]
    fn next_present(row: &[Self], start: usize) -> Option<usize> {
        (start / 64..row.len()).find_map(|index| {
            bits::members(row[index] & !bits::prefix_word(start, index)).next().map(|bit| 64 * index + bit)
        })
    }

    fn present(row: &[Self]) -> usize {
        row.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    fn for_each_change(old: &[Self], new: &[Self], mut visit: impl FnMut(usize, u32)) {
        for (index, (old, new)) in old.iter().zip(new).enumerate() {
            bits::members(old ^ new).for_each(|bit| visit(64 * index + bit, (new >> bit & 1) as u32));
        }
    }
}

/// Evaluates the expression with `$cell` naming the narrowest [`Rank`] that holds `$max_rank`.
macro_rules! with_rank {
    ($max_rank:expr, $cell:ident => $body:expr) => {
        match $max_rank {
            0..=0xff => {
                type $cell = u8;
                $body
            }
            0x100..=0xffff => {
                type $cell = u16;
                $body
            }
            _ => {
                type $cell = u32;
                $body
            }
        }
    };
}
pub(crate) use with_rank;

/// Like [`with_rank`], with bits where no rank is above 1.
macro_rules! with_cell {
    ($max_rank:expr, $cell:ident => $body:expr) => {
        match $max_rank {
            0 | 1 => {
                type $cell = u64;
                $body
            }
            max_rank => $crate::storage::cells::with_rank!(max_rank, $cell => $body),
        }
    };
}
pub(crate) use with_cell;
