//! Hitting sets up to a weight, from a tree that skips what is heavier.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use num_bigint::BigUint;

use crate::engine::bound::Bound;
use crate::engine::walker::Span;
use crate::hitting::cover::Incumbent;
use crate::ideal::parts::Part;
use crate::runtime::scheduler::Pacer;
use crate::search::plan::{Engine, Plan};
use crate::search::question::Wanted;
use crate::search::running::run::{Relief, Run};
use crate::storage::lists::flags;
use crate::storage::matrix::Matrix;
use crate::{Algorithm, Options, Result, Rows};

/// The bound that lets through the hitting sets which weigh at most `most`.
pub(super) fn bound_on_weight(weights: &[u64], most: u64) -> Arc<Bound> {
    Arc::new(Bound::new(weights.iter().map(|&weight| vec![0, -(weight as i64)]).collect(), -(most as i64)))
}

/// Calls `visit` with the weight of each row of the pruned tree, and the row, on all threads.
pub(super) fn walk_tree(
    ranks: &Matrix,
    bound: &Arc<Bound>,
    pacer: &Pacer,
    options: &Options,
    visit: &(dyn Fn(u64, &Rows, usize) + Sync),
) -> Result<()> {
    let engine = Engine::of_tree(ranks, Algorithm::Auto, Some(bound.clone()));
    let (plan, options) = (Plan::of_part(&Part::whole(ranks), engine, Wanted::Components), options.for_leader());
    let weigh = |batch: &Rows| {
        for index in 0..batch.len() {
            visit(batch.entries(index).map(|entry| bound.gain(entry.column(), 1).unsigned_abs()).sum(), batch, index);
        }
        Ok(())
    };
    let run = Run::new(&plan, &options, vec![Span::whole()], None)?.relieved_by(Some(pacer));
    run.finish(&|| Box::new(weigh))?.0.complete().map(drop)
}

pub(super) fn improve_by_tree(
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
            incumbent.offer(weight, &flags(weights.len(), batch.entries(index).map(|entry| entry.column())));
        }
        bound.raise(1 - incumbent.weight() as i64);
    })
}

pub(super) fn count_by_tree(
    ranks: &Matrix,
    weights: &[u64],
    least: u64,
    pacer: &Pacer,
    options: &Options,
) -> Result<BigUint> {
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
}
