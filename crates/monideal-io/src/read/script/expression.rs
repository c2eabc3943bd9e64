//! Sums, products, powers and intersections of ideals.
//!
//! ```text
//! expression = sum | product { "∩" product }
//! sum        = product { "+" product }
//! product    = power { ["*"] power }
//! power      = ( operand | term ) { "^" digits | "." method }
//! ```

use std::rc::Rc;

use super::cursor::Cursor;
use super::lists::Context;
use super::monomial::TIMES;
use super::value::{Kind, Value};
use super::{NOT_CARRIED_OUT, Script};
use crate::read::advice::{Remedy, advice};
use crate::read::document::List;
use crate::read::error::{Parsed, quoted};

const CAPS: [&str; 5] = ["∩", "⋂", "\\cap", "\\bigcap", "meet "];
/// What gives the same generators, or others of the same ideal.
const GENERATORS: [&str; 5] = ["_*", ".gens()", ".basis", ".groebner_basis()", ".interreduced_basis()"];

/// Whether what follows a name is worked out, rather than a call that is skipped.
pub(super) fn is_known_method(rest: &str) -> bool {
    GENERATORS.iter().chain(&[".intersection(", ".ideal("]).any(|method| rest.starts_with(method))
}

impl Script<'_> {
    /// `None` if a monomial starts here that is no part of a larger expression.
    pub(super) fn expression(&mut self, context: Context, depth: usize) -> Parsed<Option<Value>> {
        let Some(first) = self.operand(context, depth)? else { return Ok(None) };
        self.operations(first, context, depth).map(Some)
    }

    /// An expression that starts with a monomial, as `x*(y, z)` does.
    pub(super) fn expression_from_term(&mut self, context: Context, depth: usize) -> Parsed<Value> {
        let first = self.factor_term()?;
        self.operations(first, context, depth)
    }

    fn operations(&mut self, first: Value, context: Context, depth: usize) -> Parsed<Value> {
        let mut value = self.product(first, context, depth)?;
        let is_sum = self.is_next(&["+"]);
        let marks: &[&str] = if is_sum { &["+"] } else { &CAPS };
        let mut operands = Vec::new();
        while self.cursor.eat_any(marks).is_some() {
            let operand = self.operand_or_term(context, depth)?;
            operands.push(self.product(operand, context, depth)?);
        }
        if self.is_next(&["+"]) || self.is_next(&CAPS) {
            return Err(self.cursor.unexpected("brackets around a sum that is intersected"));
        } else if !operands.is_empty() {
            self.scope.has_computed = true;
            operands.insert(0, value);
            value = if is_sum { self.sum(operands, depth)? } else { self.intersection(operands)? };
        }
        Ok(value)
    }

    fn is_next(&self, marks: &[&str]) -> bool {
        { self.cursor }.eat_any(marks).is_some()
    }

    fn sum(&mut self, operands: Vec<Value>, depth: usize) -> Parsed<Value> {
        if operands.iter().all(|operand| operand.kind == Kind::Monomial) {
            return Err(operands[0].fault("this is a sum, not a monomial").help("separate generators with commas"));
        }
        let mut sum = self.new_list(operands[0].start);
        for operand in operands {
            let mut list = self.as_ideal(operand)?;
            if depth == 0 && self.ends_statement() {
                self.scope.release_overwritten(&list);
            }
            match Rc::get_mut(&mut list).filter(|own| sum.monomials.is_empty() && own.ring == sum.ring) {
                Some(own) => std::mem::swap(&mut sum.monomials, &mut own.monomials),
                None => self.arithmetic.append(&mut sum, &list)?,
            }
        }
        Ok(Value::of(Kind::Ideal, sum))
    }

    fn ends_statement(&self) -> bool {
        let mut ahead = self.cursor;
        let has_line_end = ahead.skip(true);
        ahead.byte() == b';' || ahead.is_done() || (has_line_end && ahead.byte() != b',')
    }

    pub(super) fn intersection(&mut self, operands: Vec<Value>) -> Parsed<Value> {
        let start = operands.first().map_or(self.cursor.at, |first| first.start);
        self.scope.has_computed = true;
        Ok(Value {
            kind: Kind::Intersection,
            start,
            lists: operands.into_iter().flat_map(|operand| operand.lists).collect(),
        })
    }

    fn product(&mut self, first: Value, context: Context, depth: usize) -> Parsed<Value> {
        let mut value = self.power(first, depth)?;
        while self.takes_times() {
            let factor = self.operand_or_term(context, depth)?;
            let factor = self.power(factor, depth)?;
            self.scope.has_computed = true;
            value = match (value.kind, factor.kind) {
                (Kind::Ring, _) => Value { kind: Kind::Ideal, lists: vec![self.arithmetic.single(factor)?], ..value },
                (_, Kind::Ring) => {
                    Value { kind: Kind::Ideal, start: value.start, lists: vec![self.arithmetic.single(value)?] }
                }
                kinds => {
                    let kind = if kinds == (Kind::Monomial, Kind::Monomial) { Kind::Monomial } else { Kind::Ideal };
                    let (a, b) = (self.as_ideal(value)?, self.as_ideal(factor)?);
                    Value::of(kind, self.arithmetic.product(&a, &b)?)
                }
            };
        }
        Ok(value)
    }

    /// Takes a sign of multiplication. Brackets that touch need none.
    fn takes_times(&mut self) -> bool {
        let mut ahead = self.cursor;
        ahead.skip(false);
        let between = &self.cursor.text[self.cursor.at..ahead.at];
        let touches = !between.contains(char::is_whitespace) && ahead.rest().starts_with(['(', '<', '⟨', '〈']);
        touches
            || between.contains("\\left")
            || ahead.rest().starts_with("\\langle")
            || self.cursor.eat_any(&TIMES).is_some()
    }

    fn power(&mut self, mut value: Value, depth: usize) -> Parsed<Value> {
        loop {
            if GENERATORS.iter().any(|method| self.cursor.take(method)) {
                value = self.generators(value)?;
            } else if self.cursor.take(".intersection") {
                let others = self.operand_or_term(Context::Assigned, depth + 1)?;
                value = self.intersection(vec![value, others])?;
            } else if let Some(exponent) = self.exponent()? {
                self.scope.has_computed = true;
                let kind = if value.kind == Kind::Monomial { Kind::Monomial } else { Kind::Ideal };
                let base = self.as_ideal(value)?;
                value = Value::of(kind, self.arithmetic.power(&base, exponent)?);
            } else {
                return Ok(value);
            }
        }
    }

    fn exponent(&mut self) -> Parsed<Option<u64>> {
        let (start, mut digits) = (self.cursor.at, self.cursor.superscript());
        if digits.is_none() {
            if self.cursor.eat_any(&["^", "**"]).is_none() {
                return Ok(None);
            }
            let in_braces = self.cursor.eat("{");
            digits = self.whole_number();
            if digits.is_none() || (in_braces && !self.cursor.eat("}")) {
                let help = "symbolic and Frobenius powers are not carried out; write an ordinary one as I^2";
                return Err(self.cursor.unexpected("a whole number as the exponent").help(help));
            }
        }
        let exponent = digits.and_then(|digits| digits.parse().ok());
        exponent
            .map(Some)
            .ok_or_else(|| self.cursor.fault_from(start, "the exponent of an ideal is limited to 64 bits"))
    }

    /// Digits, or a name that stands for some.
    pub(super) fn whole_number(&mut self) -> Option<String> {
        let named = |ahead: &mut Cursor| {
            Some(self.scope.spelt_out(ahead.next_word()?)).filter(|text| crate::notation::names::is_digits(text))
        };
        self.cursor.number().map(String::from).or_else(|| self.cursor.attempt(named))
    }

    fn as_ideal(&mut self, value: Value) -> Parsed<Rc<List>> {
        if matches!(value.kind, Kind::Sequence | Kind::Ideals | Kind::Ring) {
            return Err(value
                .fault("this is a list, a matrix or a ring, and only ideals are combined")
                .help(NOT_CARRIED_OUT));
        }
        self.arithmetic.single(value)
    }

    pub(super) fn operand_or_term(&mut self, context: Context, depth: usize) -> Parsed<Value> {
        self.cursor.skip(true);
        self.operand(context, depth)?.map_or_else(|| self.factor_term(), Ok)
    }

    /// A monomial beside an ideal. With no ring to ask, a name that looks like an ideal's is not taken for a variable.
    fn factor_term(&mut self) -> Parsed<Value> {
        let (start, mut list) = (self.cursor.at, self.new_list(self.cursor.at));
        self.terms.read(&mut self.cursor)?;
        self.terms.push_to(&mut list.monomials);
        let written = &self.cursor.text[start..self.cursor.at];
        if !self.has_ring() && (written == "m" || (written.len() == 1 && written.starts_with(char::is_uppercase))) {
            let help = advice!["define it first, or name the variables with ", Remedy::Variables];
            return Err(self
                .cursor
                .fault_from(start, format!("{} may be a variable or an ideal", quoted(written)))
                .help(help));
        }
        Ok(Value::of(Kind::Monomial, list))
    }
}
