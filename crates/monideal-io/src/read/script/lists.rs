//! Lists of monomials in a script: in brackets of any kind, behind `ideal`, and inside lists of ideals.

use monideal::Monomials;

use super::Script;
use super::cursor::Cursor;
use crate::read::List;
use crate::read::error::{Fault, Parsed};
use crate::read::limits::MAX_NESTING;

const OPENING: [&str; 10] = ["(", "[", "{", "<", "⟨", "〈", "\\langle", "\\{", "|", "\""];
const CLOSING: [&str; 10] = [")", "]", "}", ">", "⟩", "〉", "\\rangle", "\\}", "|", "\""];
const IDEAL_WORDS: [&str; 5] = ["ideal", "Ideal", "monomialIdeal", "MonomialIdeal", "matrix"];
const LIST_WORDS: [&str; 4] = ["intersect", "intersection", "IntersectionList", "list"];

/// Where a list stands, which decides what an empty one is and what it may hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    Bare,
    /// Right after `name =`: empty brackets are a list of no ideals.
    Assigned,
    /// Inside `ideal`.
    Ideal,
}

impl Script<'_> {
    /// Reads an ideal or a list of ideals, if one starts here rather than a monomial.
    pub(super) fn ideals(&mut self, context: Context, depth: usize) -> Parsed<bool> {
        let start = self.cursor.at;
        if depth == MAX_NESTING {
            return Err(Fault::new(
                start..start + 1,
                format!("brackets are nested deeper than the limit of {MAX_NESTING}"),
            ));
        }
        if let Some(word) = self
            .cursor
            .attempt(|ahead| constructor(ahead).filter(|word| self.terms.symbols.names.exact(word).is_none()))
        {
            let known = self.content.lists.len();
            self.cursor.skip(true);
            let context = if IDEAL_WORDS.contains(&word) { Context::Ideal } else { Context::Assigned };
            if !self.ideals(context, depth + 1)? {
                let mut single = Monomials::new(0);
                self.term_into(&mut single)?;
                self.push_list(single, start);
            }
            if context == Context::Ideal && self.content.lists.len() > known + 1 {
                return Err(self
                    .cursor
                    .fault_from(start, "this ideal is made of several lists")
                    .help("join them into one list of monomials"));
            }
            return Ok(true);
        }
        if self.earlier_name().is_some() {
            // Sage: R * (x, y).
            if self.cursor.eat("*") {
                self.cursor.skip(false);
                return self.ideals(Context::Ideal, depth + 1);
            }
            return Ok(true);
        }
        let is_opening = |&kind: &usize| {
            (OPENING[kind] != "\"" || context == Context::Ideal) && self.cursor.rest().starts_with(OPENING[kind])
        };
        let Some(kind) = (0..OPENING.len()).find(is_opening).filter(|_| !is_factor(self.cursor)) else {
            return Ok(false);
        };
        self.cursor.take(OPENING[kind]);
        self.terms.evidence.latex |= OPENING[kind].starts_with('\\') && !self.cursor.text.contains('*');
        self.terms.evidence.short_form |= ["|", "\""].contains(&OPENING[kind]);
        // Macaulay2 prints a row of generators as | x2 xy |.
        self.terms.spaces_separate = OPENING[kind] == "|";
        let is_collection = context != Context::Ideal
            && (OPENING[kind] == "{" || (context == Context::Assigned && OPENING[kind] == "["));
        self.items(start, CLOSING[kind], context, is_collection, depth)?;
        self.terms.spaces_separate = false;
        Ok(true)
    }

    /// What stands between two brackets: monomials, or further lists.
    pub(super) fn items(
        &mut self,
        start: usize,
        close: &str,
        context: Context,
        is_collection: bool,
        depth: usize,
    ) -> Parsed<()> {
        let (mut monomials, mut terms, mut lists) = (Monomials::new(0), 0, 0);
        let (mut by_commas, mut by_line) = (false, None);
        let inner = if context == Context::Ideal { context } else { Context::Bare };
        self.cursor.skip(true);
        while !self.cursor.take(close) {
            let item = self.cursor.at;
            if self.cursor.is_done() {
                return Err(self.cursor.unexpected(&format!("`{close}`")));
            }
            let may_be_list =
                !self.cursor.byte().is_ascii_digit() && (terms == 0 || !self.cursor.byte().is_ascii_alphabetic());
            if may_be_list && self.cursor.byte() != b'"' && self.ideals(inner, depth + 1)? {
                lists += 1;
            } else {
                self.term_into(&mut monomials)?;
                terms += 1;
            }
            if terms > 0 && lists > 0 {
                return Err(self
                    .cursor
                    .fault_from(item, "this list has both monomials and lists")
                    .help("give one list of monomials"));
            }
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
        if let Some(at) = by_line.filter(|_| by_commas) {
            return Err(Fault::new(at..at + 1, "this line break may end a monomial or fall inside one")
                .help("add a `,` or a `*`"));
        }
        if lists == 0 && (terms > 0 || !is_collection) {
            self.push_list(monomials, start);
        }
        Ok(())
    }

    /// Monomials that commas separate, with no brackets around them.
    pub(super) fn comma_list(&mut self, start: usize) -> Parsed<()> {
        let mut monomials = Monomials::new(0);
        self.term_into(&mut monomials)?;
        while self.cursor.eat(",") {
            self.cursor.skip(true);
            self.term_into(&mut monomials)?;
        }
        self.push_list(monomials, start);
        Ok(())
    }

    /// Reads one monomial, which may be in quotes, and appends it unless it is 0.
    #[inline]
    pub(super) fn term_into(&mut self, monomials: &mut Monomials) -> Parsed<()> {
        let quote = ["\"", "'"].into_iter().find(|quote| self.cursor.take(quote));
        if let Some(powers) = self.terms.term(&mut self.cursor)? {
            monomials.push(powers);
        }
        quote.map_or(Ok(()), |quote| self.cursor.expect(quote))
    }

    pub(super) fn push_list(&mut self, monomials: Monomials, start: usize) {
        self.content.lists.push(List { ring: self.content.rings.len() - 1, monomials, start });
    }

    /// Takes the name of a ring or an ideal that was defined before, unless a variable has it too.
    pub(super) fn earlier_name(&mut self) -> Option<&str> {
        let is_defined = |word: &&str| self.defined.contains(word) && self.terms.symbols.names.exact(word).is_none();
        self.cursor.attempt(|ahead| ahead.word().filter(is_defined))
    }
}

/// Takes `ideal`, `R.ideal` or the like.
fn constructor<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let first = cursor.word()?;
    let word = cursor.attempt(|ahead| ahead.take(".").then(|| ahead.word())?).unwrap_or(first);
    let mut ahead = *cursor;
    ahead.skip(true);
    let is_applied = !ahead.is_done() && !b",*^;)".contains(&ahead.byte());
    (is_applied && (IDEAL_WORDS.contains(&word) || LIST_WORDS.contains(&word))).then_some(word)
}

/// Whether a round bracket starts a monomial, as in `(x*y)^2`, rather than a list.
fn is_factor(mut cursor: Cursor) -> bool {
    let inside = cursor.rest().strip_prefix('(').and_then(|rest| rest.find([',', '(', ')']));
    let Some(length) = inside else { return false };
    cursor.at += 1 + length;
    cursor.take(")") && (cursor.superscript().is_some() || cursor.eat_any(&["^", "*"]).is_some())
}
