//! The regularity or the projective dimension, without the table.
//!
//! Each node knows the best score of a candidate below it. Only candidates that would beat the best Betti number so far
//! are tested, the most promising first.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::budget::Budget;
use super::cones::{Cones, Edge, TICKS_PER_CANDIDATE};
use super::homology::Homology;
use super::polarized::Polarized;
use super::sets::Set;
use super::{Problem, Table};
use crate::Result;
use crate::storage::arranging::Arrange;

/// A thread forgets the multidegrees that it has tested when they take more bytes than this.
const MOST_BYTES_OF_TESTED: usize = 1 << 25;

/// What is wanted is the highest *score* of a Betti number that is not 0.
#[derive(Clone, Copy)]
pub(crate) enum Extreme {
    /// The score is the degree less the index.
    Regularity,
    /// The score is the index.
    ProjectiveDimension,
}

impl Extreme {
    fn score(self, index: usize, degree: u64) -> u64 {
        match self {
            Self::Regularity => degree - index as u64,
            Self::ProjectiveDimension => index as u64,
        }
    }

    pub(super) fn of_table(self, table: &Table) -> u64 {
        table.keys().map(|&(index, degree)| self.score(index, degree)).max().unwrap_or(0)
    }

    /// What an edge adds to the score by its generator, and at most by its variables.
    fn gains<S: Set>(self, edge: &Edge<S>, ideal: &Polarized<S>) -> [u64; 2] {
        [self.score(1, ideal.degree_of(&edge.generator)), self.score(edge.linear.len(), ideal.degree_of(&edge.linear))]
    }

    pub(super) fn of_cones<S: Set>(self, problem: Problem, budget: &Budget) -> Result<u64> {
        let cones = &Cones::<S>::in_best_order(problem, budget)?;
        let mut bounds: Vec<u64> = Vec::with_capacity(cones.nodes.len());
        let bound = |edge: &Edge<S>, bounds: &[u64]| {
            self.gains(edge, &cones.ideal).iter().sum::<u64>() + bounds[edge.child as usize]
        };
        for node in 0..=cones.root() {
            bounds.push(cones.edges_of(node).iter().map(|edge| bound(edge, &bounds)).max().unwrap_or(0));
        }
        if cones.is_minimal {
            return Ok(bounds[cones.root() as usize]);
        }
        let mut edges: Vec<&Edge<S>> = cones.edges_of(cones.root()).iter().collect();
        edges.arrange_by(|edge| !bound(edge, &bounds));
        let of_generators = edges.iter().map(|edge| self.gains(edge, &cones.ideal)[0]).max().unwrap_or(0);
        let (best, next, start, before) =
            (AtomicU64::new(of_generators), AtomicUsize::new(0), Instant::now(), budget.spent());
        let done = budget.on_threads(TICKS_PER_CANDIDATE * cones.candidates() / 16.0, cones.ideal.depth(), || {
            let (homology, tested) = (Homology::new(problem.field, budget), FxHashSet::default());
            let mut search = Search { extreme: self, cones, bounds: &bounds, best: &best, homology, tested };
            while let Some(edge) = edges.get(next.fetch_add(1, Relaxed)) {
                search.follow(edge, &Path::default())?;
                budget.options.advance(0, 1.0 / edges.len() as f64);
            }
            Ok(())
        });
        budget.options.record("homology", budget.spent() - before, start, done.is_ok());
        done.map(|_| best.into_inner())
    }
}

#[derive(Default)]
struct Path<S> {
    /// Its multidegree, and the variables that may still be added to that.
    fixed: S,
    free: S,
    /// Its score with all of those.
    most: u64,
}

struct Search<'a, S> {
    extreme: Extreme,
    cones: &'a Cones<S>,
    bounds: &'a [u64],
    best: &'a AtomicU64,
    homology: Homology<'a>,
    tested: FxHashSet<S>,
}

impl<S: Set> Search<'_, S> {
    fn follow(&mut self, edge: &Edge<S>, before: &Path<S>) -> Result<()> {
        let most = before.most + self.extreme.gains(edge, &self.cones.ideal).iter().sum::<u64>();
        self.homology.spend(1)?;
        if most + self.bounds[edge.child as usize] <= self.best.load(Relaxed) {
            return Ok(());
        }
        let path = Path { fixed: before.fixed.union(&edge.generator), free: before.free.union(&edge.linear), most };
        // Later edges have the larger colons, and so mostly the higher scores.
        self.cones.edges_of(edge.child).iter().rev().try_for_each(|next| self.follow(next, &path))?;
        self.test_subsets(&path)
    }

    /// Tests its multidegree with each subset of its free variables that would be an improvement.
    fn test_subsets(&mut self, Path { fixed, free, most }: &Path<S>) -> Result<()> {
        if *most <= self.best.load(Relaxed) {
            return Ok(());
        }
        let Some(bit) = free.last() else { return self.test(fixed) };
        let (free, gain) = (free.without(&S::only(bit)), self.extreme.score(1, self.cones.ideal.degree_of_bit(bit)));
        let with = Path { fixed: fixed.union(&S::only(bit)), free: free.clone(), most: *most };
        let without = Path { fixed: fixed.clone(), free, most: most - gain };
        if gain > 0 { [with, without] } else { [without, with] }.iter().try_for_each(|path| self.test_subsets(path))
    }

    fn test(&mut self, lcm: &S) -> Result<()> {
        self.homology.spend(2)?;
        if self.tested.len() * 2 * lcm.bytes() > MOST_BYTES_OF_TESTED {
            self.tested.clear();
        }
        if self.tested.insert(lcm.clone()) {
            let ideal = &self.cones.ideal;
            for (index, _) in self.homology.at(lcm, &ideal.tips_of(lcm), &ideal.generators)?.into_groups() {
                self.best.fetch_max(self.extreme.score(index, ideal.degree_of(lcm)), Relaxed);
            }
        }
        Ok(())
    }
}
