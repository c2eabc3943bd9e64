//! Statements of any dialect: ring declarations, assignments, and monomials typed on their own.
//!
//! Nothing is evaluated. A statement that would compute another ideal is an error, never skipped.

use monideal::Monomials;
use rustc_hash::FxHashSet;

use super::cursor::{Cursor, is_letter};
use super::error::{Fault, Parsed, line_number, quoted};
use super::generators::Context;
use super::monomial::TermParser;
use super::ring::{Coefficients, Declarations};
use super::symbols::{Reading, Symbols};
use super::{Content, Ring};
use crate::names::{Names, is_greek};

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

/// Where the text goes on after a first line of prose, or 0.
fn title_end(text: &str, variables: Option<&Names>, notes: &mut Vec<String>) -> usize {
    let mut cursor = Cursor { text, at: 0 };
    cursor.skip(true);
    let Some((line, rest)) = cursor.rest().split_once('\n').filter(|(_, rest)| !rest.trim().is_empty()) else {
        return 0;
    };
    let is_prose = |word: &str| word.len() > 3 && word.chars().all(is_letter) && !is_greek(word);
    let words: Vec<&str> = line
        .split([' ', '"', ':'])
        .filter(|word| !word.is_empty())
        .map(|word| word.trim_end_matches(','))
        .take(64)
        .collect();
    let is_code = line.trim_end_matches([',', ';']).contains(['^', '*', '=', '(', '[', '<', ',', '\\'])
        || line.ends_with(';') && !line.ends_with(";;");
    let is_keyword = words.first().is_some_and(|word| ["vars", "ring", "ideal", "list"].contains(word));
    // A lone word is a title only above names that are nothing like it.
    let stands_out =
        words.len() > 1 || line.trim_end().ends_with(':') || !rest.split(|c| !is_letter(c)).any(|word| word.len() > 2);
    let is_unknown = |word: &&str| {
        is_prose(word) && !rest.contains(word) && variables.is_none_or(|names| names.exact(word).is_none())
    };
    if is_code || is_keyword || !stands_out || !words.iter().any(is_unknown) {
        return 0;
    }
    notes.push(format!("line {} was skipped as a title: {}", line_number(text, cursor.at), quoted(line)));
    cursor.at + line.len()
}

impl<'a> Script<'a> {
    fn new(cursor: Cursor<'a>, symbols: Symbols, settings: Settings) -> Self {
        let mut terms = TermParser::default();
        (terms.symbols, terms.powers_whole_words, terms.evidence.latex) =
            (symbols, settings.is_singular, settings.is_latex);
        terms.evidence.short_form = settings.is_singular;
        let content = Content { rings: vec![Ring::Unnamed(0)], ..Content::default() };
        let (defined, declarations) = Default::default();
        Self { cursor, terms, content, defined, declarations, loose: None, first_symbols: None, late_ring: None }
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
            if settings.is_session && self.cursor.attempt(lone_name).is_some() {
            } else if self.keyword_statement()? || self.assignment()? || self.ring_expression()? {
            } else if self.ideals(Context::Bare, 0)? {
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

    fn declare(&mut self, names: Names, coefficients: &str) -> Parsed<()> {
        if let Some((_, start)) = self.loose {
            return Err(Fault::new(start..start + 1, "this stands before the ring is declared")
                .help("delete it or start it with #"));
        }
        self.terms.coefficients = Coefficients::of(coefficients);
        self.content.rings.push(Ring::Named(names.list.clone()));
        let earlier = std::mem::replace(&mut self.terms.symbols, Symbols::new(names, Reading::Declared));
        self.first_symbols.get_or_insert(earlier);
        Ok(())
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
                self.declare(names, "")?;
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

    fn newmonos_ring(&mut self) -> Parsed<()> {
        self.cursor.expect("(")?;
        self.cursor.expect("lex-order")?;
        let mut names = Names::default();
        while !self.cursor.eat(")") {
            self.cursor.skip(true);
            let name = self.cursor.name().filter(|(name, _)| names.exact(name).is_none());
            names.intern(&name.ok_or_else(|| self.cursor.unexpected("a new variable or `)`"))?.0);
        }
        self.declare(names, "")
    }

    /// After `ring r =`: the coefficients, the variables and the order.
    fn singular_ring(&mut self) -> Parsed<()> {
        self.terms.powers_whole_words = true;
        if self.ring_expression()? {
            return Ok(());
        }
        self.cursor.skip(true);
        let coefficients = self.skip_statement(b",");
        self.cursor.expect(",")?;
        let in_brackets = self.cursor.eat("(");
        self.cursor.skip(true);
        let mut inside = self.cursor;
        let list = self.skip_statement(if in_brackets { b"" } else { b"," });
        if !in_brackets {
            inside.text = &inside.text[..inside.at + list.len()];
        }
        let names = self.declarations.variables(&mut inside)?;
        self.cursor.at = inside.at;
        if in_brackets {
            self.cursor.expect(")")?;
        }
        self.cursor.expect(",")?;
        self.cursor.skip(true);
        self.skip_statement(b"");
        self.declare(names, coefficients)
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

    /// CoCoA 4 has only indexed variables, so Frobby lists their real names.
    fn cocoa_names(&mut self) -> Parsed<()> {
        let start = self.cursor.at;
        self.cursor.expect("[")?;
        let names = self.declarations.variables(&mut self.cursor)?;
        self.cursor.expect("]")?;
        if names.len() == 0 {
            self.terms.symbols.names = Names::default();
        }
        if self.first_symbols.is_none() || names.len() != self.terms.symbols.names.len() {
            return Err(self.cursor.fault_from(start, "there must be one name for each variable of the ring"));
        }
        self.content.rings.last_mut().into_iter().for_each(|ring| *ring = Ring::Named(names.list.clone()));
        Ok(())
    }

    /// After `R.<`: the variables, and then any ring with those.
    fn sage_ring(&mut self) -> Parsed<()> {
        let names = self.declarations.variables(&mut self.cursor)?;
        self.cursor.expect(">")?;
        self.cursor.expect("=")?;
        let start = self.cursor.at;
        let ring = self.skip_statement(b"#").trim();
        let coefficients =
            ring.strip_prefix("PolynomialRing(").or(ring.strip_suffix("[]")).filter(|_| !ring.contains(".quo"));
        let coefficients = coefficients.ok_or_else(|| self.cursor.fault_from(start, "this is no polynomial ring"))?;
        self.declare(names, coefficients.split(',').next().unwrap_or_default())
    }

    /// `QQ[x,y]`, `ZZ/101[x_1..x_3]` or `PolynomialRing(QQ, 'x,y')`, if one starts here.
    fn ring_expression(&mut self) -> Parsed<bool> {
        let Some((names, coefficients)) = self.ring()? else { return Ok(false) };
        self.declare(names, coefficients)?;
        let start = self.cursor.at;
        if self.cursor.eat("/") {
            return Err(self
                .cursor
                .fault_from(start, "quotient rings are not read")
                .help("add the relations to the generators"));
        }
        // CoCoA names the term order after a comma.
        self.cursor.attempt(|ahead| ahead.take(",").then(|| ahead.next_word())?);
        Ok(true)
    }

    fn ring(&mut self) -> Parsed<Option<(Names, &'a str)>> {
        let mut ahead = self.cursor;
        if ahead.eat("PolynomialRing(") {
            self.cursor = ahead;
            return self.sage_constructor().map(Some);
        }
        let Some(coefficients) = ahead.attempt(coefficient_ring) else { return Ok(None) };
        self.cursor = ahead;
        let names = self.declarations.variables(&mut self.cursor)?;
        if self.cursor.eat(",") {
            let start = self.cursor.at;
            while !self.cursor.is_done() && !self.skip_statement(b"").is_empty() | self.cursor.take("\n") {}
            if !self.cursor.text[start..self.cursor.at].split(',').next().is_some_and(|option| option.contains("=>")) {
                return Err(Cursor { at: start, ..self.cursor }.unexpected("a variable"));
            }
        }
        self.cursor.expect("]")?;
        Ok(Some((names, coefficients)))
    }

    fn sage_constructor(&mut self) -> Parsed<(Names, &'a str)> {
        let (start, coefficients) = (self.cursor.at, self.skip_statement(b","));
        self.cursor.expect(",")?;
        let early_count = self.cursor.number().inspect(|_| _ = self.cursor.eat(","));
        self.cursor.eat("names=");
        self.cursor.skip(false);
        let mut inside = self.cursor;
        let in_brackets = inside.eat_any(&["[", "("]).is_some();
        // Only the list or the string holds names: `order='lex'` may follow.
        let length = if in_brackets {
            inside.rest().find([']', ')'])
        } else {
            inside.rest().get(1..).and_then(|rest| rest.find(['\'', '"'])).map(|at| at + 2)
        };
        inside.text = &inside.text[..inside.at + length.ok_or_else(|| inside.unexpected("the names in quotes"))?];
        let mut names = self.declarations.variables(&mut inside)?;
        self.cursor.at = inside.text.len() + usize::from(in_brackets);
        let count = early_count.or_else(|| self.cursor.attempt(|ahead| ahead.eat(",").then(|| ahead.number())?));
        if let (Some(count), [stem]) = (count.filter(|&count| count != "1"), &names.list[..]) {
            let last = count.parse::<u64>().map_or(u64::MAX, |count| count.saturating_sub(1));
            let numbered = self.declarations.range(&format!("{stem}0"), &format!("{stem}{last}"));
            names = numbered.and_then(Names::new).map_err(|message| self.cursor.fault_from(start, message))?;
        }
        self.skip_statement(b"");
        self.cursor.expect(")")?;
        Ok((names, coefficients))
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
            late = self.ring()?.map(|(names, _)| names);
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

/// Takes `QQ[`, `ZZ/101[`, `GF(2)[`, `\mathbb{K}[` or the like, but not the variable `x[1]`.
fn coefficient_ring<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    cursor.skip(true);
    let rest = cursor.rest();
    let length = rest
        .bytes()
        .take(64)
        .position(|byte| !(byte.is_ascii_alphanumeric() || byte >= 0x80 || b"/()_ \\{}".contains(&byte)))?;
    let (ring, after) = rest.split_at_checked(length)?;
    let is_balanced = ring.matches('(').count() == ring.matches(')').count()
        && ring.matches('{').count() == ring.matches('}').count();
    let is_other =
        ["ideal", "Ideal", "matrix", "list", "intersect", "\\left", "\\langle"].iter().any(|word| ring.contains(word));
    let is_index = after.get(1..)?.trim_start().starts_with(|c: char| c.is_ascii_digit());
    cursor.at += length + 1;
    (after.starts_with('[') && ring.contains(is_letter) && is_balanced && !is_other && !is_index).then_some(ring)
}
