//! The one monomial grammar under all dialects.
//!
//! ```text
//! term   = [sign] factor { ["*"] factor | "/" digits }
//! factor = ( number | name | "(" term ")" ) [ ("^" | "**") exponent | superscript ]
//! ```

use monideal::BigUint;
use num_traits::{One, Zero};

use super::cursor::{Cursor, is_letter};
use super::symbols::{Evidence, Factor, Symbols};
use super::variables::Coefficients;
use crate::read::decimal::{leading_number, natural};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::MAX_NESTING;

const TIMES: [&str; 6] = ["*", "·", "⋅", "×", "\\cdot", "\\times"];

#[derive(Default)]
pub(crate) struct TermParser {
    pub(crate) symbols: Symbols,
    pub(crate) evidence: Evidence,
    pub(crate) coefficients: Coefficients,
    /// In Singular, `xy^2` is the square of `xy`.
    pub(crate) powers_whole_words: bool,
    /// In newmonos, a space separates generators.
    pub(crate) spaces_separate: bool,
    factors: Vec<Factor>,
    is_zero: bool,
    has_coefficient: bool,
}

impl TermParser {
    /// Reads a term, and returns its powers unless it is 0.
    #[inline]
    pub(crate) fn term(&mut self, cursor: &mut Cursor) -> Parsed<Option<impl Iterator<Item = (usize, BigUint)>>> {
        let start = cursor.at;
        self.factors.clear();
        (self.is_zero, self.has_coefficient) = (false, false);
        if cursor.attempt(|ahead| self.plain_product(ahead)).is_none() {
            self.factors.clear();
            self.product(cursor, 0)?;
        }
        if self.has_coefficient && !self.is_zero && self.factors.is_empty() {
            let message = format!("the constant {} is no monomial", quoted(&cursor.text[start..cursor.at]));
            return Err(cursor
                .fault_from(start, message)
                .help("write the unit ideal as 1; for rows of exponents, pass --from rows"));
        } else if self.has_coefficient && !self.is_zero && self.coefficients == Coefficients::Integers {
            return Err(cursor
                .fault_from(start, "over the integers, a term with a coefficient is no monomial")
                .help("declare the ring over QQ"));
        }
        Ok((!self.is_zero)
            .then(|| self.factors.drain(..).map(|(variable, exponent)| (variable, exponent.unwrap_or(BigUint::ONE)))))
    }

    /// A shortcut through [`product`](Self::product) for the bulk of large inputs: `x^2*y` in known variables, up to a
    /// comma or to the next line's monomial.
    #[inline]
    fn plain_product(&mut self, cursor: &mut Cursor) -> Option<()> {
        let (bytes, mut has_caret) = (cursor.text.as_bytes(), false);
        loop {
            let start = cursor.at;
            cursor.at += bytes[start..].iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
            let variable = self.symbols.known(&cursor.text[start..cursor.at]).filter(|_| bytes[start] > b'9')?;
            let mut exponent = None;
            if cursor.byte() == b'^' {
                let (length, value) = leading_number(bytes[cursor.at + 1..].first_chunk()?)?;
                (cursor.at, exponent, has_caret) = (cursor.at + 1 + length, Some(value.into()), true);
            }
            self.factors.push((variable, exponent));
            match bytes[cursor.at..] {
                [b'*', ..] => cursor.at += 1,
                [b',', ..] | [b'\n', b'a'..=b'z' | b'A'..=b'Z', ..] => break,
                _ => return None,
            }
        }
        self.evidence.caret |= has_caret;
        self.evidence.star |= self.factors.len() > 1;
        Some(())
    }

    fn product(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<()> {
        if cursor.take("-") || cursor.take("+") || cursor.take("−") {
            cursor.skip(false);
        }
        let mut follows_variable = self.factor(cursor, depth)?;
        loop {
            let mut ahead = *cursor;
            let on_later_line = ahead.skip(true);
            if matches!(ahead.byte(), b',' | b')' | b'>' | b';') {
                return Ok(());
            }
            let (start, is_touching) = (ahead.at, ahead.at == cursor.at);
            let is_tabbed = !is_touching && cursor.text[cursor.at..start].contains('\t');
            if ahead.take("/") {
                ahead.number().filter(|digits| digits.bytes().any(|digit| digit != b'0')).ok_or_else(|| {
                    ahead
                        .fault_from(start, "only a number other than 0 can divide a monomial")
                        .help("exponents cannot be negative")
                })?;
                *cursor = ahead;
                continue;
            }
            let has_star = TIMES.iter().any(|times| ahead.take(times));
            if has_star {
                ahead.skip(true);
            } else if ahead.take("+") || (!on_later_line && (ahead.take("-") || ahead.take("−"))) {
                let help = "separate generators with commas; for the initial ideal, give only the leading terms";
                return Err(ahead.fault_from(start, "this is a sum, not a monomial").help(help));
            } else if on_later_line || is_tabbed || (self.spaces_separate && !is_touching) || !starts_variable(ahead) {
                return Ok(());
            }
            let is_variable = self.factor(&mut ahead, depth)?;
            if follows_variable && is_variable {
                self.evidence.star |= has_star;
                self.evidence.touching |= !has_star && is_touching;
                self.evidence.spaced = self.evidence.spaced.or((!has_star && !is_touching).then_some(cursor.at));
            }
            (*cursor, follows_variable) = (ahead, is_variable);
        }
    }

    /// Returns whether the factor has a variable.
    #[inline]
    fn factor(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<bool> {
        let (start, known) = (cursor.at, self.factors.len());
        let mut raised = known;
        if let Some((name, is_whole)) = cursor.name() {
            if cursor.byte() == b'(' {
                let message = format!("{} is called like a function, and only monomials are read", quoted(&name));
                return Err(cursor
                    .fault_from(start, message)
                    .help("paste the generators of the result, or write `*` before the bracket"));
            }
            self.symbols.resolve(&name, is_whole, start, &mut self.factors).map_err(|message| {
                cursor.fault_from(start, message).help("the variables are those of --vars, or else of the input's ring")
            })?;
            if !self.powers_whole_words {
                raised = self.factors.len() - 1;
            }
        } else if cursor.take("(") {
            if depth == MAX_NESTING {
                return Err(
                    cursor.fault_from(start, format!("brackets are nested deeper than the limit of {MAX_NESTING}"))
                );
            }
            cursor.skip(true);
            self.product(cursor, depth + 1)?;
            cursor.expect(")")?;
        } else {
            self.coefficient(cursor)?;
        }
        if let Some(exponent) = self.exponent(cursor)? {
            self.raise(raised, exponent)
                .map_err(|message| cursor.fault_from(start, message).help("multiply it out"))?;
        }
        Ok(self.factors.len() > known)
    }

    #[inline]
    fn raise(&mut self, first: usize, exponent: BigUint) -> Result<(), &'static str> {
        match &mut self.factors[first..] {
            [(_, single @ None)] => *single = Some(exponent),
            [] if exponent.is_zero() => return Err("a number to the power 0 is not read"),
            _ if exponent.bits() > 64 => return Err("the exponent of a product is limited to 64 bits"),
            factors => {
                factors.iter_mut().for_each(|(_, own)| *own = Some(own.take().unwrap_or(BigUint::ONE) * &exponent))
            }
        }
        Ok(())
    }

    fn coefficient(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let start = cursor.at;
        let whole = cursor.digits().ok_or_else(|| cursor.unexpected("a monomial"))?;
        let fraction = cursor.attempt(|ahead| ahead.take(".").then(|| ahead.digits())?).unwrap_or_default();
        // Macaulay2 writes 1_R for the 1 of the ring R.
        cursor.attempt(|ahead| ahead.eat("_").then(|| ahead.next_word())?);
        let value = natural(whole).map_err(|message| cursor.fault_from(start, message))?;
        let is_whole = fraction.bytes().all(|digit| digit == b'0');
        self.has_coefficient |= !(is_whole && value.is_one());
        self.is_zero |= is_whole
            && match &self.coefficients {
                Coefficients::Modulo(characteristic) => (value % characteristic).is_zero(),
                _ => value.is_zero(),
            };
        Ok(())
    }

    #[inline]
    fn exponent(&mut self, cursor: &mut Cursor) -> Parsed<Option<BigUint>> {
        let start = cursor.at;
        let negative = |cursor: &Cursor| {
            cursor.fault_from(start, "the exponent is negative").help("a monomial has exponents of 0 or more")
        };
        if cursor.byte() >= 0x80 {
            if cursor.take("⁻") {
                return Err(negative(cursor));
            } else if let Some(digits) = cursor.superscript() {
                self.evidence.caret = true;
                return natural(&digits).map(Some).map_err(|message| cursor.fault_from(start, message));
            }
        }
        if !cursor.take("^") && (cursor.byte() == b',' || cursor.eat_any(&["^", "**"]).is_none()) {
            return Ok(None);
        }
        self.evidence.caret = true;
        let close = if cursor.byte().is_ascii_digit() {
            None
        } else {
            cursor.eat_any(&["{", "("]).map(|kind| ["}", ")"][kind])
        };
        self.evidence.latex |= close == Some("}") && !self.evidence.star;
        let Some(digits) = cursor.digits().or_else(|| cursor.number()) else {
            return Err(if cursor.eat_any(&["-", "−"]).is_some() {
                negative(cursor)
            } else {
                cursor.unexpected("a whole number as the exponent")
            });
        };
        let is_fraction =
            matches!(cursor.rest().as_bytes(), [b'.', b'0'..=b'9', ..]) || (close.is_some() && cursor.byte() == b'/');
        let is_scientific = matches!(cursor.rest().as_bytes(), [b'e' | b'E', b'0'..=b'9', ..])
            && self.symbols.reading != super::symbols::Reading::Declared;
        if is_fraction || is_scientific {
            cursor.at += 1;
            cursor.digits();
            return Err(not_whole(cursor, start));
        }
        close.map(|close| cursor.expect(close)).transpose()?;
        natural(digits).map(Some).map_err(|message| cursor.fault_from(start, message))
    }
}

fn not_whole(cursor: &Cursor, start: usize) -> Fault {
    let written = cursor.text[start..cursor.at].trim_start_matches(['^', '*', '{', '(', ' ']);
    cursor.fault_from(start, format!("the exponent {} is not written as a whole number", quoted(written)))
}

fn starts_variable(mut cursor: Cursor) -> bool {
    cursor.rest().starts_with(is_letter) || (cursor.byte() == b'\\' && cursor.name().is_some())
}
