//! A diagram of sets as bytes.
//!
//! After the mark come numbers of 32 bits, little-endian: the version, the number of columns, their order, the root, and
//! the level, low and high of each node but the two terminals. The last eight bytes are the XXH64 of all before.

use super::levels::Levels;
use super::nodes::{Dag, EMPTY, Node, Nodes, UNIT};
use super::results::Diagram;
use crate::{Error, Result};

const MARK: &[u8] = b"monideal transversals\n";
const VERSION: u32 = 1;

fn checksum(bytes: &[u8]) -> [u8; 8] {
    twox_hash::XxHash64::oneshot(0, bytes).to_le_bytes()
}

impl Diagram {
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let head = [&[VERSION, self.order().len() as u32], self.order(), &[self.dag.root]].concat();
        let nodes = self.dag.nodes[UNIT as usize + 1..].iter().flat_map(|node| [node.level, node.low, node.high]);
        let mut bytes = MARK.to_vec();
        bytes.extend(head.into_iter().chain(nodes).flat_map(u32::to_le_bytes));
        bytes.extend(checksum(&bytes));
        bytes
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let damaged = || Error::Argument("the stored transversals are damaged".into());
        let (body, sum) = bytes.split_last_chunk().ok_or_else(damaged)?;
        let (words, rest) = body.strip_prefix(MARK).ok_or_else(damaged)?.as_chunks();
        let words: Vec<u32> = words.iter().map(|&word| u32::from_le_bytes(word)).collect();
        match words.split_first().filter(|_| rest.is_empty() && *sum == checksum(body)) {
            Some((&VERSION, words)) => Self::of_words(words).ok_or_else(damaged),
            Some((version, _)) => Err(Error::Argument(format!(
                "the stored transversals have version {version}, and need a later release of monideal"
            ))),
            None => Err(damaged()),
        }
    }

    fn of_words(words: &[u32]) -> Option<Self> {
        let (&columns, words) = words.split_first()?;
        let (order, words) = words.split_at_checked(columns as usize)?;
        let (&root, words) = words.split_first()?;
        let ((triples, []), mut nodes) = (words.as_chunks(), Nodes::new().into_dag(UNIT).nodes) else { return None };
        for &[level, low, high] in triples {
            let lies_below = |child: u32| nodes.get(child as usize).is_some_and(|child| child.level > level);
            (level < columns && high != EMPTY && lies_below(low) && lies_below(high)).then_some(())?;
            nodes.push(Node { level, low, high });
        }
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        (sorted.into_iter().eq(0..columns) && (root as usize) < nodes.len())
            .then(|| Self::new(Levels::of_sets(order.to_vec(), order.len()), Dag { nodes, root }))
    }
}
