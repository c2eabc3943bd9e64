//! An order with a small frontier: few variables that are not yet placed but have a neighbour that is.
//!
//! It starts at the rim of the graph, and always places the variable that adds least. A heap makes that O(e log e).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::neighbours::Neighbours;
use crate::storage::arranging::Arrange;

/// Which of equally good variables goes first, by when it joined the frontier.
#[derive(Clone, Copy)]
pub(super) enum Ties {
    Latest,
    Earliest,
}

/// The growth of the frontier, whether the variable is outside it, its turn among equals, and the variable.
type Merit = Reverse<(i64, bool, i64, u32)>;

struct Frontier<'a> {
    graph: &'a Neighbours,
    ties: Ties,
    /// When each variable was met, and how many have been.
    met: Vec<Option<i64>>,
    clock: i64,
    unmet_neighbours: Vec<i64>,
    /// It has outdated entries too, which are worse than the current one of their variable.
    best: BinaryHeap<Merit>,
}

pub(super) fn order(graph: &Neighbours, ties: Ties) -> Vec<u32> {
    let unmet_neighbours = graph.0.iter().map(|list| list.len() as i64).collect();
    let mut frontier =
        Frontier { graph, ties, met: vec![None; graph.len()], clock: 0, unmet_neighbours, best: BinaryHeap::new() };
    (0..graph.len() as u32).for_each(|variable| frontier.offer(variable));
    let (mut order, mut is_placed, mut next) = (Vec::new(), vec![false; graph.len()], Some(on_the_rim(graph)));
    while let Some(variable) = next.filter(|_| order.len() < graph.len()) {
        if !std::mem::replace(&mut is_placed[variable as usize], true) {
            order.push(variable);
            [variable].iter().chain(graph.of(variable)).for_each(|&other| frontier.meet(other));
        }
        next = frontier.best.pop().map(|Reverse((.., variable))| variable);
    }
    order
}

impl Frontier<'_> {
    fn offer(&mut self, variable: u32) {
        let met = self.met[variable as usize];
        let growth = self.unmet_neighbours[variable as usize] - i64::from(met.is_some());
        let turn = met.map_or(0, |time| if let Ties::Latest = self.ties { -time } else { time });
        self.best.push(Reverse((growth, met.is_none(), turn, variable)));
    }

    fn meet(&mut self, variable: u32) {
        if self.met[variable as usize].is_none() {
            self.clock += 1;
            self.met[variable as usize] = Some(self.clock);
            self.offer(variable);
            for &other in self.graph.of(variable) {
                self.unmet_neighbours[other as usize] -= 1;
                self.offer(other);
            }
        }
    }
}

/// Cuthill and McKee's order: breadth first from the rim, and among neighbours those with the fewest first.
pub(super) fn breadth_first(graph: &Neighbours) -> Vec<u32> {
    let (mut order, mut seen) = (Vec::new(), vec![false; graph.len()]);
    for start in [on_the_rim(graph)].into_iter().chain(0..graph.len() as u32) {
        spread(graph, start, &mut seen, &mut order);
    }
    order
}

/// Appends all that can be reached from `start` and was not seen, breadth first.
fn spread(graph: &Neighbours, start: u32, seen: &mut [bool], order: &mut Vec<u32>) {
    let mut is_new = |&variable: &u32| !std::mem::replace(&mut seen[variable as usize], true);
    let mut done = order.len();
    order.extend(Some(start).filter(&mut is_new));
    while let Some(&variable) = order.get(done) {
        let known = order.len();
        order.extend(graph.of(variable).iter().copied().filter(&mut is_new));
        order[known..].arrange_by(|&other| graph.of(other).len());
        done += 1;
    }
}

/// A variable with few neighbours that is far from others.
fn on_the_rim(graph: &Neighbours) -> u32 {
    let degree = |&variable: &u32| graph.of(variable).len();
    let farthest = |start: u32| {
        let (mut seen, mut ring) = (vec![false; graph.len()], vec![start]);
        seen[start as usize] = true;
        loop {
            let around = ring.iter().flat_map(|&variable| graph.of(variable)).copied();
            let next: Vec<u32> = around.filter(|&other| !std::mem::replace(&mut seen[other as usize], true)).collect();
            if next.is_empty() {
                return ring.into_iter().min_by_key(degree).unwrap_or(start);
            }
            ring = next;
        }
    };
    farthest(farthest((0..graph.len() as u32).min_by_key(degree).unwrap_or(0)))
}
