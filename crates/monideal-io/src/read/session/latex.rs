//! LaTeX as systems write it: matrices, where `&` and `\\` stand between the entries, and grouped digits.

use std::borrow::Cow;

const ENVIRONMENTS: [&str; 4] = ["array", "matrix", "pmatrix", "bmatrix"];

/// With `1234` for Macaulay2's `1\,234`.
pub(crate) fn ungrouped(text: Cow<'_, str>) -> Cow<'_, str> {
    if super::is_long_table(&text) || memchr::memmem::find(text.as_bytes(), b"\\,").is_none() {
        return text;
    }
    let mut joined = String::with_capacity(text.len());
    for (index, piece) in text.split("\\,").enumerate() {
        let is_group =
            piece.bytes().take_while(u8::is_ascii_digit).count() == 3 && joined.ends_with(|c: char| c.is_ascii_digit());
        joined.extend([if index == 0 || is_group { "" } else { "\\," }, piece]);
    }
    joined.into()
}

/// With the first matrix as a list in brackets, of the same length. One with commas only lays out a long list.
pub(crate) fn with_commas(text: &str) -> Cow<'_, str> {
    let found = text.contains("\\begin{").then(|| {
        ENVIRONMENTS.iter().find_map(|name| {
            let (before, rest) = text.split_once(&format!("\\begin{{{name}}}"))?;
            let (body, after) = rest.split_once(&format!("\\end{{{name}}}"))?;
            Some((before, if *name == "array" { body.split_once('}')?.1 } else { body }, after))
        })
    });
    let Some((before, body, after)) = found.flatten() else { return text.into() };
    let mut depth = 0;
    let has_commas = body.replace("\\,", "").bytes().any(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        byte == b',' && depth == 0
    });
    let start = crate::read::error::offset(text, body);
    let (opening, closing) = (start - before.len(), text.len() - after.len() - start - body.len());
    if has_commas {
        return format!("{before}{:opening$}{body}{:closing$}{after}", "", "").into();
    }
    let entries = body.replace('&', ",").replace("\\\\", ", ");
    format!("{before}{:>opening$}{entries}{:closing$}{after}", "[", "]").into()
}
