//! Statements that are not worked out.
//!
//! A call whose value is only shown, or that asks something about an ideal, is skipped: the session is read for the
//! ideal that it defines. One that makes another ideal to go on with is an error.

use super::cursor::{Cursor, is_letter};
use super::expression::is_known_method;
use super::lists::Context;
use super::scope::Binding;
use super::words::{self, Function};
use super::{NOT_CARRIED_OUT, Script};
use crate::read::error::{Fault, Parsed, line_number, quoted};

/// In a session that starts in the middle, these are ideals from before, not variables.
const EARLIER_IDEALS: [&str; 3] = ["I", "J", "oo"];
/// A statement shows what it is within this many bytes.
const LONGEST_START: usize = 256;

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .map(|word| word.trim_end_matches('_'))
        .filter(|word| word.starts_with(is_letter))
}

fn has_assignment(statement: &str) -> bool {
    ["==", "=>", "<=", ">=", "!="].iter().fold(statement.to_string(), |rest, sign| rest.replace(sign, "")).contains('=')
}

impl<'a> Script<'a> {
    /// Takes a call that is not worked out, whose value may be assigned to `target`.
    pub(super) fn other_call(&mut self, target: Option<&'a str>) -> Parsed<bool> {
        if self.is_about_earlier_ideal() || self.is_comparison() {
            self.skip_statement(b"");
            return Ok(true);
        }
        let start = self.cursor;
        let Some(function) = self.called_function() else { return Ok(false) };
        let statement = self.skip_statement(b"");
        let mentions = |is_wanted: &dyn Fn(&str) -> bool| words_of(statement).any(is_wanted);
        let writes_ideal = mentions(&|word| Function::named(word) == Some(Function::Ideal) || word == "maxideal");
        let mentions_known =
            mentions(&|word| matches!(self.binding(word), Some(Binding::Value(_) | Binding::Ring(..))));
        let is_query = words::is_query(function) || words::SHOWING.contains(&function);
        let makes_ideal = match target {
            Some(name) => {
                mentions_known
                    || function.to_lowercase().contains("ideal")
                    || matches!(self.binding(name), Some(Binding::Value(_)))
            }
            None => words::MUTATING.contains(&function) || has_assignment(statement),
        };
        if !is_query && (writes_ideal || makes_ideal) {
            let message = format!("{} may make another ideal, and is not carried out", quoted(function));
            return Err(Fault::at(start.text, function, message).help(NOT_CARRIED_OUT));
        } else if is_query {
            let end = std::mem::replace(&mut self.cursor, start);
            self.ideal_in_query()?;
            self.cursor.at = self.cursor.at.max(end.at);
        } else if self.scope.has_result() && self.skipped.is_none() {
            let (line, call) = (line_number(start.text, start.at), quoted(statement));
            self.skipped = Some(format!(
                "line {line} was skipped: {call} is not carried out, and the ideal is read as it was defined"
            ));
        }
        target.into_iter().for_each(|name| self.bind(name, Binding::Unknown));
        Ok(true)
    }

    /// Skips a statement that could not be read, if no ideal depends on it: it writes none, and changes none.
    /// What it assigns is then unknown, so an ideal that is made of that is still an error.
    pub(super) fn skip_aside(&mut self) -> bool {
        let start = self.cursor;
        let statement = self.skip_statement(b"");
        let target = statement.split_once('=').filter(|_| has_assignment(statement));
        let (name, value) =
            target.map_or((None, statement), |(left, value)| (words_of(left).last(), value.trim_start()));
        let is_value = |word: &str| matches!(self.binding(word), Some(Binding::Value(_)));
        let is_ring = |word: &str| matches!(self.binding(word), Some(Binding::Ring(..)));
        let is_risky = |word: &str| {
            word.to_lowercase().contains("ideal") || words::CONTROL.contains(&word) || words::MUTATING.contains(&word)
        };
        let is_module = value.split_once('^').is_some_and(|(base, _)| is_ring(base.trim_start_matches('(')));
        let is_about_ideal = words_of(statement).any(|word| is_value(word) || is_ring(word));
        let may_be_ideal = match name {
            Some(name) => {
                let is_list = value.starts_with(['(', '<', '⟨', '\\'])
                    || (value.contains(',') && !value.contains(['(', '[', '{']));
                let is_plain_target = target.is_some_and(|(left, _)| !left.contains([',', '[', '<', '(', '#']));
                let is_variable = self.terms.symbols.declared(name).is_some();
                !is_plain_target
                    || is_variable
                    || is_value(name)
                    || value.contains('[') && !value.starts_with('[')
                    || (!is_module && (is_about_ideal || is_list))
            }
            None => !self.is_session || statement.contains(':'),
        };
        let is_whole = self.cursor.is_done() || b";\n".contains(&self.cursor.byte());
        if !self.has_ring() || may_be_ideal || !is_whole || words_of(statement).any(is_risky) {
            return false;
        }
        name.into_iter().for_each(|name| self.bind(name, Binding::Unknown));
        self.loose = None;
        self.skipped.get_or_insert_with(|| {
            let line = line_number(start.text, start.at);
            format!("line {line} was skipped: the ideal does not depend on {}", quoted(statement))
        });
        true
    }

    /// The start of the statement's line.
    fn start_of_line(&self) -> &'a str {
        let rest = self.cursor.rest();
        let end = rest.char_indices().find(|&(at, c)| at >= LONGEST_START || c == '\n' || c == ';');
        &rest[..end.map_or(rest.len(), |(at, _)| at)]
    }

    /// In a session that has no ideal of its own yet. What it prints is read instead.
    fn is_about_earlier_ideal(&self) -> bool {
        let is_earlier = |word| {
            EARLIER_IDEALS.contains(&word)
                && self.binding(word).is_none()
                && self.terms.symbols.declared(word).is_none()
        };
        self.is_session && self.scope.slots.is_empty() && words_of(self.start_of_line()).any(is_earlier)
    }

    fn is_comparison(&self) -> bool {
        self.scope.has_result()
            && ["==", "!="].iter().any(|sign| self.start_of_line().contains(sign))
            && !has_assignment(self.start_of_line())
    }

    /// The function or method that the statement starts by calling, unless it is one that is worked out.
    fn called_function(&self) -> Option<&'a str> {
        let mut ahead = self.cursor;
        let word = ahead.word().filter(|word| self.terms.symbols.declared(word).is_none())?;
        let (rest, binding) = (ahead.rest(), self.binding(word));
        let method = { ahead }.attempt(|ahead| ahead.take(".").then(|| ahead.word())?.filter(|_| ahead.byte() == b'('));
        if method.is_some() && !is_known_method(rest) && self.terms.function(&mut { self.cursor }).is_none() {
            return method;
        }
        match binding {
            Some(Binding::Unknown | Binding::Text(_)) => Some(word),
            Some(_) => None,
            None if self.terms.function(&mut { self.cursor }).is_some() => None,
            None => {
                let is_applied = rest.starts_with(['(', '!'])
                    || (rest.starts_with(' ')
                        && rest.trim_start_matches(' ').starts_with(|c| is_letter(c) || c == '('));
                let is_indexed = { self.cursor }.name().is_some_and(|(name, _)| name != word);
                let is_known = |other: &str| {
                    other == "oo" || self.binding(other).is_some() || Function::named(other) == Some(Function::Ideal)
                };
                let is_call = words_of(self.start_of_line()).any(is_known)
                    || rest.starts_with("()")
                    || (self.is_session && words::is_query(word));
                (word.len() > 1 && is_applied && !is_indexed && is_call).then_some(word)
            }
        }
    }

    /// Reads the ideal that a query is about, if it is written there: `dim ideal(x, y)`, `betti res (I^2)`.
    fn ideal_in_query(&mut self) -> Parsed<()> {
        let is_passed = |word: &&str| {
            words::is_query(word) || words::SHOWING.contains(word) || ["module", "comodule", "coker"].contains(word)
        };
        let quotient = |ahead: &mut Cursor| ahead.next_word().filter(|_| ahead.eat("/")).map(drop);
        while self.cursor.attempt(|ahead| ahead.next_word().filter(is_passed)).is_some() {
            while self.cursor.eat("(") {}
        }
        self.cursor.attempt(quotient);
        self.cursor.skip(false);
        let mut ahead = self.cursor;
        let is_named = ahead.word().is_some_and(|word| matches!(self.binding(word), Some(Binding::Value(_))));
        let is_written = self.terms.function(&mut { self.cursor }).is_some_and(Function::is_reserved);
        if (is_named || is_written)
            && let Some(value) = self.expression(Context::Bare, 0)?
        {
            self.show(value);
        }
        Ok(())
    }
}
