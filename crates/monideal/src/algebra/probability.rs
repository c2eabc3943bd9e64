//! The probability of a formula, and the importance of its elements.

use crate::diagram::formula::Chances;
use crate::runtime::error::expect_variables;
use crate::{Error, Formula, Options, Result};

impl Formula {
    /// The chance that it holds, where its elements hold independently with these probabilities.
    /// It is exact but for rounding, however small it is.
    ///
    /// # Errors
    /// Unless there is a probability from 0 to 1 for each element, and as `options` demand.
    pub fn probability(&self, probabilities: &[f64], options: &Options) -> Result<f64> {
        Ok(self.chances(probabilities, options)?.probability())
    }

    /// Birnbaum's importance of each element: the [`probability`](Self::probability) where it holds, less that where
    /// it does not.
    ///
    /// # Errors
    /// As for [`probability`](Self::probability).
    pub fn importances(&self, probabilities: &[f64], options: &Options) -> Result<Vec<f64>> {
        self.chances(probabilities, options)?.importances(options)
    }

    fn chances(&self, probabilities: &[f64], options: &Options) -> Result<Chances> {
        expect_variables(self.elements(), probabilities.len())?;
        match probabilities.iter().find(|probability| !(0.0..=1.0).contains(*probability)) {
            Some(wrong) => Err(Error::Argument(format!("the probability {wrong} is not from 0 to 1"))),
            None => Chances::new(self, probabilities, options),
        }
    }
}
