//! Finding sets in ascending weight.
//!
//! The first comes from the methods for one lightest hitting set. The rest come in passes through a [`Band`]: by branch
//! and bound or the pruned tree at first, and from the diagram if that gets built on the way. While the results are
//! few, MaxSAT finds them too, by forbidding each that it has found.

use std::sync::OnceLock;
use std::sync::mpsc::SyncSender;

use super::band::{Band, Set};
use super::lightest::{leader_for, lightest_set};
use super::pruned;
use super::ranking::Ranking;
use crate::diagram::{Attempt, Decomposing, Weighed};
use crate::hitting::branching::{Branching, Collector};
use crate::hitting::colouring;
use crate::hitting::cores::{Cores, Step};
use crate::hitting::cover::Cover;
use crate::runtime::locks::Lock;
use crate::runtime::scheduler::{Contender, Pacer, Scheduler, Standing};
use crate::runtime::tuning::{BESIDE_BRANCHING, Terms};
use crate::search::planning::Planner;
use crate::search::planning::choice::{Course, Demand};
use crate::search::question::{Question, Wanted};
use crate::storage::arranging::Arrange;
use crate::storage::lists::flagged;
use crate::{Algorithm, Error, Options, Result, Rows};

/// MaxSAT slows down with each result that it forbids, and is dropped after so many.
const MOST_FORBIDDEN: usize = 4096;
/// The bytes of results that a pass may keep, if the memory limit allows twice as many.
const BAND_BYTES: usize = 1 << 28;
/// Where weights differ, each pass keeps so many times more results than the last.
const BAND_GROWTH: usize = 4;

/// Where all methods hand in what they find.
struct Delivery<'a> {
    ranking: &'a Ranking,
    most_size: usize,
    required: &'a [usize],
    band: Lock<Band>,
    results: SyncSender<Set>,
    options: &'a Options,
}

impl Delivery<'_> {
    fn weight_of(&self, set: &[u32]) -> u64 {
        set.iter().map(|&column| self.ranking.weights[column as usize]).sum()
    }

    fn wants(&self, set: &[u32]) -> bool {
        set.len() <= self.most_size && self.required.iter().all(|&column| set.contains(&(column as u32)))
    }

    /// Changes the band, and delivers what that makes due.
    fn with_band<T>(&self, change: impl FnOnce(&mut Band) -> T) -> Result<T> {
        let mut band = self.band.lock();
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
        if self.wants(&set) {
            self.with_band(|band| band.offer(self.weight_of(&set), set))?;
        }
        Ok(self.band.lock().ceiling())
    }
}

pub(super) fn find_by_weight(
    question: &Question,
    ranking: &Ranking,
    results: SyncSender<Set>,
    options: &Options,
) -> Result<()> {
    let (weights, sets) = (&ranking.weights, Cover::of_sets(&question.ranks, ranking.weights.clone()));
    let most_size = if let Wanted::AtMost(size) = question.wanted { size.min(weights.len()) } else { weights.len() };
    let mut heaviest = weights.clone();
    heaviest.arrange_by(|weight| !weight);
    let most_kept = BAND_BYTES.min(options.room() / 2) / (64 + 4 * most_size);
    let growth = if ranking.only_lightest || heaviest.first() == heaviest.last() { 1 } else { BAND_GROWTH };
    let band = Lock::new(Band::new(heaviest[..most_size].iter().sum(), growth, most_kept));
    let delivery = Delivery { ranking, most_size, required: &question.required, band, results, options };

    if let Some(diagram) = (Planner { question, options }).diagram_of_formula()? {
        return passes_on_diagram(&Weighed::new(diagram, weights), &delivery);
    } else if !matches!(question.wanted, Wanted::Components | Wanted::AtMost(_)) || question.ranks.entries.is_empty() {
        return passes_through_all(question, &delivery);
    } else if question.algorithm == Algorithm::Diagram {
        let diagram = diagram_of_any_size(question).finish(options.room(), options)?;
        return passes_on_diagram(&Weighed::new(diagram, weights), &delivery);
    }
    let Some(first) = lightest_set(&question.ranks, weights, options)? else { return Ok(()) };
    if !delivery.band.lock().raise_floor(sets.weight_of(&first)) {
        return Ok(());
    }
    delivery.take(&first)?;
    passes_on_sets(question, &sets, &delivery)
}

fn diagram_of_any_size(question: &Question) -> Attempt<'_, Decomposing> {
    Attempt::new(&question.ranks, Wanted::Components.selection(question.ranks.columns, &question.required))
}

/// For a search that no bound can prune.
fn passes_through_all(question: &Question, delivery: &Delivery) -> Result<()> {
    let plan = Planner { question, options: delivery.options }.plan(Course::Choose(Demand::List(None)))?;
    let offer = |batch: &Rows| {
        let mut sets = (0..batch.len()).map(|index| batch.entries(index).map(|entry| entry.column).collect());
        sets.try_for_each(|set| delivery.offer(set).map(drop))
    };
    loop {
        plan.stream(delivery.options, &|| Box::new(offer))?.complete()?;
        if !delivery.with_band(Band::end_pass)? {
            return Ok(());
        }
    }
}

fn passes_on_sets(question: &Question, sets: &Cover, delivery: &Delivery) -> Result<()> {
    let (options, diagram, mut scheduler) = (delivery.options, OnceLock::new(), Scheduler::new());
    let mut leader = Algorithm::Tree;
    if question.algorithm == Algorithm::Auto {
        // A pass may end before the diagram is taken, so that is kept here.
        let keep = |found| {
            diagram.get_or_init(|| Weighed::new(found, &delivery.ranking.weights));
            delivery.band.lock().pin().then_some(Ending::Diagram)
        };
        let maxsat = MaxSat { sets, delivery, cores: None, next: None, forbidden: 0 };
        scheduler = scheduler.with(maxsat, Some).with(diagram_of_any_size(question), keep);
        leader = leader_for(sets, Algorithm::Auto);
    }
    let with_cliques = (leader == Algorithm::Branching).then(|| sets.with_cliques());
    let terms = Terms { is_parallel: leader == Algorithm::Tree, ..BESIDE_BRANCHING };
    loop {
        let pass = |pacer: &Pacer| {
            match &with_cliques {
                Some(cover) => Branching::new(pacer, None, options).list(cover, &Minimal(sets, delivery))?,
                None if leader == Algorithm::Cliques => colouring::list(sets, &Minimal(sets, delivery), pacer)?,
                None => pruned::list(&question.ranks, &sets.weights, delivery, pacer, options)?,
            }
            Ok(Ending::Passed)
        };
        let goes_on = match scheduler.beside(leader.name(), terms, options, pass)? {
            Ending::Passed => delivery.with_band(Band::end_pass)?,
            Ending::NextWeight(weight) => delivery.band.lock().raise_floor(weight),
            Ending::NoMore => false,
            Ending::Diagram => {
                delivery.band.lock().restart();
                true
            }
        };
        if !goes_on {
            return Ok(());
        } else if let Some(diagram) = diagram.get() {
            return passes_on_diagram(diagram, delivery);
        }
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

impl Collector for Delivery<'_> {
    fn limit(&self) -> u64 {
        self.band.lock().ceiling() + 1
    }

    fn take(&self, chosen: &[bool]) -> Result<()> {
        self.offer(flagged(chosen).collect()).map(drop)
    }
}

/// Hands in those solutions of branch and bound that are minimal.
struct Minimal<'a>(&'a Cover, &'a Delivery<'a>);

impl Collector for Minimal<'_> {
    fn limit(&self) -> u64 {
        self.1.limit()
    }

    fn take(&self, chosen: &[bool]) -> Result<()> {
        if self.0.is_minimal(chosen) { self.1.take(chosen) } else { Ok(()) }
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

struct MaxSat<'a> {
    sets: &'a Cover,
    delivery: &'a Delivery<'a>,
    /// It is made at its first turn.
    cores: Option<Cores>,
    /// The latest that it found, until the floor has risen to it.
    next: Option<Set>,
    forbidden: usize,
}

impl Contender for MaxSat<'_> {
    type Result = Ending;
    const NAME: &'static str = Algorithm::MaxSat.name();

    fn advance(&mut self, ticks: u64, options: &Options) -> Result<(Standing<Ending>, u64)> {
        let Self { sets, delivery, .. } = *self;
        if let Some(weight) = self.next.as_ref().map(|next| delivery.weight_of(next)) {
            if weight > delivery.band.lock().floor() {
                return Ok((Standing::Won(Ending::NextWeight(weight)), 0));
            }
            let wanted = self.next.take().filter(|next| delivery.wants(next));
            if !wanted.map_or(Ok(true), |next| delivery.with_band(|band| band.offer_aside(weight, next)))? {
                return Ok((Standing::Lost, 0));
            }
        }
        let cores = self.cores.get_or_insert_with(|| Cores::new(sets));
        let (step, spent) = cores.step(ticks as usize, options)?;
        match step {
            Step::Model(mut chosen) if sets.weight_of(&chosen) == cores.lower_bound() => {
                sets.make_minimal(&mut chosen);
                cores.forbid(self.next.insert(flagged(&chosen).collect()));
                self.forbidden += 1;
            }
            Step::Exhausted => return Ok((Standing::Won(Ending::NoMore), spent as u64)),
            _ => {}
        }
        let is_spent = self.forbidden > MOST_FORBIDDEN || cores.bytes() > options.room() / 4;
        Ok((if is_spent { Standing::Lost } else { Standing::Open }, spent as u64))
    }
}
