//! The polarisation of an ideal: a bit for each rank of each variable, of which a power has those up to its own.

use super::Problem;
use super::sets::Set;
use crate::storage::arranging::Arrange;
use crate::storage::matrix::Entry;

pub(super) struct Polarized<S> {
    pub(super) generators: Vec<S>,
    /// The power that each bit stands for.
    powers: Vec<Entry>,
    /// The bits of the highest powers.
    highest: S,
    /// The degree of all bits before each, and that of each if it is the same for all.
    degrees_before: Vec<u64>,
    pub(super) common_step: Option<u64>,
}

impl<S: Set> Polarized<S> {
    /// The bits of the columns ascend in `order`.
    pub(super) fn new(Problem { ranks, steps, .. }: Problem, order: &[u32]) -> Self {
        let (tops, mut firsts, mut powers) = (ranks.maxima(), vec![0; ranks.columns], Vec::with_capacity(steps.len()));
        let first_steps: Vec<usize> =
            tops.iter().scan(0, |next, &top| Some(std::mem::replace(next, *next + top as usize))).collect();
        let mut degrees_before = vec![0];
        for &column in order {
            firsts[column as usize] = powers.len();
            powers.extend((1..=tops[column as usize]).map(|value| Entry { column, value }));
            for step in &steps[first_steps[column as usize]..][..tops[column as usize] as usize] {
                degrees_before.push(degrees_before[degrees_before.len() - 1] + step);
            }
        }
        let mut runs = Vec::new();
        let bits_of = |row: &[Entry]| {
            runs.extend(row.iter().map(|entry| (firsts[entry.column()], entry.value as usize)));
            runs.arrange();
            S::of_runs(runs.drain(..).rev().map(|(first, length)| first..first + length))
        };
        let ends = order.iter().rev().map(|&column| firsts[column as usize] + tops[column as usize] as usize);
        Self {
            generators: ranks.rows().map(bits_of).collect(),
            powers,
            highest: S::of_runs(ends.map(|end| end - 1..end)),
            degrees_before,
            common_step: steps.first().copied().filter(|first| steps.iter().all(|step| step == first)),
        }
    }

    #[inline]
    pub(super) fn degree_of(&self, set: &S) -> u64 {
        self.common_step.map_or_else(|| set.weight(&self.degrees_before), |step| step * set.len() as u64)
    }

    pub(super) fn degree_of_bit(&self, bit: usize) -> u64 {
        self.degrees_before[bit + 1] - self.degrees_before[bit]
    }

    /// In an lcm of generators, the highest bit of each variable.
    #[inline]
    pub(super) fn tips_of(&self, lcm: &S) -> S {
        lcm.ends_of_runs().union(&lcm.common(&self.highest))
    }

    pub(super) fn ranks_of(&self, lcm: &S) -> Vec<Entry> {
        self.tips_of(lcm).members().map(|bit| self.powers[bit]).collect()
    }

    /// The first bit of the variable of this one.
    pub(super) fn start_of_variable(&self, bit: usize) -> usize {
        bit + 1 - self.powers[bit].value as usize
    }

    /// No recursion on its generators or its variables is deeper.
    pub(super) fn depth(&self) -> usize {
        self.highest.len().max(self.generators.len().min(self.powers.len()))
    }
}
