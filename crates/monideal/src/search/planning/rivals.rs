//! The probes of all trees of one part. The thresholds only guess which is best, and can be wrong a hundredfold.

use super::probe::Probe;
use crate::Result;
use crate::runtime::tuning::{CLEARLY, FIRST_PROBE, HIGH_YIELD, LONGEST_COMPARISON, SHARE_OF_RIVAL};
use crate::storage::matrix::Matrix;

pub(super) struct Probes<'a> {
    /// That of the first tree, and later those of its rivals.
    all: Vec<Probe<'a>>,
    start_rivals: Option<Box<dyn FnOnce() -> Result<Vec<Probe<'a>>> + 'a>>,
    /// About the ticks that it takes to set up a tree.
    setup: f64,
}

impl<'a> Probes<'a> {
    pub(super) fn new(first: Probe<'a>, ranks: &Matrix, rivals: impl FnOnce() -> Result<Vec<Probe<'a>>> + 'a) -> Self {
        let setup = ranks.entries.len() as f64 + ranks.columns as f64 * ranks.len() as f64 / 8.0;
        Self { all: vec![first], start_rivals: Some(Box::new(rivals)), setup }
    }

    pub(super) fn ticks_spent(&self) -> f64 {
        self.all.iter().map(Probe::ticks_spent).sum()
    }

    /// One that has ended, or else the fastest. A rival must be clearly faster than the first, and not just at a first look.
    pub(super) fn best(&self) -> &Probe<'a> {
        let pace = |(place, probe): &(usize, &Probe)| match place {
            _ if probe.has_ended() => 0.0,
            0 => probe.pace(),
            _ if 2.0 * probe.ticks_spent() < FIRST_PROBE.min(self.all[0].ticks_spent()) => f64::INFINITY,
            _ => CLEARLY * probe.pace(),
        };
        self.all.iter().enumerate().min_by(|a, b| pace(a).total_cmp(&pace(b))).map_or(&self.all[0], |(_, probe)| probe)
    }

    /// Advances the best probe, or another that is owed its share of the best one's work. After a first look, only one
    /// that keeps up is. Returns whether there was such a one.
    pub(super) fn advance(&mut self, for_count: bool) -> Result<bool> {
        let (best, pace) = (self.best().tree.route.clone(), self.best().pace());
        let share = (SHARE_OF_RIVAL * self.best().work_at_its_pace()).min(LONGEST_COMPARISON);
        let is_worth_it = share > self.setup && (for_count || pace > HIGH_YIELD);
        let is_owed = |probe: &Probe| {
            is_worth_it && probe.ticks_spent() < if probe.pace() <= pace { share } else { share.min(FIRST_PROBE) }
        };
        let has_begun = self.ticks_spent() >= share.min(FIRST_PROBE).max(self.setup);
        if let Some(start) = self.start_rivals.take_if(|_| is_worth_it && has_begun) {
            self.all.extend(start()?);
        }
        let is_in_doubt =
            (is_worth_it && !has_begun) || self.all.iter().any(|probe| probe.tree.route != best && is_owed(probe));
        let next = self.all.iter_mut().filter(|probe| probe.tree.route == best || is_owed(probe));
        next.min_by_key(|probe| probe.ticks_spent() as u64).map_or(Ok(()), |probe| probe.advance(for_count))?;
        Ok(is_in_doubt)
    }
}
