//! Orders of a formula's elements. Each is that of a depth-first walk, which keeps the inputs of a gate together.
//! They differ in which input is taken first, and that changes the cost of a diagram a hundredfold, either way.

use super::Formula;
use crate::storage::arranging::Arrange;

/// Of twelve rules tried on the Aralia trees, the best of these is within 1.4 times the best of all.
#[derive(Clone, Copy)]
pub(crate) enum Walk {
    AsWritten,
    LargestFirst,
    SmallestGateFirst,
    /// First the input whose elements feed the most gates, on average.
    MostSharedFirst,
}

impl Formula {
    /// All elements of a module's formula.
    pub(crate) fn order(&self, walk: Walk) -> Vec<u32> {
        let keys = self.keys(walk);
        let (mut order, mut is_seen, mut waiting) = (Vec::new(), vec![false; self.terms()], vec![self.terms() - 1]);
        while let Some(term) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[term], true) {
                let mut inputs = self.inputs(term).to_vec();
                inputs.arrange_with(|&a, &b| keys[a].total_cmp(&keys[b]));
                waiting.extend(inputs.into_iter().rev());
                order.extend((term < self.elements).then_some(term as u32));
            }
        }
        order
    }

    /// Of two inputs, the one with the lower key is taken first.
    fn keys(&self, walk: Walk) -> Vec<f64> {
        let mut keys = match walk {
            Walk::AsWritten => return vec![0.0; self.terms()],
            Walk::LargestFirst => vec![-1.0; self.elements],
            Walk::SmallestGateFirst => vec![1.0; self.elements],
            Walk::MostSharedFirst => self.parents()[..self.elements].iter().map(|of| -(of.len() as f64)).collect(),
        };
        for gate in &self.gates {
            let sum: f64 = gate.inputs.iter().map(|&input| keys[input]).sum();
            keys.push(if let Walk::MostSharedFirst = walk { sum / gate.inputs.len() as f64 } else { sum });
        }
        if let Walk::SmallestGateFirst = walk {
            keys[..self.elements].fill(f64::INFINITY);
        }
        keys
    }
}
