//! Parts of a search that can be run elsewhere or later.
//!
//! A unit is a span of the plan's tree, with the route to that tree and the search's fingerprint. Nothing in it depends
//! on the machine, so any process that has the ideal can rebuild the tree, walk down to the span, and run or split it.
//! A shard is many slices from all over the tree, which each process cuts in the same way.

use std::fmt;
use std::ops::ControlFlow;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::Search;
use super::plan::Plan;
use super::planning::choice::Demand;
use super::route::Route;
use super::running::run::{Run, boxed};
use crate::engine::Path;
use crate::engine::outline::slice_starts;
use crate::engine::walker::{Span, Trail};
use crate::storage::arranging::Arrange;
use crate::storage::tally::Grouping;
use crate::{Error, Options, Result, Rows};

/// A version covers the text of a unit, the fingerprint, and the shape of every tree that a unit can name.
const VERSION: &str = "monideal-unit-2";
const VERSION_1: &str = "monideal-unit-1";
/// Estimates of work are rough, so each shard is made of many slices from all over the tree.
const SLICES_PER_SHARD: u64 = 64;

/// A part of one [`Search`]: a stretch of its search tree, which is the same on every machine and thread count.
///
/// Its text, from `to_string` and back by `parse`, is one line with a format version, the search's fingerprint and
/// the engine whose tree it is. A unit may have no results.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit {
    fingerprint: u64,
    route: Route,
    span: Span,
}

impl Unit {
    /// What is left of `units` without `done`, in order. Neighbours are not joined.
    pub fn without(units: &[Self], done: &[Self]) -> Vec<Self> {
        let mut done: Vec<&Self> = done.iter().collect();
        done.arrange();
        let mut rest = Vec::new();
        for unit in units {
            let span = &unit.span;
            let mut from = &span.from;
            let mut keep = |from: &Path, to: &Path| {
                rest.extend((from < to).then(|| unit.with_span(Span { from: from.clone(), to: to.clone() })));
            };
            for other in done.iter().filter(|other| other.is_of_same_tree(unit) && other.span.from < span.to) {
                keep(from, &other.span.from);
                from = from.max(&other.span.to);
            }
            keep(from, &span.to);
        }
        rest.arrange();
        rest
    }

    fn with_span(&self, span: Span) -> Self {
        Self { fingerprint: self.fingerprint, route: self.route.clone(), span }
    }

    fn is_of_same_tree(&self, other: &Self) -> bool {
        (self.fingerprint, &self.route) == (other.fingerprint, &other.route)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |path: &[u32]| match path {
            [] => "start".into(),
            Span::END => "end".into(),
            _ => path.iter().map(u32::to_string).collect::<Vec<_>>().join("."),
        };
        match &self.route {
            Route::Version1 => write!(f, "{VERSION_1}:{:016x}", self.fingerprint)?,
            route => write!(f, "{VERSION}:{:016x}:{route}", self.fingerprint)?,
        }
        write!(f, ":{}:{}", text(&self.span.from), text(&self.span.to))
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let path = |text: &str| match text {
            "start" => Some(Vec::new()),
            "end" => Some(Span::END.to_vec()),
            _ => text.split('.').map(|child| child.parse().ok().filter(|&child| child < u32::MAX)).collect(),
        };
        let unit = || {
            let (fingerprint, route, from, to) = match text.split(':').collect::<Vec<_>>()[..] {
                [VERSION_1, fingerprint, from, to] => (fingerprint, Route::Version1, from, to),
                [VERSION, fingerprint, route, from, to] => (fingerprint, Route::parse(route)?, from, to),
                _ => return None,
            };
            let span = Some(Span { from: path(from)?, to: path(to)? }).filter(|span| span.from < span.to)?;
            Some(Self { fingerprint: u64::from_str_radix(fingerprint, 16).ok()?, route, span })
        };
        unit().ok_or_else(|| {
            Error::Argument(format!("`{text}` is not a work unit of the format {VERSION} or {VERSION_1}"))
        })
    }
}

impl Search {
    /// Narrows the search to part `number`, from 1, of `parts` disjoint parts that together are the whole.
    /// The parts need no coordination, but the same release. Some may be empty.
    ///
    /// All shards must choose the same engine. So where a diagram would pass the memory limit, a shard fails instead
    /// of falling back on a tree; [`Algorithm::Tree`](crate::Algorithm::Tree) on all of them needs no such memory.
    ///
    /// # Errors
    /// Unless 1 ≤ `number` ≤ `parts`.
    pub fn shard(self, number: u32, parts: u32) -> Result<Self> {
        if number == 0 || number > parts {
            return Err(Error::Argument(format!("there is no shard {number} of {parts}; they are numbered from 1")));
        }
        if parts > 1 && self.is_by_weight() {
            self.expect_plain()?;
        }
        Ok(Self { shard: (number - 1, parts), plan: OnceLock::new(), ..self })
    }

    /// A hash of the ideal, of what is wanted of it and of the algorithm. It is the same for all shards, and for
    /// all orders of the generators.
    pub fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| self.question.fingerprint())
    }

    /// Disjoint units that cover the search, or its shard.
    ///
    /// # Errors
    /// As for [`stream`](Self::stream), and when the time limit passes.
    pub fn units(&self, options: &Options) -> Result<Vec<Unit>> {
        self.expect_plain()?;
        let plan = self.plan(Demand::Units(1), &options.for_step())?;
        Ok(self.units_of(&plan, self.spans(&plan, options)?))
    }

    /// As [`units`](Self::units), but of the same version and engine as `other`: those of the run that it is from.
    ///
    /// # Errors
    /// As for [`split`](Self::split).
    pub fn units_like(&self, other: &Unit, options: &Options) -> Result<Vec<Unit>> {
        let (plan, _) = self.plan_and_spans(std::slice::from_ref(other), options)?;
        Ok(self.units_of(&plan, self.spans(&plan, options)?))
    }

    /// Splits a unit into `parts` disjoint units that cover it, or into fewer if it has fewer nodes.
    ///
    /// # Errors
    /// As for [`units`](Self::units), and if the unit belongs to another search.
    pub fn split(&self, unit: &Unit, parts: usize, options: &Options) -> Result<Vec<Unit>> {
        let ((plan, spans), simd) = (self.plan_and_spans(std::slice::from_ref(unit), options)?, options.simd()?);
        let mut waiting = std::collections::VecDeque::from(spans);
        let mut whole = Vec::new();
        while waiting.len() + whole.len() < parts {
            let Some(span) = waiting.pop_front() else { break };
            options.check()?;
            let (mut tree, mut trail) = (plan.method().root(simd), Trail::default());
            trail.seek(&mut *tree, &span)?;
            match trail.split_or_descend(&mut *tree) {
                Some(later) => waiting.extend([Span { to: later.from.clone(), ..span }, later]),
                None => whole.push(span),
            }
        }
        Ok(self.units_of(&plan, whole.into_iter().chain(waiting).collect()))
    }

    /// Streams the results of disjoint `units` for about `time`, or to their end, and returns the units that are left.
    /// Exactly the results of [`Unit::without`] those have been delivered. [`Options::limit`] is ignored.
    ///
    /// # Errors
    /// As for [`split`](Self::split), and if a sink breaks.
    pub fn run_units<S>(
        &self,
        units: &[Unit],
        time: Option<Duration>,
        options: &Options,
        make_sink: impl Fn() -> S + Sync,
    ) -> Result<Vec<Unit>>
    where
        S: FnMut(&Rows) -> ControlFlow<()>,
    {
        let ((plan, spans), options) = (self.plan_and_spans(units, options)?, options.without_limit());
        let (outcome, rest) = Run::new(&plan, &options, spans, after(time))?.finish(&|| boxed(make_sink()))?;
        outcome.complete()?;
        Ok(self.units_of(&plan, rest))
    }

    /// As [`run_units`](Self::run_units), but it only counts, and lists no more than [`count`](Self::count) does.
    ///
    /// # Errors
    /// As for [`split`](Self::split).
    pub fn count_units(
        &self,
        units: &[Unit],
        time: Option<Duration>,
        options: &Options,
    ) -> Result<(BigUint, Vec<Unit>)> {
        let (plan, spans) = self.plan_and_spans(units, options)?;
        let (outcome, rest) = plan.tally(spans, Grouping::Together, after(time), None, &options.without_limit())?;
        Ok((outcome.complete()?.total(), self.units_of(&plan, rest)))
    }

    fn units_of(&self, plan: &Plan, mut spans: Vec<Span>) -> Vec<Unit> {
        spans.arrange();
        let unit = |span| Unit { fingerprint: self.fingerprint(), route: plan.route.clone(), span };
        spans.into_iter().map(unit).collect()
    }

    fn plan_and_spans(&self, units: &[Unit], options: &Options) -> Result<(Arc<Plan>, Vec<Span>)> {
        self.expect_plain()?;
        let Some(first) = units.first() else {
            return Ok((self.planner(options).plan_of_tables(Vec::new()).into(), Vec::new()));
        };
        if units.iter().any(|unit| unit.fingerprint != self.fingerprint()) {
            return Err(Error::Argument("the work unit belongs to another ideal or another kind of search".into()));
        } else if units.iter().any(|unit| unit.route != first.route) {
            return Err(Error::Argument("the work units are from runs with different engines".into()));
        }
        Ok((self.plan_on(&first.route, options)?, units.iter().map(|unit| unit.span.clone()).collect()))
    }

    /// The spans of the shard.
    pub(super) fn spans(&self, plan: &Plan, options: &Options) -> Result<Vec<Span>> {
        let (shard, shards) = (u64::from(self.shard.0), u64::from(self.shard.1));
        if shards == 1 {
            return Ok(vec![Span::whole()]);
        }

        let slices = (0..SLICES_PER_SHARD).map(|round| round * shards + shard);
        let borders: Vec<u64> = slices.flat_map(|slice| [slice, slice + 1]).collect();
        let starts = slice_starts(&mut *plan.method().root(options.simd()?), SLICES_PER_SHARD * shards, &borders);
        let spans = starts.chunks(2).map(|pair| Span { from: pair[0].clone(), to: pair[1].clone() });
        Ok(spans.filter(|span| span.from < span.to).collect())
    }
}

fn after(time: Option<Duration>) -> Option<Instant> {
    time.and_then(|time| Instant::now().checked_add(time))
}
