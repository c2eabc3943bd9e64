//! The one list of lists in some code or a session, as in `K = SimplicialComplex([[1, 2], [2, 3]])`.
//!
//! Nothing is run. So code that has two such lists, or that may build or change one, has none that can be read.

use std::ops::Range;

use super::code::outside_list;
use crate::read::advice::Notes;
use crate::read::error::line_number;
use crate::read::session::{self, Kept};
use crate::read::table::{self, Bracketed, CLOSING, OPENING};

const CONTROL: [&str; 8] = ["for", "foreach", "while", "if", "do", "apply", "map", "join"];
const CHANGES: [&str; 12] =
    ["add", "append", "extend", "insert", "push", "update", "union", "remove", "delete", "discard", "pop", "rem_"];

pub(crate) fn list<'a>(text: &'a str, notes: &mut Notes) -> Option<Bracketed<'a>> {
    let is_session = session::has_prompts(text);
    let typed = if is_session { session::without_prompts(text, Kept::Typed) } else { text.into() };
    let typed = table::without_wrappers(&typed);
    let list = match &nested_lists(&typed)[..] {
        [] if is_session => return printed_list(text),
        [only] => only.clone(),
        _ => return None,
    };
    let around = [&typed[..list.start], &typed[list.end..]];
    let is_followed_by_index = around[1].starts_with(['[', '#', '_']);
    if is_followed_by_index || around.into_iter().flat_map(table::lines).any(may_change_list) {
        return None;
    }
    let line = line_number(text, list.start);
    notes.push(format!("the list in line {line} was read; the code around it is not run").into());
    let prefix = text[..list.start].rsplit(['\n', ';']).next()?;
    Some(Bracketed { prefix, text: table::blanked(&typed, &[0..list.start, list.end..typed.len()]) })
}

/// What was printed counts only if it is one list and nothing else.
fn printed_list(text: &str) -> Option<Bracketed<'static>> {
    let printed = session::without_prompts(text, Kept::Printed);
    let text = Bracketed::of(&printed)?.text;
    outside_list(&text).is_none().then_some(Bracketed { prefix: "", text })
}

fn may_change_list(line: &str) -> bool {
    let code: String = line.split(['"', '\'']).step_by(2).collect();
    let is_change = |word: &str| {
        let word = word.to_lowercase();
        let changes =
            |change: &&str| word == *change || word.starts_with(&format!("{}_", change.trim_end_matches('_')));
        CONTROL.contains(&word.as_str()) || CHANGES.iter().any(changes)
    };
    code.contains(['+', '|'])
        || code.contains("] =")
        || code.split(|c: char| !c.is_alphanumeric() && c != '_').any(is_change)
}

/// The outermost brackets with two or more brackets directly inside, other than those of calls.
fn nested_lists(code: &str) -> Vec<Range<usize>> {
    // For each open bracket: where it is unless it is a call's, and the number of brackets directly inside.
    let (mut open, mut lists) = (Vec::<(Option<usize>, usize)>::new(), Vec::<Range<usize>>::new());
    for line in table::lines(code) {
        let (start, mut in_quotes) = (crate::read::error::offset(code, line), false);
        for (at, c) in line.char_indices() {
            in_quotes ^= c == '"';
            if !in_quotes && OPENING.contains(&c) {
                let is_call = c == '(' && line[..at].ends_with(|c: char| c.is_alphanumeric() || "_!}".contains(c));
                open.last_mut().into_iter().for_each(|(_, inside)| *inside += 1);
                open.push(((!is_call).then_some(start + at), 0));
            } else if !in_quotes
                && CLOSING.contains(&c)
                && let Some((Some(first), 2..)) = open.pop()
            {
                lists.truncate(lists.partition_point(|list| list.start < first));
                lists.push(first..start + at + 1);
            }
        }
    }
    lists
}
