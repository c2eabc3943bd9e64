//! A covering problem: choose elements of least weight so that each row has as many as it demands.
//!
//! A set to be hit is a row that demands one. A clique of a graph demands all but one, which says no more than its
//! edges do, but bounds far better.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::ideal::parts::Leaders;
use crate::runtime::locks::Lock;
use crate::storage::arranging::Arrange;
use crate::storage::bits;
use crate::storage::lists::{Incidence, flagged};
use crate::storage::matrix::{Entry, Matrix};

/// With more elements, their pairs would take too many bits to look for cliques.
const MOST_FOR_CLIQUES: usize = 4096;

#[derive(Clone, Default)]
pub(crate) struct Cover {
    pub(crate) weights: Vec<u64>,
    pub(super) rows: Vec<Row>,
    pub(super) members: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) demand: u32,
    /// Its multiplier in the last relaxation, which the next starts from.
    pub(super) price: f32,
    /// Whether it may lie in another row, as that or this one has changed since the last look.
    pub(super) may_imply: bool,
}

impl Row {
    pub(super) fn len(self) -> u32 {
        self.end - self.start
    }
}

impl Cover {
    pub(crate) fn of_sets(sets: &Matrix, weights: Vec<u64>) -> Self {
        let mut cover = Self { weights, ..Self::default() };
        sets.rows().for_each(|set| cover.push(set.iter().map(|entry| entry.column), 1, 0.0));
        cover
    }

    /// For a cover whose rows all demand one: they, as the generators of an ideal.
    pub(crate) fn to_sets(&self) -> Matrix {
        let mut sets = Matrix::new(self.elements());
        for &row in &self.rows {
            sets.push(self.members_of(row).iter().map(|&column| Entry { column, value: 1 }));
        }
        sets.sort_each_row();
        sets
    }

    pub(super) fn push(&mut self, members: impl IntoIterator<Item = u32>, demand: u32, price: f32) {
        let start = self.members.len() as u32;
        self.members.extend(members);
        self.rows.push(Row { start, end: self.members.len() as u32, demand, price, may_imply: false });
    }

    pub(crate) fn elements(&self) -> usize {
        self.weights.len()
    }

    /// The number of members of all rows.
    pub(crate) fn size(&self) -> usize {
        self.members.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.weights[..]) + size_of_val(&self.rows[..]) + size_of_val(&self.members[..])
    }

    #[inline(always)]
    pub(super) fn members_of(&self, row: Row) -> &[u32] {
        &self.members[row.start as usize..row.end as usize]
    }

    pub(crate) fn weight_of(&self, chosen: &[bool]) -> u64 {
        weight_of(&self.weights, chosen)
    }

    pub(super) fn incidence(&self) -> Incidence {
        let members = |&row: &Row| self.members_of(row).iter().map(|&element| element as usize);
        Incidence::new(self.elements(), self.rows.iter().map(members))
    }

    /// Whether each chosen element is the only one in some set.
    pub(crate) fn is_minimal(&self, chosen: &[bool]) -> bool {
        let mut unneeded = chosen.to_vec();
        for &row in &self.rows {
            let mut hitters = self.members_of(row).iter().filter(|&&element| chosen[element as usize]);
            if let (Some(&only), None) = (hitters.next(), hitters.next()) {
                unneeded[only as usize] = false;
            }
        }
        !unneeded.contains(&true)
    }

    /// Drops chosen elements, the heaviest first, until each is the only one in some set.
    pub(crate) fn make_minimal(&self, chosen: &mut [bool]) {
        let (incidence, count) =
            (self.incidence(), |row| self.members_of(row).iter().filter(|&&e| chosen[e as usize]).count());
        let mut hits: Vec<usize> = self.rows.iter().copied().map(count).collect();
        let mut order: Vec<u32> = flagged(chosen).collect();
        order.arrange_by(|&element| !self.weights[element as usize]);
        for element in order {
            if incidence.of(element).iter().all(|&row| hits[row as usize] > 1) {
                incidence.of(element).iter().for_each(|&row| hits[row as usize] -= 1);
                chosen[element as usize] = false;
            }
        }
    }

    /// The parts that share no element, from the smallest, each with the element here of each of its own.
    /// There are none if it is all one part. Every element is in some row.
    pub(crate) fn parts(&self) -> Vec<(Self, Vec<u32>)> {
        let (mut leaders, mut count) = (Leaders::new(self.elements()), self.elements());
        for members in self.rows.iter().map(|&row| self.members_of(row)) {
            count -= members[1..].iter().filter(|&&other| leaders.join(members[0] as usize, other as usize)).count();
            if count == 1 {
                return Vec::new();
            }
        }
        let mut parts: Vec<(Self, Vec<u32>)> = Vec::with_capacity(count);
        let (mut part_of_leader, mut places) = (vec![None; self.elements()], Vec::with_capacity(self.elements()));
        for (element, &weight) in self.weights.iter().enumerate() {
            let part = *part_of_leader[leaders.find(element)].get_or_insert_with(|| {
                parts.push(Default::default());
                parts.len() - 1
            });
            places.push((part, parts[part].1.len() as u32));
            parts[part].0.weights.push(weight);
            parts[part].1.push(element as u32);
        }
        for &row in &self.rows {
            let members = self.members_of(row).iter().map(|&element| places[element as usize].1);
            parts[places[self.members_of(row)[0] as usize].0].0.push(members, row.demand, row.price);
        }
        parts.arrange_by(|(part, _)| part.size());
        parts
    }

    /// The same problem with its pairs gathered into cliques, each grown greedily over pairs that none has yet.
    pub(crate) fn with_cliques(&self) -> Self {
        if self.elements() > MOST_FOR_CLIQUES {
            return self.clone();
        }
        let mut cover = Self { weights: self.weights.clone(), ..Self::default() };
        let mut neighbours = vec![vec![0; self.elements().div_ceil(64)]; self.elements()];
        for &row in &self.rows {
            match *self.members_of(row) {
                [a, b] => {
                    bits::insert(&mut neighbours[a as usize], b as usize);
                    bits::insert(&mut neighbours[b as usize], a as usize);
                }
                ref members => cover.push(members.iter().copied(), row.demand, 0.0),
            }
        }
        let mut uncovered = neighbours.clone();
        let common = |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum::<u32>();
        for first in 0..self.elements() {
            while uncovered[first].iter().any(|&word| word != 0) {
                let (mut clique, mut open) = (vec![first], neighbours[first].clone());
                let merit = |clique: &[usize], open: &[u64], next: usize| {
                    let is_new = bits::contains(&uncovered[first], next);
                    (is_new || clique.len() > 1, common(open, &neighbours[next]), is_new)
                };
                while let Some(next) = bits::all_members(&open).max_by_key(|&next| merit(&clique, &open, next)) {
                    open.iter_mut().zip(&neighbours[next]).for_each(|(open, near)| *open &= near);
                    clique.push(next);
                }
                clique.iter().for_each(|&a| clique.iter().for_each(|&b| bits::remove(&mut uncovered[a], b)));
                cover.push(clique.iter().map(|&element| element as u32), clique.len() as u32 - 1, 0.0);
            }
        }
        cover
    }
}

fn weight_of(weights: &[u64], chosen: &[bool]) -> u64 {
    weights.iter().zip(chosen).map(|(weight, &is_chosen)| if is_chosen { *weight } else { 0 }).sum()
}

/// The lightest solution that any method has found.
pub(crate) struct Incumbent<'a> {
    weights: &'a [u64],
    weight: AtomicU64,
    chosen: Lock<Vec<bool>>,
}

impl<'a> Incumbent<'a> {
    /// It starts with all elements.
    pub(crate) fn new(weights: &'a [u64]) -> Self {
        Self { weights, weight: weights.iter().sum::<u64>().into(), chosen: Lock::new(vec![true; weights.len()]) }
    }

    pub(crate) fn weight(&self) -> u64 {
        self.weight.load(Relaxed)
    }

    pub(crate) fn offer(&self, chosen: &[bool]) {
        let (weight, mut best) = (weight_of(self.weights, chosen), self.chosen.lock());
        if weight < self.weight() {
            best.copy_from_slice(chosen);
            self.weight.store(weight, Relaxed);
        }
    }

    pub(crate) fn chosen(&self) -> Vec<bool> {
        self.chosen.lock().clone()
    }
}
