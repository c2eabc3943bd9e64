//! A linear objective on rows, with which a tree can skip subtrees that have nothing good enough.
//!
//! A tree adds up, over the columns, the best gain of any rank that the column can still have below a node, and skips
//! the node if that falls short of what is wanted. What is wanted only rises, so threads share it with no lock: one
//! that reads an old value prunes less, and is still right.

use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use super::output::Output;
use crate::storage::matrix::Matrix;

pub(crate) struct Bound {
    /// For each column, the gain of each rank. It is 0 for rank 0, and monotone in the other ranks.
    gains: Vec<Vec<i64>>,
    /// The least total gain that is still wanted. A sink may raise it while the search runs.
    wanted: AtomicI64,
    wanted_at_first: i64,
    /// Whether it only counts variables.
    pub(super) is_on_size: bool,
    /// Whether no sink raises it.
    is_fixed: bool,
    /// The gain that an absent variable can be hoped to have: 0, or less than any other if such rows do not count.
    pub(super) if_absent: i64,
    pub(super) has_gains: bool,
    pub(crate) has_losses: bool,
}

impl Bound {
    /// No total may overflow.
    pub(crate) fn new(gains: Vec<Vec<i64>>, wanted: i64) -> Self {
        let has = |sign| gains.iter().flatten().any(|gain| gain.signum() == sign);
        Self {
            if_absent: 0,
            has_gains: has(1),
            has_losses: has(-1),
            gains,
            wanted: wanted.into(),
            wanted_at_first: wanted,
            is_on_size: false,
            is_fixed: false,
        }
    }

    /// For a search in which only rows with every variable count.
    pub(crate) fn for_full_rows(self) -> Self {
        Self { if_absent: i64::MIN, ..self }
    }

    /// For the rows of a squarefree ideal with at most `size` variables.
    pub(crate) fn on_size(ranks: &Matrix, size: usize) -> Self {
        Self {
            is_on_size: true,
            is_fixed: true,
            ..Self::new(vec![vec![0, -1]; ranks.columns], -(size.min(ranks.columns) as i64))
        }
    }

    /// For the rows that have all `required` columns, and at most `size` variables if that is given.
    pub(crate) fn on_columns(ranks: &Matrix, required: &[usize], size: Option<usize>) -> Self {
        // A required column is worth more than all others can cost.
        let (prize, cost) = (ranks.columns as i64 + 1, i64::from(size.is_some()));
        let gains_of = |(column, top): (usize, u32)| {
            let gain = if required.contains(&column) { prize } else { 0 } - cost;
            std::iter::once(0).chain((0..top).map(|_| gain)).collect()
        };
        let wanted = prize * required.len() as i64 - size.unwrap_or(0).min(ranks.columns) as i64;
        Self { is_fixed: true, ..Self::new(ranks.maxima().into_iter().enumerate().map(gains_of).collect(), wanted) }
    }

    #[inline(always)]
    pub(crate) fn gain(&self, column: usize, rank: u32) -> i64 {
        self.gains[column][rank as usize]
    }

    pub(super) fn top_rank(&self, column: usize) -> u32 {
        self.gains[column].len() as u32 - 1
    }

    /// The largest gain of a rank from `low` to `high`, neither of which is 0.
    #[inline(always)]
    pub(super) fn best_between(&self, column: usize, low: u32, high: u32) -> i64 {
        self.gain(column, low.min(high)).max(self.gain(column, high))
    }

    /// No rank below this, other than 0, has at least this gain.
    #[inline(always)]
    pub(super) fn least_rank_gaining(&self, column: usize, gain: i64) -> u32 {
        let gains = &self.gains[column][1..];
        if gains[0] >= gain { 1 } else { 1 + gains.partition_point(|&other| other < gain) as u32 }
    }

    #[inline(always)]
    pub(crate) fn wanted(&self) -> i64 {
        self.wanted.load(Relaxed)
    }

    /// As [`wanted`](Self::wanted), once the sink has seen the rows that wait in `out`.
    /// On the way to a known node it is as at first, so that a later rise cannot cut off that way.
    #[inline(always)]
    pub(super) fn wanted_after(&self, out: &mut Output) -> i64 {
        if self.is_fixed || out.is_muted() {
            return self.wanted_at_first;
        } else if out.has_rows() {
            out.flush();
        }
        self.wanted()
    }

    pub(crate) fn reset(&self) {
        self.wanted.store(self.wanted_at_first, Relaxed);
    }

    pub(crate) fn raise(&self, wanted: i64) {
        self.wanted.fetch_max(wanted, Relaxed);
    }
}
