//! One cheap attempt at a diagram, in the given order of the variables.
//!
//! The trie of a very regular ideal is small in any order, so it needs no race of orders. The generators are sorted
//! already, and give that trie in one pass, which is broken off as soon as they turn out to share little.

use std::time::Instant;

use super::ideals::Generating;
use super::levels::Levels;
use super::meter::{Halt, Meter, Metered, Stopped};
use super::nodes::{Dag, EMPTY, Id, Node, Nodes, UNIT};
use super::race::Goal;
use crate::runtime::threads::on_deep_stack;
use crate::storage::lists::starts;
use crate::storage::matrix::{Entry, Matrix};
use crate::{Algorithm, Options, Result};

/// The attempt goes on only if the trie has at least this many entries of the generators for each of its nodes.
pub(super) const ENTRIES_PER_NODE: usize = 10;
/// The first rows have less to share with, so beside some free nodes they need only this many.
const ENTRIES_PER_EARLY_NODE: usize = 4;
const FREE_NODES: usize = 512;

/// The goal in the given order of the variables, if that takes no more than `ticks`.
/// `ranks` are minimal generators in descending lex order.
pub(crate) fn at_a_glance<G: Goal>(
    ranks: &Matrix,
    request: &G::Request,
    ticks: usize,
    options: &Options,
) -> Result<Option<G::Result>> {
    let tops = ranks.maxima();
    let levels = Levels::new((0..ranks.columns as u32).collect(), &tops);
    let attempt = |meter: &mut Meter| -> Metered<G::Result> {
        let trie = small_trie(ranks, &tops, meter)?;
        G::new(Generating::new(levels.clone(), trie).run(meter)?, request).run(meter)
    };
    on_deep_stack(levels.len(), || {
        let (start, for_attempt) = (Instant::now(), options.for_attempt());
        let mut meter = Meter::new(ticks as i64, options.room_for_attempt(), 0, &for_attempt);
        let result = attempt(&mut meter);
        options.record(Algorithm::Diagram.name(), meter.credit.abs_diff(ticks as i64), start, result.is_ok());
        match (result, meter.halt) {
            (_, Some(Halt::Failed(error))) => Err(error),
            (result, _) => Ok(result.ok()),
        }
    })
}

/// The rows are taken from the last. What a row does not share with the next is complete, and becomes nodes.
fn small_trie(ranks: &Matrix, tops: &[u32], meter: &mut Meter) -> Metered<Dag> {
    let starts = starts(tops.iter().map(|&top| top as usize));
    let level = |power: &Entry| starts[power.column() + 1] as u32 - power.value;
    // For each power of the current row, the trie of the earlier rows that part from it there.
    let (mut nodes, mut lows, mut seen) = (Nodes::new(), Vec::<Id>::new(), 0);
    let following = ranks.rows().rev().skip(1).chain([&[][..]]);
    for (row, next) in ranks.rows().rev().zip(following) {
        let shared = row.iter().zip(next).take_while(|(own, other)| own == other).count();
        lows.resize(row.len(), EMPTY);
        let mut high = UNIT;
        for (power, low) in row[shared..].iter().zip(lows.drain(shared..)).rev() {
            high = nodes.intern(Node { level: level(power), low, high }, meter)?;
        }
        lows.push(high);
        seen += row.len();
        if nodes.len() > (ranks.entries.len() / ENTRIES_PER_NODE).min(FREE_NODES + seen / ENTRIES_PER_EARLY_NODE) {
            return Err(Stopped);
        }
    }
    Ok(nodes.into_dag(lows.pop().unwrap_or(EMPTY)))
}
