//! The ring of coefficients, as far as it decides what a number before a monomial does.

use monideal::BigUint;
use num_traits::{One, Zero};

use crate::notation::ring::is_prime;

/// A longer modulus is not looked into.
const MOST_DIGITS: usize = 40;
const MOST_POWER: u32 = 1024;

const RESIDUES: [&str; 9] =
    ["ZZ/", "Z/", "ℤ/", "Zmod", "Integer", "integer", "Ringofintegersmodulo", "residue_ring", "NewZZmod"];
const FINITE_FIELDS: [&str; 4] = ["GF", "FiniteField", "finite_field", "F_"];
const INTEGERS: [&str; 7] = ["ZZ", "Z", "ℤ", "integer", "IntegerRing", "Integers", "RingZZ"];
/// Those of characteristic 0 start with one of these.
const FIELDS: [&str; 14] = [
    "Q",
    "ℚ",
    "RR",
    "CC",
    "ℝ",
    "ℂ",
    "0",
    "Rational",
    "Real",
    "real",
    "Complex",
    "complex",
    "NumberField",
    "Cyclotomic",
];
const FRACTIONS: [&str; 3] = ["frac", "toField", "FractionField"];

#[derive(Clone, Default, PartialEq)]
pub(crate) enum Coefficients {
    /// They are taken to be a field of characteristic 0, with a note.
    #[default]
    Unknown,
    Field,
    /// Multiples of this number are 0, and numbers that share no factor with it are units.
    Modulo(BigUint),
    Integers,
}

/// What a number is among the coefficients.
#[derive(PartialEq)]
pub(super) enum Scalar {
    Zero,
    Unit,
    /// A term with it generates another ideal than its monomial.
    Other,
}

impl Coefficients {
    /// From text such as `QQ`, `ZZ/101`, `GF(2^3)`, `32003` or `Integer Ring`.
    pub(crate) fn of(text: &str) -> Self {
        let text: String = text.replace("\\mathbb", "").replace("\\Bold", "").replace(['{', '}', ' ', '\n'], "");
        let text = text.trim_start_matches('(');
        match FRACTIONS.iter().find_map(|word| text.strip_prefix(word)) {
            Some(inner) => match Self::of_plain(inner.trim_start_matches('(').split('[').next().unwrap_or_default()) {
                Self::Integers => Self::Field,
                same => same,
            },
            None => Self::of_plain(text),
        }
    }

    fn of_plain(text: &str) -> Self {
        let starts_with = |words: &[&str]| words.iter().any(|word| text.starts_with(word));
        let mut numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
        let is_plain = |digits: &&str| digits.len() <= MOST_DIGITS && !text.contains(['-', '+']);
        let number = numbers.next().filter(is_plain).and_then(|digits| digits.parse::<BigUint>().ok());
        match number.filter(|number| !number.is_zero()) {
            _ if starts_with(&FIELDS) => Self::Field,
            _ if INTEGERS.contains(&text.trim_end_matches(['(', ')'])) => Self::Integers,
            // The field of p^k elements has characteristic p.
            Some(order) if starts_with(&FINITE_FIELDS) || text.starts_with(|c: char| c.is_ascii_digit()) => {
                Self::Modulo((2..1u32 << 16).map(BigUint::from).find(|p| (&order % p).is_zero()).unwrap_or(order))
            }
            Some(modulus) if starts_with(&RESIDUES) => match numbers.next().map_or(Ok(1), str::parse) {
                Ok(power @ ..=MOST_POWER) if !text.replace("**", "^").contains('*') => Self::Modulo(modulus.pow(power)),
                _ => Self::Unknown,
            },
            _ => Self::Unknown,
        }
    }

    /// Whether a word starts a ring of numbers.
    pub(super) fn starts_with(word: &str) -> bool {
        let others = "QQ QQbar RR CC GF Zmod IntegerModRing FiniteField finite_field residue_ring NewZZmod RingQQ \
                      RationalField Rationals RealField ComplexField NumberField CyclotomicField";
        (word.len() > 1 && INTEGERS.contains(&word))
            || FRACTIONS.contains(&word)
            || others.split(' ').any(|other| other == word)
    }

    pub(super) fn may_be_field(&self) -> bool {
        match self {
            Self::Unknown | Self::Field => true,
            Self::Modulo(modulus) => is_prime(modulus),
            Self::Integers => false,
        }
    }

    /// That of a field, and else 0.
    pub(super) fn characteristic(&self) -> BigUint {
        match self {
            Self::Modulo(modulus) if is_prime(modulus) => modulus.clone(),
            _ => BigUint::ZERO,
        }
    }

    pub(super) fn scalar(&self, number: BigUint) -> Scalar {
        match self {
            _ if number.is_zero() => Scalar::Zero,
            Self::Integers if !number.is_one() => Scalar::Other,
            Self::Modulo(modulus) => match num_integer::gcd(number % modulus, modulus.clone()) {
                common if common == *modulus => Scalar::Zero,
                common if common.is_one() => Scalar::Unit,
                _ => Scalar::Other,
            },
            _ => Scalar::Unit,
        }
    }
}
