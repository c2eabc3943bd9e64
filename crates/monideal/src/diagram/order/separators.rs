//! An order that puts each separator before the pieces that it separates, and finishes one piece before the next.
//!
//! Eliminating the variable with the fewest neighbours, again and again, gives a tree of separators. That tree is
//! read depth first with the largest subtree last, so at any cut only O(log n) separators are still open.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::neighbours::Neighbours;
use crate::diagram::meter::Meter;
use crate::storage::arranging::Arrange;

/// A diagram cannot cross a wider separator, so what is left then is taken as one.
const WIDEST: usize = 48;
const TICKS_PER_LINK: usize = 3;

pub(super) fn order(graph: &Neighbours, meter: &mut Meter) -> Vec<u32> {
    let eliminated = eliminate(graph, meter);
    let mut times = vec![usize::MAX; graph.len()];
    eliminated.iter().enumerate().for_each(|(time, &(variable, _))| times[variable as usize] = time);

    // The parent of a variable is the first of its last neighbours to go. Those that never go are the root.
    let root = graph.len();
    let (mut children, mut sizes) = (vec![Vec::new(); root + 1], vec![1; root + 1]);
    for (variable, around) in eliminated {
        let gone = around.into_iter().map(|other| other as usize).filter(|&other| times[other] != usize::MAX);
        let parent = gone.min_by_key(|&other| times[other]).unwrap_or(root);
        children[parent].push(variable);
        sizes[parent] += sizes[variable as usize];
    }

    let mut order: Vec<u32> = (0..root as u32).filter(|&variable| times[variable as usize] == usize::MAX).collect();
    let mut waiting = vec![root as u32];
    while let Some(variable) = waiting.pop() {
        order.extend(Some(variable).filter(|&variable| variable as usize != root));
        let children = &mut children[variable as usize];
        children.arrange_by(|&child| !(sizes[child as usize] as usize));
        waiting.append(children);
    }
    order
}

/// The variables in the order in which they go, each with its neighbours then, which become neighbours of each other.
fn eliminate(graph: &Neighbours, meter: &mut Meter) -> Vec<(u32, BTreeSet<u32>)> {
    let mut sets: Vec<Option<BTreeSet<u32>>> =
        graph.0.iter().map(|list| Some(list.iter().copied().collect())).collect();
    let mut fewest: BinaryHeap<_> = graph.0.iter().map(Vec::len).zip(0u32..).map(Reverse).collect();
    let mut eliminated = Vec::new();
    while let Some(Reverse((degree @ ..=WIDEST, variable))) = fewest.pop() {
        let Some(around) = sets[variable as usize].take_if(|set| set.len() == degree) else { continue };
        for &other in &around {
            let Some(set) = &mut sets[other as usize] else { continue };
            set.remove(&variable);
            set.extend(around.iter().filter(|&&third| third != other));
            fewest.push(Reverse((set.len(), other)));
        }
        meter.overdraw(TICKS_PER_LINK * degree * degree);
        eliminated.push((variable, around));
    }
    eliminated
}
