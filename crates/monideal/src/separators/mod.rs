//! Sums over all components or standard monomials, for ideals that come apart when a few variables are fixed.
//!
//! Fix a variable of a separator, simplify, split what is left into independent parts, and remember the sum of each
//! part. The cost grows with the tree width, where that of the diagram grows with the path width.
//!
//! `problem` has the states of the variables, `order` finds the separators, `solver` is the search on an
//! `assignment` and its `pieces`, and `sums` has what it can add up. One such sum is `recording`, which gives a `circuit`.

mod assignment;
mod cache;
pub(crate) mod circuit;
mod order;
mod pieces;
mod problem;
pub(crate) mod recording;
mod solver;
mod subtrees;
pub(crate) mod sums;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicUsize};

use self::cache::Cache;
use self::order::Elimination;
use self::problem::Problem;
use self::solver::{Shared, Solver};
use self::subtrees::Subtrees;
use self::sums::Sum;
use crate::runtime::scheduler::{Contender, Standing};
use crate::runtime::threads::on_threads;
use crate::runtime::tuning::{
    FLOOR, GAIN_OF_NARROW, LONGEST_OF_NARROW, VARIABLES_PER_WIDTH, WIDEST_OF_NARROW, WIDTH_OF_EVEN_PROMISE,
};
use crate::storage::matrix::Matrix;
use crate::{Algorithm, Error, Options, Result};

/// The cache takes no more than this, and forgets the cheaper half of its sums when it is full.
const MOST_CACHE_BYTES: usize = 1 << 28;
/// A shorter turn is not worth a second thread.
const TICKS_FOR_THREADS: u64 = 1 << 18;
/// Setting up costs about this for each entry of the generators.
const TICKS_PER_ENTRY: u64 = 32;

/// The columns, with each separator before the parts that it separates, and the ticks that it took to find them.
pub(crate) fn depth_first_order(ranks: &Matrix, options: &Options) -> Result<(Vec<u32>, u64)> {
    let Elimination { order, ticks, .. } = order::best_of_several(ranks, 0, options)?;
    Ok((Subtrees::of(ranks, &order).order, ticks))
}

/// The method, as a contender. It starts from the top at each turn, and finds in the cache what is done.
pub(crate) struct Separating<'a, S: Sum> {
    ranks: &'a Matrix,
    sum: S,
    /// Only components with these columns count.
    required: &'a [usize],
    /// Whether its ticks must be the same in every run.
    is_on_one_thread: bool,
    prepared: Option<(Problem, Cache<S::Value>)>,
    /// The most variables of a separator.
    width: Option<usize>,
    /// The least ticks of a turn: it must be long enough to get back to where the last one stopped.
    turn: u64,
    /// Its promise where the separators are small beside the whole.
    promise_of_narrow: f64,
}

impl<'a, S: Sum> Separating<'a, S> {
    /// `ranks` have no empty row.
    pub(crate) fn new(ranks: &'a Matrix, sum: S) -> Self {
        Self {
            ranks,
            sum,
            required: &[],
            is_on_one_thread: false,
            prepared: None,
            width: None,
            turn: 0,
            promise_of_narrow: GAIN_OF_NARROW / FLOOR,
        }
    }

    /// For a job on which other methods are good at narrow inputs too.
    pub(crate) fn promising_at_most(self, promise_of_narrow: f64) -> Self {
        Self { promise_of_narrow, ..self }
    }

    pub(crate) fn requiring(self, required: &'a [usize]) -> Self {
        Self { required, ..self }
    }

    pub(crate) fn on_one_thread(self, is_on_one_thread: bool) -> Self {
        Self { is_on_one_thread, ..self }
    }

    fn narrow_width(&self) -> usize {
        WIDEST_OF_NARROW.min(self.ranks.columns / VARIABLES_PER_WIDTH)
    }
}

impl<S: Sum> Contender for Separating<'_, S> {
    type Result = S::Value;
    const NAME: &'static str = Algorithm::Separators.name();

    fn advance(&mut self, ticks: u64, options: &Options) -> Result<(Standing<S::Value>, u64)> {
        let Some((problem, cache)) = &self.prepared else {
            let Elimination { order, width, ticks, .. } =
                order::best_of_several(self.ranks, self.narrow_width(), options)?;
            if order.len() < self.ranks.columns && options.algorithm != Algorithm::Separators {
                return Ok((Standing::Lost, ticks));
            }
            let cache = Cache::new(MOST_CACHE_BYTES.min(options.room_for_attempt()));
            (self.prepared, self.width) = (Some((Problem::new(self.ranks, &order), cache)), Some(width));
            return Ok((Standing::Open, ticks + self.least_ticks() / 2));
        };
        if self.sum.held() > options.room_for_attempt() / 4 {
            return Ok((Standing::Lost, 0));
        }
        self.turn = ticks.max(self.turn + self.turn / 2);
        let threads = if self.turn < TICKS_FOR_THREADS || self.is_on_one_thread { 1 } else { options.thread_count() };
        let shared = Shared {
            problem,
            sum: &self.sum,
            required: self.required,
            cache,
            credit: AtomicI64::new(self.turn as i64),
            options,
        };
        let started = AtomicUsize::new(0);
        let endings = on_threads(2 * self.ranks.columns, threads, || {
            let ending = Solver::run(&shared, started.fetch_add(1, Relaxed));
            if !matches!(ending, Err(Error::Incomplete)) {
                shared.credit.fetch_sub(self.turn as i64, Relaxed);
            }
            ending
        });
        let left = shared.credit.into_inner().unsigned_abs();
        match endings.into_iter().find(|ending| !matches!(ending, Err(Error::Incomplete))) {
            None => Ok((Standing::Open, self.turn + left)),
            Some(Err(Error::MemoryLimit(_))) if options.algorithm != Algorithm::Separators => {
                Ok((Standing::Lost, self.turn))
            }
            Some(ending) => Ok((Standing::Won(ending?), left.min(self.turn))),
        }
    }

    /// Where the separators are small beside the whole, it exceeds that of a narrow diagram. Else it halves for every
    /// two variables more that they have.
    fn promise(&self) -> f64 {
        match self.width {
            None if self.narrow_width() > WIDTH_OF_EVEN_PROMISE => 1.0,
            None => FLOOR,
            Some(width) if width <= self.narrow_width() => {
                let length = (self.ranks.columns as f64 / LONGEST_OF_NARROW).max(1.0);
                (self.promise_of_narrow / (length * length * length)).max(FLOOR)
            }
            Some(width) => 0.5f64.powi(width.saturating_sub(WIDTH_OF_EVEN_PROMISE) as i32 / 2).max(FLOOR),
        }
    }

    fn least_ticks(&self) -> u64 {
        TICKS_PER_ENTRY * self.ranks.entries.len() as u64
    }
}
