//! One lightest hitting set, or their number: reductions, independent parts, and then all methods side by side.
//!
//! A dense part is searched by the pruned tree and any other by branch and bound. Beside that, local search, MaxSAT
//! and the diagram take turns. They share the best set so far, and the first proof ends it.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use num_bigint::BigUint;
use num_integer::Integer;

use super::pruned;
use crate::diagram::{Attempt, IdealDiagram, ShortestPaths};
use crate::hitting::branching::{Answer, Branching, Collector};
use crate::hitting::colouring;
use crate::hitting::contenders::{Improver, Prover};
use crate::hitting::cover::{Cover, Incumbent};
use crate::hitting::reductions::Decisions;
use crate::ideal::minimize::minimal_rows;
use crate::runtime::scheduler::{Pacer, Scheduler, within};
use crate::runtime::threads::on_deep_stack;
use crate::runtime::tuning::{BESIDE_BRANCHING, BESIDE_TREE, PROMISE_OF_MAXSAT, PROMISE_WHERE_DENSE, Terms};
use crate::separators::Separating;
use crate::separators::sums::Lightest;
use crate::storage::matrix::Matrix;
use crate::{Algorithm, Options, Result};

/// With more sets than this for each element, the linear programme bounds too weakly to be worth its cost.
const SETS_OF_DENSE: usize = 24;
const GLANCE_PER_MEMBER: usize = 4;
/// With so few elements the whole tree is small, and the glance lasts longer.
const FEW_ELEMENTS: usize = 32;
const GLANCE_AT_FEW: usize = 1 << 22;

fn is_dense(sets: &Matrix) -> bool {
    let is_mostly_a_graph = 4 * sets.rows().filter(|set| set.len() == 2).count() >= 3 * sets.len();
    sets.entries.len() > SETS_OF_DENSE * sets.columns && !is_mostly_a_graph
}

/// The method that leads on these sets: `wish`, if it can.
pub(super) fn leader_for(sets: &Cover, wish: Algorithm) -> Algorithm {
    match wish {
        Algorithm::Tree | Algorithm::Branching => wish,
        Algorithm::Cliques if colouring::is_possible(sets) => wish,
        _ if is_dense(&sets.to_sets()) => Algorithm::Tree,
        _ if colouring::is_possible(sets) && colouring::is_dense(sets) => Algorithm::Cliques,
        _ => Algorithm::Branching,
    }
}

/// In more variables than a word has bits, the tree seldom wins.
fn is_tree_in_one_word(leader: Algorithm, sets: &Cover) -> bool {
    leader == Algorithm::Tree && sets.elements() <= 64
}

fn terms_for(leader: Algorithm, sets: &Cover) -> Terms {
    if is_tree_in_one_word(leader, sets) { BESIDE_TREE.with_columns(sets.elements()) } else { BESIDE_BRANCHING }
}

/// Whether each column is in one lightest minimal hitting set, or `None` if one of the sets is empty.
/// `sets` are the minimal generators of an ideal, and have every column.
pub(crate) fn lightest_set(sets: &Matrix, weights: &[u64], options: &Options) -> Result<Option<Vec<bool>>> {
    if sets.rows().any(<[_]>::is_empty) {
        return Ok(None);
    }
    let unit = weights.iter().fold(0, |unit, weight| weight.gcd(&unit)).max(1);
    let weights: Vec<u64> = weights.iter().map(|weight| weight / unit).collect();
    let may_glance =
        options.algorithm == Algorithm::Auto && sets.columns <= if is_dense(sets) { 64 } else { FEW_ELEMENTS };
    let mut chosen = if may_glance { at_a_glance(sets, &weights, options)? } else { None };
    if chosen.is_none() {
        chosen = by_parts(Cover::of_sets(sets, weights.clone()), options, |part| lightest_of_part(part, options))?;
    }
    // Only an element that weighs nothing can be needless.
    if let Some(chosen) = &mut chosen
        && weights.contains(&0)
    {
        Cover::of_sets(sets, weights).make_minimal(chosen);
    }
    Ok(chosen)
}

/// What the pruned tree finds in the time that it would take to set up the other methods, if it finishes.
fn at_a_glance(sets: &Matrix, weights: &[u64], options: &Options) -> Result<Option<Vec<bool>>> {
    let incumbent = Incumbent::new(weights);
    let ticks = GLANCE_PER_MEMBER * sets.entries.len() + if sets.columns <= FEW_ELEMENTS { GLANCE_AT_FEW } else { 0 };
    let glance = |pacer: &Pacer| pruned::list(sets, weights, &incumbent, pacer, options);
    let (start, finished) = (Instant::now(), within(ticks as u64, glance, options)?);
    options.record(Algorithm::Tree.name(), 0, start, finished.is_some());
    Ok(finished.map(|()| incumbent.chosen()))
}

/// The number of lightest hitting sets, where no weight is 0.
pub(crate) fn count_lightest(sets: &Matrix, weights: &[u64], options: &Options) -> Result<BigUint> {
    let count = by_parts(Cover::of_sets(sets, weights.to_vec()), options, |part| count_in_part(part, options))?;
    Ok(count.unwrap_or_default())
}

fn by_parts<A: Answer>(whole: Cover, options: &Options, solve: impl Fn(&Cover) -> Result<A>) -> Result<Option<A>> {
    let (mut decisions, start) = (Decisions::default(), Instant::now());
    let Some(rest) = whole.reduced(A::KEEP, &mut decisions, |_| options.check())? else { return Ok(None) };
    options.record("reductions", 0, start, rest.elements() == 0);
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
    let (incumbent, leader) = (&Incumbent::new(&sets.weights), leader_for(sets, options.algorithm));
    let (ranks, promise) =
        (minimal_rows(sets.to_sets(), options)?, if leader == Algorithm::Tree { PROMISE_WHERE_DENSE } else { 1.0 });
    let of_maxsat = if is_tree_in_one_word(leader, sets) { promise } else { promise * PROMISE_OF_MAXSAT };
    let improve = |pacer: &Pacer| match leader {
        Algorithm::Tree => pruned::list(&ranks, &sets.weights, incumbent, pacer, options),
        Algorithm::Cliques => colouring::list(sets, incumbent, pacer),
        _ => {
            let found = Branching::new(pacer, Some(incumbent), options)
                .lightest::<Vec<bool>>(&sets.with_cliques(), u64::MAX)?;
            found.into_iter().for_each(|(_, chosen)| incumbent.offer(&chosen));
            Ok(())
        }
    };
    let offer = |chosen: Vec<bool>| incumbent.take(&chosen).ok();
    let mut scheduler = Scheduler::new()
        .with(Improver::new(sets, incumbent, promise), Some)
        .with(Prover { sets, incumbent, promise: of_maxsat, cores: None }, Some)
        .with(Attempt::<IdealDiagram>::new(&ranks, ()), |ideal| offer(ShortestPaths::new(ideal, &sets.weights).one()))
        .with(Separating::new(&ranks, Lightest(&sets.weights)).promising_at_most(PROMISE_OF_MAXSAT), |least| {
            offer(least.chosen(ranks.columns))
        });
    on_deep_stack(4 * sets.elements(), || scheduler.beside(leader.name(), terms_for(leader, sets), options, improve))?;
    Ok(incumbent.chosen())
}

fn count_in_part(sets: &Cover, options: &Options) -> Result<BigUint> {
    // A connected part in which each element occurs once is one set.
    if sets.size() == sets.elements() {
        let least = sets.weights.iter().min();
        return Ok(sets.weights.iter().filter(|&weight| Some(weight) == least).count().into());
    }
    let (ranks, leader) = (minimal_rows(sets.to_sets(), options)?, leader_for(sets, options.algorithm));
    let least = by_parts(sets.clone(), options, |part| lightest_of_part(part, options))?
        .map_or(0, |chosen| sets.weight_of(&chosen));
    let count = |pacer: &Pacer| {
        let counting = Counting { least, count: 0.into() };
        match leader {
            Algorithm::Tree => pruned::list(&ranks, &sets.weights, &counting, pacer, options)?,
            Algorithm::Cliques => colouring::list(sets, &counting, pacer)?,
            _ => {
                let found = Branching::new(pacer, None, options).lightest(&sets.with_cliques(), least)?;
                return Ok(found.map_or(BigUint::ZERO, |(_, count)| count));
            }
        }
        Ok(counting.count.into_inner().into())
    };
    let mut scheduler = Scheduler::new()
        .with(Attempt::<IdealDiagram>::new(&ranks, ()), |ideal| Some(ShortestPaths::new(ideal, &sets.weights).count()))
        .with(Separating::new(&ranks, Lightest(&sets.weights)), |least| Some(least.count));
    on_deep_stack(4 * sets.elements(), || scheduler.beside(leader.name(), terms_for(leader, sets), options, count))
}

struct Counting {
    least: u64,
    count: AtomicU64,
}

impl Collector for Counting {
    fn limit(&self) -> u64 {
        self.least + 1
    }

    fn take(&self, _: &[bool]) -> Result<()> {
        self.count.fetch_add(1, Relaxed);
        Ok(())
    }
}
