//! Prompts, and the output between them. What is not to be read is overwritten with spaces, so errors keep their places.

use super::SAMPLE;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Line {
    Input,
    Output,
    /// Macaulay2's `o1 : Ideal of R`.
    Type,
}

/// The kind of a line that has a prompt, and the length of the prompt.
pub(super) fn prompt(line: &str) -> Option<(Line, usize)> {
    let rest = line.trim_start();
    let fixed = ["sage:", "julia>", "gap>", "/**/", "....:", ">>> ", "... ", "> ", ". "]
        .into_iter()
        .find(|prompt| rest.starts_with(prompt));
    let numbered = |start: &str, end: &str| {
        let number = rest.strip_prefix(start)?;
        let digits = number.bytes().take_while(u8::is_ascii_digit).count();
        (digits > 0 && number[digits..].starts_with(end)).then_some(start.len() + digits + end.len())
    };
    let input = fixed
        .map(str::len)
        .or_else(|| numbered("i", " :"))
        .or_else(|| numbered("In [", "]:"))
        .or_else(|| numbered("In[", "]:="));
    let output = numbered("o", " =").or_else(|| numbered("Out[", "]=")).or_else(|| numbered("Out[", "]:"));
    let found = input.map(|length| (Line::Input, length)).or(output.map(|length| (Line::Output, length)));
    let (kind, length) = found.or(numbered("o", " :").map(|_| (Line::Type, rest.len())))?;
    Some((kind, line.len() - rest.len() + length))
}

pub(crate) fn has_prompt(line: &str) -> bool {
    prompt(line).is_some() && !line.trim_start().starts_with('.')
}

pub(crate) fn has_prompts(text: &str) -> bool {
    text.split('\n').take(SAMPLE).any(has_prompt)
}

/// The part of a session that is read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kept {
    Typed,
    Printed,
    Both,
}

pub(crate) fn without_prompts(text: &str, part: Kept) -> String {
    let (mut kept, mut continues) = (String::with_capacity(text.len()), false);
    let mut lines = text.split('\n').peekable();
    while let Some(line) = lines.next() {
        // Macaulay2 indents the further lines of an input, and leaves an empty line after it.
        let is_raised = lines.peek().and_then(|next| prompt(next)).is_some_and(|(kind, _)| kind != Line::Input);
        let unprompted = if continues && line.starts_with(' ') && !is_raised { Line::Input } else { Line::Output };
        let (kind, length) = prompt(line).unwrap_or((unprompted, 0));
        continues = kind == Line::Input && (length == 0 || line.starts_with(['i', 'j', '/']));
        // The exponents of `o3 : Matrix R  <--- R`.
        let is_of_type = length == 0 && lines.peek().is_some_and(|next| next.contains("<-") && prompt(next).is_some());
        let is_kept = if kind == Line::Input { part != Kept::Printed } else { part != Kept::Typed && !is_of_type };
        let hidden = if is_kept { length } else { line.len() };
        kept.extend(std::iter::repeat_n(' ', hidden));
        kept.push_str(&line[hidden..]);
        kept.extend(lines.peek().map(|_| '\n'));
    }
    kept
}
