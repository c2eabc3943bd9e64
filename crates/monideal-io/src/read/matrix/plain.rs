//! Rows of small plain numbers, which are nearly all rows of a large file, at a few nanoseconds a number.
//!
//! The places of all bytes that are no digits are found 64 at a time, so no number waits for the length of the one
//! before. A long text is cut at line ends and read on all threads. Whatever is not plain ends the reading here, and
//! is left to the general reader, which also has the messages.

use std::ops::Range;

use monideal::{Filler, Monomials, Options, StrongRows, in_parallel};

use crate::read::decimal::first_digits;

/// Less text is not worth a thread, or counting its rows beforehand.
const BYTES_PER_THREAD: usize = 1 << 17;
/// With its sign and its spaces.
const LONGEST_NUMBER: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) separator: u8,
    /// Whether a negative number counts as 0. Else it is not plain.
    pub(super) takes_negatives: bool,
}

/// What was read.
#[derive(Default)]
pub(super) struct Taken {
    pub(super) bytes: usize,
    pub(super) rows_with_both_signs: usize,
    /// The rows that were left out as multiples.
    pub(super) dropped: usize,
}

/// Appends up to `most` of the rows that `text` starts with.
pub(super) fn rows(text: &str, layout: Layout, most: usize, monomials: &mut Monomials) -> Taken {
    let mut left = most;
    read(text.as_bytes(), text.len(), layout, monomials.variables(), |row| {
        let has_room = left > 0;
        if has_room {
            monomials.push_row(row);
            left -= 1;
        }
        has_room
    })
}

/// Whether `text` is long, and mostly a matrix of up to so many numbers.
pub(super) fn is_one_long_matrix(text: &str, numbers: usize) -> bool {
    (2 * BYTES_PER_THREAD..numbers.saturating_mul(LONGEST_NUMBER)).contains(&text.len())
}

/// As [`rows`], on all threads. It costs a pass over all of `text`, and reads nothing if that has far more rows.
pub(super) fn many_rows(
    text: &str,
    layout: Layout,
    most: usize,
    monomials: &mut Monomials,
    options: &Options,
) -> Taken {
    let text = text.as_bytes();
    let mut pieces = in_parallel(pieces_of_lines(text, options), |piece| (piece.clone(), count(&text[piece])));
    // A line of names may follow the rows.
    let (mut left, width) = (most, monomials.variables());
    for (_, [rows, _]) in &mut pieces {
        if *rows > left.saturating_add(2) {
            return Taken::default();
        }
        *rows = left.min(*rows);
        left -= *rows;
    }
    let fill = |piece: Range<usize>, filler: &mut Filler| {
        (read(&text[piece.start..], piece.len(), layout, width, |row| filler.push_row(row)), piece)
    };
    let mut all = Taken::default();
    for (taken, piece) in monomials.append_pieces(pieces, fill) {
        all.bytes = piece.start + taken.bytes;
        all.rows_with_both_signs += taken.rows_with_both_signs;
        if all.bytes < piece.end {
            break;
        }
    }
    all
}

/// As [`many_rows`], without the multiples of `strong`. What is kept is too little to be counted beforehand.
pub(super) fn surviving_rows(
    text: &str,
    layout: Layout,
    mut most: usize,
    strong: &StrongRows,
    monomials: &mut Monomials,
    options: &Options,
) -> Taken {
    let (text, width) = (text.as_bytes(), monomials.variables());
    let survivors_of = |piece: Range<usize>| {
        let (mut kept, mut rows) = (Vec::new(), 0);
        let taken = read(&text[piece.start..], piece.len(), layout, width, |row| {
            if !strong.divide(row) {
                kept.extend_from_slice(row);
            }
            rows += 1;
            true
        });
        (piece, taken, rows, kept)
    };
    let (mut all, mut pieces) = (Taken::default(), Vec::new());
    for (piece, taken, rows, kept) in in_parallel(pieces_of_lines(text, options), survivors_of) {
        if all.bytes < piece.start || rows > most {
            break;
        }
        most -= rows;
        all.bytes += taken.bytes;
        all.rows_with_both_signs += taken.rows_with_both_signs;
        all.dropped += rows - kept.len() / width;
        let sizes = [kept.len() / width, kept.iter().filter(|&&exponent| exponent > 0).count()];
        pieces.push((kept, sizes));
    }
    monomials.append_pieces(pieces, |kept, filler| kept.chunks(width).for_each(|row| _ = filler.push_row(row)));
    all
}

fn pieces_of_lines(text: &[u8], options: &Options) -> Vec<Range<usize>> {
    let line_start = |at: usize| memchr::memrchr(b'\n', &text[..at]).map_or(0, |end| end + 1);
    let pieces = options.pieces(text.len(), BYTES_PER_THREAD);
    pieces.into_iter().map(|piece| line_start(piece.start)..line_start(piece.end)).collect()
}

/// The lines, and the numbers that start with neither 0 nor a minus.
fn count(text: &[u8]) -> [usize; 2] {
    let is_start = |before: u8, byte: u8| (before < b'0') & (before != b'-') & (byte > b'0');
    let mut numbers = text.first().map_or(0, |&first| usize::from(is_start(b'\n', first)));
    // Sums that fit a byte become vector code.
    for (before, bytes) in text.chunks(224).zip(text.get(1..).unwrap_or_default().chunks(224)) {
        numbers += usize::from(before.iter().zip(bytes).map(|(&a, &b)| u8::from(is_start(a, b))).sum::<u8>());
    }
    [memchr::memchr_iter(b'\n', text).count(), numbers]
}

/// Reads the rows that start within `length` bytes, for as long as they are plain and `take` says that it took them.
#[inline(always)]
fn read(text: &[u8], length: usize, layout: Layout, width: usize, mut take: impl FnMut(&[u32]) -> bool) -> Taken {
    let (mut taken, mut row, mut marks) = (Taken::default(), vec![0; width], Marks::new(text));
    while taken.bytes < length && width > 0 {
        let has_negative =
            if marks.row_of_digits(layout.separator, &mut row) { Some(false) } else { marks.row(layout, &mut row) };
        if has_negative.is_none() || !take(&row) {
            break;
        }
        taken.bytes = marks.next_byte;
        taken.rows_with_both_signs += usize::from(has_negative == Some(true) && row.iter().any(|&number| number > 0));
    }
    taken
}

/// The bytes of a text that are no digits, in turn.
struct Marks<'a> {
    text: &'a [u8],
    next_byte: usize,
    /// Those not yet passed among the 64 bytes before `block_end`.
    marks: u64,
    block_end: usize,
}

impl<'a> Marks<'a> {
    fn new(text: &'a [u8]) -> Self {
        Self { text, next_byte: 0, marks: 0, block_end: 0 }
    }

    /// Passes the digits that come next and the byte after them. Returns where they start, their number, and that byte.
    #[inline(always)]
    fn next(&mut self) -> Option<(usize, usize, u8)> {
        while self.marks == 0 {
            self.marks = non_digits(self.text.get(self.block_end..)?.first_chunk()?);
            self.block_end += 64;
        }
        let (start, end) = (self.next_byte, self.block_end - 64 + self.marks.trailing_zeros() as usize);
        (self.marks, self.next_byte) = (self.marks & (self.marks - 1), end + 1);
        Some((start, end - start, *self.text.get(end)?))
    }

    /// Fills `row` from a line of just so many numbers, and tells whether one was negative.
    #[inline(always)]
    fn row(&mut self, layout: Layout, row: &mut [u32]) -> Option<bool> {
        let (mut end, mut has_negative) = (layout.separator, false);
        for number in row {
            if end != layout.separator {
                return None;
            }
            let (mut start, mut digits, mut is_negative);
            ((start, digits, end), is_negative) = (self.next()?, false);
            while digits == 0 {
                if is_negative || !(end == b' ' || end == b'-' && layout.takes_negatives) {
                    return None;
                }
                (is_negative, (start, digits, end)) = (end == b'-', self.next()?);
            }
            *number = first_digits(self.text.get(start..)?.first_chunk()?, digits)?;
            if is_negative {
                has_negative |= std::mem::take(number) > 0;
            }
        }
        // 4ti2 ends its lines with a space.
        (end == b'\n' || end == b' ' && matches!(self.next()?, (_, 0, b'\n'))).then_some(has_negative)
    }

    /// The same for a line of single digits, in one plain loop. If it is none, nothing is passed.
    #[inline(always)]
    fn row_of_digits(&mut self, separator: u8, row: &mut [u32]) -> bool {
        let end = self.next_byte + 2 * row.len();
        if self.text.get(end - 1) != Some(&b'\n') || row.len() < 4 {
            return false;
        }
        let (pairs, _) = self.text[self.next_byte..end].as_chunks::<2>();
        let (expected, mut wrong) = (u16::from_le_bytes([b'0', separator]), 0);
        let last = row.len() - 1;
        for (number, &pair) in row[..last].iter_mut().zip(pairs) {
            *number = (u16::from_le_bytes(pair) ^ expected).into();
            wrong |= u32::from(*number > 9);
        }
        row[last] = (pairs[last][0] ^ b'0').into();
        let is_plain = wrong == 0 && row[last] <= 9;
        if is_plain {
            (self.next_byte, self.marks, self.block_end) = (end, 0, end);
        }
        is_plain
    }
}

/// Bit i tells whether byte i is no digit.
#[inline(always)]
fn non_digits(block: &[u8; 64]) -> u64 {
    let flags = block.map(|byte| u8::from(!byte.is_ascii_digit()));
    let gathered = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | gathered(eight))
}
