//! Signs that a text is code, markup or prose. Any word can be an element, so plain sets are what has no such sign.
//!
//! An odd name is no sign: `C++`, `age=30` and `EX_glc(e)` are data. A sign is what stands between or around words.

use crate::read::advice::{Remedy, advice};
use crate::read::error::{Fault, quoted};
use crate::read::session::has_prompt;
use crate::read::sets::separates;
use crate::read::table::{self, CLOSING, OPENING};

const OPERATORS: [&str; 26] = [
    ":", "=", ":=", "::=", "==", "!=", "+=", "<=", ">=", "<", ">", "<-", "->", "=>", "<->", "-->", "--", "→", "+", "-",
    "*", "/", "&", "&&", "||", "∪",
];
const INSIDE_WORDS: [&str; 12] =
    [":=", "(\"", "('", "=\"", "[[", "={", "</", "/>", "\\begin{", "\\{", "ideal(", "Ideal("];
/// The first word of a statement, and what the same line has further on.
const STATEMENTS: [(&str, &str); 9] = [
    ("import ", " as "),
    ("from ", " import "),
    ("def ", "("),
    ("class ", ":"),
    ("function ", "("),
    ("#include", "<"),
    ("#!", "/"),
    ("SELECT ", "FROM"),
    ("Traceback ", "("),
];
const COMMON_WORDS: [&str; 16] =
    ["the", "of", "is", "are", "was", "and", "to", "in", "for", "not", "this", "that", "with", "be", "you", "no"];
const FEWEST_WORDS_OF_SENTENCE: usize = 4;

/// The first sign in `text`. In a regular table, whose cells may hold anything, only a whole line can be one.
pub(crate) fn sign(text: &str, is_table: bool) -> Option<Fault> {
    let sign_in = |line| of_line(line, is_table).or_else(|| (!is_table).then(|| between_words(line))?);
    let (place, what) = text.split('\n').find_map(sign_in).or_else(|| outside_list(text))?;
    let help = match what.contains("deal(") {
        true => advice!["for an ideal of monomials, use ", Remedy::MinimalPrimes],
        false => advice![
            "write one set a line, and start any other line with #; ",
            Remedy::Format("sets"),
            " reads every word as an element"
        ],
    };
    Some(Fault::at(text, place, format!("the input is not plain sets: {what}")).help(help))
}

fn of_line(line: &str, is_table: bool) -> Option<(&str, String)> {
    let is_statement = |(start, later): &(&str, &str)| line.trim_start().starts_with(start) && line.contains(later);
    let what = if STATEMENTS.iter().any(is_statement) {
        "this line is code"
    } else if has_prompt(line) {
        "this line is of a session"
    } else if (!is_table || line.contains(", ")) && is_sentence(table::without_comment(line)) {
        "this line is prose"
    } else {
        return None;
    };
    Some((line.trim(), what.into()))
}

fn is_sentence(line: &str) -> bool {
    let ends_sentence = |word: &str| {
        let stem = word.strip_suffix(['.', '!', '?']).unwrap_or_default();
        stem.len() > 2 && stem.ends_with(char::is_lowercase)
    };
    let is_common = |word: &str| COMMON_WORDS.iter().any(|common| word.eq_ignore_ascii_case(common));
    let words = || line.split('"').step_by(2).flat_map(str::split_whitespace);
    line.contains(['.', '!', '?'])
        && words().any(ends_sentence)
        && words().count() >= FEWEST_WORDS_OF_SENTENCE
        && words().any(is_common)
}

fn between_words(line: &str) -> Option<(&str, String)> {
    let line = table::without_comment(line);
    if line.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" \t,_".contains(&byte)) {
        return None;
    }
    // networkx ends each edge with a dict of its attributes.
    let line = line.split_once(" {'").filter(|_| line.ends_with('}')).map_or(line, |(edge, _)| edge);
    let is_list = line.trim_start().starts_with(OPENING) || line.trim_start().starts_with(CLOSING);
    let unquoted = || line.split('"').step_by(2).flat_map(|part| part.split('\'').step_by(if is_list { 2 } else { 1 }));
    let words: Vec<&str> = unquoted().flat_map(str::split_whitespace).collect();
    let is_operand = |word: &&str| word.contains(char::is_alphanumeric);
    let sign_at = |(place, &word): (usize, &&'_ str)| {
        let has_operands =
            || words.get(place + 1).is_some_and(is_operand) && (place == 0 || is_operand(&words[place - 1]));
        if ["...", "…", "⋮"].contains(&word.trim_matches(|c| separates(c) || CLOSING.contains(&c))) {
            Some((place, "entries were left out when this was printed".into()))
        } else if OPERATORS.contains(&word) && (has_operands() || word.ends_with('=')) {
            Some((place, format!("{} is an operator", quoted(word))))
        } else if word.ends_with(").") && word.contains('(') && place + 1 == words.len() {
            Some((place, format!("{} is a statement", quoted(word))))
        } else if word.len() > 1 && word.ends_with(':') {
            Some((place, format!("{} is a key or a caption", quoted(word))))
        } else {
            None
        }
    };
    let around_words = words.iter().enumerate().find_map(sign_at).map(|(place, what)| (words[place], what));
    around_words.or_else(|| (!is_list).then(|| inside_words(line))?)
}

fn inside_words(line: &str) -> Option<(&str, String)> {
    let is_outside_quotes = |at: &usize| line[..*at].matches('"').count().is_multiple_of(2);
    let found = |mark: &&str| line.find(mark).filter(is_outside_quotes).map(|at| &line[at..at + mark.len()]);
    // An interval such as `[30,40)` has as many brackets that open as that close.
    let is_open = |word: &&str| word.matches(OPENING).count() > word.matches(CLOSING).count();
    let call = || line.split('"').step_by(2).flat_map(str::split_whitespace).filter(is_open).find(is_call);
    let place = INSIDE_WORDS.iter().find_map(found).or_else(call)?;
    Some((place, format!("{} is code or markup", quoted(place))))
}

fn is_call(word: &&str) -> bool {
    word.split_once(OPENING).is_some_and(|(name, _)| name.ends_with(char::is_alphanumeric))
}

/// Words before or after a list of lists.
pub(crate) fn outside_list(text: &str) -> Option<(&str, String)> {
    let mut lines = table::lines(text);
    let mut marks = lines.clone().flat_map(str::chars).filter(|c| !c.is_whitespace());
    marks.next().zip(marks.next()).filter(|(first, second)| OPENING.contains(first) && OPENING.contains(second))?;
    let (mut depth, mut in_quotes) = (0usize, false);
    let mut is_outside = |c: char| {
        in_quotes ^= c == '"';
        if !in_quotes {
            depth = (depth + usize::from(OPENING.contains(&c))).saturating_sub(CLOSING.contains(&c).into());
        }
        depth == 0 && !separates(c) && !CLOSING.contains(&c)
    };
    let place = lines.find_map(|line| line.find(&mut is_outside).map(|at| &line[at..]))?;
    Some((place, "this stands outside the list of sets".into()))
}
