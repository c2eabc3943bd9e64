//! A front of exponents in the narrowest type that fits them all: its updates are bound by memory.

use std::hash::Hash;

use num_bigint::BigUint;

use super::front::Front;
use crate::Monomials;
use crate::paper::Degree;

/// A [`Front`] with keys of any type. Without variables, it has one coordinate all the same, which no monomial uses.
pub(super) trait Store: Send + Sync {
    fn len(&self) -> usize;
    fn components(&self) -> Vectors;
    fn generators(&self) -> Vectors;
    fn contains(&self, monomial: &[BigUint]) -> bool;
    /// The same in a wider type, unless the monomial fits this one.
    fn widened_for(&self, monomial: &[BigUint]) -> Option<Box<dyn Store>>;
    /// Returns the vectors removed and those added. The monomial must fit.
    fn add(&mut self, monomial: &[BigUint]) -> [Vectors; 2];
}

pub(super) fn of_zero_ideal(variables: usize) -> Box<dyn Store> {
    Box::new(Front::new(vec![u16::MAX; variables.max(1)], Some(0)))
}

/// An exponent or ∞.
trait Key: Ord + Clone + Hash + Send + Sync + 'static {
    type Wider: Key;

    fn fits(exponent: &BigUint) -> bool;
    /// An exponent that does not fit is above all that do, and below ∞.
    fn clamped(exponent: &BigUint) -> Self;
    fn widened(&self) -> Self::Wider;
    fn vectors(keys: Vec<Self>) -> Vectors;
}

macro_rules! integer_key {
    ($integer:ty, $variant:ident, $wider:ty, $infinity:expr, $finite:expr) => {
        impl Key for $integer {
            type Wider = $wider;

            fn fits(exponent: &BigUint) -> bool {
                Self::clamped(exponent) < Self::MAX - 1
            }

            fn clamped(exponent: &BigUint) -> Self {
                Self::try_from(exponent).unwrap_or(Self::MAX).min(Self::MAX - 1)
            }

            fn widened(&self) -> $wider {
                if *self == Self::MAX { $infinity } else { $finite((*self).into()) }
            }

            fn vectors(keys: Vec<Self>) -> Vectors {
                Vectors::$variant(keys)
            }
        }
    };
}

integer_key!(u16, U16, u32, u32::MAX, std::convert::identity);
integer_key!(u32, U32, Degree, Degree::Infinite, Degree::Finite);

impl Key for Degree {
    type Wider = Self;

    fn fits(_: &BigUint) -> bool {
        true
    }

    fn clamped(exponent: &BigUint) -> Self {
        Self::Finite(exponent.clone())
    }

    fn widened(&self) -> Self {
        self.clone()
    }

    fn vectors(keys: Vec<Self>) -> Vectors {
        Vectors::Large(keys)
    }
}

fn keys<K: Key>(monomial: &[BigUint]) -> Vec<K> {
    if monomial.is_empty() { vec![K::clamped(&BigUint::ZERO)] } else { monomial.iter().map(K::clamped).collect() }
}

impl<K: Key> Store for Front<K> {
    fn len(&self) -> usize {
        self.len()
    }

    fn components(&self) -> Vectors {
        K::vectors(self.components())
    }

    fn generators(&self) -> Vectors {
        K::vectors(self.generators())
    }

    fn contains(&self, monomial: &[BigUint]) -> bool {
        !self.has_one_above(&keys(monomial))
    }

    fn widened_for(&self, monomial: &[BigUint]) -> Option<Box<dyn Store>> {
        if monomial.iter().all(K::fits) { None } else { Some(Box::new(self.map(K::widened))) }
    }

    fn add(&mut self, monomial: &[BigUint]) -> [Vectors; 2] {
        self.add(&keys(monomial)).map(K::vectors)
    }
}

/// Vectors of keys, one after another.
#[derive(Clone, Debug)]
pub(super) enum Vectors {
    U16(Vec<u16>),
    U32(Vec<u32>),
    Large(Vec<Degree>),
}

impl Vectors {
    /// With 0 for ∞.
    pub(super) fn to_monomials(&self, variables: usize) -> Monomials {
        match self {
            Self::U16(keys) => small_monomials(keys, u16::MAX, variables),
            Self::U32(keys) => small_monomials(keys, u32::MAX, variables),
            Self::Large(keys) => {
                let finite =
                    |key: &Degree| if let Degree::Finite(exponent) = key { exponent.clone() } else { BigUint::ZERO };
                let mut monomials = Monomials::new(variables);
                keys.chunks(variables).for_each(|vector| monomials.push(vector.iter().map(finite).enumerate()));
                monomials
            }
        }
    }
}

fn small_monomials<K: Copy + Eq + Into<u32>>(keys: &[K], infinity: K, variables: usize) -> Monomials {
    let (mut monomials, mut row) = (Monomials::new(variables), vec![0; variables]);
    for vector in keys.chunks(variables.max(1)) {
        row.iter_mut().zip(vector).for_each(|(slot, &key)| *slot = if key == infinity { 0 } else { key.into() });
        monomials.push_row(&row);
    }
    monomials
}
