//! Rudell's sifting, on the trie of the generators: each variable in turn moves to where the trie is narrowest.
//!
//! The width at a cut is the number of distinct subtrees below it. The ideals there are sums of those, so a narrow trie
//! is the best sign of a small diagram that is cheap to get. Here every subtree has a node at every level that it
//! passes, so a layer's length is its width, and swapping two levels rewrites those two layers and nothing else.
//! A pass costs about the sum of the widths for each variable.

use crate::diagram::levels::Levels;
use crate::diagram::meter::{Meter, Metered};
use crate::diagram::nodes::{BOTTOM, Dag, EMPTY, Id, Layering, UNIT};
use crate::storage::arranging::Arrange;

/// A variable stops moving on where the cost has grown by this factor, or after this many places.
const GROWTH: f64 = 1.1;
const FARTHEST: usize = 400;
/// What a swap costs beside its nodes, at a tick each.
const TICKS_PER_SWAP: usize = 3;

/// The places of a node's two children in the next layer.
type Children = [u32; 2];

/// The sum of the widths of a trie.
pub(in crate::diagram) fn area(trie: &Dag, levels: &Levels) -> usize {
    let mut first_seen = vec![levels.len() as u32; trie.len()];
    first_seen[trie.root as usize] = 0;
    for node in &trie.nodes[UNIT as usize + 1..] {
        for child in [node.low, node.high] {
            first_seen[child as usize] = first_seen[child as usize].min(node.level + 1);
        }
    }
    let last = |level: u32| levels.len().min(level as usize + 1);
    trie.nodes.iter().zip(first_seen).map(|(node, first)| last(node.level) - first as usize).sum()
}

/// About what a pass over a trie of this area costs.
pub(in crate::diagram) fn pass_ticks(area: usize, levels: &Levels) -> usize {
    area.saturating_mul(levels.len().min(FARTHEST))
}

/// A variable, and its layers: one for each of its powers.
struct Block {
    column: u32,
    layers: Vec<Vec<Children>>,
}

impl Block {
    /// The widest cuts decide the size of a diagram, so they weigh most.
    fn cost(&self) -> f64 {
        let width = self.layers[0].len() as f64;
        width * width * width
    }
}

/// One pass over all variables.
pub(in crate::diagram) struct Sifting {
    blocks: Vec<Block>,
    /// The terminals that the last layer points to.
    bottom: Vec<Id>,
    /// The columns that are still to move, the next one last.
    waiting: Vec<u32>,
    swapper: Swapper,
}

impl Sifting {
    pub(in crate::diagram) fn new(trie: &Dag, levels: &Levels, meter: &mut Meter) -> Metered<Self> {
        let area = area(trie, levels);
        meter.hold(area.saturating_mul(2 * size_of::<Children>()))?;
        meter.overdraw(area);
        let (mut blocks, mut cut) = (Vec::<Block>::new(), vec![trie.root]);
        let mut places = vec![(BOTTOM, 0); trie.len()];
        for level in 0..levels.len() as u32 {
            let mut next = Vec::new();
            let mut place_of = |id: Id| {
                if places[id as usize].0 != level {
                    places[id as usize] = (level, next.len() as u32);
                    next.push(id);
                }
                places[id as usize].1
            };
            let children = |&id: &Id| if trie[id].level == level { [trie[id].low, trie[id].high] } else { [id, EMPTY] };
            let layer = cut.iter().map(children).map(|children| children.map(&mut place_of)).collect();
            match blocks.last_mut().filter(|block| block.column == levels.power(level).column) {
                Some(block) => block.layers.push(layer),
                None => blocks.push(Block { column: levels.power(level).column, layers: vec![layer] }),
            }
            cut = next;
        }

        // The variables at which the width changes most have most to gain, and go first.
        let widths: Vec<usize> = blocks.iter().map(|block| block.layers[0].len()).chain([cut.len()]).collect();
        let mut places: Vec<usize> = (0..blocks.len()).collect();
        places.arrange_by(|&place| !widths[place].abs_diff(widths[place + 1]));
        let waiting = places.into_iter().rev().map(|place| blocks[place].column).collect();
        Ok(Self { blocks, bottom: cut, waiting, swapper: Swapper::default() })
    }

    pub(in crate::diagram) fn bytes(&self) -> usize {
        self.blocks.iter().flat_map(|block| &block.layers).map(|layer| layer.capacity() * size_of::<Children>()).sum()
    }

    /// Goes on to the end of the pass, if the meter lets it. Returns the new order, and the trie in it.
    pub(in crate::diagram) fn run(&mut self, meter: &mut Meter) -> Metered<(Vec<u32>, Dag)> {
        while let Some(column) = self.waiting.pop() {
            self.sift(column);
            meter.spend(std::mem::take(&mut self.swapper.ticks) + self.blocks.len() / 8)?;
        }
        Ok((self.blocks.iter().map(|block| block.column).collect(), self.trie()))
    }

    fn sift(&mut self, column: u32) {
        let Some(start) = self.blocks.iter().position(|block| block.column == column) else { return };
        let (mut place, mut cost) = (start, self.blocks.iter().map(Block::cost).sum::<f64>());
        let (mut best_place, mut best_cost) = (place, cost);
        let mut ends = [start.saturating_sub(FARTHEST), (start + FARTHEST).min(self.blocks.len() - 1)];
        ends.arrange_by(|end| end.abs_diff(start));
        for end in ends {
            while place != end && (cost <= GROWTH * best_cost || place.abs_diff(end) >= start.abs_diff(end)) {
                cost += self.step(&mut place, end);
                if cost < best_cost {
                    (best_place, best_cost) = (place, cost);
                }
            }
        }
        while place != best_place {
            self.step(&mut place, best_place);
        }
    }

    /// Moves the variable at `place` one place towards `target`, and returns the change of the cost.
    fn step(&mut self, place: &mut usize, target: usize) -> f64 {
        let first = if target < *place { *place - 1 } else { *place };
        *place = if target < *place { *place - 1 } else { *place + 1 };
        let [upper, lower, ..] = &mut self.blocks[first..] else { unreachable!("the target is a place") };
        let before = lower.cost();
        // Each layer of the lower variable rises past all those of the upper one.
        for rising in &mut lower.layers {
            for sinking in upper.layers.iter_mut().rev() {
                self.swapper.swap(sinking, rising);
                std::mem::swap(sinking, rising);
            }
        }
        std::mem::swap(upper, lower);
        lower.cost() - before
    }

    fn trie(&self) -> Dag {
        let layers: Vec<&Vec<Children>> = self.blocks.iter().flat_map(|block| &block.layers).collect();
        let (mut nodes, mut below) = (Layering::new(), self.bottom.clone());
        for (level, layer) in layers.into_iter().enumerate().rev() {
            nodes.start_level(level);
            below = layer.iter().map(|&[low, high]| nodes.node(below[low as usize], below[high as usize])).collect();
        }
        nodes.into_dag(below[0])
    }
}

/// The scratch space of swaps, and their cost so far.
#[derive(Default)]
struct Swapper {
    layer: Vec<Children>,
    /// An open hash table of places in `layer`.
    slots: Vec<u32>,
    ticks: usize,
}

impl Swapper {
    /// Makes `upper` test the power that `lower` did, and the other way round. The layers around them stay right.
    fn swap(&mut self, upper: &mut [Children], lower: &mut Vec<Children>) {
        let Self { layer, slots, ticks } = self;
        let (size, mut len) = ((4 * upper.len()).next_power_of_two(), 0);
        slots.clear();
        slots.resize(size, u32::MAX);
        layer.resize(2 * upper.len(), [0; 2]);
        let (slots, new) = (&mut slots[..size], &mut layer[..]);
        // No CPU can foresee whether a node is new. So each is written behind the others, and an empty slot leads there.
        let mut place_of = |children: Children| {
            let key = u64::from(children[1]) << 32 | u64::from(children[0]);
            let mut slot = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - size.trailing_zeros())) as usize;
            new[len as usize] = children;
            while new[slots[slot].min(len) as usize] != children {
                slot = (slot + 1) & (size - 1);
            }
            slots[slot] = slots[slot].min(len);
            len += u32::from(slots[slot] == len);
            slots[slot]
        };
        for node in upper.iter_mut() {
            let (low, high) = (lower[node[0] as usize], lower[node[1] as usize]);
            *node = [place_of([low[0], high[0]]), place_of([low[1], high[1]])];
        }
        layer.truncate(len as usize);
        std::mem::swap(lower, layer);
        *ticks += upper.len() + TICKS_PER_SWAP;
    }
}
