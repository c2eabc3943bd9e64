//! Symbolic powers.
//!
//! The localisation at a prime is the ideal with all other variables made 1. Each is raised to the power
//! and decomposed, in its own few variables, and one more run of the engine intersects all those components.

use crate::engine::faces;
use crate::storage::matrix::Entry;
use crate::{Ideal, Monomials, Options, Result, Search};

impl Ideal {
    /// The intersection of the powers of the primary components at the minimal primes. The power 0 is the unit ideal.
    ///
    /// ```
    /// use monideal::{Ideal, Options};
    ///
    /// let triangle = Ideal::from_rows([[1u32, 1, 0], [0, 1, 1], [1, 0, 1]]);
    /// assert!(triangle.symbolic_power(2, &Options::default())?.contains(&[1u32, 1, 1].map(Into::into))?);
    /// # Ok::<(), monideal::Error>(())
    /// ```
    pub fn symbolic_power(&self, exponent: u64, options: &Options) -> Result<Self> {
        let primes = Search::minimal_primes(&self.try_radical(options)?, None).collect(&options.for_step())?;
        self.power_at(&primes.complete()?.to_monomials(), exponent, options)
    }

    /// The intersection of the powers of the ideal's localisations at all its associated primes, which is Macaulay2's
    /// `symbolicPower`. It differs from [`symbolic_power`](Self::symbolic_power) only where some prime is embedded.
    pub fn symbolic_power_over_associated_primes(&self, exponent: u64, options: &Options) -> Result<Self> {
        let primes = Search::associated_primes(self).collect(&options.for_step())?.complete()?.to_monomials();
        // Only the largest primes matter, and their complements are the least.
        let complements = |primes: &Monomials| Monomials::of(faces::complements(&primes.rows));
        options.check_memory(primes.len() * self.variables() * size_of::<Entry>())?;
        self.power_at(&complements(Self::try_new(complements(&primes), options)?.generators()), exponent, options)
    }

    fn power_at(&self, primes: &Monomials, exponent: u64, options: &Options) -> Result<Self> {
        let (mut components, mut is_in_prime) = (Monomials::new(self.variables()), vec![false; self.variables()]);
        for prime in primes.rows.rows() {
            prime.iter().for_each(|variable| is_in_prime[variable.column()] = true);
            let rows = self.matrix().filter_map(self.variables(), |entry| is_in_prime[entry.column()].then_some(entry));
            prime.iter().for_each(|variable| is_in_prime[variable.column()] = false);
            let power = self.with_rows(rows, options)?.power(exponent, options)?;
            components.append(&Search::components(&power).collect(&options.for_step())?.complete()?.to_monomials());
            options.check_memory(3 * size_of_val(components.rows.entries.as_slice()))?;
        }
        Self::from_components(&components, options)
    }
}
