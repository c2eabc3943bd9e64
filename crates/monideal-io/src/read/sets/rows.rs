//! The elements of each line or bracket, before it is known which rows and columns count.

use std::borrow::Cow;

use crate::read::advice::{Notes, Remedy, advice};
use crate::read::error::{Fault, Parsed, line_number, offset, quoted};
use crate::read::table::{self, CLOSING, OPENING, Separator, is_number, is_sheet_error};

pub(super) struct Row<'a> {
    /// Where it starts.
    pub(super) place: &'a str,
    /// Only a table with one separator has empty ones.
    pub(super) cells: Vec<Cow<'a, str>>,
}

pub(crate) fn separates(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// A name may start with `%` or `//`, so those start a comment only as a word of their own.
fn is_comment(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or_default();
    let is_name = first.starts_with(['%', '/']) && !first.starts_with("%%") && !["%", "//"].contains(&first);
    let is_of_lisp =
        first.len() > 1 && first.bytes().all(|byte| byte == b';') && line.trim_end().ends_with(|c| c != ';');
    is_of_lisp || (!first.is_empty() && !is_name && table::without_comment(line).is_empty())
}

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split('\n').filter(|line| !is_comment(line) && line.strip_prefix("sep=").is_none_or(|mark| mark.len() != 1))
}

/// The rows of a table: by its one separator if it has one, and else word by word.
pub(super) fn of_table<'a>(text: &'a str, may_guess: bool, notes: &mut Notes) -> Parsed<Vec<Row<'a>>> {
    let rows = match separator(text, may_guess, notes) {
        Some(separator) => by_cells(text, Separator(Some(separator))),
        None => by_words(text, lines(text))?,
    };
    for row in &rows {
        if let Some(cell) = row.cells.iter().find(|cell| is_sheet_error(cell)) {
            let message = format!("{} is a spreadsheet's mark of a failed cell", quoted(cell));
            return Err(Fault::at(text, row.place, message).help("mend the cell or empty it"));
        }
    }
    let start = rows.first().map_or(0, |row| offset(text, row.place));
    let body = text.get(start..rows.last().map_or(0, |row| offset(text, row.place))).unwrap_or_default();
    let blank = body.split_inclusive('\n').find(|line| line.ends_with('\n') && line.chars().all(separates));
    notes.extend(blank.filter(|_| !text.trim_start().starts_with(OPENING)).map(|line| {
        let number = line_number(text, offset(text, line));
        format!("blank lines, such as line {number}, were skipped; the empty set is written {{}}").into()
    }));
    Ok(rows)
}

/// Whether most lines, and two at least, have the one separator of a table.
pub(super) fn is_regular_table(text: &str) -> bool {
    separator(text, true, &mut Vec::new()).is_some_and(|mark| {
        let with_mark = table::lines(text).filter(|line| line.as_bytes().contains(&mark)).count();
        with_mark >= 2 && 2 * with_mark >= table::lines(text).count()
    })
}

/// The one separator of a table in which names may have spaces and cells may be empty.
fn separator(text: &str, may_guess: bool, notes: &mut Notes) -> Option<u8> {
    if let [b's', b'e', b'p', b'=', separator, b'\n', ..] = *text.as_bytes() {
        return Some(separator);
    }
    let filled = || lines(text).map(table::without_comment).filter(|line| !line.trim().is_empty());
    if filled().any(|line| line.trim_start().starts_with(OPENING) || line.trim_end().ends_with('}')) {
        return None;
    }
    let first = filled().next()?;
    let only_bars = |line: &str| line.contains('|') && !line.split('|').any(|cell| cell.trim().contains(separates));
    if may_guess && filled().all(|line| line.starts_with('|') || only_bars(line)) {
        notes.extend(
            (!first.starts_with('|'))
                .then(|| advice!["`|` was read as a separator; ", Remedy::Format("sets"), " keeps it in names"]),
        );
        return Some(b'|');
    }
    let has_decimal_commas =
        |cells: &[&str]| cells.iter().all(|cell| cell.split_once(',').is_some_and(|(_, zeros)| zeros == "0"));
    let is_table_of = |mark: u8| {
        let (separator, mut cells, mut is_shown) = (Separator(Some(mark)), Vec::new(), false);
        for line in filled() {
            separator.split(line, &mut cells);
            let has_others = || {
                line.split('"').step_by(2).any(|part| part.bytes().any(|byte| byte != mark && b",;".contains(&byte)))
            };
            if cells.len() > 1 && has_decimal_commas(&cells) {
                return true;
            } else if has_others()
                || cells.iter().any(|cell| has_numbers_apart(cell) || cell.contains('\t') || !is_balanced(cell))
            {
                return false;
            }
            is_shown |= cells.len() > 1 || line.as_bytes().ends_with(&[mark, mark]);
        }
        // Tabs that only indent or pad lines are white space.
        is_shown
            && (mark != b'\t'
                || !filled().skip(1).any(|line| line.starts_with('\t') || !line.contains('\t') && line.contains(' ')))
    };
    let mark = b",;\t".iter().copied().find(|&mark| text.as_bytes().contains(&mark) && is_table_of(mark))?;
    // Without a line that has both a separator and a space, the two may just be two ways to type a set.
    let is_spaced = |line: &str| Separator(Some(mark)).cells(line).iter().any(|cell| cell.contains(' '));
    let is_unquoted = |line: &&str| !line.contains('"');
    match filled().filter(is_unquoted).find(|line| is_spaced(line)) {
        Some(line) if !filled().any(|line| line.contains(char::from(mark)) && is_spaced(line)) => {
            let number = line_number(text, offset(text, line));
            notes.push(format!("line {number} was split at its spaces; put a name with a space in quotes").into());
            None
        }
        _ if filled().any(has_stray_quotes) => None,
        _ => {
            let (with_mark, without): (Vec<&str>, Vec<&str>) =
                filled().partition(|line| line.contains(char::from(mark)));
            let spaced: Vec<&str> = without.into_iter().filter(|line| is_unquoted(line) && is_spaced(line)).collect();
            notes.extend(
                (may_guess && spaced.len() >= with_mark.len())
                    .then(|| doubt_about_spaces(text, spaced[0], with_mark[0], mark).into()),
            );
            Some(mark)
        }
    }
}

/// For a table in which no fewer lines have only spaces than have its separator.
fn doubt_about_spaces(text: &str, spaced: &str, separated: &str, mark: u8) -> String {
    let [spaced, separated] = [spaced, separated].map(|line| line_number(text, offset(text, line)));
    let mark = match mark {
        b',' => "comma",
        b';' => "semicolon",
        _ => "tab",
    };
    format!("line {spaced} was read as one name with spaces, since line {separated} has a {mark} between its elements")
}

fn has_numbers_apart(cell: &str) -> bool {
    cell.contains(char::is_whitespace) && cell.split_whitespace().all(is_number)
}

fn is_balanced(cell: &str) -> bool {
    cell.matches(OPENING).count() == cell.matches(CLOSING).count()
}

/// Quotes that are not closed, or that stand beside a space as in our own output, belong to words.
fn has_stray_quotes(line: &str) -> bool {
    let outside: Vec<&str> = line.split('"').step_by(2).collect();
    let is_clean = |part: &str| part.trim_start_matches(' ').starts_with([',', ';', '\t']) || part.trim().is_empty();
    line.matches('"').count() % 2 == 1
        || outside.iter().skip(1).any(|part| !is_clean(part))
        || outside
            .iter()
            .rev()
            .skip(1)
            .any(|part| *part == " " || part.trim_end_matches(' ').ends_with(|c| !separates(c)))
}

fn by_cells(text: &str, separator: Separator) -> Vec<Row<'_>> {
    let row = |line| {
        let kept = Some(table::without_comment(line)).filter(|kept| !kept.is_empty()).unwrap_or(line);
        let unescaped =
            |cell| if str::contains(cell, '"') { str::replace(cell, "\"\"", "\"").into() } else { Cow::from(cell) };
        Row { place: line, cells: separator.cells(kept).into_iter().map(unescaped).collect() }
    };
    lines(text).map(row).filter(|row| !row.cells.is_empty()).collect()
}

/// Any separator ends an element, and each line or innermost bracket is a set.
pub(super) fn by_words<'a>(text: &'a str, lines: impl Iterator<Item = &'a str>) -> Parsed<Vec<Row<'a>>> {
    let (mut rows, mut cells) = (Vec::new(), Vec::new());
    // For each open bracket: where it is, and whether it has brackets inside.
    let mut open: Vec<(&str, bool)> = Vec::new();
    for line in lines {
        let mut rest = line.trim_start_matches(separates);
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            let mark = &rest[..length];
            let mixed =
                || Fault::at(text, mark, "elements and sets are mixed here").help("put each set in brackets, or none");
            if open.is_empty() && cells.len() == 2 && is_edge_data(rest) {
                break;
            } else if OPENING.contains(&first) {
                if !cells.is_empty() {
                    return Err(mixed());
                }
                open.last_mut().into_iter().for_each(|(_, has_sets)| *has_sets = true);
                open.push((mark, false));
            } else if CLOSING.contains(&first) {
                let unopened = || Fault::at(text, mark, format!("`{first}` closes nothing"));
                let (place, has_sets) = open.pop().ok_or_else(unopened)?;
                // A whole input of `[]` is a list of no sets.
                let is_set = !has_sets && (!rows.is_empty() || text.trim().trim_end_matches(';') != "[]");
                rows.extend(is_set.then(|| Row { place, cells: std::mem::take(&mut cells) }));
            } else if first == '#' && line[..offset(line, rest)].ends_with(char::is_whitespace) && !is_sheet_error(rest)
            {
                break;
            } else if open.last().is_some_and(|&(_, has_sets)| has_sets) {
                return Err(mixed());
            } else {
                let name;
                (name, length) = element(text, rest, !open.is_empty())?;
                cells.push(name);
            }
            let next = rest[length..].trim_start_matches(separates);
            // In MATLAB and Julia, `[1 2; 2 3]` has two rows.
            let ends_row =
                cells.len() > 1 && rest[length..offset(rest, next)].contains(';') && !next.starts_with(CLOSING);
            if let Some(&(place @ "[", _)) = open.last().filter(|_| ends_row) {
                rows.push(Row { place, cells: std::mem::take(&mut cells) });
            }
            rest = next;
        }
        rows.extend(
            (open.is_empty() && !cells.is_empty()).then(|| Row { place: line, cells: std::mem::take(&mut cells) }),
        );
    }
    match open.last() {
        Some((bracket, _)) => {
            Err(Fault::at(text, bracket, format!("this `{bracket}` is never closed")).help("the input may be cut off"))
        }
        None => Ok(rows),
    }
}

/// networkx ends each line of an edge list with the edge's attributes.
fn is_edge_data(rest: &str) -> bool {
    let inside = rest.strip_prefix('{').and_then(|rest| rest.trim_end().strip_suffix('}'));
    inside.is_some_and(|inside| inside.is_empty() || inside.contains(':'))
}

/// The element that `rest` starts with, and its length there. Two quotes inside quotes stand for one.
fn element<'a>(text: &str, rest: &'a str, in_brackets: bool) -> Parsed<(Cow<'a, str>, usize)> {
    let Some(quote) = ["\"", "'"].into_iter().find(|quote| rest.starts_with(quote) && (in_brackets || *quote == "\""))
    else {
        let plain = || rest.find(|c| separates(c) || (in_brackets && CLOSING.contains(&c))).unwrap_or(rest.len());
        let length = indexed_name(rest, in_brackets).unwrap_or_else(plain);
        return Ok((rest[..length].into(), length));
    };
    let mut end = 0;
    while rest[end..].starts_with(quote) {
        let unclosed = || Fault::at(text, &rest[..1], "this quote is not closed on its line");
        end += 2 + rest[end + 1..].find(quote).ok_or_else(unclosed)?;
    }
    Ok((rest[1..end - 1].replace(&quote.repeat(2), quote).into(), end))
}

/// The length of a name such as `x(1,2)`, whose commas and brackets are its own.
fn indexed_name(rest: &str, in_brackets: bool) -> Option<usize> {
    const LONGEST: usize = 256;
    let mut depth = 0;
    for (at, c) in rest.char_indices().take(LONGEST) {
        if depth == 0 && (separates(c) || (in_brackets && CLOSING.contains(&c))) {
            return Some(at);
        } else if c.is_whitespace() {
            return None;
        }
        depth = (depth + usize::from(OPENING.contains(&c))).saturating_sub(CLOSING.contains(&c).into());
    }
    (depth == 0 && rest.len() < LONGEST).then_some(rest.len())
}
