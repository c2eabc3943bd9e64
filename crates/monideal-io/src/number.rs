//! The values of objectives.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use crate::ReadError;
use crate::read::decimal::Decimal;
use crate::read::error::quoted;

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
    nearest: f64,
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
