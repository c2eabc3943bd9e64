//! Polynomials as runs of terms on a stack, over machine words where they fit and big integers where they do not.

use num_bigint::{BigInt, BigUint};
use num_traits::{CheckedAdd, CheckedMul, FromPrimitive, Num, ToPrimitive};

use crate::runtime::scheduler::Pacer;
use crate::{Error, Options};

/// Terms whose keys span no more than this for each of them are merged by counting instead of sorting.
const DENSE_SPREAD: usize = 4;
/// A product of no more pairs of terms than this is not worth charging for.
const FEW_PAIRS: usize = 64;
/// Fewer unmerged terms than this are left as they are.
const UNMERGED_TERMS: usize = 1 << 14;

/// A monomial as one number, such that multiplying monomials adds them.
pub(super) trait Key:
    Clone + Ord + Num + FromPrimitive + ToPrimitive + TryFrom<BigUint> + Into<BigUint>
{
}
impl Key for u64 {}
impl Key for u128 {}
impl Key for BigUint {}

pub(super) trait Coefficient: Clone + Num + CheckedAdd + CheckedMul + From<i64> + Into<BigInt> {}
impl Coefficient for i64 {}
impl Coefficient for i128 {}
impl Coefficient for BigInt {}

pub(super) enum Stop {
    /// A coefficient needs a wider type.
    Overflow,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) type Counted<T = ()> = Result<T, Stop>;

/// A polynomial is the terms from some start to the top. They may repeat a key until they are merged.
pub(super) struct Terms<'a, K, C> {
    pub(super) stack: Vec<(K, C)>,
    pacer: &'a Pacer<'a>,
    pub(super) options: &'a Options,
    by_key: Vec<C>,
}

impl<'a, K: Key, C: Coefficient> Terms<'a, K, C> {
    pub(super) fn new(pacer: &'a Pacer<'a>, options: &'a Options) -> Self {
        Self { stack: Vec::new(), pacer, options, by_key: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.stack.len()
    }

    /// Looks at the limits, after so many ticks.
    pub(super) fn check(&self, ticks: usize) -> Counted {
        self.options.check_memory(2 * self.len() * size_of::<(K, C)>())?;
        Ok(self.pacer.spend(ticks)?)
    }

    /// Pushes a polynomial that has a coefficient for each key.
    pub(super) fn push_dense(&mut self, coefficients: Vec<i64>) -> Counted {
        let terms = coefficients.into_iter().enumerate().filter(|&(_, coefficient)| coefficient != 0);
        let start = self.len();
        self.stack.extend(terms.filter_map(|(key, coefficient)| Some((K::from_usize(key)?, C::from(coefficient)))));
        self.check(4 * (self.len() - start))
    }

    #[inline]
    pub(super) fn push(&mut self, key: K, is_negative: bool) {
        let sign = if is_negative { C::zero() - C::one() } else { C::one() };
        self.stack.push((key, sign));
    }

    /// Sorts the polynomial at `start`, with one term for each key and none that is 0.
    pub(super) fn merge(&mut self, start: usize) -> Counted {
        let largest = self.stack[start..].iter().map(|(key, _)| key).max().and_then(K::to_usize);
        if let Some(largest) = largest.filter(|&largest| largest / DENSE_SPREAD <= self.len() - start) {
            self.by_key.resize(largest + 1, C::zero());
            for (key, coefficient) in self.stack.drain(start..) {
                let sum = &mut self.by_key[key.to_usize().unwrap_or(0)];
                *sum = sum.checked_add(&coefficient).ok_or(Stop::Overflow)?;
            }

            let terms = self.by_key.drain(..).enumerate().filter(|(_, sum)| !sum.is_zero());
            self.stack.extend(terms.filter_map(|(number, sum)| Some((K::from_usize(number)?, sum))));
            return Ok(());
        }
        // The stable sort makes use of the runs that are already merged.
        self.stack[start..].sort_by(|a, b| a.0.cmp(&b.0));
        let mut end = start;
        for index in start..self.len() {
            if end > start && self.stack[end - 1].0 == self.stack[index].0 {
                self.stack[end - 1].1 =
                    self.stack[end - 1].1.checked_add(&self.stack[index].1).ok_or(Stop::Overflow)?;
                end -= usize::from(self.stack[end - 1].1.is_zero());
            } else {
                self.stack.swap(end, index);
                end += 1;
            }
        }
        self.stack.truncate(end);
        Ok(())
    }

    /// Merges a polynomial that grows, whenever it has doubled since it had `merged` terms.
    #[inline]
    pub(super) fn tidy(&mut self, start: usize, merged: &mut usize) -> Counted {
        if self.len() - start > 2 * *merged + UNMERGED_TERMS {
            self.merge(start)?;
            *merged = self.len() - start;
            self.check(UNMERGED_TERMS)?;
        }
        Ok(())
    }

    /// Replaces the polynomial from `first` to `second` and the one from there on by their product.
    pub(super) fn multiply(&mut self, first: usize, second: usize) -> Counted {
        if self.len() - second > 2 {
            self.merge(second)?;
        }
        let (product, mut merged) = (self.len(), 0);
        if (second - first) * (product - second) > FEW_PAIRS {
            // Wider coefficients are slower by about their size.
            self.check((second - first) * (product - second) * size_of::<C>() / 8)?;
        }
        for left in first..second {
            for right in second..product {
                let ((a, c), (b, d)) = (&self.stack[left], &self.stack[right]);
                let term = (a.clone() + b.clone(), c.checked_mul(d).ok_or(Stop::Overflow)?);
                self.stack.push(term);
            }
            self.tidy(product, &mut merged)?;
        }
        self.stack.drain(first..product);
        if second - first > 1 && self.len() - first > 4 { self.merge(first) } else { Ok(()) }
    }
}
