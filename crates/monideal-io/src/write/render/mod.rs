//! Turning packed rows into text at about the speed of copying it.
//!
//! What can be is worked out once, for each rank of each column. A row is then a few copies of a fixed size, each of
//! which overwrites the padding of the one before. The table that suits a search is made at its first batch:
//!
//! | table | holds | for |
//! | --- | --- | --- |
//! | `slots` | the padded text of each rank, or of each byte of a set | nearly all searches |
//! | `pairs` | that of each pair of ranks in neighbouring columns | long runs with few ranks |
//! | `numerals` | the exponent of each rank, whose digits are made on the way | more ranks than the cache has room for |
//! | `pieces` | the text of each rank, of any length | long names, and many columns |

mod numerals;
mod pairs;
mod pieces;
mod seam;
mod slots;

use std::ops::Range;
use std::sync::OnceLock;

use monideal::{Cells, Rows};

use super::syntax::Syntax;
use numerals::Numerals;
use pairs::Pairing;
use pieces::Pieces;

/// With more columns than this, most ranks are taken to be 0, and those are skipped rather than copied.
const MANY_COLUMNS: usize = 512;
/// With more ranks than this, their texts would leave the cache, and each is made when it is needed.
const MANY_RANKS: usize = 1 << 16;

trait Table: Send + Sync {
    /// Writes some rows from the start of `text`, which it may lengthen, and returns where they end.
    fn render(&self, syntax: &Syntax, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize;
}

/// Renders the batches of one search.
pub(crate) struct Renderer<'a> {
    syntax: &'a Syntax,
    /// One for each way of packing: an engine that takes over from another may pack otherwise.
    tables: [OnceLock<Box<dyn Table>>; 4],
}

impl<'a> Renderer<'a> {
    pub(crate) fn new(syntax: &'a Syntax) -> Self {
        Self { syntax, tables: Default::default() }
    }

    /// The text of some rows, each with `between` before it. `buffer` is scratch space that is kept between calls.
    pub(crate) fn render<'b>(&self, rows: &Rows, range: Range<usize>, buffer: &'b mut Vec<u8>) -> &'b [u8] {
        let table = match rows.cells() {
            Cells::U8(_) => &self.tables[0],
            Cells::U16(_) => &self.tables[1],
            Cells::U32(_) => &self.tables[2],
            Cells::Bits(_) => &self.tables[3],
        };
        let length = table.get_or_init(|| self.table_for(rows)).render(self.syntax, rows, range, buffer);
        &buffer[..length]
    }

    fn table_for(&self, rows: &Rows) -> Box<dyn Table> {
        let (syntax, legend) = (self.syntax, rows.legend());
        let has_few_columns = (1..=MANY_COLUMNS).contains(&legend.columns());
        let ranks: usize = (0..legend.columns()).map(|column| legend.ranks(column)).sum();
        if has_few_columns && ranks > MANY_RANKS {
            return Numerals::new(syntax, legend).map_or(Box::new(NoTable), |numerals| Box::new(numerals));
        }
        let pieces = Pieces::by_rank(syntax, legend);
        match has_few_columns.then(|| slots::table(&pieces, rows.cells())).flatten() {
            Some(singles) if matches!(rows.cells(), Cells::U8(_)) => Box::new(Pairing::new(singles, pieces)),
            Some(slots) => slots,
            None => Box::new(pieces),
        }
    }
}

/// For many ranks whose texts are long, or are not their digits.
struct NoTable;

impl Table for NoTable {
    fn render(&self, syntax: &Syntax, rows: &Rows, range: Range<usize>, text: &mut Vec<u8>) -> usize {
        let zeros = syntax.is_dense.then_some(rows.legend().variables());
        text.clear();
        for index in range {
            syntax.push_row(text, |text| syntax.entry.push_all(text, &syntax.joint, rows.powers(index), zeros));
        }
        text.len()
    }
}

#[cfg(test)]
mod tests {
    use monideal::{Algorithm, Ideal, Options, Search};

    use super::*;
    use crate::write::entry::Entry;

    #[test]
    fn batches_may_be_packed_differently() {
        let ideal = Ideal::from_rows([[1u32, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]);
        let syntax = Syntax::lines("", true, Entry::Exponent);
        let renderer = Renderer::new(&syntax);
        for algorithm in [Algorithm::Walk, Algorithm::Diagram, Algorithm::Indexed] {
            let search = Search::components(&ideal).algorithm(algorithm);
            let mut rows = search.collect(&Options::default()).unwrap().complete().unwrap();
            rows.sort();
            assert_eq!(renderer.render(&rows, 0..rows.len(), &mut Vec::new()), b"\n0101\n0110\n1010");
        }
    }
}
