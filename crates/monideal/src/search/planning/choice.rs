//! The choice of an engine for one part: a tree, or the diagram.
//!
//! A probe estimates what the tree would cost, and the diagram gets an allowance out of that: little where the tree
//! finds results about as fast as they can be written, and more the more it wastes. If no order of the variables
//! succeeds within it, the tree runs, on trial. The choice for a shard is not timed and does not depend on the threads.

use std::borrow::Cow;
use std::sync::Arc;

use super::allowance::{self, Attempt, GOOD_YIELD};
use super::probe::Probe;
use super::{thresholds, version_1};
use crate::diagram::{Decomposing, Diagram, Race, Selection, at_a_glance, in_order};
use crate::engine::bound::Bound;
use crate::engine::faces;
use crate::engine::transversal::Numbering;
use crate::ideal::parts::Part;
use crate::runtime::pacer::Standing;
use crate::search::Search;
use crate::search::plan::{Engine, Trial, Wanted};
use crate::search::route::Route;
use crate::storage::matrix::Matrix;
use crate::{Algorithm, Error, Options, Result};

/// An ideal that cannot have more components than this is not worth a probe.
const FEW_COMPONENTS: usize = 1 << 12;
/// A tree that takes more ticks than this for a result is taken to be so many times larger than its probe.
const BARREN: f64 = 200.0;
const UNDERESTIMATE: f64 = 32.0;
/// Work units cannot turn to the diagram later, so such a tree is taken to cost them at least this.
const LEAST_FOR_BARREN_UNITS: f64 = 2e8;
/// Samples of a deep tree mostly fall far short of its size, so a count gives a narrow trie this many times more.
const GAIN_OF_NARROW: f64 = 64.0;
/// A listing waits for the diagram no longer than the tree would take for so many results: its reader may want few.
const RESULTS_TO_WAIT_FOR: f64 = 131_072.0;
/// The probe takes this share of the tree's work, up to `FIRST_PROBE` ticks, and later a share of the diagram's.
const PROBE_SHARE_OF_TREE: f64 = 1.0 / 200.0;
const FIRST_PROBE: f64 = 100_000.0;
const PROBE_SHARE_OF_RACE: f64 = 1.0 / 32.0;
/// Once an order has given the ideal's diagram, more samples wait until this much of the allowance is spent.
const WIDE_MARGIN: f64 = 8.0;
/// A plan that cannot change later gets more samples.
const FEWEST_SAMPLES: u32 = 3;
const FEWEST_SAMPLES_FOR_UNITS: u32 = 16;
/// Other trees are probed where the first takes more ticks than this, and one takes over if it is `CLEARLY` faster.
const LONG_SEARCH: f64 = 5e6;
const LONGEST_COMPARISON: f64 = 2e6;
const CLEARLY: f64 = 2.0;
/// Where there is no race, one order of the diagram gets this share of the tree's work, up to so many ticks.
const SHARE_FOR_GLANCE: f64 = 0.2;
const LONGEST_GLANCE: f64 = 2e6;
/// With so many entries, setting up a tree and a race costs more than such a glance of a tick for every few.
const MANY_ENTRIES: usize = 1 << 16;
const ENTRIES_PER_TICK: usize = 2;

/// What an engine is chosen for.
#[derive(Clone, Copy)]
pub(in crate::search) enum Demand {
    Count,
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

impl Demand {
    fn is_of_shard(self) -> bool {
        matches!(self, Self::Units(2..))
    }

    /// The ticks that the diagram may take.
    fn allowance(self, probe: &Probe) -> f64 {
        let per_result = probe.ticks_per_result();
        // Samples that end in dead ends have mostly missed the large subtrees.
        let is_barren = per_result > if let Self::Units(_) = self { GOOD_YIELD } else { BARREN };
        let work = probe.work().max(if is_barren { UNDERESTIMATE * probe.ticks_spent() } else { 0.0 });
        let at_stake = match self {
            Self::Count => work,
            Self::Units(shards) => (work / f64::from(shards)).max(if is_barren { LEAST_FOR_BARREN_UNITS } else { 0.0 }),
            Self::List(Some(limit)) => work.min(per_result * limit.max(1) as f64),
            Self::List(None) => work.min(per_result * RESULTS_TO_WAIT_FOR),
        };
        at_stake * allowance::share(per_result, !matches!(self, Self::List(_)))
    }
}

impl Search {
    pub(in crate::search) fn engine(&self, part: &Part, course: Course, options: &Options) -> Result<Engine> {
        if let Wanted::NonFaces(most) = self.wanted {
            return Ok(Engine {
                route: Route::Tree(Algorithm::Tree),
                method: faces::method(&part.ranks, most).into(),
                trial: None,
            });
        }
        match course {
            Course::Follow(Route::Version1) => {
                Ok(version_1::engine(&part.ranks, self.algorithm, self.bound_on_size(part)))
            }
            Course::Follow(Route::Tree(method)) => Ok(self.tree(part, *method, None)),
            Course::Follow(Route::Diagram(order)) => {
                let mut columns = order.to_vec();
                columns.sort_unstable();
                if !columns.into_iter().eq(0..part.ranks.columns as u32) {
                    return Err(Error::Argument("the work unit names an order that this search does not have".into()));
                }
                in_order::<Decomposing>(&part.ranks, order.to_vec(), &self.selection(part), options).map(Engine::from)
            }
            Course::Choose(demand) if self.algorithm == Algorithm::Diagram => {
                let room = if demand.is_of_shard() { Options::default().room() } else { options.room() };
                Race::<Decomposing>::new(&part.ranks, self.selection(part), room).finish(options).map(Engine::from)
            }
            Course::Choose(demand) if self.algorithm == Algorithm::Auto && is_worth_a_probe(&part.ranks) => {
                self.choose(part, demand, options)
            }
            Course::Choose(_) => Ok(self.tree(part, self.algorithm, None)),
        }
    }

    /// The tree of the method `wish`, if that applies, and else the one of the thresholds.
    pub(in crate::search) fn tree(&self, part: &Part, wish: Algorithm, bound: Option<Arc<Bound>>) -> Engine {
        Engine::of_tree(&part.ranks, wish, bound.or_else(|| self.bound_on_size(part)))
    }

    fn bound_on_size(&self, part: &Part) -> Option<Arc<Bound>> {
        let Wanted::AtMost(size) = self.wanted else { return None };
        Some(Arc::new(Bound::on_size(&part.ranks, size)))
    }

    pub(in crate::search) fn selection(&self, part: &Part) -> Selection {
        match self.wanted {
            Wanted::Components | Wanted::NonFaces(_) => Selection::All,
            Wanted::Socle => Selection::Sizes(part.ranks.columns, part.ranks.columns),
            Wanted::Primes => Selection::Supports,
            Wanted::AtMost(size) => Selection::Sizes(0, size),
        }
    }

    fn choose(&self, part: &Part, demand: Demand, options: &Options) -> Result<Engine> {
        let limit = if let Demand::List(limit) = demand { limit } else { None };
        // A tree must find all components to know the primes, and drops most of them for the socle.
        let is_wasteful = matches!(self.wanted, Wanted::Primes | Wanted::Socle);
        let (limit, demand) = match demand {
            Demand::List(None) if is_wasteful => (None, Demand::Count),
            _ => (limit.filter(|_| !is_wasteful), demand),
        };
        let entries = part.ranks.entries.len();
        if entries >= MANY_ENTRIES
            && let Some(diagram) = self.glance(part, demand, entries / ENTRIES_PER_TICK, options)?
        {
            return Ok(diagram.into());
        }
        let tree = self.tree(part, Algorithm::Auto, None);
        let mut probe = Probe::new(&*tree.method, part.legend(), false, options)?;
        if probe.ends_at_once(limit)? {
            return Ok(tree.clone());
        }
        let (standing, ticks_tried) = self.race(part, demand, &mut probe, options)?;
        let has_a_chance = match standing {
            Standing::Won(diagram) => return Ok(diagram.into()),
            Standing::Open => !demand.is_of_shard() && self.wanted != Wanted::Primes,
            Standing::Lost => false,
        };
        let trial = has_a_chance.then(|| {
            let ranks = if let Cow::Owned(ranks) = &part.ranks { ranks.clone().into() } else { self.ranks.clone() };
            Trial { ranks, selection: self.selection(part), ticks_tried }
        });
        Ok(Engine { trial, ..self.better_tree(part, &tree, &probe, demand, options)?.unwrap_or_else(|| tree.clone()) })
    }

    /// How the diagram does within its allowance, and the ticks that it took.
    fn race(
        &self,
        part: &Part,
        demand: Demand,
        probe: &mut Probe,
        options: &Options,
    ) -> Result<(Standing<Diagram>, usize)> {
        let least = Race::<Decomposing>::least_ticks(&part.ranks) as f64;
        take_first_samples(probe, demand, least)?;
        if demand.allowance(probe) < least {
            let ticks = (SHARE_FOR_GLANCE * probe.work()).min(LONGEST_GLANCE) as usize;
            let is_worth_it = ticks >= 8 * part.ranks.entries.len();
            let diagram = if is_worth_it { self.glance(part, demand, ticks, options)? } else { None };
            return Ok((diagram.map_or(Standing::Open, Standing::Won), 0));
        }
        let attempt = Attempt::new(&part.ranks, self.selection(part));
        let mut attempt: Attempt<Decomposing> = attempt.before_tree(demand.is_of_shard(), options);
        let gain = |is_narrow: bool| if is_narrow && !matches!(demand, Demand::List(_)) { GAIN_OF_NARROW } else { 1.0 };
        while attempt.is_within(demand.allowance(probe) * gain(attempt.looks_narrow())) {
            if let end @ (Standing::Won(_) | Standing::Lost) = attempt.round(options)? {
                return Ok((end, attempt.ticks_spent()));
            }
            let is_in_doubt = !attempt.has_leader() || !attempt.is_within(demand.allowance(probe) / WIDE_MARGIN);
            while is_in_doubt && probe.ticks_spent() < PROBE_SHARE_OF_RACE * attempt.ticks_spent() as f64 {
                probe.sample(!matches!(demand, Demand::List(_)))?;
            }
        }
        Ok((Standing::Open, attempt.ticks_spent()))
    }

    /// The diagram of a very regular ideal, which lists faster than any tree.
    fn glance(&self, part: &Part, demand: Demand, ticks: usize, options: &Options) -> Result<Option<Diagram>> {
        if !matches!(demand, Demand::List(None) | Demand::Count) {
            return Ok(None);
        }
        let limits = [ticks, allowance::room(options)];
        at_a_glance::<Decomposing>(&part.ranks, &self.selection(part), limits, &options.for_attempt(None))
    }

    /// For a long search, a tree that finds results clearly faster than that of the thresholds.
    fn better_tree(
        &self,
        part: &Part,
        first: &Engine,
        probe: &Probe,
        demand: Demand,
        options: &Options,
    ) -> Result<Option<Engine>> {
        let per_result = probe.ticks_per_result();
        let (work, counts) = match demand {
            Demand::List(limit) => (probe.work().min(per_result * limit.unwrap_or(u64::MAX) as f64), false),
            Demand::Count => (probe.work(), true),
            Demand::Units(shards) => (probe.work() / f64::from(shards), false),
        };
        if work < LONG_SEARCH || (per_result < GOOD_YIELD && !counts) || self.wanted != Wanted::Components {
            return Ok(None);
        }
        let ticks = LONGEST_COMPARISON.min(PROBE_SHARE_OF_TREE * work);
        let pace = |tree: &Engine| -> Result<f64> {
            let mut probe = Probe::new(&*tree.method, part.legend(), counts, options)?;
            while probe.ticks_spent() < ticks {
                probe.sample(false)?;
            }
            Ok(probe.ticks_per_result())
        };
        let rivals: Vec<_> =
            thresholds::rivals(&part.ranks).filter(|&method| Route::Tree(method) != first.route).collect();
        let (mut best, mut to_beat) = (None, if rivals.is_empty() { 0.0 } else { pace(first)? / CLEARLY });
        for rival in rivals.into_iter().map(|method| self.tree(part, method, None)) {
            let pace = pace(&rival)?;
            if pace < to_beat {
                (best, to_beat) = (Some(rival), pace);
            }
        }
        Ok(best)
    }
}

/// Samples until it is clear whether a race of at least `least` ticks is worth starting.
fn take_first_samples(probe: &mut Probe, demand: Demand, least: f64) -> Result<()> {
    let lists = matches!(demand, Demand::List(_));
    let fewest = if let Demand::Units(_) = demand { FEWEST_SAMPLES_FOR_UNITS } else { FEWEST_SAMPLES };
    for samples in 1.. {
        probe.sample(!lists)?;
        let has_high_yield = lists && probe.ticks_per_result() < GOOD_YIELD / 2.0;
        // A race that is about as cheap as more samples is the better way to find out.
        let may_as_well_race = least < 8.0 * probe.ticks_spent() && demand.allowance(probe) > least;
        let has_enough =
            samples >= fewest && probe.ticks_spent() >= FIRST_PROBE.min(PROBE_SHARE_OF_TREE * probe.work());
        if has_high_yield || may_as_well_race || has_enough {
            break;
        }
    }
    Ok(())
}

/// Not with few components, and not where exponents are many and rarely tie: then no two subproblems are equal.
pub(in crate::search) fn is_worth_a_probe(ranks: &Matrix) -> bool {
    let most_components = ranks.rows().try_fold(1usize, |most, row| most.checked_mul(row.len()));
    most_components.is_none_or(|most| most > FEW_COMPONENTS) && !thresholds::is_nearly_generic(ranks)
}

impl Engine {
    pub(in crate::search) fn of_tree(ranks: &Matrix, wish: Algorithm, bound: Option<Arc<Bound>>) -> Self {
        let (name, method) = thresholds::method(ranks, wish, bound, Numbering::ByFrequency);
        Self { route: Route::Tree(name), method: method.into(), trial: None }
    }
}

impl From<Diagram> for Engine {
    fn from(diagram: Diagram) -> Self {
        Self { route: Route::Diagram(diagram.order().into()), method: Arc::new(diagram), trial: None }
    }
}
