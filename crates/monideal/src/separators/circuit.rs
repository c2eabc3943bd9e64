//! The search as a circuit of sums and products, to be evaluated again.
//!
//! One pass back over it counts the components with each variable. With the first variables settled, it counts the
//! components that agree with them, and so finds the one at any place.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use crate::storage::matrix::Entry;
use crate::{Options, Result};

pub(super) const ZERO: u32 = 0;
pub(super) const ONE: u32 = 1;
const STEPS_PER_CHECK: usize = 1 << 14;

/// Its operands are earlier steps.
#[derive(Clone)]
pub(super) enum Step {
    Constant,
    Sum([u32; 2]),
    Product([u32; 2]),
    /// The operand, times the weight of some [states](super::problem) of a variable.
    Weighed {
        operand: u32,
        variable: u32,
        states: Range<u32>,
    },
}

impl Step {
    pub(super) fn operands(&self) -> &[u32] {
        match self {
            Self::Constant => &[],
            Self::Sum(operands) | Self::Product(operands) => operands,
            Self::Weighed { operand, .. } => std::slice::from_ref(operand),
        }
    }

    pub(super) fn renumber(&mut self, numbers: &[u32]) {
        match self {
            Self::Constant => {}
            Self::Sum(operands) | Self::Product(operands) => *operands = operands.map(|old| numbers[old as usize]),
            Self::Weighed { operand, .. } => *operand = numbers[*operand as usize],
        }
    }
}

/// Even states count positively, and odd ones negatively.
fn weight(states: &Range<u32>) -> i32 {
    (states.end % 2) as i32 - (states.start % 2) as i32
}

/// That of the states of one choice. 0 is absent, and the ranks follow from the highest down.
fn weight_of_choice(states: &Range<u32>, choice: u32) -> i32 {
    i32::from(states.contains(&(2 * choice))) - i32::from(choice > 0 && states.contains(&(2 * choice - 1)))
}

#[derive(Default)]
pub(crate) struct Circuit {
    pub(super) steps: Vec<Step>,
    pub(super) root: u32,
    /// The column and the highest rank of each variable.
    pub(super) columns: Vec<(usize, u32)>,
}

/// A circuit, with the value of each step.
pub(crate) struct Evaluated<'a> {
    circuit: &'a Circuit,
    values: Vec<BigInt>,
    /// The first and the last variable that each step depends on.
    spans: Vec<[u32; 2]>,
}

impl<'a> Evaluated<'a> {
    pub(crate) fn new(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        let (mut values, mut spans) = (vec![BigInt::ZERO, 1.into()], vec![[u32::MAX, 0]; 2]);
        let mut bytes = 0;
        for step in &circuit.steps[values.len()..] {
            let (value, span) = match *step {
                Step::Constant => unreachable!("only the first two are constants"),
                Step::Sum([a, b]) => (&values[a as usize] + &values[b as usize], [u32::MAX, 0]),
                Step::Product([a, b]) => (&values[a as usize] * &values[b as usize], [u32::MAX, 0]),
                Step::Weighed { operand, variable, ref states } => {
                    (&values[operand as usize] * weight(states), [variable; 2])
                }
            };
            let widened = |[first, last]: [u32; 2], &operand: &u32| {
                [first.min(spans[operand as usize][0]), last.max(spans[operand as usize][1])]
            };
            bytes += size_of::<Step>() + 3 * size_of::<BigInt>() + value.bits() as usize / 4;
            spans.push(step.operands().iter().fold(span, widened));
            values.push(value);
            if values.len() % STEPS_PER_CHECK == 0 {
                options.check_holding(bytes)?;
            }
        }
        Ok(Self { circuit, values, spans })
    }

    pub(crate) fn count(&self) -> &BigUint {
        self.values[self.circuit.root as usize].magnitude()
    }

    /// For each column, the components that have a power of it.
    pub(crate) fn count_by_column(&self, options: &Options) -> Result<Vec<BigUint>> {
        let Circuit { steps, root, columns } = self.circuit;
        let (mut factors, mut counts) = (vec![BigInt::ZERO; steps.len()], vec![BigInt::ZERO; columns.len()]);
        factors[*root as usize] = 1.into();
        for (place, step) in steps.iter().enumerate().rev() {
            let factor = std::mem::take(&mut factors[place]);
            match *step {
                Step::Constant => {}
                Step::Sum(terms) => terms.into_iter().for_each(|term| factors[term as usize] += &factor),
                Step::Product([a, b]) => {
                    factors[a as usize] += &factor * &self.values[b as usize];
                    factors[b as usize] += factor * &self.values[a as usize];
                }
                Step::Weighed { operand, variable, ref states } => {
                    let present = weight(states) - weight_of_choice(states, 0);
                    if present != 0 {
                        counts[columns[variable as usize].0] += &factor * &self.values[operand as usize] * present;
                    }
                    factors[operand as usize] += factor * weight(states);
                }
            }
            if place % STEPS_PER_CHECK == 0 {
                options.check()?;
            }
        }
        Ok(counts.into_iter().map(|count| count.into_parts().1).collect())
    }

    /// How deep [`row`](Self::row) recurses, in the measure of a diagram's levels.
    pub(crate) fn depth(&self) -> usize {
        self.circuit.columns.iter().map(|&(_, top)| 4 + 2 * top as usize).sum()
    }

    /// The powers of the component at `place`, which is less than the count.
    pub(crate) fn row(&self, place: BigUint, options: &Options) -> Result<Vec<Entry>> {
        let mut settling =
            Settling { all: self, choices: Vec::new(), settled: Default::default(), open: Default::default() };
        let (mut place, mut row) = (BigInt::from(place), Vec::new());
        for &(column, top) in &self.circuit.columns {
            options.check()?;
            let mut choice = 0;
            while choice < top {
                let count = settling.count_with(choice);
                if place < count {
                    break;
                }
                (place, choice) = (place - count, choice + 1);
            }
            settling.choices.push(choice);
            row.extend((choice > 0).then(|| Entry::new(column, top + 1 - choice)));
        }
        Ok(row)
    }
}

/// The choices for the first variables. Most steps have no part in them, or a weight of 0, and are never visited.
struct Settling<'a> {
    all: &'a Evaluated<'a>,
    choices: Vec<u32>,
    /// The values of steps whose variables are all settled, and of those that depend on the choice in hand.
    settled: rustc_hash::FxHashMap<u32, BigInt>,
    open: rustc_hash::FxHashMap<u32, BigInt>,
}

impl Settling<'_> {
    /// The components that also have this choice for the next variable.
    fn count_with(&mut self, choice: u32) -> BigInt {
        self.open.clear();
        self.choices.push(choice);
        let count = self.value(self.all.circuit.root);
        self.choices.pop();
        count
    }

    fn value(&mut self, id: u32) -> BigInt {
        let ([first, last], in_hand) = (self.all.spans[id as usize], self.choices.len() as u32 - 1);
        let step = &self.all.circuit.steps[id as usize];
        if first > in_hand {
            return self.all.values[id as usize].clone();
        } else if let Step::Weighed { operand, variable, ref states } = *step {
            let chosen = self.choices.get(variable as usize);
            return match chosen.map_or(weight(states), |&choice| weight_of_choice(states, choice)) {
                0 => BigInt::ZERO,
                1 => self.value(operand),
                _ => -self.value(operand),
            };
        } else if let Some(known) = if last < in_hand { &self.settled } else { &self.open }.get(&id) {
            return known.clone();
        }
        let value = match (step, self.value(step.operands()[0])) {
            (Step::Sum([_, other]), term) => term + self.value(*other),
            (_, factor) if factor.is_zero() => factor,
            (_, factor) => factor * self.value(step.operands()[1]),
        };
        if last < in_hand { &mut self.settled } else { &mut self.open }.insert(id, value.clone());
        value
    }
}
