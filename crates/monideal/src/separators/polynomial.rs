//! Polynomials in one variable with coefficients of any size, for many products of short ones.
//!
//! All coefficients have the same number of words, in two's complement, and lie side by side. A bound on their bits
//! says when they need another word.

use num_bigint::BigInt;

const WORDS_PER_TICK: usize = 6;

#[derive(Clone, Default)]
pub(crate) struct Packed {
    /// The degree of the first coefficient.
    first: usize,
    words: Vec<u64>,
    /// The words of each coefficient.
    width: usize,
    /// No coefficient's size has more bits.
    bits: usize,
}

fn sign_word(coefficient: &[u64]) -> u64 {
    coefficient.last().map_or(0, |&top| ((top as i64) >> 63) as u64)
}

/// `sum` += `term`, or −= it. `term` is no longer than `sum`.
#[inline(always)]
fn add_to(sum: &mut [u64], term: &[u64], subtracts: bool) {
    let (sign, flip, mut carry) = (sign_word(term), 0u64.wrapping_sub(subtracts.into()), u128::from(subtracts));
    for (place, word) in sum.iter_mut().enumerate() {
        carry += u128::from(*word) + u128::from(term.get(place).copied().unwrap_or(sign) ^ flip);
        (*word, carry) = (carry as u64, carry >> 64);
    }
}

/// `sum` += `a` · `b`, where all three have the same length.
#[inline(always)]
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    for (shift, &factor) in a.iter().enumerate() {
        let mut carry = 0;
        for (word, &other) in sum[shift..].iter_mut().zip(b) {
            carry += u128::from(*word) + u128::from(factor) * u128::from(other);
            (*word, carry) = (carry as u64, carry >> 64);
        }
    }
}

impl Packed {
    pub(super) fn one() -> Self {
        Self { first: 0, words: vec![1], width: 1, bits: 1 }
    }

    fn zeros(first: usize, length: usize, bits: usize) -> Self {
        let width = bits / 64 + 1;
        Self { first, words: vec![0; length * width], width, bits }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.words.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.words.as_slice())
    }

    fn len(&self) -> usize {
        self.words.len() / self.width.max(1)
    }

    fn ticks(&self) -> u64 {
        (3 + self.words.len() / WORDS_PER_TICK) as u64
    }

    /// Adds or subtracts t^`shift` times `term`, for which this has room.
    fn add_shifted(&mut self, term: &Self, shift: usize, subtracts: bool) {
        let sums = self.words[(term.first + shift - self.first) * self.width..].chunks_exact_mut(self.width);
        for (sum, coefficient) in sums.zip(term.words.chunks_exact(term.width)) {
            add_to(sum, coefficient, subtracts);
        }
    }

    /// Makes the bound on the bits exact, and drops zeros at both ends.
    fn tighten(&mut self) {
        let bits = |coefficient: &[u64]| {
            let sign = sign_word(coefficient);
            let top = coefficient.iter().rposition(|&word| word != sign);
            top.map_or(0, |top| 64 * top + 64 - (coefficient[top] ^ sign).leading_zeros() as usize)
                + (sign & 1) as usize
        };
        self.bits = self.words.chunks_exact(self.width).map(bits).max().unwrap_or(0);
        let start = self.words.iter().position(|&word| word != 0).map_or(0, |word| word / self.width);
        let end = self.words.iter().rposition(|&word| word != 0).map_or(0, |word| word / self.width + 1);
        self.words.truncate(end * self.width);
        self.words.drain(..start * self.width);
        self.first += start;
    }

    pub(super) fn add(&mut self, term: Self) -> u64 {
        if self.is_zero() {
            *self = term;
        } else if !term.is_zero() {
            let (first, end) = (self.first.min(term.first), (self.first + self.len()).max(term.first + term.len()));
            let mut sum = Self::zeros(first, end - first, self.bits.max(term.bits) + 1);
            sum.add_shifted(self, 0, false);
            sum.add_shifted(&term, 0, false);
            *self = sum;
        }
        if !self.is_zero() {
            self.tighten();
        }
        3 * self.ticks()
    }

    /// Multiplies by t^`plus` − t^`minus`, of which one may be missing.
    pub(super) fn times_binomial(&mut self, [plus, minus]: [Option<usize>; 2]) -> u64 {
        if let (Some(shift), None) = (plus, minus) {
            self.first += shift;
            return 0;
        }
        let shifts = || plus.into_iter().chain(minus);
        let (low, high) = (shifts().min().unwrap_or(0), shifts().max().unwrap_or(0));
        let mut product = Self::zeros(self.first + low, self.len() + high - low, self.bits + 1);
        plus.into_iter().for_each(|shift| product.add_shifted(self, shift, false));
        minus.into_iter().for_each(|shift| product.add_shifted(self, shift, true));
        *self = product;
        2 * self.ticks()
    }

    pub(super) fn multiply(&mut self, factor: Self) -> u64 {
        if self.words == [1] {
            *self = Self { first: self.first + factor.first, ..factor };
            return 0;
        }
        let terms = self.len().min(factor.len());
        let bits = self.bits + factor.bits + terms.next_power_of_two().ilog2() as usize;
        let mut product = Self::zeros(self.first + factor.first, self.len() + factor.len() - 1, bits);
        let (width, [a, b]) = (
            product.width,
            [&*self, &factor].map(|own| {
                let mut wide = Self::zeros(own.first, own.len(), bits);
                wide.add_shifted(own, 0, false);
                wide.words
            }),
        );
        match width {
            1 => convolve(&mut product.words, &a, &b, 1),
            2 => convolve(&mut product.words, &a, &b, 2),
            3 => convolve(&mut product.words, &a, &b, 3),
            _ => convolve(&mut product.words, &a, &b, width),
        }
        product.tighten();
        *self = product;
        3 * self.ticks() + (a.len() * b.len() / (2 * WORDS_PER_TICK)) as u64
    }

    /// Each degree with its coefficient, which may be 0.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (usize, BigInt)> {
        let integer = |coefficient: &[u64]| {
            BigInt::from_signed_bytes_le(&coefficient.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
        };
        (self.first..).zip(self.words.chunks_exact(self.width.max(1)).map(integer))
    }
}

/// It is inlined so that its loops unroll for the usual widths.
#[inline(always)]
fn convolve(product: &mut [u64], a: &[u64], b: &[u64], width: usize) {
    for (shift, own) in a.chunks_exact(width).enumerate() {
        for (sum, other) in product[shift * width..].chunks_exact_mut(width).zip(b.chunks_exact(width)) {
            add_product(sum, own, other);
        }
    }
}
