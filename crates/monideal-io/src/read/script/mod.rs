//! Statements of any dialect: ring declarations, assignments, expressions, and monomials typed on their own.
//!
//! Arithmetic on ideals is worked out. A statement that no ideal depends on is skipped, and any other that would make
//! another ideal is an error.

mod calls;
mod coefficients;
pub(super) mod cursor;
mod declared;
mod expression;
pub(super) mod grading;
mod lists;
mod monomial;
mod rings;
mod scope;
mod singular;
mod statements;
mod symbols;
mod title;
mod value;
pub(super) mod variables;
mod words;

use std::rc::Rc;

use monideal::{Monomials, Options};

use crate::notation::names::Names;
use crate::read::advice::Notes;
use crate::read::document::{Content, List, Ring, Wanted};
use crate::read::error::{Fault, Parsed};
use coefficients::Coefficients;
use cursor::Cursor;
use declared::Declared;
use monomial::TermParser;
use scope::{Binding, Scope, Slot};
use symbols::{Reading, Symbols};
use title::title_end;
use value::{Arithmetic, Kind};
use variables::Declarations;

const NOT_CARRIED_OUT: &str =
    "of the operations on ideals, only +, *, ^ and intersections are carried out; paste the generators of the result";

struct Script<'a> {
    cursor: Cursor<'a>,
    terms: TermParser,
    /// Its first ring is that of the monomials before any declaration. Its lists are filled in at the end.
    content: Content,
    /// The number of the current ring.
    ring: usize,
    scope: Scope<'a>,
    arithmetic: Arithmetic,
    declarations: Declarations,
    /// The monomials that stand in no list.
    loose: Option<List>,
    /// The symbols of the first ring, once another is declared.
    first_symbols: Option<Symbols>,
    /// A ring that is named after its ideal, as Sage prints it.
    late_ring: Option<Declared>,
    /// Where the current ring was divided by an ideal.
    quotient: Option<usize>,
    notes: Notes,
    /// The note on the first call that was skipped.
    skipped: Option<String>,
    /// Why the first statement that was skipped could not be read. It is the error if no ideal is left.
    first_aside: Option<Fault>,
    /// A name on its own then asks for its value to be printed, and is no generator.
    is_session: bool,
    /// Whether it was written by Frobby or by us, so that it has no slips.
    is_generated: bool,
    has_star: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    pub(super) variables: Option<&'a Names>,
    pub(super) wanted: Wanted,
    pub(super) options: &'a Options,
    pub(super) is_singular: bool,
    pub(super) is_latex: bool,
    pub(super) is_session: bool,
}

/// Reads a script. If it declares no ring, it is read again once it is clear what its words mean.
pub(super) fn read(text: &str, settings: Settings, notes: &mut Notes) -> Parsed<Content> {
    // What stands between the inputs of a session is skipped anyway.
    let mut unsaid = Vec::new();
    let start = title_end(text, settings.variables, if settings.is_session { &mut unsaid } else { notes });
    let run = |names: Names, reading, coefficients| {
        let mut script = Script::new(Cursor { text, at: start }, Symbols::new(names, reading), settings);
        script.terms.coefficients = coefficients;
        script.statements(settings.wanted.is_first_only()).map(|()| script)
    };
    let mut script = match settings.variables {
        Some(names) => run(names.clone(), Reading::Declared, Coefficients::Unknown)?,
        None => run(Names::default(), Reading::Names, Coefficients::Unknown)?,
    };
    // In LaTeX a space never separates.
    if let Some(at) = script.terms.evidence.spaced.filter(|_| script.terms.evidence.star && !text.contains('\\')) {
        let message = "this space may separate two monomials or two factors";
        return Err(Fault::new(at..at + 1, message).help("write `,` between monomials and `*` between factors"));
    }
    if let Some(ring) = script.late_ring.take() {
        script = run(ring.names, Reading::Declared, ring.coefficients)?;
    } else if settings.variables.is_none() {
        let reading = script.first_symbols().settle(&script.terms.evidence, notes)?;
        if reading != Reading::Names {
            script = run(Names::default(), reading, Coefficients::Unknown)?;
        }
    }
    script.finish(settings.wanted, notes)
}

impl<'a> Script<'a> {
    fn new(cursor: Cursor<'a>, symbols: Symbols, settings: Settings) -> Self {
        let mut terms = TermParser::default();
        (terms.symbols, terms.powers_whole_words) = (symbols, settings.is_singular);
        (terms.evidence.short_form, terms.evidence.latex) = (settings.is_singular, settings.is_latex);
        Self {
            cursor,
            terms,
            content: Content { rings: vec![Ring::Unnamed(0)], ..Content::default() },
            ring: 0,
            scope: Scope::default(),
            arithmetic: Arithmetic::new(settings.options),
            declarations: Declarations::default(),
            loose: None,
            first_symbols: None,
            late_ring: None,
            quotient: None,
            notes: Vec::new(),
            skipped: None,
            first_aside: None,
            is_session: settings.is_session,
            is_generated: false,
            has_star: cursor.text.contains('*'),
        }
    }

    fn first_symbols(&self) -> &Symbols {
        self.first_symbols.as_ref().unwrap_or(&self.terms.symbols)
    }

    fn has_ring(&self) -> bool {
        self.terms.symbols.reading == Reading::Declared
    }

    /// What a name was given to, unless a variable has it too.
    fn binding(&self, name: &str) -> Option<Binding> {
        self.scope.names.get(name).filter(|_| self.terms.symbols.names.exact(name).is_none()).cloned()
    }

    fn bind(&mut self, name: &'a str, binding: Binding) {
        self.terms.reserve(name);
        self.scope.names.insert(name, binding);
    }

    fn add(&mut self, name: Option<&'a str>, slot: Slot) {
        name.into_iter().for_each(|name| self.terms.reserve(name));
        self.scope.add(name, slot);
    }

    /// The lists of the values that nothing was made of.
    fn results(&mut self, wanted: Wanted) -> Parsed<Vec<List>> {
        let mut lists = Vec::new();
        for mut slot in std::mem::take(&mut self.scope.slots).into_iter().filter(|slot| slot.is_result) {
            slot.settle();
            match slot.value.kind {
                Kind::Intersection if wanted == Wanted::Ideal => lists.push(self.arithmetic.single(slot.value)?),
                _ => lists.extend(slot.value.lists),
            }
        }
        Ok(lists.into_iter().map(Rc::unwrap_or_clone).collect())
    }

    fn finish(mut self, wanted: Wanted, notes: &mut Notes) -> Parsed<Content> {
        self.content.lists = self.results(wanted)?;
        if let Some(fault) = self.first_aside.take().filter(|_| self.content.lists.is_empty()) {
            return Err(fault);
        } else if let Some(loose) = self.loose.take() {
            // An empty shard of an earlier release is the zero ideal, which adds nothing to the others.
            self.content.lists.retain(|list| !list.monomials.is_empty());
            if !self.content.lists.is_empty() {
                let help = "put all generators in the ideal, and delete anything else or start it with #";
                return Err(
                    Fault::new(loose.start..loose.start + 1, "this stands outside the ideal of the input").help(help)
                );
            }
            self.content.lists.push(loose);
        }
        let symbols = self.first_symbols();
        let (names, places) = match symbols.reading {
            Reading::Declared => (symbols.names.list.clone(), (0..symbols.names.len()).collect()),
            _ => symbols.names.sorted(),
        };
        for list in self.content.lists.iter_mut().filter(|list| list.ring == 0) {
            list.monomials = std::mem::replace(&mut list.monomials, Monomials::new(0)).renumbered(names.len(), &places);
        }
        self.content.rings[0] = Ring::Named(names);
        self.content.end = self.cursor.at;
        notes.extend(self.notes.into_iter().chain(self.skipped.map(Into::into)));
        if matches!(self.content.grading, grading::Grading::NotCommutative) {
            notes.push("the variables of the ring do not commute; its monomials were read as if they did".into());
        } else if !self.terms.coefficients.may_be_field() {
            notes.push(
                "the coefficients are no field; results such as primes and dimension are those over a field".into(),
            );
        }
        self.content.characteristic = self.terms.coefficients.characteristic();
        notes.extend(self.terms.has_dropped_coefficient.then(|| {
            "coefficients were dropped, as over a field of characteristic 0; for others, declare the ring".into()
        }));
        Ok(self.content)
    }
}
