//! Small subtrees, many nodes at a time.
//!
//! Depth first, each node waits for the one before, and the CPU cannot foresee how many children it has. Here the
//! children of a whole group of nodes are found first, then listed without a branch, and then made in plain loops.
//! The work of neighbouring nodes overlaps.

use super::step::{Generators, Node};
use crate::engine::output::Output;
use crate::simd::Simd;
use crate::storage::bits::MEMBERS;
use crate::storage::cells::Rank;

/// The nodes of a group.
const GROUP: usize = 64;

/// Children of a group, each as 64 times the number of its parent plus its variable.
struct Picks<'a> {
    room: &'a mut [u16; PICKS],
    len: usize,
}

const PICKS: usize = 64 * GROUP + 8;

impl Picks<'_> {
    #[inline(always)]
    fn add<const BLOCKS: usize>(&mut self, parent: usize, variables: u64) {
        for (block, byte) in variables.to_le_bytes().into_iter().enumerate().take(BLOCKS) {
            let (members, first) = (&MEMBERS[usize::from(byte)], (64 * parent + 8 * block) as u16);
            let room = &mut self.room[self.len % (64 * GROUP)..][..8];
            room.iter_mut().zip(*members).for_each(|(pick, member)| *pick = first + member);
            self.len += byte.count_ones() as usize;
        }
    }

    #[inline(always)]
    fn all(&self) -> &[u16] {
        &self.room[..self.len]
    }
}

#[inline(always)]
fn parent_and_variable(pick: u16) -> (usize, usize) {
    (usize::from(pick) / 64 % GROUP, usize::from(pick) % 64)
}

pub(super) struct Levels<R, const BLOCKS: usize> {
    /// The nodes that wait are the first of `room`.
    room: Vec<Node<R, BLOCKS>>,
    waiting: usize,
    group: [Node<R, BLOCKS>; GROUP],
    picks: [[u16; PICKS]; 2],
}

impl<R: Rank, const BLOCKS: usize> Levels<R, BLOCKS> {
    pub(super) fn new() -> Self {
        Self { room: Vec::new(), waiting: 0, group: [Node::root(&[], [0; 2]); GROUP], picks: [[0; PICKS]; 2] }
    }

    #[inline(always)]
    pub(super) fn set_aside(&mut self, node: Node<R, BLOCKS>) {
        Self::more(&mut self.room, &mut self.waiting, 1)[0] = node;
    }

    /// Places for so many further nodes that wait.
    #[inline(always)]
    fn more<'a>(room: &'a mut Vec<Node<R, BLOCKS>>, waiting: &mut usize, nodes: usize) -> &'a mut [Node<R, BLOCKS>] {
        *waiting += nodes;
        if room.len() < *waiting {
            room.resize(2 * *waiting, Node::root(&[], [0; 2]));
        }
        &mut room[*waiting - nodes..*waiting]
    }

    #[inline(always)]
    pub(super) fn has_enough(&self) -> bool {
        self.waiting >= GROUP / 2
    }

    /// Emits all components below the nodes that were set aside, unless no more are wanted.
    #[inline(always)]
    pub(super) fn finish(&mut self, generators: &mut Generators<impl Simd, R, BLOCKS>, out: &mut Output) {
        while self.waiting > 0 && out.is_wanted() {
            let size = self.waiting.min(GROUP);
            self.waiting -= size;
            let [mut components, mut others] = self.picks.each_mut().map(|room| Picks { room, len: 0 });
            for (parent, (node, waiting)) in self.group.iter_mut().zip(&self.room[self.waiting..][..size]).enumerate() {
                *node = *waiting;
                let children = generators.children(node);
                components.add::<BLOCKS>(parent, children.components);
                others.add::<BLOCKS>(parent, children.others);
            }
            for (child, &pick) in Self::more(&mut self.room, &mut self.waiting, others.len).iter_mut().zip(others.all())
            {
                let (parent, u) = parent_and_variable(pick);
                generators.write_child(&self.group[parent], u, child);
            }
            out.push_each(
                components.all(),
                [generators.variables(), 8 * BLOCKS],
                #[inline(always)]
                |&pick, row| {
                    let (parent, u) = parent_and_variable(pick);
                    generators.write_component(&self.group[parent], u, row);
                },
            );
            out.charge(others.len * (1 + BLOCKS));
        }
        self.waiting = 0;
    }
}
