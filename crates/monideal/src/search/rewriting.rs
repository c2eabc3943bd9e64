//! A search whose rows are made from those of another, one for each or fewer.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::plan::Wanted;
use super::running::run::Sink;
use super::{Cut, Outcome, Search};
use crate::storage::cells::Cell;
use crate::storage::matrix::Matrix;
use crate::{Legend, Options, Result, Rows};

/// Appends the ranks of the rows that a batch stands for.
type Rewrite = dyn Fn(&Rows, &mut Vec<u32>) + Send + Sync;

pub(super) struct Rewriting {
    pub(super) source: Search,
    rewrite: Box<Rewrite>,
}

impl Search {
    /// `legend` has a column. The search can be counted, collected, streamed and sharded, and has no work units.
    pub(crate) fn rewritten(
        self,
        legend: Legend,
        rewrite: impl Fn(&Rows, &mut Vec<u32>) + Send + Sync + 'static,
    ) -> Self {
        let rewriting = Some(Box::new(Rewriting { source: self, rewrite: Box::new(rewrite) }));
        Self { rewriting, ..Self::of_ranks(Matrix::new(legend.columns()), legend, Wanted::Components) }
    }

    pub(super) fn stream_rewritten<'s>(
        &self,
        Rewriting { source, rewrite }: &Rewriting,
        options: &Options,
        make_sink: &(dyn Fn() -> Sink<'s> + Sync),
    ) -> Result<Outcome<u64>> {
        let (limit, found, has_more) = (options.limit.unwrap_or(u64::MAX), &AtomicU64::new(0), &AtomicBool::new(false));
        let outcome = source.stream_to(&options.without_limit(), &|| {
            let (mut sink, mut rows) = (make_sink(), Rows::new(self.legend.clone()));
            Box::new(move |batch| {
                let ranks = u32::unwrap(&mut rows.cells);
                ranks.clear();
                rewrite(batch, ranks);
                rows.len = ranks.len() / self.legend.columns();
                let room = limit.saturating_sub(found.fetch_add(rows.len as u64, Relaxed));
                if rows.len as u64 > room {
                    has_more.store(true, Relaxed);
                    rows.truncate(room as usize);
                }
                if !rows.is_empty() {
                    sink(&rows)?;
                }
                if has_more.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        })?;
        let count = found.load(Relaxed).min(limit);
        Ok(if has_more.load(Relaxed) { Outcome::Partial(count, Cut::Limit) } else { outcome.map(|_| count) })
    }
}
