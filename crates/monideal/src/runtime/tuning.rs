//! The constants that share ticks among methods. None shapes a stored unit, so each may change.
//!
//! Each was set by the section of `bench/run.py` that is named above it.

// The bound on a wrong estimate. `choice`: the floor is what a method that never wins may cost.

/// No contender gets less than this share of the leader's ticks, nor the leader of a contender's.
pub(crate) const FLOOR: f64 = 1.0 / 32.0;
/// The least ticks of a turn. A contender that has had more gets this part of those.
pub(crate) const SHORTEST_TURN: u64 = 1 << 15;
pub(crate) const TURNS_TO_DOUBLE: u64 = 4;

/// How contenders run beside a leader.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// The ticks that the leader has alone, so that a short job starts nothing else.
    pub(crate) head_start: u64,
    /// The share of each contender where they have no thread of their own.
    pub(crate) share: f64,
    /// Whether the leader has a use for all threads.
    pub(crate) is_parallel: bool,
    /// The ticks in which contenders have a smaller share, and no thread.
    pub(crate) slow_start: u64,
}

// `derived` and `structure`: the columns for a dimension, a smallest set and a Hilbert series.

pub(crate) const BESIDE_TREE: Terms = Terms { head_start: 1 << 17, share: 0.2, is_parallel: true, slow_start: 0 };
pub(crate) const BESIDE_BRANCHING: Terms = Terms { head_start: 1 << 14, share: 0.4, is_parallel: false, slow_start: 0 };
pub(crate) const BESIDE_PIVOT: Terms = Terms { head_start: 1 << 17, share: 0.5, is_parallel: false, slow_start: 0 };
/// With only the floor at first, the series of a squared cycle took five times as long as on the diagram alone.
const SHARE_OVER_FIRST_SHARE: u64 = 4;

impl Terms {
    /// In up to 64 variables the leaders work on single words, and are seldom beaten early.
    pub(crate) fn with_columns(self, columns: usize) -> Self {
        if columns <= 64 { Self { head_start: 2 * self.head_start, slow_start: 1 << 26, ..self } } else { self }
    }

    /// The share of each contender, once the leader has had so many ticks beyond its head start.
    pub(crate) fn share_after(self, ticks: u64) -> f64 {
        let counted = ticks.saturating_sub(self.slow_start).max(ticks / SHARE_OVER_FIRST_SHARE);
        self.share.min((self.share * counted as f64).max(EARLY_TICKS) / ticks as f64)
    }
}

/// On dense sets, local search is soon done and MaxSAT has to count.
pub(crate) const PROMISE_WHERE_DENSE: f64 = 1.0 / 8.0;
/// On sparse sets it wins more often than the other contenders together.
pub(crate) const PROMISE_OF_MAXSAT: f64 = 4.0;
/// The diagram's promise once an order has given the ideal's diagram, and where none looks as if it will.
pub(crate) const PROMISE_NEAR_THE_END: f64 = 4.0;
pub(crate) const PROMISE_WHERE_WIDE: f64 = 0.2;

// `networks`, where the separators must win, and the grids of `structure`, where they must not be in the way.

/// Separators are narrow up to this width, where there are so many variables for each of theirs.
pub(crate) const WIDEST_OF_NARROW: usize = 32;
pub(crate) const VARIABLES_PER_WIDTH: usize = 12;
/// Each branch looks at its whole part, so with more variables than these their promise falls.
pub(crate) const LONGEST_OF_NARROW: f64 = 2048.0;
/// Others have a promise of 1 up to this width.
pub(crate) const WIDTH_OF_EVEN_PROMISE: usize = 8;

// `choice` for short jobs, `race` where a tree must not wait, and `structure` where the diagram must win.

/// A tree that takes no more ticks than this for a result has little to gain on a listing.
pub(crate) const GOOD_YIELD: f64 = 60.0;
/// With no more than this, nothing is worth a further look.
pub(crate) const HIGH_YIELD: f64 = GOOD_YIELD / 2.0;
/// The diagram's share grows by 1 for each so many ticks more, up to `MOST_SHARE`: its ticks are the slower ones.
pub(crate) const TICKS_FOR_EQUAL_SHARE: f64 = 2400.0;
pub(crate) const MOST_SHARE: f64 = 0.4;
/// Whatever the tree's yield, the diagram gets so many ticks early in a long search: a small one is done by then.
pub(crate) const EARLY_TICKS: f64 = 1e5;
/// A listing's tree that is near its end when the diagram wins goes on: to this multiple of its ticks if it is slow
/// from then on, and else to this multiple of what a takeover costs.
pub(crate) const LEAST_GRACE: f64 = 1.125;
pub(crate) const MOST_GRACE: f64 = 3.0;
/// Samples of a barren tree have mostly missed its large subtrees. So for each so many ticks that a tree takes for a
/// result, the diagram gets as much as for its first round, up to so many times. A pruned tree is barren anyway.
pub(crate) const BARREN: f64 = 200.0;
pub(crate) const ROUNDS_OF_BARREN: f64 = 4.0;
/// Work units cannot turn to the diagram later, so a tree with a poor yield is taken to cost them at least this.
pub(crate) const LEAST_WORK_OF_UNITS: f64 = 2e8;
/// Samples of a deep tree mostly fall far short of its size, so a narrow trie gets this many times more.
pub(crate) const GAIN_OF_NARROW: f64 = 64.0;
/// A listing waits for the diagram no longer than the tree would take for so many results: its reader may want few.
pub(crate) const RESULTS_TO_WAIT_FOR: f64 = 131_072.0;
/// For the floor, only the tree's work beyond a short search counts, and no more of it than this.
pub(crate) const SHORT_SEARCH: f64 = 2e7;
pub(crate) const LONGEST_WAIT: f64 = 1e8;
/// An ideal that cannot have more components than this is not worth a probe.
pub(crate) const FEW_COMPONENTS: usize = 1 << 12;
/// The probe takes this share of the tree's work, up to so many ticks, and at least so many samples.
pub(crate) const PROBE_SHARE_OF_TREE: f64 = 1.0 / 200.0;
pub(crate) const FIRST_PROBE: f64 = 100_000.0;
pub(crate) const FEWEST_SAMPLES: u32 = 2;
pub(crate) const FEWEST_SAMPLES_FOR_UNITS: u32 = 16;
/// It also takes a tick for so many entries, which is little beside reading them. Fano planes need that many samples.
pub(crate) const ENTRIES_PER_TICK_OF_PROBE: f64 = 4.0;
/// The descents of one sample take so many ticks. With one descent, up to a quarter of the shuffles of a weighted
/// oriented grid looked too small to be worth the diagram.
pub(crate) const TICKS_OF_DESCENTS: u64 = 6144;
/// Where there is no race, one order of the diagram gets this share of the tree's work, up to so many ticks.
pub(crate) const SHARE_FOR_GLANCE: f64 = 0.2;
pub(crate) const LONGEST_GLANCE: f64 = 2e6;
/// With so many entries, setting up a tree and a race costs more than a glance of a tick for every second one.
pub(crate) const MANY_ENTRIES: usize = 1 << 16;

// `rivals`.

/// Each other tree is probed for this share of the best one's work, up to so many ticks. It must be `CLEARLY` faster.
pub(crate) const SHARE_OF_RIVAL: f64 = 1.0 / 200.0;
pub(crate) const LONGEST_COMPARISON: f64 = 2e6;
pub(crate) const CLEARLY: f64 = 2.0;
