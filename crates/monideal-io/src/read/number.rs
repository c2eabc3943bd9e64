//! The values of objectives.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use monideal::BigInt;

use crate::ReadError;
use crate::read::decimal::Decimal;
use crate::read::error::quoted;
use crate::read::limits::{MAX_DIGITS, MAX_POWER_OF_TEN};

/// A decimal number of any length, or ±`inf`. It compares by its exact value, and is shown as it was written.
///
/// ```
/// let parse = |text: &str| text.parse::<monideal_io::Number>().unwrap();
/// assert!(parse("0.1") < parse("0.10000000000000000001"));
/// assert_eq!(parse("-0.0"), parse("0"));
/// assert_eq!(parse("1.50").to_string(), "1.50");
/// ```
#[derive(Clone, Debug)]
pub struct Number {
    /// Rounding keeps the order, so this decides unless it is equal.
    pub(crate) nearest: f64,
    pub(crate) text: Arc<str>,
}

impl FromStr for Number {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::new(text).map_err(ReadError::new)
    }
}

impl Number {
    pub(crate) fn new(text: &str) -> Result<Self, String> {
        let plain = || text.replace(',', ".").replace('−', "-").replace('∞', "inf").parse::<f64>();
        match text.parse().or_else(|_| plain()) {
            Ok(nearest) if nearest.is_nan() => Err("NaN cannot be compared with other values".into()),
            // Adding 0 turns −0 into 0. A very large power of ten is beyond `Decimal`.
            Ok(nearest) if nearest.is_normal() || Decimal::parse(text).is_some() => {
                Ok(Self { nearest: nearest + 0.0, text: text.into() })
            }
            _ => Err(format!("{} is not a number", quoted(text))),
        }
    }

    pub(crate) fn is_infinite(&self) -> bool {
        self.nearest.is_infinite() && Decimal::parse(&self.text).is_none_or(|exact| exact.is_infinite())
    }

    /// A whole number and the power of ten that it is multiplied by, within the limits on both.
    pub(crate) fn in_digits(&self) -> Option<(BigInt, i64)> {
        let exact = Decimal::parse(&self.text).filter(|exact| !exact.is_infinite() && self.text.len() <= MAX_DIGITS)?;
        Some(exact.signed_digits()).filter(|&(_, power)| power <= MAX_POWER_OF_TEN && power >= -(MAX_DIGITS as i64))
    }

    pub(crate) fn whole(&self) -> Option<BigInt> {
        self.text.parse::<i64>().ok().map(BigInt::from).or_else(|| {
            let (digits, power) = self.in_digits()?;
            Some(digits * BigInt::from(10).pow(power.try_into().ok()?))
        })
    }

    /// The size of the difference, to 13 digits even where the nearest floats would cancel.
    pub(crate) fn distance(&self, other: &Self) -> f64 {
        let rough = (self.nearest - other.nearest).abs();
        let exactly = || {
            let [(a, a_power), (b, b_power)] = [self.in_digits()?, other.in_digits()?];
            let power = a_power.min(b_power);
            let scaled = |digits: BigInt, own: i64| digits * BigInt::from(10).pow((own - power) as u32);
            format!("{}e{power}", (scaled(a, a_power) - scaled(b, b_power)).magnitude()).parse().ok()
        };
        if rough.is_finite() && rough >= self.nearest.abs() / 128.0 { rough } else { exactly().unwrap_or(rough) }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let exactly = || {
            if self.text == other.text {
                Ordering::Equal
            } else {
                Decimal::parse(&self.text).cmp(&Decimal::parse(&other.text))
            }
        };
        self.nearest.total_cmp(&other.nearest).then_with(exactly)
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nearest.to_bits().hash(state);
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
