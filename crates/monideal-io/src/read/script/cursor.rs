//! A position in a script, and the smallest pieces that all dialects share.

use std::borrow::Cow;

use crate::read::error::{Fault, Parsed, quoted};

/// LaTeX that only affects the layout.
const LAYOUT: [&str; 22] = [
    "\\texttt{monomialIdeal}{}",
    "\\texttt{monomialIdeal}",
    "\\texttt{ideal}{}",
    "\\texttt{ideal}",
    "\\left",
    "\\right",
    "\\bigl",
    "\\bigr",
    "\\big",
    "\\quad",
    "\\qquad",
    "\\displaystyle",
    "\\,",
    "\\;",
    "\\:",
    "\\!",
    "\\ ",
    "\\\\",
    "\\[",
    "\\]",
    "\\(",
    "\\)",
];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub(crate) text: &'a str,
    pub(crate) at: usize,
}

pub(crate) fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || (!c.is_ascii() && c.is_alphabetic())
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    pub(crate) fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    pub(crate) fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    /// Skips white space and comments. Stops at a line end unless `past_lines`, and tells whether it passed one.
    #[inline]
    pub(crate) fn skip(&mut self, past_lines: bool) -> bool {
        let mut passed = false;
        loop {
            match self.byte() {
                b' ' | b'\t' | b'$' | b'&' | b'~' | 0x0b | 0x0c => self.at += 1,
                b'\n' if past_lines => (self.at, passed) = (self.at + 1, true),
                b'#' | b'%' | b'-' | b'/' | b'\\' | 0x80.. if self.skip_rare() => {}
                _ => return passed,
            }
        }
    }

    fn skip_rare(&mut self) -> bool {
        let rest = self.rest();
        let is_whole = |command: &&str| !command.ends_with(is_letter) || !rest[command.len()..].starts_with(is_letter);
        let through = |end: &str| rest[2..].find(end).map(|at| 2 + at + end.len());
        let length = match rest.as_bytes() {
            [b'#' | b'%', ..] | [b'-', b'-', ..] | [b'/', b'/', ..] => Some(rest.find('\n').unwrap_or(rest.len())),
            [b'/', b'*', ..] => through("*/"),
            [b'-', b'*', ..] => through("*-"),
            [b'\\', b'\n', ..] => Some(2),
            _ if rest.starts_with("\\begin{") || rest.starts_with("\\end{") => through("}"),
            [b'\\', ..] => LAYOUT.into_iter().filter(|command| rest.starts_with(command)).find(is_whole).map(str::len),
            _ => rest.chars().next().filter(|c| c.is_whitespace()).map(char::len_utf8),
        };
        self.at += length.unwrap_or(0);
        length.is_some()
    }

    pub(crate) fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }

    /// Takes `mark` if it comes right here.
    #[inline]
    pub(crate) fn take(&mut self, mark: &str) -> bool {
        let is_next = self.rest().starts_with(mark);
        self.at += if is_next { mark.len() } else { 0 };
        is_next
    }

    /// Takes `mark` if it comes next, on this line or a later one.
    pub(crate) fn eat(&mut self, mark: &str) -> bool {
        self.eat_any(&[mark]).is_some()
    }

    pub(crate) fn eat_any(&mut self, marks: &[&str]) -> Option<usize> {
        let mut ahead = *self;
        ahead.skip(true);
        let found = marks.iter().position(|mark| ahead.take(mark))?;
        *self = ahead;
        Some(found)
    }

    pub(crate) fn expect(&mut self, mark: &str) -> Parsed<()> {
        if self.eat(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    /// Runs `parse` on a copy, and moves on only if it finds something.
    pub(crate) fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        parse(&mut ahead).inspect(|_| *self = ahead)
    }

    #[inline]
    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Option<&'a str> {
        let rest = self.rest();
        let run = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += run.len();
        (!run.is_empty()).then_some(run)
    }

    #[inline]
    pub(crate) fn digits(&mut self) -> Option<&'a str> {
        let (start, count) = (self.at, self.rest().bytes().take_while(u8::is_ascii_digit).count());
        self.at += count;
        (count > 0).then(|| &self.text[start..self.at])
    }

    /// The digits that come next, on this line or a later one.
    pub(crate) fn number(&mut self) -> Option<&'a str> {
        self.attempt(|ahead| {
            ahead.skip(true);
            ahead.digits()
        })
    }

    pub(crate) fn superscript(&mut self) -> Option<String> {
        self.small_digits(SUPERSCRIPTS)
    }

    fn small_digits(&mut self, alphabet: &str) -> Option<String> {
        let digit = |c| alphabet.chars().position(|other| other == c).map(|value| char::from(b'0' + value as u8));
        self.take_while(|c| !c.is_ascii() && alphabet.contains(c))?.chars().map(digit).collect()
    }

    /// An identifier that starts right here.
    #[inline]
    pub(crate) fn word(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.rest().chars().next().filter(|&c| is_letter(c) || c == '_')?;
        self.take_while(|c| is_letter(c) || c.is_ascii_digit() || c == '_');
        // A prime belongs to the name, unless it closes a string.
        if self.byte() == b'\''
            && self.text[..start].bytes().rev().take_while(|&b| b != b'\n').take(4096).all(|b| b != b'\'')
        {
            self.take_while(|c| c == '\'');
        }
        Some(&self.text[start..self.at])
    }

    /// The identifier that comes next on this line.
    pub(crate) fn next_word(&mut self) -> Option<&'a str> {
        self.attempt(|ahead| {
            ahead.skip(false);
            ahead.word()
        })
    }

    /// A variable with its indices, and whether LaTeX marked it as one name.
    #[inline]
    pub(crate) fn name(&mut self) -> Option<(Cow<'a, str>, bool)> {
        let (stem, is_whole) = match self.byte() {
            b'\\' => (self.attempt(Self::latex_name)?, true),
            _ => (self.word()?, false),
        };
        let may_have_indices = matches!(self.byte(), b'_' | b'{' | b'(' | b'[' | 0x80..);
        let indexed = may_have_indices.then(|| self.attempt(|ahead| ahead.with_indices(stem))).flatten();
        Some((indexed.map_or(stem.into(), Cow::from), is_whole))
    }

    fn latex_name(&mut self) -> Option<&'a str> {
        self.take("\\");
        let command = self.take_while(|c| c.is_ascii_alphabetic())?;
        if ["mathit", "mathrm", "text", "textit", "operatorname"].contains(&command) {
            return self.take("{").then(|| self.word()).flatten().filter(|_| self.take("}"));
        }
        crate::notation::names::is_greek(&command.trim_start_matches("var").to_lowercase()).then_some(command)
    }

    fn with_indices(&mut self, stem: &str) -> Option<String> {
        if let Some(index) = self.small_digits(SUBSCRIPTS) {
            return Some(format!("{stem}_{index}"));
        }
        if stem.ends_with('_') || self.take("_") {
            let stem = stem.strip_suffix('_').unwrap_or(stem);
            let letters =
                |ahead: &mut Self| ahead.take("{").then(|| ahead.word()).flatten().filter(|_| ahead.take("}"));
            let single = self.digits().or_else(|| self.attempt(letters)).map(|index| vec![index]);
            return Some(
                match &single.or_else(|| self.index_list("{", "}")).or_else(|| self.index_list("(", ")"))?[..] {
                    [index] => format!("{stem}_{index}"),
                    indices => format!("{stem}_({})", indices.join(",")),
                },
            );
        }
        let mut name = stem.to_string();
        for (open, close) in [("(", ")"), ("[", "]")] {
            while let Some(indices) = self.index_list(open, close) {
                name += &format!("{open}{}{close}", indices.join(","));
            }
        }
        (name.len() > stem.len()).then_some(name)
    }

    fn index_list(&mut self, open: &str, close: &str) -> Option<Vec<&'a str>> {
        self.attempt(|ahead| {
            let mut indices = vec![ahead.take(open).then(|| ahead.number())??];
            while ahead.eat(",") {
                indices.push(ahead.number()?);
            }
            ahead.eat(close).then_some(indices)
        })
    }

    pub(crate) fn fault_from(&self, start: usize, message: impl Into<String>) -> Fault {
        Fault::new(start..self.at, message)
    }

    pub(crate) fn unexpected(&self, expected: &str) -> Fault {
        let mut ahead = *self;
        ahead.skip(true);
        let start = ahead.at;
        match ahead.rest().chars().next() {
            None => ahead
                .fault_from(start, format!("expected {expected}, but the input ends"))
                .help("the input may be cut off"),
            Some(first) => {
                ahead.at += first.len_utf8();
                if is_letter(first) || first == '\\' {
                    ahead.word();
                }
                ahead.fault_from(
                    start,
                    format!("expected {expected}, but found {}", quoted(&self.text[start..ahead.at])),
                )
            }
        }
    }
}
