//! Up to three variables in O(p log p): the paper's recursive theorem, with each staircase updated in place.

use crate::index::Staircase;
use crate::storage::matrix::Matrix;

const INFINITY: u32 = u32::MAX;

/// A step (y, z) of the staircase, with the corner between it and the next.
#[derive(Clone, Copy, Default)]
struct Step {
    z: u32,
    /// The x at which that corner appeared.
    since: u32,
}

/// The components of the ideal whose minimal generators are `ranks`, in descending lex order. It is not the unit ideal.
pub(crate) fn components(ranks: &Matrix) -> Matrix {
    // p generators in three variables have at most 2p + 1 components.
    let most = 2 * ranks.len() + 1;
    let mut found = Matrix::with_capacity(ranks.columns, most, most * ranks.columns);
    let mut emit = |beta: [u32; 3]| found.push_dense(&beta.map(|b| if b == INFINITY { 0 } else { b })[..ranks.columns]);
    // The step of y is at place y + 1, between two that stand for z^∞ and y^∞.
    let last = ranks.max_value() as usize + 2;
    let mut staircase = Staircase::new(last + 1);
    staircase.insert(0, Step { z: INFINITY, since: 0 });
    staircase.insert(last, Step { z: 0, since: 0 });
    let y_at = |place: usize| if place == last { INFINITY } else { place as u32 - 1 };

    for row in ranks.rows().rev() {
        let mut alpha = [0; 3];
        row.iter().for_each(|entry| alpha[entry.column()] = entry.value);
        let [x, y, z] = alpha;
        let place = y as usize + 1;
        let Some((left_place, mut left)) = staircase.before(place) else { continue };
        let (mut corner_place, mut corner) = (left_place, left);
        let mut since = x;
        while let Some((next_place, next)) = staircase.after(corner_place) {
            // A corner that only touches the new step stays a component, and keeps its age.
            if corner.z == z {
                since = corner.since;
            } else if next_place > place {
                if corner.since < x {
                    emit([x, y_at(next_place), corner.z]);
                }
                if corner_place == left_place {
                    left.since = x;
                }
            }
            if next_place == last || next.z < z {
                break;
            }
            staircase.remove(next_place);
            (corner_place, corner) = (next_place, next);
        }
        staircase.insert(left_place, left);
        staircase.insert(place, Step { z, since });
    }

    let (mut place, mut z) = (0, INFINITY);
    while let Some((next_place, next)) = staircase.after(place) {
        if z > 0 && y_at(next_place) > 0 {
            emit([INFINITY, y_at(next_place), z]);
        }
        (place, z) = (next_place, next.z);
    }
    found
}
