//! Branch and bound on a covering problem, with reductions and splitting at every node.
//!
//! Each node is a small problem of its own. It is reduced, bounded, and then either falls into parts, which are solved
//! one by one, or branches on the element that does most. The same nodes serve to find one lightest solution, to count
//! them, and to list all up to a weight.

use num_bigint::BigUint;

use super::cover::{Cover, Incumbent};
use super::reductions::{Decisions, Fate, Keep};
use super::relaxation::Relaxation;
use crate::runtime::scheduler::Pacer;
use crate::{Options, Result};

/// The steps of the relaxation at the root, where prices start from nothing, and at other nodes.
const STEPS_AT_ROOT: usize = 300;
const STEPS: usize = 12;

/// What is wanted of the lightest solutions.
pub(crate) trait Answer: Sized {
    const KEEP: Keep;

    /// For the problem with no elements.
    fn empty() -> Self;

    /// From that of the problem which these decisions left.
    fn lifted(self, decisions: &Decisions) -> Self;

    /// From those of the parts, each with the elements that it has of so many.
    fn of_parts(elements: usize, parts: Vec<(Self, Vec<u32>)>) -> Self;

    /// From those of two branches of the same weight.
    fn or(self, other: Self) -> Self;
}

/// One of them: whether each element is chosen.
impl Answer for Vec<bool> {
    const KEEP: Keep = Keep::One;

    fn empty() -> Self {
        Self::new()
    }

    fn lifted(self, decisions: &Decisions) -> Self {
        decisions.lift(self)
    }

    fn of_parts(elements: usize, parts: Vec<(Self, Vec<u32>)>) -> Self {
        let mut chosen = vec![false; elements];
        for (own, places) in parts {
            places.into_iter().zip(own).for_each(|(place, is_chosen)| chosen[place as usize] = is_chosen);
        }
        chosen
    }

    fn or(self, _: Self) -> Self {
        self
    }
}

/// Their number. No weight may be 0.
impl Answer for BigUint {
    const KEEP: Keep = Keep::All;

    fn empty() -> Self {
        1u32.into()
    }

    fn lifted(self, _: &Decisions) -> Self {
        self
    }

    fn of_parts(_: usize, parts: Vec<(Self, Vec<u32>)>) -> Self {
        parts.into_iter().map(|(count, _)| count).product()
    }

    fn or(self, other: Self) -> Self {
        self + other
    }
}

/// Takes the solutions that a listing finds.
pub(crate) trait Collector: Sync {
    /// It wants those that weigh less than this.
    fn limit(&self) -> u64;

    /// Takes a solution. Only a tree's are sure to be minimal.
    fn take(&self, chosen: &[bool]) -> Result<()>;
}

/// It wants what is lighter than itself.
impl Collector for Incumbent<'_> {
    fn limit(&self) -> u64 {
        self.weight()
    }

    fn take(&self, chosen: &[bool]) -> Result<()> {
        self.offer(chosen);
        Ok(())
    }
}

pub(crate) struct Branching<'a> {
    pacer: &'a Pacer<'a>,
    options: &'a Options,
    /// Only solutions that are lighter than this one are wanted.
    incumbent: Option<&'a Incumbent<'a>>,
    steps: usize,
    /// The bytes of the nodes on the path.
    held: usize,
}

/// What a node is after its reductions.
struct Node {
    cover: Cover,
    decisions: Decisions,
    /// The most that a solution of `cover` may weigh.
    most: u64,
}

impl<'a> Branching<'a> {
    pub(crate) fn new(pacer: &'a Pacer, incumbent: Option<&'a Incumbent<'a>>, options: &'a Options) -> Self {
        Self { pacer, options, incumbent, steps: STEPS_AT_ROOT, held: 0 }
    }

    /// The least weight and the answer for it, unless that weight is more than `most`.
    pub(crate) fn lightest<A: Answer>(&mut self, cover: &Cover, most: u64) -> Result<Option<(u64, A)>> {
        self.solve(cover, vec![Fate::Open; cover.elements()], most, 0)
    }

    /// Decides `fates` and all that follows from them. Returns `None` if no solution weighs `most` or less.
    fn settle(&mut self, parent: &Cover, mut fates: Vec<Fate>, keep: Keep, most: u64) -> Result<Option<Node>> {
        let (mut decisions, mut latest) = (Decisions::default(), None);
        loop {
            let Some(cover) = latest.as_ref().unwrap_or(parent).after(fates, &mut decisions) else { return Ok(None) };
            let Some(mut cover) = cover.reduced(keep, &mut decisions, |size| self.pacer.spend(20 + 2 * size))? else {
                return Ok(None);
            };
            let Some(most) = most.checked_sub(decisions.weight) else { return Ok(None) };
            let (relaxation, steps) = Relaxation::improved(&mut cover, most, std::mem::replace(&mut self.steps, STEPS));
            self.pacer.spend(steps * cover.size() / 3)?;
            if relaxation.least() > most {
                return Ok(None);
            }
            match relaxation.forced(most) {
                Some(forced) => (fates, latest) = (forced, Some(cover)),
                None => return Ok(Some(Node { cover, decisions, most })),
            }
        }
    }

    /// As [`lightest`](Self::lightest) after `fates`, where any solution of the whole weighs at least `outside` more.
    fn solve<A: Answer>(
        &mut self,
        parent: &Cover,
        fates: Vec<Fate>,
        most: u64,
        outside: u64,
    ) -> Result<Option<(u64, A)>> {
        let to_beat = self.incumbent.map_or(Some(u64::MAX), |best| best.weight().checked_sub(outside + 1));
        let Some(to_beat) = to_beat else { return Ok(None) };
        let Some(Node { cover, decisions, most }) = self.settle(parent, fates, A::KEEP, most.min(to_beat))? else {
            return Ok(None);
        };
        let (parts, outside) = (cover.parts(), outside + decisions.weight);
        let found = self.holding(&cover, |this| match () {
            () if cover.elements() == 0 => Ok(Some((0, A::empty()))),
            () if parts.is_empty() => this.branch(&cover, most, outside),
            () => this.solve_parts(cover.elements(), parts, most, outside),
        })?;
        Ok(found.map(|(weight, answer)| (weight + decisions.weight, answer.lifted(&decisions))))
    }

    fn holding<T>(&mut self, cover: &Cover, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.held += 4 * cover.bytes();
        self.options.check_memory(self.held)?;
        work(self).inspect(|_| self.held -= 4 * cover.bytes())
    }

    fn branch<A: Answer>(&mut self, cover: &Cover, most: u64, outside: u64) -> Result<Option<(u64, A)>> {
        let [taken, left] = branches(cover);
        let Some((weight, answer)) = self.solve::<A>(cover, taken, most, outside)? else {
            return self.solve(cover, left, most, outside);
        };
        let Some(most) = weight.checked_sub(u64::from(A::KEEP == Keep::One)) else { return Ok(Some((weight, answer))) };
        Ok(Some(match self.solve(cover, left, most, outside)? {
            Some((same, other)) if same == weight => (weight, answer.or(other)),
            Some(lighter) => lighter,
            None => (weight, answer),
        }))
    }

    /// Each part may weigh what the others leave, by their bounds or, once they are solved, their weights.
    fn solve_parts<A: Answer>(
        &mut self,
        elements: usize,
        parts: Vec<(Cover, Vec<u32>)>,
        most: u64,
        outside: u64,
    ) -> Result<Option<(u64, A)>> {
        let bounds: Vec<u64> = parts.iter().map(|(part, _)| Relaxation::of(part).least()).collect();
        let (mut total, mut answers) = (bounds.iter().sum::<u64>(), Vec::with_capacity(parts.len()));
        for ((part, places), bound) in parts.into_iter().zip(bounds) {
            let (others, fates) = (total - bound, vec![Fate::Open; part.elements()]);
            let Some(most) = most.checked_sub(others) else { return Ok(None) };
            let Some((weight, answer)) = self.solve(&part, fates, most, outside + others)? else { return Ok(None) };
            total = others + weight;
            answers.push((answer, places));
        }
        Ok(Some((total, A::of_parts(elements, answers))))
    }

    /// Hands the collector every minimal solution below its limit, once, and some that are not minimal.
    pub(crate) fn list(&mut self, cover: &Cover, collector: &dyn Collector) -> Result<()> {
        self.list_below(cover, vec![Fate::Open; cover.elements()], &mut Vec::new(), 0, collector)
    }

    fn list_below(
        &mut self,
        parent: &Cover,
        fates: Vec<Fate>,
        path: &mut Vec<Decisions>,
        above: u64,
        collector: &dyn Collector,
    ) -> Result<()> {
        let Some(most) = collector.limit().checked_sub(above + 1) else { return Ok(()) };
        let Some(Node { cover, decisions, .. }) = self.settle(parent, fates, Keep::All, most)? else { return Ok(()) };
        let above = above + decisions.weight;
        path.push(decisions);
        self.holding(&cover, |this| match cover.elements() {
            0 => collector.take(&path.iter().rev().fold(Vec::new(), |chosen, decisions| decisions.lift(chosen))),
            _ => branches(&cover)
                .into_iter()
                .try_for_each(|fates| this.list_below(&cover, fates, path, above, collector)),
        })?;
        path.pop();
        Ok(())
    }
}

/// With and without the element that most rows need, where tight rows count most.
fn branches(cover: &Cover) -> [Vec<Fate>; 2] {
    let mut needs = vec![0.0; cover.elements()];
    for &row in &cover.rows {
        let need = row.demand as f32 / (row.len() - row.demand) as f32;
        cover.members_of(row).iter().for_each(|&element| needs[element as usize] += need);
    }
    let chosen = (0..needs.len()).max_by(|&a, &b| needs[a].total_cmp(&needs[b])).unwrap_or(0);
    [Fate::In, Fate::Out]
        .map(|fate| (0..needs.len()).map(|element| if element == chosen { fate } else { Fate::Open }).collect())
}
