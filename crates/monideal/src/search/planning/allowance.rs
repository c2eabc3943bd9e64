//! What `auto` lets a diagram take before it gives way to the tree.
//!
//! The allowance is a share of the tree's estimated work, which grows with the ticks that the tree wastes for each
//! result. So a diagram that fails costs little where the tree is good, and a bounded multiple where it is bad.

use std::time::Instant;

use crate::diagram::{Goal, Race};
use crate::runtime::pacer::{Rival, Standing};
use crate::storage::matrix::Matrix;
use crate::{Error, Options, Result};

/// A tree that takes no more ticks than this for a result has nothing to gain on a listing.
pub(in crate::search) const GOOD_YIELD: f64 = 60.0;
/// For each so many ticks more, the diagram may take as long as the tree, up to `MOST_SHARE` times.
const TICKS_FOR_EQUAL_SHARE: f64 = 600.0;
const MOST_SHARE: f64 = 2.0;
/// The least share for a count, which a diagram does not have to list.
const SHARE_FOR_COUNT: f64 = 1.0 / 64.0;
/// An allowance is this many times larger once an order has given the ideal's diagram, or where none looks as if it will.
const NEAR_THE_END: f64 = 4.0;
const HOPELESS: f64 = 0.2;
/// The bytes that diagrams may take. Shards must agree, so theirs does not follow the memory limit.
const MOST_ROOM: usize = 4095 << 20;
const ROOM_OF_SHARDS: usize = 1 << 30;
/// The share of a time limit after which the tree gets the rest.
const SHARE_OF_TIME: f64 = 0.75;

/// The diagram's ticks over those of a tree with this yield.
pub(in crate::search) fn share(ticks_per_result: f64, counts: bool) -> f64 {
    ((ticks_per_result - GOOD_YIELD) / TICKS_FOR_EQUAL_SHARE)
        .clamp(if counts { SHARE_FOR_COUNT } else { 0.0 }, MOST_SHARE)
}

/// Half of the limit: a table that grows is held twice for a moment, and the tree needs some too.
pub(in crate::search) fn room(options: &Options) -> usize {
    MOST_ROOM.min(options.room() / 2)
}

/// A race that starts when it is first advanced. Unless it is a shard's, it is lost where it would pass the memory
/// limit, and does not fail.
pub(crate) struct Attempt<'a, G: Goal> {
    ranks: &'a Matrix,
    request: G::Request,
    race: Option<Race<'a, G>>,
    is_for_shard: bool,
    gives_way_at: Option<Instant>,
}

impl<'a, G: Goal<Request: Clone>> Attempt<'a, G> {
    pub(crate) fn new(ranks: &'a Matrix, request: G::Request) -> Self {
        Self { ranks, request, race: None, is_for_shard: false, gives_way_at: None }
    }

    /// For one that the tree waits for, and that must leave it some of the time; but a shard's must not be timed.
    pub(in crate::search) fn before_tree(self, is_for_shard: bool, options: &Options) -> Self {
        Self { is_for_shard, gives_way_at: options.after_share_of_time(SHARE_OF_TIME), ..self }
    }

    pub(in crate::search) fn ticks_spent(&self) -> usize {
        self.race.as_ref().map_or(0, Race::ticks_spent)
    }

    /// How much a tick on it is worth, by how it stands.
    fn promise(&self) -> f64 {
        match &self.race {
            Some(race) if race.has_leader() => NEAR_THE_END,
            Some(race) if race.looks_hopeless() => HOPELESS,
            _ => 1.0,
        }
    }

    pub(in crate::search) fn has_leader(&self) -> bool {
        self.race.as_ref().is_some_and(Race::has_leader)
    }

    pub(in crate::search) fn looks_narrow(&self) -> bool {
        self.race.as_ref().is_some_and(Race::looks_narrow)
    }

    pub(in crate::search) fn is_within(&self, allowance: f64) -> bool {
        (self.ticks_spent() as f64) < allowance * self.promise()
    }

    pub(in crate::search) fn round(&mut self, options: &Options) -> Result<Standing<G::Result>> {
        let (room, for_race) = match self.is_for_shard {
            true => (ROOM_OF_SHARDS, options.clone()),
            false => (room(options), options.for_attempt(self.gives_way_at)),
        };
        match self.race.get_or_insert_with(|| Race::new(self.ranks, self.request.clone(), room)).round(&for_race) {
            Err(Error::TimedOut) if options.check().is_ok() => Ok(Standing::Lost),
            standing => standing,
        }
    }

    /// Runs rounds until it has spent its allowance in all.
    pub(in crate::search) fn spend(&mut self, allowance: f64, options: &Options) -> Result<Standing<G::Result>> {
        while self.is_within(allowance) {
            if let end @ (Standing::Won(_) | Standing::Lost) = self.round(options)? {
                return Ok(end);
            }
        }
        Ok(Standing::Open)
    }
}

impl<G: Goal<Request: Clone + Send>> Rival for Attempt<'_, G> {
    type Result = G::Result;

    fn advance(&mut self, options: &Options) -> Result<(Standing<G::Result>, u64)> {
        let (before, standing) = (self.ticks_spent(), self.round(options)?);
        let spent = ((self.ticks_spent() - before) as f64 / self.promise()) as u64;
        if let Standing::Lost = standing {
            self.race = None;
        }
        Ok((standing, spent))
    }
}
