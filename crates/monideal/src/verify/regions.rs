//! The maximal points outside an ideal, by cutting boxes in two.
//!
//! A point is outside when no generator is at or below it. It is maximal when each coordinate is at its top, or is
//! blocked: some generator is one above the point there, and at or below it everywhere else.

use super::Places;
use crate::{Options, Result};

/// The points from `low` to `high`, and the generators that may be below one of them or block one.
#[derive(Clone)]
struct Region<'a> {
    low: Vec<u32>,
    high: Vec<u32>,
    generators: Vec<&'a Places>,
}

/// What the generators that could block one coordinate have in common.
#[derive(Clone, Default)]
struct Blockers {
    /// Their largest value there, or 0 if there are none.
    largest: u32,
    /// Their least values elsewhere, where all are above `low`.
    least: Places,
}

/// The first maximal point that `is_wanted`, which is asked once about each. No generator is above `tops`.
pub(super) fn find_maximal(
    generators: &[Places],
    tops: &[u32],
    options: &Options,
    mut is_wanted: impl FnMut(&[u32]) -> bool,
) -> Result<Option<Vec<u32>>> {
    let mut regions =
        vec![Region { low: vec![0; tops.len()], high: tops.to_vec(), generators: generators.iter().collect() }];
    let mut blockers = vec![Blockers::default(); tops.len()];
    while let Some(mut region) = regions.pop() {
        options.check()?;
        options.check_memory(regions.len() * (8 * tops.len() + 8 * region.generators.len()))?;
        if region.shrink(tops, &mut blockers).is_none() {
            continue;
        }
        match region.cut() {
            Some((variable, value)) => {
                let mut upper = region.clone();
                (region.high[variable], upper.low[variable]) = (value - 1, value);
                regions.extend([upper, region]);
            }
            None if is_wanted(&region.high) => return Ok(Some(region.high)),
            None => {}
        }
    }
    Ok(None)
}

fn above(generator: &Places, corner: &[u32]) -> impl Iterator<Item = (usize, u32)> {
    generator
        .iter()
        .map(|&(variable, value)| (variable as usize, value))
        .filter(|&(variable, value)| value > corner[variable])
}

/// Those coordinates, if there are fewer than two.
fn at_most_one(mut coordinates: impl Iterator<Item = (usize, u32)>) -> Option<Option<(usize, u32)>> {
    let first = coordinates.next();
    coordinates.next().is_none().then_some(first)
}

impl Region<'_> {
    /// Moves the corners inwards as long as no maximal point is lost. `None` if it has none.
    fn shrink(&mut self, tops: &[u32], blockers: &mut [Blockers]) -> Option<()> {
        let (Self { low, high, generators }, mut changed) = (self, true);
        while std::mem::take(&mut changed) {
            blockers.iter_mut().for_each(|blockers| blockers.largest = 0);
            let mut is_inside = false;
            generators.retain(|generator| match at_most_one(above(generator, high)) {
                Some(Some((variable, value))) if value == high[variable] + 1 => {
                    blockers[variable].add(generator, variable, value, low);
                    true
                }
                Some(None) => {
                    match at_most_one(above(generator, low)) {
                        Some(None) => is_inside = true,
                        // Only this coordinate can keep a point from being above the generator.
                        Some(Some((variable, value))) => (high[variable], changed) = (value - 1, true),
                        None => {}
                    }
                    above(generator, low)
                        .for_each(|(variable, value)| blockers[variable].add(generator, variable, value, low));
                    true
                }
                _ => false,
            });
            if is_inside {
                return None;
            }
            for (variable, Blockers { largest, least }) in blockers.iter().enumerate() {
                if high[variable] == tops[variable] {
                    continue;
                }
                let highest = largest.checked_sub(1)?;
                changed |= highest < high[variable];
                high[variable] = high[variable].min(highest);
                for &(other, value) in least {
                    changed |= value > low[other as usize];
                    low[other as usize] = low[other as usize].max(value);
                }
            }
            if low.iter().zip(&*high).any(|(low, high)| low > high) {
                return None;
            }
        }
        Some(())
    }

    /// Where to cut: at the median of a variable of the generator nearest to `low`. `None` if no generator is
    /// at or below `high`, which is then the one maximal point.
    fn cut(&self) -> Option<(usize, u32)> {
        let inner: Vec<&Places> =
            self.generators.iter().copied().filter(|generator| above(generator, &self.high).next().is_none()).collect();
        let nearest = inner.iter().min_by_key(|generator| above(generator, &self.low).count())?;
        let mut uses = vec![0u32; self.low.len()];
        inner.iter().flat_map(|generator| above(generator, &self.low)).for_each(|(variable, _)| uses[variable] += 1);
        let (variable, _) = above(nearest, &self.low).max_by_key(|&(variable, _)| uses[variable])?;
        let value_there = |generator: &&Places| above(generator, &self.low).find(|&(other, _)| other == variable);
        let mut values: Vec<u32> = inner.iter().filter_map(value_there).map(|(_, value)| value).collect();
        let middle = values.len() / 2;
        Some((variable, *values.select_nth_unstable(middle).1))
    }
}

impl Blockers {
    /// A point that `generator` blocks in `variable` is at or above it everywhere else, and one below it there.
    fn add(&mut self, generator: &Places, variable: usize, value: u32, low: &[u32]) {
        let needed = |other: usize, there: u32| there - u32::from(other == variable);
        if self.largest == 0 {
            self.least.clear();
            self.least.extend(above(generator, low).map(|(other, there)| (other as u32, needed(other, there))));
        }
        self.largest = self.largest.max(value);
        self.least.retain_mut(|(other, least)| {
            let there = generator.binary_search_by_key(other, |&(variable, _)| variable);
            *least = there.map_or(0, |at| needed(*other as usize, generator[at].1).min(*least));
            *least > low[*other as usize]
        });
    }
}
