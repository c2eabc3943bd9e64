//! The Betti numbers at one multidegree b.
//!
//! Each generator that divides b gives the set of the variables in which it reaches b. Those sets generate a squarefree
//! ideal that has the same numbers at the product of all variables: the homology of its complex, by Hochster's formula.
//! Rules shrink that ideal. What is left is split into the link and the deletion of a vertex, whose numbers add up
//! unless they can cancel. Only then does it take linear algebra, and only there does the field matter.

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::sets::{Set, Squarefree};
use super::{Field, elimination};
use crate::Result;
use crate::storage::arranging::Arrange;
use crate::storage::tally::Tally;

/// A thread's cache takes no more than this, or its share of the memory limit, and starts again when it is full.
const MOST_CACHE_BYTES: usize = 1 << 26;
const BYTES_PER_ENTRY: usize = 160;
/// So many vertices are tried for a split. On the complexes of `bench/run.py betti`, 2 take a tenth longer.
const VERTICES_TRIED: usize = 4;

pub(super) struct Homology<'a> {
    field: &'a Field,
    budget: &'a Budget<'a>,
    /// For connected ideals, with their variables numbered from 0.
    known: FxHashMap<Vec<u64>, Tally>,
    bytes: usize,
    ticks: u64,
}

impl<'a> Homology<'a> {
    pub(super) fn new(field: &'a Field, budget: &'a Budget<'a>) -> Self {
        Self { field, budget, known: FxHashMap::default(), bytes: 0, ticks: 0 }
    }

    #[inline]
    pub(super) fn spend(&mut self, ticks: u64) -> Result<()> {
        self.ticks += ticks;
        self.budget.collect(&mut self.ticks)
    }

    /// The number at each index, at an lcm of generators. `tips` has the highest bit of each of its variables.
    pub(super) fn at<S: Set>(&mut self, lcm: &S, tips: &S, generators: &[S]) -> Result<Tally> {
        self.spend(S::COST * generators.len() as u64 / 16)?;
        let (mut dividing, mut linear) = (Vec::new(), S::default());
        lcm.push_subsets(generators, &mut dividing);
        for set in &mut dividing {
            *set = set.common(tips);
            if set.is_empty() {
                return Ok(Tally::default());
            }
            linear = linear.union(if set.is_single() { set } else { &linear });
        }
        // Most sets have a variable that is a generator, and so drop out at once.
        let mut rest = Vec::new();
        tips.without(&linear).push_subsets(&dividing, &mut rest);
        dividing.clear();
        self.of_ideal(tips.clone(), Squarefree { linear, others: dividing }.plus(rest.iter(), &S::default()))
    }

    /// The numbers at the product of `vertices`, which has all variables of the ideal.
    fn of_ideal<S: Set>(&mut self, mut vertices: S, mut ideal: Squarefree<S>) -> Result<Tally> {
        let mut shift = 0;
        loop {
            self.spend(4 + S::COST * (ideal.others.len() * vertices.len()) as u64 / 16)?;
            (shift, vertices) = (shift + ideal.linear.len(), vertices.without(&ideal.linear));
            if ideal.others.iter().fold(S::default(), |all, set| all.union(set)) != vertices {
                return Ok(Tally::default());
            }
            let Some(dominating) = dominating(&vertices, &ideal.others) else { break };
            (vertices, ideal) = (vertices.without(&dominating), Squarefree::of_minimal(&ideal.others, &dominating));
        }
        let (mut product, mut rest) = (Tally::one(), ideal.others);
        while !rest.is_empty() && product.groups() > 0 {
            let (vertices, part) = take_part(&mut rest);
            product = product.times(&self.of_part(&vertices, &part)?);
        }
        Ok(product.shifted(shift))
    }

    fn of_part<S: Set>(&mut self, vertices: &S, sets: &[S]) -> Result<Tally> {
        if let [_] = sets {
            return Ok(Tally::one().shifted(1));
        } else if vertices.len() > 64 {
            return self.by_splitting(vertices, sets);
        }
        let mut key: Vec<u64> = sets.iter().map(|set| set.places_in(vertices)).collect();
        key.sort_unstable();
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let numbers = self.by_splitting(&key.iter().fold(0, |all, set| all | set), &key)?;
        self.bytes += BYTES_PER_ENTRY + size_of_val(key.as_slice());
        if self.bytes > MOST_CACHE_BYTES.min(self.budget.options.room() / 16) {
            (self.known, self.bytes) = Default::default();
        }
        self.known.insert(key, numbers.clone());
        Ok(numbers)
    }

    fn by_splitting<S: Set>(&mut self, vertices: &S, sets: &[S]) -> Result<Tally> {
        let mut by_frequency: Vec<usize> = vertices.members().collect();
        by_frequency.arrange_by(|&vertex| !sets.iter().filter(|set| set.has(vertex)).count());
        for &vertex in by_frequency.iter().take(VERTICES_TRIED) {
            let (own, mut others) = (S::only(vertex), Vec::new());
            vertices.without(&own).push_subsets(sets, &mut others);
            let deletion = self.of_ideal(vertices.without(&own), Squarefree { linear: S::default(), others })?;
            let mut link = self.of_ideal(vertices.without(&own), Squarefree::of_minimal(sets, &own))?;
            if !link.shares_a_group_with(&deletion) {
                link.add_shifted(&deletion, 1);
                return Ok(link);
            }
        }
        elimination::betti_numbers(&by_frequency, sets, self.field, self.budget)
    }
}

/// Vertices that are in all sets of some other one. Without one of them the complex is a cone, so only its link counts.
fn dominating<S: Set>(vertices: &S, sets: &[S]) -> Option<S> {
    let others = |vertex: usize| vertices.common_to_those_with(vertex, sets).without(&S::only(vertex));
    vertices.members().map(others).find(|others| !others.is_empty())
}

/// Takes a connected part out of `sets`, and returns it with its vertices.
fn take_part<S: Set>(sets: &mut Vec<S>) -> (S, Vec<S>) {
    let (mut vertices, mut size) = (sets[0].clone(), 0);
    while std::mem::replace(&mut size, vertices.len()) != vertices.len() {
        vertices = sets.iter().fold(vertices, |all, set| if set.meets(&all) { all.union(set) } else { all });
    }
    let rest = sets.extract_if(.., |set| !set.meets(&vertices)).collect();
    (vertices, std::mem::replace(sets, rest))
}
