//! Decimal numbers of any length, compared exactly.

use std::cmp::Ordering;

use monideal::{BigInt, BigUint};

use super::error::quoted;
use super::limits::{MAX_DIGITS, MAX_POWER_OF_TEN};

/// ± 0.`digits` × 10^`magnitude`. The digits neither start nor end with 0, so equal numbers are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Decimal {
    negative: bool,
    magnitude: i64,
    digits: Box<[u8]>,
}

/// The sign and the rest. Word processors write the minus as U+2212.
fn signed(text: &str) -> (bool, &str) {
    text.strip_prefix(['-', '−']).map_or((false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest))
}

impl Decimal {
    const ZERO_MAGNITUDE: i64 = i64::MIN;
    const INFINITE_MAGNITUDE: i64 = i64::MAX;

    pub(crate) fn infinity(negative: bool) -> Self {
        Self { negative, magnitude: Self::INFINITE_MAGNITUDE, digits: Box::default() }
    }

    /// The decimal mark is a point or a comma.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (negative, rest) = signed(text);
        if ["inf", "infinity", "∞"].iter().any(|word| rest.eq_ignore_ascii_case(word)) {
            return Some(Self::infinity(negative));
        }
        let (mantissa, power) = rest.split_once(['e', 'E']).unwrap_or((rest, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let all = || whole.bytes().chain(fraction.bytes());
        let power = i64::from(power.parse::<i32>().ok()?);
        if all().next().is_none() || !all().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let leading_zeros = all().take_while(|&digit| digit == b'0').count();
        let mut digits: Vec<u8> = all().skip(leading_zeros).collect();
        digits.truncate(digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1));
        let magnitude =
            if digits.is_empty() { Self::ZERO_MAGNITUDE } else { whole.len() as i64 - leading_zeros as i64 + power };
        Some(Self { negative: negative && !digits.is_empty(), magnitude, digits: digits.into() })
    }

    /// A finite number as a whole number and the power of ten that it is multiplied by.
    pub(crate) fn signed_digits(&self) -> (BigInt, i64) {
        let power = if self.digits.is_empty() { 0 } else { self.magnitude - self.digits.len() as i64 };
        let size = BigInt::parse_bytes(&self.digits, 10).unwrap_or_default();
        (if self.negative { -size } else { size }, power)
    }

    pub(crate) fn is_infinite(&self) -> bool {
        self.magnitude == Self::INFINITE_MAGNITUDE
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = (self.magnitude, &self.digits).cmp(&(other.magnitude, &other.digits));
        other.negative.cmp(&self.negative).then(if self.negative { by_size.reverse() } else { by_size })
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The value of ASCII digits.
pub(crate) fn natural(digits: &str) -> Result<BigUint, String> {
    if let Ok(small) = digits.parse::<u64>() {
        return Ok(small.into());
    }
    if digits.len() > MAX_DIGITS {
        return Err(format!("a number has {} digits; the limit is {MAX_DIGITS}", digits.len()));
    }
    digits.parse().map_err(|_| format!("{} is not a number", quoted(digits)))
}

/// A whole number in any notation: whether it is negative, and its size.
pub(crate) fn integer(text: &str) -> Result<(bool, BigUint), String> {
    let (negative, rest) = signed(text);
    if crate::notation::names::is_digits(rest) {
        return natural(rest).map(|size| (negative && size != BigUint::ZERO, size));
    }
    let number = Decimal::parse(text).filter(|number| !number.is_infinite());
    let Decimal { negative, magnitude, digits } = number.ok_or_else(|| format!("{} is not a number", quoted(text)))?;
    if digits.is_empty() {
        return Ok((false, BigUint::ZERO));
    }
    let zeros = magnitude - digits.len() as i64;
    let written = rest.bytes().take_while(|byte| !b"eE".contains(byte)).filter(u8::is_ascii_digit).count();
    if zeros < 0 {
        return Err(format!("the exponent {} is not a whole number", quoted(text)));
    } else if zeros > MAX_POWER_OF_TEN {
        return Err(format!("{} has a power of ten above the limit of {MAX_POWER_OF_TEN}", quoted(text)));
    } else if digits.len() > 2 && magnitude > written as i64 {
        return Err(format!("{} looks rounded; save the exponent with all its digits", quoted(text)));
    }
    Ok((negative, natural(&String::from_utf8_lossy(&digits))? * BigUint::from(10u32).pow(zeros as u32)))
}

/// The length and the value of a number of one to eight digits, found without a branch on its length.
#[inline]
pub(crate) fn leading_number(bytes: &[u8; 9]) -> Option<(usize, u32)> {
    let digits = u64::from_le_bytes(*bytes.first_chunk()?) ^ 0x3030_3030_3030_3030;
    let others = (digits.wrapping_add(0x0606_0606_0606_0606) | digits) & 0xf0f0_f0f0_f0f0_f0f0;
    let length = others.trailing_zeros() as usize / 8;
    Some((length, first_digits(bytes.first_chunk()?, length)?))
}

/// The value of the first `length` bytes, which are digits, if they are one to eight.
#[inline(always)]
pub(crate) fn first_digits(bytes: &[u8; 8], length: usize) -> Option<u32> {
    let unused = 8usize.checked_sub(length).filter(|&unused| unused < 8)?;
    let aligned = (u64::from_le_bytes(*bytes) ^ 0x3030_3030_3030_3030) << (8 * unused);
    let pairs = (aligned.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32)
}
