//! Marks that may group thousands: `1.200` is 1200 in Berlin, and `1,200` in London.

use crate::notation::names::is_digits;
use crate::read::advice::Notes;
use crate::read::error::{Fault, Parsed, quoted};

/// What the numbers of a table show of each mark, the point and the comma.
#[derive(Default)]
pub(crate) struct Grouping<'a> {
    /// The first number in which the mark may group.
    suspects: [Option<&'a str>; 2],
    /// Whether there is one in which it cannot.
    is_decimal: [bool; 2],
    pub(crate) has_whole_numbers: bool,
}

const POINT: usize = 0;
const COMMA: usize = 1;

impl<'a> Grouping<'a> {
    pub(crate) fn see(&mut self, cell: &'a str) {
        let Some((whole, rest)) = cell.trim_start_matches(['-', '+']).split_once(['.', ',']) else {
            self.has_whole_numbers = true;
            return;
        };
        let mark = if cell.contains(',') { COMMA } else { POINT };
        if (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3 && is_digits(rest) {
            self.suspects[mark].get_or_insert(cell);
        } else {
            self.is_decimal[mark] = true;
        }
    }

    /// A number that may be grouped, since the other mark is the decimal one, or no mark is and others have none.
    fn suspect(&self, mark: usize) -> Option<&'a str> {
        let is_odd = self.is_decimal[1 - mark] || self.suspects[1 - mark].is_some() || self.has_whole_numbers;
        self.suspects[mark].filter(|_| is_odd && !self.is_decimal[mark])
    }

    /// For exponents, which have no decimals.
    pub(crate) fn expect_none(&self, text: &str) -> Parsed<()> {
        self.suspect(POINT).or(self.suspect(COMMA)).map_or(Ok(()), |cell| Err(fault(text, cell)))
    }

    /// For measurements, where three decimals behind a point are common: only a comma anywhere makes that an error.
    pub(crate) fn check_measurements(&self, text: &str, notes: &mut Notes) -> Parsed<()> {
        match (self.suspect(POINT), self.suspect(COMMA)) {
            (_, Some(cell)) => return Err(fault(text, cell)),
            (Some(cell), _) if self.is_decimal[COMMA] => return Err(fault(text, cell)),
            (Some(cell), _) => notes.push(
                format!(
                    "the point in {} was read as a decimal mark; if it groups thousands, save without grouping",
                    quoted(cell)
                )
                .into(),
            ),
            _ => {}
        }
        Ok(())
    }
}

fn fault(text: &str, cell: &str) -> Fault {
    Fault::at(text, cell, format!("in {} the mark may be a decimal mark or group thousands", quoted(cell)))
        .help("save the numbers without grouping, or with another number of decimals")
}
