//! The lines of a table that are neither comments nor empty.

/// The lines that have something but a comment, without their comments.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || next_line(&mut text))
}

/// Takes the first of the [`lines`] of `text`.
pub(crate) fn next_line<'a>(text: &mut &'a str) -> Option<&'a str> {
    while !text.is_empty() {
        let (line, rest) = text.split_once('\n').unwrap_or((text, &text[text.len()..]));
        *text = rest;
        let line = without_comment(line);
        if line.chars().any(|c| !c.is_whitespace() && !",;\"".contains(c)) {
            return Some(line);
        }
    }
    None
}

pub(crate) fn without_comment(line: &str) -> &str {
    let start = line.trim_start();
    let is_rule = start.starts_with(['|', '-']) && start.contains("--") && start.chars().all(|c| "|-:+ ".contains(c));
    if is_rule || ["#", "//", "%", "-- "].iter().any(|mark| start.starts_with(mark)) && !is_sheet_error(start) {
        return &line[..0];
    }
    let trailing = memchr::memchr_iter(b'#', line.as_bytes())
        .find(|&at| line[..at].ends_with([' ', '\t']) && !is_sheet_error(&line[at..]) && !is_numbered_name(line, at));
    trailing.filter(|&at| !line[..at].contains('"')).map_or(line, |at| &line[..at])
}

/// Whether the `#` at this place belongs to a cell such as `pump #2`, in a line with separators.
fn is_numbered_name(line: &str, at: usize) -> bool {
    line[at + 1..].starts_with(|c: char| c.is_ascii_digit())
        && line[..at].trim_end().ends_with(char::is_alphabetic)
        && line.contains([',', ';', '\t'])
}

/// What a spreadsheet writes for a failed cell is no comment.
pub(crate) fn is_sheet_error(text: &str) -> bool {
    ["#N/A", "#DIV/0", "#VALUE", "#REF", "#NUM", "#NAME"].iter().any(|error| text.starts_with(error))
}
