//! The numbers of rows and columns, which Qhull, ANN and many contests write above a table.

use super::{Separator, lines};
use crate::read::error::offset;

/// The text from its first row on, if one or two lines above that count the rows, and perhaps the columns.
/// Such lines are narrower than the rows, so they cannot be data.
pub(crate) fn below_counts(text: &str) -> Option<&str> {
    let mut counts = Vec::new();
    for (above, line) in lines(text).take(3).enumerate() {
        let cells = Separator::of(line).cells(line);
        if above > 0 && cells.len() > counts.len().div_ceil(above) {
            let (rows, width) = (lines(text).count() - above, cells.len());
            let fits = counts == [rows] || counts == [rows, width] || counts == [width, rows];
            return fits.then(|| &text[offset(text, line)..]);
        }
        counts.extend(cells.iter().map(|cell| cell.parse().ok()).take(3).collect::<Option<Vec<usize>>>()?);
        if cells.len() > 2 {
            break;
        }
    }
    None
}
