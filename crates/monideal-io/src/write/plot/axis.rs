//! Where the exponents of one variable lie along its axis.

use monideal::{Arrange, BigUint};
use num_traits::ToPrimitive;

/// Exponents up to this are drawn to scale, however few of them occur.
const ALWAYS_TO_SCALE: usize = 24;

/// The lines of the grid are numbered from 0, and the last stands for ∞ if the axis is unbounded.
pub(super) struct Axis {
    pub(super) name: String,
    /// The exponent of each finite line.
    pub(super) exponents: Vec<BigUint>,
    pub(super) is_unbounded: bool,
    pub(super) is_by_rank: bool,
}

impl Axis {
    pub(super) fn new(name: &str, mut exponents: Vec<BigUint>, is_unbounded: bool) -> Self {
        exponents.push(BigUint::ZERO);
        exponents.arrange();
        exponents.dedup();
        let to_scale =
            exponents[exponents.len() - 1].to_usize().filter(|&top| top <= ALWAYS_TO_SCALE.max(3 * exponents.len()));
        if let Some(top) = to_scale {
            exponents = (0..=top.max(1)).map(BigUint::from).collect();
        }
        Self { name: name.into(), exponents, is_unbounded, is_by_rank: to_scale.is_none() }
    }

    /// The number of the line of ∞.
    pub(super) fn infinity(&self) -> usize {
        self.exponents.len()
    }

    pub(super) fn last_line(&self) -> usize {
        self.infinity() - usize::from(!self.is_unbounded)
    }

    pub(super) fn line(&self, exponent: &BigUint) -> usize {
        self.exponents.partition_point(|other| other < exponent)
    }

    /// The distance of a line from the origin, in steps.
    pub(super) fn steps(&self, line: usize) -> f64 {
        if line < self.infinity() { line as f64 } else { (line - 1) as f64 + (line as f64 / 7.0).max(1.5) }
    }

    /// The width that the longest label needs.
    pub(super) fn label_room(&self) -> f64 {
        8.0 * self.label(self.infinity() - 1).len() as f64 + 12.0
    }

    pub(super) fn label(&self, line: usize) -> String {
        self.exponents.get(line).map_or("∞".into(), BigUint::to_string)
    }
}
