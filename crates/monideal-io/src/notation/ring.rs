//! What a script says of its polynomial ring.

use monideal::{BigUint, Field, Monomials};
use num_traits::Zero;

use super::names::in_one_ring;

/// The variables of a polynomial ring, their degrees, and the characteristic of its field.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PolynomialRing {
    /// The names of the variables.
    pub variables: Vec<String>,
    /// The degree of each, unless all are 1.
    pub degrees: Option<Vec<u64>>,
    /// 0 or a prime.
    pub characteristic: BigUint,
    /// Whether it was declared with what no format of ours keeps, such as several degrees for each variable.
    pub(crate) has_more: bool,
}

impl PolynomialRing {
    /// Over the rationals, with every variable of degree 1.
    pub fn new(variables: Vec<String>) -> Self {
        Self { variables, ..Self::default() }
    }

    /// Moves lists of monomials to the ring of all their variables, as [`in_one_ring`] does. What one ring does not
    /// declare, it takes from the others.
    ///
    /// # Errors
    /// If two rings have different prime characteristics.
    pub fn of_all(lists: &[(&Self, &Monomials)]) -> monideal::Result<(Self, Vec<Monomials>)> {
        let (variables, moved) = in_one_ring(lists.iter().map(|(ring, list)| (&ring.variables[..], *list)));
        let mut all = Self::new(variables);
        let mut degrees = rustc_hash::FxHashMap::default();
        for (ring, _) in lists {
            let (own, other) = (&all.characteristic, &ring.characteristic);
            if !own.is_zero() && !other.is_zero() && own != other {
                return Err(monideal::Error::Argument(format!("the rings have the characteristics {own} and {other}")));
            }
            all.characteristic = own.max(other).clone();
            for (name, &degree) in ring.variables.iter().zip(ring.degrees.iter().flatten()) {
                all.has_more |= *degrees.entry(name).or_insert(degree) != degree;
            }
            all.has_more |= ring.has_more;
        }
        let degree = |name| degrees.get(name).copied().unwrap_or(1);
        all.degrees = (!degrees.is_empty() && !all.has_more).then(|| all.variables.iter().map(degree).collect());
        Ok((all, moved))
    }
}

pub(crate) fn is_prime(number: &BigUint) -> bool {
    !number.is_zero() && Field::of_characteristic(number.clone()).is_ok()
}
