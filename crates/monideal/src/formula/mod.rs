//! Monotone formulas: gates over shared elements, as in a fault tree.
//!
//! `tidy` rewrites a formula, `modules` cuts it into parts that share no element, and `orders` proposes orders of the
//! elements for a diagram.

mod modules;
pub(crate) mod orders;
mod tidy;

use crate::storage::matrix::{Entry, Matrix};
use crate::{Error, Monomials, Result};
pub(crate) use modules::{Leaf, Module};

/// A formula of AND, OR and at-least gates.
///
/// Its *terms* are numbered: the elements from 0, and then the gates as they are added. The formula is its last gate,
/// and holds always while it has none.
///
/// ```
/// use monideal::{Formula, Options, Search};
///
/// // a & (b | c)
/// let mut formula = Formula::new(3);
/// let either = formula.or(&[1, 2])?;
/// formula.and(&[0, either])?;
/// let options = Options::default();
/// assert_eq!(Search::minimal_solutions(&formula, None, &options)?.count(&options)?.complete()?, 2u32.into());
/// assert_eq!(formula.probability(&[0.5, 0.5, 0.5], &options)?, 0.375);
/// # Ok::<(), monideal::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    pub(crate) elements: usize,
    pub(crate) gates: Vec<Gate>,
}

/// It holds where at least so many of its inputs do. Those are earlier terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Gate {
    pub(crate) least: usize,
    pub(crate) inputs: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    And,
    Or,
    Other,
}

impl Gate {
    pub(crate) fn of_kind(kind: Kind, inputs: Vec<usize>) -> Self {
        Self { least: if kind == Kind::And { inputs.len() } else { 1 }, inputs }
    }

    pub(crate) fn is(&self, kind: Kind) -> bool {
        self.least == if kind == Kind::And { self.inputs.len() } else { 1 }
    }

    pub(crate) fn kind(&self) -> Kind {
        [Kind::And, Kind::Or].into_iter().find(|&kind| self.is(kind)).unwrap_or(Kind::Other)
    }
}

impl Formula {
    /// With no gates yet.
    pub fn new(elements: usize) -> Self {
        Self { elements, gates: Vec::new() }
    }

    /// "Each set is hit": an AND of ORs. A set is the variables of a monomial.
    pub fn of_sets(sets: &Monomials) -> Self {
        let or = |set: &[Entry]| Gate::of_kind(Kind::Or, set.iter().map(|entry| entry.column()).collect());
        let mut formula = Self { elements: sets.variables(), gates: sets.rows.rows().map(or).collect() };
        formula.push(Gate::of_kind(Kind::And, (formula.elements..formula.terms()).collect()));
        formula
    }

    /// The number of elements.
    pub fn elements(&self) -> usize {
        self.elements
    }

    /// Each gate in order: how many of its inputs must hold, and those.
    pub fn gates(&self) -> impl ExactSizeIterator<Item = (usize, &[usize])> {
        self.gates.iter().map(|gate| (gate.least, &gate.inputs[..]))
    }

    /// Adds a gate that holds where at least `least` of the `inputs` do, and returns its number.
    /// With no inputs, it is true for `least` = 0, and else false.
    ///
    /// # Errors
    /// If an input is no term yet.
    pub fn at_least(&mut self, least: usize, inputs: &[usize]) -> Result<usize> {
        if let Some(input) = inputs.iter().find(|&&input| input >= self.terms()) {
            return Err(Error::Argument(format!("the formula has no term {input} yet")));
        }
        Ok(self.push(Gate { least: least.min(inputs.len() + 1), inputs: inputs.to_vec() }))
    }

    /// Adds a gate that holds where all `inputs` do.
    ///
    /// # Errors
    /// As for [`at_least`](Self::at_least).
    pub fn and(&mut self, inputs: &[usize]) -> Result<usize> {
        self.at_least(inputs.len(), inputs)
    }

    /// Adds a gate that holds where one of the `inputs` does.
    ///
    /// # Errors
    /// As for [`at_least`](Self::at_least).
    pub fn or(&mut self, inputs: &[usize]) -> Result<usize> {
        self.at_least(1, inputs)
    }

    /// The formula in which AND and OR have changed places. Its minimal solutions are a fault tree's minimal path sets.
    #[must_use]
    pub fn dual(&self) -> Self {
        let dual = |gate: &Gate| Gate { least: gate.inputs.len() + 1 - gate.least, inputs: gate.inputs.clone() };
        let never = self.gates.is_empty().then(|| Gate::of_kind(Kind::Or, Vec::new()));
        Self { elements: self.elements, gates: self.gates.iter().map(dual).chain(never).collect() }
    }

    /// The formula in which the barred elements are false.
    pub(crate) fn without(&self, is_barred: &[bool]) -> Self {
        let rest = |gate: &Gate| {
            let inputs: Vec<usize> =
                gate.inputs.iter().copied().filter(|&input| is_barred.get(input) != Some(&true)).collect();
            Gate { least: gate.least.min(inputs.len() + 1), inputs }
        };
        Self { elements: self.elements, gates: self.gates.iter().map(rest).collect() }
    }

    fn terms(&self) -> usize {
        self.elements + self.gates.len()
    }

    fn push(&mut self, gate: Gate) -> usize {
        self.gates.push(gate);
        self.terms() - 1
    }

    /// `None` for an element.
    pub(crate) fn gate(&self, term: usize) -> Option<&Gate> {
        self.gates.get(term.wrapping_sub(self.elements))
    }

    fn inputs(&self, term: usize) -> &[usize] {
        self.gate(term).map_or(&[], |gate| &gate.inputs)
    }

    /// The inputs of its outer gate, if it is an AND of ORs of elements for [`Kind::And`], or else an OR of ANDs.
    fn terms_of_sets(&self, outer: Kind) -> Option<Vec<usize>> {
        let (top, inner) = (self.gates.last()?, if outer == Kind::And { Kind::Or } else { Kind::And });
        let terms = if top.is(outer) { top.inputs.clone() } else { vec![self.terms() - 1] };
        let is_set = |gate: &Gate| gate.is(inner) && gate.inputs.iter().all(|&input| input < self.elements);
        terms.iter().all(|&term| self.gate(term).is_none_or(is_set)).then_some(terms)
    }

    /// The sets of such a formula.
    pub(crate) fn as_sets(&self, outer: Kind) -> Option<Matrix> {
        let mut sets = Matrix::new(self.elements);
        for term in self.terms_of_sets(outer)? {
            let mut set = self.gate(term).map_or(vec![term], |gate| gate.inputs.clone());
            set.sort_unstable();
            set.dedup();
            sets.push(set.into_iter().map(|element| Entry::new(element, 1)));
        }
        Some(sets)
    }
}
