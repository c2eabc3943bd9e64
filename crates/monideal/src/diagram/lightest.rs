//! The lightest hitting sets, read off the diagram of a squarefree ideal with no decomposition.
//!
//! A path to the zero ideal is a monomial outside the ideal, and the variables at which it goes low are a hitting set.
//! So the lightest is a shortest path, and where no weight is 0, each shortest path is another of them.

use num_bigint::BigUint;

use super::ideals::IdealDiagram;
use super::nodes::{EMPTY, Id, UNIT};

/// The distance of the unit ideal, with room to add to it.
const NEVER: u64 = u64::MAX / 2;

pub(crate) struct ShortestPaths {
    ideal: IdealDiagram,
    /// The weight of each level, and the distance of each node.
    weights: Vec<u64>,
    distances: Vec<u64>,
}

impl ShortestPaths {
    /// There is a weight for each column.
    pub(crate) fn new(ideal: IdealDiagram, weights: &[u64]) -> Self {
        let weights: Vec<u64> = ideal.levels.order.iter().map(|&column| weights[column as usize]).collect();
        let distances = ideal.dag.fold_up([0, NEVER], |level, low, high| high.min(low + weights[level as usize]));
        Self { ideal, weights, distances }
    }

    /// Whether a shortest path from `id` goes low, and whether one goes high.
    fn ways(&self, id: Id) -> [bool; 2] {
        let (node, distance) = (self.ideal.dag[id], |id: Id| self.distances[id as usize]);
        [distance(node.low) + self.weights[node.level as usize], distance(node.high)].map(|way| way == distance(id))
    }

    /// Whether each column is in one of the lightest hitting sets.
    pub(crate) fn one(&self) -> Vec<bool> {
        let (mut chosen, mut id) = (vec![false; self.weights.len()], self.ideal.dag.root);
        while id != EMPTY {
            let (node, [_, goes_high]) = (self.ideal.dag[id], self.ways(id));
            chosen[self.ideal.levels.power(node.level).column()] = !goes_high;
            id = if goes_high { node.high } else { node.low };
        }
        chosen
    }

    pub(crate) fn count(&self) -> BigUint {
        let (dag, mut reaching) = (&self.ideal.dag, vec![BigUint::ZERO; self.distances.len()]);
        reaching[dag.root as usize] = 1u32.into();
        for id in (UNIT + 1..dag.len() as Id).rev() {
            let here = std::mem::take(&mut reaching[id as usize]);
            for (child, _) in [dag[id].low, dag[id].high].into_iter().zip(self.ways(id)).filter(|&(_, is_way)| is_way) {
                reaching[child as usize] += &here;
            }
        }
        reaching.swap_remove(EMPTY as usize)
    }
}
