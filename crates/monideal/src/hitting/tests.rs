//! Each method alone against all subsets. Through the public interface, only the first to finish would be seen.

use fastrand::Rng;
use num_bigint::BigUint;

use super::branching::{Branching, Collector};
use super::colouring;
use super::contenders::Prover;
use super::cores::{Cores, Step};
use super::cover::{Cover, Incumbent};
use super::local::LocalSearch;
use crate::diagram::{Attempt, IdealDiagram, ShortestPaths};
use crate::runtime::locks::Lock;
use crate::runtime::scheduler::{Pacer, Scheduler, within};
use crate::storage::matrix::{Entry, Matrix};
use crate::{Options, Result};

/// Sets as bit masks, of which none contains another, and which have every element.
struct Case {
    sets: Vec<u32>,
    weights: Vec<u64>,
}

impl Case {
    fn random(rng: &mut Rng, count: usize, most_size: usize, most_weight: u64) -> Self {
        let n = rng.usize(2..=12);
        let mut draw = |_| (0..rng.usize(2..=most_size)).fold(0, |set, _| set | 1 << rng.usize(..n));
        let mut drawn: Vec<u32> =
            (0..count).map(&mut draw).filter(|set: &u32| set.count_ones() > 1).chain([3]).collect();
        drawn.sort_unstable();
        drawn.dedup();
        let is_minimal = |set: &&u32| !drawn.iter().any(|other| other != *set && other & *set == *other);
        let minimal: Vec<u32> = drawn.iter().filter(is_minimal).copied().collect();
        let used: Vec<usize> = (0..n).filter(|k| minimal.iter().any(|set| set >> k & 1 == 1)).collect();
        let packed = |set: &u32| used.iter().enumerate().map(|(place, k)| (set >> k & 1) << place).sum();
        Self {
            sets: minimal.iter().map(packed).collect(),
            weights: used.iter().map(|_| rng.u64(1..=most_weight)).collect(),
        }
    }

    fn ranks(&self) -> Matrix {
        let mut ranks = Matrix::new(self.weights.len());
        self.sets.iter().for_each(|&set| ranks.push(self.members(set).map(|k| Entry::new(k, 1))));
        ranks
    }

    fn cover(&self) -> Cover {
        Cover::of_sets(&self.ranks(), self.weights.clone())
    }

    fn members(&self, set: u32) -> impl Iterator<Item = usize> + use<> {
        (0..self.weights.len()).filter(move |k| set >> k & 1 == 1)
    }

    fn weight(&self, set: u32) -> u64 {
        self.members(set).map(|k| self.weights[k]).sum()
    }

    fn is_hit_by(&self, chosen: u32) -> bool {
        self.sets.iter().all(|set| set & chosen != 0)
    }

    fn is_minimal(&self, chosen: u32) -> bool {
        self.is_hit_by(chosen) && self.members(chosen).all(|k| !self.is_hit_by(chosen ^ 1 << k))
    }

    fn minimal_up_to(&self, weight: u64) -> Vec<u32> {
        (0..1 << self.weights.len()).filter(|&set| self.is_minimal(set) && self.weight(set) <= weight).collect()
    }

    /// The least weight, and the sets that have it.
    fn lightest(&self) -> (u64, Vec<u32>) {
        let least = self.minimal_up_to(u64::MAX).into_iter().map(|set| self.weight(set)).min().unwrap();
        (least, self.minimal_up_to(least))
    }
}

fn mask(chosen: &[bool]) -> u32 {
    chosen.iter().enumerate().map(|(k, &is_chosen)| u32::from(is_chosen) << k).sum()
}

fn cases() -> impl Iterator<Item = Case> {
    (0..600).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let (count, most_size, most_weight) = (rng.usize(1..60), rng.usize(2..=5), [1, 3, 1000][rng.usize(..3)]);
        Case::random(rng, count, most_size, most_weight)
    })
}

fn paced<T>(method: impl FnOnce(&Pacer) -> Result<T>) -> T {
    within(u64::MAX, method, &Options::default()).unwrap().unwrap()
}

struct UpTo(u64, Lock<Vec<u32>>);

impl Collector for UpTo {
    fn limit(&self) -> u64 {
        self.0 + 1
    }

    fn take(&self, chosen: &[bool]) -> Result<()> {
        self.1.lock().push(mask(chosen));
        Ok(())
    }
}

fn assert_lists(case: &Case, list: impl FnOnce(&UpTo, &Pacer) -> Result<()>) {
    let collector = UpTo(case.lightest().0 * 5 / 4 + 1, Lock::default());
    paced(|pacer| list(&collector, pacer));
    let mut found = collector.1.into_inner();
    found.retain(|&set| case.is_minimal(set));
    found.sort_unstable();
    assert_eq!(found, case.minimal_up_to(collector.0), "{:?} {:?}", case.sets, case.weights);
}

#[test]
fn branch_and_bound_finds_counts_and_lists() {
    let options = &Options::default();
    for case in cases() {
        let (least, lightest) = case.lightest();
        for cover in [case.cover(), case.cover().with_cliques()] {
            let (weight, one) =
                paced(|pacer| Branching::new(pacer, None, options).lightest::<Vec<bool>>(&cover, u64::MAX)).unwrap();
            assert!(weight == least && lightest.contains(&mask(&one)));
            let count = paced(|pacer| Branching::new(pacer, None, options).lightest::<BigUint>(&cover, least));
            assert_eq!(count, Some((least, lightest.len().into())));
            assert_lists(&case, |found, pacer| Branching::new(pacer, None, options).list(&cover, found));
        }
    }
}

#[test]
fn colouring_lists_the_covers_of_graphs() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::random(rng, 5 + seed as usize % 90, 2, [1, 9][seed as usize % 2]);
        assert_lists(&case, |found, pacer| colouring::list(&case.cover(), found, pacer));
    }
}

#[test]
fn local_search_offers_hitting_sets_with_their_true_weight() {
    for case in cases() {
        let (cover, incumbent) = (case.cover(), Incumbent::new(&case.weights));
        LocalSearch::new(&cover).advance(3000, &incumbent);
        let (weight, chosen) = (incumbent.weight(), mask(&incumbent.chosen()));
        assert!(case.is_hit_by(chosen) && case.weight(chosen) == weight && weight < case.weights.iter().sum());
    }
}

#[test]
fn maxsat_gives_the_minimal_sets_in_ascending_weight() {
    for case in cases() {
        let (mut cores, mut found, mut all) = (Cores::new(&case.cover()), Vec::new(), case.minimal_up_to(u64::MAX));
        // Where weights are many, cores are paid for in ever smaller parts, and only the first come quickly.
        let wanted = if case.weights.iter().all(|&weight| weight <= 3) { 40 } else { 3 };
        while found.len() < wanted {
            match cores.step(1 << 15, &Options::default()).unwrap().0 {
                Step::Model(chosen) if case.weight(mask(&chosen)) == cores.lower_bound() => {
                    assert!(case.is_minimal(mask(&chosen)) && !found.contains(&mask(&chosen)));
                    found.push(mask(&chosen));
                    cores.forbid(&case.members(mask(&chosen)).map(|k| k as u32).collect::<Vec<_>>());
                }
                Step::Exhausted => break,
                _ => {}
            }
        }
        all.sort_by_key(|&set| case.weight(set));
        assert!(found.iter().map(|&set| case.weight(set)).eq(all.iter().take(wanted).map(|&set| case.weight(set))));
    }
}

#[test]
fn maxsat_proves_or_betters_any_incumbent() {
    for case in cases().filter(|case| case.weights.iter().all(|&weight| weight <= 3)) {
        let ((least, _), sets) = (case.lightest(), &case.cover());
        for start in case.minimal_up_to(least + 2).into_iter().take(6) {
            let incumbent = &Incumbent::new(&case.weights);
            incumbent.offer(&Vec::from_iter((0..case.weights.len()).map(|k| start >> k & 1 == 1)));
            let mut alone = Scheduler::new().with(Prover { sets, incumbent, promise: 1.0, cores: None }, Some);
            assert_eq!(alone.catch_up(u64::MAX, 1.0, &Options::default()), Ok(Some(())));
            assert!(incumbent.weight() == least && case.is_hit_by(mask(&incumbent.chosen())));
        }
    }
}

#[test]
fn shortest_paths_of_the_diagram_are_the_lightest_sets() {
    for case in cases() {
        let ((_, lightest), ranks) = (case.lightest(), case.ranks());
        let ideal = Attempt::<IdealDiagram>::new(&ranks, ()).finish(usize::MAX, &Options::default()).unwrap();
        let paths = ShortestPaths::new(ideal, &case.weights);
        assert_eq!(paths.count(), lightest.len().into());
        assert!(lightest.contains(&mask(&paths.one())));
    }
}

#[test]
fn cheap_cores_among_many_assumptions_cost_their_ticks() {
    let leaves = 2000;
    let mut star = Matrix::new(leaves + 1);
    (1..=leaves).for_each(|leaf| star.push([Entry::new(0, 1), Entry::new(leaf, 1)]));
    let mut cores = Cores::new(&Cover::of_sets(&star, vec![1; leaves + 1]));
    cores.forbid(&[0]);
    let mut ticks = 0;
    while cores.lower_bound() < 20 {
        ticks += cores.step(1 << 15, &Options::default()).unwrap().1;
    }
    assert!(ticks > 10 * leaves, "{ticks}");
}

#[test]
fn a_large_core_is_shrunk_in_short_steps() {
    let elements = 1000;
    let mut one_set = Matrix::new(elements);
    one_set.push((0..elements).map(|element| Entry::new(element, 1)));
    let mut cores = Cores::new(&Cover::of_sets(&one_set, vec![1; elements]));
    while cores.lower_bound() == 0 {
        let (_, ticks) = cores.step(1 << 15, &Options::default()).unwrap();
        assert!(ticks < 1 << 16, "{ticks}");
    }
}
