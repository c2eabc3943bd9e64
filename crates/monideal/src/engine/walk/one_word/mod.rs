//! The walk below a node with at most 64 relevant generators, in at most 64 variables.
//!
//! Every set is one word, the witness sets sit side by side in vectors, and one vector test for each finite b_k
//! decides all children at once.

use std::array::from_fn;

use super::sets::lane_mask;
use crate::engine::Shortcut;
use crate::engine::output::Output;
use crate::simd::{Block, Simd};
use crate::storage::bits::members;
use crate::storage::cells::Rank;

/// The memory of the kernel, for `BLOCKS` blocks of eight variables.
struct Kernel<R, const BLOCKS: usize> {
    /// For each α and variable u, the generators with g_u < a_u. Filled when α is first met.
    less: [[Block; BLOCKS]; 64],
    /// For each α, the variables with a_u > 0.
    support: [u64; 64],
    tabulated: u64,
    /// The nodes that have children left. At least one generator dies at each level.
    stack: [Node<R, BLOCKS>; 65],
    /// For each depth of the current path, the children and the one that was taken.
    trail: [(u64, usize); 65],
}

#[derive(Clone, Copy)]
struct Node<R, const BLOCKS: usize> {
    witnesses: [Block; BLOCKS],
    beta: [[R; 8]; BLOCKS],
    finite: u64,
    alive: u64,
    /// The variables of the children that are not components: all of them, and those not yet entered.
    children: u64,
    waiting: u64,
    depth: usize,
}

impl<R: Rank, const BLOCKS: usize> Node<R, BLOCKS> {
    fn empty() -> Self {
        let (witnesses, beta) = ([Block::EMPTY; BLOCKS], [[R::default(); 8]; BLOCKS]);
        Self { witnesses, beta, finite: 0, alive: 0, children: 0, waiting: 0, depth: 0 }
    }
}

/// The kernel for the number of variables, made when it is first needed.
#[derive(Default)]
pub(super) struct OneWord(Option<Box<dyn std::any::Any>>);

impl OneWord {
    /// `sets` are the alive and the relevant generators.
    pub(super) fn search<R: Rank>(
        &mut self,
        simd: impl Simd,
        columns: &[[R; 64]],
        beta: &[R],
        sets: [u64; 2],
        out: &mut Output,
    ) -> Shortcut {
        macro_rules! with_blocks {
            ($blocks:literal) => {{
                let kernel = self.0.get_or_insert_with(|| Kernel::<R, $blocks>::boxed());
                let kernel: &mut Kernel<R, $blocks> = kernel.downcast_mut().expect("the variables do not change");

                simd.vectorize(
                    #[inline(always)]
                    || {
                        kernel.start(simd, columns, beta, sets);
                        kernel.run(simd, columns, out)
                    },
                )
            }};
        }
        match columns.len() {
            0..=8 => with_blocks!(1),
            9..=16 => with_blocks!(2),
            17..=32 => with_blocks!(4),
            33..=64 => with_blocks!(8),
            _ => Shortcut::Unavailable,
        }
    }
}

impl<R: Rank, const BLOCKS: usize> Kernel<R, BLOCKS> {
    /// Inlined, its large value would make every search probe the pages of a stack frame of that size.
    #[cold]
    #[inline(never)]
    fn boxed() -> Box<Self> {
        Box::new(Self::new())
    }

    fn new() -> Self {
        let less = [[Block::EMPTY; BLOCKS]; 64];
        Self { less, support: [0; 64], tabulated: 0, stack: [Node::empty(); 65], trail: [(0, 0); 65] }
    }

    #[inline(always)]
    fn start(&mut self, simd: impl Simd, columns: &[[R; 64]], beta: &[R], [alive, relevant]: [u64; 2]) {
        self.tabulated = 0;
        let (root, mut finite) = (&mut self.stack[0], 0);
        for (k, (&rank, ranks)) in beta.iter().zip(columns).enumerate().take(8 * BLOCKS) {
            let is_finite = rank != R::default();
            root.beta[k / 8][k % 8] = rank;
            root.witnesses[k / 8].0[k % 8] = if is_finite { simd.equal(ranks, rank) & relevant } else { 0 };
            finite |= u64::from(is_finite) << k;
        }
        (root.alive, root.finite, root.depth) = (alive, finite, 0);
    }

    #[inline(always)]
    fn run(&mut self, simd: impl Simd, columns: &[[R; 64]], out: &mut Output) -> Shortcut {
        let mut top = 0;
        loop {
            top += usize::from(self.expand(simd, columns, top, out));
            if top == 0 {
                return Shortcut::Finished;
            }
            let parent = &mut self.stack[top - 1];
            let (u, alpha) = (parent.waiting.trailing_zeros() as usize, parent.alive.trailing_zeros() as usize % 64);
            parent.waiting &= parent.waiting - 1;
            // The last child takes its parent's place, so that nothing has to be popped.
            top -= usize::from(parent.waiting == 0);
            let (less, rank) = (self.less[alpha][u / 8].0[u % 8], columns[u][alpha]);
            let (kept, matching) = (simd.splat(less), simd.splat(parent.alive & simd.equal(&columns[u], rank)));
            let witnesses = from_fn(|block| {
                let new = simd.and(simd.load(lane_mask(u, block)), matching);
                simd.store(simd.or(simd.and(simd.load(&parent.witnesses[block]), kept), new))
            });
            self.trail[parent.depth] = (parent.children, u);
            let (finite, alive, depth) = (parent.finite | 1 << u, parent.alive & less, parent.depth + 1);
            self.stack[top] = Node { witnesses, beta: parent.beta, finite, alive, children: 0, waiting: 0, depth };
            self.stack[top].beta[u / 8][u % 8] = rank;
            if out.tick(1 + BLOCKS) {
                let number = |&(children, u): &(u64, usize)| (children & ((1 << u) - 1)).count_ones();
                return Shortcut::Interrupted(self.trail[..depth].iter().map(number).collect());
            }
        }
    }

    /// Emits the children of the node at `top` that are components. Returns whether it has others.
    #[inline(always)]
    fn expand(&mut self, simd: impl Simd, columns: &[[R; 64]], top: usize, out: &mut Output) -> bool {
        let alpha = self.stack[top].alive.trailing_zeros() as usize % 64;
        if self.tabulated >> alpha & 1 == 0 {
            self.tabulate(simd, columns, alpha);
        }
        let (node, less) = (&mut self.stack[top], &self.less[alpha]);
        // Lane u also gets the witnesses of u itself, so that b_u passes the test that is meant for the others.
        let earlier = simd.splat((1 << alpha) - 1);
        let lanes: [_; BLOCKS] =
            from_fn(|block| simd.and(simd.or(simd.load(&less[block]), simd.load(&node.witnesses[block])), earlier));
        let mut children = self.support[alpha];
        for k in members(node.finite) {
            children &= meeting(simd, &lanes, node.witnesses[k / 8 % BLOCKS].0[k % 8]);
        }
        let keeping_some = meeting::<_, BLOCKS>(simd, &from_fn(|block| simd.load(&less[block])), node.alive);
        for u in members(children & !keeping_some) {
            out.push(node.beta.as_flattened(), columns.len())[u] = columns[u][alpha];
        }
        node.children = children & keeping_some;
        node.waiting = node.children;
        node.children != 0
    }

    #[inline(always)]
    fn tabulate(&mut self, simd: impl Simd, columns: &[[R; 64]], alpha: usize) {
        self.tabulated |= 1 << alpha;
        let mut support = 0;
        for (u, ranks) in columns.iter().enumerate().take(8 * BLOCKS) {
            self.less[alpha][u / 8].0[u % 8] = simd.less(ranks, ranks[alpha]);
            support |= u64::from(ranks[alpha] != R::default()) << u;
        }
        self.support[alpha] = support;
    }
}

/// The lanes whose set meets `set`.
#[inline(always)]
fn meeting<S: Simd, const BLOCKS: usize>(simd: S, lanes: &[S::Words; BLOCKS], set: u64) -> u64 {
    let mut mask = 0;
    for (block, &sets) in lanes.iter().enumerate() {
        mask |= u64::from(simd.nonempty(simd.and(sets, simd.splat(set)))) << (8 * block);
    }
    mask
}
