//! Rules that decide elements of a covering problem without a search.
//!
//! A round looks at the whole problem once, decides what does not interfere, and builds the smaller problem anew.
//! That is linear in its size, but for the tests of domination, which look at the rows of pairs of elements.
//! Along a chain each decision allows just the next, so later rounds follow such chains to their ends.

use super::chains::follow_chains;
use super::cover::{Cover, Row};
use crate::storage::lists::Incidence;

/// An element is tested for domination only by the members of a row that is no longer than this.
pub(super) const LONGEST_ROW_TRIED: u32 = 64;

/// Most problems are settled in so many rounds, and have no chains to follow.
const PLAIN_ROUNDS: usize = 3;

/// What becomes of an element.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Open,
    In,
    Out,
    /// It is chosen exactly when this other one is, or exactly when that is not.
    With(u32),
    Against(u32),
}

/// Which solutions must survive.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    /// One of the lightest.
    One,
    /// All that are minimal.
    All,
}

/// The way back from a smaller problem: for each round, the fates in terms of the elements after it.
#[derive(Default)]
pub(crate) struct Decisions {
    rounds: Vec<Vec<Fate>>,
    /// What they add to the weight of any solution.
    pub(crate) weight: u64,
}

impl Decisions {
    pub(crate) fn lift(&self, chosen: Vec<bool>) -> Vec<bool> {
        self.rounds.iter().rev().fold(chosen, |chosen, fates| {
            let is_chosen = |&fate: &Fate| match fate {
                Fate::With(other) => chosen[other as usize],
                Fate::Against(other) => !chosen[other as usize],
                _ => fate == Fate::In,
            };
            fates.iter().map(is_chosen).collect()
        })
    }
}

impl Cover {
    /// Applies the rules until none does, and returns what is left, or `None` if there is no solution.
    /// `spend` is told the size of each round.
    pub(crate) fn reduced<E>(
        mut self,
        keep: Keep,
        decisions: &mut Decisions,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Option<Self>, E> {
        if self.rows.iter().any(|row| row.len() < row.demand) {
            return Ok(None);
        }
        for round in 0.. {
            spend(self.size())?;
            let (incidence, mut fates) = (self.incidence(), vec![Fate::Open; self.elements()]);
            let mut has_changed = self.decide_forced(&incidence, &mut fates);
            has_changed = has_changed || (keep == Keep::One && self.decide_dominated(&incidence, &mut fates));
            if has_changed && keep == Keep::One && round >= PLAIN_ROUNDS {
                follow_chains(&self, &incidence, &mut fates);
            }
            has_changed = has_changed || (keep == Keep::One && self.fold(&incidence, &mut fates, decisions));
            if !has_changed && !self.drop_implied_sets(&incidence) {
                break;
            }
            let Some(smaller) = self.after(fates, decisions) else { return Ok(None) };
            self = smaller;
        }
        Ok(Some(self))
    }

    /// The problem that is left after these fates, or `None` if some row can no longer be met.
    pub(super) fn after(&self, mut fates: Vec<Fate>, decisions: &mut Decisions) -> Option<Self> {
        let mut smaller = Self {
            weights: Vec::with_capacity(self.elements()),
            rows: Vec::with_capacity(self.rows.len()),
            members: Vec::with_capacity(self.size()),
        };
        let mut places = vec![0; self.elements()];
        for ((place, &fate), &weight) in places.iter_mut().zip(&fates).zip(&self.weights) {
            *place = smaller.elements() as u32;
            smaller.weights.extend((fate == Fate::Open).then_some(weight));
            decisions.weight += if fate == Fate::In { weight } else { 0 };
        }
        let has_merges = fates.iter().any(|fate| matches!(fate, Fate::With(_)));
        for (element, fate) in fates.iter_mut().enumerate() {
            *fate = match *fate {
                Fate::Open => Fate::With(places[element]),
                Fate::With(other) => Fate::With(places[other as usize]),
                Fate::Against(other) => Fate::Against(places[other as usize]),
                decided => decided,
            };
        }
        for &row in self.rows.iter().filter(|row| row.demand > 0) {
            let (start, mut demand) = (smaller.members.len(), row.demand);
            for &element in self.members_of(row) {
                match fates[element as usize] {
                    Fate::With(place) => smaller.members.push(place),
                    Fate::In | Fate::Against(_) => demand = demand.saturating_sub(1),
                    _ => {}
                }
            }
            if has_merges {
                let mut members = smaller.members.split_off(start);
                members.sort_unstable();
                members.dedup();
                smaller.members.append(&mut members);
            }
            match demand as usize {
                0 => smaller.members.truncate(start),
                needed if needed > smaller.members.len() - start => return None,
                _ => {
                    let (start, end) = (start as u32, smaller.members.len() as u32);
                    let may_imply = row.may_imply || has_merges || end - start < row.len();
                    smaller.rows.push(Row { start, end, demand, price: row.price, may_imply });
                }
            }
        }
        decisions.rounds.push(fates);
        Some(smaller)
    }

    /// A row that needs all its members takes them. An element that is then in no row is left out.
    fn decide_forced(&self, incidence: &Incidence, fates: &mut [Fate]) -> bool {
        let mut has_changed = false;
        for &row in self.rows.iter().filter(|row| row.len() == row.demand) {
            self.members_of(row).iter().for_each(|&element| fates[element as usize] = Fate::In);
            has_changed = true;
        }
        for (_, fate) in (0..).zip(fates).filter(|&(element, _)| incidence.of(element).is_empty()) {
            (*fate, has_changed) = (Fate::Out, true);
        }
        has_changed
    }

    /// Where b is in all rows of a and no heavier, some best solution has b if it has a.
    fn decide_dominated(&self, incidence: &Incidence, fates: &mut [Fate]) -> bool {
        let signature = |element| incidence.of(element).iter().fold(0u64, |signature, row| signature | 1 << (row % 64));
        let signatures: Vec<u64> = (0..self.elements() as u32).map(signature).collect();
        let mut has_changed = false;
        for a in 0..self.elements() as u32 {
            let rows = || incidence.of(a).iter().map(|&row| self.rows[row as usize]);
            let dominates = |&&b: &&u32| {
                signatures[a as usize] & !signatures[b as usize] == 0
                    && b != a
                    && [a, b].map(|element| fates[element as usize]) == [Fate::Open; 2]
                    && self.weights[b as usize] <= self.weights[a as usize]
                    && is_subset(incidence.of(a), incidence.of(b))
            };
            let shortest = rows().min_by_key(|row| row.len()).filter(|row| row.len() <= LONGEST_ROW_TRIED);
            let Some(&b) = shortest.and_then(|row| self.members_of(row).iter().find(dominates)) else { continue };
            if rows().all(|row| row.demand == 1) {
                (fates[a as usize], has_changed) = (Fate::Out, true);
            } else if rows().any(|row| row.demand + 1 == row.len()) {
                (fates[b as usize], has_changed) = (Fate::In, true);
            }
        }
        has_changed
    }

    /// Where a is only in {a, b} and {a, c}, and no lighter than either, some best solution has a alone or both others.
    /// So the three become one element, which stands for b and c.
    fn fold(&mut self, incidence: &Incidence, fates: &mut [Fate], decisions: &mut Decisions) -> bool {
        let mut is_taken = Vec::new();
        for a in 0..self.elements() as u32 {
            let other = |row: u32| match *self.members_of(self.rows[row as usize]) {
                [first, second] => Some(first ^ second ^ a),
                _ => None,
            };
            let &[first, second] = incidence.of(a) else { continue };
            let Some((b, c)) = other(first).zip(other(second)).filter(|(b, c)| b != c) else { continue };
            let [own, left, right] = [a, b, c].map(|element| self.weights[element as usize]);
            let is_in_clique_with_c =
                |row: &u32| self.rows[*row as usize].demand > 1 && incidence.of(c).binary_search(row).is_ok();
            if own < left.max(right) || own > left + right || incidence.of(b).iter().any(is_in_clique_with_c) {
                continue;
            }
            is_taken.resize(self.elements(), false);
            if [a, b, c].iter().all(|&element| !is_taken[element as usize]) {
                [a, b, c].iter().for_each(|&element| is_taken[element as usize] = true);
                (fates[a as usize], fates[c as usize]) = (Fate::Against(b), Fate::With(b));
                self.weights[b as usize] = left + right - own;
                decisions.weight += own;
            }
        }
        !is_taken.is_empty()
    }

    /// Takes the demand from each set that contains a pair, or another small set. Returns whether there was any.
    fn drop_implied_sets(&mut self, incidence: &Incidence) -> bool {
        let (longest, mut has_changed) = (self.rows.iter().map(|row| row.len()).max().unwrap_or(0), false);
        let signature = |&row: &Row| self.members_of(row).iter().fold(0u64, |all, element| all | 1 << (element % 64));
        let signatures: Vec<u64> = self.rows.iter().map(signature).collect();
        for number in 0..self.rows.len() {
            let row = self.rows[number];
            self.rows[number].may_imply = false;
            if !row.may_imply || row.demand != 1 || (row.len() > 2 && (row.len() == longest || row.len() > 4)) {
                continue;
            }
            let members = &self.members[row.start as usize..row.end as usize];
            let rarest = members.iter().map(|&element| incidence.of(element)).min_by_key(|rows| rows.len());
            let may_contain =
                |&&other: &&u32| signatures[number] & !signatures[other as usize] == 0 && other as usize != number;
            for &other in rarest.unwrap_or_default().iter().filter(may_contain) {
                let wider = self.rows[other as usize];
                let has = |element| self.members[wider.start as usize..wider.end as usize].contains(element);
                if wider.demand == 1 && members.iter().all(has) {
                    (self.rows[other as usize].demand, has_changed) = (0, true);
                }
            }
        }
        has_changed
    }
}

/// Both ascend.
pub(super) fn is_subset(part: &[u32], whole: &[u32]) -> bool {
    if whole.len() > 16 * part.len() {
        return part.iter().all(|member| whole.binary_search(member).is_ok());
    }
    let mut rest = whole.iter();
    part.len() <= whole.len() && part.iter().all(|member| rest.find(|other| *other >= member) == Some(member))
}
