//! The bit sets of one node of the walk, over the generators of its frame.

use crate::bits::{Destination, prefix_word};
use crate::cells::Rank;
use crate::simd::{Block, Simd};

/// `LANE[i]` is all ones in word i.
pub(super) static LANE: [Block; 65] = {
    let mut lanes = [Block::EMPTY; 65];
    let mut lane = 0;
    while lane < 8 {
        lanes[lane].0[lane] = u64::MAX;
        lane += 1;
    }
    lanes
};

/// All ones in word `lane` of a run of blocks, as seen from block number `block`.
#[inline(always)]
pub(super) fn lane_mask(lane: usize, block: usize) -> &'static Block {
    &LANE[if lane / 8 == block { lane % 8 } else { 8 }]
}

#[derive(Default)]
pub(super) struct Sets {
    /// The generators strictly below β in every variable.
    pub(super) alive: Vec<u64>,
    /// Those that are alive or a witness.
    pub(super) relevant: Vec<u64>,
    /// The number of finite b_k. Each has a slot, in the order in which they became finite.
    pub(super) slots: usize,
    /// The generators that match β only in k: for each eight slots, a block a word.
    witnesses: Vec<Block>,
}

impl Sets {
    pub(super) fn root(generators: usize) -> Self {
        let all: Vec<u64> = (0..generators.div_ceil(64)).map(|word| prefix_word(generators, word)).collect();
        Self { alive: all.clone(), relevant: all, slots: 0, witnesses: Vec::new() }
    }

    #[inline(always)]
    fn blocks(&self, block: usize) -> &[Block] {
        &self.witnesses[block * self.alive.len()..][..self.alive.len()]
    }

    /// The witnesses of a slot, where the sets are one word long.
    #[inline(always)]
    pub(super) fn single_word(&self, slot: usize) -> u64 {
        self.witnesses[slot / 8].0[slot % 8]
    }

    #[inline(always)]
    pub(super) fn first_alive(&self) -> usize {
        let word = self.alive.iter().position(|&word| word != 0).unwrap_or(0);
        64 * word + self.alive[word].trailing_zeros() as usize
    }

    /// Whether each slot but `own` has a witness in `set`, which may be shorter than the frame.
    #[inline(always)]
    pub(super) fn all_witnessed(&self, simd: impl Simd, set: &[u64], own: usize) -> bool {
        for block in 0..self.slots.div_ceil(8) {
            let mut found = simd.load(lane_mask(own, block));
            for (witnesses, &word) in self.blocks(block).iter().zip(set) {
                found = simd.or(found, simd.and(simd.load(witnesses), simd.splat(word)));
            }
            if simd.nonempty(found) != prefix_word(self.slots - 8 * block, 0) as u8 {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn reshape(&mut self, words: usize, slots: usize) {
        self.slots = slots;
        self.alive.resize(words, 0);
        self.relevant.resize(words, 0);
        if self.witnesses.len() < words * slots.div_ceil(8) {
            self.witnesses.resize(words * slots.div_ceil(8), Block::EMPTY);
        }
    }

    /// Becomes the sets of the child of `parent` that lowers the variable of `slot` to `rank`.
    #[inline(always)]
    pub(super) fn lower<R: Rank>(&mut self, simd: impl Simd, parent: &Self, column: &[[R; 64]], slot: usize, rank: R) {
        let words = column.len();
        self.reshape(words, parent.slots.max(slot + 1));
        for (word, ranks) in column.iter().enumerate() {
            let less = simd.less(ranks, rank);
            let matching = parent.alive[word] & simd.equal(ranks, rank);
            self.alive[word] = parent.alive[word] & less;
            self.relevant[word] = parent.relevant[word] & less | matching;
            for block in 0..self.slots.div_ceil(8) {
                let old = if 8 * block < parent.slots { &parent.witnesses[block * words + word] } else { &LANE[8] };
                let kept = simd.and(simd.load(old), simd.splat(less));
                let new = simd.and(simd.load(lane_mask(slot, block)), simd.splat(matching));
                self.witnesses[block * words + word] = simd.store(simd.or(kept, new));
            }
        }
    }

    /// Becomes `source` without the generators that are not relevant, as a frame of `words` words has them.
    #[inline(always)]
    pub(super) fn pack(&mut self, simd: impl Simd, source: &Self, words: usize) {
        self.reshape(words, source.slots);
        let count =
            pack_words(&source.relevant, &mut self.alive, |word, keep| simd.pack_bits(source.alive[word], keep));
        self.relevant.iter_mut().enumerate().for_each(|(word, relevant)| *relevant = prefix_word(count, word));
        for block in 0..self.slots.div_ceil(8) {
            let packed = &mut self.witnesses[block * words..][..words];
            packed.fill(Block::EMPTY);
            let mut count = 0;
            for (witnesses, &keep) in source.blocks(block).iter().zip(&source.relevant).filter(|(_, keep)| **keep != 0)
            {
                let to = Destination::after(count);
                let next = (to.word + 1).min(words - 1);
                for lane in 0..8 {
                    let (low, high) = to.spread(simd.pack_bits(witnesses.0[lane], keep));
                    packed[to.word].0[lane] |= low;
                    packed[next].0[lane] |= high;
                }
                count += keep.count_ones() as usize;
            }
        }
    }
}

/// Joins the packed words into `out`, and returns the number of their bits.
#[inline(always)]
fn pack_words(keep: &[u64], out: &mut [u64], packed: impl Fn(usize, u64) -> u64) -> usize {
    out.fill(0);
    let mut count = 0;
    for (word, &keep) in keep.iter().enumerate().filter(|(_, keep)| **keep != 0) {
        let to = Destination::after(count);
        let (low, high) = to.spread(packed(word, keep));
        out[to.word] |= low;
        out[(to.word + 1).min(out.len() - 1)] |= high;
        count += keep.count_ones() as usize;
    }
    count
}
