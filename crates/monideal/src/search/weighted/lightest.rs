//! One lightest hitting set, or their number: reductions, independent parts, and then all methods side by side.
//!
//! A dense part is searched by the pruned tree and any other by branch and bound. Beside that, local search, MaxSAT
//! and the diagram take turns. They share the best set so far, and the first proof ends it.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use num_bigint::BigUint;
use num_integer::Integer;

use crate::diagram::ShortestPaths;
use crate::engine::bound::Bound;
use crate::engine::walker::Span;
use crate::hitting::branching::{Answer, Branching, Collector};
use crate::hitting::colouring;
use crate::hitting::cores::{Cores, Step};
use crate::hitting::cover::{Cover, Incumbent};
use crate::hitting::local::LocalSearch;
use crate::hitting::reductions::Decisions;
use crate::ideal::minimize::minimal_rows;
use crate::ideal::parts::Part;
use crate::runtime::pacer::{Mapped, Pacer, Rival, Standing, Terms, first_of, within};
use crate::runtime::threads::on_deep_stack;
use crate::search::plan::{Engine, Plan, Wanted};
use crate::search::planning::allowance::Attempt;
use crate::search::running::run::{Relief, Run, Sink};
use crate::storage::matrix::Matrix;
use crate::{Algorithm, Options, Result, Rows};

/// With more sets than this for each element, the linear programme bounds too weakly to be worth its cost.
const SETS_OF_DENSE: usize = 24;
const GLANCE_PER_MEMBER: usize = 4;
/// With so few elements the whole tree is small, and the glance lasts longer.
const FEW_ELEMENTS: usize = 32;
const GLANCE_AT_FEW: usize = 1 << 22;
/// The ticks of the first local search, for each member of a set and at most.
const FIRST_SEARCH_PER_MEMBER: usize = 24;
const LONGEST_FIRST_SEARCH: usize = 1 << 18;
/// The terms for the methods beside the pruned tree, and beside branch and bound.
pub(in crate::search) const BESIDE_TREE: Terms = Terms { head_start: 1 << 17, share: 0.2, is_parallel: true, trial: 0 };
pub(in crate::search) const BESIDE_BRANCHING: Terms =
    Terms { head_start: 1 << 14, share: 1.0, is_parallel: false, trial: 0 };
/// On dense sets, local search is soon done and MaxSAT has to count, so a tick of theirs is charged as several.
const PRICES_WHERE_DENSE: [usize; 3] = [8, 8, 1];
/// The least ticks of a turn. A method that has had more gets this share of those.
const SHORTEST_TURN: usize = 1 << 15;
const TURNS_TO_DOUBLE: usize = 4;

/// Whether the pruned tree is the main method for these sets.
pub(in crate::search) fn is_dense(sets: &Matrix) -> bool {
    let is_mostly_a_graph = 4 * sets.rows().filter(|set| set.len() == 2).count() >= 3 * sets.len();
    sets.entries.len() > SETS_OF_DENSE * sets.columns && !is_mostly_a_graph
}

/// Whether each column is in one lightest minimal hitting set, or `None` if one of the sets is empty.
/// `sets` are the minimal generators of an ideal, and have every column.
pub(crate) fn lightest_set(sets: &Matrix, weights: &[u64], options: &Options) -> Result<Option<Vec<bool>>> {
    if sets.rows().any(<[_]>::is_empty) {
        return Ok(None);
    }
    let unit = weights.iter().fold(0, |unit, weight| weight.gcd(&unit)).max(1);
    let weights: Vec<u64> = weights.iter().map(|weight| weight / unit).collect();
    let mut chosen =
        if is_dense(sets) || sets.columns <= FEW_ELEMENTS { at_a_glance(sets, &weights, options)? } else { None };
    if chosen.is_none() {
        chosen = by_parts(Cover::of_sets(sets, weights.clone()), options, |part| lightest_of_part(part, options))?;
    }
    // Only an element that weighs nothing can be needless.
    chosen
        .iter_mut()
        .filter(|_| weights.contains(&0))
        .for_each(|chosen| Cover::of_sets(sets, weights.clone()).make_minimal(chosen));
    Ok(chosen)
}

/// What the pruned tree finds in the time that it would take to set up the other methods, if it finishes.
fn at_a_glance(sets: &Matrix, weights: &[u64], options: &Options) -> Result<Option<Vec<bool>>> {
    let incumbent = Incumbent::new(weights);
    let ticks = GLANCE_PER_MEMBER * sets.entries.len() + if sets.columns <= FEW_ELEMENTS { GLANCE_AT_FEW } else { 0 };
    let glance = |pacer: &Pacer| improve_by_tree(sets, weights, &incumbent, pacer, options);
    Ok(within(ticks as u64, glance, options)?.map(|()| incumbent.into_chosen()))
}

/// The number of lightest hitting sets, where no weight is 0.
pub(crate) fn count_lightest(sets: &Matrix, weights: &[u64], options: &Options) -> Result<BigUint> {
    let count = by_parts(Cover::of_sets(sets, weights.to_vec()), options, |part| count_in_part(part, options))?;
    Ok(count.unwrap_or_default())
}

fn by_parts<A: Answer>(whole: Cover, options: &Options, solve: impl Fn(&Cover) -> Result<A>) -> Result<Option<A>> {
    let mut decisions = Decisions::default();
    let Some(rest) = whole.reduced(A::KEEP, &mut decisions, |_| options.check())? else { return Ok(None) };
    let parts = rest.parts();
    let answer = if parts.is_empty() && rest.elements() > 0 {
        solve(&rest)?
    } else {
        let answers = parts.into_iter().map(|(part, places)| Ok((solve(&part)?, places)));
        A::of_parts(rest.elements(), answers.collect::<Result<_>>()?)
    };
    Ok(Some(answer.lifted(&decisions)))
}

fn lightest_of_part(sets: &Cover, options: &Options) -> Result<Vec<bool>> {
    let (incumbent, mut local) = (Incumbent::new(&sets.weights), LocalSearch::new(sets));
    local.advance(LONGEST_FIRST_SEARCH.min(FIRST_SEARCH_PER_MEMBER * sets.size()), &incumbent);
    let ranks = sets.to_sets();
    let (diagram, is_dense) = (Some(Attempt::new(&ranks, sets.weights.clone())), is_dense(&ranks));
    let others = Others { sets, incumbent: &incumbent, local, cores: None, diagram, ticks: [0; 3], is_dense };
    if is_dense {
        let ranks = minimal_rows(&ranks);
        let improve = |pacer: &Pacer| improve_by_tree(&ranks, &sets.weights, &incumbent, pacer, options);
        first_of(improve, others, BESIDE_TREE.with_columns(ranks.columns), options)?;
    } else {
        let improve = |pacer: &Pacer| improve_by_branching(sets, &incumbent, pacer, options);
        on_deep_stack(4 * sets.elements(), || first_of(improve, others, BESIDE_BRANCHING, options))?;
    }
    Ok(incumbent.into_chosen())
}

fn improve_by_branching(sets: &Cover, incumbent: &Incumbent, pacer: &Pacer, options: &Options) -> Result<()> {
    if colouring::applies(sets) {
        return colouring::list(sets, &mut Improving(sets, incumbent), pacer);
    }
    let found =
        Branching::new(pacer, Some(incumbent), options).lightest::<Vec<bool>>(&sets.with_cliques(), u64::MAX)?;
    found.into_iter().for_each(|(weight, chosen)| incumbent.offer(weight, &chosen));
    Ok(())
}

struct Improving<'a>(&'a Cover, &'a Incumbent);

impl Collector for Improving<'_> {
    fn ceiling(&self) -> u64 {
        self.1.weight().saturating_sub(1)
    }

    fn take(&mut self, chosen: &[bool]) -> Result<()> {
        self.1.offer(self.0.weight_of(chosen), chosen);
        Ok(())
    }
}

fn count_in_part(sets: &Cover, options: &Options) -> Result<BigUint> {
    let ranks = minimal_rows(&sets.to_sets());
    let least = by_parts(sets.clone(), options, |part| lightest_of_part(part, options))?
        .map_or(0, |chosen| sets.weight_of(&chosen));
    let diagram =
        Mapped(Attempt::<ShortestPaths>::new(&ranks, sets.weights.clone()), |paths: ShortestPaths| paths.count());
    if is_dense(&ranks) {
        return first_of(
            |pacer| count_by_tree(&ranks, &sets.weights, least, pacer, options),
            diagram,
            BESIDE_TREE,
            options,
        );
    }
    let count = |pacer: &Pacer| {
        if colouring::applies(sets) {
            let mut counting = Counting { least, count: 0 };
            return colouring::list(sets, &mut counting, pacer).map(|()| counting.count.into());
        }
        let found = Branching::new(pacer, None, options).lightest::<BigUint>(&sets.with_cliques(), least)?;
        Ok(found.unwrap_or_default().1)
    };
    on_deep_stack(4 * sets.elements(), || first_of(count, diagram, BESIDE_BRANCHING, options))
}

struct Counting {
    least: u64,
    count: u64,
}

impl Collector for Counting {
    fn ceiling(&self) -> u64 {
        self.least
    }

    fn take(&mut self, _: &[bool]) -> Result<()> {
        self.count += 1;
        Ok(())
    }
}

/// The bound that lets through the hitting sets which weigh at most `most`.
pub(in crate::search) fn bound_on_weight(weights: &[u64], most: u64) -> Arc<Bound> {
    Arc::new(Bound::new(weights.iter().map(|&weight| vec![0, -(weight as i64)]).collect(), -(most as i64)))
}

/// Calls `visit` with the weight of each row of the pruned tree, and the row, on all threads.
pub(in crate::search) fn walk_tree(
    ranks: &Matrix,
    bound: &Arc<Bound>,
    pacer: &Pacer,
    options: &Options,
    visit: &(dyn Fn(u64, &Rows, usize) + Sync),
) -> Result<()> {
    let engine = Engine::of_tree(ranks, Algorithm::Auto, Some(bound.clone()));
    let (plan, options) = (Plan::of_part(&Part::whole(ranks), engine, Wanted::Components), options.for_step());
    let weigh = |batch: &Rows| {
        for index in 0..batch.len() {
            visit(batch.entries(index).map(|entry| bound.gain(entry.column(), 1).unsigned_abs()).sum(), batch, index);
        }
        ControlFlow::Continue(())
    };
    let run = Run::new(&plan, &options, vec![Span::whole()], None)?.relieved_by(Some(pacer));
    run.finish(&|| -> Sink { Box::new(weigh) })?.0.complete().map(drop)
}

fn improve_by_tree(
    ranks: &Matrix,
    weights: &[u64],
    incumbent: &Incumbent,
    pacer: &Pacer,
    options: &Options,
) -> Result<()> {
    let Some(most) = incumbent.weight().checked_sub(1) else { return Ok(()) };
    let bound = bound_on_weight(weights, most);
    walk_tree(ranks, &bound, pacer, options, &|weight, batch, index| {
        if weight < incumbent.weight() {
            let mut chosen = vec![false; weights.len()];
            batch.entries(index).for_each(|entry| chosen[entry.column()] = true);
            incumbent.offer(weight, &chosen);
        }
        bound.raise(1 - incumbent.weight() as i64);
    })
}

fn count_by_tree(ranks: &Matrix, weights: &[u64], least: u64, pacer: &Pacer, options: &Options) -> Result<BigUint> {
    let count = AtomicU64::new(0);
    walk_tree(ranks, &bound_on_weight(weights, least), pacer, options, &|weight, _, _| {
        count.fetch_add(u64::from(weight == least), Relaxed);
    })?;
    Ok(count.into_inner().into())
}

/// A pacer ends a run by failing it, so it never has another plan.
impl Relief for Pacer<'_> {
    fn is_ready(&self, ticks: u64, _: u64) -> Result<bool> {
        self.reach(ticks).map(|()| false)
    }

    fn plan_for(&self, _: &[Span]) -> Result<Option<Plan>> {
        Ok(None)
    }
}

/// The methods beside the main one. They win by proving the incumbent best.
struct Others<'a> {
    sets: &'a Cover,
    incumbent: &'a Incumbent,
    local: LocalSearch<'a>,
    /// It is made at its first turn.
    cores: Option<Cores>,
    diagram: Option<Attempt<'a, ShortestPaths>>,
    /// Those of the three so far. One that has given up has had all there are.
    ticks: [usize; 3],
    is_dense: bool,
}

impl Others<'_> {
    fn cores_turn(&mut self, ticks: usize, options: &Options) -> Result<(Standing<()>, usize)> {
        let (cores, room, mut spent) = (self.cores.get_or_insert_with(|| Cores::new(self.sets)), options.room() / 4, 0);
        while spent < ticks && cores.lower_bound() < self.incumbent.weight() && cores.bytes() <= room {
            let (step, more) = cores.step(ticks, options)?;
            if let Step::Model(chosen) = step {
                self.incumbent.offer(self.sets.weight_of(&chosen), &chosen);
            }
            spent += more;
        }
        let standing = if cores.lower_bound() >= self.incumbent.weight() { Standing::Won(()) } else { Standing::Open };
        Ok((if cores.bytes() > room { Standing::Lost } else { standing }, spent))
    }

    fn diagram_turn(&mut self, options: &Options) -> Result<(Standing<()>, usize)> {
        let Some(attempt) = &mut self.diagram else { return Ok((Standing::Lost, 0)) };
        let (standing, spent) = attempt.advance(options)?;
        Ok((standing.map(|paths| self.incumbent.offer(paths.weight(), &paths.one())), spent as usize))
    }
}

impl Rival for Others<'_> {
    type Result = ();

    fn advance(&mut self, options: &Options) -> Result<(Standing<()>, u64)> {
        options.check()?;
        if self.cores.as_ref().is_some_and(|cores| cores.lower_bound() >= self.incumbent.weight()) {
            return Ok((Standing::Won(()), 0));
        }
        let prices = if self.is_dense { PRICES_WHERE_DENSE } else { [1; 3] };
        let turn = (0..3).min_by_key(|&turn| self.ticks[turn].saturating_mul(prices[turn])).unwrap_or(0);
        let ticks = SHORTEST_TURN.max(self.ticks[turn] / TURNS_TO_DOUBLE);
        let (standing, spent) = match turn {
            0 => {
                self.local.advance(SHORTEST_TURN, self.incumbent);
                (Standing::Open, SHORTEST_TURN)
            }
            1 => self.cores_turn(ticks, options)?,
            _ => self.diagram_turn(options)?,
        };
        self.ticks[turn] += spent.max(1);
        if let Standing::Lost = standing {
            self.ticks[turn] = usize::MAX;
            if turn == 1 {
                self.cores = None
            } else {
                self.diagram = None
            }
            return Ok((
                if self.ticks[1..] == [usize::MAX; 2] { Standing::Lost } else { Standing::Open },
                spent as u64,
            ));
        }
        Ok((standing, spent as u64))
    }
}
