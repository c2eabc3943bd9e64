//! Where a tree puts its rows, and how it learns that it should pause.

use std::sync::Arc;

use crate::storage::cells::{Cell, with_cells};
use crate::{Legend, Rows};

/// The work between two looks at the host, in ticks of about ten nanoseconds.
const TICKS_PER_POLL: i32 = 8192;
/// A full batch is at most this many rows or ranks, so that its text stays in the cache.
const BATCH_ROWS: usize = 1024;
const BATCH_RANKS: usize = 1 << 17;
/// A row of up to this many cells is best pushed with padding, as an array of this length.
pub(crate) const SHORT_ROW: usize = 16;
/// Every CPU that we build for has vectors of this size.
const LANE_BYTES: usize = 16;

/// The cells of a row that is padded to whole lanes.
pub(crate) const fn padded<C>(width: usize) -> usize {
    width.next_multiple_of(LANE_BYTES / size_of::<C>())
}

pub(crate) trait Host {
    /// Takes a batch, which it may change. Returns whether more are wanted.
    fn deliver(&mut self, batch: &mut Rows) -> bool;

    /// Whether the walk should hand control back, after so many more ticks.
    fn interrupts(&mut self, ticks: u64) -> bool;
}

pub(crate) struct Output<'a> {
    /// Its cells are longer than its rows need, but while it is delivered.
    batch: Rows,
    cells_filled: usize,
    capacity: usize,
    /// Those left until the next poll, and those spent up to the last.
    ticks: i32,
    ticks_before: u64,
    /// Without a host, rows are dropped.
    host: Option<&'a mut dyn Host>,
    wanted: bool,
}

impl<'a> Output<'a> {
    /// Delivers batches of at most `most_rows` rows.
    pub(crate) fn new(legend: &Arc<Legend>, most_rows: usize, host: &'a mut dyn Host) -> Self {
        let capacity = most_rows.min(BATCH_ROWS).min(BATCH_RANKS / legend.columns().max(1)).max(1);
        Self {
            batch: Rows::new(legend.clone()),
            cells_filled: 0,
            capacity,
            ticks: TICKS_PER_POLL,
            ticks_before: 0,
            host: Some(host),
            wanted: true,
        }
    }

    /// For passing through nodes whose results belong to someone else.
    pub(crate) fn muted() -> Self {
        let batch = Rows::new(Arc::new(Legend::of_part([])));
        Self { batch, cells_filled: 0, capacity: 16, ticks: TICKS_PER_POLL, ticks_before: 0, host: None, wanted: true }
    }

    /// Appends the first `width` cells of `row`, and returns the copy for a last change.
    /// A `row` of constant length is copied without a call.
    #[inline(always)]
    pub(crate) fn push<C: Cell>(&mut self, row: &[C], width: usize) -> &mut [C] {
        let has_room = |cells: &mut Vec<C>| self.cells_filled + row.len() <= cells.len();
        if self.batch.len == self.capacity || !C::inside(&mut self.batch.cells).is_some_and(has_room) {
            self.make_room::<C>(row.len());
        }
        let start = self.cells_filled;
        (self.batch.len, self.cells_filled) = (self.batch.len + 1, start + width);
        let cells = &mut C::unwrap(&mut self.batch.cells)[start..start + row.len()];
        cells.copy_from_slice(row);
        cells
    }

    /// Appends a row of `width` cells for each item. `write` fills `padded` cells, which is best a constant.
    #[inline(always)]
    pub(crate) fn push_each<C: Cell, T>(
        &mut self,
        mut items: &[T],
        [width, padded]: [usize; 2],
        write: impl Fn(&T, &mut [C]),
    ) {
        while !items.is_empty() {
            let (count, room) = self.append(items.len(), width, padded);
            for (index, item) in items[..count].iter().enumerate() {
                write(item, &mut room[index * width..][..padded]);
            }
            items = &items[count..];
        }
    }

    /// Appends `row` with each of `others`, whose ranks are in other columns. All are [`padded`] from `width` cells.
    pub(crate) fn push_unions<C: Cell>(&mut self, row: &[C], mut others: &[C], width: usize) {
        let lane = padded::<C>(1);
        while !others.is_empty() {
            let (count, room) = self.append(others.len() / row.len(), width, lane);
            // The last lane of a row reaches into the next row, so the first lanes are written last.
            for start in (0..row.len()).step_by(lane).rev() {
                let own = &row[start..][..lane];
                for index in 0..count {
                    let other = &others[index * row.len() + start..][..lane];
                    let place = &mut room[index * width + start..][..lane];
                    (0..lane).for_each(|cell| place[cell] = own[cell] | other[cell]);
                }
            }
            others = &others[count * row.len()..];
        }
    }

    /// Adds up to `most` rows to the batch. Returns how many, and their cells with at least `spare` more.
    #[inline(always)]
    fn append<C: Cell>(&mut self, most: usize, width: usize, spare: usize) -> (usize, &mut [C]) {
        if self.batch.len == self.capacity {
            self.flush();
        }
        let (count, start) = (most.min(self.capacity - self.batch.len), self.cells_filled);
        (self.batch.len, self.cells_filled) = (self.batch.len + count, start + count * width);
        let cells = C::unwrap(&mut self.batch.cells);
        cells.resize(cells.len().max(self.cells_filled + spare), C::default());
        (count, &mut cells[start..])
    }

    #[cold]
    #[inline(never)]
    fn make_room<C: Cell>(&mut self, more_cells: usize) {
        if self.batch.len == self.capacity {
            self.flush();
        }
        let most = self.capacity * more_cells;
        C::unwrap(&mut self.batch.cells)
            .resize(most.min(4 * self.cells_filled + 256).max(self.cells_filled) + more_cells, C::default());
    }

    #[inline(never)]
    pub(crate) fn flush(&mut self) {
        self.ticks = self.ticks.saturating_sub(self.batch.len as i32);
        with_cells!(&mut self.batch.cells, cells => cells.truncate(self.cells_filled));
        if let Some(host) = self.host.as_mut().filter(|_| self.wanted && !self.batch.is_empty()) {
            self.wanted = host.deliver(&mut self.batch);
        }
        (self.batch.len, self.cells_filled) = (0, 0);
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

    /// Counts work. The counts must be the same on every machine: a probe chooses the engine by them.
    #[inline(always)]
    pub(crate) fn charge(&mut self, ticks: usize) {
        self.ticks = self.ticks.saturating_sub(ticks.min(i32::MAX as usize) as i32);
    }

    pub(crate) fn ticks_spent(&self) -> u64 {
        self.ticks_before + TICKS_PER_POLL.abs_diff(self.ticks) as u64
    }

    /// Counts work, and now and then tells whether to hand control back.
    #[inline(always)]
    pub(crate) fn tick(&mut self, ticks: usize) -> bool {
        self.charge(ticks);
        self.ticks < 0 && self.poll()
    }

    #[cold]
    pub(crate) fn poll(&mut self) -> bool {
        let spent = TICKS_PER_POLL.abs_diff(self.ticks).into();
        (self.ticks_before, self.ticks) = (self.ticks_before + spent, TICKS_PER_POLL);
        !self.wanted || self.host.as_mut().is_some_and(|host| host.interrupts(spent))
    }
}
