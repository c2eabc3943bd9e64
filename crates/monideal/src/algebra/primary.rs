//! Primary decomposition.

use std::collections::BTreeMap;

use crate::{Ideal, Monomials, Options, Result, Search};

impl Ideal {
    /// A minimal primary decomposition: for each associated prime, the intersection of the irreducible components
    /// with that radical, in the order of the primes' lists of variables.
    /// The zero ideal is its own only component, and the unit ideal has none.
    ///
    /// # Errors
    /// As for [`Search::collect`], and when the time limit passes.
    pub fn primary_decomposition(&self, options: &Options) -> Result<Vec<Self>> {
        let components = Search::components(self).collect(&options.for_step())?.complete()?;
        let mut by_prime: BTreeMap<Vec<usize>, Monomials> = BTreeMap::new();
        for index in 0..components.len() {
            let prime = components.powers(index).map(|(variable, _)| variable).collect();
            by_prime.entry(prime).or_insert_with(|| Monomials::new(self.variables())).push(components.powers(index));
            options.check_memory(components.held_bytes() + 400 * by_prime.len())?;
        }
        let intersect = |group: Monomials| match group.get(0).filter(|_| group.len() == 1) {
            Some(only) => {
                let mut generators = Monomials::new(self.variables());
                only.powers().for_each(|power| generators.push([power]));
                options.check().and_then(|()| Self::try_new(generators, options))
            }
            None => Self::from_components(&group, options),
        };
        by_prime.into_values().map(intersect).collect()
    }
}
