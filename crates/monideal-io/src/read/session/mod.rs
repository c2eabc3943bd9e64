//! Text copied from a session: prompts, output between the inputs, and Macaulay2's way of printing.
//!
//! What is not to be read is overwritten with spaces, so that errors keep their places.

use std::borrow::Cow;

use crate::names::is_digits;
use crate::read::error::{Fault, offset};

/// The lines looked at for the signs of a session.
const SAMPLE: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Input,
    Output,
    /// Macaulay2's `o1 : Ideal of R`.
    Type,
}

/// The kind of a line that has a prompt, and the length of the prompt.
fn prompt(line: &str) -> Option<(Line, usize)> {
    let rest = line.trim_start();
    let fixed = ["sage:", "....:", ">>> ", "... ", "> ", ". "].into_iter().find(|prompt| rest.starts_with(prompt));
    let numbered = |start: &str, end: &str| {
        let number = rest.strip_prefix(start)?;
        let digits = number.bytes().take_while(u8::is_ascii_digit).count();
        (digits > 0 && number[digits..].starts_with(end)).then_some(start.len() + digits + end.len())
    };
    let input = fixed.map(str::len).or_else(|| numbered("i", " :")).or_else(|| numbered("In [", "]:"));
    let output = numbered("o", " =").or_else(|| numbered("Out[", "]:"));
    let found = input.map(|length| (Line::Input, length)).or(output.map(|length| (Line::Output, length)));
    let (kind, length) = found.or(numbered("o", " :").map(|_| (Line::Type, rest.len())))?;
    Some((kind, line.len() - rest.len() + length))
}

pub(crate) fn has_prompts(text: &str) -> bool {
    text.split('\n').take(SAMPLE).any(|line| prompt(line).is_some() && !line.trim_start().starts_with('.'))
}

/// What was typed, or with `with_output` also what was printed.
pub(crate) fn without_prompts(text: &str, with_output: bool) -> String {
    let (mut kept, mut continues) = (String::with_capacity(text.len()), false);
    let mut lines = text.split('\n').peekable();
    while let Some(line) = lines.next() {
        // Macaulay2 indents the further lines of an input, and leaves an empty line after it.
        let is_raised = lines.peek().and_then(|next| prompt(next)).is_some_and(|(kind, _)| kind != Line::Input);
        let unprompted = if continues && line.starts_with(' ') && !is_raised { Line::Input } else { Line::Output };
        let (kind, length) = prompt(line).unwrap_or((unprompted, 0));
        continues = kind == Line::Input && (length == 0 || line.starts_with('i'));
        let hidden = if kind == Line::Input || with_output { length } else { line.len() };
        kept.extend(std::iter::repeat_n(' ', hidden));
        kept.push_str(&line[hidden..]);
        kept.push('\n');
    }
    kept
}

/// Macaulay2 breaks a long result anywhere, and puts an indented row of dashes between the pieces.
pub(crate) fn unwrapped(text: &str) -> Cow<'_, str> {
    if memchr::memmem::find(text.as_bytes(), b" --------------------").is_none() || raised_exponents(text).is_some() {
        return text.into();
    }
    let (mut joined, mut indent) = (String::with_capacity(text.len()), 0);
    for line in text.split_inclusive('\n') {
        let dashes = line.trim();
        if line.starts_with(' ') && dashes.len() >= 20 && dashes.bytes().all(|byte| byte == b'-') {
            indent = offset(line, dashes);
            joined.pop();
        } else {
            let spaces = line.bytes().take(std::mem::take(&mut indent)).take_while(|&byte| byte == b' ').count();
            joined.push_str(&line[spaces..]);
        }
    }
    joined.into()
}

/// The error for Macaulay2's display, where a line of numbers stands above or below a line of variables.
pub(crate) fn raised_exponents(text: &str) -> Option<Fault> {
    let is_numbers = |line: &str| line.split_whitespace().all(is_digits) && !["", "0", "1"].contains(&line.trim());
    let has_gaps = |line: &str| {
        line.contains(char::is_alphabetic) && [" ,", " )", " |", " }"].iter().any(|gap| line.contains(gap))
    };
    let mut pairs = text.split('\n').zip(text.split('\n').skip(1)).take(SAMPLE);
    let (above, below) = pairs.find(|&(above, below)| {
        is_numbers(above) && (has_gaps(below) || below.contains("deal (")) || has_gaps(above) && is_numbers(below)
    })?;
    let line = if is_numbers(above) { above } else { below };
    let message =
        "this looks like Macaulay2's display, with raised exponents or lowered indices on a line of their own";
    Some(Fault::at(text, line.trim(), message).help("paste the output of `toString I` instead"))
}
