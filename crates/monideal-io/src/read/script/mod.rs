//! Statements of any dialect: ring declarations, assignments, and monomials typed on their own.
//!
//! Nothing is evaluated. A statement that would compute another ideal is an error, never skipped.

pub(super) mod cursor;
pub(super) mod grading;
mod lists;
mod monomial;
mod rings;
mod symbols;
mod title;
pub(super) mod variables;

use monideal::Monomials;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::Names;
use crate::read::error::{Fault, Parsed};
use crate::read::{Content, Ring};
use cursor::{Cursor, is_letter};
use lists::Context;
use monomial::TermParser;
use rings::Declared;
use symbols::{Reading, Symbols};
use title::title_end;
use variables::Declarations;

/// Statements that start with these change no ideal.
const HARMLESS: [&str; 9] =
    ["LIB", "needsPackage", "loadPackage", "option", "restart", "import", "from", "setring", "short"];
/// These show an earlier ideal again.
const SHOWING: [&str; 7] = ["print", "PrintLn", "toString", "toExternalString", "string", "latex", "tex"];

pub(super) struct Script<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) terms: TermParser,
    /// Its first ring is that of the monomials before any declaration.
    pub(super) content: Content,
    /// The names given to rings and ideals.
    pub(super) defined: FxHashSet<&'a str>,
    /// The text of each term order of Sage that has a name.
    term_orders: FxHashMap<&'a str, &'a str>,
    declarations: Declarations,
    /// The monomials that stand in no list, and where they start.
    loose: Option<(Monomials, usize)>,
    /// The symbols of the first ring, once another is declared.
    first_symbols: Option<Symbols>,
    /// A ring that is named after its ideal, as Sage prints it.
    late_ring: Option<Names>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Settings<'a> {
    pub(super) variables: Option<&'a Names>,
    pub(super) is_singular: bool,
    pub(super) is_latex: bool,
    pub(super) first_only: bool,
    /// A name on its own then asks for its value to be printed, and is no generator.
    pub(super) is_session: bool,
}

/// Reads a script. If it declares no ring, it is read again once it is clear what its words mean.
pub(super) fn read(text: &str, settings: Settings, notes: &mut Vec<String>) -> Parsed<Content> {
    let start = title_end(text, settings.variables, notes);
    let run = |names: Names, reading| {
        let mut script = Script::new(Cursor { text, at: start }, Symbols::new(names, reading), settings);
        script.statements(settings).map(|()| script)
    };
    let mut script = match settings.variables {
        Some(names) => run(names.clone(), Reading::Declared)?,
        None => run(Names::default(), Reading::Names)?,
    };
    if let Some(at) = script.terms.evidence.spaced.filter(|_| script.terms.evidence.star) {
        let message = "this space may separate two monomials or two factors";
        return Err(Fault::new(at..at + 1, message).help("write `,` between monomials and `*` between factors"));
    }
    if let Some(names) = script.late_ring.take() {
        script = run(names, Reading::Declared)?;
    } else if settings.variables.is_none() {
        let reading = script.first_symbols().settle(&script.terms.evidence)?;
        if reading != Reading::Names {
            script = run(Names::default(), reading)?;
        }
    }
    script.finish()
}

impl<'a> Script<'a> {
    fn new(cursor: Cursor<'a>, symbols: Symbols, settings: Settings) -> Self {
        let mut terms = TermParser::default();
        (terms.symbols, terms.powers_whole_words, terms.evidence.latex) =
            (symbols, settings.is_singular, settings.is_latex);
        terms.evidence.short_form = settings.is_singular;
        let content = Content { rings: vec![Ring::Unnamed(0)], ..Content::default() };
        let (defined, term_orders, declarations) = Default::default();
        Self {
            cursor,
            terms,
            content,
            defined,
            term_orders,
            declarations,
            loose: None,
            first_symbols: None,
            late_ring: None,
        }
    }

    fn first_symbols(&self) -> &Symbols {
        self.first_symbols.as_ref().unwrap_or(&self.terms.symbols)
    }

    fn finish(mut self) -> Parsed<Content> {
        if let Some((monomials, start)) = self.loose.take() {
            if !self.content.lists.is_empty() {
                let help = "put all generators in the ideal, and delete anything else or start it with #";
                return Err(Fault::new(start..start + 1, "this stands outside the ideal of the input").help(help));
            }
            self.push_list(monomials, start);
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
        Ok(self.content)
    }

    fn statements(&mut self, settings: Settings) -> Parsed<()> {
        loop {
            while self.cursor.eat_any(&[";", ",", ".", "∩", "\\cap", "\\bigcap"]).is_some() {}
            self.cursor.skip(true);
            if self.cursor.is_done() || (settings.first_only && !self.content.lists.is_empty()) {
                return Ok(());
            }
            let start = self.cursor.at;
            let lone_name = |ahead: &mut Cursor| {
                ahead.word().filter(|_| ahead.skip(true) || ahead.is_done() || ahead.byte() == b';').map(drop)
            };
            let asks_for_value = settings.is_session && self.cursor.attempt(lone_name).is_some();
            if asks_for_value || self.keyword_statement()? || self.assignment()? || self.ring_expression()? {
                continue;
            }
            if self.ideals(Context::Bare, 0)? {
                self.after_ideal()?;
            } else {
                let mut loose = self.loose.take().unwrap_or((Monomials::new(0), start));
                self.term_into(&mut loose.0)?;
                self.loose = Some(loose);
                let mut ahead = self.cursor;
                let is_apart = ahead.skip(true) || self.cursor.text[self.cursor.at..ahead.at].contains('\t');
                if !is_apart && !ahead.is_done() && !b",;.".contains(&ahead.byte()) {
                    return Err(ahead.unexpected("`,`, `*` or the end of the line"));
                }
            }
        }
    }

    /// The text up to the end of the statement: a `;` or a line end outside brackets, or a bracket that closes.
    fn skip_statement(&mut self, also_until: &[u8]) -> &'a str {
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
        if self
            .cursor
            .attempt(|ahead| (ahead.take("(") && ahead.eat("monomial-ideal-with-order")).then_some(()))
            .is_some()
        {
            return self.newmonos(start).map(|()| true);
        }
        if self.cursor.rest().starts_with("(lex-order") {
            return self.newmonos_ring().map(|()| true);
        }
        // Singular numbers the entries of a list as [1]:.
        if self
            .cursor
            .attempt(|ahead| (ahead.take("[") && ahead.digits().is_some() && ahead.take("]:")).then_some(()))
            .is_some()
        {
            return Ok(true);
        }
        let mut ahead = self.cursor;
        let Some(keyword) =
            ahead.word().filter(|word| word.len() > 2 && self.terms.symbols.names.exact(word).is_none())
        else {
            return Ok(false);
        };
        let after_keyword = ahead;
        let name = ahead.next_word();
        match (keyword, name) {
            ("vars", _) if after_keyword.rest().starts_with([' ', '\t', '\n', ';']) => {
                self.cursor = after_keyword;
                let names = self.declarations.variables(&mut self.cursor)?;
                self.cursor.expect(";")?;
                self.declare(Declared::plain(names))?;
            }
            ("ring", Some(_)) if ahead.eat("=") => {
                self.cursor = ahead;
                self.singular_ring()?;
            }
            ("ideal" | "list", Some(_)) if ahead.eat("=") => {
                (self.cursor, self.terms.powers_whole_words, self.terms.evidence.short_form) = (ahead, true, true);
                self.value(start, if keyword == "ideal" { Context::Ideal } else { Context::Assigned })?;
            }
            ("list", Some(_)) if ahead.eat(";") => self.cursor = ahead,
            ("int", Some("noVars")) if ahead.eat("=") => {
                // Singular has no ring without variables, so Frobby declares one and says that it does not count.
                if ahead.number() == Some("1") {
                    self.content.rings.last_mut().into_iter().for_each(|ring| *ring = Ring::Named(Vec::new()));
                    self.terms.symbols.names = Names::default();
                }
                self.cursor = ahead;
            }
            ("use" | "Use", Some(_)) => self.cursor = after_keyword,
            _ if HARMLESS.contains(&keyword) && !after_keyword.rest().starts_with(['*', '^', ',']) => {
                _ = self.skip_statement(b"")
            }
            _ if SHOWING.contains(&keyword) && !after_keyword.rest().starts_with(['*', '^', ',']) => {
                self.cursor = after_keyword
            }
            _ => return Ok(false),
        }
        self.defined.extend(name.filter(|_| ["ring", "ideal", "list"].contains(&keyword)));
        Ok(true)
    }

    fn newmonos(&mut self, start: usize) -> Parsed<()> {
        self.newmonos_ring()?;
        self.terms.spaces_separate = true;
        self.items(start, ")", Context::Ideal, false, 0)
    }

    fn assignment(&mut self) -> Parsed<bool> {
        let (start, mut ahead) = (self.cursor.at, self.cursor);
        let Some(name) = ahead.word() else { return Ok(false) };
        if ahead.take(".<") {
            self.cursor = ahead;
            self.sage_ring()?;
            self.defined.insert(name);
            return Ok(true);
        }
        if self.defined.contains(name) && [".gens()", ".inject_variables()"].iter().any(|call| ahead.take(call)) {
            self.cursor = ahead;
            return Ok(true);
        }
        if let Some(number) = ahead
            .attempt(|ahead| ahead.take("[").then(|| ahead.digits())?.filter(|_| ahead.take("]") && ahead.eat("=")))
        {
            self.cursor = ahead;
            return self.printed_generator(start, number).map(|()| true);
        }
        // Sage: x, y, z = R.gens(). Only a first name of the ring can start that, which keeps long lists linear.
        if self.loose.is_none()
            && ahead.byte() == b','
            && self.cursor.rest().lines().next().is_some_and(|line| line.trim_end().ends_with(".gens()"))
        {
            self.cursor.skip_line();
            return Ok(true);
        }
        ahead.attempt(|ahead| {
            (name.ends_with('_') && ahead.take("{") && ahead.digits().is_some() && ahead.take("}")).then_some(())
        });
        if ahead.byte() == b'*' || ahead.byte() == b'^' || ahead.eat_any(&["::=", ":=", "="]).is_none() {
            return Ok(false);
        }
        self.cursor = ahead;
        if name == "Names" {
            self.cocoa_names()?;
        } else if self.cursor.rest().trim_start().starts_with("TermOrder(") {
            let order = self.skip_statement(b"#");
            self.term_orders.insert(name, order);
        } else if !self.ring_expression()? {
            self.value(start, Context::Assigned)?;
        }
        self.defined.insert(name);
        Ok(true)
    }

    /// The right-hand side of an assignment.
    fn value(&mut self, start: usize, context: Context) -> Parsed<()> {
        self.cursor.skip(true);
        if self.ideals(context, 0)? { self.after_ideal() } else { self.comma_list(start) }
    }

    /// Singular prints an ideal as `i[1]=x2y`, a generator a line.
    fn printed_generator(&mut self, start: usize, number: &str) -> Parsed<()> {
        (self.terms.evidence.short_form, self.terms.powers_whole_words) = (true, true);
        let continued = if number == "1" { None } else { self.content.lists.pop() };
        let (mut monomials, start) = continued.map_or((Monomials::new(0), start), |list| (list.monomials, list.start));
        self.cursor.skip(false);
        self.term_into(&mut monomials)?;
        self.push_list(monomials, start);
        Ok(())
    }

    /// What may follow an ideal: its ring, or the end of the statement.
    fn after_ideal(&mut self) -> Parsed<()> {
        let mut ahead = self.cursor;
        ahead.skip(false);
        let mut late = None;
        if ahead.take("of Multivariate Polynomial Ring in") || ahead.take("of Univariate Polynomial Ring in") {
            late = Some(self.declarations.variables(&mut ahead)?);
            ahead.skip_line();
            self.cursor = ahead;
        } else if ["\\subseteq", "\\subset", "⊂", "⊆", "in "].iter().any(|mark| ahead.take(mark)) {
            self.cursor = ahead;
            self.cursor.attempt(|ahead| ahead.next_word().filter(|_| ahead.eat("=")));
            late = self.ring()?.map(|ring| ring.names);
            _ = late.is_none() && self.cursor.next_word().is_some();
        } else if ahead.take("*")
            && ahead.next_word().is_some_and(|word| self.defined.contains(word))
            && self.content.lists.len() == 1
        {
            self.cursor = ahead;
        }
        self.late_ring = self.late_ring.take().or(late.filter(|_| self.first_symbols.is_none()));
        let mut ahead = self.cursor;
        let is_apart = ahead.skip(true) && !b"+*^:".contains(&ahead.byte());
        let is_end = |rest: &str| {
            rest.is_empty()
                || rest.starts_with([';', ',', '∩'])
                || rest.starts_with("\\cap")
                || rest.strip_prefix('.').is_some_and(|rest| !rest.starts_with(is_letter))
        };
        if is_apart || is_end(ahead.rest()) {
            return Ok(());
        }
        Err(ahead
            .unexpected("the end of the ideal")
            .help("operations on ideals are not carried out; paste the generators of the result"))
    }
}
