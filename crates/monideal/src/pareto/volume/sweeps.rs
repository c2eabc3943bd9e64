//! The volume in two and three objectives, in O(p log p).
//!
//! Points are their distances from the reference, so each is the far corner of a box at the origin. They come in
//! descending order of one coordinate, and each adds what it does not share with the earlier ones, for its whole depth.
//! No term is negative, so floats lose nothing to cancellation.

use num_traits::Zero;

use super::size::Size;
use crate::index::Staircase;
use crate::storage::arranging::sort_by_first;

/// The numbers of the points, from the greatest coordinate `k` down.
fn descending<S: Size>(points: &[S], n: usize, k: usize) -> impl Iterator<Item = usize> {
    let mut order: Vec<_> = points.iter().skip(k).step_by(n).map(Size::key).zip(0u32..).collect();
    sort_by_first(&mut order);
    order.into_iter().map(|(_, point)| point as usize)
}

pub(super) fn area<S: Size>(points: &[S]) -> S::Sum {
    let (mut sum, mut height) = (S::Sum::zero(), &S::zero());
    for [x, y] in descending(points, 2, 0).map(|point| &points.as_chunks().0[point]) {
        if y > height {
            sum += (x.clone() * (y.clone() - height.clone())).into_term();
            height = y;
        }
    }
    sum
}

/// The staircase has the points that stand out in the first two coordinates, at their places in descending x.
pub(super) fn volume<S: Size>(points: &[S]) -> S::Sum {
    let (corners, zero) = (points.as_chunks::<3>().0, &S::zero());
    let mut places = vec![0u32; corners.len()];
    descending(points, 3, 0).zip(0..).for_each(|(point, place)| places[point] = place);
    let (mut sum, mut staircase) = (S::Sum::zero(), Staircase::<u32>::new(corners.len()));
    for point in descending(points, 3, 2) {
        let ([x, y, z], place) = (&corners[point], places[point] as usize);
        let mut floor = staircase.before(place).map_or(zero, |(_, wider)| &corners[wider as usize][1]);
        if floor >= y {
            continue;
        }
        // Strip by strip towards x = 0, above each step that the new point hides.
        let mut edge = x;
        loop {
            let next = staircase.after(place).map(|(at, narrower)| (at, &corners[narrower as usize]));
            let next_edge = next.map_or(zero, |(_, [x, ..])| x);
            sum += ((edge.clone() - next_edge.clone()) * (y.clone() - floor.clone()) * z.clone()).into_term();
            let Some((hidden, [_, height, _])) = next.filter(|(_, [_, height, _])| height <= y) else { break };
            staircase.remove(hidden);
            (edge, floor) = (next_edge, height);
        }
        staircase.insert(place, point as u32);
    }
    sum
}
