//! Formats whose header promises the numbers of elements and sets: DIMACS, PACE, and lines that start with their length.

use super::family::Family;
use super::rows::Row;
use crate::notation::names::is_digits;
use crate::read::advice::{Notes, Remedy, advice};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::table;

/// The problems of DIMACS, whose lines have a letter, and those of PACE, whose lines have only numbers.
const OF_DIMACS: [&str; 5] = ["edge", "edges", "col", "clq", "cnf"];
const OF_PACE: [&str; 7] = ["hs", "td", "tw", "vc", "ds", "cep", "tww"];

/// Other problems of DIMACS, which are no families of sets.
const OTHERS: [&str; 7] = ["wcnf", "sat", "sp", "max", "min", "asn", "ocr"];

/// The line `p hs 4 3`.
struct Problem<'a> {
    line: &'a str,
    kind: &'a str,
    elements: u64,
    sets: usize,
}

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    table::lines(text).filter(|line| !line.trim_start().starts_with('c'))
}

/// The first line that is no comment, with its kind and its further words, unless it is rather a set with p in it.
fn problem_line(text: &str) -> Option<(&str, &str, Vec<&str>)> {
    let line = lines(text).next()?;
    let mut words =
        line.trim_start().strip_prefix("p").filter(|rest| rest.starts_with([' ', '\t']))?.split_whitespace();
    let (kind, rest): (_, Vec<&str>) = (words.next()?, words.take(8).collect());
    let is_known = [&OF_DIMACS[..], &OF_PACE, &OTHERS].concat().contains(&kind);
    let has_counts = rest.iter().all(|word| is_digits(word)) && (rest.len() == 2 || (rest.len() > 2 && kind.len() > 1));
    let fits = (is_known && rest.iter().any(|word| is_digits(word)))
        || (has_counts && kind.chars().all(|c| c.is_ascii_alphabetic()));
    fits.then_some((line, kind, rest))
}

pub(crate) fn has_problem_line(text: &str) -> bool {
    problem_line(text).is_some()
}

impl<'a> Problem<'a> {
    fn of(text: &'a str) -> Parsed<Option<Self>> {
        let Some((line, kind, counts)) = problem_line(text) else { return Ok(None) };
        if !OF_DIMACS.contains(&kind) && !OF_PACE.contains(&kind) {
            let help = advice![
                "the known kinds are hs, edge, cnf and PACE's graphs; for a set a line, pass ",
                Remedy::Format("sets")
            ];
            return Err(Fault::at(text, kind, format!("a problem of the kind {} is not read", quoted(kind))).help(help));
        }
        let sizes = if let [elements, sets] = counts[..] { elements.parse().ok().zip(sets.parse().ok()) } else { None };
        let (elements, sets) = sizes.ok_or_else(|| {
            Fault::at(text, line, "this `p` line is not understood")
                .help(format!("write `p {kind}`, the number of vertices, and the number of edges"))
        })?;
        Ok(Some(Self { line, kind, elements, sets }))
    }

    fn check_count(&self, text: &str, found: usize) -> Parsed<()> {
        // Some collections count each edge in both directions and list it in one, or the other way round.
        let is_graph = OF_DIMACS.contains(&self.kind) && self.kind != "cnf";
        if found == self.sets || (is_graph && (2 * found == self.sets || found / 2 == self.sets)) {
            return Ok(());
        }
        Err(miscounted(text, self.line, self.sets, found))
    }
}

pub(crate) fn miscounted(text: &str, header: &str, promised: usize, found: usize) -> Fault {
    let help = if found < promised { "the file may be cut off" } else { "mend the header" };
    Fault::at(text, header, format!("the header promises {promised} entries, but {found} follow")).help(help)
}

/// A number from 1 to `most`, without leading zeros.
pub(crate) fn numbered<'a>(text: &str, word: &'a str, most: u64) -> Parsed<&'a str> {
    if !is_digits(word) || !word.parse().is_ok_and(|number: u64| (1..=most).contains(&number)) {
        let range = if most == u64::MAX { "of 1 or more".into() } else { format!("from 1 to {most}") };
        return Err(Fault::at(text, word, format!("{} is not a number {range}", quoted(word))));
    }
    Ok(word.trim_start_matches('0'))
}

/// A file of DIMACS or PACE. Without its `p` line, it is read as `kind` with nothing to check.
pub(super) fn problem(text: &str, kind: &str, notes: &mut Notes) -> Parsed<Family> {
    let problem = Problem::of(text)?;
    let mut body = lines(text).skip(problem.iter().len());
    let is_lettered = body.clone().next().is_some_and(|line| line.trim_start().starts_with(char::is_alphabetic));
    let kind = problem.as_ref().map_or(if is_lettered { "edge" } else { kind }, |problem| problem.kind);
    let (most, mut family) = (problem.as_ref().map_or(u64::MAX, |problem| problem.elements), Family::default());
    family.vertices = 1..problem.as_ref().map_or(1, |problem| problem.elements.saturating_add(1));
    let (mut has_weights, mut unfinished) = (false, None);
    body.try_for_each(|line| {
        let mut words: Vec<&str> = line.split_whitespace().collect();
        match (kind, &words[..]) {
            ("cnf", _) => {
                return clause(text, &words, most, &mut family).map(|is_open| unfinished = is_open.then_some(line));
            }
            ("hs", _) | (_, [_, _]) if !is_lettered => {}
            (_, ["e", _, _] | ["e", _, _, _]) => words = words[1..3].into(),
            (_, ["n" | "v", _, _]) => {
                has_weights = true;
                return Ok(());
            }
            _ => {
                return Err(Fault::at(text, line, "this line is no edge")
                    .help(advice!["for a set a line, pass ", Remedy::Format("sets")]));
            }
        }
        words.into_iter().try_for_each(|word| family.push(numbered(text, word, most)?, text, word))?;
        family.end_set();
        Ok(())
    })?;
    if let Some(line) = unfinished {
        return Err(Fault::at(text, line, "this clause does not end in 0").help("the file may be cut off"));
    }
    problem.iter().try_for_each(|problem| problem.check_count(text, family.len()))?;
    notes
        .extend(has_weights.then(|| {
            advice!["the weights of the vertices were skipped; ", Remedy::Weights, " takes them from a file"]
        }));
    notes.extend(
        (kind == "ds")
            .then(|| "each edge was read as a set: the answers are vertex covers, not dominating sets".into()),
    );
    Ok(family)
}

/// Takes a line of a monotone formula, and tells whether its last clause goes on.
fn clause(text: &str, words: &[&str], most: u64, family: &mut Family) -> Parsed<bool> {
    for &word in words {
        match word {
            "0" => family.end_set(),
            _ if word.starts_with('-') => {
                let message = "this literal is negated, and only a formula without negation is a family of sets";
                return Err(Fault::at(text, word, message));
            }
            _ => family.push(numbered(text, word, most)?, text, word)?,
        }
    }
    Ok(words.last() != Some(&"0"))
}

/// Lines that start with their length, perhaps under the numbers of elements and of sets.
pub(super) fn sized(text: &str, rows: &[Row], has_header: bool) -> Parsed<Family> {
    let number = |row: &Row, place: usize| row.cells.get(place).and_then(|cell| cell.parse::<usize>().ok());
    let is_sized = |row: &Row| number(row, 0).is_some_and(|size| size == row.cells.len() - 1);
    let mut body = rows;
    if let Some((first, later)) =
        rows.split_first().filter(|(first, _)| has_header || (first.cells.len() <= 2 && !is_sized(first)))
    {
        let counts: Vec<usize> = (0..2).filter_map(|place| number(first, place)).collect();
        if !has_header && counts.len() == 2 && !counts.contains(&later.len()) {
            return Err(miscounted(text, first.place, counts[1], later.len()));
        }
        body = if has_header || counts.len() == first.cells.len() { later } else { rows };
    }
    let mut family = Family::default();
    for row in body {
        if !is_sized(row) {
            let message = format!("this line does not start with its length, {}", row.cells.len().saturating_sub(1));
            return Err(Fault::at(text, row.place, message));
        }
        row.cells[1..].iter().try_for_each(|cell| family.push(cell, text, row.place))?;
        family.end_set();
    }
    Ok(family)
}
