//! The methods that run beside the main one in a search for a lightest hitting set.
//!
//! Local search lowers the best weight so far, MaxSAT raises a lower bound until it meets that, and the diagram solves
//! the whole problem or fails. The one that has cost least has the next turn, so that each gets about a third.

use crate::diagram::ShortestPaths;
use crate::hitting::cores::{Cores, Step};
use crate::hitting::cover::{Cover, Incumbent};
use crate::hitting::local::LocalSearch;
use crate::runtime::pacer::{Rival, Standing};
use crate::search::planning::allowance::Attempt;
use crate::storage::matrix::Matrix;
use crate::{Options, Result};

/// The ticks of the first local search, for each member of a set and at most.
const FIRST_SEARCH_PER_MEMBER: usize = 24;
const LONGEST_FIRST_SEARCH: usize = 1 << 18;
/// On dense sets, local search is soon done and MaxSAT has to count, so a tick of theirs is charged as several.
const PRICE_WHERE_DENSE: usize = 8;
/// The least ticks of a turn. A method that has had more gets this share of those.
const SHORTEST_TURN: usize = 1 << 15;
const TURNS_TO_DOUBLE: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Local,
    Cores,
    Diagram,
}

/// They win by proving the incumbent best.
pub(super) struct Provers<'a> {
    sets: &'a Cover,
    incumbent: &'a Incumbent,
    is_dense: bool,
    /// The methods that have not given up, with their ticks so far.
    running: Vec<(Method, usize)>,
    local: LocalSearch<'a>,
    /// It is made at its first turn.
    cores: Option<Cores>,
    diagram: Option<Attempt<'a, ShortestPaths>>,
}

impl<'a> Provers<'a> {
    /// Gives the incumbent a first set. `ranks` are the same sets as `sets`.
    pub(super) fn new(sets: &'a Cover, ranks: &'a Matrix, incumbent: &'a Incumbent, is_dense: bool) -> Self {
        let mut local = LocalSearch::new(sets);
        local.advance(LONGEST_FIRST_SEARCH.min(FIRST_SEARCH_PER_MEMBER * sets.size()), incumbent);
        let running = vec![(Method::Local, 0), (Method::Cores, 0), (Method::Diagram, 0)];
        let diagram = Some(Attempt::new(ranks, sets.weights.clone()));
        Self { sets, incumbent, is_dense, running, local, cores: None, diagram }
    }

    fn cost(&self, (method, ticks): (Method, usize)) -> usize {
        if self.is_dense && method != Method::Diagram { ticks.saturating_mul(PRICE_WHERE_DENSE) } else { ticks }
    }

    fn local_turn(&mut self) -> (Standing<()>, usize) {
        self.local.advance(SHORTEST_TURN, self.incumbent);
        (Standing::Open, SHORTEST_TURN)
    }

    fn cores_turn(&mut self, ticks: usize, options: &Options) -> Result<(Standing<()>, usize)> {
        let (cores, room, mut spent) = (self.cores.get_or_insert_with(|| Cores::new(self.sets)), options.room() / 4, 0);
        while spent < ticks && cores.lower_bound() < self.incumbent.weight() && cores.bytes() <= room {
            let (step, more) = cores.step(ticks, options)?;
            if let Step::Model(chosen) = step {
                self.incumbent.offer(self.sets.weight_of(&chosen), &chosen);
            }
            spent += more;
        }
        if cores.bytes() > room {
            self.cores = None;
            return Ok((Standing::Lost, spent));
        }
        Ok((if cores.lower_bound() >= self.incumbent.weight() { Standing::Won(()) } else { Standing::Open }, spent))
    }

    fn diagram_turn(&mut self, options: &Options) -> Result<(Standing<()>, usize)> {
        let Some(attempt) = &mut self.diagram else { return Ok((Standing::Lost, 0)) };
        let (standing, spent) = attempt.advance(options)?;
        if let Standing::Lost = standing {
            self.diagram = None;
        }
        Ok((standing.map(|paths| self.incumbent.offer(paths.weight(), &paths.one())), spent as usize))
    }
}

impl Rival for Provers<'_> {
    type Result = ();

    fn advance(&mut self, options: &Options) -> Result<(Standing<()>, u64)> {
        options.check()?;
        if self.cores.as_ref().is_some_and(|cores| cores.lower_bound() >= self.incumbent.weight()) {
            return Ok((Standing::Won(()), 0));
        }
        let next = (0..self.running.len()).min_by_key(|&place| self.cost(self.running[place])).unwrap_or(0);
        let (method, ticks) = self.running[next];
        let (mut standing, spent) = match method {
            Method::Local => self.local_turn(),
            Method::Cores => self.cores_turn(SHORTEST_TURN.max(ticks / TURNS_TO_DOUBLE), options)?,
            Method::Diagram => self.diagram_turn(options)?,
        };
        self.running[next].1 += spent.max(1);
        if let Standing::Lost = standing {
            self.running.remove(next);
            // Local search never gives up, but alone it proves nothing.
            if self.running.len() > 1 {
                standing = Standing::Open;
            }
        }
        Ok((standing, spent as u64))
    }
}
