//! Hitting sets up to a weight, from a tree that skips what is heavier.

use std::sync::Arc;

use crate::engine::bound::Bound;
use crate::engine::walker::Span;
use crate::hitting::branching::Collector;
use crate::ideal::parts::Part;
use crate::runtime::scheduler::Pacer;
use crate::search::plan::{Engine, Plan};
use crate::search::question::Wanted;
use crate::search::running::run::{Relief, Run, Work};
use crate::storage::lists::flags;
use crate::storage::matrix::{Entry, Matrix};
use crate::{Algorithm, Options, Result, Rows};

/// Hands the collector each minimal hitting set below its limit, on all threads.
pub(super) fn list(
    ranks: &Matrix,
    weights: &[u64],
    collector: &dyn Collector,
    pacer: &Pacer,
    options: &Options,
) -> Result<()> {
    if collector.limit() == 0 {
        return Ok(());
    }
    let (gains, wanted) = (weights.iter().map(|&weight| vec![0, -(weight as i64)]), || 1 - collector.limit() as i64);
    let bound = Arc::new(Bound::new(gains.collect(), wanted()));
    let engine = Engine::of_tree(ranks, Algorithm::Auto, Some(bound.clone()));
    let (plan, options) = (Plan::of_part(&Part::whole(ranks), engine, Wanted::Components), options.for_leader());
    let weigh = |batch: &Rows| {
        for index in 0..batch.len() {
            let columns = || batch.entries(index).map(Entry::column);
            if -(columns().map(|column| weights[column]).sum::<u64>() as i64) >= bound.wanted() {
                collector.take(&flags(weights.len(), columns()))?;
                bound.raise(wanted());
            }
        }
        Ok(())
    };
    let run = Run::new(&plan, &options, vec![Span::whole()], None)?.relieved_by(Some(pacer));
    run.finish(&|| Box::new(weigh))?.0.complete().map(drop)
}

/// A pacer ends a run by failing it, so it never has another plan.
impl Relief for Pacer<'_> {
    fn is_ready(&self, work: Work) -> Result<bool> {
        self.reach(work.ticks).map(|()| false)
    }
}
