//! The text of one exponent of one variable.

use std::sync::Arc;

use monideal::BigUint;
use num_traits::{One, ToPrimitive};

use crate::Number;

#[derive(Clone)]
pub(crate) enum Entry {
    /// `2`, in a matrix.
    Exponent,
    /// `x^2`: the name, and the exponent between these marks unless it is 1.
    Power { names: Arc<[String]>, marks: [&'static str; 2] },
    /// The name alone, in a set.
    Element(Arc<[String]>),
    /// In a point, the value of the objective that the exponent counts to, from 1.
    Coordinate(Arc<[Vec<Number>]>),
}

impl Entry {
    #[inline]
    pub(crate) fn push(&self, text: &mut Vec<u8>, variable: usize, exponent: &BigUint) {
        match self {
            Self::Exponent => push_number(text, exponent),
            Self::Power { names, marks: [raise, lower] } => {
                text.extend_from_slice(names[variable].as_bytes());
                if !exponent.is_one() {
                    text.extend(raise.bytes());
                    push_number(text, exponent);
                    text.extend(lower.bytes());
                }
            }
            Self::Element(names) => text.extend_from_slice(names[variable].as_bytes()),
            Self::Coordinate(values) => {
                let value = exponent.to_usize().and_then(|number| values[variable].get(number.checked_sub(1)?));
                text.extend_from_slice(value.map_or("?", |value| &value.text).as_bytes());
            }
        }
    }

    /// What stands before and after the digits of an exponent above 1, if it is written in digits.
    pub(crate) fn around_digits(&self, variable: usize) -> Option<[String; 2]> {
        match self {
            Self::Exponent => Some(Default::default()),
            Self::Power { names, marks: [raise, lower] } => {
                Some([format!("{}{raise}", names[variable]), (*lower).into()])
            }
            Self::Element(_) | Self::Coordinate(_) => None,
        }
    }

    /// Appends each power with `joint` after it. With `zeros`, all that many variables have one.
    pub(crate) fn push_all(
        &self,
        text: &mut Vec<u8>,
        joint: &str,
        powers: impl Iterator<Item = (usize, BigUint)>,
        zeros: Option<usize>,
    ) {
        let mut push = |variable, exponent: &BigUint| {
            self.push(text, variable, exponent);
            text.extend_from_slice(joint.as_bytes());
        };
        let mut next = 0;
        for (variable, exponent) in powers {
            (next..zeros.map_or(0, |_| variable)).for_each(|absent| push(absent, &BigUint::ZERO));
            push(variable, &exponent);
            next = variable + 1;
        }
        (next..zeros.unwrap_or(0)).for_each(|absent| push(absent, &BigUint::ZERO));
    }
}

pub(crate) fn push_number(text: &mut Vec<u8>, number: &BigUint) {
    match number.to_u64() {
        Some(small) => text.extend_from_slice(itoa::Buffer::new().format(small).as_bytes()),
        None => text.extend_from_slice(number.to_string().as_bytes()),
    }
}
