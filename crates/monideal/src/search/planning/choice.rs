//! The choice of an engine for one part: a tree, or the diagram.
//!
//! A probe of the tree leads, and the diagram contends. The probe estimates what the tree would cost, and the diagram
//! gets an *allowance* out of that: little where the tree finds results about as fast as they can be written, and more
//! the more it wastes. Meanwhile the probe also walks the tree from its start, so a small tree ends the contest whatever
//! was estimated. If the allowance runs out, the tree runs, on trial. All of this counts ticks, so shards choose alike.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use super::contenders::{Winner, contenders, with_separators};
use super::probe::Probe;
use super::{Planner, thresholds, version_1};
use crate::diagram::{Attempt, Decomposing, Diagram, Race, at_a_glance, in_order};
use crate::engine::bound::Bound;
use crate::engine::faces;
use crate::engine::transversal::Numbering;
use crate::ideal::parts::Part;
use crate::runtime::scheduler::{Contender, Scheduler, Standing};
use crate::runtime::tuning::{
    BARREN, CLEARLY, FEW_COMPONENTS, FEWEST_SAMPLES, FEWEST_SAMPLES_FOR_UNITS, FIRST_PROBE, FLOOR, GAIN_OF_NARROW,
    GOOD_YIELD, LEAST_WORK_OF_UNITS, LONG_SEARCH, LONGEST_COMPARISON, LONGEST_GLANCE, LONGEST_WAIT, MANY_ENTRIES,
    MOST_SHARE, PROBE_SHARE_OF_TREE, RESULTS_TO_WAIT_FOR, SHARE_FOR_GLANCE, TICKS_FOR_EQUAL_SHARE,
};
use crate::search::plan::Engine;
use crate::search::question::Wanted;
use crate::search::route::Route;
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
    fn is_of_shard(self) -> bool {
        matches!(self, Self::Units(2..))
    }

    fn counts(self) -> bool {
        !matches!(self, Self::List(_))
    }

    /// The ticks that the tree would take.
    fn work(self, probe: &Probe) -> f64 {
        match self {
            Self::Count(_) | Self::List(None) => probe.work(),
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
        let least = FLOOR * (work - 4.0 * LONG_SEARCH).clamp(0.0, LONGEST_WAIT) * (per_result / GOOD_YIELD).min(1.0);
        least.max(at_stake * share_of_diagram(per_result, self.counts()))
    }
}

impl Planner<'_> {
    pub(in crate::search) fn engine(&self, part: &Part, course: Course) -> Result<Engine> {
        let (algorithm, options, start) = (self.question.algorithm, self.options, Instant::now());
        let selection = self.question.wanted.selection(part.ranks.columns);
        if let Wanted::NonFaces(most) = self.question.wanted {
            let method = faces::method(&part.ranks, most).into();
            return Ok(Engine { route: Route::Tree(Algorithm::Tree), method, trial: None, tally: None });
        }
        let diagram = match course {
            Course::Follow(Route::Version1) => {
                return Ok(version_1::engine(&part.ranks, algorithm, self.bound_on_size(part)));
            }
            Course::Follow(Route::Tree(method)) => return Ok(self.tree(part, *method)),
            Course::Follow(Route::Diagram(order)) => {
                let mut columns = order.to_vec();
                columns.sort_unstable();
                if !columns.into_iter().eq(0..part.ranks.columns as u32) {
                    return Err(Error::Argument("the work unit names an order that this search does not have".into()));
                }
                in_order::<Decomposing>(&part.ranks, order.to_vec(), &selection, options)?
            }
            Course::Choose(demand) if algorithm == Algorithm::Diagram => {
                let room = if demand.is_of_shard() { Options::default().room() } else { options.room() };
                return Race::<Decomposing>::new(&part.ranks, selection, room).finish(options).map(Engine::from);
            }
            Course::Choose(Demand::Count(Some(grouping))) if algorithm == Algorithm::Separators => {
                let mut alone = with_separators(Scheduler::new(), &part.ranks, self.question.wanted, grouping);
                let tally = match alone.catch_up(u64::MAX, 1.0, &options.clone().algorithm(algorithm))? {
                    Some(Winner::Tally(tally)) => Some(tally),
                    _ => None,
                };
                return Ok(Engine { tally, ..self.tree(part, algorithm) });
            }
            Course::Choose(demand) if algorithm == Algorithm::Auto && is_worth_a_probe(&part.ranks) => {
                return self.choose(part, demand);
            }
            Course::Choose(_) => return Ok(self.tree(part, algorithm)),
        };
        options.record(Algorithm::Diagram.name(), 0, start, true);
        Ok(diagram.into())
    }

    /// The tree of the method `wish`, if that applies, and else the one of the thresholds.
    fn tree(&self, part: &Part, wish: Algorithm) -> Engine {
        Engine::of_tree(&part.ranks, wish, self.bound_on_size(part))
    }

    fn bound_on_size(&self, part: &Part) -> Option<Arc<Bound>> {
        let Wanted::AtMost(size) = self.question.wanted else { return None };
        Some(Arc::new(Bound::on_size(&part.ranks, size)))
    }

    fn choose(&self, part: &Part, demand: Demand) -> Result<Engine> {
        let (wanted, entries) = (self.question.wanted, part.ranks.entries.len());
        // A tree must find all components to know the primes, and drops most of them for the socle.
        let is_wasteful = matches!(wanted, Wanted::Primes | Wanted::Socle);
        let demand = if is_wasteful && matches!(demand, Demand::List(None)) { Demand::Count(None) } else { demand };
        if entries >= MANY_ENTRIES
            && let Some(diagram) = self.glance(part, demand, entries / 2)?
        {
            return Ok(diagram.into());
        }
        let tree = self.tree(part, Algorithm::Auto);
        let mut probe = Probe::new(&*tree.method, part.legend(), self.options)?;
        if let Demand::List(Some(limit)) = demand {
            probe.enough_results = if is_wasteful { f64::INFINITY } else { limit as f64 };
        }
        let may_contend_later = match self.contest(part, demand, &mut probe)? {
            Standing::Won(Winner::Diagram(diagram)) => return Ok(diagram.into()),
            Standing::Won(Winner::Tally(tally)) => return Ok(Engine { tally: Some(tally), ..tree.clone() }),
            _ if probe.has_ended() => return Ok(tree.clone()),
            Standing::Open => !demand.is_of_shard(),
            Standing::Lost => false,
        };
        let trial = may_contend_later.then(|| match &part.ranks {
            Cow::Owned(ranks) => ranks.clone().into(),
            Cow::Borrowed(_) => self.question.ranks.clone(),
        });
        Ok(Engine { trial, ..self.better_tree(part, &tree, &probe, demand)?.unwrap_or_else(|| tree.clone()) })
    }

    /// How the diagram stands once the probe has come to the end of the tree, or the allowance is spent.
    fn contest(&self, part: &Part, demand: Demand, probe: &mut Probe) -> Result<Standing<Winner>> {
        let attempt = Attempt::<Decomposing>::new(&part.ranks, self.question.wanted.selection(part.ranks.columns));
        let (is_limited, first_round) = (matches!(demand, Demand::List(Some(_))), attempt.least_ticks() as f64 + 1.0);
        let attempt = attempt.favouring_narrow(if is_limited { 1.0 } else { GAIN_OF_NARROW });
        let grouping = if let Demand::Count(grouping) = demand { grouping } else { None };
        let mut scheduler =
            contenders(attempt.for_shard(demand.is_of_shard()), &part.ranks, self.question.wanted, grouping);
        let fewest = if let Demand::Units(_) = demand { FEWEST_SAMPLES_FOR_UNITS } else { FEWEST_SAMPLES };
        let (may_be_narrow, mut has_started) = (part.ranks.columns > 64 && first_round < FIRST_PROBE, false);
        for samples in 1.. {
            probe.advance(demand.counts())?;
            // The first round shows whether a trie is narrow, which no sample of the tree does.
            let deserves_a_round = !is_limited && (may_be_narrow || probe.ticks_per_result() > BARREN);
            let allowance = demand.allowance(probe).max(if deserves_a_round { first_round } else { 0.0 });
            let ticks = probe.ticks_spent();
            let has_high_yield = !demand.counts() && probe.ticks_per_result() < GOOD_YIELD / 2.0;
            let has_enough = samples >= fewest && ticks >= FIRST_PROBE.min(PROBE_SHARE_OF_TREE * probe.work());
            // A tree that has had most of the time limit gets the rest, but shards must not choose by the clock.
            if probe.has_ended() || (!demand.is_of_shard() && self.options.is_late()) {
                return Ok(Standing::Open);
            } else if scheduler.has_had_less_than(allowance) {
                has_started = true;
                if let Some(winner) = scheduler.catch_up(ticks as u64, allowance / ticks, self.options)? {
                    return Ok(Standing::Won(winner));
                }
            } else if has_high_yield || has_enough {
                break;
            }
        }
        let ticks = (SHARE_FOR_GLANCE * probe.work()).min(LONGEST_GLANCE) as usize;
        let is_worth_a_glance = !has_started && ticks >= 8 * part.ranks.entries.len();
        Ok(match is_worth_a_glance.then(|| self.glance(part, demand, ticks)).transpose()?.flatten() {
            Some(diagram) => Standing::Won(Winner::Diagram(diagram)),
            None if scheduler.has_contenders() => Standing::Open,
            None => Standing::Lost,
        })
    }

    /// The diagram of a very regular ideal, which lists faster than any tree.
    fn glance(&self, part: &Part, demand: Demand, ticks: usize) -> Result<Option<Diagram>> {
        if !matches!(demand, Demand::List(None) | Demand::Count(_)) {
            return Ok(None);
        }
        at_a_glance::<Decomposing>(
            &part.ranks,
            &self.question.wanted.selection(part.ranks.columns),
            ticks,
            self.options,
        )
    }

    /// For a long search, a tree that finds results clearly faster than that of the thresholds.
    fn better_tree(&self, part: &Part, first: &Engine, probe: &Probe, demand: Demand) -> Result<Option<Engine>> {
        let (work, counts) = (demand.work(probe), matches!(demand, Demand::Count(_)));
        let has_good_yield = probe.ticks_per_result() < GOOD_YIELD && !counts;
        if work < LONG_SEARCH || has_good_yield || self.question.wanted != Wanted::Components {
            return Ok(None);
        }
        let pace = |tree: &Engine| -> Result<f64> {
            let mut probe = Probe::new(&*tree.method, part.legend(), self.options)?;
            while probe.ticks_spent() < LONGEST_COMPARISON.min(PROBE_SHARE_OF_TREE * work) {
                probe.sample(false)?;
            }
            Ok(probe.ticks_per_result())
        };
        let rivals: Vec<_> =
            thresholds::rivals(&part.ranks).filter(|&method| Route::Tree(method) != first.route).collect();
        let (mut best, mut to_beat) = (None, if rivals.is_empty() { 0.0 } else { pace(first)? / CLEARLY });
        for rival in rivals.into_iter().map(|method| self.tree(part, method)) {
            let pace = pace(&rival)?;
            if pace < to_beat {
                (best, to_beat) = (Some(rival), pace);
            }
        }
        Ok(best)
    }
}

/// Not with few components, and not where exponents are many and rarely tie: then no two subproblems are equal.
pub(in crate::search) fn is_worth_a_probe(ranks: &Matrix) -> bool {
    let most_components = ranks.rows().try_fold(1usize, |most, row| most.checked_mul(row.len()));
    most_components.is_none_or(|most| most > FEW_COMPONENTS) && !thresholds::is_nearly_generic(ranks)
}

impl Engine {
    pub(in crate::search) fn of_tree(ranks: &Matrix, wish: Algorithm, bound: Option<Arc<Bound>>) -> Self {
        let name = thresholds::choose(ranks, wish, bound.as_deref());
        Self {
            route: Route::Tree(name),
            method: thresholds::build(ranks, name, bound, Numbering::ByFrequency).into(),
            trial: None,
            tally: None,
        }
    }
}

impl From<Diagram> for Engine {
    fn from(diagram: Diagram) -> Self {
        Self { route: Route::Diagram(diagram.order().into()), method: Arc::new(diagram), trial: None, tally: None }
    }
}
