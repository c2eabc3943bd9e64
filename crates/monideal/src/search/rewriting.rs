//! Results that are made from the rows that a search finds, one for each or fewer.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::running::run::MakeSink;
use super::{Cut, Outcome, Search};
use crate::storage::cells::Cell;
use crate::{Error, Legend, Options, Result, Rows};

/// Fills an empty list with the ranks of the rows that a batch stands for.
type Rewrite = dyn Fn(&Rows, &mut Vec<u32>) + Send + Sync;

pub(super) struct Rewriting {
    pub(super) legend: Arc<Legend>,
    pub(super) rewrite: Box<Rewrite>,
}

impl Rewriting {
    pub(super) fn stream(&self, search: &Search, options: &Options, make_sink: MakeSink) -> Result<Outcome<u64>> {
        let Self { legend, rewrite } = self;
        let (limit, found, has_more) = (options.limit.unwrap_or(u64::MAX), &AtomicU64::new(0), &AtomicBool::new(false));
        let outcome = search.stream_as_found(&options.without_limit(), &|| {
            let (mut sink, mut rows) = (make_sink(), Rows::new(legend.clone()));
            Box::new(move |batch| {
                let ranks = u32::unwrap(&mut rows.cells);
                ranks.clear();
                rewrite(batch, ranks);
                rows.len = ranks.len() / legend.columns();
                let room = limit.saturating_sub(found.fetch_add(rows.len as u64, Relaxed));
                if rows.len as u64 > room {
                    has_more.store(true, Relaxed);
                    rows.truncate(room as usize);
                }
                if !rows.is_empty() {
                    sink(&rows)?;
                }
                if has_more.load(Relaxed) { Err(Error::Incomplete) } else { Ok(()) }
            })
        })?;
        let count = found.load(Relaxed).min(limit);
        Ok(if has_more.load(Relaxed) { Outcome::Partial(count, Cut::Limit) } else { outcome.map(|_| count) })
    }
}
