//! One competitor in a race of orders: a starting order, and those that sifting makes of it.
//!
//! It tries to build the ideal's diagram for about as long as a pass of sifting would take, then sifts and tries
//! again. Once sifting gains little, it keeps to its order.

use super::ideals::{Generating, IdealDiagram};
use super::levels::Levels;
use super::meter::{Meter, Metered, Stopped};
use super::nodes::Dag;
use super::order::Start;
use super::order::sifting::{self, Sifting};
use super::trie::Generators;

/// A pass that leaves more than this many hundredths of the trie's area is the last.
const LAST_PASS_PERCENT: usize = 99;
/// The first attempt gets this share of the cost of a pass, and each later one four times more.
const FIRST_PATIENCE: usize = 16;
/// And in any case this much for each node of the trie.
const PATIENCE_PER_NODE: usize = 6;

pub(super) struct Line {
    start: Start,
    /// The ticks that it has been given and has not spent.
    pub(super) credit: i64,
    attempt: Option<Attempt>,
    sifting: Option<Sifting>,
    passes: u32,
    is_settled: bool,
}

struct Attempt {
    work: Generating,
    area: usize,
    /// The ticks left before the next pass.
    patience: i64,
    is_done: bool,
}

impl Line {
    pub(super) fn new(start: Start) -> Self {
        Self { start, credit: 0, attempt: None, sifting: None, passes: 0, is_settled: false }
    }

    /// That of its trie, once it has one. The smaller, the more promising.
    pub(super) fn area(&self) -> Option<usize> {
        self.attempt.as_ref().map(|attempt| attempt.area)
    }

    /// Whether it can still find a diagram, with no more than `most_nodes` on the way in its last order.
    pub(super) fn has_prospects(&self, most_nodes: usize) -> bool {
        !self.is_settled
            || self.attempt.as_ref().is_some_and(|attempt| !attempt.is_done && attempt.work.size() <= most_nodes)
    }

    pub(super) fn bytes(&self) -> usize {
        self.attempt.as_ref().map_or(0, |attempt| attempt.work.bytes())
            + self.sifting.as_ref().map_or(0, Sifting::bytes)
    }

    /// Goes on until it has a diagram in a new order, if the meter lets it.
    pub(super) fn run(&mut self, generators: &Generators, meter: &mut Meter) -> Metered<IdealDiagram> {
        loop {
            meter.spend(0)?;
            let Some(attempt) = &mut self.attempt else {
                if meter.credit < generators.trie_ticks() as i64 {
                    return Err(Stopped);
                }
                let levels = Levels::new(self.start.order(generators, meter)?, &generators.tops);
                let trie = generators.trie(&levels, meter)?;
                self.attempt = Some(Attempt::new(levels, trie, 0));
                continue;
            };
            if !attempt.is_done && (self.is_settled || attempt.patience > 0) {
                let patience = if self.is_settled { i64::MAX } else { attempt.patience };
                let (diagram, spent) = meter.within(patience, |meter| attempt.work.run(meter));
                (attempt.patience, attempt.is_done) = (attempt.patience - spent, diagram.is_ok());
                if attempt.is_done || meter.halt.is_some() {
                    return diagram;
                }
            } else if self.is_settled {
                return Err(Stopped);
            } else {
                self.sift(generators, meter)?;
            }
        }
    }

    fn sift(&mut self, generators: &Generators, meter: &mut Meter) -> Metered {
        let Some(old) = &self.attempt else { return Ok(()) };
        let sifting = match &mut self.sifting {
            Some(sifting) => sifting,
            None if meter.credit < old.area as i64 => return Err(Stopped),
            None => self.sifting.insert(Sifting::new(old.work.trie(), old.work.levels(), meter)?),
        };
        let (order, trie) = sifting.run(meter)?;
        (self.sifting, self.passes) = (None, self.passes + 1);
        let new = Attempt::new(Levels::new(order, &generators.tops), trie, self.passes);
        self.is_settled = 100 * new.area > LAST_PASS_PERCENT * old.area;
        if new.area < old.area {
            self.attempt = Some(new);
        }
        Ok(())
    }
}

impl Attempt {
    fn new(levels: Levels, trie: Dag, passes: u32) -> Self {
        let area = sifting::area(&trie, &levels);
        let share_of_pass = (sifting::pass_ticks(area, &levels) / FIRST_PATIENCE) << (2 * passes.min(2));
        let patience = (share_of_pass + PATIENCE_PER_NODE * trie.len()) as i64;
        Self { work: Generating::new(levels, trie), area, patience, is_done: false }
    }
}
