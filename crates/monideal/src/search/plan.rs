//! How a search is carried out: which parts are worked out in advance and held, and which is walked.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::run::{Run, Sink};
use super::{Outcome, Search, Wanted, thresholds};
use crate::engine::bound::Bound;
use crate::engine::output::{Host, Output};
use crate::engine::product::Product;
use crate::engine::walker::Span;
use crate::engine::{Method, sweep};
use crate::ideal::parts::{Part, grouped, independent_parts};
use crate::storage::sparse::{Entry, Sparse};
use crate::{Algorithm, Legend, Options, Result, Rows, paper};

/// The ranks that may be held for all parts that need a search. Parts with more are walked together.
const HELD_RANKS: usize = 1 << 20;
/// A part is walked without trying to hold it if the others have no more combinations than this.
const FEW_COMBINATIONS: u64 = 64;

pub(super) struct Plan {
    legend: Arc<Legend>,
    held: Product,
    walked: Option<Walked>,
    wanted: Wanted,
}

struct Walked {
    method: Box<dyn Method>,
    /// That of its own columns, if there are held parts beside it.
    legend: Option<Arc<Legend>>,
}

impl Plan {
    pub(super) fn new(search: &Search, options: &Options) -> Result<Self> {
        let (mut tables, mut open) = (Vec::new(), Vec::new());
        for part in search.parts() {
            match search.table(&part, options)? {
                Some(table) => tables.push(in_whole(table, &part, search)),
                None => open.push(part),
            }
        }
        let combinations = tables.iter().fold(1u64, |product, table| product.saturating_mul(table.len() as u64));
        if open.len() > 1 || combinations > FEW_COMBINATIONS {
            open.sort_by_key(|part| part.ranks.entries.len());
            let (mut room, mut too_large) = (HELD_RANKS, vec![false; search.ranks.columns]);
            for part in open {
                let options = options.for_step().limit((room / part.columns.len()) as u64);
                match search.plan_of(&part, None).collect(&options)?.or_limit()? {
                    Some(rows) => {
                        let table = sorted(&rows.to_sparse());
                        room -= table.entries.len();
                        tables.push(in_whole(table, &part, search));
                    }
                    None => part.columns.iter().for_each(|&column| too_large[column] = true),
                }
            }
            open = grouped(&search.ranks, |column| too_large[column].then_some(0));
        }
        let any_empty = tables.iter().any(|table| table.len() == 0);
        let walked = open.first().filter(|_| !any_empty);
        let walked = walked.map(|part| Walked {
            method: search.method(part, None),
            legend: (!tables.is_empty()).then(|| part.legend()),
        });
        Ok(Self { walked, ..Self::of_tables(search, tables) })
    }

    /// The plan that lists every choice of one row from each table.
    pub(super) fn of_tables(search: &Search, tables: Vec<Sparse>) -> Self {
        let held = Product::new(search.ranks.columns, search.ranks.max_value(), tables);
        Self { legend: search.legend.clone(), held, walked: None, wanted: search.wanted }
    }

    pub(super) fn method(&self) -> &dyn Method {
        self.walked.as_ref().map_or(&self.held, |walked| &*walked.method)
    }

    pub(super) fn multiplies(&self) -> bool {
        matches!(self.walked, Some(Walked { legend: Some(_), .. }))
    }

    pub(super) fn filter(&self, batch: &mut Rows) {
        match self.wanted {
            Wanted::Socle => batch.retain_by_size(|size| size == self.legend.columns()),
            Wanted::AtMost(most) => batch.retain_by_size(|size| size <= most),
            Wanted::Components | Wanted::Primes => {}
        }
    }

    /// Calls `walk` with the output that turns the rows of [`method`](Self::method) into batches for `host`.
    pub(super) fn with_output(&self, most_rows: usize, host: &mut dyn Host, walk: impl FnOnce(&mut Output)) {
        let mut out = Output::new(&self.legend, most_rows, host);
        match &self.walked {
            Some(Walked { legend: Some(legend), .. }) => {
                let most_rows = most_rows.min(4096) / self.held.len().min(4096) as usize;
                walk(&mut Output::new(legend, most_rows, &mut *self.held.multiplier(out)));
            }
            _ => walk(&mut out),
        }
    }

    pub(super) fn stream<'s>(
        &self,
        options: &Options,
        make_sink: &(dyn Fn() -> Sink<'s> + Sync),
    ) -> Result<Outcome<u64>> {
        Ok(Run::new(self, options, vec![Span::whole()], None)?.finish(make_sink)?.0)
    }

    pub(super) fn collect(&self, options: &Options) -> Result<Outcome<Rows>> {
        super::collect(&self.legend, options, |make_sink| self.stream(options, make_sink))
    }
}

fn in_whole(mut table: Sparse, part: &Part, search: &Search) -> Sparse {
    if part.columns.len() < search.ranks.columns {
        table.move_columns(search.ranks.columns, &part.columns);
    }
    table
}

/// Without repeats. Threads find rows in any order, and the tree of a product must not depend on that.
fn sorted(table: &Sparse) -> Sparse {
    let mut rows = table.row_numbers();
    table.sort_lex(&mut rows);
    table.select(&rows)
}

impl Search {
    pub(super) fn parts(&self) -> Vec<Part<'_>> {
        let is_unit = self.ranks.len() == 1 && self.ranks.entries.is_empty();
        let splits = self.algorithm == Algorithm::Auto && !matches!(self.wanted, Wanted::AtMost(_));
        if splits && !is_unit && self.ranks.len() > 0 {
            independent_parts(&self.ranks)
        } else {
            vec![Part::whole(&self.ranks)]
        }
    }

    fn method(&self, part: &Part, bound: Option<Arc<Bound>>) -> Box<dyn Method> {
        let on_size = || {
            if let Wanted::AtMost(size) = self.wanted {
                Some(Arc::new(Bound::on_size(&part.ranks, size)))
            } else {
                None
            }
        };
        thresholds::method(&part.ranks, self.algorithm, bound.or_else(on_size))
    }

    /// The plan that walks one part alone.
    pub(super) fn plan_of(&self, part: &Part, bound: Option<Arc<Bound>>) -> Plan {
        let (held, walked) =
            (Product::new(0, 0, Vec::new()), Some(Walked { method: self.method(part, bound), legend: None }));
        Plan { legend: part.legend(), held, walked, wanted: self.wanted }
    }

    /// The results of a part, unless they are to be found by a walk.
    pub(super) fn table(&self, part: &Part, options: &Options) -> Result<Option<Sparse>> {
        let ranks = &*part.ranks;
        let mut table = Sparse::new(ranks.columns);
        match self.algorithm {
            _ if ranks.len() == 0 => table.push([]),
            _ if ranks.entries.is_empty() => {}
            Algorithm::Recursive | Algorithm::Incremental => table = paper::components(ranks, self.algorithm, options)?,
            Algorithm::Auto if ranks.len() == 1 => ranks.entries.iter().for_each(|&power| table.push([power])),
            Algorithm::Auto if ranks.columns <= 3 => table = sweep::components(ranks),
            // In a squarefree ideal, only a variable that is a generator has a witness in a component with all.
            _ if self.wanted == Wanted::Socle && ranks.max_value() == 1 && ranks.entries.len() > ranks.len() => {}
            _ if self.wanted == Wanted::Primes => return self.supports(part, options).map(Some),
            _ => return Ok(None),
        }
        match self.wanted {
            Wanted::Components => {}
            Wanted::Socle => table.retain(|_, row| row.len() == ranks.columns),
            Wanted::AtMost(most) => table.retain(|_, row| row.len() <= most),
            Wanted::Primes => {
                table = sorted(&table.filter_map(ranks.columns, |entry| Some(Entry { value: 1, ..entry })))
            }
        }
        Ok(Some(table))
    }

    /// The distinct sets of variables of the components of a part: all, or more than the limit.
    fn supports(&self, part: &Part, options: &Options) -> Result<Sparse> {
        let (supports, enough) = (Mutex::new(FxHashSet::default()), options.limit.unwrap_or(u64::MAX));
        let record = |batch: &Rows| {
            let distinct = batch.distinct_supports();
            let mut supports = supports.lock().unwrap_or_else(PoisonError::into_inner);
            supports.extend(distinct);
            if supports.len() as u64 > enough || options.check_memory(supports.len() * 4 * part.columns.len()).is_err()
            {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        };
        self.plan_of(part, None).stream(&options.for_step(), &|| Box::new(record))?.or_limit()?;
        let supports = supports.into_inner().unwrap_or_else(PoisonError::into_inner);
        options.check_memory(supports.len() * 4 * part.columns.len())?;
        let mut table = Sparse::new(part.columns.len());
        for support in supports {
            table.push(support.into_iter().map(|column| Entry { column, value: 1 }));
        }
        Ok(sorted(&table))
    }

    /// The product of the counts of the parts, if more than one has several generators.
    pub(super) fn count_by_parts(&self, options: &Options) -> Result<Option<BigUint>> {
        let parts = self.parts();
        if parts.len() < 2 {
            return Ok(None);
        }
        let largest = parts.iter().map(|part| part.ranks.entries.len()).enumerate().max_by_key(|&(_, size)| size);
        let mut count = BigUint::from(1u32);
        for (index, part) in parts.iter().enumerate() {
            // Progress is that of the largest part.
            let options =
                if largest.is_some_and(|(largest, _)| largest == index) { options.clone() } else { options.for_step() };
            count *= match self.table(part, &options)? {
                Some(table) => table.len() as u64,
                None => self
                    .plan_of(part, None)
                    .stream(&options, &|| Box::new(|_| ControlFlow::Continue(())))?
                    .complete()?,
            };
        }
        Ok(Some(count))
    }
}
