//! The statements that declare a ring, in each dialect.

use std::rc::Rc;

use super::Script;
use super::coefficients::Coefficients;
use super::cursor::{Cursor, is_letter};
use super::declared::Declared;
use super::grading::Grading;
use super::scope::Binding;
use super::symbols::{Reading, Symbols};
use crate::notation::names::Names;
use crate::read::Ring;
use crate::read::error::{Fault, Parsed, quoted};

/// A ring of coefficients is written in no more bytes than this.
const LONGEST_COEFFICIENTS: usize = 128;
/// To copy a name costs about as much as to form this many exponents.
const COST_OF_NAME: usize = 8;
const POLYNOMIAL_RINGS: [&str; 3] = ["PolynomialRing(", "polynomial_ring(", "graded_polynomial_ring("];

impl<'a> Script<'a> {
    pub(super) fn declare(&mut self, name: Option<&'a str>, declared: Declared) -> Parsed<()> {
        if let Some(loose) = &self.loose {
            let message = "this stands before the ring is declared";
            return Err(Fault::new(loose.start..loose.start + 1, message).help("delete it or start it with #"));
        }
        self.content.rings.push(Ring::Named(declared.names.list.clone()));
        self.enter(&declared, self.content.rings.len() - 1);
        name.into_iter().for_each(|name| self.bind(name, Binding::Ring(Rc::new(declared.clone()), self.ring)));
        Ok(())
    }

    pub(super) fn switch_to(&mut self, declared: &Declared, ring: usize) -> Parsed<()> {
        if ring != self.ring {
            self.arithmetic.charge(COST_OF_NAME * declared.names.len(), self.cursor.at)?;
            self.enter(declared, ring);
        }
        Ok(())
    }

    fn enter(&mut self, declared: &Declared, ring: usize) {
        (self.ring, self.quotient, self.content.grading) = (ring, None, declared.grading.clone());
        (self.terms.coefficients, self.terms.parameters) = (declared.coefficients.clone(), declared.parameters.clone());
        let earlier =
            std::mem::replace(&mut self.terms.symbols, Symbols::new(declared.names.clone(), Reading::Declared));
        self.first_symbols.get_or_insert(earlier);
    }

    /// `S = R/I` may follow the ideal. An ideal that follows it would be one of S.
    pub(super) fn quotient_ring(&mut self, name: &'a str) {
        self.quotient = Some(self.cursor.at);
        self.skip_statement(b"");
        self.bind(name, Binding::Unknown);
    }

    /// The ring of these variables over the coefficients that `text` names. If those have variables, it has them too.
    fn over(&mut self, text: &str, names: Names, grading: Grading) -> Parsed<Declared> {
        let text = text.trim().trim_end_matches(')');
        if let Some(Binding::Ring(base, _)) = self.binding(text.trim_start_matches('(')) {
            return self.tower(&base, names);
        }
        let text = self.scope.spelt_out(text);
        let listed = text.split_once(['[', ',']).map(|(_, rest)| rest).unwrap_or_default();
        let parameters = listed.split(|c: char| !c.is_alphanumeric()).filter(|word| word.starts_with(is_letter));
        Ok(Declared {
            names,
            coefficients: Coefficients::of(&text),
            parameters: parameters.take(LONGEST_COEFFICIENTS).map(String::from).collect(),
            grading,
        })
    }

    fn tower(&mut self, base: &Declared, names: Names) -> Parsed<Declared> {
        let at = self.cursor.at;
        self.arithmetic.charge(COST_OF_NAME * base.names.len(), at)?;
        let names = Names::new(base.names.list.iter().cloned().chain(names.list))
            .map_err(|name| Fault::new(at - 1..at, format!("the variable {} is declared twice", quoted(&name))))?;
        Ok(Declared { names, grading: base.grading.of_tower(), ..base.clone() })
    }

    pub(super) fn newmonos_ring(&mut self) -> Parsed<()> {
        self.cursor.expect("(")?;
        self.cursor.expect("lex-order")?;
        let mut names = Names::default();
        while !self.cursor.eat(")") {
            self.cursor.skip(true);
            let name = self.cursor.name().filter(|(name, _)| names.exact(name).is_none());
            names.intern(&name.ok_or_else(|| self.cursor.unexpected("a new variable or `)`"))?.0);
        }
        self.declare(None, Declared::plain(names))
    }

    /// After `ring r =`: the coefficients, the variables and the order.
    pub(super) fn singular_ring(&mut self, name: &'a str) -> Parsed<()> {
        if self.ring_expression(Some(name))? {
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
        let grading = Grading::of_singular(self.skip_statement(b""), &names.list);
        let declared = self.over(coefficients, names, grading)?;
        self.declare(Some(name), declared)
    }

    /// CoCoA 4 has only indexed variables, so Frobby lists their real names.
    pub(super) fn cocoa_names(&mut self) -> Parsed<()> {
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

    /// A ring whose variables stand on the left: Sage's `R.<x,y> =`, Magma's `R<x,y> :=` or Oscar's `R, (x, y) =`.
    pub(super) fn ring_with_names(&mut self, name: &'a str, mut ahead: Cursor<'a>) -> Parsed<bool> {
        let is_tuple = ahead.byte() == b',' && self.loose.is_none() && ahead.take(",");
        let close = match is_tuple {
            true => Some(if ahead.eat("(") { ")" } else { "" }),
            false => (ahead.take(".<") || ahead.take("<")).then_some(">"),
        };
        let is_assigned = || ahead.rest().split(['\n', ';']).next().is_some_and(|line| line.contains('='));
        let Some(close) = close.filter(|_| is_assigned()) else { return Ok(false) };
        let mut names = self.declarations.variables(&mut ahead)?;
        if !ahead.eat(close) || ahead.eat_any(&[":=", "="]).is_none() {
            return Ok(false);
        }
        let before = std::mem::replace(&mut self.cursor, ahead);
        let ring = self.skip_statement(b"#").trim();
        let called = POLYNOMIAL_RINGS.iter().find_map(|call| ring.strip_prefix(call)?.split(',').next());
        let in_brackets = ring.strip_suffix(']').and_then(|ring| Some(ring.rsplit_once('[')?.0));
        match called.or(in_brackets).filter(|_| !ring.contains(".quo")) {
            Some(coefficients) => {
                if close.is_empty() {
                    names = self.oscar_vector(names, ring)?;
                }
                let grading = self.grading_of_call(ring, &names);
                let declared = self.over(coefficients, names, grading)?;
                self.declare(Some(name), declared)?;
            }
            None if is_tuple => {
                self.cursor = before;
                return Ok(false);
            }
            None if ring.split('(').next().is_some_and(Coefficients::starts_with) => {
                self.bind(
                    name,
                    Binding::Text(format!("{},{}", self.scope.spelt_out(ring), names.list.join(",")).into()),
                );
            }
            None => return Err(Fault::at(self.cursor.text, ring, "this is no polynomial ring")),
        }
        Ok(true)
    }

    /// Oscar's `R, x = polynomial_ring(QQ, 3)` has the variables `x[1]` to `x[3]`.
    fn oscar_vector(&mut self, names: Names, ring: &str) -> Parsed<Names> {
        let arguments = self.scope.spelt_out(ring.split_once(',').map_or("", |(_, arguments)| arguments));
        let numbers: Vec<&str> =
            arguments.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
        let fault = |message| Fault::at(self.cursor.text, ring, message);
        match (&names.list[..], &numbers[..]) {
            ([stem], [count] | ["1", count]) => self
                .declarations
                .range(&format!("{stem}[1]"), &format!("{stem}[{count}]"))
                .and_then(Names::new)
                .map_err(fault),
            ([_], []) if !arguments.contains('[') => Ok(names),
            _ => {
                Err(fault("the variables of this ring are not known; list them on the left, as in R, (x, y) =".into()))
            }
        }
    }

    /// Sage gives the degrees in a term order, which may have a name. Magma and Oscar list them last.
    fn grading_of_call(&self, ring: &str, names: &Names) -> Grading {
        let ring = self.scope.spelt_out(ring);
        let last_list = ring.strip_suffix("])").and_then(|ring| Some(ring.rsplit_once('[')?.1));
        match last_list.filter(|list| list.trim_start().starts_with(|c: char| c.is_ascii_digit())) {
            Some(degrees) if !ring.contains("TermOrder(") => Grading::of_list(degrees, &names.list),
            _ => Grading::of_sage(&ring, &names.list),
        }
    }

    /// `QQ[x,y]`, `ZZ/101[x_1..x_3]` or `PolynomialRing(QQ, 'x,y')`, if one starts here.
    pub(super) fn ring_expression(&mut self, name: Option<&'a str>) -> Parsed<bool> {
        let Some(ring) = self.polynomial_ring()? else { return Ok(false) };
        self.declare(name, ring)?;
        let start = self.cursor.at;
        if self.cursor.eat("/") {
            let help = "add the relations to the generators";
            return Err(self.cursor.fault_from(start, "quotient rings are not read").help(help));
        }
        // CoCoA names the term order after a comma.
        self.cursor.attempt(|ahead| ahead.take(",").then(|| ahead.next_word())?.filter(|_| !{ *ahead }.eat("=")));
        Ok(true)
    }

    /// The ring that an ideal is said to be in, after it.
    pub(super) fn ring_after_ideal(&mut self) -> Parsed<Option<Declared>> {
        let mut ahead = self.cursor;
        ahead.skip(false);
        if ahead.take("of Multivariate Polynomial Ring in") || ahead.take("of Univariate Polynomial Ring in") {
            let names = self.declarations.variables(&mut ahead)?;
            let over = ahead.rest().lines().next().unwrap_or_default().trim().trim_start_matches("over");
            ahead.skip_line();
            self.cursor = ahead;
            let size = over.rsplit_once("of size").map(|(_, size)| format!("GF({size})"));
            return self.over(size.as_deref().unwrap_or(over), names, Grading::Standard).map(Some);
        } else if ahead.rest().starts_with("\\Bold") {
            return self.polynomial_ring();
        } else if ["\\subseteq", "\\subset", "⊂", "⊆", "in "].iter().any(|mark| ahead.take(mark)) {
            self.cursor = ahead;
            self.cursor.attempt(|ahead| ahead.next_word().filter(|_| ahead.eat("=")));
            let ring = self.polynomial_ring()?;
            _ = ring.is_none() && self.cursor.next_word().is_some();
            return Ok(ring);
        }
        Ok(None)
    }

    fn polynomial_ring(&mut self) -> Parsed<Option<Declared>> {
        let mut ahead = self.cursor;
        if ahead.eat("PolynomialRing(") {
            self.cursor = ahead;
            return self.sage_constructor().map(Some);
        }
        let Some(coefficients) = ahead.attempt(coefficient_ring) else { return Ok(None) };
        let mut ring = if coefficients.starts_with('(') && coefficients.contains('[') && !coefficients.contains("frac")
        {
            self.cursor.eat("(");
            let Some(base) = self.polynomial_ring()? else { return Err(self.cursor.unexpected("a polynomial ring")) };
            self.cursor.expect(")")?;
            base
        } else {
            self.cursor = ahead;
            let (names, grading) = self.variables_and_options()?;
            self.over(coefficients, names, grading)?
        };
        while self.cursor.take("[") {
            let (names, _) = self.variables_and_options()?;
            ring = self.tower(&ring, names)?;
        }
        Ok(Some(ring))
    }

    /// From after `[` to after `]`.
    fn variables_and_options(&mut self) -> Parsed<(Names, Grading)> {
        let names = self.declarations.variables(&mut self.cursor)?;
        let mut grading = Grading::Standard;
        if self.cursor.eat(",") {
            let start = self.cursor.at;
            while !self.cursor.is_done() && !self.skip_statement(b"").is_empty() | self.cursor.take("\n") {}
            if !self.cursor.text[start..self.cursor.at].split(',').next().is_some_and(|option| option.contains("=>")) {
                return Err(Cursor { at: start, ..self.cursor }.unexpected("a variable"));
            }
            grading = Grading::of_macaulay2(&self.cursor.text[start..self.cursor.at], &names.list);
        }
        self.cursor.expect("]")?;
        Ok((names, grading))
    }

    fn sage_constructor(&mut self) -> Parsed<Declared> {
        let (start, coefficients) = (self.cursor.at, self.skip_statement(b","));
        self.cursor.expect(",")?;
        let early_count = self.whole_number().inspect(|_| _ = self.cursor.eat(","));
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
        let count = early_count.or_else(|| self.cursor.eat(",").then(|| self.whole_number())?);
        if let (Some(count), [stem]) = (count.filter(|count| count != "1"), &names.list[..]) {
            let last = count.parse::<u64>().map_or(u64::MAX, |count| count.saturating_sub(1));
            let numbered = self.declarations.range(&format!("{stem}0"), &format!("{stem}{last}"));
            names = numbered.and_then(Names::new).map_err(|message| self.cursor.fault_from(start, message))?;
        }
        let options = self.skip_statement(b"");
        self.cursor.expect(")")?;
        let grading = self.grading_of_call(options, &names);
        self.over(coefficients, names, grading)
    }
}

/// Takes `QQ[`, `ZZ/101[`, `GF(2)[`, `\mathbb{K}[` or the like, but not the variable `x[1]`.
fn coefficient_ring<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    cursor.skip(true);
    let rest = cursor.rest();
    let first_word = rest.trim_start_matches('(').split(|c: char| !c.is_ascii_alphanumeric()).next()?;
    let (has_arguments, mut depth) = (Coefficients::starts_with(first_word), 0);
    let length = rest.bytes().take(LONGEST_COEFFICIENTS).position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        let is_inside = has_arguments && depth > 0 && b"[],.^".contains(&byte);
        !(byte.is_ascii_alphanumeric() || byte >= 0x80 || b"/()_ \\{}".contains(&byte) || is_inside)
    })?;
    let (ring, after) = rest.split_at_checked(length)?;
    let is_balanced = ring.matches('(').count() == ring.matches(')').count()
        && ring.matches('{').count() == ring.matches('}').count();
    let is_other =
        ["ideal", "Ideal", "matrix", "list", "intersect", "\\left", "\\right", "\\langle", "subset", "⊂", "⊆"]
            .iter()
            .any(|word| ring.contains(word));
    let is_index =
        after.get(1..)?.trim_start().starts_with(|c: char| c.is_ascii_digit()) || after.starts_with("[size(");
    cursor.at += length + 1;
    (after.starts_with('[') && ring.contains(is_letter) && is_balanced && !is_other && !is_index).then_some(ring)
}
