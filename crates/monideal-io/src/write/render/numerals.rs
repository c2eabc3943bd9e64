//! Rows of so many different exponents that it is faster to make their digits than to fetch them.

use std::ops::Range;

use monideal::{BigUint, Cells, Legend, Rows};

use super::Table;
use super::seam::{Seam, padded, put};
use crate::write::syntax::Syntax;

const AFFIX: usize = 16;
/// An entry has two affixes, and the digits of a `u32`.
const LONGEST_ENTRY: usize = 2 * AFFIX + 10;

#[derive(Clone, Copy)]
struct Affix {
    padded: [u8; AFFIX],
    length: u8,
}

impl Affix {
    fn new(text: &[u8]) -> Option<Self> {
        Some(Self { padded: padded(text)?, length: text.len() as u8 })
    }

    #[inline(always)]
    fn write(&self, text: &mut [u8], at: usize) -> usize {
        put(text, at, &self.padded);
        at + usize::from(self.length)
    }
}

struct Column {
    /// That of each rank.
    exponents: Vec<u32>,
    /// The whole entries for the exponents 0 and 1.
    smallest: [Affix; 2],
    before_digits: Affix,
    after_digits: Affix,
}

impl Column {
    fn new(syntax: &Syntax, legend: &Legend, column: usize) -> Option<Self> {
        let variable = legend.variable(column);
        let [before, after] = syntax.entry.around_digits(variable)?;
        let whole = |exponent: u32| {
            let mut text = Vec::new();
            syntax.push_entry(&mut text, variable, &BigUint::from(exponent));
            Affix::new(&text)
        };
        Some(Self {
            exponents: legend.small_exponents(column)?,
            smallest: [whole(0)?, whole(1)?],
            before_digits: Affix::new(before.as_bytes())?,
            after_digits: Affix::new((after + &syntax.joint).as_bytes())?,
        })
    }

    #[inline(always)]
    fn write(&self, exponent: u32, text: &mut [u8], start: usize) -> usize {
        // No lengths that bytes can give lead out of this, so nothing else is checked.
        let window = &mut text[start..][..WINDOW];
        if let Some(entry) = self.smallest.get(exponent as usize) {
            return start + entry.write(window, 0);
        }
        let at = self.before_digits.write(window, 0);
        let digits = write_digits(exponent, &mut window[at..][..16]);
        start + self.after_digits.write(window, at + usize::from(digits))
    }
}

const WINDOW: usize = 2 * 256 + AFFIX;

pub(super) struct Numerals(Vec<Column>);

impl Numerals {
    /// `None` unless all exponents fit 32 bits, the names are short, and a matrix has no unused variable.
    pub(super) fn new(syntax: &Syntax, legend: &Legend) -> Option<Self> {
        if syntax.is_dense && legend.columns() < legend.variables() {
            return None;
        }
        (0..legend.columns()).map(|column| Column::new(syntax, legend, column)).collect::<Option<_>>().map(Self)
    }

    /// In a loop of their own, the cache misses overlap.
    fn exponents<R: Copy + Into<u32>>(&self, ranks: &[R]) -> Vec<u32> {
        let mut exponents = vec![0; ranks.len()];
        for (row, ranks) in exponents.chunks_exact_mut(self.0.len()).zip(ranks.chunks_exact(self.0.len())) {
            for ((exponent, &rank), column) in row.iter_mut().zip(ranks).zip(&self.0) {
                *exponent = column.exponents[rank.into() as usize];
            }
        }
        exponents
    }
}

impl Table for Numerals {
    fn render(&self, syntax: &Syntax, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize {
        let (seam, width) = (Seam::new(syntax), self.0.len());
        let span = range.start * width..range.end * width;
        let exponents = match rows.cells() {
            Cells::U8(cells) => self.exponents(&cells[span]),
            Cells::U16(cells) => self.exponents(&cells[span]),
            Cells::U32(cells) => self.exponents(&cells[span]),
            Cells::Bits(_) => unreachable!("bits have few ranks"),
        };
        let text = seam.make_room(text, range.len(), width * LONGEST_ENTRY, WINDOW);
        seam.join(text, exponents.chunks_exact(width), |row, text, start| {
            self.0.iter().zip(row).fold(start, |at, (column, &exponent)| column.write(exponent, text, at))
        })
    }
}

/// Writes a number that is not 0, and anything after it. Returns its length, which takes no branch up to eight digits.
#[inline(always)]
fn write_digits(number: u32, text: &mut [u8]) -> u8 {
    if number >= 100_000_000 {
        return put(text, 0, itoa::Buffer::new().format(number).as_bytes()) as u8;
    }
    // Each step divides all fields of the word at once, by a product and a shift, and doubles their number.
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | (pairs - 10 * tens) << 8;
    let leading_zeros = digits.trailing_zeros() / 8 % 8;
    put(text, 0, &((digits | 0x3030_3030_3030_3030) >> (8 * leading_zeros)).to_le_bytes());
    8 - leading_zeros as u8
}

#[cfg(test)]
mod tests {
    #[test]
    fn digits_are_those_of_the_standard_library() {
        let in_each_half = (1..=10_000).flat_map(|four| [four, four * 10_000, four * 10_001, four * 10_000 - 1]);
        for number in in_each_half.chain([u32::MAX]) {
            let mut text = [0; 16];
            let length = super::write_digits(number, &mut text).into();
            assert_eq!(&text[..length], number.to_string().as_bytes());
        }
    }
}
