//! One step of the walk on sets of one word.
//!
//! For α, lane u of a vector has the generators below it in x_u, so one vector test decides all children at once.
//! A b_k with several witnesses takes a test of its own, since any of them will do. The *sole* witnesses must all
//! stay, but for that of u itself, and share one test: on a generic ideal it is the only one.

use crate::engine::output::Output;
use crate::simd::{Block, Simd};
use crate::storage::bits::members;
use crate::storage::cells::Rank;

/// An α with more variables puts nearly all others at risk.
const MOST_FOR_SPARSE: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Node<R, const BLOCKS: usize> {
    beta: [[R; 8]; BLOCKS],
    /// Sets of generators: those strictly below β, those that are alive or a witness, and the sole witnesses.
    alive: u64,
    relevant: u64,
    sole_witnesses: u64,
    /// Sets of variables: those with a sole witness, and the other finite ones.
    untied: u64,
    tied: u64,
}

impl<R: Rank, const BLOCKS: usize> Node<R, BLOCKS> {
    #[inline(always)]
    pub(super) fn root(ranks: &[R], [alive, relevant]: [u64; 2]) -> Self {
        let (mut beta, mut tied) = ([[R::default(); 8]; BLOCKS], 0);
        for (k, (own, &rank)) in beta.as_flattened_mut().iter_mut().zip(ranks).enumerate() {
            *own = rank;
            tied |= u64::from(rank != R::default()) << k;
        }
        Self { beta, alive, relevant, sole_witnesses: 0, untied: 0, tied }
    }

    #[inline(always)]
    pub(super) fn alive(&self) -> u32 {
        self.alive.count_ones()
    }

    #[inline(always)]
    fn alpha(&self) -> usize {
        self.alive.trailing_zeros() as usize % 64
    }

    /// Takes note of all witnesses of k.
    #[inline(always)]
    fn classify(&mut self, k: usize, witnesses: u64) {
        let if_sole = u64::from(witnesses.count_ones() == 1).wrapping_neg();
        self.sole_witnesses |= witnesses & if_sole;
        self.untied = self.untied & !(1 << k) | 1 << k & if_sole;
        self.tied = (self.tied | 1 << k) & !self.untied;
    }
}

/// The children of a node, by their variables.
pub(super) struct Children {
    pub(super) components: u64,
    pub(super) others: u64,
}

/// What is known of each α, from when it is first met.
pub(super) struct Table<const BLOCKS: usize> {
    /// For each variable u, the generators with g_u < a_u.
    less: [[Block; BLOCKS]; 64],
    /// The variables with a_u > 0.
    support: [u64; 64],
    /// The variables that can lose a witness to a child: those of the earlier generators that reach α somewhere.
    at_risk: [u64; 64],
}

impl<const BLOCKS: usize> Table<BLOCKS> {
    pub(super) fn new() -> Self {
        Self { less: [[Block::EMPTY; BLOCKS]; 64], support: [0; 64], at_risk: [0; 64] }
    }
}

pub(super) struct Generators<'a, S, R, const BLOCKS: usize> {
    simd: S,
    columns: &'a [[R; 64]],
    table: &'a mut Table<BLOCKS>,
    tabulated: u64,
}

impl<'a, S: Simd, R: Rank, const BLOCKS: usize> Generators<'a, S, R, BLOCKS> {
    /// In fewer variables, nearly all are at risk at every step.
    const IS_WIDE: bool = BLOCKS > 2;

    #[inline(always)]
    pub(super) fn new(simd: S, columns: &'a [[R; 64]], table: &'a mut Table<BLOCKS>) -> Self {
        Self { simd, columns: &columns[..columns.len().min(8 * BLOCKS)], table, tabulated: 0 }
    }

    #[inline(always)]
    fn tabulate(&mut self, alpha: usize) {
        self.tabulated |= 1 << alpha;
        let mut support = 0;
        for (u, ranks) in self.columns.iter().enumerate() {
            self.table.less[alpha][u / 8].0[u % 8] = self.simd.less(ranks, ranks[alpha]);
            support |= u64::from(ranks[alpha] != R::default()) << u;
        }
        self.table.support[alpha] = support;
        self.table.at_risk[alpha] = u64::MAX;
        if Self::IS_WIDE && support.count_ones() <= MOST_FOR_SPARSE {
            let less = |u: usize| self.table.less[alpha][u / 8].0[u % 8];
            let reaching = members(support).fold(0, |set, u| set | !less(u)) & ((1 << alpha) - 1);
            let mut at_risk = 0;
            for (k, ranks) in self.columns.iter().enumerate() {
                at_risk |= u64::from(!self.simd.equal(ranks, R::default()) & reaching != 0) << k;
            }
            self.table.at_risk[alpha] = at_risk;
        }
    }

    /// The variables u in which one of `set` is below α.
    #[inline(always)]
    fn any_below(&self, set: u64, alpha: usize) -> u64 {
        let (simd, mut variables) = (self.simd, 0);
        for (block, less) in self.table.less[alpha].iter().enumerate() {
            variables |= u64::from(simd.nonempty(simd.and(simd.load(less), simd.splat(set)))) << (8 * block);
        }
        variables
    }

    /// The variables whose child loses a sole witness besides its own, which is never below α.
    #[inline(always)]
    fn losing_a_sole_witness(&self, node: &Node<R, BLOCKS>, alpha: usize) -> u64 {
        let (simd, mut some, mut several) = (self.simd, 0, 0);
        for (block, less) in self.table.less[alpha].iter().enumerate() {
            let lost = simd.without(simd.splat(node.sole_witnesses), simd.load(less));
            some |= u64::from(simd.nonempty(lost)) << (8 * block);
            several |= u64::from(simd.nonempty(simd.and(lost, simd.decrement(lost)))) << (8 * block);
        }
        several | some & !node.untied
    }

    /// The child for u exists if each other finite b_k has a witness that comes before α and is below it in x_u.
    #[inline(always)]
    pub(super) fn children(&mut self, node: &mut Node<R, BLOCKS>) -> Children {
        let alpha = node.alpha();
        if self.tabulated >> alpha & 1 == 0 {
            self.tabulate(alpha);
        }
        let mut children = self.table.support[alpha] & !self.losing_a_sole_witness(node, alpha);
        for k in members(if Self::IS_WIDE { node.tied & self.table.at_risk[alpha] } else { node.tied }) {
            let witnesses = self.simd.equal(&self.columns[k], node.beta[k / 8 % BLOCKS][k % 8]) & node.relevant;
            children &= self.any_below(witnesses & ((1 << alpha) - 1), alpha) | 1 << k;
            node.classify(k, witnesses);
        }
        let keeping_some = self.any_below(node.alive, alpha);
        Children { components: children & !keeping_some, others: children & keeping_some }
    }

    /// After [`children`](Self::children). It is made in its place: a copy would have to wait for the write to β.
    #[inline(always)]
    pub(super) fn write_child(&self, parent: &Node<R, BLOCKS>, u: usize, child: &mut Node<R, BLOCKS>) {
        let (alpha, column) = (parent.alpha(), &self.columns[u]);
        let (less, rank) = (self.table.less[alpha][u / 8].0[u % 8], column[alpha]);
        let witnesses = parent.alive & self.simd.equal(column, rank);
        *child = Node {
            alive: parent.alive & less,
            relevant: parent.relevant & less | witnesses,
            sole_witnesses: parent.sole_witnesses & less,
            ..*parent
        };
        child.classify(u, witnesses);
        child.beta[u / 8][u % 8] = rank;
    }

    #[inline(always)]
    pub(super) fn variables(&self) -> usize {
        self.columns.len()
    }

    /// `row` has whole blocks.
    #[inline(always)]
    pub(super) fn write_component(&self, parent: &Node<R, BLOCKS>, u: usize, row: &mut [R]) {
        row.copy_from_slice(parent.beta.as_flattened());
        row[u % (8 * BLOCKS)] = self.columns[u][parent.alpha()];
    }

    #[inline(always)]
    pub(super) fn emit(&self, parent: &Node<R, BLOCKS>, u: usize, out: &mut Output) {
        let rank = self.columns[u][parent.alpha()];
        out.push(parent.beta.as_flattened(), self.columns.len())[u] = rank;
    }
}
