//! Light vertex covers of a dense graph, by the colouring bound of Tomita and Seki, on bit sets.
//!
//! It grows the independent set that a cover leaves out. The open vertices are split greedily into cliques, of which
//! each can give that set one vertex at most. Only vertices of the last cliques can make it heavy enough, so only they
//! are branched on. A node costs its open vertices times the words of a set.

use super::branching::Collector;
use super::cover::Cover;
use crate::Result;
use crate::runtime::scheduler::Pacer;
use crate::storage::bits;
use crate::storage::lists::places;

const MOST_VERTICES: usize = 4096;
/// A graph is dense if a vertex has more neighbours than this on average, and more than a share of all.
const LEAST_DEGREE: usize = 12;
const VERTICES_PER_NEIGHBOUR: usize = 16;

pub(crate) fn is_possible(sets: &Cover) -> bool {
    sets.elements() <= MOST_VERTICES && sets.rows.iter().all(|row| row.len() == 2)
}

pub(crate) fn is_dense(graph: &Cover) -> bool {
    graph.size() / graph.elements().max(1) > LEAST_DEGREE.max(graph.elements() / VERTICES_PER_NEIGHBOUR)
}

/// Hands the collector every minimal cover below its limit, once, and some that are not minimal.
pub(crate) fn list(graph: &Cover, collector: &dyn Collector, pacer: &Pacer) -> Result<()> {
    let elements = by_degeneracy(graph);
    let (places, words) = (places(elements.iter().copied()), elements.len().div_ceil(64));
    let mut neighbours = vec![vec![0; words]; elements.len()];
    for &row in &graph.rows {
        let [a, b] = [0, 1].map(|end| places[graph.members_of(row)[end] as usize]);
        bits::insert(&mut neighbours[a], b);
        bits::insert(&mut neighbours[b], a);
    }
    let weights: Vec<u64> = elements.iter().map(|&element| graph.weights[element]).collect();
    let (all, whole) = (bits::prefix(elements.len()), weights.iter().sum());
    Colouring { chosen: vec![true; elements.len()], elements, neighbours, weights, collector, pacer }.grow(all, whole)
}

/// The vertices with most neighbours among the rest go last, and so are branched on first.
fn by_degeneracy(graph: &Cover) -> Vec<usize> {
    let (incidence, mut waiting) = (graph.incidence(), (0..graph.elements()).collect::<Vec<_>>());
    let mut degrees: Vec<usize> = waiting.iter().map(|&element| incidence.of(element as u32).len()).collect();
    for end in (1..waiting.len()).rev() {
        let busiest = (0..=end).max_by_key(|&place| degrees[waiting[place]]).unwrap_or(end);
        waiting.swap(busiest, end);
        for &row in incidence.of(waiting[end] as u32) {
            let ends = graph.members_of(graph.rows[row as usize]).iter().map(|&element| element as usize);
            ends.filter(|&element| element != waiting[end]).for_each(|element| degrees[element] -= 1);
        }
    }
    waiting
}

struct Colouring<'a> {
    /// The element of each vertex, and whether each element is in the cover.
    elements: Vec<usize>,
    chosen: Vec<bool>,
    neighbours: Vec<Vec<u64>>,
    weights: Vec<u64>,
    collector: &'a dyn Collector,
    pacer: &'a Pacer<'a>,
}

impl Colouring<'_> {
    /// `open` are the vertices that may still leave the cover, which now has this `weight`.
    fn grow(&mut self, mut open: Vec<u64>, weight: u64) -> Result<()> {
        if open.iter().all(|&word| word == 0) {
            return if weight < self.collector.limit() { self.collector.take(&self.chosen) } else { Ok(()) };
        }
        for (vertex, most_saved) in
            self.colour(&open, (weight + 1).saturating_sub(self.collector.limit()))?.into_iter().rev()
        {
            if weight - most_saved >= self.collector.limit() {
                break;
            }
            bits::remove(&mut open, vertex);
            self.chosen[self.elements[vertex]] = false;
            let apart = open.iter().zip(&self.neighbours[vertex]).map(|(open, near)| open & !near).collect();
            self.grow(apart, weight - self.weights[vertex])?;
            self.chosen[self.elements[vertex]] = true;
        }
        Ok(())
    }

    /// The open vertices by cliques, each with the most that it and those before it can save, if that is `needed`.
    fn colour(&self, open: &[u64], needed: u64) -> Result<Vec<(usize, u64)>> {
        let (mut left, mut fitting, mut coloured, mut saved, mut count) =
            (open.to_vec(), open.to_vec(), Vec::new(), 0, 0);
        while left.iter().any(|&word| word != 0) {
            let mut heaviest = 0;
            fitting.copy_from_slice(&left);
            for word in 0..fitting.len() {
                while fitting[word] != 0 {
                    let vertex = 64 * word + fitting[word].trailing_zeros() as usize;
                    bits::remove(&mut left, vertex);
                    fitting[word..]
                        .iter_mut()
                        .zip(&self.neighbours[vertex][word..])
                        .for_each(|(fits, near)| *fits &= near);
                    (heaviest, count) = (self.weights[vertex].max(heaviest), count + 1);
                    coloured.extend((saved + heaviest >= needed).then_some((vertex, saved + heaviest)));
                }
            }
            saved += heaviest;
        }
        self.pacer.spend(8 + count * (2 + open.len()) / 8).map(|()| coloured)
    }
}
