//! Up to three variables in O(p log p): the paper's recursive theorem, with each staircase updated in place.
//!
//! The generators are taken by ascending x. Those so far make a staircase in the plane of y and z, whose outer corners
//! are the components of that slice. A new step covers some corners. Each of those, if it was there at a lower x, is a
//! component with this x; the corners that are left at the end are the components without x. A generator adds one
//! step, and a step is removed once at most.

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
    let mut sweep = Sweep::new(ranks);
    for row in ranks.rows().rev() {
        let mut alpha = [0; 3];
        row.iter().for_each(|entry| alpha[entry.column()] = entry.value);
        sweep.add(alpha);
    }
    sweep.finish()
}

struct Sweep {
    /// The step of y is at place y + 1, between two at the places 0 and `last` that stand for z^∞ and y^∞.
    staircase: Staircase<Step>,
    last: usize,
    found: Matrix,
}

impl Sweep {
    fn new(ranks: &Matrix) -> Self {
        let last = ranks.max_value() as usize + 2;
        let mut staircase = Staircase::new(last + 1);
        staircase.insert(0, Step { z: INFINITY, since: 0 });
        staircase.insert(last, Step { z: 0, since: 0 });
        // p generators in three variables have at most 2p + 1 components.
        let most = 2 * ranks.len() + 1;
        Self { staircase, last, found: Matrix::with_capacity(ranks.columns, most, most * ranks.columns) }
    }

    fn y_at(&self, place: usize) -> u32 {
        if place == self.last { INFINITY } else { place as u32 - 1 }
    }

    #[inline(always)]
    fn emit(&mut self, beta: [u32; 3]) {
        let columns = self.found.columns;
        self.found.push_dense(&beta.map(|rank| if rank == INFINITY { 0 } else { rank })[..columns]);
    }

    /// Puts the step of a generator in the place of those that it hides.
    #[inline(always)]
    fn add(&mut self, [x, y, z]: [u32; 3]) {
        let place = y as usize + 1;
        let Some((left_place, mut left)) = self.staircase.before(place) else { return };
        let (mut corner_place, mut corner) = (left_place, left);
        let mut since = x;
        while let Some((next_place, next)) = self.staircase.after(corner_place) {
            // A corner that only touches the new step stays a component, and keeps its age.
            if corner.z == z {
                since = corner.since;
            } else if next_place > place {
                if corner.since < x {
                    self.emit([x, self.y_at(next_place), corner.z]);
                }
                if corner_place == left_place {
                    left.since = x;
                }
            }
            if next_place == self.last || next.z < z {
                break;
            }
            self.staircase.remove(next_place);
            (corner_place, corner) = (next_place, next);
        }
        self.staircase.insert(left_place, left);
        self.staircase.insert(place, Step { z, since });
    }

    /// Adds the corners that no generator covered.
    fn finish(mut self) -> Matrix {
        let (mut place, mut z) = (0, INFINITY);
        while let Some((next_place, next)) = self.staircase.after(place) {
            if z > 0 && self.y_at(next_place) > 0 {
                self.emit([INFINITY, self.y_at(next_place), z]);
            }
            (place, z) = (next_place, next.z);
        }
        self.found
    }
}
