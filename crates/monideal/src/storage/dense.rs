//! Polynomials in one variable with a coefficient of any size for every degree, for long chains of sums and products.
//!
//! A coefficient is a few digits of 48 bits, each in a word with room to spare, and the digits of one place lie side by
//! side. So adding is a plain loop over words, and carries are passed on only now and then.

use num_bigint::BigInt;
use num_traits::{AsPrimitive, PrimInt};

const DIGIT_BITS: usize = 48;
/// Three digits of this size can be added without overflow.
const MOST_BITS: usize = 60;

#[derive(Clone, Default)]
pub(crate) struct DensePolynomial {
    /// The degree of the first coefficient, and their number.
    first: usize,
    length: usize,
    /// One place after another, from the lowest.
    digits: Vec<i64>,
    /// No digit's size has more bits.
    bits: usize,
}

/// A polynomial, the power of t that it is multiplied by, and whether it is subtracted.
pub(crate) type Summand<'a> = (&'a DensePolynomial, usize, bool);

impl DensePolynomial {
    pub(crate) fn one() -> Self {
        Self { first: 0, length: 1, digits: vec![1], bits: 1 }
    }

    /// If so, it is 0.
    pub(crate) fn is_empty(&self) -> bool {
        self.digits.is_empty()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.digits.as_slice())
    }

    fn places(&self) -> std::slice::Chunks<'_, i64> {
        self.digits.chunks(self.length.max(1))
    }

    /// Multiplies by t^`shift`.
    pub(crate) fn raise(&mut self, shift: usize) {
        self.first += shift;
    }

    /// The sum of up to three.
    pub(crate) fn sum(summands: &[Summand]) -> Self {
        let all = || summands.iter().filter(|(term, ..)| !term.is_empty());
        let Some(first) = all().map(|(term, shift, _)| term.first + shift).min() else { return Self::default() };
        let (length, places, bits) = all().fold((0, 0, 0), |(length, places, bits), (term, shift, _)| {
            (length.max(term.first + shift + term.length - first), places.max(term.places().len()), bits.max(term.bits))
        });
        let mut digits = vec![0; places * length];
        for &(term, shift, is_subtracted) in all() {
            let flip = -i64::from(is_subtracted);
            for (sums, own) in digits.chunks_mut(length).zip(term.places()) {
                let sums = &mut sums[term.first + shift - first..];
                sums.iter_mut().zip(own).for_each(|(sum, digit)| *sum += (digit ^ flip) - flip);
            }
        }
        Self { first, length, digits, bits: bits + 2 }.within(MOST_BITS)
    }

    pub(crate) fn times(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::default();
        }
        let [a, b] = [self, other].map(|factor| factor.within(DIGIT_BITS));
        let length = a.length + b.length - 1;
        let mut sums = vec![0i128; (a.places().len() + b.places().len() - 1) * length];
        for (place, own) in a.places().enumerate() {
            for (sums, others) in sums[place * length..].chunks_mut(length).zip(b.places()) {
                for (shift, &digit) in own.iter().enumerate().filter(|&(_, &digit)| digit != 0) {
                    let products = others.iter().map(|&other| i128::from(digit) * i128::from(other));
                    sums[shift..].iter_mut().zip(products).for_each(|(sum, product)| *sum += product);
                }
            }
        }
        Self::carried(a.first + b.first, length, &sums)
    }

    /// With no more bits than this in a digit.
    fn within(self, bits: usize) -> Self {
        if self.bits > bits { Self::carried(self.first, self.length, &self.digits) } else { self }
    }

    /// From digits that are too large, with further places if it takes those.
    fn carried<T: PrimInt + AsPrimitive<i64>>(first: usize, length: usize, large: &[T]) -> Self {
        let (mut digits, mut carries) = (Vec::with_capacity(large.len()), vec![T::zero(); length]);
        while digits.len() < large.len() || !carries.iter().all(T::is_zero) {
            let place = large.get(digits.len()..).unwrap_or_default();
            carries.iter_mut().zip(place).for_each(|(carry, &digit)| *carry = *carry + digit);
            digits.extend(carries.iter_mut().map(|carry| {
                let whole = std::mem::replace(carry, (*carry + (T::one() << (DIGIT_BITS - 1))) >> DIGIT_BITS);
                (whole - (*carry << DIGIT_BITS)).as_()
            }));
        }
        Self { first, length, digits, bits: DIGIT_BITS }
    }

    /// Without the highest places, and the degrees at both ends, that have only zeros.
    pub(crate) fn trimmed(self) -> Self {
        let Some(last) = self.digits.iter().rposition(|&digit| digit != 0) else { return Self::default() };
        let is_used = |&degree: &usize| self.places().any(|place| place[degree] != 0);
        let [start, end] =
            [(0..self.length).find(is_used), (0..self.length).rfind(is_used)].map(|end| end.unwrap_or(0));
        let (length, places) = (end + 1 - start, last / self.length + 1);
        if length * places == self.digits.len() {
            return self;
        }
        let digits = Vec::from_iter(self.places().take(places).map(|place| &place[start..=end])).concat();
        Self { first: self.first + start, length, digits, ..self }
    }

    /// Each degree with its coefficient, which may be 0.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (usize, BigInt)> {
        let coefficient = |at| self.places().rev().fold(BigInt::ZERO, |high, place| (high << DIGIT_BITS) + place[at]);
        (self.first..).zip((0..self.length).map(coefficient))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn sums_and_products_are_those_of_big_integers() {
        type Plain = BTreeMap<usize, BigInt>;
        let collected = |terms: &mut dyn Iterator<Item = (usize, BigInt)>| {
            let mut all = Plain::new();
            terms.for_each(|(degree, coefficient)| *all.entry(degree).or_default() += coefficient);
            all.retain(|_, coefficient| *coefficient != BigInt::ZERO);
            all
        };
        let mut rng = fastrand::Rng::with_seed(1);
        let mut known = vec![(DensePolynomial::one(), Plain::from([(0, 1.into())]))];
        while known.len() < 3000 {
            let [a, b, c] = [(); 3].map(|()| &known[rng.usize(known.len().saturating_sub(9)..known.len())]);
            let (dense, plain) = if rng.u8(..8) == 0 && a.0.bytes() + b.0.bytes() < 999 {
                let mut products = a.1.iter().flat_map(|(i, x)| b.1.iter().map(move |(j, y)| (i + j, x * y)));
                (a.0.clone().times(b.0.clone()), collected(&mut products))
            } else {
                let summands = [a, b, c].map(|term| (term, usize::from(rng.u8(..30) == 0), rng.u8(..4) == 0));
                let mut terms = summands.iter().flat_map(|&((_, plain), shift, is_subtracted)| {
                    plain.iter().map(move |(degree, x)| (degree + shift, if is_subtracted { -x } else { x.clone() }))
                });
                (
                    DensePolynomial::sum(&summands.map(|(term, shift, sign)| (&term.0, shift, sign))),
                    collected(&mut terms),
                )
            };
            let dense = if rng.bool() { dense.trimmed() } else { dense };
            assert_eq!(collected(&mut dense.terms()), plain);
            known.push((dense, plain));
        }
        assert!(known.iter().any(|(dense, _)| dense.places().len() > 3));
    }
}
