//! Local search for a light hitting set, with penalties on the sets that it keeps missing.
//!
//! It stays just below the best weight so far. A step hits a random missed set with its best element, and drops those
//! that lose least until it is light enough again. Each set that is still missed then counts more, which pushes the
//! search out of any local optimum. A step costs the rows of the elements that it moves.

use fastrand::Rng;

use super::cover::{Cover, Incumbent};
use crate::storage::lists::Incidence;

/// The element to drop is the best of at most so many.
const SAMPLE: usize = 48;
const MEMBERS_PER_TICK: usize = 4;

/// Numbers, in no order, that can be added, removed and drawn at once.
struct Bag {
    members: Vec<u32>,
    places: Vec<u32>,
}

impl Bag {
    fn new(size: usize) -> Self {
        Self { members: Vec::new(), places: vec![0; size] }
    }

    fn insert(&mut self, member: u32) {
        self.places[member as usize] = self.members.len() as u32;
        self.members.push(member);
    }

    fn remove(&mut self, member: u32) {
        let place = self.places[member as usize];
        self.members.swap_remove(place as usize);
        self.members.get(place as usize).into_iter().for_each(|&moved| self.places[moved as usize] = place);
    }
}

#[derive(Clone, Copy)]
struct Set {
    hits: u32,
    /// The XOR of the chosen elements in it.
    hitters: u32,
    penalty: i64,
}

pub(crate) struct LocalSearch<'a> {
    cover: &'a Cover,
    incidence: Incidence,
    sets: Vec<Set>,
    missed: Bag,
    is_chosen: Vec<bool>,
    chosen: Bag,
    weight: u64,
    /// For each element, the penalties that moving it would add or take away, and the step at which it last moved.
    stakes: Vec<i64>,
    moved: Vec<u64>,
    /// One over the weight of each element.
    lightness: Vec<f32>,
    step: u64,
    ticks: usize,
    rng: Rng,
}

impl<'a> LocalSearch<'a> {
    /// The rows of `cover` demand one each, and none is empty.
    pub(crate) fn new(cover: &'a Cover) -> Self {
        let (incidence, elements, mut missed) = (cover.incidence(), cover.elements(), Bag::new(cover.rows.len()));
        (0..cover.rows.len() as u32).for_each(|set| missed.insert(set));
        Self {
            stakes: (0..elements as u32).map(|element| incidence.of(element).len() as i64).collect(),
            sets: vec![Set { hits: 0, hitters: 0, penalty: 1 }; cover.rows.len()],
            is_chosen: vec![false; elements],
            chosen: Bag::new(elements),
            moved: vec![0; elements],
            lightness: cover.weights.iter().map(|&weight| 1.0 / (weight as f32 + 1e-9)).collect(),
            rng: Rng::with_seed(0),
            weight: 0,
            step: 0,
            ticks: 0,
            cover,
            incidence,
            missed,
        }
    }

    pub(crate) fn advance(&mut self, ticks: usize, incumbent: &Incumbent) {
        self.ticks = 0;
        while self.ticks < ticks && incumbent.weight() > 0 {
            self.step += 1;
            let mut added = None;
            if self.missed.members.is_empty() {
                incumbent.offer(&self.is_chosen);
                self.ticks += self.is_chosen.len() / 16;
            } else {
                added = self.best_addition().inspect(|&element| self.toggle(element));
            }
            let is_building = self.weight < incumbent.weight();
            while self.weight >= incumbent.weight().max(1) {
                self.toggle(self.least_loss(added));
            }
            if !is_building {
                self.raise_penalties();
            }
        }
    }

    /// Its stake for each unit of weight.
    fn density(&self, element: u32) -> f32 {
        self.stakes[element as usize] as f32 * self.lightness[element as usize]
    }

    fn best_addition(&mut self) -> Option<u32> {
        let set = self.missed.members[self.rng.usize(..self.missed.members.len())];
        let members = self.cover.members_of(self.cover.rows[set as usize]).iter().copied();
        self.ticks += members.len() / MEMBERS_PER_TICK;
        let has_rested =
            |element: u32| self.moved[element as usize] == 0 || self.moved[element as usize] + 1 < self.step;
        members.max_by_key(|&element| {
            (has_rested(element), self.density(element).to_bits(), !self.moved[element as usize])
        })
    }

    fn least_loss(&self, just_added: Option<u32>) -> u32 {
        let (all, mut rng) = (&self.chosen.members, Rng::with_seed(self.step + self.ticks as u64));
        let drawn = (0..all.len().min(SAMPLE))
            .map(|place| all[if all.len() > SAMPLE { rng.usize(..all.len()) } else { place }]);
        let loss = |&element: &u32| {
            (Some(element) == just_added, self.density(element).to_bits(), self.moved[element as usize])
        };
        drawn.min_by_key(loss).unwrap_or(0)
    }

    fn toggle(&mut self, element: u32) {
        let (adds, weight) = (!self.is_chosen[element as usize], self.cover.weights[element as usize]);
        (self.is_chosen[element as usize], self.moved[element as usize]) = (adds, self.step);
        self.weight = if adds { self.weight + weight } else { self.weight - weight };
        if adds {
            self.chosen.insert(element)
        } else {
            self.chosen.remove(element)
        }
        self.ticks += 16 + self.incidence.of(element).len();
        for &number in self.incidence.of(element) {
            let set = &mut self.sets[number as usize];
            let (others, other) = if adds { (set.hits, set.hitters) } else { (set.hits - 1, set.hitters ^ element) };
            (set.hits, set.hitters) = (others + u32::from(adds), set.hitters ^ element);
            let change = if adds { -set.penalty } else { set.penalty };
            if others == 1 {
                self.stakes[other as usize] += change;
            } else if others == 0 {
                let members = self.cover.members_of(self.cover.rows[number as usize]);
                self.ticks += members.len() / MEMBERS_PER_TICK;
                members
                    .iter()
                    .filter(|&&member| member != element)
                    .for_each(|&member| self.stakes[member as usize] += change);
                if adds { self.missed.remove(number) } else { self.missed.insert(number) }
            }
        }
    }

    fn raise_penalties(&mut self) {
        for &number in &self.missed.members {
            self.sets[number as usize].penalty += 1;
            self.cover
                .members_of(self.cover.rows[number as usize])
                .iter()
                .for_each(|&member| self.stakes[member as usize] += 1);
        }
        self.ticks += self.missed.members.len();
    }
}
