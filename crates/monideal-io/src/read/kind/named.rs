//! Sets that have names: `g1 (a, b),` as in HyperBench, `A = {1, 2}`, `cut 1: a b`, or under a caption each.
//!
//! The names are overwritten with spaces, so that what is left is plain sets, and errors keep their places.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::notation::names::is_digits;
use crate::read::advice::{Advice, Remedy, advice};
use crate::read::error::{offset, quoted};
use crate::read::session::has_prompts;
use crate::read::table::{self, CLOSING, OPENING};

pub(crate) struct Named {
    /// As long as the input, with nothing but the sets.
    pub(crate) text: String,
    /// What the user is told, unless the form is a hypergraph's own.
    pub(crate) note: Option<Advice>,
    /// Whether it cannot be exponents, or ideals with names.
    pub(crate) is_hypergraph: bool,
}

const LONGEST_NAME: usize = 200;

impl Named {
    pub(crate) fn of(text: &str) -> Option<Self> {
        if has_prompts(text) {
            return None;
        }
        before_brackets(text).or_else(|| before_lines(text)).or_else(|| above_lines(text))
    }

    fn without(text: &str, names: &[&str], others: &[&str], what: &str) -> Self {
        let places: Vec<Range<usize>> =
            names.iter().chain(others).map(|part| offset(text, part)..offset(text, part) + part.len()).collect();
        let note = advice![
            format!("{what}, such as {}, were skipped; ", quoted(names[0].trim())),
            Remedy::Format("sets"),
            " reads them as elements"
        ];
        Self { text: table::blanked(text, &places), note: Some(note), is_hypergraph: false }
    }
}

fn are_distinct(names: &[&str]) -> bool {
    let mut seen = FxHashSet::default();
    names.iter().all(|name| seen.insert(name.trim()))
}

/// Each name, perhaps with a sign, stands before one bracket.
fn before_brackets(text: &str) -> Option<Named> {
    let is_in_name = |c: char| c.is_alphanumeric() || "_:.-".contains(c);
    let (mut names, mut bodies, mut period, mut rest) = (Vec::new(), Vec::new(), Vec::new(), text);
    while let Some(line) = table::next_line(&mut { rest }) {
        rest = text[offset(text, line)..].trim_start_matches(|c: char| c.is_whitespace() || ",;".contains(c));
        if rest.starts_with('.') && table::lines(&rest[1..]).next().is_none() {
            period.push(&rest[..1]);
            break;
        }
        let (name, list) = rest.split_at(rest.char_indices().take(LONGEST_NAME).find(|(_, c)| OPENING.contains(c))?.0);
        let word = name.trim_end().trim_end_matches(['=', ':', '<', '-']).trim_end();
        let end = 1 + list[1..].find(|c| OPENING.contains(&c) || CLOSING.contains(&c))?;
        let is_closed =
            OPENING.iter().zip(CLOSING).any(|(&open, close)| list.starts_with(open) && list[end..].starts_with(close));
        let after = list[end + 1..].trim_start_matches([' ', '\t']);
        let is_apart = after.is_empty() || after.starts_with([',', ';', '.', '\n', '#', '%']);
        if word.is_empty() || !word.chars().all(is_in_name) || word.contains("deal") || !is_closed || !is_apart {
            return None;
        }
        names.push(name);
        bodies.push(&list[..=end]);
        rest = after;
    }
    let has_signs = names.iter().any(|name| name.trim_end().ends_with(['=', ':', '-']));
    // `x(1,2), y(2,3)` is one set of two names.
    let are_apart = has_signs || !period.is_empty() || names.iter().all(|name| name.ends_with(' '));
    let is_one_a_line = || table::lines(text).count() == names.len() && bodies.iter().any(|body| body.contains(','));
    if names.len() < 2 || !are_distinct(&names) || !(are_apart || is_one_a_line()) {
        return None;
    }
    let named = Named::without(text, &names, &period, "the names of the sets");
    let is_numbers = |body: &&str| body.starts_with('{') && !body.contains(char::is_alphabetic);
    let is_hyperbench = are_apart && !has_signs;
    let is_hypergraph = is_hyperbench || bodies.iter().all(is_numbers);
    Some(Named { note: named.note.filter(|_| !is_hyperbench), is_hypergraph, ..named })
}

/// The start of a line up to and with its one `:` or `=`, or its number in a list.
fn label(line: &str) -> Option<&str> {
    let has_sign = |text: &str| text.contains(": ") || text.contains(" = ");
    let numbered =
        line.trim_start().split_once(['.', ')']).filter(|(number, rest)| is_digits(number) && rest.starts_with(' '));
    let signed = || [": ", ":\t", " = ", " := "].iter().find_map(|sign| line.split_once(sign));
    let (name, set) =
        numbered.or_else(signed).or_else(|| Some((line.trim_end().strip_suffix(':')?, &line[line.len()..])))?;
    let is_name = !name.trim().is_empty() && !name.contains([',', ';', '"', '\'', '(', '[', '{']);
    // After `=`, a bracket that does not open the set is that of a call or of a list of lists.
    let is_code =
        line[..offset(line, set)].contains('=') && set.trim_start().chars().skip(1).any(|c| OPENING.contains(&c));
    (is_name && !has_sign(set) && !is_code).then(|| &line[..offset(line, set)])
}

/// Each line starts with a label.
fn before_lines(text: &str) -> Option<Named> {
    let labels: Vec<&str> = table::lines(text).map(label).collect::<Option<_>>()?;
    let sets = || table::lines(text).zip(&labels).map(|(line, label)| line[label.len()..].trim());
    // Settings have one value each.
    if labels.len() < 2 || !are_distinct(&labels) || !sets().any(|set| set.contains([' ', ',', '\t'])) {
        return None;
    }
    let mut named = Named::without(text, &labels, &[], "the names of the sets");
    for (label, _) in labels.iter().zip(sets()).filter(|(_, set)| set.is_empty()) {
        let end = offset(text, label) + label.len();
        named.text.replace_range(end - 2..end, "{}");
    }
    let words: FxHashSet<&str> =
        labels.iter().map(|label| label.trim_end_matches([':', '=', ' ', '\t']).trim()).collect();
    if sets().flat_map(|set| set.split([' ', ',', '\t'])).all(|element| element.is_empty() || words.contains(element)) {
        named.note =
            named.note.map(|note| note.then(". If these are a graph's adjacency lists, write its edges instead"));
    }
    Some(named)
}

/// Lines that end in a colon, each above a set, or one above all.
fn above_lines(text: &str) -> Option<Named> {
    let is_caption = |line: &&str| {
        let is_code =
            ["class ", "if ", "for ", "while ", "else", "try"].iter().any(|word| line.trim_start().starts_with(word));
        line.trim_end().ends_with(':') && !line.contains(['=', '[', '{']) && !line.contains("):") && !is_code
    };
    table::lines(text).next().filter(is_caption)?;
    let (captions, sets): (Vec<&str>, Vec<&str>) = table::lines(text).partition(is_caption);
    let alternate = || table::lines(text).step_by(2).all(|line| is_caption(&line)) && captions.len() == sets.len();
    (!sets.is_empty() && (captions.len() == 1 || alternate())).then(|| Named::without(text, &captions, &[], "captions"))
}
