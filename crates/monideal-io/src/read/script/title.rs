//! Telling a line of prose above the input from a monomial.

use super::cursor::{Cursor, is_letter};
use crate::notation::names::{Names, is_greek};
use crate::read::advice::Notes;
use crate::read::error::{line_number, quoted};

/// Where the text goes on after a first line of prose, or 0.
pub(super) fn title_end(text: &str, variables: Option<&Names>, notes: &mut Notes) -> usize {
    let mut cursor = Cursor { text, at: 0 };
    cursor.skip(true);
    let Some((line, rest)) = cursor.rest().split_once('\n').filter(|(_, rest)| !rest.trim().is_empty()) else {
        return 0;
    };
    let is_prose = |word: &str| word.len() > 3 && word.chars().all(is_letter) && !is_greek(word);
    let words: Vec<&str> = line
        .split([' ', '"', ':'])
        .filter(|word| !word.is_empty())
        .map(|word| word.trim_end_matches(','))
        .take(64)
        .collect();
    let is_code = line.trim_end_matches([',', ';']).contains(['^', '*', '=', '(', '[', '<', ',', '\\'])
        || line.ends_with(';') && !line.ends_with(";;");
    let is_keyword = words.first().is_some_and(|word| ["vars", "ring", "ideal", "list"].contains(word));
    // A lone word is a title only above names that are nothing like it.
    let stands_out =
        words.len() > 1 || line.trim_end().ends_with(':') || !rest.split(|c| !is_letter(c)).any(|word| word.len() > 2);
    let is_unknown = |word: &&str| {
        is_prose(word) && !rest.contains(word) && variables.is_none_or(|names| names.exact(word).is_none())
    };
    if is_code || is_keyword || !stands_out || !words.iter().any(is_unknown) {
        return 0;
    }
    notes.push(format!("line {} was skipped as a title: {}", line_number(text, cursor.at), quoted(line)).into());
    cursor.at + line.len()
}
