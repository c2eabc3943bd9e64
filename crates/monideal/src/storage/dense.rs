//! Polynomials in one variable with a coefficient for every degree, for long chains of additions.
//!
//! A coefficient is a few digits of 48 bits, each in a word with room to spare, and the digits of one place lie side by
//! side. So adding is a plain loop over words, and carries are passed on only now and then.

use num_bigint::BigInt;

const DIGIT_BITS: u32 = 48;
/// Three digits of this size can be added without overflow.
const MOST_BITS: u32 = 60;

#[derive(Default)]
pub(crate) struct DensePolynomial {
    /// The number of coefficients.
    length: usize,
    /// One place after another, from the lowest.
    digits: Vec<i64>,
    /// No digit's size has more bits.
    bits: u32,
}

impl DensePolynomial {
    pub(crate) fn one() -> Self {
        Self { length: 1, digits: vec![1], bits: 1 }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.digits.as_slice())
    }

    fn places(&self) -> std::slice::Chunks<'_, i64> {
        self.digits.chunks(self.length.max(1))
    }

    /// This plus t^`shift` (`plus` − `minus`).
    pub(crate) fn plus_shifted_difference(&self, shift: usize, plus: &Self, minus: &Self) -> Self {
        let length = self.length.max(shift + plus.length.max(minus.length));
        let places = [self, plus, minus].iter().map(|term| term.places().len()).max().unwrap_or(0);
        let mut digits = vec![0; places * length];
        for (sums, own) in digits.chunks_mut(length).zip(self.places()) {
            sums[..own.len()].copy_from_slice(own);
        }
        for (sums, added) in digits.chunks_mut(length).zip(plus.places()) {
            sums[shift..].iter_mut().zip(added).for_each(|(sum, digit)| *sum += digit);
        }
        for (sums, taken) in digits.chunks_mut(length).zip(minus.places()) {
            sums[shift..].iter_mut().zip(taken).for_each(|(sum, digit)| *sum -= digit);
        }
        let mut sum = Self { length, digits, bits: self.bits.max(plus.bits).max(minus.bits) + 2 };
        if sum.bits > MOST_BITS {
            sum.carry();
        }
        sum
    }

    /// Makes all digits small again, with a further place if that takes one.
    fn carry(&mut self) {
        let mut carries = vec![0; self.length];
        for place in self.digits.chunks_mut(self.length) {
            for (digit, carry) in place.iter_mut().zip(&mut carries) {
                let sum = *digit + *carry;
                *carry = (sum + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
                *digit = sum - (*carry << DIGIT_BITS);
            }
        }
        if carries.iter().any(|&carry| carry != 0) {
            self.digits.extend(carries);
        }
        self.bits = DIGIT_BITS;
    }

    /// From degree 0 up.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = BigInt> {
        let coefficient =
            |degree| self.places().rev().fold(BigInt::ZERO, |high, place| (high << DIGIT_BITS) + place[degree]);
        (0..self.length).map(coefficient)
    }
}
