//! The one monomial grammar under all dialects.
//!
//! ```text
//! term   = [sign] factor { ["*"] factor | "/" digits }
//! factor = ( number | name | "(" term ")" ) [ ("^" | "**") exponent | superscript ]
//! ```

use monideal::{BigUint, Monomials};
use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use super::coefficients::{Coefficients, Scalar};
use super::cursor::{Cursor, is_letter};
use super::symbols::{Evidence, Factor, Symbols};
use super::words::Function;
use crate::read::advice::{Remedy, advice};
use crate::read::decimal::{leading_number, natural};
use crate::read::error::{Fault, Parsed, quoted};
use crate::read::limits::MAX_NESTING;

pub(super) const TIMES: [&str; 6] = ["*", "·", "⋅", "×", "\\cdot", "\\times"];

#[derive(Default)]
pub(super) struct TermParser {
    pub(super) symbols: Symbols,
    pub(super) evidence: Evidence,
    pub(super) coefficients: Coefficients,
    /// The names that are coefficients.
    pub(super) parameters: Vec<String>,
    /// In Singular, `xy^2` is the square of `xy`.
    pub(super) powers_whole_words: bool,
    /// In newmonos, a space separates generators.
    pub(super) spaces_separate: bool,
    /// Whether that was done without knowing the coefficients.
    pub(super) has_dropped_coefficient: bool,
    /// The names that were given to ideals and other things.
    reserved: FxHashSet<String>,
    factors: Vec<Factor>,
    is_zero: bool,
    has_number: bool,
    has_non_unit: bool,
}

impl TermParser {
    pub(super) fn reserve(&mut self, name: &str) {
        if !self.reserved.contains(name) {
            self.reserved.insert(name.into());
        }
    }

    fn is_reserved(&self, word: &str) -> bool {
        self.reserved.contains(word) && self.symbols.names.exact(word).is_none()
    }

    /// Reads a term if it is a plain product, as nearly all of a large input are.
    #[inline]
    pub(super) fn read_plain(&mut self, cursor: &mut Cursor) -> bool {
        self.factors.clear();
        self.is_zero = false;
        cursor.attempt(|ahead| self.plain_product(ahead)).is_some()
    }

    /// Reads a term, and tells whether it stopped at an ideal that it is added to or multiplied by.
    pub(super) fn read(&mut self, cursor: &mut Cursor) -> Parsed<bool> {
        let start = cursor.at;
        if self.read_plain(cursor) {
            return Ok(false);
        }
        self.factors.clear();
        (self.has_number, self.has_non_unit) = (false, false);
        let precedes_ideal = self.product(cursor, 0)?;
        let written = || quoted(&cursor.text[start..cursor.at]);
        if self.has_number && !self.is_zero && self.factors.is_empty() {
            let help = advice!["write the unit ideal as 1; for rows of exponents, pass ", Remedy::Format("rows")];
            return Err(cursor.fault_from(start, format!("the constant {} is no monomial", written())).help(help));
        } else if self.has_non_unit && !self.is_zero {
            let over = if self.coefficients == Coefficients::Integers { "the integers" } else { "these residues" };
            let message = format!("over {over} the coefficient of {} is no unit, so this is no monomial", written());
            return Err(cursor.fault_from(start, message).help("declare the ring over a field"));
        }
        self.has_dropped_coefficient |= self.has_number && !self.is_zero && self.coefficients == Coefficients::Unknown;
        Ok(precedes_ideal)
    }

    /// Appends the term that was read, and tells whether it is not 0.
    #[inline]
    pub(super) fn push_to(&mut self, monomials: &mut Monomials) -> bool {
        if !self.is_zero {
            monomials
                .push(self.factors.drain(..).map(|(variable, exponent)| (variable, exponent.unwrap_or(BigUint::ONE))));
        }
        !self.is_zero
    }

    /// Takes `ideal`, `R.ideal` or the like, where it is applied to something.
    pub(super) fn function(&self, cursor: &mut Cursor) -> Option<Function> {
        let function = self.function_word(cursor)?;
        // `entries` or `map` can be variables, unless what they are applied to says otherwise.
        let (mut ahead, mut last) = (*cursor, function);
        for _ in 0..MAX_NESTING {
            ahead.skip(false);
            if last.is_reserved() || ahead.byte() == b'(' || { ahead }.word().is_some_and(|word| self.is_reserved(word))
            {
                return Some(function);
            }
            last = self.function_word(&mut ahead)?;
        }
        None
    }

    fn function_word(&self, cursor: &mut Cursor) -> Option<Function> {
        let first = cursor.word()?;
        let method = cursor
            .attempt(|ahead| ahead.take(".").then(|| ahead.word())?.filter(|word| word.eq_ignore_ascii_case("ideal")));
        let word = method.unwrap_or(first);
        let mut ahead = *cursor;
        ahead.skip(true);
        let is_applied = !ahead.is_done() && !b",*^;)".contains(&ahead.byte());
        Function::named(word).filter(|_| is_applied && self.symbols.names.exact(word).is_none())
    }

    /// Whether a round bracket starts a monomial, as in `(x*y)^2`, rather than a list or an expression.
    pub(super) fn starts_factor(&self, mut cursor: Cursor) -> bool {
        let inside = cursor.rest().strip_prefix('(').and_then(|rest| Some(&rest[..rest.find([',', '(', ')'])?]));
        let Some(inside) = inside else { return false };
        cursor.at += 1 + inside.len();
        let has_names = || {
            inside
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| self.is_reserved(word) || Function::named(word).is_some())
        };
        cursor.take(")") && (cursor.superscript().is_some() || cursor.eat_any(&["^", "*"]).is_some()) && !has_names()
    }

    fn starts_ideal(&self, mut cursor: Cursor) -> bool {
        cursor.skip(true);
        if let Some(inside) = cursor.rest().strip_prefix('(') {
            let mut depth = 0;
            let mut marks = inside.bytes().filter(|&byte| {
                depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
                depth < 0 || (depth == 0 && byte == b',')
            });
            let first = Cursor { at: cursor.at + 1, ..cursor };
            return marks.next() == Some(b',')
                || { first }.word().is_some_and(|word| self.is_reserved(word))
                || self.function(&mut { first }).is_some();
        }
        ["<", "⟨", "〈", "\\langle"].iter().any(|open| cursor.rest().starts_with(open))
            || { cursor }.name().is_some_and(|(name, _)| self.is_reserved(&name))
            || self.function(&mut cursor).is_some()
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

    /// Tells whether it stopped at an ideal.
    fn product(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<bool> {
        if cursor.take("-") || cursor.take("+") || cursor.take("−") {
            cursor.skip(false);
        }
        let mut follows_variable = self.factor(cursor, depth)?;
        loop {
            let mut ahead = *cursor;
            let on_later_line = ahead.skip(true);
            if matches!(ahead.byte(), b',' | b')' | b'>' | b';') {
                return Ok(false);
            }
            let (start, is_touching) = (ahead.at, ahead.at == cursor.at);
            let is_tabbed = !is_touching && cursor.text[cursor.at..start].contains('\t');
            if ahead.take("/") {
                let divisor = ahead.number().and_then(|digits| natural(digits).ok());
                if divisor.is_none_or(|divisor| self.coefficients.scalar(divisor) != Scalar::Unit) {
                    let message = "only a number that has an inverse can divide a monomial";
                    return Err(ahead.fault_from(start, message).help("exponents cannot be negative"));
                }
                *cursor = ahead;
                continue;
            }
            let has_star = TIMES.iter().any(|times| ahead.take(times));
            let mut operand = ahead;
            if (has_star || operand.take("+") || (is_touching && ahead.byte() == b'(')) && self.starts_ideal(operand) {
                return Ok(true);
            } else if has_star {
                ahead.skip(true);
            } else if ahead.take("+") || (!on_later_line && (ahead.take("-") || ahead.take("−"))) {
                let help = "separate generators with commas; for the initial ideal, give only the leading terms";
                return Err(ahead.fault_from(start, "this is a sum, not a monomial").help(help));
            } else if on_later_line || is_tabbed || (self.spaces_separate && !is_touching) || !starts_variable(ahead) {
                return Ok(false);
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
        let parameter = |ahead: &mut Cursor| {
            ahead
                .word()
                .filter(|word| {
                    self.parameters.iter().any(|known| known == word) && self.symbols.names.exact(word).is_none()
                })
                .map(drop)
        };
        if !self.parameters.is_empty() && cursor.attempt(parameter).is_some() {
        } else if let Some((name, is_whole)) = cursor.name() {
            if self.is_reserved(&name) {
                return Err(cursor.fault_from(start, format!("{} is no variable; write `*` before it", quoted(&name))));
            } else if cursor.byte() == b'(' {
                let message = format!("{} is called like a function, and only monomials are read", quoted(&name));
                return Err(cursor
                    .fault_from(start, message)
                    .help("paste the generators of the result, or write `*` before the bracket"));
            }
            self.symbols.resolve(&name, is_whole, start, &mut self.factors).map_err(|message| {
                cursor.fault_from(start, message).help(advice![
                    "the variables are those of ",
                    Remedy::Variables,
                    ", or else of the input's ring"
                ])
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
        self.has_number |= !(is_whole && value.is_one());
        let scalar = self.coefficients.scalar(if is_whole { value } else { BigUint::ONE });
        self.is_zero |= scalar == Scalar::Zero;
        self.has_non_unit |= scalar == Scalar::Other;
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
