//! The methods that contend beside the leader in a search for one lightest hitting set. They share the best set so far.

use super::cores::{Cores, Step};
use super::cover::{Cover, Incumbent};
use super::local::LocalSearch;
use crate::runtime::scheduler::{Contender, Standing};
use crate::runtime::tuning::SHORTEST_TURN;
use crate::{Algorithm, Options, Result};

/// The ticks of the first local search, for each member of a set and at most.
const FIRST_SEARCH_PER_MEMBER: usize = 24;
const LONGEST_FIRST_SEARCH: usize = 1 << 18;

/// Local search, which lowers the best weight.
pub(crate) struct Improver<'a> {
    search: LocalSearch<'a>,
    incumbent: &'a Incumbent<'a>,
    promise: f64,
}

impl<'a> Improver<'a> {
    /// Gives the incumbent a first set.
    pub(crate) fn new(sets: &'a Cover, incumbent: &'a Incumbent<'a>, promise: f64) -> Self {
        let mut search = LocalSearch::new(sets);
        search.advance(LONGEST_FIRST_SEARCH.min(FIRST_SEARCH_PER_MEMBER * sets.size()), incumbent);
        Self { search, incumbent, promise }
    }
}

impl Contender for Improver<'_> {
    type Result = ();
    const NAME: &'static str = "local search";
    const CAN_WIN: bool = false;

    fn advance(&mut self, _: u64, _: &Options) -> Result<(Standing<()>, u64)> {
        self.search.advance(SHORTEST_TURN as usize, self.incumbent);
        Ok((Standing::Open, SHORTEST_TURN))
    }

    fn promise(&self) -> f64 {
        self.promise
    }
}

/// MaxSAT, which raises a lower bound until it meets the best weight.
pub(crate) struct Prover<'a> {
    pub(crate) sets: &'a Cover,
    pub(crate) incumbent: &'a Incumbent<'a>,
    pub(crate) promise: f64,
    /// It is made at its first turn.
    pub(crate) cores: Option<Cores>,
}

impl Contender for Prover<'_> {
    type Result = ();
    const NAME: &'static str = Algorithm::MaxSat.name();

    fn advance(&mut self, ticks: u64, options: &Options) -> Result<(Standing<()>, u64)> {
        let (cores, mut spent) = (self.cores.get_or_insert_with(|| Cores::new(self.sets)), 0);
        loop {
            if cores.lower_bound() >= self.incumbent.weight() {
                return Ok((Standing::Won(()), spent));
            } else if cores.bytes() > options.room() / 4 {
                return Ok((Standing::Lost, spent));
            } else if spent >= ticks {
                return Ok((Standing::Open, spent));
            }
            cores.harden(self.incumbent.weight());
            let (step, more) = cores.step(ticks as usize, options)?;
            spent += more as u64;
            match step {
                Step::Model(chosen) => self.incumbent.offer(&chosen),
                Step::Exhausted => return Ok((Standing::Won(()), spent)),
                Step::Paused => {}
            }
        }
    }

    fn promise(&self) -> f64 {
        self.promise
    }
}
