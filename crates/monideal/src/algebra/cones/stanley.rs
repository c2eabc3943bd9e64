//! A Stanley decomposition, by the slices of the paper's recursive algorithm.
//!
//! The standard monomials with xᵉ are xᵉ times those of the slice at e: the generators of degree at most e in x, with x
//! dropped. From the highest degree on, all slices are the same, and x is free. Every slice but the unit ideal gives a
//! cone, so the cost is that of one slice for each variable of each cone. The variable of most generators goes first,
//! which keeps the cones few.

use super::{Cone, Delivery};
use crate::ideal::minimize::minimal_rows;
use crate::storage::arranging::Arrange;
use crate::storage::matrix::{Entry, Matrix};
use crate::{Ideal, Options, Result};

/// An ideal, and how far its slices along one variable have got.
struct Slicing {
    generators: Matrix,
    variable: usize,
    highest: u32,
    /// That of the next slice.
    exponent: u32,
    /// The choices that were made before this variable's.
    depth: usize,
}

/// The exponent of a variable, and whether it may also be larger.
struct Choice {
    variable: usize,
    exponent: u32,
    is_free: bool,
}

fn is_unit(generators: &Matrix) -> bool {
    generators.rows().any(<[Entry]>::is_empty)
}

pub(super) fn list(ideal: &Ideal, delivery: &mut Delivery) -> Result<()> {
    let (mut stack, mut choices) = (Vec::<Slicing>::new(), Vec::new());
    let mut next = Some(ideal.matrix().clone()).filter(|generators| !is_unit(generators));
    while let Some(mut generators) = next {
        // A variable that is a generator has no slice but that at 0.
        let is_variable = |row: &[Entry]| matches!(row, [Entry { value: 1, .. }]);
        let variables = generators.rows().filter(|row| is_variable(row));
        choices.extend(variables.map(|row| Choice { variable: row[0].column(), exponent: 0, is_free: false }));
        generators.retain(|_, row| !is_variable(row));
        let sizes = generators.column_sizes();
        match (0..sizes.len()).rev().max_by_key(|&variable| sizes[variable]).filter(|&variable| sizes[variable] > 0) {
            None => delivery.deliver(&cone(&choices, ideal.variables()))?,
            Some(variable) => {
                delivery.options.check_memory(stack.len() * size_of_val(generators.entries.as_slice()))?;
                let highest = generators.maxima()[variable];
                stack.push(Slicing { generators, variable, highest, exponent: 0, depth: choices.len() });
            }
        }
        next = next_slice(&mut stack, &mut choices, delivery.options)?;
    }
    Ok(())
}

/// The next slice that is not the unit ideal, with `choices` set to those that lead to it.
fn next_slice(stack: &mut Vec<Slicing>, choices: &mut Vec<Choice>, options: &Options) -> Result<Option<Matrix>> {
    while let Some(Slicing { generators, variable, highest, exponent, depth }) = stack.last_mut() {
        options.check()?;
        let mut slice = Matrix::new(generators.columns);
        let is_low = |row: &&[Entry]| row.iter().all(|entry| entry.column() != *variable || entry.value <= *exponent);
        for row in generators.rows().filter(is_low) {
            slice.push(row.iter().copied().filter(|entry| entry.column() != *variable));
        }
        let choice = Choice { variable: *variable, exponent: *exponent, is_free: exponent == highest };
        choices.truncate(*depth);
        *exponent += 1;
        if choice.is_free || is_unit(&slice) {
            stack.pop();
        }
        if !is_unit(&slice) {
            let is_minimal = choice.exponent == 0;
            choices.push(choice);
            return if is_minimal { Ok(Some(slice)) } else { minimal_rows(slice, options).map(Some) };
        }
    }
    Ok(None)
}

/// A variable that was never chosen is in no generator of the last slice, and so is free.
fn cone(choices: &[Choice], variables: usize) -> Cone {
    let mut is_free = vec![true; variables];
    choices.iter().for_each(|choice| is_free[choice.variable] = choice.is_free);
    let mut powers: Vec<_> =
        choices.iter().map(|choice| (choice.variable, choice.exponent)).filter(|&(_, exponent)| exponent > 0).collect();
    powers.arrange();
    Cone { powers, free: (0..variables).filter(|&variable| is_free[variable]).collect() }
}
