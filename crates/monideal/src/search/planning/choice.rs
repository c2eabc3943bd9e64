//! The choice of an engine for one part: a tree, or the diagram.
//!
//! A probe of the tree leads, and the diagram contends. The probe estimates what the tree would cost, and the diagram
//! gets an *allowance* out of that: little where the tree finds results about as fast as they can be written, and more
//! the more it wastes. Meanwhile the probe also walks the tree from its start, so a small tree ends the contest whatever
//! was estimated. Where the tree looks slow, its rivals are probed too, and one that is clearly faster takes its place.
//! If the allowance runs out, the tree runs, on trial. All of this counts ticks, so shards choose alike.

use std::cell::LazyCell;
use std::sync::Arc;
use std::time::Instant;

use super::contenders::Contenders;
use super::probe::Probe;
use super::rivals::Probes;
use super::{Planner, thresholds, version_1};
use crate::diagram::formula::{solutions, solutions_in_order};
use crate::diagram::{Attempt, Decomposing, Diagram, Race, at_a_glance, in_order};
use crate::engine::bound::Bound;
use crate::engine::transversal::Numbering;
use crate::engine::{Method, faces};
use crate::ideal::parts::Part;
use crate::runtime::scheduler::Scheduler;
use crate::runtime::tuning::{
    BARREN, EARLY_TICKS, ENTRIES_PER_TICK_OF_PROBE, FEW_COMPONENTS, FEWEST_SAMPLES, FEWEST_SAMPLES_FOR_UNITS,
    FIRST_PROBE, FLOOR, GOOD_YIELD, HIGH_YIELD, LEAST_WORK_OF_UNITS, LONGEST_GLANCE, LONGEST_WAIT, MANY_ENTRIES,
    MOST_SHARE, PROBE_SHARE_OF_TREE, PROMISE_NEAR_THE_END, RESULTS_TO_WAIT_FOR, ROUNDS_OF_BARREN, SHARE_FOR_GLANCE,
    SHORT_SEARCH, TICKS_FOR_EQUAL_SHARE,
};
use crate::search::plan::{Engine, Found};
use crate::search::question::Wanted;
use crate::search::route::Route;
use crate::search::running::trial::Trial;
use crate::storage::matrix::Matrix;
use crate::storage::tally::Grouping;
use crate::{Algorithm, Error, Options, Result};

/// What an engine is chosen for.
#[derive(Clone, Copy)]
pub(in crate::search) enum Demand {
    /// A count, which needs no engine at all if it has a grouping.
    Count(Option<Grouping>),
    /// All results, or up to a limit.
    List(Option<u64>),
    /// Work units, of one of so many shards. Those must all choose alike, whatever they do and whatever their limits.
    Units(u32),
    /// A form of the results that can be kept, if some method gives one in time. It is chosen by ticks alone.
    Keep(Purpose),
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::search) enum Purpose {
    /// For each variable.
    Counts,
    Samples,
    /// A [`Transversals`](crate::Transversals).
    Object,
}

/// Where the engine of the walked part comes from.
#[derive(Clone, Copy)]
pub(in crate::search) enum Course<'a> {
    Choose(Demand),
    Follow(&'a Route),
}

/// The diagram's ticks over those of a tree with this yield.
pub(in crate::search) fn share_of_diagram(ticks_per_result: f64, counts: bool) -> f64 {
    ((ticks_per_result - GOOD_YIELD) / TICKS_FOR_EQUAL_SHARE).clamp(if counts { FLOOR } else { 0.0 }, MOST_SHARE)
}

impl Demand {
    pub(super) fn is_of_shard(self) -> bool {
        matches!(self, Self::Units(2..))
    }

    /// Whether the choice may depend on the clock.
    fn is_free(self) -> bool {
        !matches!(self, Self::Units(2..) | Self::Keep(_))
    }

    /// Whether a contender can still take over from a tree that has started.
    fn has_trial(self) -> bool {
        matches!(self, Self::Count(_) | Self::List(_))
    }

    fn counts(self) -> bool {
        !matches!(self, Self::List(_))
    }

    /// The ticks that the tree would take.
    fn work(self, probe: &Probe) -> f64 {
        match self {
            Self::Count(_) | Self::Keep(_) | Self::List(None) => probe.work(),
            Self::List(Some(limit)) => probe.work().min(probe.ticks_per_result() * limit.max(1) as f64),
            Self::Units(shards) => probe.work() / f64::from(shards),
        }
    }

    /// The ticks that the diagram may take before the tree starts.
    fn allowance(self, probe: &Probe) -> f64 {
        let (work, per_result) = (self.work(probe), probe.ticks_per_result());
        let at_stake = match self {
            Self::Units(_) if per_result > GOOD_YIELD => work.max(LEAST_WORK_OF_UNITS),
            Self::List(None) => work.min(per_result * RESULTS_TO_WAIT_FOR),
            _ => work,
        };
        // A diagram lists faster than even a good tree, so before a long search it gets up to the floor.
        let least = FLOOR * (work - SHORT_SEARCH).clamp(0.0, LONGEST_WAIT) * (per_result / GOOD_YIELD).min(1.0);
        // Even a promising diagram stays within the floor then.
        let early = EARLY_TICKS.min(FLOOR / PROMISE_NEAR_THE_END * work);
        early.max(least).max(at_stake * share_of_diagram(per_result, self.counts()))
    }
}

impl Planner<'_> {
    pub(in crate::search) fn engine(&self, part: &Part, course: Course) -> Result<Engine> {
        let (algorithm, options, start) = (self.question.algorithm, self.options, Instant::now());
        let selection = self.question.selection(part.ranks.columns);
        if let Wanted::NonFaces(most) = self.question.wanted {
            let method = faces::method(&part.ranks, most).into();
            return Ok(Engine::new(Route::Tree(Algorithm::Tree), method));
        }
        let formula = self.question.formula.as_deref();
        let diagram = match course {
            Course::Follow(Route::Version1 | Route::Tree(_)) if formula.is_some() => {
                return Err(Error::Argument("the work unit names a tree, and a formula has none".into()));
            }
            Course::Follow(Route::Version1) => {
                return Ok(version_1::engine(&part.ranks, algorithm, self.bound(part)));
            }
            Course::Follow(Route::Tree(method)) => return Ok(self.tree(part, *method)),
            Course::Follow(Route::Diagram(order)) => {
                let mut columns = order.to_vec();
                columns.sort_unstable();
                if !columns.into_iter().eq(0..part.ranks.columns as u32) {
                    return Err(Error::Argument("the work unit names an order that this search does not have".into()));
                }
                match formula {
                    Some(formula) => {
                        solutions_in_order(formula, order.to_vec(), options)?.selected(&selection, options)?
                    }
                    None => in_order::<Decomposing>(&part.ranks, order.to_vec(), &selection, options)?,
                }
            }
            Course::Choose(demand) if algorithm == Algorithm::Diagram || formula.is_some() => {
                let room = if demand.is_of_shard() { Options::default().room() } else { options.room() };
                return Ok(Engine::of_diagram(match formula {
                    Some(formula) => solutions(formula, room, options)?.selected(&selection, options)?,
                    None => Attempt::<Decomposing>::new(&part.ranks, selection).finish(room, options)?,
                }));
            }
            Course::Choose(demand) if algorithm == Algorithm::Separators => {
                let winner = Contenders::of(part, self.question, demand).with(|scheduler| {
                    scheduler.keep_only(algorithm.name());
                    scheduler.catch_up(u64::MAX, 1.0, &options.clone().algorithm(algorithm))
                })?;
                return Ok(self.tree(part, algorithm).with(winner));
            }
            Course::Choose(demand) if algorithm == Algorithm::Auto && may_have_many_components(&part.ranks) => {
                return self.choose(part, demand);
            }
            Course::Choose(_) => return Ok(self.tree(part, algorithm)),
        };
        options.record(Algorithm::Diagram.name(), 0, start, true);
        Ok(Engine::of_diagram(diagram))
    }

    /// The tree of the method `wish`, if that applies, and else the one of the thresholds.
    fn tree(&self, part: &Part, wish: Algorithm) -> Engine {
        Engine { required: self.question.required.clone(), ..Engine::of_tree(&part.ranks, wish, self.bound(part)) }
    }

    fn bound(&self, part: &Part) -> Option<Arc<Bound>> {
        let size = if let Wanted::AtMost(size) = self.question.wanted { Some(size) } else { None };
        match &*self.question.required {
            [] => size.map(|size| Bound::on_size(&part.ranks, size).into()),
            required => Some(Bound::on_columns(&part.ranks, required, size).into()),
        }
    }

    /// The results, if the search is of a formula.
    pub(in crate::search) fn diagram_of_formula(&self) -> Result<Option<Diagram>> {
        let Self { question, options } = *self;
        let all = question.formula.as_ref().map(|formula| solutions(formula, options.room(), options));
        all.transpose()?.map(|all| all.selected(&question.selection(question.ranks.columns), options)).transpose()
    }

    fn choose(&self, part: &Part, demand: Demand) -> Result<Engine> {
        let (wanted, entries) = (self.question.wanted, part.ranks.entries.len());
        // A tree must find all components to know the primes, and drops most of them for the socle.
        let is_wasteful = matches!(wanted, Wanted::Primes | Wanted::Socle);
        let demand = if is_wasteful && matches!(demand, Demand::List(None)) { Demand::Count(None) } else { demand };
        // Where exponents are many and rarely tie, no two subproblems are equal.
        let may_share = !thresholds::is_nearly_generic(&part.ranks);
        if may_share
            && entries >= MANY_ENTRIES
            && let Some(diagram) = self.glance(part, demand, entries / 2)?
        {
            return Ok(Engine::of_diagram(diagram));
        }
        let first = self.tree(part, Algorithm::Auto);
        let is_pruned = !first.required.is_empty() || matches!(wanted, Wanted::AtMost(_));
        let methods =
            || thresholds::rivals(&part.ranks).filter(|&method| !is_pruned && Route::Tree(method) != first.route);
        let rivals = LazyCell::new(|| Vec::from_iter(methods().map(|method| self.tree(part, method))));
        let limit = if let Demand::List(limit) = demand { limit.filter(|_| !is_wasteful) } else { None };
        let probe = |tree| Probe::new(tree, part.legend(), limit.map(|limit| limit as f64), self.options);
        let mut probes = Probes::new(probe(&first)?, &part.ranks, || rivals.iter().map(probe).collect());
        let mut contenders = may_share.then(|| Contenders::of(part, self.question, demand));
        let winner = match &mut contenders {
            Some(contenders) => contenders.with(|scheduler| self.contest(part, demand, scheduler, &mut probes)),
            None => self.contest(part, demand, &mut Scheduler::new(), &mut probes),
        }?;
        let is_open = winner.is_none() && !probes.best().has_ended() && demand.has_trial();
        let trial = contenders.filter(|_| is_open).map(|contenders| Trial::new(contenders, part.ranks.columns).into());
        Ok(Engine { trial, ..probes.best().tree.clone() }.with(winner))
    }

    /// Runs until a contender has won, a probe has come to the end of its tree, or the allowance is spent.
    fn contest(
        &self,
        part: &Part,
        demand: Demand,
        scheduler: &mut Scheduler<Found>,
        probes: &mut Probes,
    ) -> Result<Option<Found>> {
        let first_round = Race::<Decomposing>::least_ticks(&part.ranks) as f64 + 1.0;
        let fewest = if let Demand::Units(_) = demand { FEWEST_SAMPLES_FOR_UNITS } else { FEWEST_SAMPLES };
        let least_ticks = part.ranks.entries.len() as f64 / ENTRIES_PER_TICK_OF_PROBE;
        let (may_be_narrow, mut has_started) = (part.ranks.columns > 64 && first_round < FIRST_PROBE, false);
        let most_rounds = if let Wanted::AtMost(_) = self.question.wanted { 1.0 } else { ROUNDS_OF_BARREN };
        loop {
            let is_in_doubt = probes.advance(demand.counts())?;
            let (probe, ticks) = (probes.best(), probes.ticks_spent());
            // The first round shows whether a trie is narrow, which no sample of the tree does.
            let rounds = (probe.ticks_per_result() / BARREN).floor().clamp(f64::from(may_be_narrow), most_rounds);
            let is_limited = matches!(demand, Demand::List(Some(_)));
            let allowance = demand.allowance(probe).max(if is_limited { 0.0 } else { rounds * first_round });
            let has_high_yield = !demand.counts() && probe.ticks_per_result() < HIGH_YIELD;
            let has_enough =
                probe.samples.count >= fewest && ticks >= FIRST_PROBE.min(PROBE_SHARE_OF_TREE * probe.work());
            // A tree that has had most of the time limit gets the rest, but shards must not choose by the clock.
            if probe.has_ended() || (demand.is_free() && self.options.is_late()) {
                return Ok(None);
            } else if scheduler.has_had_less_than(allowance) {
                has_started = true;
                if let Some(winner) = scheduler.catch_up(ticks as u64, allowance / ticks, self.options)? {
                    return Ok(Some(winner));
                }
            } else if !is_in_doubt && ticks >= least_ticks && (has_high_yield || has_enough) {
                break;
            }
        }
        let ticks = (SHARE_FOR_GLANCE * probes.best().work()).min(LONGEST_GLANCE) as usize;
        let is_worth_a_glance = scheduler.has_contenders() && !has_started && ticks >= 8 * part.ranks.entries.len();
        let diagram = is_worth_a_glance.then(|| self.glance(part, demand, ticks)).transpose()?.flatten();
        Ok(diagram.map(|diagram| Found::Diagram(diagram.into())))
    }

    /// The diagram of a very regular ideal, which lists faster than any tree.
    fn glance(&self, part: &Part, demand: Demand, ticks: usize) -> Result<Option<Diagram>> {
        if !matches!(demand, Demand::List(None) | Demand::Count(_) | Demand::Keep(_)) {
            return Ok(None);
        }
        at_a_glance::<Decomposing>(&part.ranks, &self.question.selection(part.ranks.columns), ticks, self.options)
    }
}

pub(in crate::search) fn may_have_many_components(ranks: &Matrix) -> bool {
    ranks.rows().try_fold(1usize, |most, row| most.checked_mul(row.len())).is_none_or(|most| most > FEW_COMPONENTS)
}

impl Engine {
    pub(in crate::search) fn new(route: Route, method: Arc<dyn Method>) -> Self {
        Self { route, method, trial: None, found: None, required: [].into() }
    }

    pub(in crate::search) fn of_tree(ranks: &Matrix, wish: Algorithm, bound: Option<Arc<Bound>>) -> Self {
        let name = thresholds::choose(ranks, wish, bound.as_deref());
        Self::new(Route::Tree(name), thresholds::build(ranks, name, bound, Numbering::ByFrequency).into())
    }

    /// What becomes of a tree when another method has won.
    fn with(self, found: Option<Found>) -> Self {
        if let Some(Found::Diagram(diagram)) = found { Self::of_diagram(diagram) } else { Self { found, ..self } }
    }

    pub(in crate::search) fn of_diagram(diagram: impl Into<Arc<Diagram>>) -> Self {
        let diagram = diagram.into();
        let engine = Self::new(Route::Diagram(diagram.order().into()), diagram.clone());
        Self { found: Some(Found::Diagram(diagram)), ..engine }
    }
}
