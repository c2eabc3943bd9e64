//! Enumerating the components of an ideal, and the lists that are the components under another name.

mod count;
mod narrowing;
mod outcome;
mod plan;
pub(crate) mod planning;
mod question;
mod questions;
mod rewriting;
mod route;
pub(crate) mod running;
mod transversals;
mod units;
pub(crate) mod weighted;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use crate::engine::{Method, faces};
use crate::formula::Kind;
use crate::runtime::error::expect_variables;
use crate::runtime::locks::Lock;
use crate::runtime::options::without_limits;
use crate::storage::matrix::Matrix;
use crate::storage::ranks::SharedRanks;
use crate::{Algorithm, Error, Formula, Ideal, Legend, Monomials, Options, Result, Rows};
pub use outcome::{Cut, Outcome};
use plan::Plan;
use planning::Planner;
use planning::choice::{Course, Demand};
use question::{Question, Wanted};
use rewriting::Rewriting;
use route::Route;
use running::run::{MakeSink, Run, boxed, collect};
pub use transversals::Transversals;
pub use units::Unit;
pub use weighted::optimize::{Objective, Optimum};
use weighted::ranking::Ranking;

/// A list of exponent vectors, described but not yet found. It can be counted, collected or streamed, many times.
///
/// The order of the results is unspecified, but for [`lightest_first`](Self::lightest_first).
/// On one thread it is the same from run to run.
///
/// ```
/// use monideal::{Ideal, Options, Search};
///
/// let ideal = Ideal::from_rows([[4u32, 0, 0], [0, 4, 0], [3, 2, 2], [1, 3, 2], [2, 1, 3]]);
/// let count = Search::components(&ideal).count(&Options::default())?.complete()?;
/// assert_eq!(count, 6u32.into());
/// # Ok::<(), monideal::Error>(())
/// ```
pub struct Search {
    question: Question,
    form: Form,
    /// Its own plan, and the last one that a work unit asked for.
    plan: OnceLock<Arc<Plan>>,
    followed: Lock<Option<Arc<Plan>>>,
    fingerprint: OnceLock<u64>,
    /// The part to search, from 0, and the number of parts.
    shard: (u32, u32),
}

/// How the answers to the question are handed on.
enum Form {
    AsFound,
    ByWeight(Ranking),
    Rewritten(Rewriting),
}

impl Search {
    fn new(ideal: &Ideal, wanted: Wanted, relabel: Option<&dyn Fn(usize, BigUint) -> BigUint>) -> Self {
        let (ranks, legend) = ideal.ranked();
        Self::of_ranks(ranks, relabel.map(|relabel| legend.map(relabel)).unwrap_or(legend), wanted)
    }

    fn of_ranks(ranks: impl Into<SharedRanks>, legend: Legend, wanted: Wanted) -> Self {
        let (ranks, legend, required) = (ranks.into(), legend.into(), [].into());
        Self::of(Question { ranks, legend, wanted, required, formula: None, tree: None, algorithm: Algorithm::Auto })
    }

    fn of(question: Question) -> Self {
        let (plan, followed, fingerprint) = Default::default();
        Self { question, form: Form::AsFound, plan, followed, fingerprint, shard: (0, 1) }
    }

    /// The components, with `relabel(variable, exponent)` in place of each exponent.
    pub(crate) fn relabelled(ideal: &Ideal, relabel: &dyn Fn(usize, BigUint) -> BigUint) -> Self {
        Self::new(ideal, Wanted::Components, Some(relabel))
    }

    /// The rows of a tree. They can only be [rewritten](Self::rewritten).
    pub(crate) fn of_tree(tree: impl Method + 'static, legend: Legend) -> Self {
        let mut search = Self::of_ranks(Matrix::new(legend.columns()), legend, Wanted::Components);
        search.question.tree = Some(Arc::new(tree));
        search
    }

    /// A search whose rows `rewrite` makes of this one's. `legend` has a column. It has shards, but no work units.
    pub(crate) fn rewritten(
        self,
        legend: Legend,
        rewrite: impl Fn(&Rows, &mut Vec<u32>) + Send + Sync + 'static,
    ) -> Self {
        Self { form: Form::Rewritten(Rewriting { legend: legend.into(), rewrite: Box::new(rewrite) }), ..self }
    }

    /// The irreducible components. The zero ideal has one, all zeros; the unit ideal has none.
    pub fn components(ideal: &Ideal) -> Self {
        Self::new(ideal, Wanted::Components, None)
    }

    /// The minimal generators of the Alexander dual at the monomial `at`, or else at the generators' lcm.
    /// The zero and the unit ideal are each other's dual.
    ///
    /// # Errors
    /// If `at` has another number of variables, or some minimal generator does not divide it.
    pub fn alexander_dual(ideal: &Ideal, at: Option<&[BigUint]>) -> Result<Self> {
        let lcm = ideal.generators().lcm();
        let at = at.unwrap_or(&lcm);
        expect_variables(ideal.variables(), at.len())?;
        if let Some(variable) = (0..at.len()).find(|&variable| at[variable] < lcm[variable]) {
            return Err(Error::Argument(format!(
                "every minimal generator must divide the monomial of the dual, but variable {} has exponent {} in it and {} in a generator",
                variable + 1,
                at[variable],
                lcm[variable]
            )));
        }
        Ok(Self::relabelled(ideal, &|variable, exponent| &at[variable] + 1u32 - exponent))
    }

    /// The maximal standard monomials: those outside the ideal whose product with any variable is inside.
    /// There are none if a variable is unused. In a ring without variables, the zero ideal has the monomial 1.
    pub fn socle(ideal: &Ideal) -> Self {
        if ideal.matrix().column_sizes().contains(&0) {
            return Self::components(&Ideal::unit(ideal.variables()));
        }
        Self::new(ideal, Wanted::Socle, Some(&|_, exponent| exponent - 1u32))
    }

    /// The associated primes, as rows of 0 and 1. The zero ideal has one, all zeros; the unit ideal has none.
    ///
    /// A tree finds and holds them all before the first is delivered, unless each variable has only one exponent.
    pub fn associated_primes(ideal: &Ideal) -> Self {
        let mut search = Self::new(ideal, Wanted::Primes, Some(&|_, _| 1u32.into()));
        if search.ranks().max_value() <= 1 {
            search.question.wanted = Wanted::Components;
        }
        search
    }

    /// The minimal primes, as rows of 0 and 1: the minimal hitting sets of the generators' sets of variables.
    /// The zero ideal has one, all zeros; the unit ideal has none.
    ///
    /// With `max_size`, only those of at most that many variables, and the search for larger ones is pruned.
    /// This starts with the [radical](Ideal::try_radical), so pass that where it must keep to limits.
    pub fn minimal_primes(ideal: &Ideal, max_size: Option<usize>) -> Self {
        Self::new(&ideal.radical(), max_size.map_or(Wanted::Components, Wanted::AtMost), None)
    }

    /// The minimal non-faces of the simplicial complex with these facets, as rows of 0 and 1: the minimal hitting
    /// sets of the facets' complements, and the generators of the Stanley–Reisner ideal. With `max_size`, only those
    /// of at most that many vertices.
    ///
    /// A facet is the set of variables of a monomial, and may lie inside another. With none, the one result is empty.
    /// Where the facets are small, their complements are never built.
    pub fn minimal_nonfaces(facets: &Monomials, max_size: Option<usize>) -> Self {
        without_limits(|options| Self::try_minimal_nonfaces(facets, max_size, options))
    }

    /// As [`minimal_nonfaces`](Self::minimal_nonfaces), within the limits of `options`.
    pub fn try_minimal_nonfaces(facets: &Monomials, max_size: Option<usize>, options: &Options) -> Result<Self> {
        let ranks = facets.supports().rows.ascending();
        if faces::has_small_facets(&ranks) {
            let wanted = Wanted::NonFaces(max_size.unwrap_or(usize::MAX));
            return Ok(Self::of_ranks(ranks, Legend::of_sets(facets.variables()), wanted));
        }
        let complements = Monomials::of(faces::complements(&ranks));
        Ok(Self::minimal_primes(&Ideal::try_new(complements, options)?, max_size))
    }

    /// The minimal sets of elements that make a formula hold, as rows of 0 and 1: a fault tree's minimal cut sets.
    /// With `max_size`, only those of at most that many elements.
    ///
    /// The formula is never multiplied out. Unless it is an AND of ORs, the diagram is the only algorithm for it.
    pub fn minimal_solutions(formula: &Formula, max_size: Option<usize>, options: &Options) -> Result<Self> {
        if let Some(rows) = formula.as_sets(Kind::And) {
            return Ok(Self::minimal_primes(&Ideal::try_new(Monomials::of(rows), options)?, max_size));
        }
        let (elements, wanted) = (formula.elements(), max_size.map_or(Wanted::Components, Wanted::AtMost));
        let mut search = Self::of_ranks(Matrix::new(elements), Legend::of_sets(elements), wanted);
        search.question.formula = Some(formula.clone().into());
        Ok(search)
    }

    /// Uses this algorithm.
    #[must_use]
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.question.algorithm = algorithm;
        Self { plan: OnceLock::new(), followed: Lock::default(), fingerprint: OnceLock::new(), ..self }
    }

    /// The minimal generators, in the ranks of the legend.
    pub(crate) fn ranks(&self) -> &Matrix {
        &self.question.ranks
    }

    /// What the cells of every batch stand for.
    pub fn legend(&self) -> &Legend {
        self.legend_of_results()
    }

    fn legend_of_results(&self) -> &Arc<Legend> {
        if let Form::Rewritten(rewriting) = &self.form { &rewriting.legend } else { &self.question.legend }
    }

    /// Finds and holds all results.
    ///
    /// # Errors
    /// As for [`stream`](Self::stream), and if they exceed the memory limit.
    pub fn collect(&self, options: &Options) -> Result<Outcome<Rows>> {
        collect(self.legend_of_results(), options, |make_sink| self.stream_to(options, make_sink))
    }

    /// Hands the results to sinks, in batches that are never empty, and returns their number.
    ///
    /// Each thread calls `make_sink` once. A sink that breaks ends the search, though other threads may still deliver
    /// a batch each. A tree's memory does not grow with the number of results; a diagram's is within the memory limit.
    ///
    /// # Errors
    /// If the search is cancelled, the back end is not available, or an algorithm that holds its results exceeds
    /// the memory limit.
    pub fn stream<S>(&self, options: &Options, make_sink: impl Fn() -> S + Sync) -> Result<Outcome<u64>>
    where
        S: FnMut(&Rows) -> ControlFlow<()>,
    {
        self.stream_to(options, &|| boxed(make_sink()))
    }

    pub(crate) fn stream_to(&self, options: &Options, make_sink: MakeSink) -> Result<Outcome<u64>> {
        match &self.form {
            Form::AsFound => self.stream_as_found(options, make_sink),
            Form::ByWeight(ranking) => ranking.stream(&self.question, options, make_sink()),
            Form::Rewritten(rewriting) => rewriting.stream(self, options, make_sink),
        }
    }

    fn stream_as_found(&self, options: &Options, make_sink: MakeSink) -> Result<Outcome<u64>> {
        let plan = match self.plan(Demand::List(options.limit), options) {
            Ok(plan) => plan,
            Err(error) => return Ok(Outcome::Partial(0, Cut::of(error)?)),
        };
        if self.shard.1 == 1 {
            return plan.stream(options, make_sink);
        }
        Ok(Run::new(&plan, options, self.spans(&plan, options)?, None)?.finish(make_sink)?.0)
    }

    fn planner<'a>(&'a self, options: &'a Options) -> Planner<'a> {
        Planner { question: &self.question, options }
    }

    /// The plan of the search, which is chosen for `demand` unless it has one already or is a shard.
    fn plan(&self, demand: Demand, options: &Options) -> Result<Arc<Plan>> {
        if let Some(plan) = self.plan.get() {
            return Ok(plan.clone());
        } else if self.shard.1 > 1 {
            let plan = self.planner(&options.for_step()).plan(Course::Choose(Demand::Units(self.shard.1)))?;
            return Ok(self.plan.get_or_init(|| plan.into()).clone());
        }
        let plan = Arc::new(self.planner(options).plan(Course::Choose(demand))?);
        // Under a limit, the engine is chosen for few results, and not all primes are collected. A trial is used up.
        Ok(if options.limit.is_none() && plan.trial.is_none() { self.plan.get_or_init(|| plan).clone() } else { plan })
    }

    /// The plan that work units with this route are stretches of.
    fn plan_on(&self, route: &Route, options: &Options) -> Result<Arc<Plan>> {
        let mut followed = self.followed.lock();
        if let Some(plan) = self.plan.get().into_iter().chain(&*followed).find(|plan| plan.route == *route) {
            return Ok(plan.clone());
        }
        Ok(followed.insert(self.planner(&options.for_step()).plan(Course::Follow(route))?.into()).clone())
    }
}

impl Ideal {
    /// The Stanley–Reisner ideal of the simplicial complex with these facets; see [`Search::minimal_nonfaces`].
    ///
    /// # Errors
    /// As for [`Search::collect`], and when the time limit passes.
    pub fn from_facets(facets: &Monomials, options: &Options) -> Result<Self> {
        let nonfaces = Search::try_minimal_nonfaces(facets, None, options)?.collect(&options.for_step())?.complete()?;
        Self::try_new(nonfaces.to_monomials(), options)
    }

    /// The irreducible components, found with the default [`Options`]. See [`Search::components`].
    ///
    /// # Errors
    /// If `MONIDEAL_SIMD` names a back end that is not available.
    pub fn irreducible_decomposition(&self) -> Result<Rows> {
        Search::components(self).collect(&Options::default())?.complete()
    }
}
