//! Comments that may be data. CSV has none of its own, so `#2,1,2` may be a row that was struck out, or one labelled #2.

use super::{Separator, lines, without_comment};
use crate::read::advice::Advice;
use crate::read::error::{line_number, offset, quoted};

/// A note on the first such comment.
pub(crate) fn doubt_about_comments(text: &str) -> Option<Advice> {
    memchr::memchr2(b'#', b'%', text.as_bytes())?;
    let first = lines(text).next()?;
    let separator = Separator::of(first);
    let width = separator.cells(first).len();
    let may_be_data = |line: &str, comment: &str| {
        let touches =
            |word: &str| word.strip_prefix(['#', '%']).is_some_and(|rest| rest.starts_with(char::is_alphanumeric));
        let is_whole_line = comment.len() == line.trim_start().len();
        let is_below_first = offset(text, line) > offset(text, first);
        let is_in_table =
            separator.0.is_some() && (!is_whole_line || (is_below_first && separator.cells(line).len() >= width));
        touches(comment) && (is_in_table || comment.split_whitespace().filter(|word| touches(word)).count() > 1)
    };
    let comments = text.split('\n').map(|line| (line, line[without_comment(line).len()..].trim_start()));
    let (line, comment) = comments.into_iter().find(|&(line, comment)| may_be_data(line, comment))?;
    let number = line_number(text, offset(text, line));
    Some(
        format!(
            "in line {number}, {} was skipped as a comment; if it is data, put its cell in quotes",
            quoted(comment)
        )
        .into(),
    )
}
