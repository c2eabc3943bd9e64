//! The bounds of a small front in four or five objectives, where setting up a search would take longer than this.
//!
//! The points come from the best in the first objective. A plain list has the bounds of the earlier ones in the other
//! objectives. Each that a new point lies below is a bound of the whole front, and gives way to its children.

use super::size::Size;
use crate::pareto::front::{Visitor, without_ties};
use crate::simd::with_widest_vectors;
use crate::storage::bits::members;

/// `bench/run.py hypervolume`: up to so many points, the list is faster than the search.
pub(super) const MOST_POINTS: usize = 1024;
pub(super) const MOST_OBJECTIVES: usize = LANES + 1;
const LANES: usize = 4;
const SIGNS: u64 = 0x8000_8000_8000_8000;
const BOUNDS_PER_LOOK: usize = 32;

/// For each objective but the first, a rank or the number of a point.
type Lanes = [i16; LANES];

fn packed(lanes: Lanes) -> u64 {
    lanes.into_iter().rfold(0, |word, lane| word << 16 | lane as u64)
}

/// Appends the places of the bounds that are above a point in every lane.
fn find_above(limits: &[u64], point: u64, above: &mut Vec<usize>) {
    with_widest_vectors(
        #[inline(always)]
        || {
            let is_above = |limit: &u64| u64::from(limit.wrapping_sub(point) & SIGNS == SIGNS);
            let mut add = |start: usize, found: u64| above.extend(members(found).map(|place| start + place));
            let (whole, rest) = limits.as_chunks::<BOUNDS_PER_LOOK>();
            for (number, some) in whole.iter().enumerate() {
                add(
                    BOUNDS_PER_LOOK * number,
                    (0..BOUNDS_PER_LOOK).fold(0, |found, place| found | is_above(&some[place]) << place),
                );
            }
            add(
                limits.len() - rest.len(),
                (0..rest.len()).fold(0, |found, place| found | is_above(&rest[place]) << place),
            );
        },
    );
}

pub(super) fn visit_bounds<S: Size>(points: &[S], extents: &[S], visitor: &mut impl Visitor<S>) {
    match extents.len() {
        n if const { size_of::<S>() > 8 } => in_objectives(n, points, extents, visitor),
        4 => in_objectives(4, points, extents, visitor),
        _ => in_objectives(MOST_OBJECTIVES, points, extents, visitor),
    }
}

/// It is inlined so that its loops unroll.
#[inline(always)]
fn in_objectives<S: Size>(n: usize, points: &[S], extents: &[S], visitor: &mut impl Visitor<S>) {
    let (sorted, all_ranks) = without_ties(points, n, S::key);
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
    let mut above = Vec::with_capacity(64);
    limits.reserve(4 * count);
    witnesses.reserve(4 * count);
    for point in 0..count {
        let own = ranks[point];
        find_above(&limits, packed(own), &mut above);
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
