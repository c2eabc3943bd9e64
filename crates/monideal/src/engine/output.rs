//! Where a tree puts its rows, and how it learns that it should pause.

use std::sync::Arc;

use crate::storage::cells::{Cell, with_cells};
use crate::{Legend, Rows};

/// The work between two looks at the host, in ticks of about ten nanoseconds.
const TICKS_PER_POLL: i32 = 8192;
/// A full batch is at most this many rows or ranks, so that its text stays in the cache.
const BATCH_ROWS: usize = 1024;
const BATCH_RANKS: usize = 1 << 17;

pub(crate) trait Host {
    /// Takes a batch, which it may change. Returns whether more are wanted.
    fn deliver(&mut self, batch: &mut Rows) -> bool;

    /// Whether the walk should hand control back.
    fn interrupts(&mut self) -> bool;
}

pub(crate) struct Output<'a> {
    batch: Rows,
    capacity: usize,
    ticks: i32,
    /// Without a host, rows are dropped.
    host: Option<&'a mut dyn Host>,
    wanted: bool,
}

impl<'a> Output<'a> {
    /// Delivers batches of at most `most_rows` rows.
    pub(crate) fn new(legend: &Arc<Legend>, most_rows: usize, host: &'a mut dyn Host) -> Self {
        let capacity = most_rows.min(BATCH_ROWS).min(BATCH_RANKS / legend.columns().max(1)).max(1);
        Self { batch: Rows::new(legend.clone()), capacity, ticks: TICKS_PER_POLL, host: Some(host), wanted: true }
    }

    /// For passing through nodes whose results belong to someone else.
    pub(crate) fn muted() -> Self {
        let batch = Rows::new(Arc::new(Legend::of_part([])));
        Self { batch, capacity: 16, ticks: TICKS_PER_POLL, host: None, wanted: true }
    }

    /// Appends the first `width` cells of `row`, and returns them for a last change.
    /// A `row` of constant length is copied without a call.
    #[inline(always)]
    pub(crate) fn push<C: Cell>(&mut self, row: &[C], width: usize) -> &mut [C] {
        if self.batch.len == self.capacity {
            self.flush();
        }
        self.batch.len += 1;
        let cells = C::unwrap(&mut self.batch.cells);
        let start = cells.len();
        cells.extend_from_slice(row);
        cells.truncate(start + width);
        &mut cells[start..]
    }

    #[inline(never)]
    pub(crate) fn flush(&mut self) {
        self.ticks = self.ticks.saturating_sub(self.batch.len as i32);
        if let Some(host) = self.host.as_mut().filter(|_| self.wanted && !self.batch.is_empty()) {
            self.wanted = host.deliver(&mut self.batch);
        }
        self.batch.len = 0;
        with_cells!(&mut self.batch.cells, cells => cells.clear());
    }

    #[inline(always)]
    pub(crate) fn has_rows(&self) -> bool {
        self.batch.len > 0
    }

    #[inline(always)]
    pub(crate) fn is_muted(&self) -> bool {
        self.host.is_none()
    }

    /// Whether the host still takes rows.
    pub(crate) fn is_wanted(&self) -> bool {
        self.wanted
    }

    /// Counts work, and now and then tells whether to hand control back.
    #[inline(always)]
    pub(crate) fn tick(&mut self, work: i32) -> bool {
        self.ticks = self.ticks.saturating_sub(work);
        self.ticks < 0 && self.poll()
    }

    #[cold]
    pub(crate) fn poll(&mut self) -> bool {
        self.ticks = TICKS_PER_POLL;
        !self.wanted || self.host.as_mut().is_some_and(|host| host.interrupts())
    }
}
