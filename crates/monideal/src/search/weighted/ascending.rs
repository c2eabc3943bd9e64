//! Finding sets in ascending weight.
//!
//! The first comes from the methods for one lightest hitting set. The rest come in passes through a [`Band`]: by branch
//! and bound or the pruned tree at first, and from the diagram if that gets built on the way. While the results are
//! few, MaxSAT finds them too, by forbidding each that it has found.

use std::ops::ControlFlow;
use std::sync::mpsc::SyncSender;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::band::{Band, Set};
use super::lightest::{BESIDE_BRANCHING, BESIDE_TREE, is_dense, lightest_set};
use super::pruned::{bound_on_weight, walk_tree};
use super::ranking::Ranking;
use crate::diagram::{Decomposing, Race, Selection, Weighed};
use crate::hitting::branching::{Branching, Collector};
use crate::hitting::colouring;
use crate::hitting::cores::{Cores, Step};
use crate::hitting::cover::Cover;
use crate::runtime::pacer::{Pacer, Rival, Standing, Terms, first_of};
use crate::search::Search;
use crate::search::plan::Wanted;
use crate::search::planning::allowance::Attempt;
use crate::search::planning::choice::Demand;
use crate::{Algorithm, Error, Options, Result, Rows};

/// MaxSAT slows down with each result that it forbids, and is dropped after so many.
const MOST_FORBIDDEN: usize = 4096;
/// The bytes of results that a pass may keep, if the memory limit allows twice as many.
const BAND_BYTES: usize = 1 << 28;
/// Where weights differ, each pass keeps so many times more results than the last.
const BAND_GROWTH: usize = 4;
const SHORTEST_TURN: usize = 1 << 15;

/// Where all methods hand in what they find.
struct Delivery<'a> {
    ranking: &'a Ranking,
    most_size: usize,
    band: Mutex<Band>,
    results: SyncSender<Set>,
    options: &'a Options,
}

impl Delivery<'_> {
    fn band(&self) -> MutexGuard<'_, Band> {
        self.band.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn weight_of(&self, set: &[u32]) -> u64 {
        set.iter().map(|&column| self.ranking.weights[column as usize]).sum()
    }

    /// Changes the band, and delivers what that makes due.
    fn with_band<T>(&self, change: impl FnOnce(&mut Band) -> T) -> Result<T> {
        let mut band = self.band();
        let result = change(&mut band);
        if self.ranking.only_lightest && !band.due.is_empty() {
            band.close();
        }
        band.due.drain(..).try_for_each(|set| self.results.send(set)).map_err(|_| Error::Cancelled)?;
        Ok(result)
    }

    /// Takes a minimal set, and returns the ceiling.
    fn offer(&self, mut set: Set) -> Result<u64> {
        set.sort_unstable();
        if set.len() <= self.most_size {
            self.with_band(|band| band.offer(self.weight_of(&set), set))?;
        }
        Ok(self.band().ceiling())
    }
}

fn members(chosen: &[bool]) -> Set {
    (0..).zip(chosen).filter(|&(_, &is_chosen)| is_chosen).map(|(column, _)| column).collect()
}

impl Search {
    pub(super) fn find_by_weight(&self, ranking: &Ranking, results: SyncSender<Set>, options: &Options) -> Result<()> {
        let (weights, sets) = (&ranking.weights, Cover::of_sets(&self.ranks, ranking.weights.clone()));
        let most_size = if let Wanted::AtMost(size) = self.wanted { size.min(weights.len()) } else { weights.len() };
        let mut heaviest = weights.clone();
        heaviest.sort_unstable_by(|a, b| b.cmp(a));
        let most_kept = BAND_BYTES.min(options.room() / 2) / (64 + 4 * most_size);
        let growth = if ranking.only_lightest || heaviest.first() == heaviest.last() { 1 } else { BAND_GROWTH };
        let band = Band::new(heaviest[..most_size].iter().sum(), growth, most_kept).into();
        let delivery = Delivery { ranking, most_size, band, results, options };

        if !matches!(self.wanted, Wanted::Components | Wanted::AtMost(_)) || self.ranks.entries.is_empty() {
            return self.passes_through_all(&delivery);
        } else if self.algorithm == Algorithm::Diagram {
            let diagram = Race::<Decomposing>::new(&self.ranks, Selection::All, options.room()).finish(options)?;
            return passes_on_diagram(&Weighed::new(diagram, weights), &delivery);
        }
        let Some(first) = lightest_set(&self.ranks, weights, options)? else { return Ok(()) };
        if !delivery.band().raise_floor(sets.weight_of(&first)) {
            return Ok(());
        }
        delivery.offer(members(&first))?;
        self.passes_on_sets(&sets, &delivery)
    }

    /// For a search that no bound can prune.
    fn passes_through_all(&self, delivery: &Delivery) -> Result<()> {
        let plan = self.plan(Demand::List(None), delivery.options)?;
        let offer = |batch: &Rows| {
            let mut sets = (0..batch.len()).map(|index| batch.entries(index).map(|entry| entry.column).collect());
            if sets.all(|set| delivery.offer(set).is_ok()) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        loop {
            plan.stream(delivery.options, &|| Box::new(offer))?.complete()?;
            if !delivery.with_band(Band::end_pass)? {
                return Ok(());
            }
        }
    }

    fn passes_on_sets(&self, sets: &Cover, delivery: &Delivery) -> Result<()> {
        let (options, is_auto) = (delivery.options, self.algorithm == Algorithm::Auto);
        let (is_sparse, is_dense_graph) = (is_auto && !is_dense(&self.ranks), colouring::applies(sets));
        let with_cliques = (is_sparse && !is_dense_graph).then(|| sets.with_cliques());
        let attempt = is_auto.then(|| Attempt::new(&self.ranks, Selection::All));
        let maxsat = is_auto.then_some(MaxSat { cores: None, next: None, forbidden: 0, ticks: 0 });
        let mut helpers = Helpers { sets, delivery, maxsat, attempt, diagram: None };
        loop {
            let pass = |pacer: &Pacer| {
                match &with_cliques {
                    Some(cover) => Branching::new(pacer, None, options).list(cover, &mut Minimal(sets, delivery))?,
                    None if is_sparse => colouring::list(sets, &mut Minimal(sets, delivery), pacer)?,
                    None => self.pass_on_tree(delivery, pacer)?,
                }
                Ok(Ending::Passed)
            };
            let terms = if is_sparse { BESIDE_BRANCHING } else { Terms { share: 1.0, ..BESIDE_TREE } };
            let goes_on = match first_of(pass, &mut helpers, terms, options)? {
                Ending::Passed => delivery.with_band(Band::end_pass)?,
                Ending::NextWeight(weight) => delivery.band().raise_floor(weight),
                Ending::NoMore => false,
                Ending::Diagram => {
                    delivery.band().restart();
                    true
                }
            };
            if !goes_on {
                return Ok(());
            } else if let Some(diagram) = &helpers.diagram {
                return passes_on_diagram(diagram, delivery);
            }
        }
    }

    fn pass_on_tree(&self, delivery: &Delivery, pacer: &Pacer) -> Result<()> {
        let bound = bound_on_weight(&delivery.ranking.weights, delivery.band().ceiling());
        walk_tree(&self.ranks, &bound, pacer, delivery.options, &|_, batch, index| {
            // Where the reader has gone, the options are about to say so.
            let ceiling = delivery.offer(batch.entries(index).map(|entry| entry.column).collect());
            bound.raise(-(ceiling.unwrap_or(0) as i64));
        })
    }
}

fn passes_on_diagram(diagram: &Weighed, delivery: &Delivery) -> Result<()> {
    loop {
        let (floor, ceiling) = delivery.with_band(|band| (band.floor(), band.ceiling()))?;
        diagram.for_each(floor, ceiling, delivery.options, |set| delivery.offer(set.to_vec()))?;
        if !delivery.with_band(Band::end_pass)? {
            return Ok(());
        }
    }
}

/// Hands in those solutions of branch and bound that are minimal.
struct Minimal<'a>(&'a Cover, &'a Delivery<'a>);

impl Collector for Minimal<'_> {
    fn ceiling(&self) -> u64 {
        self.1.band().ceiling()
    }

    fn take(&mut self, chosen: &[bool]) -> Result<()> {
        if self.0.is_minimal(chosen) { self.1.offer(members(chosen)).map(drop) } else { Ok(()) }
    }
}

/// How a pass ends.
enum Ending {
    Passed,
    /// MaxSAT has found all results at the floor, and this is the next weight; or there is none.
    NextWeight(u64),
    NoMore,
    Diagram,
}

struct MaxSat {
    /// It is made at its first turn.
    cores: Option<Cores>,
    /// The latest that it found, until the floor has risen to it.
    next: Option<Set>,
    forbidden: usize,
    ticks: usize,
}

impl MaxSat {
    fn turn(&mut self, sets: &Cover, delivery: &Delivery, options: &Options) -> Result<Standing<Ending>> {
        if let Some(weight) = self.next.as_ref().map(|next| delivery.weight_of(next)) {
            if weight > delivery.band().floor() {
                return Ok(Standing::Won(Ending::NextWeight(weight)));
            }
            let wanted = self.next.take().filter(|next| next.len() <= delivery.most_size);
            if !wanted.map_or(Ok(true), |next| delivery.with_band(|band| band.offer_aside(weight, next)))? {
                return Ok(Standing::Lost);
            }
        }
        let cores = self.cores.get_or_insert_with(|| Cores::new(sets));
        let (step, spent) = cores.step(SHORTEST_TURN.max(self.ticks / 4), options)?;
        self.ticks += spent;
        match step {
            Step::Model(mut chosen) if sets.weight_of(&chosen) == cores.lower_bound() => {
                sets.make_minimal(&mut chosen);
                cores.forbid(self.next.insert(members(&chosen)));
                self.forbidden += 1;
            }
            Step::Exhausted => return Ok(Standing::Won(Ending::NoMore)),
            _ => {}
        }
        Ok(if self.forbidden > MOST_FORBIDDEN || cores.bytes() > options.room() / 4 {
            Standing::Lost
        } else {
            Standing::Open
        })
    }
}

/// The methods beside the passes. What they find stays with them, since a pass may end before it is taken.
struct Helpers<'a> {
    sets: &'a Cover,
    delivery: &'a Delivery<'a>,
    maxsat: Option<MaxSat>,
    attempt: Option<Attempt<'a, Decomposing>>,
    diagram: Option<Weighed<'a>>,
}

impl Rival for &mut Helpers<'_> {
    type Result = Ending;

    fn advance(&mut self, options: &Options) -> Result<(Standing<Ending>, u64)> {
        let for_diagram = self.attempt.as_ref().map_or(usize::MAX, Attempt::ticks_spent);
        if let Some(maxsat) = self.maxsat.as_mut().filter(|maxsat| maxsat.ticks <= for_diagram) {
            let (before, standing) = (maxsat.ticks, maxsat.turn(self.sets, self.delivery, options)?);
            let spent = (maxsat.ticks - before) as u64;
            self.maxsat.take_if(|_| matches!(standing, Standing::Lost));
            return Ok((if self.maxsat.is_some() { standing } else { Standing::Open }, spent));
        }
        let Some(attempt) = &mut self.attempt else { return Ok((Standing::Lost, 0)) };
        let (standing, spent) = attempt.advance(options)?;
        self.attempt.take_if(|_| !matches!(standing, Standing::Open));
        if let Standing::Won(diagram) = standing {
            (self.diagram, self.maxsat) = (Some(Weighed::new(diagram, &self.delivery.ranking.weights)), None);
            if self.delivery.band().pin() {
                return Ok((Standing::Won(Ending::Diagram), spent));
            }
        }
        Ok((Standing::Open, spent))
    }
}
