//! The choice of an engine for one part: a tree, or the diagram.
//!
//! A probe of the tree leads, and the diagram contends. The probe estimates what the tree would cost, and the diagram
//! gets an *allowance* out of that: little where the tree finds results about as fast as they can be written, and more
//! the more it wastes. Meanwhile the probe also walks the tree from its start, so a small tree ends the contest whatever
//! was estimated. If the allowance runs out, the tree runs, on trial. All of this counts ticks, so shards choose alike.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use super::contenders::{Winner, contenders, with_circuit, with_separators};
use super::probe::Probe;
use super::{Planner, thresholds, version_1};
use crate::diagram::formula::{solutions, solutions_in_order};
use crate::diagram::{Attempt, Decomposing, Diagram, Race, at_a_glance, in_order};
use crate::engine::bound::Bound;
use crate::engine::transversal::Numbering;
use crate::engine::{Method, faces};
use crate::ideal::parts::Part;
use crate::runtime::scheduler::{Contender, Scheduler, Standing};
use crate::runtime::tuning::{
    BARREN, CLEARLY, FEW_COMPONENTS, FEWEST_SAMPLES, FEWEST_SAMPLES_FOR_UNITS, FIRST_PROBE, FLOOR, GAIN_OF_NARROW,
    GOOD_YIELD, LEAST_WORK_OF_UNITS, LONG_SEARCH, LONGEST_COMPARISON, LONGEST_GLANCE, LONGEST_WAIT, MANY_ENTRIES,
    MOST_SHARE, PROBE_SHARE_OF_TREE, RESULTS_TO_WAIT_FOR, SHARE_FOR_GLANCE, TICKS_FOR_EQUAL_SHARE,
};
use crate::search::plan::{Engine, Kept};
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
    fn is_of_shard(self) -> bool {
        matches!(self, Self::Units(2..))
    }

    /// Whether the choice may depend on the clock, and be changed later.
    fn is_free(self) -> bool {
        !matches!(self, Self::Units(2..) | Self::Keep(_))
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
        let least = FLOOR * (work - 4.0 * LONG_SEARCH).clamp(0.0, LONGEST_WAIT) * (per_result / GOOD_YIELD).min(1.0);
        least.max(at_stake * share_of_diagram(per_result, self.counts()))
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
        let (formula, required) = (self.question.formula.as_deref(), &*self.question.required);
        let forced = || options.clone().algorithm(algorithm);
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
                return Ok(Engine::from(match formula {
                    Some(formula) => solutions(formula, room, options)?.selected(&selection, options)?,
                    None => Race::<Decomposing>::new(&part.ranks, selection, room).finish(options)?,
                }));
            }
            Course::Choose(Demand::Keep(purpose)) if algorithm == Algorithm::Separators => {
                let winner = self.with_circuit(Scheduler::new(), part, purpose).catch_up(u64::MAX, 1.0, &forced())?;
                return Ok(self.tree(part, algorithm).with(winner));
            }
            Course::Choose(Demand::Count(Some(grouping))) if algorithm == Algorithm::Separators => {
                let mut alone =
                    with_separators(Scheduler::new(), &part.ranks, self.question.wanted, required, grouping);
                return Ok(self.tree(part, algorithm).with(alone.catch_up(u64::MAX, 1.0, &forced())?));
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
        let selected = |all: Diagram| all.selected(&question.selection(question.ranks.columns), options);
        question
            .formula
            .as_ref()
            .map(|formula| solutions(formula, options.room(), options).and_then(selected))
            .transpose()
    }

    fn with_circuit<'a>(
        &'a self,
        others: Scheduler<'a, Winner>,
        part: &'a Part,
        purpose: Purpose,
    ) -> Scheduler<'a, Winner> {
        if self.question.wanted != Wanted::Components || purpose == Purpose::Object {
            return others;
        }
        with_circuit(others, &part.ranks, &self.question.required, purpose == Purpose::Samples)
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
            Standing::Won(winner) => return Ok(tree.clone().with(Some(winner))),
            _ if probe.has_ended() => return Ok(tree.clone()),
            Standing::Open => demand.is_free(),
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
        let attempt = Attempt::<Decomposing>::new(&part.ranks, self.question.selection(part.ranks.columns));
        let (is_limited, first_round) = (matches!(demand, Demand::List(Some(_))), attempt.least_ticks() as f64 + 1.0);
        let attempt = attempt.favouring_narrow(if is_limited { 1.0 } else { GAIN_OF_NARROW });
        let grouping = if let Demand::Count(grouping) = demand { grouping } else { None };
        let (attempt, required) = (attempt.for_shard(demand.is_of_shard()), &self.question.required);
        let mut scheduler = contenders(attempt, &part.ranks, self.question.wanted, required, grouping);
        if let Demand::Keep(purpose) = demand {
            scheduler = self.with_circuit(scheduler, part, purpose);
        }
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
            if probe.has_ended() || (demand.is_free() && self.options.is_late()) {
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
        if !matches!(demand, Demand::List(None) | Demand::Count(_) | Demand::Keep(_)) {
            return Ok(None);
        }
        at_a_glance::<Decomposing>(&part.ranks, &self.question.selection(part.ranks.columns), ticks, self.options)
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
    pub(in crate::search) fn new(route: Route, method: Arc<dyn Method>) -> Self {
        Self { route, method, trial: None, tally: None, kept: None, required: [].into() }
    }

    pub(in crate::search) fn of_tree(ranks: &Matrix, wish: Algorithm, bound: Option<Arc<Bound>>) -> Self {
        let name = thresholds::choose(ranks, wish, bound.as_deref());
        Self::new(Route::Tree(name), thresholds::build(ranks, name, bound, Numbering::ByFrequency).into())
    }

    /// What becomes of a tree when another method has won.
    fn with(self, winner: Option<Winner>) -> Self {
        match winner {
            Some(Winner::Diagram(diagram)) => diagram.into(),
            Some(Winner::Tally(tally)) => Self { tally: Some(tally), ..self },
            Some(Winner::Circuit(circuit)) => Self { kept: Some(Kept::Circuit(circuit.into())), ..self },
            None => self,
        }
    }
}

impl From<Diagram> for Engine {
    fn from(diagram: Diagram) -> Self {
        let diagram = Arc::new(diagram);
        Self {
            kept: Some(Kept::Diagram(diagram.clone())),
            ..Self::new(Route::Diagram(diagram.order().into()), diagram)
        }
    }
}
