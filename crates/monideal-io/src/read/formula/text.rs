//! Formulas as text: `a & (b | c)` and `atleast(2, a, b, c)`, with lines `name = …` for gates.
//!
//! A statement ends with its line or with `;`, unless a bracket is open or an operator stands at the break.

use std::iter::Peekable;
use std::ops::Range;

use super::model::{Definitions, Expected, Meaning, Operand, Place, Reference};
use crate::read::advice::{Remedy, advice};
use crate::read::error::{Fault, Parsed, quoted};

const SAMPLE_BYTES: usize = 4096;
const SYNTAX: &str =
    "write AND as &, OR as |, and a vote as atleast(2, a, b, c); a name with other signs goes in quotes";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Word,
    Quoted,
    Sign(char),
}

struct Token {
    kind: Kind,
    span: Range<usize>,
    starts_line: bool,
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_.-".contains(c)
}

fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let from = at;
        loop {
            at = text.len() - text[at..].trim_start().len();
            if !text[at..].starts_with('#') {
                break;
            }
            at += text[at..].find('\n').unwrap_or(text.len() - at);
        }
        let (rest, starts_line) = (&text[at..], text[from..at].contains('\n'));
        let closing = || rest[1..].find(['"', '\n']).filter(|&end| end > 0 && rest[1 + end..].starts_with('"'));
        let (kind, length) = match rest.chars().next()? {
            '"' => closing().map_or((Kind::Sign('"'), 1), |end| (Kind::Quoted, end + 2)),
            first if is_in_name(first) && first != '-' => {
                (Kind::Word, rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()))
            }
            first @ ('&' | '|') => (Kind::Sign(first), 1 + usize::from(rest[1..].starts_with(first))),
            first @ ('∧' | '∨') => (Kind::Sign(if first == '∧' { '&' } else { '|' }), first.len_utf8()),
            first => (Kind::Sign(first), first.len_utf8()),
        };
        at += length;
        Some(Token { kind, span: at - length..at, starts_line })
    })
}

/// Whether it starts with a sign that a table would not have, and with nothing that a formula would not.
pub(super) fn looks_like_formula(text: &str) -> bool {
    const SIGNS: [&str; 11] = [" & ", " && ", "&(", ")&", "|(", ")|", "| (", ") |", "∧", "∨", "atleast("];
    let start = &text[..(0..=SAMPLE_BYTES.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)];
    let defines = tokens(start).nth(1).is_some_and(|token| token.kind == Kind::Sign('=')) && start.contains(['|', '&']);
    let (mut depth, mut follows_name) = (0, false);
    let fits = |token: Token| {
        let is_second_name =
            std::mem::replace(&mut follows_name, !matches!(token.kind, Kind::Sign(_))) && !token.starts_line;
        depth += i32::from(token.kind == Kind::Sign('(')) - i32::from(token.kind == Kind::Sign(')'));
        match token.kind {
            Kind::Sign(',') => depth > 0,
            Kind::Sign(sign) => "&|()=;!~¬^\"".contains(sign),
            _ => !is_second_name || text[..token.span.start].trim_end().to_lowercase().ends_with("not"),
        }
    };
    (defines || SIGNS.iter().any(|sign| start.contains(sign))) && tokens(start).all(fits)
}

/// What is read so far inside one bracket, or outside all.
#[derive(Default)]
struct Group {
    opening: Range<usize>,
    /// For `atleast`, its number and the inputs before the last comma.
    vote: Option<(usize, Vec<Operand>)>,
    alternatives: Vec<Operand>,
    factors: Vec<Operand>,
}

impl Group {
    fn end_alternative(&mut self, model: &mut Definitions) {
        let factors = std::mem::take(&mut self.factors);
        self.alternatives.push(joined(factors.len(), factors, model));
    }

    fn end_formula(&mut self, model: &mut Definitions) -> Operand {
        self.end_alternative(model);
        joined(1, std::mem::take(&mut self.alternatives), model)
    }
}

fn joined(least: usize, mut operands: Vec<Operand>, model: &mut Definitions) -> Operand {
    if operands.len() == 1 { operands.remove(0) } else { Operand::Gate(model.gate(least, operands)) }
}

struct Parser<'a, T: Iterator<Item = Token>> {
    text: &'a str,
    tokens: Peekable<T>,
    model: Definitions,
}

pub(super) fn read(text: &str) -> Parsed<Definitions> {
    let mut parser = Parser { text, tokens: tokens(text).peekable(), model: Definitions::default() };
    while let Some(first) = parser.tokens.next() {
        if first.kind != Kind::Sign(';') {
            parser.statement(first)?;
        }
    }
    Ok(parser.model)
}

impl<T: Iterator<Item = Token>> Parser<'_, T> {
    fn take(&mut self, sign: char) -> bool {
        self.tokens.next_if(|token| token.kind == Kind::Sign(sign)).is_some()
    }

    fn next(&mut self) -> Parsed<Token> {
        self.tokens.next().ok_or_else(|| Fault::new(self.text.len()..self.text.len(), "the formula ends too early"))
    }

    fn name(&self, token: &Token) -> String {
        self.text[token.span.clone()].trim_matches('"').into()
    }

    fn unexpected(&self, token: &Token) -> Fault {
        let written = &self.text[token.span.clone()];
        match &*written.to_lowercase() {
            "!" | "~" | "¬" | "not" => Fault::new(token.span.clone(), "NOT is not read: the formula must be monotone"),
            "^" | "xor" => Fault::new(token.span.clone(), "XOR is not read: the formula must be monotone"),
            _ => Fault::new(token.span.clone(), format!("{} cannot stand here", quoted(written))).help(SYNTAX),
        }
    }

    fn statement(&mut self, first: Token) -> Parsed<()> {
        let (span, name) =
            (first.span.clone(), (!matches!(first.kind, Kind::Sign(_)) && self.take('=')).then(|| self.name(&first)));
        let first = if name.is_some() { self.next()? } else { first };
        let gate = match self.formula(first)? {
            Operand::Gate(gate) => gate,
            named => self.model.gate(1, vec![named]),
        };
        if let Some(other) = self.tokens.next_if(|next| !next.starts_line && next.kind != Kind::Sign(';')) {
            return Err(self.unexpected(&other));
        }
        match name {
            Some(name) => {
                self.model.define("", &name, true, Meaning::Gate(gate)).map_err(|cause| Fault::new(span, cause))
            }
            None if self.model.unnamed.replace(gate).is_none() => Ok(()),
            None => Err(Fault::new(span, "this is a second formula with no name")
                .help(advice!["join them with & or |, or for sets, pass ", Remedy::Format("sets")])),
        }
    }

    /// The open brackets are on a stack of its own, so that no depth overflows that of the thread.
    fn formula(&mut self, mut token: Token) -> Parsed<Operand> {
        let (mut outer, mut group) = (Vec::new(), Group::default());
        loop {
            if let Some(inner) = self.opening(&token)? {
                outer.push(std::mem::replace(&mut group, inner));
                token = self.next()?;
                continue;
            }
            group.factors.push(self.operand(&token)?);
            while !outer.is_empty() && self.take(')') {
                let (mut inner, model) =
                    (std::mem::replace(&mut group, outer.pop().unwrap_or_default()), &mut self.model);
                let last = inner.end_formula(model);
                group.factors.push(match inner.vote {
                    Some((least, inputs)) if least > inputs.len() + 1 => {
                        return Err(Fault::new(
                            inner.opening,
                            format!("this asks for {least} of {} inputs", inputs.len() + 1),
                        ));
                    }
                    Some((least, inputs)) => {
                        Operand::Gate(model.gate(least, inputs.into_iter().chain([last]).collect()))
                    }
                    None => last,
                });
            }
            if self.take('|') {
                group.end_alternative(&mut self.model);
            } else if group.vote.is_some() && self.take(',') {
                let input = group.end_formula(&mut self.model);
                group.vote.iter_mut().zip([input]).for_each(|((_, inputs), input)| inputs.push(input));
            } else if !self.take('&') {
                return match self.tokens.next_if(|_| !outer.is_empty()) {
                    Some(other) => Err(self.unexpected(&other)),
                    None if outer.is_empty() => Ok(group.end_formula(&mut self.model)),
                    None => Err(Fault::new(group.opening, "this bracket is not closed")),
                };
            }
            token = self.next()?;
        }
    }

    fn opening(&mut self, token: &Token) -> Parsed<Option<Group>> {
        let group = Group { opening: token.span.clone(), ..Group::default() };
        if token.kind != Kind::Word || !self.name(token).eq_ignore_ascii_case("atleast") || !self.take('(') {
            return Ok((token.kind == Kind::Sign('(')).then_some(group));
        }
        let number = self.next()?;
        match self.name(&number).parse() {
            Ok(least) if self.take(',') => Ok(Some(Group { vote: Some((least, Vec::new())), ..group })),
            _ => Err(Fault::new(number.span, "a whole number and a comma must stand here").help(SYNTAX)),
        }
    }

    fn operand(&mut self, token: &Token) -> Parsed<Operand> {
        let name = self.name(token);
        match (token.kind, &*name.to_lowercase()) {
            (Kind::Sign(_), _) | (Kind::Word, "not" | "xor" | "and" | "or") => Err(self.unexpected(token)),
            (Kind::Word, constant @ ("true" | "false")) => {
                Ok(Operand::Gate(self.model.gate(usize::from(constant == "false"), Vec::new())))
            }
            _ => {
                let place = Place { file: 0, span: token.span.clone() };
                Ok(Operand::Named(Reference { name, scope: String::new(), expected: Expected::Anything, place }))
            }
        }
    }
}
