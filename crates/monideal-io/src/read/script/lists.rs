//! The operands of an expression: lists in brackets of any kind, behind `ideal`, or under a name.

use std::rc::Rc;

use monideal::Monomials;

use super::cursor::Cursor;
use super::scope::Binding;
use super::value::{Kind, Value};
use super::words::Function;
use super::{NOT_CARRIED_OUT, Script};
use crate::read::advice::{Remedy, advice};
use crate::read::document::List;
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::MAX_NESTING;

const OPENING: [&str; 10] = ["(", "[", "{", "<", "⟨", "〈", "\\langle", "\\{", "|", "\""];
const CLOSING: [&str; 10] = [")", "]", "}", ">", "⟩", "〉", "\\rangle", "\\}", "|", "\""];

/// Where a list stands, which decides what an empty one is and what it may hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Bare,
    /// Right after `name =`: empty brackets are a list of no ideals.
    Assigned,
    /// Inside `ideal`.
    Ideal,
}

/// What stands between two brackets, or between the commas of a statement.
pub(super) struct Items {
    pub(super) terms: List,
    /// The numbers, from 1, of the terms that are 0.
    pub(super) zeros: Vec<usize>,
    pub(super) values: Vec<Value>,
    /// Whether one of the values is a list that is written out.
    has_brackets: bool,
}

impl Items {
    pub(super) fn new(terms: List) -> Self {
        Self { terms, zeros: Vec::new(), values: Vec::new(), has_brackets: false }
    }

    fn term_count(&self) -> usize {
        self.terms.monomials.len() + self.zeros.len()
    }
}

impl Script<'_> {
    pub(super) fn new_list(&self, start: usize) -> List {
        List { ring: self.ring, monomials: Monomials::new(0), start }
    }

    /// Reads an ideal or a list of ideals, if one starts here rather than a monomial.
    pub(super) fn operand(&mut self, context: Context, depth: usize) -> Parsed<Option<Value>> {
        let start = self.cursor.at;
        if depth >= MAX_NESTING {
            return Err(Fault::new(
                start..start + 1,
                format!("brackets are nested deeper than the limit of {MAX_NESTING}"),
            ));
        }
        if let Some(function) = self.cursor.attempt(|ahead| self.terms.function(ahead)) {
            return self.call(function, start, depth + 1).map(|value| Some(Value { start, ..value }));
        } else if let Some(value) = self.named()? {
            return Ok(Some(value));
        }
        if self.terms.starts_factor(self.cursor) { Ok(None) } else { self.in_brackets(context, depth) }
    }

    fn in_brackets(&mut self, context: Context, depth: usize) -> Parsed<Option<Value>> {
        let start = self.cursor.at;
        let is_opening = |&kind: &usize| {
            (OPENING[kind] != "\"" || context == Context::Ideal) && self.cursor.rest().starts_with(OPENING[kind])
        };
        let Some(kind) = (0..OPENING.len()).find(is_opening) else {
            return Ok(None);
        };
        let open = OPENING[kind];
        self.cursor.take(open);
        self.terms.evidence.latex |= open.starts_with('\\') && !self.has_star;
        self.terms.evidence.short_form |= ["|", "\""].contains(&open);
        // Macaulay2 prints a row of generators as | x2 xy |.
        self.terms.spaces_separate = open == "|";
        let items = self.items(start, CLOSING[kind], context, depth)?;
        self.terms.spaces_separate = false;
        self.joined(items, open, context).map(Some)
    }

    /// The value of a name that was defined before, unless a variable has it too.
    fn named(&mut self) -> Parsed<Option<Value>> {
        let (start, mut ahead) = (self.cursor.at, self.cursor);
        let word =
            ahead.word().map(|word| if ahead.byte() == b'*' { word.strip_suffix('_').unwrap_or(word) } else { word });
        let Some((name, binding)) = word.and_then(|word| Some((word, self.binding(word)?))) else { return Ok(None) };
        self.cursor.at += name.len();
        let unknown = |what| self.cursor.fault_from(start, format!("{} {what}", quoted(name))).help(NOT_CARRIED_OUT);
        match binding {
            _ if self.cursor.rest().starts_with(['#', '['])
                && self.cursor.rest()[1..].starts_with(char::is_alphanumeric) =>
            {
                Err(unknown("is taken apart, and only whole ideals are read"))
            }
            Binding::Value(slot) => {
                self.scope.used.push(slot);
                let value = Value { start, ..self.settled(slot)? };
                self.arithmetic.charge(value.lists.len(), start).map(|()| Some(value))
            }
            Binding::Ring(declared, ring) => {
                self.switch_to(&declared, ring)?;
                Ok(Some(Value { kind: Kind::Ring, lists: Vec::new(), start }))
            }
            Binding::Text(_) => Err(unknown("is no monomial and no ideal")),
            Binding::Unknown => Err(unknown("is the result of a call that is not carried out")),
        }
    }

    pub(super) fn settled(&mut self, slot: usize) -> Parsed<Value> {
        let slot = &mut self.scope.slots[slot];
        if slot.places.as_ref().is_some_and(|places| !places.edits.is_empty()) {
            self.arithmetic.charge(slot.value.lists[0].monomials.len(), slot.value.start)?;
        }
        Ok(slot.settle().clone())
    }

    /// After the name of a function.
    fn call(&mut self, function: Function, start: usize, depth: usize) -> Parsed<Value> {
        self.cursor.skip(true);
        match function {
            Function::Ideal | Function::Matrix => {
                // Magma writes ideal<R | x, y>.
                let in_magma = |ahead: &mut Cursor| {
                    (ahead.take("<") && ahead.next_word().is_some() && ahead.eat("|")).then_some(())
                };
                let mut items = Items::new(self.new_list(start));
                match self.cursor.attempt(in_magma) {
                    Some(_) => items = self.items(start, ">", Context::Ideal, depth)?,
                    None => items.values.push(self.argument(Context::Ideal, depth)?),
                }
                // Of earlier names alone, as in `ideal I`, it is nothing new; of a ring's variables it is.
                self.scope.has_computed |=
                    self.scope.used.iter().all(|&slot| !self.scope.slots[slot].is_result) && !self.scope.has_result();
                let kind = if function == Function::Ideal { Kind::Ideal } else { Kind::Sequence };
                Ok(Value { kind, ..self.concatenated(items)? })
            }
            Function::List => self.argument(Context::Assigned, depth),
            Function::Intersect => {
                self.argument(Context::Assigned, depth).and_then(|value| self.intersection(vec![value]))
            }
            Function::Same => self.argument(Context::Bare, depth),
            Function::Generators => self.argument(Context::Bare, depth).and_then(|value| self.generators(value)),
            Function::Complex => self.argument(Context::Bare, depth).and_then(|value| self.complex(value)),
            Function::Map => {
                // Macaulay2 spells a matrix out as map(target, source, entries).
                self.cursor.expect("(")?;
                for _ in 0..2 {
                    self.skip_statement(b",");
                    self.cursor.expect(",")?;
                }
                let entries = self.items(start, ")", Context::Ideal, depth)?;
                Ok(Value { kind: Kind::Sequence, ..self.concatenated(entries)? })
            }
            Function::PowerOfVariables => {
                let exponent = self.cursor.take("(").then(|| self.whole_number()?.parse().ok()).flatten();
                let exponent = exponent.ok_or_else(|| self.cursor.unexpected("a whole number"))?;
                self.cursor.expect(")")?;
                let variables = self.variables(start)?;
                self.scope.has_computed = true;
                Ok(Value::of(Kind::Ideal, self.arithmetic.power(&variables, exponent)?))
            }
        }
    }

    /// The Stanley–Reisner ideal of a list of facets. An ideal is that of its complex already.
    pub(super) fn complex(&mut self, value: Value) -> Parsed<Value> {
        if value.kind == Kind::Ideal {
            return Ok(value);
        } else if !self.has_ring() {
            return Err(value
                .fault("a complex needs the variables")
                .help(advice!["declare the ring, or pass ", Remedy::Variables]));
        }
        self.scope.has_computed = true;
        self.notes
            .push("the monomials were read as the facets of a complex, which gives its Stanley–Reisner ideal".into());
        let facets = self.arithmetic.single(value)?;
        Ok(Value::of(Kind::Ideal, self.arithmetic.nonfaces(&facets, self.terms.symbols.names.len())?))
    }

    /// What a function is applied to. It needs no brackets in Macaulay2.
    fn argument(&mut self, context: Context, depth: usize) -> Parsed<Value> {
        let value =
            if self.cursor.byte() == b'(' { self.in_brackets(context, depth) } else { self.operand(context, depth) };
        let Some(mut value) = value? else {
            self.scope.has_computed = true;
            let mut list = self.new_list(self.cursor.at);
            self.terms.read(&mut self.cursor)?;
            self.terms.push_to(&mut list.monomials);
            return Ok(Value::of(Kind::Monomial, list));
        };
        if self.cursor.take("_*") {
            value = self.generators(value)?;
        }
        Ok(value)
    }

    /// Those of an ideal, or the variables of a ring.
    pub(super) fn generators(&mut self, value: Value) -> Parsed<Value> {
        let start = value.start;
        let list =
            if value.kind == Kind::Ring { self.variables(start)?.into() } else { self.arithmetic.single(value)? };
        Ok(Value { kind: Kind::Sequence, lists: vec![list], start })
    }

    fn variables(&mut self, start: usize) -> Parsed<List> {
        if !self.has_ring() {
            return Err(Fault::new(start..start + 1, "this needs the variables")
                .help(advice!["declare the ring, or pass ", Remedy::Variables]));
        }
        let (count, mut list) = (self.terms.symbols.names.len(), self.new_list(start));
        self.arithmetic.charge(count, start)?;
        (0..count).for_each(|variable| list.monomials.push([(variable, 1u32)]));
        Ok(list)
    }

    /// Up to and with the bracket that closes.
    pub(super) fn items(&mut self, start: usize, close: &str, context: Context, depth: usize) -> Parsed<Items> {
        let mut items = Items::new(self.new_list(start));
        let (mut by_commas, mut by_line) = (false, None);
        let inner = if context == Context::Ideal { context } else { Context::Bare };
        self.cursor.skip(true);
        while !self.cursor.take(close) {
            if self.cursor.is_done() {
                return Err(self.cursor.unexpected(&format!("`{close}`")));
            }
            self.item(&mut items, inner, depth + 1)?;
            let (end, on_later_line) = (self.cursor.at, self.cursor.skip(true));
            if self.cursor.take(",") || self.cursor.take(";") {
                by_commas = true;
                self.cursor.skip(true);
            } else if self.cursor.rest().starts_with(close) || (self.terms.spaces_separate && self.cursor.at > end) {
            } else if on_later_line && !self.cursor.is_done() && self.cursor.byte() != b'-' {
                by_line = by_line.or(Some(end));
            } else {
                return Err(self.cursor.unexpected(&format!("`,` or `{close}`")));
            }
        }
        match by_line.filter(|_| by_commas) {
            Some(at) => Err(Fault::new(at..at + 1, "this line break may end a monomial or fall inside one")
                .help("add a `,` or a `*`")),
            None => Ok(items),
        }
    }

    /// One monomial, which may be in quotes, or one expression.
    #[inline]
    pub(super) fn item(&mut self, items: &mut Items, context: Context, depth: usize) -> Parsed<()> {
        let start = self.cursor;
        if !self.terms.read_plain(&mut self.cursor) {
            let is_term = start.byte().is_ascii_digit() || start.byte() == b'"';
            if let Some(value) = if is_term { None } else { self.expression(context, depth)? } {
                items.has_brackets |= start.rest().starts_with(['[', '{']);
                items.values.push(value);
                return Ok(());
            }
            let quote = ["\"", "'"].into_iter().find(|quote| self.cursor.take(quote));
            if self.terms.read(&mut self.cursor)? {
                self.cursor = start;
                return self.expression_from_term(context, depth).map(|value| items.values.push(value));
            }
            quote.map_or(Ok(()), |quote| self.cursor.expect(quote))?;
        }
        if !self.terms.push_to(&mut items.terms.monomials) {
            items.zeros.push(items.term_count() + 1);
        }
        Ok(())
    }

    /// What the items in brackets stand for.
    fn joined(&mut self, mut items: Items, open: &str, context: Context) -> Parsed<Value> {
        let (start, count) = (items.terms.start, items.term_count() + items.values.len());
        let is_sequence = ["[", "{", "\\{", "|"].contains(&open);
        let is_collection = context != Context::Ideal && (open == "{" || (context == Context::Assigned && open == "["));
        let has_ideals = items.values.iter().any(|value| value.kind != Kind::Monomial);
        if open == "(" && items.values.len() == 1 && count == 1 {
            return Ok(Value { start, ..items.values.swap_remove(0) });
        } else if context != Context::Ideal && items.term_count() == 0 && (has_ideals || (is_collection && count == 0))
        {
            let mut lists = Vec::new();
            for value in items.values {
                // In a list of ideals, an intersection is one of them.
                match value.kind == Kind::Intersection && count > 1 {
                    true => lists.push(self.arithmetic.single(value)?),
                    false => lists.extend(value.lists),
                }
            }
            self.scope.has_computed |= count != 1;
            return Ok(Value { kind: Kind::Ideals, lists, start });
        } else if context != Context::Ideal && is_sequence && has_ideals {
            return Err(mixed(start));
        }
        // In print, (x) is an ideal; to a system it is a monomial.
        let is_in_print = context != Context::Ideal && self.first_symbols.is_none();
        let kind = match open {
            _ if is_sequence => Kind::Sequence,
            "(" if count == 1 && !is_in_print => Kind::Monomial,
            _ => Kind::Ideal,
        };
        Ok(Value { kind, ..self.concatenated(items)? })
    }

    /// All the generators of the items, as one ideal.
    pub(super) fn concatenated(&mut self, mut items: Items) -> Parsed<Value> {
        let start = items.terms.start;
        items.values.retain(|value| value.kind != Kind::Ring);
        let is_one = |list: &Rc<List>| list.monomials.iter().any(|monomial| monomial.powers().len() == 0);
        let lists = || items.values.iter().flat_map(|value| &value.lists);
        if items.has_brackets && (items.term_count() > 0 || (lists().count() > 1 && lists().any(is_one))) {
            return Err(mixed(start));
        } else if items.term_count() == 0 && items.values.len() == 1 && lists().count() == 1 {
            return Ok(Value { kind: Kind::Ideal, ..items.values.swap_remove(0) });
        }
        self.scope.has_computed = true;
        items.terms.ring = self.ring;
        for value in items.values {
            let lists =
                if value.kind == Kind::Intersection { vec![self.arithmetic.single(value)?] } else { value.lists };
            lists.iter().try_for_each(|list| self.arithmetic.append(&mut items.terms, list))?;
        }
        Ok(Value::of(Kind::Ideal, items.terms))
    }
}

fn mixed(start: usize) -> Fault {
    Fault::new(start..start + 1, "this is not one list of monomials")
        .help("give one list; for exponents, leave out `ideal`")
}
