//! The surface of the solid of standard monomials, as flat polygons on the lines of the grid.
//!
//! Seen from where all coordinates are large, each face that looks that way is wholly visible, and no other is.
//! So hidden faces are removed by never making them.

use monideal::Arrange;

/// Numbers of lines, one for each axis.
pub(super) type Corner = [usize; 3];

/// The faces across `axis` of the union of the boxes from the origin to each of `corners`.
pub(super) fn faces(corners: &[Corner], axis: usize) -> Vec<Vec<Corner>> {
    let (across, up) = ((axis + 1) % 3, (axis + 2) % 3);
    let mut corners = corners.to_vec();
    corners.arrange_by(|corner| !corner[axis]);
    // The outline of the slice beyond the current level: a height for each cell across.
    let mut inner = vec![0; corners.iter().map(|corner| corner[across]).max().unwrap_or(0)];
    let mut faces = Vec::new();
    for level in corners.chunk_by(|a, b| a[axis] == b[axis]) {
        let mut outer = inner.clone();
        level.iter().for_each(|corner| outer[corner[across] - 1] = outer[corner[across] - 1].max(corner[up]));
        (1..outer.len()).rev().for_each(|cell| outer[cell - 1] = outer[cell - 1].max(outer[cell]));
        let cells: Vec<usize> = (0..outer.len()).filter(|&cell| outer[cell] > inner[cell]).collect();
        for run in cells.chunk_by(|&a, &b| a + 1 == b && outer[b] > inner[a]) {
            let top = run.iter().flat_map(|&cell| [(cell, outer[cell]), (cell + 1, outer[cell])]);
            let bottom = run.iter().rev().flat_map(|&cell| [(cell + 1, inner[cell]), (cell, inner[cell])]);
            let in_space = |(a, b): (usize, usize)| {
                let mut corner = [level[0][axis]; 3];
                (corner[across], corner[up]) = (a, b);
                corner
            };
            faces.push(turns(top.chain(bottom).collect()).into_iter().map(in_space).collect());
        }
        inner = outer;
    }
    faces
}

/// The points at which a closed path along the grid turns.
fn turns(mut path: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    path.dedup();
    let turns_at = |&index: &usize| {
        let (before, after) = (path[(index + path.len() - 1) % path.len()], path[(index + 1) % path.len()]);
        before.0 != after.0 && before.1 != after.1
    };
    (0..path.len()).filter(turns_at).map(|index| path[index]).collect()
}
