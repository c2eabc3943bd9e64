//! Contributions in any number of objectives, one point at a time.
//!
//! Inside a point's box, the other point that covers most is the pivot. What that leaves is a box for each objective in
//! which it falls short, with fewer points in it, as in Jaszkiewicz's improved Quick Hypervolume. Most pivots fall short
//! in few objectives, since they are cut off at the box.

use crate::runtime::threads::map_on_threads;
use crate::{Options, Result};

/// With fewer coordinates than this, all is done before a second thread has started.
const COORDINATES_FOR_THREADS: usize = 256;
const BOXES_PER_CHECK: u32 = 1 << 10;

pub(super) fn volumes(points: &[f64], floor: &[f64], options: &Options) -> Result<Vec<f64>> {
    let (all, mut front) = (Vec::from_iter(points.chunks_exact(floor.len())), Vec::new());
    let covers = |a: &[f64], b: &[f64]| a.iter().zip(b).fold(true, |covers, (a, b)| covers & (a >= b));
    for (place, point) in all.iter().enumerate() {
        options.check()?;
        if !all.iter().any(|other| covers(other, point) && other != point) {
            front.push(place);
        }
    }
    let volume_of = |&own: &usize| {
        options.check()?;
        let points = front.iter().filter(|&&other| other != own).map(|&other| all[other]).collect();
        Splitting { low: floor.to_vec(), high: all[own].to_vec(), points, boxes: 0, options }.uncovered(0)
    };
    let (mut volumes, threads) =
        (vec![0.0; all.len()], options.pieces(points.len(), COORDINATES_FOR_THREADS / 2).len());
    for (&own, volume) in front.iter().zip(map_on_threads(front.len(), threads, front.iter().collect(), volume_of)) {
        volumes[own] = volume?;
    }
    Ok(volumes)
}

struct Splitting<'a> {
    /// The corners of the box in hand.
    low: Vec<f64>,
    high: Vec<f64>,
    /// A stack, with the points that reach into each box on the way to it.
    points: Vec<&'a [f64]>,
    boxes: u32,
    options: &'a Options,
}

impl Splitting<'_> {
    fn covered_by(&self, point: &[f64]) -> f64 {
        let sides = point.iter().zip(&self.low).zip(&self.high);
        sides.map(|((&value, low), &high)| if value < high { value } else { high } - low).product()
    }

    /// The volume of the box that the points from `first` on do not cover. It leaves the box as it was.
    fn uncovered(&mut self, first: usize) -> Result<f64> {
        self.boxes = self.boxes.wrapping_add(1);
        if self.boxes.is_multiple_of(BOXES_PER_CHECK) {
            self.options.check()?;
        }
        let end = self.points.len();
        let sized = self.points[first..].iter().map(|&point| (self.covered_by(point), point));
        let Some((_, pivot)) = sized.reduce(|best, other| if other.0 > best.0 { other } else { best }) else {
            return Ok(self.covered_by(&self.high));
        };
        self.beyond(pivot, 0, first, end)
    }

    /// The same, for the parts of the box that lie beyond the pivot in an objective from `from` on.
    fn beyond(&mut self, pivot: &[f64], from: usize, first: usize, end: usize) -> Result<f64> {
        let Some(k) = (from..pivot.len()).find(|&k| pivot[k] < self.high[k]) else { return Ok(0.0) };
        for place in first..end {
            if self.points[place][k] > pivot[k] {
                self.points.push(self.points[place]);
            }
        }
        let low = std::mem::replace(&mut self.low[k], pivot[k]);
        let above = self.uncovered(end)?;
        self.points.truncate(end);
        self.low[k] = low;
        let high = std::mem::replace(&mut self.high[k], pivot[k]);
        let rest = self.beyond(pivot, k + 1, first, end)?;
        self.high[k] = high;
        Ok(above + rest)
    }
}
