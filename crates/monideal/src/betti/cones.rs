//! A resolution by iterated mapping cones, as a tree with shared nodes: the Mayer–Vietoris tree.
//!
//! A node is an ideal (m₁, m₂, …). Its edge k carries mₖ, and leads to (m₁, …, mₖ₋₁) : mₖ. The variables among the
//! generators of that colon stay on the edge, since their resolution is the Koszul complex. A path, with any subset of
//! the variables on its edges, is a *candidate*: its index counts the edges and those variables, and its multidegree is
//! their product. The candidates generate a free resolution, which need not be minimal.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Problem;
use super::budget::{Budget, LEVELS_PER_FRAME};
use super::polarized::Polarized;
use super::sets::{Set, Squarefree};
use crate::runtime::threads::on_deep_stack;
use crate::storage::arranging::Arrange;
use crate::{Error, Result};

/// The node of the zero ideal, which has no edges.
pub(super) const LEAF: u32 = 0;
/// What a listing spends on a candidate, with its share of the homology.
pub(super) const TICKS_PER_CANDIDATE: f64 = 8.0;
/// Once one order is done, the others together get this share of the time of its listing.
const SHARE_FOR_OTHER_ORDERS: f64 = 0.25;
const FIRST_TURN: u64 = 1 << 18;

pub(super) struct Edge<S> {
    pub(super) generator: S,
    pub(super) linear: S,
    pub(super) child: u32,
}

pub(super) struct Node<S> {
    edges: Range<usize>,
    /// That of its generators, which every candidate below divides.
    pub(super) lcm: S,
    pub(super) candidates: f64,
}

/// Each node comes after its children, so the root is the last.
pub(super) struct Cones<S> {
    pub(super) ideal: Polarized<S>,
    pub(super) nodes: Vec<Node<S>>,
    edges: Vec<Edge<S>>,
    /// Whether it is known that no candidates cancel.
    pub(super) is_minimal: bool,
}

/// How the generators of each node are sorted.
#[derive(Clone, Copy, PartialEq)]
enum Sorting {
    /// It suits generic ideals.
    Lex,
    ByDegree,
}

/// The work on the tree in one order. It can pause, and keeps the nodes that are done.
struct Building<S> {
    cones: Cones<S>,
    sorting: Sorting,
    known: FxHashMap<Vec<S>, u32>,
    edges_of_root: Vec<Edge<S>>,
    bytes: usize,
    ticks: u64,
}

impl<S: Set> Cones<S> {
    /// The tree with the fewest candidates among those of a few orders. They can differ by a factor of 30 and more.
    pub(super) fn in_best_order(problem: Problem, budget: &Budget) -> Result<Self> {
        let (given, ranks) = (Vec::from_iter(0..problem.ranks.columns as u32), problem.ranks);
        let (mut by_weight, mut sums) = (given.clone(), vec![0; ranks.columns]);
        ranks.entries.iter().for_each(|entry| sums[entry.column()] += entry.value as usize);
        by_weight.arrange_by(|&column| !sums[column as usize]);
        let mut orders = vec![(&by_weight, Sorting::ByDegree), (&given, Sorting::Lex)];
        // With few ties, lex order is the likeliest.
        if ranks.entries.len() < 4 * problem.steps.len() {
            orders.swap(0, 1);
        }
        if by_weight != given {
            orders.extend([(&given, Sorting::ByDegree), (&by_weight, Sorting::Lex)]);
        }
        let depth = ranks.len().min(problem.steps.len());
        on_deep_stack(LEVELS_PER_FRAME * depth, || {
            let start =
                |&(order, sorting): &(&Vec<u32>, Sorting)| Building::new(Polarized::new(problem, order), sorting);
            best_of(orders.iter().map(start), budget)
        })
    }

    pub(super) fn root(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    pub(super) fn candidates(&self) -> f64 {
        self.nodes[self.root() as usize].candidates
    }

    #[inline]
    pub(super) fn edges_of(&self, node: u32) -> &[Edge<S>] {
        &self.edges[self.nodes[node as usize].edges.clone()]
    }

    fn add_node(&mut self, edges: &mut Vec<Edge<S>>) -> u32 {
        let lcm = edges.iter().fold(S::default(), |lcm, edge| lcm.union(&edge.generator));
        let below = |edge: &Edge<S>| subsets_of(&edge.linear) * self.nodes[edge.child as usize].candidates;
        let candidates = 1.0 + edges.iter().map(below).sum::<f64>();
        self.nodes.push(Node { edges: self.edges.len()..self.edges.len() + edges.len(), lcm, candidates });
        self.edges.append(edges);
        self.root()
    }

    /// Candidates cancel only between neighbouring rows of the table, in which each bit has degree 1. With linear
    /// quotients in ascending degree, they never do.
    fn cannot_cancel(&self) -> bool {
        let of_root = self.edges_of(self.root());
        if of_root.iter().all(|edge| edge.child == LEAF) && of_root.is_sorted_by_key(|edge| edge.generator.len()) {
            return true;
        }
        // As bits, the rows of the candidates of each node, unless there are too many.
        let mut rows: Vec<Option<u128>> = Vec::with_capacity(self.nodes.len());
        let rows_of = |edges: &[Edge<S>], rows: &[Option<u128>]| {
            edges.iter().try_fold(0, |all, edge| {
                let (below, shift) = (rows[edge.child as usize]? | 1, edge.generator.len() - 1);
                (shift <= below.leading_zeros() as usize).then(|| all | below << shift)
            })
        };
        (0..=self.root()).for_each(|node| rows.push(rows_of(self.edges_of(node), &rows)));
        rows[self.root() as usize].is_some_and(|rows| rows & rows >> 1 == 0)
    }
}

pub(super) fn subsets_of(set: &impl Set) -> f64 {
    f64::from_bits((1023 + set.len().min(1000) as u64) << 52)
}

/// The orders take turns that double, and start when their first comes.
fn best_of<S: Set>(mut unstarted: impl Iterator<Item = Building<S>>, budget: &Budget) -> Result<Cones<S>> {
    let (mut waiting, mut best, mut spent, mut turn) =
        (std::collections::VecDeque::new(), None::<Cones<S>>, 0, FIRST_TURN);
    let (mut unpaid, mut first_ticks, start) = (0, 0, std::time::Instant::now());
    loop {
        let worth = best
            .as_ref()
            .map_or(f64::INFINITY, |best| SHARE_FOR_OTHER_ORDERS * TICKS_PER_CANDIDATE * best.candidates());
        let left = (worth as u64).saturating_sub(spent - first_ticks);
        let is_over = best.as_ref().is_some_and(|best| best.is_minimal || left < first_ticks / 2);
        let Some(mut building) = (!is_over).then(|| unstarted.next().or_else(|| waiting.pop_front())).flatten() else {
            break;
        };
        // A turn is a few times what the root alone takes.
        turn = turn.max(building.ticks).max(S::COST * (building.cones.ideal.generators.len() as u64).pow(2) / 2);
        let (before, room) = (building.ticks, waiting.iter().map(|other: &Building<S>| other.bytes).sum());
        let ending = building.advance(before + turn.min(left), room, &mut unpaid, budget);
        spent += building.ticks - before;
        match ending? {
            false => waiting.push_back(building),
            true if best
                .as_ref()
                .is_none_or(|best| building.cones.is_minimal || building.cones.candidates() < best.candidates()) =>
            {
                first_ticks = if best.is_none() { spent } else { first_ticks };
                best = Some(building.cones);
            }
            true => {}
        }
    }
    budget.options.record("cones", spent, start, best.as_ref().is_some_and(|best| best.is_minimal));
    best.ok_or(Error::Incomplete)
}

impl<S: Set> Building<S> {
    fn new(ideal: Polarized<S>, sorting: Sorting) -> Self {
        let leaf = Node { edges: 0..0, lcm: S::default(), candidates: 1.0 };
        let mut cones = Cones { ideal, nodes: vec![leaf], edges: Vec::new(), is_minimal: false };
        sorting.sort(&mut cones.ideal.generators);
        Self { cones, sorting, known: FxHashMap::default(), edges_of_root: Vec::new(), bytes: 0, ticks: 0 }
    }

    /// Works until its ticks reach `until`, and tells whether it is done. Other work holds `held` bytes.
    fn advance(&mut self, until: u64, held: usize, unpaid: &mut u64, budget: &Budget) -> Result<bool> {
        let (generators, mut edges) =
            (std::mem::take(&mut self.cones.ideal.generators), std::mem::take(&mut self.edges_of_root));
        let mut goes_on = |own: &mut Self, ticks: u64| {
            (own.ticks, *unpaid) = (own.ticks + ticks, *unpaid + ticks);
            budget.collect(unpaid).and_then(|()| budget.options.check_memory(held + own.bytes))?;
            Ok(own.ticks <= until)
        };
        let is_done = self.add_edges(&generators, &mut edges, &mut goes_on)?;
        self.cones.ideal.generators = generators;
        if is_done {
            self.cones.add_node(&mut edges);
            self.cones.is_minimal = self.cones.cannot_cancel();
        }
        self.edges_of_root = edges;
        Ok(is_done)
    }

    /// Completes the edges of a node, unless it has to pause.
    fn add_edges(
        &mut self,
        generators: &[S],
        edges: &mut Vec<Edge<S>>,
        goes_on: &mut dyn FnMut(&mut Self, u64) -> Result<bool>,
    ) -> Result<bool> {
        for (place, generator) in generators.iter().enumerate().skip(edges.len()) {
            let Squarefree { linear, mut others } =
                Squarefree::default().plus(generators[..place].iter().rev(), generator);
            let steps = (place + 16) * (4 + others.len()) / 4;
            if !goes_on(self, S::COST * steps as u64 / 8)? {
                return Ok(false);
            }
            self.sorting.sort(&mut others);
            let child = match self.known.get(&others) {
                _ if others.is_empty() => LEAF,
                Some(&known) => known,
                None => {
                    let mut below = Vec::with_capacity(others.len());
                    if !self.add_edges(&others, &mut below, goes_on)? {
                        return Ok(false);
                    }
                    let child = self.cones.add_node(&mut below);
                    self.bytes += 128 + 6 * others.iter().map(S::bytes).sum::<usize>();
                    self.known.insert(others, child);
                    child
                }
            };
            edges.push(Edge { generator: generator.clone(), linear, child });
        }
        Ok(true)
    }
}

impl Sorting {
    fn sort<S: Set>(self, generators: &mut [S]) {
        generators.sort_unstable();
        if self == Self::ByDegree && !generators.is_sorted_by_key(S::len) {
            generators.arrange_by(S::len);
        }
    }
}
