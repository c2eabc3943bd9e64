//! The Betti numbers of the edge ideal of a small graph, from a table over all sets W of its vertices.
//!
//! T[W] is the polynomial in t of the Betti numbers at W, by their rows. For a vertex v of W with a neighbour in W,
//! T[W] = T[W − v] + t·T[W − N[v]], unless those two share a row. Nearly always some v will do. Few polynomials occur,
//! so the table has their numbers.

use std::sync::MutexGuard;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU16, AtomicUsize};
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::homology::Homology;
use super::{Problem, Table};
use crate::runtime::locks::Lock;
use crate::storage::bits::members;
use crate::{Error, Options, Result};

/// The table then takes 128 MB.
const MOST_VERTICES: usize = 26;
/// The cones get a tick for each so many subsets, if that comes to more than it takes to set them up.
const SUBSETS_PER_TICK_OF_CONES: u64 = 4;
const FEWEST_TICKS_OF_CONES: u64 = 1 << 12;
const SUBSETS_PER_TICK: usize = 3;
/// The threads take so many subsets at a time.
const BATCH: usize = 1 << 15;
const MOST_BITS_OF_CACHE: usize = 14;

type Polynomial = [u32; MOST_VERTICES / 2 + 1];
type Id = u16;
/// That of a subset that is not done yet, and of a sum that may cancel.
const UNKNOWN: Id = 0;
const ZERO: Id = 1;
const ONE: Id = 2;

/// The ticks that the cones may take first, if this method applies.
pub(super) fn ticks_for_cones(Problem { ranks, steps, .. }: Problem, options: &Options) -> Option<u64> {
    let is_graph = steps.len() == ranks.columns && ranks.rows().all(|edge| edge.len() == 2);
    let is_small = ranks.columns <= MOST_VERTICES && size_of::<Id>() << ranks.columns <= options.room_for_attempt();
    (is_graph && is_small && steps.iter().all(|&step| step == steps[0])).then(|| {
        Some((1 << ranks.columns) / SUBSETS_PER_TICK_OF_CONES)
            .filter(|&ticks| ticks >= FEWEST_TICKS_OF_CONES)
            .unwrap_or(0)
    })
}

/// `None` if there are too many polynomials to number.
pub(super) fn table(problem: Problem, options: &Options) -> Result<Option<Table>> {
    let (vertices, start, budget) = (problem.ranks.columns, Instant::now(), Budget::new(u64::MAX, options));
    let edges: Vec<u64> = problem.ranks.rows().map(|edge| 1 << edge[0].column | 1 << edge[1].column).collect();
    let mut closed = [0; MOST_VERTICES];
    edges.iter().for_each(|&edge| members(edge).for_each(|end| closed[end] |= edge as usize));
    let ids = std::iter::repeat_with(AtomicU16::default).take(1 << vertices).collect();
    let subsets = Subsets { edges, closed, ids, polynomials: Lock::new(Polynomials::new()), next: AtomicUsize::new(0) };
    let ticks = (1 << vertices) / SUBSETS_PER_TICK;
    let counts = budget.on_threads(ticks as f64, 0, || subsets.work(Homology::new(problem.field, &budget), options));
    options.record("subsets", ticks as u64, start, counts.is_ok());
    let counts = match counts {
        Err(Error::Incomplete) => return Ok(None),
        counts => counts?,
    };
    let mut sums = [[0u64; MOST_VERTICES / 2 + 1]; MOST_VERTICES + 1];
    for (polynomial, by_size) in
        counts.iter().flat_map(|counts| subsets.polynomials().all.clone().into_iter().zip(counts))
    {
        for (sums, &count) in sums.iter_mut().zip(by_size).filter(|(_, count)| **count > 0) {
            sums.iter_mut().zip(polynomial).for_each(|(sum, number)| *sum += u64::from(count) * u64::from(number));
        }
    }
    let cells = (0..=vertices).flat_map(|size| (0..=size / 2).map(move |row| (size, row)));
    let entry = |(size, row): (usize, usize)| ((size - row, size as u64 * problem.steps[0]), sums[size][row].into());
    Ok(Some(cells.filter(|&(size, row)| sums[size][row] > 0).map(entry).collect()))
}

struct Polynomials {
    all: Vec<Polynomial>,
    ids: FxHashMap<Polynomial, Id>,
}

impl Polynomials {
    fn new() -> Self {
        let (zero, one) = (Polynomial::default(), std::array::from_fn(|row| u32::from(row == 0)));
        Self { all: vec![zero, zero, one], ids: FxHashMap::from_iter([(zero, ZERO), (one, ONE)]) }
    }

    fn id_of(&mut self, polynomial: Polynomial) -> Result<Id> {
        let next = Id::try_from(self.all.len()).map_err(|_| Error::Incomplete)?;
        Ok(*self.ids.entry(polynomial).or_insert_with(|| {
            self.all.push(polynomial);
            next
        }))
    }

    fn sum(&mut self, deletion: Id, link: Id) -> Result<Id> {
        let [of_deletion, of_link] = [deletion, link].map(|id| self.all[id as usize]);
        if deletion == UNKNOWN || link == UNKNOWN || of_deletion.iter().zip(of_link).any(|(&a, b)| a > 0 && b > 0) {
            return Ok(UNKNOWN);
        }
        self.id_of(std::array::from_fn(|row| of_deletion[row] + row.checked_sub(1).map_or(0, |above| of_link[above])))
    }
}

struct Subsets {
    edges: Vec<u64>,
    /// Each vertex with its neighbours.
    closed: [usize; MOST_VERTICES],
    ids: Vec<AtomicU16>,
    polynomials: Lock<Polynomials>,
    next: AtomicUsize,
}

/// The latest two terms for each hash, and their sum.
type Sums = Vec<(u32, Id)>;

impl Subsets {
    fn polynomials(&self) -> MutexGuard<'_, Polynomials> {
        self.polynomials.lock()
    }

    /// Does batches in ascending order, and returns how many subsets of each size had each polynomial.
    fn work(&self, mut homology: Homology, options: &Options) -> Result<Vec<[u32; MOST_VERTICES + 1]>> {
        let mut sums: Sums = vec![(0, UNKNOWN); (self.ids.len() / 2).min(1 << MOST_BITS_OF_CACHE)];
        let mut counts = vec![[0; MOST_VERTICES + 1]; 16];
        while let Some(first) = Some(self.next.fetch_add(BATCH, Relaxed)).filter(|&first| first < self.ids.len()) {
            for set in first..self.ids.len().min(first + BATCH) {
                let id = self.id_of(set, &mut sums, &mut homology)?;
                self.ids[set].store(id, Relaxed);
                if counts.len() <= id as usize {
                    counts.resize(2 * id as usize, [0; MOST_VERTICES + 1]);
                }
                counts[id as usize][set.count_ones() as usize] += 1;
            }
            homology.spend((BATCH / SUBSETS_PER_TICK) as u64)?;
            options.advance(0, (BATCH as f64 / self.ids.len() as f64).min(1.0));
        }
        Ok(counts)
    }

    #[inline(always)]
    fn id_of(&self, set: usize, sums: &mut Sums, homology: &mut Homology) -> Result<Id> {
        let Some(last) = set.checked_ilog2() else { return Ok(ONE) };
        match self.by_vertex(set, last as usize, sums)? {
            UNKNOWN => self.by_other_means(set, sums, homology),
            id => Ok(id),
        }
    }

    #[inline(always)]
    fn by_vertex(&self, set: usize, vertex: usize, sums: &mut Sums) -> Result<Id> {
        let (deletion, link) = (set ^ 1 << vertex, set & !self.closed[vertex]);
        // With no neighbour, the complex is a cone.
        let [of_deletion, of_link] =
            [deletion, link].map(|smaller| if deletion == link { ZERO } else { self.ids[smaller].load(Relaxed) });
        let terms = u32::from(of_deletion) << 16 | u32::from(of_link);
        let slot = (terms.wrapping_mul(0x9e37_79b9) >> 16) as usize & (sums.len() - 1);
        if sums[slot].0 != terms {
            sums[slot] = (terms, self.polynomials().sum(of_deletion, of_link)?);
        }
        Ok(sums[slot].1)
    }

    #[inline(never)]
    fn by_other_means(&self, set: usize, sums: &mut Sums, homology: &mut Homology) -> Result<Id> {
        for vertex in members(set as u64) {
            if let id @ ZERO.. = self.by_vertex(set, vertex, sums)? {
                return Ok(id);
            }
        }
        let (lcm, mut polynomial) = (set as u64, Polynomial::default());
        for (index, number) in homology.at(&lcm, &lcm, &self.edges)?.into_groups() {
            polynomial[set.count_ones() as usize - index] = number.try_into().map_err(|_| Error::Incomplete)?;
        }
        self.polynomials().id_of(polynomial)
    }
}
