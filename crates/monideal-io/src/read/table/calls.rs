//! Lists in brackets as programs print them: `edges := […]`, `tensor([…], device='cpu')`, `[frozenset({1, 2})]`.
//!
//! The name and the calls are overwritten with spaces, so that what is left is brackets, and errors keep their places.

use std::ops::Range;

use super::{CLOSING, OPENING, lines};
use crate::read::error::offset;
use monideal::Arrange;

/// The functions that only wrap a list.
const WRAPPERS: &str = "array asarray tensor matrix list tuple set frozenset c simplicialcomplex hypergraph";
/// NumPy prints each number of a list as `np.int64(1)`.
const SCALARS: [&str; 3] = ["int", "uint", "float"];
/// The first bracket comes within this many characters.
const LONGEST_PREFIX: usize = 200;

pub(crate) struct Bracketed<'a> {
    /// The name that it is assigned to, and the function around it, as far as there are any.
    pub(crate) prefix: &'a str,
    /// As long as the input, with nothing but the brackets and their contents.
    pub(crate) text: String,
}

impl<'a> Bracketed<'a> {
    /// `None` unless the input starts and ends as such a list does.
    pub(crate) fn of(text: &'a str) -> Option<Self> {
        let mut from_first = lines(text);
        let heading = from_first.clone().next().filter(|line| is_julia_heading(line));
        let first = from_first.nth(heading.iter().len())?;
        let prefix = &first[..first.char_indices().take(LONGEST_PREFIX).find(|(_, c)| OPENING.contains(c))?.0];
        let (name, function) = prefix.rsplit_once('=').or(prefix.split_once("<-")).unwrap_or(("", prefix));
        let is_name = name.trim_end_matches(':').trim().chars().all(is_in_name);
        let is_title = !first.contains(|c: char| c.is_ascii_digit()) && lines(text).last()?.ends_with(char::is_numeric);
        if !is_name || !(function.trim().is_empty() || is_wrapper(function.trim())) || is_title {
            return None;
        }
        let start = offset(text, first);
        let mut blanks = Vec::new();
        blanks.push(0..start + prefix.len() - function.len());
        find_calls(text, blanks[0].end, &mut blanks);
        Some(Self { prefix, text: blanked(text, &blanks) })
    }

    /// Whether the name or the function has one of these words, which are in lower case.
    pub(crate) fn is_called(&self, words: &[&str]) -> bool {
        let prefix = self.prefix.to_lowercase();
        words.iter().any(|word| prefix.contains(word))
    }
}

/// `3-element Vector{Set{Int64}}:`, `2×3 Matrix{Int64}:` or `Set{Vector{Int64}} with 3 elements:`.
fn is_julia_heading(line: &str) -> bool {
    line.ends_with("}:") || (line.contains('{') && line.ends_with(" elements:"))
}

/// The code without the calls that only wrap a list.
pub(crate) fn without_wrappers(code: &str) -> String {
    let mut blanks = Vec::new();
    find_calls(code, 0, &mut blanks);
    blanked(code, &blanks)
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.'
}

fn is_wrapper(word: &str) -> bool {
    let function = word.rsplit('.').next().unwrap_or(word);
    word.chars().all(is_in_name) && WRAPPERS.split(' ').any(|wrapper| wrapper.eq_ignore_ascii_case(function))
}

fn is_scalar(word: &str) -> bool {
    word.strip_prefix("np.").is_some_and(|kind| SCALARS.iter().any(|scalar| kind.starts_with(scalar)))
}

/// Adds the places of the calls' names, brackets and keyword arguments.
fn find_calls(text: &str, start: usize, blanks: &mut Vec<Range<usize>>) {
    // For each open bracket: whether it is a call's own, and where the keyword arguments start.
    let mut open: Vec<(bool, Option<usize>)> = Vec::new();
    let (mut word_start, mut quote) = (start, None);
    for (at, c) in text[start..].char_indices().map(|(at, c)| (start + at, c)) {
        match c {
            _ if quote.is_some() => quote = quote.filter(|&quote| quote != c && c != '\n'),
            _ if is_in_name(c) => continue,
            '"' | '\'' if word_start == at => quote = Some(c),
            '=' => {
                let call = open.last_mut().filter(|(is_call, _)| *is_call);
                call.into_iter().for_each(|(_, keywords)| _ = keywords.get_or_insert(word_start));
            }
            ' ' if open.is_empty() && is_wrapper(&text[word_start..at]) => blanks.push(word_start..at),
            _ if OPENING.contains(&c) => {
                let word = &text[word_start..at];
                let holds_list = || c == '(' && text[at + 1..].trim_start().starts_with(OPENING);
                let is_call = is_scalar(word) || (is_wrapper(word) && holds_list());
                // R's c(1, 2) is a list, but a lone c[1] or c(1) may well be a name.
                let is_list = is_wrapper(word) && (word.len() > 1 || (c == '(' && !open.is_empty()));
                blanks.extend((is_call || is_list).then_some(word_start..at + usize::from(is_call)));
                open.push((is_call, None));
            }
            _ if CLOSING.contains(&c) => {
                let call = open.pop().filter(|&(is_call, _)| is_call && c == ')');
                blanks.extend(call.map(|(_, keywords)| keywords.unwrap_or(at)..at + 1));
            }
            _ => {}
        }
        word_start = at + c.len_utf8();
    }
}

/// The ranges start and end between characters.
pub(crate) fn blanked(text: &str, blanks: &[Range<usize>]) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let mut blanks = blanks.to_vec();
    blanks.arrange_by(|blank| blank.start);
    let mut done = 0;
    for blank in blanks {
        let new = done.max(blank.start)..done.max(blank.end);
        done = new.end;
        bytes[new].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    String::from_utf8(bytes).unwrap_or_default()
}
