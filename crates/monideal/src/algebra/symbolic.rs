//! Symbolic powers.
//!
//! The primary component at a minimal prime is the ideal with all other variables made 1. Each is raised to the power
//! and decomposed, in its own few variables, and one more run of the engine intersects all those components.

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
    ///
    /// # Errors
    /// As `options` demand.
    pub fn symbolic_power(&self, exponent: u64, options: &Options) -> Result<Self> {
        let step = options.for_step();
        let primes = Search::minimal_primes(&self.try_radical(options)?, None).collect(&step)?.complete()?;
        let (mut components, mut is_in_prime) = (Monomials::new(self.variables()), vec![false; self.variables()]);
        for index in 0..primes.len() {
            primes.powers(index).for_each(|(variable, _)| is_in_prime[variable] = true);
            let rows = self.matrix().filter_map(self.variables(), |entry| is_in_prime[entry.column()].then_some(entry));
            primes.powers(index).for_each(|(variable, _)| is_in_prime[variable] = false);
            let primary = Self::try_new(Monomials { rows, codes: self.generators().codes.clone() }, options)?;
            let power = primary.power(exponent, options)?;
            components.append(&Search::components(&power).collect(&step)?.complete()?.to_monomials());
            options.check_memory(3 * size_of_val(components.rows.entries.as_slice()))?;
        }
        Self::from_components(&components, options)
    }
}
