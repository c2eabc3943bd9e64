//! A count that also writes down every sum and product that it takes.

use num_bigint::BigInt;

use super::circuit::{Circuit, ONE, Step, ZERO};
use super::sums::{Count, States, Sum};
use crate::runtime::locks::Lock;

/// Recording a step costs about as much as taking it.
const TICKS_PER_STEP: u64 = 2;

pub(crate) struct Recording(Lock<Circuit>);

/// A count, and the step that gave it.
pub(crate) type Recorded = (BigInt, u32);

impl Recording {
    pub(crate) fn new(columns: usize) -> Self {
        Self(Lock::new(Circuit { steps: vec![Step::Constant; 2], root: ZERO, columns: vec![(0, 0); columns] }))
    }

    fn push(&self, step: Step) -> u32 {
        let mut tape = self.0.lock();
        tape.steps.push(step);
        tape.steps.len() as u32 - 1
    }

    /// Takes out the steps that the result depends on.
    pub(crate) fn circuit_of(&self, &(_, root): &Recorded) -> Circuit {
        let Circuit { mut steps, columns, .. } = std::mem::take(&mut *self.0.lock());
        let mut numbers = vec![0; steps.len()];
        [ZERO, ONE, root].into_iter().for_each(|needed| numbers[needed as usize] = 1);
        for (place, step) in steps.iter().enumerate().rev() {
            if numbers[place] > 0 {
                step.operands().iter().for_each(|&operand| numbers[operand as usize] = 1);
            }
        }
        let (mut place, mut kept) = (0, 0);
        steps.retain_mut(|step| {
            let is_needed = std::mem::replace(&mut numbers[place], kept) > 0;
            step.renumber(&numbers);
            (place, kept) = (place + 1, kept + u32::from(is_needed));
            is_needed
        });
        steps.shrink_to_fit();
        Circuit { steps, root: numbers[root as usize], columns }
    }
}

impl Sum for std::sync::Arc<Recording> {
    type Value = Recorded;
    const NEEDS_WITNESSES: bool = true;
    const TELLS_RANKS_APART: bool = true;

    fn zero(&self) -> Recorded {
        (Count.zero(), ZERO)
    }

    fn one(&self) -> Recorded {
        (Count.one(), ONE)
    }

    fn is_zero(value: &Recorded) -> bool {
        Count::is_zero(&value.0)
    }

    fn add(&self, sum: &mut Recorded, term: Recorded) -> u64 {
        sum.1 = if sum.1 == ZERO { term.1 } else { self.push(Step::Sum([sum.1, term.1])) };
        TICKS_PER_STEP + Count.add(&mut sum.0, term.0)
    }

    fn multiply(&self, product: &mut Recorded, factor: Recorded) -> u64 {
        product.1 = self.push(Step::Product([product.1, factor.1]));
        TICKS_PER_STEP + Count.multiply(&mut product.0, factor.0)
    }

    fn weigh(&self, product: &mut Recorded, states: States) -> u64 {
        let mut tape = self.0.lock();
        tape.columns[states.variable as usize] = (states.column, states.top);
        tape.steps.push(Step::Weighed { operand: product.1, variable: states.variable, states: states.range.clone() });
        product.1 = tape.steps.len() as u32 - 1;
        TICKS_PER_STEP + Count.weigh(&mut product.0, states)
    }

    fn bytes(value: &Recorded) -> usize {
        Count::bytes(&value.0)
    }

    fn held(&self) -> usize {
        size_of::<Step>() * self.0.lock().steps.capacity()
    }
}
