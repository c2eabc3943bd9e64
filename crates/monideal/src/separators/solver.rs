//! The search: branch on the first variable of a part, draw the consequences, and multiply the sums of what is left.

use std::ops::Range;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use super::assignment::Assignment;
use super::cache::Cache;
use super::pieces::{Mark, Piece, Pieces};
use super::problem::Problem;
use super::sums::{States, Sum};
use crate::{Error, Options, Result};

const TICKS_PER_LOOK: u64 = 1 << 12;
const TICKS_PER_PIECE: u64 = 8;
const TICKS_PER_BRANCH: u64 = 6;

/// What all threads have in common.
pub(super) struct Shared<'a, S: Sum> {
    pub(super) problem: &'a Problem,
    pub(super) sum: &'a S,
    pub(super) required: &'a [usize],
    pub(super) cache: &'a Cache<S::Value>,
    pub(super) credit: AtomicI64,
    pub(super) options: &'a Options,
}

pub(super) struct Solver<'a, S: Sum> {
    shared: &'a Shared<'a, S>,
    /// Each thread but the first takes the branches in an order of its own, so they fill the cache for each other.
    shuffle: Option<fastrand::Rng>,
    state: Assignment<'a>,
    pieces: Pieces,
    /// Stacks, with a part for each piece on the path.
    keys: Vec<u64>,
    borders: Vec<u32>,
    paid: u64,
}

impl<'a, S: Sum> Solver<'a, S> {
    /// The sum over all states. It fails with [`Error::Incomplete`] when the credit is spent.
    pub(super) fn run(shared: &'a Shared<'a, S>, thread: usize) -> Result<S::Value> {
        let mut state = Assignment::new(shared.problem, S::NEEDS_WITNESSES);
        let (pieces, whole) = Pieces::new(&state);
        state.require(shared.required);
        let shuffle = (thread > 0).then(|| fastrand::Rng::with_seed(thread as u64));
        let mut solver = Self { shared, shuffle, state, pieces, keys: Vec::new(), borders: Vec::new(), paid: 0 };
        Ok(solver.rest_of(&whole, 0)?.unwrap_or_else(|| shared.sum.zero()))
    }

    fn sum_of(&mut self, piece: &Piece) -> Result<S::Value> {
        let (start, key) = (self.state.ticks, self.keys.len());
        self.pieces.push_key(piece, &self.state, &mut self.keys);
        self.state.ticks += TICKS_PER_PIECE + (self.keys.len() - key) as u64 / 4;
        let total = match self.shared.cache.get(&self.keys[key..]) {
            Some(known) => known,
            None => {
                self.pay()?;
                let mark = self.pieces.mark();
                let may_split = !piece.is_connected && (S::IS_COSTLY || self.shared.problem.has_long_generators);
                let total = match may_split && self.pieces.split_by_search(piece, &mut self.state) {
                    true => self.product_of_pieces(mark)?.unwrap_or_else(|| self.shared.sum.zero()),
                    false => self.sum_of_branches(piece)?,
                };
                self.shared.cache.put(&self.keys[key..], total.clone(), self.state.ticks - start, S::bytes(&total));
                total
            }
        };
        self.keys.truncate(key);
        Ok(total)
    }

    fn sum_of_branches(&mut self, piece: &Piece) -> Result<S::Value> {
        let (sum, variable, start) = (self.shared.sum, self.pieces.first_variable(piece), self.borders.len());
        self.state.push_borders(variable, &mut self.borders);
        let (end, mut total) = (self.borders.len() - 1, sum.zero());
        let first = self.shuffle.as_mut().map_or(start, |rng| rng.usize(start..end));
        for branch in (first..end).chain(start..first) {
            let (states, mark) = (self.borders[branch]..self.borders[branch + 1], self.state.mark());
            if self.states(variable, states.clone()).cancel::<S>() {
                continue;
            }
            let first_fixed = self.state.fixed.len();
            self.state.fix(variable, states);
            if let Some(value) = self.rest_of(piece, first_fixed)? {
                self.state.ticks += sum.add(&mut total, value);
            }
            self.state.undo(mark);
        }
        self.borders.truncate(start);
        Ok(total)
    }

    fn states(&self, variable: u32, range: Range<u32>) -> States {
        let (column, top) = self.shared.problem.columns[variable as usize];
        States { variable, column, top, range }
    }

    /// The weights of what has just been fixed in `piece`, times the sum over what is left of it, unless that is zero.
    fn rest_of(&mut self, piece: &Piece, first_fixed: usize) -> Result<Option<S::Value>> {
        let mark = self.pieces.mark();
        self.state.ticks += TICKS_PER_BRANCH;
        let cancels = |solver: &Self| {
            let mut fixed = solver.state.fixed[first_fixed..].iter();
            fixed.any(|(variable, range)| solver.states(*variable, range.clone()).cancel::<S>())
        };
        let mut product = None;
        if self.state.propagate() && !cancels(self) {
            self.pieces.split_by_subtrees(piece, &self.state);
            product = self.product_of_pieces(mark)?;
        }
        if let Some(product) = &mut product {
            for index in first_fixed..self.state.fixed.len() {
                let (variable, range) = self.state.fixed[index].clone();
                self.state.ticks += self.shared.sum.weigh(product, self.states(variable, range));
                self.pay_if_costly()?;
            }
        }
        self.state.fixed.truncate(first_fixed);
        Ok(product)
    }

    /// That of the sums of the pieces that were pushed since `mark`, unless it is zero.
    fn product_of_pieces(&mut self, mark: Mark) -> Result<Option<S::Value>> {
        let mut product: Option<S::Value> = None;
        // Pieces that come later in the order are mostly small, and one of them may be zero.
        while let Some(piece) = self.pieces.pop(mark) {
            let value = self.sum_of(&piece)?;
            if S::is_zero(&value) {
                self.pieces.release(mark);
                return Ok(None);
            }
            match &mut product {
                Some(product) => self.state.ticks += self.shared.sum.multiply(product, value),
                None => product = Some(value),
            }
            self.pay_if_costly()?;
        }
        self.pieces.release(mark);
        Ok(Some(product.unwrap_or_else(|| self.shared.sum.one())))
    }

    /// Many factors of a long polynomial can take seconds, with no branch in between.
    fn pay_if_costly(&mut self) -> Result<()> {
        if S::IS_COSTLY { self.pay() } else { Ok(()) }
    }

    fn pay(&mut self) -> Result<()> {
        let due = self.state.ticks - self.paid;
        if due < TICKS_PER_LOOK {
            return Ok(());
        }
        self.paid = self.state.ticks;
        let (options, stacks) = (self.shared.options, self.pieces.bytes() + size_of::<u64>() * self.keys.capacity());
        options.check_holding(4 * stacks)?;
        if self.shared.credit.fetch_sub(due as i64, Relaxed) < due as i64 { Err(Error::Incomplete) } else { Ok(()) }
    }
}
