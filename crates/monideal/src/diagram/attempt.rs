//! The diagram as a contender of the scheduler.

use super::race::{Goal, Race};
use crate::runtime::scheduler::{Contender, Scheduler, Standing};
use crate::runtime::tuning::{PROMISE_NEAR_THE_END, PROMISE_WHERE_WIDE};
use crate::storage::matrix::Matrix;
use crate::{Algorithm, Error, Options, Result};

/// A race that starts at its first turn. It is lost where it would pass its room, and does not fail.
pub(crate) struct Attempt<'a, G: Goal> {
    ranks: &'a Matrix,
    /// Until the race starts.
    request: Option<G::Request>,
    race: Option<Race<'a, G>>,
    /// The bytes that it may take, where they must not follow the memory limit.
    fixed_room: Option<usize>,
    /// The factor on its promise where a trie is far longer than wide.
    gain_of_narrow: f64,
}

impl<'a, G: Goal> Attempt<'a, G> {
    pub(crate) fn new(ranks: &'a Matrix, request: G::Request) -> Self {
        Self { ranks, request: Some(request), race: None, fixed_room: None, gain_of_narrow: 1.0 }
    }

    /// Shards must agree, whatever their limits. So theirs has a fixed room, and fails at the memory limit.
    pub(crate) fn for_shard(self, is_for_shard: bool) -> Self {
        Self { fixed_room: is_for_shard.then_some(1 << 30), ..self }
    }

    /// Runs it alone, in so many bytes.
    pub(crate) fn finish(self, room: usize, options: &Options) -> Result<G::Result> {
        let winner =
            Scheduler::new().with(Self { fixed_room: Some(room), ..self }, Some).catch_up(u64::MAX, 1.0, options);
        winner?.ok_or(Error::MemoryLimit(room))
    }

    pub(crate) fn favouring_narrow(self, gain_of_narrow: f64) -> Self {
        Self { gain_of_narrow, ..self }
    }
}

impl<G: Goal> Contender for Attempt<'_, G> {
    type Result = G::Result;
    const NAME: &'static str = Algorithm::Diagram.name();

    /// One round, whose length the race sets.
    fn advance(&mut self, _: u64, options: &Options) -> Result<(Standing<G::Result>, u64)> {
        if let Some(request) = self.request.take() {
            self.race = Some(Race::new(self.ranks, request, self.fixed_room.unwrap_or(options.room_for_attempt())));
        }
        let Some(race) = &mut self.race else { return Ok((Standing::Lost, 0)) };
        let before = race.ticks_spent();
        let standing =
            if self.fixed_room.is_some() { race.round(options) } else { race.round(&options.for_attempt()) }?;
        let spent = race.ticks_spent() - before;
        self.race.take_if(|_| !matches!(standing, Standing::Open));
        Ok((standing, spent as u64))
    }

    fn promise(&self) -> f64 {
        let Some(race) = &self.race else { return 1.0 };
        let gain = if race.looks_narrow() { self.gain_of_narrow } else { 1.0 };
        match () {
            () if race.has_leader() => gain * PROMISE_NEAR_THE_END,
            () if race.looks_hopeless() => gain * PROMISE_WHERE_WIDE,
            () => gain,
        }
    }

    fn least_ticks(&self) -> u64 {
        Race::<G>::least_ticks(self.ranks) as u64
    }
}
