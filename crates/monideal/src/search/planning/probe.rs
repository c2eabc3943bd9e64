//! A short look at a search tree: how large it is, and how much work it spends on each result.
//!
//! A descent to a random leaf gives Knuth's estimate of the work. That mostly falls short, and descents are cheap, so a
//! sample takes several. From its last leaf it walks on for a stretch, which gives the yield of that share of the work.
//! Between samples, the probe walks the tree from its start. All is seeded and measured in ticks, so it is the same
//! everywhere.

use std::sync::Arc;
use std::time::Instant;

use fastrand::Rng;

use crate::engine::Tree;
use crate::engine::output::{Host, Output};
use crate::engine::walker::{NODE_TICKS, Trail};
use crate::runtime::tuning::TICKS_OF_DESCENTS;
use crate::search::plan::Engine;
use crate::simd::Detected;
use crate::{Legend, Options, Result, Rows};

/// The least length of a stretch.
const STRETCH_TICKS: u64 = 4096;
/// What a descent costs beside its nodes.
const ROOT_TICKS: usize = 128;
/// No count with more work than this would end.
const HOPELESS: f64 = 1e17;
/// Estimates are cut off here, so that their sums stay finite.
const ENDLESS: f64 = 1e30;

pub(super) struct Probe<'a> {
    pub(super) tree: &'a Engine,
    legend: Arc<Legend>,
    options: &'a Options,
    simd: Detected,
    rng: Rng,
    pub(super) samples: Samples,
    spent: u64,
    /// The walk from the start, until it has come to the end or has passed the limit, and how far it has got.
    walk: Option<(Box<dyn Tree + 'a>, Trail)>,
    walked: Stretch,
    limit: Option<f64>,
}

#[derive(Default)]
pub(super) struct Samples {
    pub(super) count: u32,
    /// The descents, and the sum of their estimates of the work.
    descents: u32,
    work: f64,
    /// The estimates that have a stretch, each with as many results as it would have at the yield there.
    stretched: Stretch,
}

#[derive(Clone, Copy, Default)]
struct Stretch {
    ticks: f64,
    results: f64,
}

impl Stretch {
    fn extend(&mut self, more: Self) {
        (self.ticks, self.results) = (self.ticks + more.ticks, self.results + more.results);
    }

    /// Never NaN, whose place in an order differs between machines.
    fn ticks_per_result(self) -> f64 {
        if self.results > 0.0 { self.ticks / self.results } else { f64::INFINITY }
    }
}

/// Counts rows, and interrupts at every chance.
struct Counter {
    rows: f64,
}

impl Host for Counter {
    fn deliver(&mut self, batch: &mut Rows) -> bool {
        self.rows += batch.len() as f64;
        true
    }

    fn interrupts(&mut self, _: u64) -> bool {
        true
    }
}

impl<'a> Probe<'a> {
    pub(super) fn new(tree: &'a Engine, legend: Arc<Legend>, limit: Option<f64>, options: &'a Options) -> Result<Self> {
        let (simd, rng) = (options.simd()?, Rng::with_seed(0));
        let (walk, samples, walked) =
            (Some((tree.method.root(simd), Trail::whole())), Samples::default(), Stretch::default());
        Ok(Self { tree, legend, options, simd, rng, samples, spent: 0, walk, walked, limit })
    }

    pub(super) fn ticks_spent(&self) -> f64 {
        self.spent as f64
    }

    /// The estimate of the ticks of the whole tree. A walk that has not ended is taken to be half done at most.
    pub(super) fn work(&self) -> f64 {
        (self.samples.work / f64::from(self.samples.descents.max(1))).max(2.0 * self.walked.ticks)
    }

    /// It is infinite until there has been a result.
    pub(super) fn ticks_per_result(&self) -> f64 {
        self.samples.stretched.ticks_per_result().min(self.pace())
    }

    /// The same, by which trees are compared. Under a limit only the start of a tree matters, however barren.
    pub(super) fn pace(&self) -> f64 {
        if self.limit.is_some() { self.walked } else { self.samples.stretched }.ticks_per_result()
    }

    /// The ticks of the tree up to the limit, if it keeps its pace.
    pub(super) fn work_at_its_pace(&self) -> f64 {
        self.limit.map_or(self.work(), |limit| self.work().min(self.pace() * limit.max(1.0)))
    }

    pub(super) fn has_ended(&self) -> bool {
        self.walk.is_none()
    }

    /// Walks on until that has had half of all ticks, and then takes a sample.
    pub(super) fn advance(&mut self, for_count: bool) -> Result<()> {
        let (Some((mut tree, mut trail)), before, start) = (self.walk.take(), self.spent, Instant::now()) else {
            return Ok(());
        };
        let owed = self.spent.saturating_sub(2 * self.walked.ticks as u64).max(u64::from(self.samples.count == 0));
        let (stretch, ended) = self.stretch(&mut *tree, &mut trail, owed)?;
        self.walked.extend(stretch);
        if !ended && self.limit.is_none_or(|limit| self.walked.results <= limit) {
            self.walk = Some((tree, trail));
            self.sample(for_count)?;
        }
        self.options.record("probe", self.spent - before, start, false);
        Ok(())
    }

    /// With `for_count`, it does not go on down a tree that is known to be hopeless, and takes it to have no results.
    fn sample(&mut self, for_count: bool) -> Result<()> {
        let (start, is_hopeless) = (self.spent, |work: f64| for_count && work > HOPELESS);
        self.samples.count += 1;
        loop {
            let (mut tree, mut trail) = (self.tree.method.root(self.simd), Trail::whole());
            let mut counter = Counter { rows: 0.0 };
            let mut out = Output::new(&self.legend, usize::MAX, &mut counter);
            let (mut peers, mut work) = (1.0, 0.0);
            out.charge(ROOT_TICKS);
            loop {
                let before = out.ticks_spent();
                let children = tree.expand(&mut out);
                out.charge(NODE_TICKS);
                out.flush();
                work += peers * (out.ticks_spent() - before) as f64;
                if children == 0 || is_hopeless(work) {
                    break;
                }
                let (child, chance) = pick(&*tree, children, &mut self.rng);
                peers = ENDLESS.min(peers / chance);
                trail.step_down(&mut *tree, child, children);
                self.options.check()?;
            }
            let descent = out.ticks_spent();
            self.samples.descents += 1;
            self.samples.work += work;
            self.spent += descent;
            if is_hopeless(work) {
                self.samples.stretched.ticks += work;
                return Ok(());
            } else if self.spent + descent - start > TICKS_OF_DESCENTS {
                let Stretch { ticks, results } = if trail.step_past(&mut *tree) {
                    self.stretch(&mut *tree, &mut trail, STRETCH_TICKS.max(descent / 2))?.0
                } else {
                    Stretch { ticks: descent as f64, results: counter.rows }
                };
                self.samples.stretched.extend(Stretch { ticks: work, results: work * results / ticks });
                return Ok(());
            }
        }
    }

    /// Walks on for about `ticks`, and tells whether it came to the end of the tree.
    fn stretch(&mut self, tree: &mut dyn Tree, trail: &mut Trail, ticks: u64) -> Result<(Stretch, bool)> {
        let mut counter = Counter { rows: 0.0 };
        let (mut out, mut ended) = (Output::new(&self.legend, usize::MAX, &mut counter), false);
        while !ended && out.ticks_spent() < ticks {
            self.options.check()?;
            ended = trail.walk(tree, &mut out);
        }
        out.flush();
        let ticks = out.ticks_spent().max(1);
        self.spent += ticks;
        Ok((Stretch { ticks: ticks as f64, results: counter.rows }, ended))
    }
}

/// A random child, and its chance. The weights are only guesses, so a quarter of the chance is spread evenly.
fn pick(tree: &dyn Tree, children: u32, rng: &mut Rng) -> (u32, f64) {
    let weights: Vec<f64> = (0..children).map(|child| tree.weight(child)).collect();
    let total: f64 = weights.iter().sum();
    let chance = |child: u32| 0.75 * weights[child as usize] / total + 0.25 / f64::from(children);
    let (mut left, mut child) = (f64::from(rng.u32(..)) / f64::from(u32::MAX), 0);
    while child + 1 < children && left > chance(child) {
        (left, child) = (left - chance(child), child + 1);
    }
    (child, chance(child))
}
