//! What `auto` lets a diagram take before it gives way to the tree.

use crate::diagram::{Decomposing, Diagram, Race, Selection, Standing};
use crate::storage::sparse::Sparse;
use crate::{Error, Options, Result};

/// A tree that takes no more ticks than this for a result has nothing to gain on a listing.
pub(super) const GOOD_YIELD: f64 = 60.0;
/// For each so many ticks more, the diagram may take as long as the tree, up to `MOST_SHARE` times.
const TICKS_FOR_EQUAL_SHARE: f64 = 600.0;
const MOST_SHARE: f64 = 2.0;
/// The least share for a count, which a diagram does not have to list.
const SHARE_FOR_COUNT: f64 = 1.0 / 64.0;
/// An allowance is this many times larger once an order has given the ideal's diagram.
const NEAR_THE_END: f64 = 4.0;
/// The bytes that diagrams may take. Shards must agree, so theirs does not follow the memory limit.
const MOST_ROOM: usize = 4095 << 20;
const ROOM_OF_SHARDS: usize = 1 << 30;
/// The share of a time limit after which the tree gets the rest.
const SHARE_OF_TIME: f64 = 0.75;

/// The diagram's ticks over those of a tree with this yield.
pub(super) fn share(ticks_per_result: f64, counts: bool) -> f64 {
    ((ticks_per_result - GOOD_YIELD) / TICKS_FOR_EQUAL_SHARE)
        .clamp(if counts { SHARE_FOR_COUNT } else { 0.0 }, MOST_SHARE)
}

pub(super) fn room(options: &Options) -> usize {
    MOST_ROOM.min(options.room())
}

/// A race that is lost, and does not fail, where it would pass the memory limit or use up the time; but for a shard.
pub(super) struct Attempt<'a> {
    race: Race<'a, Decomposing>,
    options: Options,
    for_race: Options,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(ranks: &'a Sparse, selection: Selection, is_for_shard: bool, options: &Options) -> Self {
        let (room, for_race) = match is_for_shard {
            true => (ROOM_OF_SHARDS, options.clone()),
            false => (room(options), options.with_share_of_time(SHARE_OF_TIME).without_memory_limit()),
        };
        Self { race: Race::new(ranks, selection, room), options: options.clone(), for_race }
    }

    pub(super) fn ticks_spent(&self) -> usize {
        self.race.ticks_spent()
    }

    pub(super) fn is_within(&self, allowance: f64) -> bool {
        (self.ticks_spent() as f64) < allowance * if self.race.has_leader() { NEAR_THE_END } else { 1.0 }
    }

    pub(super) fn round(&mut self) -> Result<Standing<Diagram>> {
        match self.race.round(&self.for_race) {
            Err(Error::TimedOut) if self.options.check().is_ok() => Ok(Standing::Lost),
            standing => standing,
        }
    }

    /// Runs rounds until it has spent its allowance in all.
    pub(super) fn advance(&mut self, allowance: f64) -> Result<Standing<Diagram>> {
        while self.is_within(allowance) {
            if let end @ (Standing::Won(_) | Standing::Lost) = self.round()? {
                return Ok(end);
            }
        }
        Ok(Standing::Open)
    }
}
