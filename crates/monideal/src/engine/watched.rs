//! The paper's incremental algorithm, depth first, for many generators with few variables and few ranks each.
//!
//! The rule for children is that of the `walk`. But here a finite b_k has hundreds of witnesses, and a child keeps most
//! of them. So a node *watches* only the first witness of each, and looks for the next where a child loses that one. The
//! generators below each power are a bit set that is made once, so a look covers 512 generators in a step.

use super::output::Output;
use super::vectorized::Vectorized;
use super::{Method, Tree, work_estimate};
use crate::simd::{Block, Detected, Simd, with_simd};
use crate::storage::bits::{self, prefix_word};
use crate::storage::lists::{places, starts};
use crate::storage::matrix::{Entry, Matrix};

const PER_BLOCK: usize = 512;
/// Work is counted in steps: a test of one bit, or of one block. `bench/run.py choice` set their worth.
const STEPS_PER_TICK: usize = 5;
const STEPS_PER_LOOK: usize = 8;
/// The bits of all sets of the powers together. A path holds up to twice as many.
const MOST_BITS: usize = 1 << 29;

pub(crate) fn applies(ranks: &Matrix) -> bool {
    ranks.max_value() <= u8::MAX.into() && (ranks.powers() + ranks.columns).saturating_mul(ranks.len()) <= MOST_BITS
}

pub(crate) fn method(ranks: &Matrix) -> Box<dyn Method> {
    let (generators, blocks) = (ranks.select(&order_of_generators(ranks)), ranks.len().div_ceil(PER_BLOCK));
    let firsts = starts(ranks.maxima().into_iter().map(|top| top as usize + 1));
    let mut below = vec![Block([u64::MAX; 8]); blocks * firsts[ranks.columns]];
    for (index, row) in generators.rows().enumerate() {
        for entry in row {
            for set in (firsts[entry.column()]..).take(entry.value as usize) {
                bits::remove(&mut below[set * blocks + index / PER_BLOCK].0, index % PER_BLOCK);
            }
        }
    }
    Box::new(Powers { generators, blocks, below, firsts })
}

/// Ascending in the lex order in which rare variables count most, so that the last to come add few components.
fn order_of_generators(ranks: &Matrix) -> Vec<u32> {
    let mut moved = ranks.clone();
    moved.move_columns(ranks.columns, &places(ranks.columns_by_size(|size| size).into_iter()));
    moved.lex_order()
}

struct Powers {
    generators: Matrix,
    /// The length of a set of generators.
    blocks: usize,
    /// For each variable, and each rank from 1 to one past its highest, the generators with a lower one.
    below: Vec<Block>,
    /// The number of the first of those sets, for each variable.
    firsts: Vec<usize>,
}

impl Powers {
    #[inline(always)]
    fn below(&self, Entry { column, value }: Entry) -> &[Block] {
        &self.below[(self.firsts[column as usize] + value as usize - 1) * self.blocks..][..self.blocks]
    }
}

impl Method for Powers {
    fn root(&self, simd: Detected) -> Box<dyn Tree + '_> {
        let block =
            |block: usize| Block(std::array::from_fn(|word| prefix_word(self.generators.len(), 8 * block + word)));
        let all: Vec<Block> = (0..self.blocks).map(block).collect();
        with_simd!(simd, simd => Box::new(Vectorized::<_, _>(simd, Search {
            simd,
            powers: self,
            beta: vec![0; self.generators.columns],
            alive: all.clone(),
            relevant: all,
            path: vec![Node { alpha: 0, watches: 0, finite: 0, end: self.blocks, first_child: 0, all_watches: 0, before: Entry::new(0, 0) }],
            children: Vec::new(),
            watches: Vec::new(),
        })))
    }
}

/// A finite b_k, and its first witness.
#[derive(Clone, Copy)]
struct Watch {
    column: u32,
    witness: u32,
}

#[derive(Clone, Copy)]
struct Child {
    power: Entry,
    alpha: usize,
    /// Where its watches start.
    watches: usize,
}

#[derive(Clone, Copy)]
struct Node {
    /// The first generator that is alive.
    alpha: usize,
    /// Where its watches start, and their number.
    watches: usize,
    finite: usize,
    /// Nothing is alive from this block on.
    end: usize,
    /// The heights of the stacks before it was expanded.
    first_child: usize,
    all_watches: usize,
    /// What its parent has in the variable that it lowers.
    before: Entry,
}

struct Search<'a, S> {
    simd: S,
    powers: &'a Powers,
    /// 0 stands for ∞.
    beta: Vec<u8>,
    /// For each node on the path: the generators strictly below β, and those that are alive or a witness.
    alive: Vec<Block>,
    relevant: Vec<Block>,
    path: Vec<Node>,
    children: Vec<Child>,
    watches: Vec<Watch>,
}

/// The first member of a set in these blocks.
#[inline(always)]
fn first_member<S: Simd>(
    simd: S,
    blocks: std::ops::Range<usize>,
    ticks: &mut usize,
    set: impl Fn(usize) -> S::Words,
) -> Option<usize> {
    for block in blocks {
        let words = set(block);
        *ticks += 1;
        if let occupied @ 1.. = simd.nonempty(words) {
            let word = occupied.trailing_zeros() as usize;
            return Some(PER_BLOCK * block + 64 * word + simd.store(words).0[word].trailing_zeros() as usize);
        }
    }
    None
}

impl<S: Simd> Search<'_, S> {
    /// Pushes the watches of the child that takes this power of α, unless some other variable has no witness there.
    #[inline(always)]
    fn push_watches(&mut self, node: &Node, power: Entry, work: &mut usize) -> bool {
        let (simd, powers, first) = (self.simd, self.powers, self.watches.len());
        let (below, relevant) = (powers.below(power), &self.relevant[(self.path.len() - 1) * powers.blocks..]);
        self.watches.extend_from_within(node.watches..node.watches + node.finite);
        *work += node.finite + STEPS_PER_LOOK;
        for Watch { column, witness } in &mut self.watches[first..] {
            let block = *witness as usize / PER_BLOCK;
            if bits::contains(&below[block].0, *witness as usize % PER_BLOCK) {
                continue;
            } else if *column == power.column {
                *witness = node.alpha as u32;
                continue;
            }
            let others = powers.below(Entry { column: *column, value: self.beta[*column as usize].into() });
            let next = first_member(
                simd,
                block..node.alpha / PER_BLOCK + 1,
                work,
                #[inline(always)]
                |at| simd.without(simd.and(simd.load(&relevant[at]), simd.load(&below[at])), simd.load(&others[at])),
            );
            *work += STEPS_PER_LOOK;
            // Counting the witnesses that come after α would yield components twice.
            let Some(next) = next.filter(|&next| next < node.alpha) else {
                self.watches.truncate(first);
                return false;
            };
            *witness = next as u32;
        }
        if self.beta[power.column()] == 0 {
            self.watches.push(Watch { column: power.column, witness: node.alpha as u32 });
        }
        true
    }
}

impl<S: Simd> Tree for Search<'_, S> {
    #[inline(always)]
    fn expand(&mut self, out: &mut Output) -> u32 {
        let (simd, powers, depth) = (self.simd, self.powers, self.path.len() - 1);
        let node = self.path[depth];
        let mut work = 2 * node.end;
        for &power in powers.generators.row(node.alpha) {
            let watches = self.watches.len();
            if !self.push_watches(&node, power, &mut work) {
                continue;
            }
            let (alive, below) = (&self.alive[depth * powers.blocks..], powers.below(power));
            let first_alive = first_member(
                simd,
                node.alpha / PER_BLOCK..node.end,
                &mut work,
                #[inline(always)]
                |at| simd.and(simd.load(&alive[at]), simd.load(&below[at])),
            );
            match first_alive {
                Some(alpha) => self.children.push(Child { power, alpha, watches }),
                None => out.push(&self.beta, self.beta.len())[power.column()] = power.value as u8,
            }
        }
        out.charge(work / STEPS_PER_TICK);
        (self.children.len() - node.first_child) as u32
    }

    #[inline(always)]
    fn descend(&mut self, child: u32) {
        let (simd, blocks, depth) = (self.simd, self.powers.blocks, self.path.len());
        let parent = self.path[depth - 1];
        let Child { power, alpha, watches } = self.children[parent.first_child + child as usize];
        for sets in [&mut self.alive, &mut self.relevant] {
            sets.resize(sets.len().max((depth + 1) * blocks), Block::EMPTY);
        }
        let (was_alive, alive) = self.alive[(depth - 1) * blocks..].split_at_mut(blocks);
        let (was_relevant, relevant) = self.relevant[(depth - 1) * blocks..].split_at_mut(blocks);
        let (below, up_to) = (self.powers.below(power), self.powers.below(Entry { value: power.value + 1, ..power }));
        let (start, mut end) = (parent.alpha / PER_BLOCK, 0);
        for block in 0..start {
            relevant[block] = simd.store(simd.and(simd.load(&was_relevant[block]), simd.load(&below[block])));
        }
        for block in start..parent.end {
            let (was_alive, below) = (simd.load(&was_alive[block]), simd.load(&below[block]));
            let (kept, new) =
                (simd.and(simd.load(&was_relevant[block]), below), simd.and(was_alive, simd.load(&up_to[block])));
            (alive[block], relevant[block]) = (simd.store(simd.and(was_alive, below)), simd.store(simd.or(kept, new)));
            end = if simd.nonempty(simd.and(was_alive, below)) != 0 { block + 1 } else { end };
        }
        let before =
            Entry { value: std::mem::replace(&mut self.beta[power.column()], power.value as u8).into(), ..power };
        let (finite, first_child, all_watches) =
            (parent.finite + usize::from(before.value == 0), self.children.len(), self.watches.len());
        self.path.push(Node { alpha, watches, finite, end, first_child, all_watches, before });
    }

    fn ascend(&mut self) {
        let Some(left) = self.path.pop() else { return };
        self.beta[left.before.column()] = left.before.value as u8;
        self.children.truncate(left.first_child);
        self.watches.truncate(left.all_watches);
    }

    fn weight(&self, child: u32) -> f64 {
        let (depth, node) = (self.path.len() - 1, self.path[self.path.len() - 1]);
        let (alive, below) = (
            &self.alive[depth * self.powers.blocks..],
            self.powers.below(self.children[node.first_child + child as usize].power),
        );
        let words = (node.alpha / PER_BLOCK..node.end).flat_map(|block| alive[block].0.into_iter().zip(below[block].0));
        work_estimate(words.map(|(alive, below)| (alive & below).count_ones() as usize).sum(), 4)
    }
}
