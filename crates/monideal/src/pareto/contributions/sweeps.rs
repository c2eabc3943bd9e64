//! Contributions in two and three objectives, in O(p log p).
//!
//! In three, the points come in descending z, as in Emmerich and Fonseca's algorithm. What a point alone covers in the
//! plane is a row of strips. Later points eat into that row from its ends, and each strip that ends is a box.

use crate::index::Staircase;
use crate::storage::arranging::{Arrange, sort_by_first};

const NONE: u32 = u32::MAX;

/// The numbers of the points, in descending lex order of these coordinates.
fn descending<const N: usize>(points: &[[f64; N]], coordinates: [usize; N]) -> impl Iterator<Item = usize> {
    let key = |value: f64| if value < 0.0 { value.to_bits() } else { !value.to_bits() ^ 1 << 63 };
    let mut order: Vec<(u64, u32)> = points.iter().map(|point| key(point[coordinates[0]])).zip(0..).collect();
    sort_by_first(&mut order);
    let keys = |point: u32| coordinates.map(|k| key(points[point as usize][k]));
    for tied in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|tied| tied.len() > 1) {
        tied.arrange_with(|a, b| keys(a.1).cmp(&keys(b.1)));
    }
    order.into_iter().map(|(_, point)| point as usize)
}

pub(super) fn areas(points: &[[f64; 2]], floor: [f64; 2]) -> Vec<f64> {
    let (mut areas, mut last, mut top) = (vec![0.0; points.len()], None::<usize>, floor[1]);
    // A point's entry is its height until the next one tells its width.
    for point in descending(points, [0, 1]) {
        let [x, y] = points[point];
        if y > top {
            last.into_iter().for_each(|last| areas[last] *= points[last][0] - x);
            (areas[point], top, last) = (y - top, y, Some(point));
        } else if let Some(last) = last.filter(|&last| points[last] == [x, y]) {
            areas[last] = 0.0;
        }
    }
    last.into_iter().for_each(|last| areas[last] *= points[last][0] - floor[0]);
    areas
}

/// It reaches from `bottom` up to its point's y, and has been so since the z of `since`.
#[derive(Clone, Copy)]
struct Strip {
    left: f64,
    right: f64,
    bottom: f64,
    since: f64,
    /// Its neighbours on the left and on the right.
    beside: [u32; 2],
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

struct Sweep<'a> {
    points: &'a [[f64; 3]],
    strips: Vec<Strip>,
    /// The leftmost and the rightmost strip of each point. The bottoms fall towards the right.
    ends: Vec<[u32; 2]>,
    volumes: Vec<f64>,
    z: f64,
}

impl Sweep<'_> {
    fn push(&mut self, point: usize, side: usize, [left, right]: [f64; 2], bottom: f64) {
        let (number, ends, mut beside) = (self.strips.len() as u32, &mut self.ends[point], [NONE; 2]);
        beside[1 - side] = std::mem::replace(&mut ends[side], number);
        match beside[1 - side] {
            NONE => ends[1 - side] = number,
            inner => self.strips[inner as usize].beside[side] = number,
        }
        self.strips.push(Strip { left, right, bottom, since: self.z, beside });
    }

    /// Ends the outermost strip on one side, if it `is_reached`.
    fn pop(&mut self, point: usize, side: usize, is_reached: impl Fn(&Strip) -> bool) -> Option<Strip> {
        let ends = &mut self.ends[point];
        let strip = self.strips.get(ends[side] as usize).copied().filter(is_reached)?;
        ends[side] = strip.beside[1 - side];
        match ends[side] {
            NONE => ends[1 - side] = NONE,
            inner => self.strips[inner as usize].beside[side] = NONE,
        }
        self.volumes[point] +=
            (strip.right - strip.left) * (self.points[point][1] - strip.bottom) * (strip.since - self.z);
        Some(strip)
    }

    /// A higher point covers all on the left of `x`.
    fn cover_left(&mut self, point: usize, x: f64) {
        while let Some(strip) = self.pop(point, LEFT, |strip| strip.left < x) {
            if strip.right > x {
                self.push(point, LEFT, [x, strip.right], strip.bottom);
            }
        }
    }

    /// A wider point covers all below `y`.
    fn cover_below(&mut self, point: usize, y: f64) {
        let Some(Strip { mut left, right, .. }) = self.pop(point, RIGHT, |strip| strip.bottom < y) else { return };
        while let Some(strip) = self.pop(point, RIGHT, |strip| strip.bottom < y) {
            left = strip.left;
        }
        self.push(point, RIGHT, [left, right], y);
    }

    fn cover_all(&mut self, point: usize) {
        while self.pop(point, LEFT, |_| true).is_some() {}
    }
}

/// The staircase has the points that stand out in the plane, at their places in descending x.
pub(super) fn volumes(points: &[[f64; 3]], floor: [f64; 3]) -> Vec<f64> {
    let (count, mut places, mut repeated) = (points.len(), vec![0u32; points.len()], Vec::new());
    descending(points, [0, 1, 2]).zip(0..).for_each(|(point, place)| places[point] = place);
    let (strips, mut staircase) = (Vec::with_capacity(4 * count), Staircase::<u32>::new(count));
    let mut sweep = Sweep { points, strips, ends: vec![[NONE; 2]; count], volumes: vec![0.0; count], z: 0.0 };
    for point in descending(points, [2, 0, 1]) {
        let ([x, y, z], place) = (points[point], places[point] as usize);
        let wider = staircase.before(place).map(|(_, wider)| wider as usize);
        let (mut right, mut bottom) = (x, wider.map_or(floor[1], |wider| points[wider][1]));
        if bottom >= y {
            repeated.extend(wider.filter(|&wider| points[wider] == points[point]));
            continue;
        }
        sweep.z = z;
        wider.into_iter().for_each(|wider| sweep.cover_left(wider, x));
        loop {
            let next = staircase.after(place).map(|(at, narrower)| (at, narrower as usize));
            let left = next.map_or(floor[0], |(_, narrower)| points[narrower][0]);
            sweep.push(point, LEFT, [left, right], bottom);
            let Some((at, narrower)) = next else { break };
            if points[narrower][1] > y {
                sweep.cover_below(narrower, y);
                break;
            }
            sweep.cover_all(narrower);
            staircase.remove(at);
            (right, bottom) = (left, points[narrower][1]);
        }
        staircase.insert(place, point as u32);
    }
    sweep.z = floor[2];
    (0..count).for_each(|point| sweep.cover_all(point));
    repeated.into_iter().for_each(|point| sweep.volumes[point] = 0.0);
    sweep.volumes
}
