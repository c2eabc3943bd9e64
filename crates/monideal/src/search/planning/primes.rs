//! Associated primes. A tree finds a prime once for each of its components, so all its primes are held. A diagram has
//! each once, and is walked or counted like any other.

use rustc_hash::FxHashSet;

use super::Planner;
use super::choice::{Course, Demand};
use crate::ideal::parts::Part;
use crate::runtime::locks::Lock;
use crate::search::plan::{Engine, Found, Plan};
use crate::search::route::Route;
use crate::storage::bits::all_members;
use crate::storage::matrix::{Entry, Matrix};
use crate::{Error, Result, Rows};

pub(in crate::search) enum Primes {
    /// All, or more than the limit, in no order.
    Listed(Matrix),
    Diagram(Engine),
}

impl Planner<'_> {
    /// Adds the primes of the `open` parts to `tables`, but returns the largest part if it has a diagram.
    pub(super) fn hold_primes<'a>(
        &self,
        mut open: Vec<Part<'a>>,
        tables: &mut Vec<Matrix>,
        course: Course,
    ) -> Result<Option<(Engine, Part<'a>)>> {
        let Some(largest) = open.pop() else { return Ok(None) };
        for part in open {
            let engine = self.engine(&part, Course::Choose(Demand::List(self.options.limit)))?;
            tables.push(self.in_whole(self.table_of_primes(&part, engine)?, &part));
        }
        match self.primes(&largest, self.engine(&largest, course)?)? {
            Primes::Listed(table) => tables.push(self.in_whole(table.ascending(), &largest)),
            Primes::Diagram(engine) => return Ok(Some((engine, largest))),
        }
        Ok(None)
    }

    /// They are listed unless the engine is the diagram, or that takes over.
    pub(in crate::search) fn primes(&self, part: &Part, engine: Engine) -> Result<Primes> {
        if let Route::Diagram(_) = engine.route { Ok(Primes::Diagram(engine)) } else { self.list_primes(part, engine) }
    }

    /// All, or more than the limit, ascending.
    pub(in crate::search) fn table_of_primes(&self, part: &Part, engine: Engine) -> Result<Matrix> {
        match self.list_primes(part, engine)? {
            Primes::Listed(table) => Ok(table.ascending()),
            Primes::Diagram(engine) => self.table_of_primes(part, engine),
        }
    }

    fn list_primes(&self, part: &Part, engine: Engine) -> Result<Primes> {
        let (columns, enough) = (part.columns.len(), self.options.limit.unwrap_or(u64::MAX));
        let known = Lock::new(FxHashSet::<Box<[u64]>>::default());
        let record = |batch: &Rows| {
            let supports = batch.supports();
            let distinct: FxHashSet<&[u64]> = supports.chunks(columns.div_ceil(64)).collect();
            let mut known = known.lock();
            for support in distinct {
                if !known.contains(support) {
                    known.insert(support.into());
                }
            }
            self.options.check_memory(known.len() * 4 * columns)?;
            if known.len() as u64 > enough { Err(Error::Incomplete) } else { Ok(()) }
        };
        let plan = Plan::of_part(part, engine, self.question.wanted);
        plan.stream_on_trial(true, &self.options.for_step(), &|| Box::new(record))?.or_limit()?;
        if let Some(Found::Diagram(diagram)) = plan.winner() {
            return Ok(Primes::Diagram(Engine::of_diagram(diagram)));
        }
        let mut table = Matrix::new(columns);
        for support in known.into_inner() {
            table.push(all_members(&support).map(|column| Entry::new(column, 1)));
        }
        Ok(Primes::Listed(table))
    }
}
