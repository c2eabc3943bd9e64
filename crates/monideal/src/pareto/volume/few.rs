//! The bounds of a small front in four or five objectives, where setting up a search would take longer than this.
//!
//! The points come from the best in the first objective. A plain list has the bounds of the earlier ones in the other
//! objectives. Each that a new point lies below is a bound of the whole front, and gives way to its children.

use crate::pareto::front::{Visitor, without_ties};

use super::size::Size;

/// `bench/run.py hypervolume`: up to so many points, the list is faster than the search.
pub(super) const MOST_POINTS: usize = 1024;
pub(super) const MOST_OBJECTIVES: usize = LANES + 1;
const LANES: usize = 4;
const SIGNS: u64 = 0x8000_8000_8000_8000;
const BOUNDS_PER_LOOK: usize = 8;

/// For each objective but the first, a rank or the number of a point.
type Lanes = [i16; LANES];

fn packed(lanes: Lanes) -> u64 {
    lanes.into_iter().rfold(0, |word, lane| word << 16 | lane as u64)
}

pub(super) fn visit_bounds<S: Size>(points: &[S], extents: &[S], visitor: &mut impl Visitor<S>) {
    let (n, (sorted, all_ranks)) = (extents.len(), without_ties(points, extents.len(), S::key));
    let (count, zero) = (sorted.len(), S::zero());
    let of_reference: Vec<S> = (1..n)
        .flat_map(|k| (0..n).map(move |j| (j, k)))
        .map(|(j, k)| if j == k { &zero } else { &extents[j] }.clone())
        .collect();
    let mut coordinates = sorted;
    coordinates.extend(of_reference.chunks(n));
    // An objective that the front lacks has the rank 0 in every point.
    let lanes_of = |ranks: &[u32]| std::array::from_fn(|lane| ranks.get(lane + 1).map_or(0, |&rank| rank as i16));
    let mut ranks: Vec<Lanes> = all_ranks.chunks(n).map(lanes_of).collect();
    ranks.extend((0..LANES).map(|k| std::array::from_fn(|lane| if lane == k { i16::MAX } else { 0 })));

    // Each bound is its ranks less 1, with the sign bits set, and its witnesses.
    let (mut limits, mut witnesses) =
        (vec![SIGNS | packed([i16::MAX - 1; LANES])], vec![std::array::from_fn(|lane| (count + lane) as i16)]);
    let mut above = Vec::new();
    for point in 0..count {
        let own = ranks[point];
        let is_above = |limit: &u64| limit.wrapping_sub(packed(own)) & SIGNS == SIGNS;
        for (start, some) in (0..).step_by(BOUNDS_PER_LOOK).zip(limits.chunks(BOUNDS_PER_LOOK)) {
            if some.iter().fold(false, |any, limit| any | is_above(limit)) {
                above.extend((start..).zip(some).filter(|(_, limit)| is_above(limit)).map(|(place, _)| place));
            }
        }
        while let Some(place) = above.pop() {
            let (limit, parents): (u64, Lanes) = (limits.swap_remove(place), witnesses.swap_remove(place));
            visitor.visit(n, |k| coordinates[if k == 0 { point } else { parents[k - 1] as usize }]);
            let of_parents = parents.map(|parent| ranks[parent as usize]);
            for lane in 0..n - 1 {
                if (0..LANES).all(|other| other == lane || of_parents[other][lane] < own[lane]) {
                    let mut child = parents;
                    child[lane] = point as i16;
                    limits.push(limit & !(0x7fff << (16 * lane)) | (own[lane] as u64 - 1) << (16 * lane));
                    witnesses.push(child);
                }
            }
        }
    }
}
