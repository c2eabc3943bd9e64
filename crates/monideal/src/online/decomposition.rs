//! The components of an ideal that grows.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::front::Front;
use crate::error::expect_variables;
use crate::paper::Degree;
use crate::{Ideal, Monomials, Result};

const INFINITY: u32 = u32::MAX;

enum Store {
    /// As long as every exponent fits.
    Small(Front<u32>),
    Large(Front<Degree>),
}

/// The irreducible decomposition of an ideal, kept up to date while monomials are added in any order.
///
/// It starts as the zero ideal, with one component. An index finds the components that a monomial affects.
///
/// ```
/// use monideal::OnlineDecomposition;
///
/// let mut online = OnlineDecomposition::new(2);
/// let change = online.add(&[2u32.into(), 1u32.into()])?; // x²y: (0) gives way to (x²) and (y)
/// assert_eq!((change.removed().len(), change.added().len(), online.len()), (1, 2, 2));
/// # Ok::<(), monideal::Error>(())
/// ```
pub struct OnlineDecomposition {
    variables: usize,
    store: Store,
}

/// What one monomial did to an [`OnlineDecomposition`]. Both lists are empty if it was in the ideal already.
#[derive(Clone, Debug)]
pub struct Change {
    variables: usize,
    removed: Vectors,
    added: Vectors,
}

impl Change {
    /// The components that are gone, with 0 for an absent variable.
    pub fn removed(&self) -> Monomials {
        self.removed.to_monomials(self.variables)
    }

    /// The components that are new.
    pub fn added(&self) -> Monomials {
        self.added.to_monomials(self.variables)
    }
}

/// One after another. Without variables, each has one coordinate all the same, which no monomial uses.
#[derive(Clone, Debug)]
enum Vectors {
    Small(Vec<u32>),
    Large(Vec<Degree>),
}

impl Vectors {
    fn to_monomials(&self, variables: usize) -> Monomials {
        let (mut monomials, mut row) = (Monomials::new(variables), vec![0; variables]);
        let finite =
            |degree: &Degree| if let Degree::Finite(exponent) = degree { exponent.clone() } else { BigUint::ZERO };
        match self {
            Self::Small(all) => all.chunks(variables.max(1)).for_each(|vector| {
                row.iter_mut()
                    .zip(vector)
                    .for_each(|(slot, &exponent)| *slot = if exponent == INFINITY { 0 } else { exponent });
                monomials.push_row(&row);
            }),
            Self::Large(all) => {
                all.chunks(variables).for_each(|vector| monomials.push(vector.iter().map(finite).enumerate()))
            }
        }
        monomials
    }
}

fn small(exponent: &BigUint) -> Option<u32> {
    exponent.to_u32().filter(|&exponent| exponent < INFINITY - 1)
}

impl OnlineDecomposition {
    /// The zero ideal in this many variables, which may be none.
    pub fn new(variables: usize) -> Self {
        Self { variables, store: Store::Small(Front::new(vec![INFINITY; variables.max(1)], Some(0))) }
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of components.
    pub fn len(&self) -> usize {
        match &self.store {
            Store::Small(front) => front.len(),
            Store::Large(front) => front.len(),
        }
    }

    /// Whether there are no components, which makes it the unit ideal.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// An exponent too large for a `u32` is above every finite one that is stored in one.
    fn clamped(&self, monomial: &[BigUint]) -> Vec<u32> {
        let exponents = monomial.iter().map(|exponent| small(exponent).unwrap_or(INFINITY - 1));
        exponents.chain((self.variables == 0).then_some(0)).collect()
    }

    /// Adds a monomial to the ideal.
    ///
    /// # Errors
    /// If it has another number of variables.
    pub fn add(&mut self, monomial: &[BigUint]) -> Result<Change> {
        expect_variables(self.variables, monomial.len())?;
        if let Store::Small(front) = &self.store
            && !monomial.iter().all(|exponent| small(exponent).is_some())
        {
            self.store = Store::Large(front.map(|&exponent| {
                if exponent == INFINITY { Degree::Infinite } else { Degree::Finite(exponent.into()) }
            }));
        }
        let clamped = self.clamped(monomial);
        let [removed, added] = match &mut self.store {
            Store::Small(front) => front.add(&clamped).map(Vectors::Small),
            Store::Large(front) => front.add(&degrees(monomial)).map(Vectors::Large),
        };
        Ok(Change { variables: self.variables, removed, added })
    }

    /// Whether the monomial is in the ideal.
    ///
    /// # Errors
    /// If it has another number of variables.
    pub fn contains(&self, monomial: &[BigUint]) -> Result<bool> {
        expect_variables(self.variables, monomial.len())?;
        Ok(!match &self.store {
            Store::Small(front) => front.has_one_above(&self.clamped(monomial)),
            Store::Large(front) => front.has_one_above(&degrees(monomial)),
        })
    }

    /// The current components, in no order, with 0 for an absent variable.
    pub fn components(&self) -> Monomials {
        match &self.store {
            Store::Small(front) => Vectors::Small(front.components()),
            Store::Large(front) => Vectors::Large(front.components()),
        }
        .to_monomials(self.variables)
    }

    /// The current ideal.
    pub fn ideal(&self) -> Ideal {
        let generators = match &self.store {
            Store::Small(front) => Vectors::Small(front.generators()),
            Store::Large(front) => Vectors::Large(front.generators()),
        };
        Ideal::new(generators.to_monomials(self.variables))
    }
}

fn degrees(monomial: &[BigUint]) -> Vec<Degree> {
    monomial.iter().cloned().map(Degree::Finite).collect()
}
