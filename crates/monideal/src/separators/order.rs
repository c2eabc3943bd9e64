//! An order of the variables in which each separator comes before the parts that it separates.
//!
//! Eliminating a variable joins its neighbours to each other. Always taking the one that adds the fewest links gives a
//! tree of separators. That tree is read depth first from the centre of its work, so each part is a range of numbers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use crate::storage::arranging::Arrange;
use crate::storage::matrix::Matrix;
use crate::{Options, Result};

/// No search ends with larger separators, so the elimination is given up there.
const WIDEST: usize = 40;
/// A larger generator is a vertex of its own, in place of links between all its variables.
pub(super) const LARGEST_CLIQUE: usize = 8;
/// Nor does it look at more links than these: each neighbour of a hub costs all the others.
const MOST_LINKS: usize = 1 << 25;
const LINKS_PER_TICK: usize = 4;
/// Further eliminations get so many ticks for each subset of the best so far, and at most these in all.
const TICKS_PER_SUBSET: f64 = 16.0;
const LONGEST_SEARCH: f64 = 5e5;
const NONE: u32 = u32::MAX;

pub(super) struct Elimination {
    /// All columns, or only some if it was given up.
    pub(super) order: Vec<u32>,
    pub(super) width: usize,
    /// The number of subsets of all separators together. The search takes some hundreds of ticks for each.
    work: f64,
    pub(super) ticks: u64,
}

#[derive(Clone)]
struct Graph {
    neighbours: Vec<Vec<u32>>,
    marks: Vec<usize>,
    mark: usize,
    links_seen: usize,
}

impl Graph {
    fn of(ranks: &Matrix) -> Self {
        let mut neighbours = vec![Vec::new(); ranks.columns];
        for row in ranks.rows() {
            let columns = || row.iter().map(|entry| entry.column);
            if row.len() <= LARGEST_CLIQUE {
                columns().for_each(|own| neighbours[own as usize].extend(columns().filter(|&other| other != own)));
            } else {
                let vertex = neighbours.len() as u32;
                columns().for_each(|own| neighbours[own as usize].push(vertex));
                neighbours.push(columns().collect());
            }
        }
        let mut graph = Self { marks: vec![0; neighbours.len()], neighbours, mark: 0, links_seen: 0 };
        for list in &mut graph.neighbours {
            (graph.mark, graph.links_seen) = (graph.mark + 1, graph.links_seen + list.len());
            list.retain(|&other| std::mem::replace(&mut graph.marks[other as usize], graph.mark) != graph.mark);
        }
        graph
    }

    fn mark_neighbours(&mut self, vertex: u32) {
        self.mark += 1;
        self.neighbours[vertex as usize].iter().for_each(|&other| self.marks[other as usize] = self.mark);
        self.links_seen += self.neighbours[vertex as usize].len();
    }

    /// The links that eliminating it would add, and a random number for ties. It is `None` for too many neighbours.
    fn cost(&mut self, vertex: u32, rng: &mut Rng) -> Option<(usize, u32)> {
        let degree = Some(self.neighbours[vertex as usize].len()).filter(|&degree| degree <= WIDEST)?;
        self.mark_neighbours(vertex);
        let (own, mut present) = (&self.neighbours[vertex as usize], 0);
        // A hub's list is long, so its links are counted from their other ends.
        let is_hub = |other: u32| self.neighbours[other as usize].len() > 4 * WIDEST;
        for &other in own.iter().filter(|&&other| !is_hub(other)) {
            let theirs = &self.neighbours[other as usize];
            let shared = theirs.iter().filter(|&&third| self.marks[third as usize] == self.mark);
            present += shared.map(|&third| 1 + usize::from(is_hub(third))).sum::<usize>();
            self.links_seen += theirs.len();
        }
        let added = (degree * degree.saturating_sub(1) - present) / 2;
        Some((added, rng.u32(..)))
    }

    /// Returns its neighbours, which are now a clique.
    fn eliminate(&mut self, vertex: u32) -> Vec<u32> {
        let around = std::mem::take(&mut self.neighbours[vertex as usize]);
        for &other in &around {
            self.mark_neighbours(other);
            let list = &mut self.neighbours[other as usize];
            list.retain(|&third| third != vertex);
            list.extend(around.iter().filter(|&&third| third != other && self.marks[third as usize] != self.mark));
        }
        around
    }
}

/// The best of some eliminations, which break ties in other ways. One that is wider than `narrow` is not worth more.
pub(super) fn best_of_several(ranks: &Matrix, narrow: usize, options: &Options) -> Result<Elimination> {
    let (graph, mut rng) = (Graph::of(ranks), Rng::with_seed(0));
    let mut best = eliminate(graph.clone(), ranks.columns, &mut rng, options)?;
    let mut ticks = best.ticks;
    while (ticks as f64) < (TICKS_PER_SUBSET * best.work).min(LONGEST_SEARCH) && best.width <= narrow {
        let other = eliminate(graph.clone(), ranks.columns, &mut rng, options)?;
        ticks += other.ticks;
        best = if other.work < best.work { other } else { best };
    }
    Ok(Elimination { ticks, ..best })
}

fn eliminate(mut graph: Graph, columns: usize, rng: &mut Rng, options: &Options) -> Result<Elimination> {
    let vertices = graph.neighbours.len();
    let mut costs: Vec<_> = (0..vertices as u32).map(|vertex| graph.cost(vertex, rng)).collect();
    let mut cheapest: BinaryHeap<_> =
        costs.iter().zip(0u32..).filter_map(|(&cost, at)| Some(Reverse((cost?, at)))).collect();
    let mut bags = Vec::new();
    while let Some(Reverse((cost, vertex))) = cheapest.pop().filter(|_| graph.links_seen < MOST_LINKS) {
        if costs[vertex as usize].take_if(|latest| *latest == cost).is_none() {
            continue;
        }
        options.check()?;
        let around = graph.eliminate(vertex);
        for &other in &around {
            costs[other as usize] = graph.cost(other, rng);
            cheapest.extend(costs[other as usize].map(|cost| Reverse((cost, other))));
        }
        bags.push((vertex, around));
    }
    let width = bags.iter().map(|(_, around)| around.len()).max().unwrap_or(0);
    let (width, mut order) = match bags.len() == vertices {
        true => (width, from_the_centre(&bags)),
        false => (WIDEST, bags.iter().rev().map(|bag| bag.0).collect()),
    };
    order.retain(|&vertex| (vertex as usize) < columns);
    let work = bags.iter().map(|(_, around)| subsets(around)).sum();
    Ok(Elimination { order, width, work, ticks: (graph.links_seen / LINKS_PER_TICK + 16 * bags.len()) as u64 })
}

fn subsets(separator: &[u32]) -> f64 {
    2f64.powi(separator.len() as i32)
}

/// The vertices as they first appear in the bags, which are each a vertex with its neighbours when it went.
fn from_the_centre(bags: &[(u32, Vec<u32>)]) -> Vec<u32> {
    let mut times = vec![0; bags.len()];
    (0..).zip(bags).for_each(|(time, (vertex, _))| times[*vertex as usize] = time);
    let mut links = vec![Vec::new(); bags.len()];
    let mut sizes: Vec<f64> = bags.iter().map(|(_, around)| subsets(around)).collect();
    let mut roots = Vec::new();
    for (time, (_, around)) in bags.iter().enumerate() {
        match around.iter().map(|&other| times[other as usize]).min() {
            Some(parent) => {
                sizes[parent as usize] += sizes[time];
                links[time].push(parent);
                links[parent as usize].push(time as u32);
            }
            None => roots.push(time as u32),
        }
    }
    let centre_below = |root: u32| {
        let is_heavy = |bag: u32, child: u32| child < bag && 2.0 * sizes[child as usize] > sizes[root as usize];
        let heavy_child = |&bag: &u32| links[bag as usize].iter().copied().find(|&child| is_heavy(bag, child));
        std::iter::successors(Some(root), heavy_child).last().unwrap_or(root)
    };
    let (mut order, mut is_placed) = (Vec::with_capacity(bags.len()), vec![false; bags.len()]);
    let mut waiting: Vec<(u32, u32)> = roots.into_iter().map(|root| (centre_below(root), NONE)).collect();
    while let Some((bag, from)) = waiting.pop() {
        let (vertex, around) = &bags[bag as usize];
        let mut new: Vec<u32> = around.iter().chain([vertex]).copied().collect();
        new.retain(|&vertex| !std::mem::replace(&mut is_placed[vertex as usize], true));
        new.arrange_by(|&vertex| !(times[vertex as usize] as usize));
        order.append(&mut new);
        waiting.extend(links[bag as usize].iter().filter(|&&next| next != from).map(|&next| (next, bag)));
    }
    order
}
