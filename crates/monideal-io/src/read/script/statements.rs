//! One statement after another.

use super::coefficients::Coefficients;
use super::cursor::{Cursor, is_letter};
use super::declared::Declared;
use super::lists::{Context, Items};
use super::scope::{Binding, Places, Slot};
use super::value::{Kind, Value};
use super::{NOT_CARRIED_OUT, Script, words};
use crate::read::error::{Fault, Parsed, line_number, quoted};

impl<'a> Script<'a> {
    pub(super) fn statements(&mut self, first_only: bool) -> Parsed<()> {
        loop {
            while self.cursor.eat_any(&[";", ",", ".", "∩", "\\cap", "\\bigcap"]).is_some() {}
            self.cursor.skip(true);
            if self.cursor.is_done() || (first_only && self.scope.has_result()) {
                return Ok(());
            }
            (self.scope.used, self.scope.has_computed) = (Vec::new(), false);
            let (slots, start, may_skip) = (self.scope.slots.len(), self.cursor.at, self.loose.is_none());
            if let Err(fault) = self.statement() {
                self.cursor.at = start;
                if !(may_skip && self.scope.slots.len() == slots && self.skip_aside()) {
                    return Err(fault);
                }
                self.first_aside.get_or_insert(fault);
            }
            if self.cursor.at == start {
                return Err(self.cursor.unexpected("a statement"));
            } else if let Some(at) = self.quotient.filter(|_| self.scope.slots.len() > slots) {
                return Err(
                    Fault::new(at..at + 1, "quotient rings are not read").help("add the relations to the generators")
                );
            }
        }
    }

    fn statement(&mut self) -> Parsed<()> {
        // Most statements of a large input are one more monomial.
        if let Some(loose) = &mut self.loose
            && self.terms.read_plain(&mut self.cursor)
        {
            self.terms.push_to(&mut loose.monomials);
            return Ok(());
        }
        let lone_name = |ahead: &mut Cursor| {
            ahead.word().filter(|_| ahead.skip(true) || ahead.is_done() || ahead.byte() == b';').map(drop)
        };
        let asks_for_value = self.is_session && self.cursor.attempt(lone_name).is_some();
        if asks_for_value
            || self.keyword_statement()?
            || self.assignment()?
            || self.ring_expression(None)?
            || self.other_call(None)?
        {
            return Ok(());
        }
        let mut items = Items::new(self.loose.take().unwrap_or_else(|| self.new_list(self.cursor.at)));
        let known = items.terms.monomials.len();
        self.item(&mut items, Context::Bare, 0)?;
        let value = items.values.pop();
        self.loose = (value.is_none() || known > 0).then_some(items.terms);
        match value {
            Some(value) => {
                self.show(value);
                self.after_ideal(true)
            }
            None => self.after_monomial(),
        }
    }

    /// Takes a value that is not assigned. One that is only an earlier one again, or a ring's variables, adds nothing.
    pub(super) fn show(&mut self, value: Value) {
        if self.scope.has_computed && value.kind != Kind::Ring {
            if !self.scope.used.is_empty() && self.notes.is_empty() {
                let line = line_number(self.cursor.text, self.cursor.at);
                self.notes.push(
                    format!("the ideal that line {line} works out was read, in place of those it is made of").into(),
                );
            }
            self.add(None, Slot { value, is_result: true, places: None });
        }
    }

    fn after_monomial(&self) -> Parsed<()> {
        let mut ahead = self.cursor;
        let is_apart = ahead.skip(true) || self.cursor.text[self.cursor.at..ahead.at].contains('\t');
        if !is_apart && !ahead.is_done() && !b",;.".contains(&ahead.byte()) {
            return Err(ahead.unexpected("`,`, `*` or the end of the line"));
        }
        Ok(())
    }

    /// The text up to the end of the statement: a `;` or a line end outside brackets, or a bracket that closes.
    pub(super) fn skip_statement(&mut self, also_until: &[u8]) -> &'a str {
        let (rest, mut depth) = (self.cursor.rest(), 0usize);
        let is_end = |byte: u8| {
            let is_last = depth == 0 && (b";\n)]}".contains(&byte) || also_until.contains(&byte));
            depth = (depth + usize::from(b"([{".contains(&byte))).saturating_sub(b")]}".contains(&byte).into());
            is_last
        };
        let skipped = &rest[..rest.bytes().position(is_end).unwrap_or(rest.len())];
        self.cursor.at += skipped.len();
        skipped
    }

    fn keyword_statement(&mut self) -> Parsed<bool> {
        let start = self.cursor.at;
        let opens = |word| move |ahead: &mut Cursor| (ahead.take("(") && ahead.eat(word)).then_some(());
        // Singular numbers the entries of a list as [1]:.
        let entry =
            |ahead: &mut Cursor| (ahead.take("[") && ahead.digits().is_some() && ahead.take("]:")).then_some(());
        if self.cursor.attempt(opens("monomial-ideal-with-order")).is_some() {
            return self.newmonos(start).map(|()| true);
        } else if { self.cursor }.attempt(opens("lex-order")).is_some() {
            return self.newmonos_ring().map(|()| true);
        } else if self.cursor.attempt(entry).is_some() || self.cursor.take("Ideal generated by") {
            return Ok(true);
        }
        let mut ahead = self.cursor;
        let Some(keyword) =
            ahead.word().filter(|word| word.len() > 1 && self.terms.symbols.names.exact(word).is_none())
        else {
            return Ok(false);
        };
        let mut after_next = ahead;
        let (next, is_assigned) = (after_next.next_word(), after_next.eat_any(&["::=", ":="]).is_some());
        let is_factor = ahead.rest().starts_with(['*', '^', ',']);
        match (keyword, next.and_then(|name| self.binding(name))) {
            ("use" | "Use" | "setring", Some(Binding::Ring(declared, ring))) if !is_assigned => {
                self.cursor = ahead;
                self.cursor.next_word();
                self.switch_to(&declared, ring)?;
            }
            ("vars", None) if ahead.rest().starts_with([' ', '\t', '\n', ';']) => {
                self.cursor = ahead;
                let names = self.declarations.variables(&mut self.cursor)?;
                self.cursor.expect(";")?;
                self.declare(None, Declared::plain(names))?;
            }
            ("use" | "Use", _) if next.is_some() => self.cursor = ahead,
            _ if self.declaration(keyword, ahead)? => {}
            _ if is_factor => return Ok(false),
            _ if words::CONTROL.contains(&keyword) && (next.is_some() || { ahead }.eat("(")) => {
                let message = format!("a statement with {} is not run", quoted(keyword));
                return Err(Fault::at(self.cursor.text, keyword, message).help("paste the generators of the result"));
            }
            _ if self.is_directive(keyword, ahead) && (words::HARMLESS.contains(&keyword) || keyword == "setring") => {
                _ = self.skip_statement(b"")
            }
            _ if self.is_directive(keyword, ahead) && words::SHOWING.contains(&keyword) && ahead.byte() != b'(' => {
                self.cursor = ahead
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Whether a word such as `time` or `exit` is meant for a system, and is no variable among typed monomials.
    fn is_directive(&self, word: &str, after: Cursor) -> bool {
        let is_everyday = ["time", "net", "show", "describe", "exit", "quit", "var", "timer"].contains(&word);
        !is_everyday || self.is_session || !self.scope.names.is_empty() || after.rest().starts_with("('")
    }

    fn newmonos(&mut self, start: usize) -> Parsed<()> {
        self.newmonos_ring()?;
        self.terms.spaces_separate = true;
        let items = self.items(start, ")", Context::Ideal, 0)?;
        self.concatenated(items).map(|value| self.show(value))
    }

    fn assignment(&mut self) -> Parsed<bool> {
        let (start, mut ahead) = (self.cursor.at, self.cursor);
        let Some(name) = ahead.word() else { return Ok(false) };
        if self.ring_with_names(name, ahead)? || self.assignment_by_place(name, ahead)? {
            return Ok(true);
        }
        // Sage: x, y, z = R.gens(). Only the first of loose monomials is asked, which keeps long lists linear.
        let names_variables = |line: &str| {
            line.trim_end().ends_with(".gens()") || ["= var(", "= symbols("].iter().any(|call| line.contains(call))
        };
        if self.loose.is_none()
            && ahead.byte() == b','
            && self.cursor.rest().split(['\n', ';']).next().is_some_and(names_variables)
        {
            self.skip_statement(b"");
            return Ok(true);
        }
        ahead.attempt(|ahead| {
            (name.ends_with('_') && ahead.take("{") && ahead.digits().is_some() && ahead.take("}")).then_some(())
        });
        if ahead.byte() == b'*'
            || ahead.byte() == b'^'
            || ahead.eat_any(&["::=", ":=", "="]).is_none()
            || ahead.byte() == b'='
        {
            return Ok(false);
        }
        self.cursor = ahead;
        match name {
            "Names" => self.cocoa_names()?,
            _ if self.ring_expression(Some(name))? || self.setting(name)? => {}
            _ => {
                // Singular's ideal takes what is assigned to it as its generators.
                let is_numbered =
                    |binding| matches!(binding, Binding::Value(slot) if self.scope.slots[slot].places.is_some());
                let context =
                    if self.binding(name).is_some_and(is_numbered) { Context::Ideal } else { Context::Assigned };
                if let Some(Binding::Value(slot)) = self.binding(name) {
                    self.scope.overwritten = Some(slot);
                }
                self.value(name, start, context)?;
                self.scope.overwritten = None;
            }
        }
        Ok(true)
    }

    /// The right-hand side, if it is a field, a number, a term order or a quotient ring.
    fn setting(&mut self, name: &'a str) -> Parsed<bool> {
        let mut ahead = self.cursor;
        ahead.skip(true);
        let start = ahead;
        let is_number = ahead
            .digits()
            .is_some_and(|digits| !["0", "1"].contains(&digits) || !self.has_ring() && start.rest().contains('['))
            && (ahead.skip(true) || ahead.is_done() || ahead.byte() == b';');
        let word = { start }.word().filter(|word| self.terms.symbols.declared(word).is_none()).unwrap_or_default();
        let is_ring = matches!(self.binding(word), Some(Binding::Ring(..)));
        let after_word = start.rest()[word.len()..].trim_start_matches(' ');
        if is_ring && (after_word.starts_with('/') || after_word.starts_with(".quo")) {
            self.quotient_ring(name);
        } else if is_number || word == "TermOrder" || Coefficients::starts_with(word) {
            if self.terms.symbols.declared(name).is_some() {
                return Err(Fault::at(
                    start.text,
                    name,
                    format!("the variable {} is given another value", quoted(name)),
                ));
            }
            let text = self.skip_statement(b"#").trim();
            self.bind(name, Binding::Text(self.scope.spelt_out(text).into()));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// The right-hand side of an assignment: an expression, or monomials and ideals with commas between them.
    pub(super) fn value(&mut self, name: &'a str, start: usize, context: Context) -> Parsed<()> {
        self.cursor.skip(true);
        if self.other_call(Some(name))? {
            return Ok(());
        }
        let mut items = Items::new(self.new_list(start));
        loop {
            self.item(&mut items, context, 0)?;
            let mut ahead = self.cursor;
            let is_last = |mut ahead: Cursor| {
                ahead.skip(true);
                !items.values.is_empty() && (ahead.is_done() || (ahead.word().is_some() && ahead.eat("=")))
            };
            if !ahead.eat(",") || is_last(ahead) {
                break;
            }
            self.cursor = ahead;
            self.cursor.skip(true);
        }
        let is_written = items.values.is_empty();
        let places = (is_written && context == Context::Ideal)
            .then(|| Places { zeros: items.zeros.clone(), ..Places::default() });
        let is_monomial =
            context != Context::Ideal && is_written && items.terms.monomials.len() + items.zeros.len() == 1;
        let value = match items.terms.monomials.is_empty() && !is_written && context != Context::Ideal {
            true if items.values.len() == 1 => items.values.swap_remove(0),
            true if items.values.iter().all(|value| value.kind != Kind::Monomial) => Value {
                kind: Kind::Ideals,
                start,
                lists: items.values.into_iter().flat_map(|value| value.lists).collect(),
            },
            _ if is_monomial => Value::of(Kind::Monomial, items.terms),
            _ => self.concatenated(items)?,
        };
        let has_facets = value.kind == Kind::Sequence && name.to_lowercase().contains("facets");
        let value = if has_facets { self.complex(value)? } else { value };
        // The variables of a ring are no ideal until one is made of them.
        let is_result = value.kind != Kind::Sequence || self.scope.has_computed || !self.scope.used.is_empty();
        if value.kind == Kind::Ring {
            self.bind(name, Binding::Unknown);
        } else {
            self.add(Some(name), Slot { value, is_result, places });
        }
        if is_written { Ok(()) } else { self.after_ideal(false) }
    }

    /// What may follow an ideal: its ring, a question about it, or the end of the statement.
    fn after_ideal(&mut self, is_shown: bool) -> Parsed<()> {
        let late = self.ring_after_ideal()?;
        self.late_ring = self.late_ring.take().or(late.filter(|_| self.first_symbols.is_none()));
        let mut ahead = self.cursor;
        if is_shown && ahead.take(".") && ahead.word().is_some_and(words::is_query) {
            self.skip_statement(b"");
        }
        let mut ahead = self.cursor;
        let is_apart = ahead.skip(true) && ahead.byte() != b':';
        let is_end = |rest: &str| {
            rest.is_empty()
                || rest.starts_with([';', ','])
                || rest.strip_prefix('.').is_some_and(|rest| !rest.starts_with(is_letter))
        };
        if is_apart || is_end(ahead.rest()) {
            return Ok(());
        }
        Err(ahead.unexpected("the end of the ideal").help(NOT_CARRIED_OUT))
    }
}
