//! Only the results that have some variables, or lack them.

use super::question::{Question, Wanted};
use super::{Form, Search};
use crate::engine::faces;
use crate::ideal::minimize::minimal_rows;
use crate::storage::lists::flags;
use crate::storage::matrix::Matrix;
use crate::storage::ranks::rank;
use crate::{Error, Options, Result};

impl Search {
    /// Narrows the search to the results that have all variables of `with`, and none of `without`. Both prune it.
    ///
    /// ```
    /// use monideal::{Ideal, Options, Search};
    ///
    /// // The sets {a, b} and {b, c} are hit by {b} and by {a, c}.
    /// let (sets, options) = (Ideal::from_rows([[1u32, 1, 0], [0, 1, 1]]), Options::default());
    /// let search = Search::minimal_primes(&sets, None).narrowed(&[0], &[1], &options)?;
    /// assert!(search.collect(&options)?.complete()?.iter().eq([[1u32, 0, 1].map(Into::into)]));
    /// # Ok::<(), monideal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such variable, the search is for a socle or for boxes, or it is by weight already.
    /// And as `options` demand.
    pub fn narrowed(self, with: &[usize], without: &[usize], options: &Options) -> Result<Self> {
        if with.is_empty() && without.is_empty() {
            return Ok(self);
        } else if let Some(variable) =
            with.iter().chain(without).find(|&&variable| variable >= self.legend().variables())
        {
            return Err(Error::Argument(format!("there is no variable {variable}; they are numbered from 0")));
        } else if self.is_by_weight() {
            return Err(Error::Argument("narrow a search first, and then weigh it".into()));
        }
        self.expect_variables_to_show()?;
        let earlier = self.question.required.iter().map(|&column| self.legend().variable(column));
        let with: Vec<usize> = earlier.chain(with.iter().copied()).collect();
        let question = self.question.avoiding(without, options)?.requiring(&with);
        Ok(Self { shard: self.shard, ..Self::of(question) })
    }

    /// Fails unless a result has a variable exactly where it has a rank in its column.
    pub(super) fn expect_variables_to_show(&self) -> Result<()> {
        if self.question.wanted == Wanted::Socle || matches!(self.form, Form::Rewritten(_)) {
            return Err(Error::Argument("only components, primes and sets can be asked for their variables".into()));
        }
        Ok(())
    }
}

impl Question {
    /// The results without a variable are those of the ideal in which it is 1.
    fn avoiding(self, variables: &[usize], options: &Options) -> Result<Self> {
        let is_barred = flags(self.legend.variables(), variables.iter().copied());
        if let Some(formula) = &self.formula {
            return Ok(Self { formula: Some(formula.without(&is_barred).into()), ..self });
        }
        let (complements, wanted) = match self.wanted {
            Wanted::NonFaces(usize::MAX) => (Some(faces::complements(&self.ranks)), Wanted::Components),
            Wanted::NonFaces(most) => (Some(faces::complements(&self.ranks)), Wanted::AtMost(most)),
            wanted => (None, wanted),
        };
        let generators = complements.as_ref().unwrap_or(&self.ranks);
        let kept = generators.filter_map(generators.columns, |entry| {
            (!is_barred[self.legend.variable(entry.column())]).then_some(entry)
        });
        Ok(Self { wanted, ..self.with_generators(&minimal_rows(kept, options)?) })
    }

    /// With other minimal generators, in the same ranks.
    fn with_generators(self, generators: &Matrix) -> Self {
        let (ranks, scales) = rank(generators);
        Self { ranks: ranks.into_owned().into(), legend: self.legend.of_ranks_of(&scales).into(), ..self }
    }

    fn requiring(self, variables: &[usize]) -> Self {
        let columns: Vec<usize> = (0..self.legend.columns()).map(|column| self.legend.variable(column)).collect();
        let required = variables.iter().map(|variable| columns.binary_search(variable).ok());
        let Some(mut required) = required.collect::<Option<Vec<_>>>() else {
            // A variable with no column is in no result.
            let mut unit = Matrix::new(self.ranks.columns);
            unit.push([]);
            return Self { required: [].into(), ..self.with_generators(&unit) };
        };
        required.sort_unstable();
        required.dedup();
        Self { required: required.into(), ..self }
    }
}
