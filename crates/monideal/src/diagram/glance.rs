//! One cheap attempt at a diagram, for ideals on which the tree does well too.
//!
//! A race of orders is not worth starting there. But the trie of a very regular ideal is small in any order, and
//! finding that out takes one pass over its generators.

use super::ideals::Generating;
use super::levels::Levels;
use super::meter::{Halt, Meter, Metered, Stopped};
use super::race::Goal;
use super::trie::Generators;
use crate::runtime::threads::on_deep_stack;
use crate::storage::matrix::Matrix;
use crate::{Options, Result};

/// The attempt goes on only if the trie has at least this many entries of the generators for each of its nodes.
const ENTRIES_PER_NODE: usize = 10;

/// The goal in the given order of the variables, if that takes no more than `ticks`, and `room` bytes.
pub(crate) fn at_a_glance<G: Goal>(
    ranks: &Matrix,
    request: &G::Request,
    [ticks, room]: [usize; 2],
    options: &Options,
) -> Result<Option<G::Result>> {
    let generators = Generators::new(ranks);
    let levels = Levels::new((0..ranks.columns as u32).collect(), &generators.tops);
    let attempt = |meter: &mut Meter| -> Metered<G::Result> {
        let trie = generators.trie(&levels, meter)?;
        if ENTRIES_PER_NODE * trie.len() > ranks.entries.len() {
            return Err(Stopped);
        }
        G::new(Generating::new(levels.clone(), trie).run(meter)?, request).run(meter)
    };
    on_deep_stack(levels.len(), || {
        let mut meter = Meter::new(ticks as i64, room, 0, options);
        match (attempt(&mut meter), meter.halt) {
            (_, Some(Halt::Failed(error))) => Err(error),
            (result, _) => Ok(result.ok()),
        }
    })
}
