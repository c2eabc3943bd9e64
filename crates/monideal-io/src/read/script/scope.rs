//! What the names of a script stand for, and which of its values are its ideals.
//!
//! Each statement with a value adds a result. One that is made of earlier results takes their place, so that of
//! `I = …; J = I^2` only J is left.

use std::collections::BTreeMap;
use std::rc::Rc;

use monideal::Monomials;
use rustc_hash::FxHashMap;

use super::declared::Declared;
use super::value::Value;
use crate::read::document::List;

#[derive(Clone)]
pub(super) enum Binding {
    /// With its number among the rings of the content.
    Ring(Rc<Declared>, usize),
    /// A ring of numbers, a number or a term order, spelt out.
    Text(Rc<str>),
    /// The number of a slot.
    Value(usize),
    /// What a call gave that was not carried out.
    Unknown,
}

pub(super) struct Slot {
    pub(super) value: Value,
    pub(super) is_result: bool,
    /// For an ideal that Singular may assign to by place.
    pub(super) places: Option<Places>,
}

/// How the generators of a list are numbered, from 1.
#[derive(Default)]
pub(super) struct Places {
    /// The numbers of those that are 0, and so not in the list.
    pub(super) zeros: Vec<usize>,
    /// Those that were replaced since, each by one monomial or none.
    pub(super) edits: BTreeMap<usize, Monomials>,
    /// Whether it is what Singular printed, which has no gaps.
    pub(super) is_printed: bool,
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) names: FxHashMap<&'a str, Binding>,
    pub(super) slots: Vec<Slot>,
    /// The slots that the current statement has read.
    pub(super) used: Vec<usize>,
    /// Whether it has made anything new of them.
    pub(super) has_computed: bool,
    /// The slot whose name it assigns to.
    pub(super) overwritten: Option<usize>,
}

impl<'a> Scope<'a> {
    /// Ends a statement with a value.
    pub(super) fn add(&mut self, name: Option<&'a str>, slot: Slot) {
        for used in self.used.drain(..) {
            self.slots[used].is_result = false;
        }
        self.names.extend(name.map(|name| (name, Binding::Value(self.slots.len()))));
        self.slots.push(slot);
    }

    /// Lets `I = I + …` take over the list of the old I, so that a long row of such statements copies nothing.
    pub(super) fn release_overwritten(&mut self, list: &Rc<List>) {
        if let Some(slot) = self.overwritten.filter(|slot| self.used.contains(slot)) {
            self.slots[slot].value.lists.retain(|held| !Rc::ptr_eq(held, list));
        }
    }

    pub(super) fn has_result(&self) -> bool {
        self.slots.last().is_some_and(|slot| slot.is_result)
    }

    /// The text with each name of a field, a number or an order replaced by what it stands for.
    pub(super) fn spelt_out(&self, text: &str) -> String {
        const LONGEST: usize = 1 << 16;
        let is_apart = |c: char| !c.is_alphanumeric() && c != '_';
        let mut spelt = String::new();
        for piece in text.split_inclusive(is_apart) {
            let (word, mark) = piece.split_at(piece.trim_end_matches(is_apart).len());
            match self.names.get(word) {
                Some(Binding::Text(text)) if spelt.len() < LONGEST => spelt.extend([text, mark]),
                _ => spelt.push_str(piece),
            }
        }
        spelt
    }
}

impl Slot {
    /// The value with all its edits. It is not numbered any further if one of those left a gap.
    pub(super) fn settle(&mut self) -> &Value {
        if let Some(Places { zeros, edits, .. }) = self.places.as_mut().filter(|places| !places.edits.is_empty()) {
            let list = Rc::make_mut(&mut self.value.lists[0]);
            let (old, mut edited) = (std::mem::replace(&mut list.monomials, Monomials::new(0)), std::mem::take(edits));
            let (count, mut generators) = (old.len() + zeros.len(), old.iter());
            let mut has_gap = !zeros.is_empty();
            for place in 1..=count {
                let own = zeros.binary_search(&place).is_err().then(|| generators.next()).flatten();
                match edited.remove(&place) {
                    Some(new) => list.monomials.append(&new),
                    None => own.into_iter().for_each(|own| list.monomials.push(own.powers())),
                }
            }
            edited.values().for_each(|new| list.monomials.append(new));
            has_gap |= list.monomials.len() != edited.keys().next_back().map_or(count, |&last| last);
            self.places.take_if(|_| has_gap);
        }
        &self.value
    }
}
