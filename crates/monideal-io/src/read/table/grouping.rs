//! Marks that may group thousands.

use crate::read::error::{Fault, quoted};

/// Notices a number like `1.000` or `1,250` among whole numbers, where the mark may group thousands.
#[derive(Default)]
pub(crate) struct Grouping<'a> {
    suspect: Option<&'a str>,
    /// A number with a mark that cannot be grouping settles it.
    has_decimals: bool,
    pub(crate) has_whole_numbers: bool,
}

impl<'a> Grouping<'a> {
    pub(crate) fn see(&mut self, cell: &'a str) {
        match cell.trim_start_matches(['-', '+']).split_once(['.', ',']) {
            Some((whole, rest))
                if (1..=3).contains(&whole.len())
                    && !whole.starts_with('0')
                    && rest.len() == 3
                    && crate::names::is_digits(rest) =>
            {
                self.suspect.get_or_insert(cell);
            }
            Some(_) => self.has_decimals = true,
            None => self.has_whole_numbers = true,
        }
    }

    pub(crate) fn suspect(&self) -> Option<&'a str> {
        self.suspect.filter(|_| self.has_whole_numbers && !self.has_decimals)
    }
}

pub(crate) fn grouping_fault(text: &str, cell: &str) -> Fault {
    Fault::at(text, cell, format!("in {} the mark may be a decimal mark or group thousands", quoted(cell)))
        .help("save the numbers without grouping, or with another number of decimals")
}
