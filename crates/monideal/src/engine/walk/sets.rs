//! The bit sets of one node of the walk, over the generators of its frame.

use super::frame::Frame;
use crate::simd::{Block, Simd};
use crate::storage::bits::{self, prefix_word};
use crate::storage::cells::Rank;

/// `LANE[i]` is all ones in word i, and `LANE[8]` is empty.
static LANE: [Block; 9] = {
    let mut lanes = [Block::EMPTY; 9];
    let mut lane = 0;
    while lane < 8 {
        lanes[lane].0[lane] = u64::MAX;
        lane += 1;
    }
    lanes
};

/// All ones in word `lane` of a run of blocks, as seen from block number `block`.
#[inline(always)]
fn lane_mask(lane: usize, block: usize) -> &'static Block {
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
        let all = bits::prefix(generators);
        Self { alive: all.clone(), relevant: all, slots: 0, witnesses: Vec::new() }
    }

    #[inline(always)]
    fn blocks(&self, block: usize) -> &[Block] {
        &self.witnesses[block * self.alive.len()..][..self.alive.len()]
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

    /// The same test for all of up to `8 * BLOCKS` columns at once, with no branch: the set of those u in which each
    /// other finite b_k has a witness that comes before α and is below it. `finite` has the variable of each slot.
    #[inline(always)]
    pub(super) fn witnessed_columns<R: Rank, const BLOCKS: usize>(
        &self,
        simd: impl Simd,
        frame: &Frame<R>,
        alpha: usize,
        finite: &[usize],
    ) -> u64 {
        let (mut witnessed, mut support) = ([[0u64; 8]; BLOCKS], 0);
        let mut less = [Block::EMPTY; BLOCKS];
        for word in 0..=alpha / 64 {
            for u in 0..frame.columns.min(8 * BLOCKS) {
                let rank = frame.rank(u, alpha);
                less[u / 8].0[u % 8] = simd.less(frame.run(u, word), rank);
                support |= u64::from(rank != R::default()) << u;
            }
            let earlier = simd.splat(prefix_word(alpha, word));
            let mut below = [earlier; BLOCKS];
            for block in 0..BLOCKS {
                below[block] = simd.and(simd.load(&less[block]), earlier);
            }
            for (group, columns) in witnessed.iter_mut().enumerate().take(self.slots.div_ceil(8)) {
                let witnesses = &self.witnesses[group * self.alive.len() + word].0;
                for slot in 0..8 {
                    for (block, &below) in below.iter().enumerate() {
                        let some = simd.nonempty(simd.and(below, simd.splat(witnesses[slot])));
                        columns[slot] |= u64::from(some) << (8 * block);
                    }
                }
            }
        }
        finite.iter().zip(witnessed.as_flattened()).fold(support, |all, (k, columns)| all & (columns | 1 << k))
    }

    /// Takes the alive and the relevant generators of the child of `parent` that lowers `column` to `rank`.
    /// Returns the number of the relevant.
    #[inline(always)]
    pub(super) fn narrow<R: Rank>(&mut self, simd: impl Simd, parent: &Self, column: &[[R; 64]], rank: R) -> usize {
        self.alive.resize(column.len(), 0);
        self.relevant.resize(column.len(), 0);
        let (mut count, mut any_later) = (0, false);
        let old = parent.alive.iter().zip(&parent.relevant).zip(column);
        for (((&was_alive, &was_relevant), ranks), (alive, relevant)) in
            old.zip(self.alive.iter_mut().zip(&mut self.relevant)).rev()
        {
            let less = simd.less(ranks, rank);
            *alive = was_alive & less;
            // A witness after the last alive generator never comes before α.
            let useful = if any_later { u64::MAX } else { u64::MAX.unbounded_shr(alive.leading_zeros()) };
            *relevant = (was_relevant & less | was_alive & simd.equal(ranks, rank)) & useful;
            any_later |= *alive != 0;
            count += relevant.count_ones() as usize;
        }
        count
    }

    #[inline(always)]
    fn make_room(&mut self, slots: usize) {
        self.slots = slots;
        if self.witnesses.len() < self.alive.len() * slots.div_ceil(8) {
            self.witnesses.resize(self.alive.len() * slots.div_ceil(8), Block::EMPTY);
        }
    }

    /// After [`narrow`](Self::narrow): the witnesses that are still relevant, and the new ones of `slot`.
    #[inline(always)]
    pub(super) fn inherit(&mut self, simd: impl Simd, parent: &Self, slot: usize) {
        let words = self.alive.len();
        self.make_room(parent.slots.max(slot + 1));
        for (block, witnesses) in self.witnesses.chunks_exact_mut(words).take(self.slots.div_ceil(8)).enumerate() {
            if 8 * block < parent.slots {
                for ((new, old), &relevant) in witnesses.iter_mut().zip(parent.blocks(block)).zip(&self.relevant) {
                    *new = simd.store(simd.and(simd.load(old), simd.splat(relevant)));
                }
            } else {
                witnesses.fill(Block::EMPTY);
            }
        }
        let lane = simd.load(lane_mask(slot, slot / 8));
        let died =
            parent.alive.iter().zip(&self.alive).zip(&self.relevant).map(|((was, is), relevant)| was & !is & relevant);
        for (witnesses, matching) in self.witnesses[slot / 8 * words..].iter_mut().zip(died) {
            *witnesses = simd.store(simd.or(simd.load(witnesses), simd.and(lane, simd.splat(matching))));
        }
    }

    /// The sets for a frame of `count` relevant generators: a witness of k is one that has b_k.
    #[inline(always)]
    pub(super) fn recompute<R: Rank>(
        &mut self,
        simd: impl Simd,
        frame: &Frame<R>,
        count: usize,
        finite: &[usize],
        beta: &[R],
    ) {
        self.relevant.clear();
        self.relevant.extend((0..frame.words).map(|word| prefix_word(count, word)));
        self.alive.clone_from(&self.relevant);
        self.make_room(finite.len());
        for (slot, &k) in finite.iter().enumerate() {
            let blocks = &mut self.witnesses[slot / 8 * frame.words..];
            for (((ranks, block), alive), relevant) in
                frame.column(k).iter().zip(blocks).zip(&mut self.alive).zip(&self.relevant)
            {
                let matching = simd.equal(ranks, beta[k]) & relevant;
                if slot % 8 == 0 {
                    *block = Block::EMPTY;
                }
                block.0[slot % 8] = matching;
                *alive &= !matching;
            }
        }
    }
}
