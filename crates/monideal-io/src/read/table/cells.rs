//! The cells of a line.

use crate::read::decimal::Decimal;

/// What separates cells: one character, or else any white space.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Separator(pub(crate) Option<u8>);

impl Separator {
    pub(crate) fn of(line: &str) -> Self {
        let unquoted: String = line.split('"').step_by(2).collect();
        let splits = |&separator: &u8| match separator {
            // Tabs mixed with spaces are white space.
            b'\t' => {
                unquoted.contains('\t')
                    && !unquoted.split('\t').any(|cell| cell.split_whitespace().filter(|c| is_number(c)).count() > 1)
            }
            _ => unquoted.contains(char::from(separator)),
        };
        let separator = b";|&\t,".iter().copied().find(splits);
        // "1, 2, 3;" and "1,\t2" are separated by commas, while "1,5;2,5" has decimal commas.
        let by_commas = unquoted.contains(", ") || unquoted.contains(",\t");
        Self(if by_commas && !unquoted.trim_end().trim_end_matches(';').contains(';') { Some(b',') } else { separator })
    }

    /// The cells of a line, without padding, quotes, or empty ones at the end.
    pub(crate) fn split<'a>(self, line: &'a str, cells: &mut Vec<&'a str>) {
        cells.clear();
        let mut in_quotes = false;
        let is_separator = |c: char| {
            in_quotes ^= c == '"';
            !in_quotes && self.0.map_or(c.is_whitespace(), |separator| c == char::from(separator))
        };
        let line = line.trim_end().trim_end_matches(['\\', ';']);
        let all = line.split(is_separator).map(str::trim).filter(|cell| self.0.is_some() || !cell.is_empty());
        cells.extend(
            all.map(|cell| cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)),
        );
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    }

    pub(crate) fn cells(self, line: &str) -> Vec<&str> {
        let mut cells = Vec::new();
        self.split(line, &mut cells);
        cells
    }
}

pub(crate) fn is_number(cell: &str) -> bool {
    Decimal::parse(cell).is_some() || cell.eq_ignore_ascii_case("nan")
}

/// What stands above a column that numbers or labels the rows.
pub(crate) fn is_name_of_index(name: &str) -> bool {
    ["", "unnamed: 0", "index", "id"].iter().any(|word| name.eq_ignore_ascii_case(word))
}

/// What programs write where there is no value.
pub(crate) fn is_missing(cell: &str) -> bool {
    ["nan", "na", "n/a", "<na>", "none", "null", "missing"].iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// A value that is no plain number and no label either, such as `$12.5`, `5%`, `3 kg` or `1,234.5`.
pub(super) fn is_quantity(cell: &str) -> bool {
    const UNITS: [&str; 12] = ["ms", "s", "min", "h", "mm", "cm", "m", "km", "g", "kg", "mb", "gb"];
    let Some((start, end)) = cell.find(|c: char| c.is_ascii_digit()).zip(cell.rfind(|c: char| c.is_ascii_digit()))
    else {
        return is_missing(cell);
    };
    let (before, number, after) = (&cell[..start], &cell[start..=end], &cell[end + 1..]);
    let is_sign = |text: &str| text.contains(['$', '€', '£', '¥', '₹', '%', '<', '>', '~', '≈']);
    let is_code = |text: &str| ["USD", "EUR", "GBP", "CHF"].contains(&text.trim());
    let has_decimals = number.contains('.') && number.contains(',') || number.matches(['.', ',']).count() == 1;
    let is_unit = after.starts_with(char::is_whitespace) || UNITS.contains(&after.to_lowercase().as_str());
    number.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || ".,'".contains(c))
        && (is_sign(before) || is_code(before) || (before.is_empty() && (is_sign(after) || is_unit || has_decimals)))
}
