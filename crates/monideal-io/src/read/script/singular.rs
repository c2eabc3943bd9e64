//! Singular's typed declarations, and its ideals by place: assigned as `i[2] = xy;`, and printed as `_[1]=x2y`.

use std::rc::Rc;

use monideal::Monomials;

use super::Script;
use super::cursor::Cursor;
use super::lists::{Context, Items};
use super::scope::{Binding, Places, Slot};
use super::value::{Kind, Value};
use super::words::OTHER_TYPES;
use crate::notation::names::Names;
use crate::read::Ring;
use crate::read::error::{Fault, Parsed};

impl<'a> Script<'a> {
    /// `ideal i = …`, `list l;`, `matrix m[1][2] = …` and the like, after the type.
    pub(super) fn declaration(&mut self, kind: &str, mut ahead: Cursor<'a>) -> Parsed<bool> {
        let start = self.cursor.at;
        let is_read = ["ring", "qring", "ideal", "list", "poly", "matrix", "def"].contains(&kind);
        let Some(name) = ahead.next_word().filter(|_| is_read || OTHER_TYPES.contains(&kind)) else { return Ok(false) };
        while kind == "matrix" && ahead.attempt(place).is_some() {}
        if ["ideal", "list"].contains(&kind)
            && ahead.byte() == b';'
            && self.binding(name).is_none()
            && self.terms.symbols.declared(name).is_none()
        {
            self.cursor = ahead;
            let empty = Value { kind: Kind::Ideals, lists: Vec::new(), start };
            let value = if kind == "list" { empty } else { Value::of(Kind::Ideal, self.new_list(start)) };
            self.add(
                Some(name),
                Slot { value, is_result: self.scope.slots.is_empty(), places: (kind == "ideal").then(Places::default) },
            );
            return Ok(true);
        } else if !ahead.eat("=") {
            return Ok(false);
        }
        self.cursor = ahead;
        (self.terms.powers_whole_words, self.terms.evidence.short_form) =
            (true, self.terms.evidence.short_form || is_read);
        match kind {
            "ring" => self.singular_ring(name)?,
            "qring" => self.quotient_ring(name),
            "int" if name == "noVars" => self.no_variables(),
            _ if !is_read => {
                let text = self.skip_statement(b"").trim();
                self.bind(
                    name,
                    if crate::notation::names::is_digits(text) { Binding::Text(text.into()) } else { Binding::Unknown },
                );
            }
            _ => {
                self.value(
                    name,
                    start,
                    if ["ideal", "matrix"].contains(&kind) { Context::Ideal } else { Context::Assigned },
                )?;
                self.expect_semicolon()?;
            }
        }
        Ok(true)
    }

    /// Singular has no ring without variables, so Frobby declares one and says that it does not count.
    fn no_variables(&mut self) {
        self.is_generated = true;
        if self.cursor.number() == Some("1") {
            self.content.rings[self.ring] = Ring::Named(Vec::new());
            self.terms.symbols.names = Names::default();
        }
    }

    /// Nothing else shows that the last generators are missing.
    fn expect_semicolon(&mut self) -> Parsed<()> {
        let mut ahead = self.cursor;
        ahead.skip(true);
        if ahead.is_done() && self.is_generated {
            return Err(ahead.unexpected("`;`"));
        }
        self.notes.extend(ahead.is_done().then(|| "the last statement has no `;`, so the input may be cut off".into()));
        Ok(())
    }

    /// Takes `name[3] = …`, if that is what follows the name. A matrix has two indices.
    pub(super) fn assignment_by_place(&mut self, name: &'a str, mut ahead: Cursor<'a>) -> Parsed<bool> {
        let start = self.cursor.at;
        let next_place = |ahead: &mut Cursor| ahead.take(&format!("[size({name})+1]")).then_some(Place::Next);
        let Some(place) = ahead.attempt(place).or_else(|| (ahead.byte() == b'[').then(|| ahead.attempt(next_place))?)
        else {
            return Ok(false);
        };
        if !ahead.eat("=") || ahead.byte() == b'=' {
            return Ok(false);
        }
        self.cursor = ahead;
        self.cursor.skip(true);
        (self.terms.evidence.short_form, self.terms.powers_whole_words) = (true, true);
        let is_first = matches!(place, Place::Number(1) | Place::Entry(1, 1));
        let slot = match self.scope.names.get(name) {
            Some(&Binding::Value(slot))
                if !(is_first && self.scope.slots[slot].places.as_ref().is_some_and(|places| places.is_printed)) =>
            {
                slot
            }
            _ if is_first => {
                let (value, places) =
                    (Value::of(Kind::Ideal, self.new_list(start)), Places { is_printed: true, ..Places::default() });
                self.scope.add(Some(name), Slot { value, is_result: true, places: Some(places) });
                self.scope.slots.len() - 1
            }
            _ => return Err(missing_before(start)),
        };
        self.scope.slots[slot].is_result = true;
        match self.scope.slots[slot].value.kind {
            Kind::Ideals => self.set_ideal(slot, place, start)?,
            _ => self.set_generator(slot, place, start)?,
        }
        if self.is_generated {
            self.expect_semicolon()?;
        }
        Ok(true)
    }

    fn set_ideal(&mut self, slot: usize, place: Place, start: usize) -> Parsed<()> {
        let mut items = Items::new(self.new_list(start));
        self.item(&mut items, Context::Ideal, 0)?;
        let list = self.concatenated(items).and_then(|value| self.arithmetic.single(value))?;
        for used in self.scope.used.drain(..).filter(|&used| used != slot) {
            self.scope.slots[used].is_result = false;
        }
        let lists = &mut self.scope.slots[slot].value.lists;
        match place {
            Place::Number(number) if (1..=lists.len()).contains(&number) => lists[number - 1] = list,
            Place::Number(number) if number != lists.len() + 1 => return Err(missing_before(start)),
            _ => lists.push(list),
        }
        Ok(())
    }

    fn set_generator(&mut self, slot: usize, place: Place, start: usize) -> Parsed<()> {
        let is_printed = self.scope.slots[slot].places.as_ref().is_some_and(|places| places.is_printed);
        let is_constant = is_printed && self.skip_parameters();
        if !is_constant && self.terms.read(&mut self.cursor)? {
            return Err(self.cursor.unexpected("the end of the monomial"));
        }
        let mut push_to = |monomials: &mut Monomials| match is_constant {
            true => monomials.push::<u32>([]),
            false => _ = self.terms.push_to(monomials),
        };
        let Slot { value, places: Some(places), .. } = &mut self.scope.slots[slot] else {
            let message = "the order of this ideal's generators is not known, so none can be replaced";
            return Err(Fault::new(start..start + 1, message).help(super::NOT_CARRIED_OUT));
        };
        let monomials = &mut Rc::make_mut(&mut value.lists[0]).monomials;
        let (known, next) = (monomials.len(), monomials.len() + places.zeros.len() + 1);
        match place {
            Place::Number(number) if number != next && (is_printed || number == 0) => {
                return Err(missing_before(start));
            }
            Place::Number(number) if number != next || !places.edits.is_empty() => {
                let mut replacement = Monomials::new(0);
                push_to(&mut replacement);
                places.edits.insert(number, replacement);
            }
            Place::Entry(..) if !is_printed => {
                return Err(Fault::new(start..start + 1, "the entries of a matrix are not replaced"));
            }
            _ if !places.edits.is_empty() => return Err(Fault::new(start..start + 1, "give this place as a number")),
            _ => {
                push_to(monomials);
                places.zeros.extend((monomials.len() == known).then_some(next));
            }
        }
        Ok(())
    }

    /// Singular prints a coefficient with parameters in brackets, as in `(q+1)*x2`. Tells whether that is all.
    fn skip_parameters(&mut self) -> bool {
        let mut ahead = self.cursor;
        let line = ahead.rest().lines().next().unwrap_or_default();
        let is_typed = line.contains(';');
        let Some(end) = line.find(")*").or(line.trim_end().strip_suffix(')').map(str::len)).filter(|_| !is_typed)
        else {
            return false;
        };
        if !line.starts_with('(') {
            return false;
        }
        ahead.at += end + 1;
        let is_constant = !ahead.take("*");
        self.cursor = ahead;
        is_constant
    }
}

#[derive(Clone, Copy)]
enum Place {
    Number(usize),
    Entry(usize, usize),
    /// One past the last.
    Next,
}

fn place(cursor: &mut Cursor) -> Option<Place> {
    let first = cursor.take("[").then(|| cursor.number()?.parse().ok())??;
    let second = if cursor.take(",") { Some(cursor.number()?.parse().ok()?) } else { None };
    cursor.take("]").then_some(second.map_or(Place::Number(first), |second| Place::Entry(first, second)))
}

fn missing_before(start: usize) -> Fault {
    Fault::new(start..start + 1, "the entry before this one is missing").help("a part of the input may be cut off")
}
