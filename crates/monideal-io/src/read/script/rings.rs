//! The statements that declare a ring, in each dialect.

use super::Script;
use super::cursor::{Cursor, is_letter};
use super::grading::Grading;
use super::symbols::{Reading, Symbols};
use super::variables::Coefficients;
use crate::names::Names;
use crate::read::Ring;
use crate::read::error::{Fault, Parsed};

/// A polynomial ring as a script declares it.
pub(super) struct Declared<'a> {
    pub(super) names: Names,
    coefficients: &'a str,
    grading: Grading,
}

impl Declared<'_> {
    /// Over a field, in the standard grading.
    pub(super) fn plain(names: Names) -> Self {
        Self { names, coefficients: "", grading: Grading::Standard }
    }
}

impl<'a> Script<'a> {
    pub(super) fn declare(&mut self, Declared { names, coefficients, grading }: Declared) -> Parsed<()> {
        if let Some((_, start)) = self.loose {
            return Err(Fault::new(start..start + 1, "this stands before the ring is declared")
                .help("delete it or start it with #"));
        }
        (self.terms.coefficients, self.content.grading) = (Coefficients::of(coefficients), grading);
        self.content.rings.push(Ring::Named(names.list.clone()));
        let earlier = std::mem::replace(&mut self.terms.symbols, Symbols::new(names, Reading::Declared));
        self.first_symbols.get_or_insert(earlier);
        Ok(())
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
        self.declare(Declared::plain(names))
    }

    /// After `ring r =`: the coefficients, the variables and the order.
    pub(super) fn singular_ring(&mut self) -> Parsed<()> {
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
        let grading = Grading::of_singular(self.skip_statement(b""), &names.list);
        self.declare(Declared { names, coefficients, grading })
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

    /// After `R.<`: the variables, and then any ring with those.
    pub(super) fn sage_ring(&mut self) -> Parsed<()> {
        let names = self.declarations.variables(&mut self.cursor)?;
        self.cursor.expect(">")?;
        self.cursor.expect("=")?;
        let start = self.cursor.at;
        let ring = self.skip_statement(b"#").trim();
        let coefficients =
            ring.strip_prefix("PolynomialRing(").or(ring.strip_suffix("[]")).filter(|_| !ring.contains(".quo"));
        let coefficients = coefficients.ok_or_else(|| self.cursor.fault_from(start, "this is no polynomial ring"))?;
        let (coefficients, grading) =
            (coefficients.split(',').next().unwrap_or_default(), self.sage_grading(ring, &names));
        self.declare(Declared { names, coefficients, grading })
    }

    /// The order may be spelt out in the ring's text, or have been given a name before.
    fn sage_grading(&self, ring: &str, names: &Names) -> Grading {
        let named =
            ring.split(|c: char| !c.is_alphanumeric() && c != '_').rev().find_map(|word| self.term_orders.get(word));
        Grading::of_sage(named.filter(|_| !ring.contains("TermOrder(")).unwrap_or(&ring), &names.list)
    }

    /// `QQ[x,y]`, `ZZ/101[x_1..x_3]` or `PolynomialRing(QQ, 'x,y')`, if one starts here.
    pub(super) fn ring_expression(&mut self) -> Parsed<bool> {
        let Some(ring) = self.ring()? else { return Ok(false) };
        self.declare(ring)?;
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

    pub(super) fn ring(&mut self) -> Parsed<Option<Declared<'a>>> {
        let mut ahead = self.cursor;
        if ahead.eat("PolynomialRing(") {
            self.cursor = ahead;
            return self.sage_constructor().map(Some);
        }
        let Some(coefficients) = ahead.attempt(coefficient_ring) else { return Ok(None) };
        self.cursor = ahead;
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
        Ok(Some(Declared { names, coefficients, grading }))
    }

    fn sage_constructor(&mut self) -> Parsed<Declared<'a>> {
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
        let options = self.skip_statement(b"");
        self.cursor.expect(")")?;
        Ok(Declared { grading: self.sage_grading(options, &names), names, coefficients })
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
