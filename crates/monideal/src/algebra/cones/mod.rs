//! The standard monomials as a union of cones: a monomial times all monomials in some free variables.

mod pairs;
mod stanley;

use std::ops::ControlFlow;

use crate::{Cut, Error, Ideal, Options, Outcome, Result};

/// The cones between two looks at the limits.
const CONES_PER_CHECK: u64 = 64;

/// A monomial with its free variables: it stands for its products with all monomials in those.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Cone {
    /// The variables of the monomial, ascending, with their exponents.
    pub powers: Vec<(usize, u32)>,
    /// The free variables, ascending.
    pub free: Vec<usize>,
}

/// Hands cones on, up to the limits.
struct Delivery<'a> {
    visit: &'a mut dyn FnMut(&Cone) -> ControlFlow<()>,
    options: &'a Options,
    count: u64,
    cut: Option<Cut>,
}

impl Delivery<'_> {
    /// Fails with [`Error::Incomplete`] where no more are wanted.
    fn deliver(&mut self, cone: &Cone) -> Result<()> {
        if self.options.limit == Some(self.count) {
            self.cut = Some(Cut::Limit);
            return Err(Error::Incomplete);
        } else if self.count.is_multiple_of(CONES_PER_CHECK) {
            self.options.check()?;
        }
        self.count += 1;
        self.cut = (self.visit)(cone).is_break().then_some(Cut::Stopped);
        self.cut.map_or(Ok(()), |_| Err(Error::Incomplete))
    }
}

impl Ideal {
    /// Hands each standard pair to `visit`, on one thread, and returns their number.
    ///
    /// Those are the largest cones outside the ideal whose monomials have no free variable. They cover all standard
    /// monomials, and may overlap. The irreducible components are held meanwhile.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// // x², xy: the line of y, and the point x.
    /// let mut pairs = Vec::new();
    /// monideal::Ideal::from_rows([[2u32, 0], [1, 1]]).standard_pairs(&Default::default(), |pair| {
    ///     ControlFlow::Continue(pairs.push((pair.powers.clone(), pair.free.clone())))
    /// })?.complete()?;
    /// pairs.sort();
    /// assert_eq!(pairs, [(vec![], vec![1]), (vec![(0, 1)], vec![])]);
    /// # Ok::<(), monideal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an exponent is 2^31 or more, for there are then too many; and as `options` demand.
    pub fn standard_pairs(
        &self,
        options: &Options,
        mut visit: impl FnMut(&Cone) -> ControlFlow<()>,
    ) -> Result<Outcome<u64>> {
        self.cones(pairs::list, options, &mut visit)
    }

    /// As [`standard_pairs`](Self::standard_pairs), for cones that have each standard monomial exactly once.
    ///
    /// For a squarefree ideal they partition its simplicial complex into intervals, each from the variables of the
    /// monomial up to the free ones. The decomposition need not be the shortest, nor show the Stanley depth.
    ///
    /// # Errors
    /// As for [`standard_pairs`](Self::standard_pairs).
    pub fn stanley_decomposition(
        &self,
        options: &Options,
        mut visit: impl FnMut(&Cone) -> ControlFlow<()>,
    ) -> Result<Outcome<u64>> {
        self.cones(stanley::list, options, &mut visit)
    }

    fn cones(
        &self,
        list: fn(&Self, &mut Delivery) -> Result<()>,
        options: &Options,
        visit: &mut dyn FnMut(&Cone) -> ControlFlow<()>,
    ) -> Result<Outcome<u64>> {
        if !self.generators().codes.all_small() {
            return Err(Error::Argument("an exponent of 2^31 or more gives too many cones to list".into()));
        }
        let mut delivery = Delivery { visit, options, count: 0, cut: None };
        match (list(self, &mut delivery), delivery.cut) {
            (_, Some(cut)) => Ok(Outcome::Partial(delivery.count, cut)),
            (Err(error), _) => Ok(Outcome::Partial(delivery.count, Cut::of(error)?)),
            (Ok(()), _) => Ok(Outcome::Complete(delivery.count)),
        }
    }
}
