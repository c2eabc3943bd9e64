//! The components of an ideal that grows.

use num_bigint::BigUint;

use super::store::{self, Store, Vectors};
use crate::runtime::error::expect_variables;
use crate::{Ideal, Monomials, Result};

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
    store: Box<dyn Store>,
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

impl OnlineDecomposition {
    /// The zero ideal in this many variables, which may be none.
    pub fn new(variables: usize) -> Self {
        Self { variables, store: store::of_zero_ideal(variables) }
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of components.
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there are no components, which makes it the unit ideal.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Adds a monomial to the ideal.
    ///
    /// # Errors
    /// If it has another number of variables.
    pub fn add(&mut self, monomial: &[BigUint]) -> Result<Change> {
        expect_variables(self.variables, monomial.len())?;
        while let Some(wider) = self.store.widened_for(monomial) {
            self.store = wider;
        }
        let [removed, added] = self.store.add(monomial);
        Ok(Change { variables: self.variables, removed, added })
    }

    /// Whether the monomial is in the ideal.
    ///
    /// # Errors
    /// If it has another number of variables.
    pub fn contains(&self, monomial: &[BigUint]) -> Result<bool> {
        expect_variables(self.variables, monomial.len())?;
        Ok(self.store.contains(monomial))
    }

    /// The current components, in no order, with 0 for an absent variable.
    pub fn components(&self) -> Monomials {
        self.store.components().to_monomials(self.variables)
    }

    /// The current ideal.
    pub fn ideal(&self) -> Ideal {
        Ideal::new(self.store.generators().to_monomials(self.variables))
    }
}
