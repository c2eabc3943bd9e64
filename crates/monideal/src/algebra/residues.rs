//! The Frobenius number from the least sum in each class modulo the smallest number.
//!
//! These are shortest paths over the residues, found by Böcker and Lipták's round robin: the numbers are taken in one
//! at a time, and each goes once round every cycle of residues that it makes, from the cycle's least sum. That costs
//! the smallest number times the count of numbers, however large the others are.

use std::ops::Add;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::{Options, Result};

const STEPS_PER_CHECK: usize = 1 << 20;
/// A step in big integers costs about this many in words.
const COST_OF_BIG: usize = 16;

/// The largest of the least sums, or `None` if that takes more than so many steps. `numbers` ascend.
pub(super) fn largest_least_sum(numbers: &[BigUint], most_steps: usize, options: &Options) -> Result<Option<BigUint>> {
    // No least sum has as many terms as there are classes.
    let bound = &numbers[0] * &numbers[numbers.len() - 1];
    let (classes, words) = (numbers[0].to_usize().unwrap_or(usize::MAX), bound.iter_u64_digits().len());
    let cost = if bound.bits() < 64 { 1 } else { COST_OF_BIG + words };
    let is_affordable = classes.saturating_mul(numbers.len()).saturating_mul(cost) <= most_steps;
    if !is_affordable || options.check_memory(classes * cost * size_of::<u64>()).is_err() {
        return Ok(None);
    }
    match bound.to_u64().filter(|_| cost == 1) {
        Some(bound) => round_robin(numbers, classes, bound, BigUint::to_u64, options).map(|sum| Some(sum.into())),
        None => round_robin(numbers, classes, bound, |number| Some(number.clone()), options).map(Some),
    }
}

fn round_robin<S: Clone + Default + Ord + for<'a> Add<&'a S, Output = S>>(
    numbers: &[BigUint],
    classes: usize,
    unreached: S,
    narrowed: fn(&BigUint) -> Option<S>,
    options: &Options,
) -> Result<S> {
    let mut least = vec![unreached; classes];
    least[0] = S::default();
    for (step, number) in
        numbers[1..].iter().filter_map(|number| Some(((number % classes).to_usize()?, narrowed(number)?)))
    {
        if least[step] <= number {
            continue;
        }
        let cycles = step.gcd(&classes);
        for first in 0..cycles {
            let mut class = (first..classes).step_by(cycles).min_by_key(|&class| &least[class]).unwrap_or(first);
            let mut sum = least[class].clone();
            for count in 0..classes / cycles {
                if (first * (classes / cycles) + count).is_multiple_of(STEPS_PER_CHECK) {
                    options.check()?;
                }
                class = if class + step >= classes { class + step - classes } else { class + step };
                sum = (sum + &number).min(least[class].clone());
                least[class] = sum.clone();
            }
        }
    }
    Ok(least.into_iter().max().unwrap_or_default())
}
