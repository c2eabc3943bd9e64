//! The numerator of the Hilbert series and the Euler characteristic, from the diagram of an ideal.
//!
//! With the chain I₀ ⊂ I₁ ⊂ … at the degrees d₀ < d₁ < … of the top variable, N = Σ (t^dₖ − t^dₖ₊₁) N(Iₖ). So each
//! step up the chain adds t^dₖ (N(Iₖ) − N(Iₖ₋₁)). That is two passes over a polynomial for each node. The levels are
//! taken from the bottom, and a node's value is dropped once its last parent has it.

use num_bigint::BigInt;

use super::ideals::IdealDiagram;
use super::meter::{Meter, Metered};
use super::nodes::{EMPTY, Id, UNIT};
use super::race::Goal;
use crate::storage::dense::DensePolynomial;
use crate::storage::matrix::Entry;

/// The value of a node's child, and whether that is on the very next level.
type Child<'a, I> = (&'a <I as Invariant>::Value, bool);

/// What is worked out for each node.
pub(crate) trait Invariant: Sync + Clone + Send {
    type Value: Default + Send;

    /// That of the zero ideal. The unit ideal has the default.
    fn of_zero_ideal(&self) -> Self::Value;

    /// That of the ideal which is `high` from `power` on, and `low` below it, where its chain ends in `last`.
    fn of_node(&self, power: Entry, low: Child<Self>, last: &Self::Value, high: Child<Self>) -> Self::Value;

    fn bytes(value: &Self::Value) -> usize;
}

/// The numerator, for the degree of each rank of each column.
#[derive(Clone)]
pub(crate) struct Numerator(pub(crate) Vec<Vec<usize>>);

impl Invariant for Numerator {
    type Value = DensePolynomial;

    fn of_zero_ideal(&self) -> DensePolynomial {
        DensePolynomial::one()
    }

    fn of_node(&self, power: Entry, low: Child<Self>, last: &Self::Value, high: Child<Self>) -> Self::Value {
        let degree = self.0[power.column()][power.value as usize];
        DensePolynomial::sum(&[(low.0, 0, false), (high.0, degree, false), (last, degree, true)])
    }

    fn bytes(value: &DensePolynomial) -> usize {
        value.bytes()
    }
}

/// In a squarefree ideal, the coefficient of the product of all variables from a node's level down.
#[derive(Clone)]
pub(crate) struct TopCoefficient;

impl Invariant for TopCoefficient {
    type Value = BigInt;

    fn of_zero_ideal(&self) -> BigInt {
        1.into()
    }

    fn of_node(&self, _: Entry, low: (&BigInt, bool), _: &BigInt, high: (&BigInt, bool)) -> BigInt {
        // An ideal that skips a variable has no term with it.
        let [low, high] = [low, high].map(|(value, is_next)| if is_next { value } else { &BigInt::ZERO });
        high - low
    }

    fn bytes(value: &BigInt) -> usize {
        size_of::<BigInt>() + value.bits() as usize / 8
    }
}

pub(crate) struct Evaluating<I: Invariant> {
    ideal: IdealDiagram,
    invariant: I,
    /// The nodes to do, the next one last.
    waiting: Vec<Id>,
    values: Vec<I::Value>,
    /// For each node, how often its value is still needed.
    uses: Vec<u32>,
    held: usize,
}

impl<I: Invariant> Evaluating<I> {
    /// A node's low child, the last ideal of that child's chain, and its high child.
    fn inputs(&self, id: Id) -> [Id; 3] {
        let (IdealDiagram { levels, dag }, node) = (&self.ideal, self.ideal.dag[id]);
        let is_same_chain = dag[node.low].level < levels.end_of_variable(node.level);
        [node.low, if is_same_chain { dag[node.low].high } else { node.low }, node.high]
    }
}

impl<I: Invariant> Goal for Evaluating<I> {
    type Request = I;
    type Result = I::Value;

    fn new(ideal: IdealDiagram, invariant: &I) -> Self {
        let (waiting, uses) = (ideal.dag.top_down(), vec![0; ideal.dag.len()]);
        let mut values: Vec<I::Value> = std::iter::repeat_with(Default::default).take(uses.len()).collect();
        values[EMPTY as usize] = invariant.of_zero_ideal();
        let mut work = Self { ideal, invariant: invariant.clone(), waiting, values, uses, held: 0 };
        for id in UNIT + 1..work.uses.len() as Id {
            work.inputs(id).into_iter().for_each(|input| work.uses[input as usize] += 1);
        }
        work
    }

    fn bytes(&self) -> usize {
        2 * self.ideal.dag.bytes() + size_of_val(self.values.as_slice()) + self.held
    }

    fn run(&mut self, meter: &mut Meter) -> Metered<I::Value> {
        while let Some(id) = self.waiting.pop() {
            let (IdealDiagram { levels, dag }, inputs @ [low, last, high]) = (&self.ideal, self.inputs(id));
            let level = dag[id].level;
            let child = |id: Id| (&self.values[id as usize], dag[id].level.min(levels.len() as u32) == level + 1);
            let value =
                self.invariant.of_node(levels.power(level), child(low), &self.values[last as usize], child(high));
            let bytes = I::bytes(&value);
            (self.values[id as usize], self.held) = (value, self.held + bytes);
            for input in inputs.into_iter().filter(|&input| input > UNIT).map(|input| input as usize) {
                self.uses[input] -= 1;
                if self.uses[input] == 0 {
                    self.held -= I::bytes(&std::mem::take(&mut self.values[input]));
                }
            }
            meter.hold(self.bytes())?;
            meter.spend(8 + bytes / 100)?;
        }
        Ok(std::mem::take(&mut self.values[self.ideal.dag.root as usize]))
    }
}
