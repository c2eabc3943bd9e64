//! Rewriting a formula into one with the same value and fewer, wider gates. Nothing here recurses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Formula, Gate, Kind};
use crate::{Options, Result};

/// One pass can open the way for another. Any number gives the same value, so this only bounds the time.
const MOST_PASSES: usize = 8;

#[derive(Clone, Copy)]
enum Value {
    Constant(bool),
    Term(usize),
}

/// A formula under construction, in which equal gates are one and no gate is constant or has a single input.
struct Tidy {
    formula: Formula,
    known: FxHashMap<Gate, usize>,
}

impl Tidy {
    fn gate(&mut self, mut least: usize, values: impl Iterator<Item = Value>) -> Value {
        let mut inputs = Vec::new();
        for value in values {
            match value {
                Value::Constant(holds) => least = least.saturating_sub(usize::from(holds)),
                Value::Term(term) => inputs.push(term),
            }
        }
        if least == 0 || least > inputs.len() {
            return Value::Constant(least == 0);
        }
        let mut gate = Gate { least, inputs };
        if gate.kind() != Kind::Other {
            let (kind, mut seen) = (gate.kind(), FxHashSet::default());
            gate.inputs.retain(|&input| seen.insert(input));
            gate = Gate::of_kind(kind, gate.inputs);
        }
        if let [only] = gate.inputs[..] {
            return Value::Term(only);
        }
        let mut sorted = gate.clone();
        sorted.inputs.sort_unstable();
        Value::Term(*self.known.entry(sorted).or_insert_with(|| self.formula.push(gate)))
    }

    fn finish(mut self, top: Value) -> Formula {
        match top {
            Value::Constant(holds) => {
                self.formula.gates = vec![Gate { least: usize::from(!holds), inputs: Vec::new() }]
            }
            Value::Term(term) if term < self.formula.elements => {
                self.formula.gates = vec![Gate::of_kind(Kind::Or, vec![term])];
            }
            Value::Term(term) => self.formula.gates.truncate(term + 1 - self.formula.elements),
        }
        self.formula
    }
}

impl Formula {
    /// It has a gate. Only that last one may be constant, and then it has no inputs.
    pub(crate) fn tidied(&self, options: &Options) -> Result<Self> {
        let mut formula = self.merged();
        for _ in 0..MOST_PASSES {
            options.check()?;
            let next = formula.merged();
            if next == formula {
                break;
            }
            formula = next;
        }
        Ok(formula)
    }

    /// For each term, the gates that the formula depends on and that have it as an input.
    pub(super) fn parents(&self) -> Vec<Vec<usize>> {
        let mut parents = vec![Vec::new(); self.terms()];
        for term in (self.elements..self.terms()).rev() {
            if term + 1 == self.terms() || !parents[term].is_empty() {
                self.inputs(term).iter().for_each(|&input| parents[input].push(term));
            }
        }
        parents
    }

    /// Without constants, repeats and unused gates. An AND that only feeds an AND is merged into it, and so is an OR.
    pub(super) fn merged(&self) -> Self {
        let (parents, kind) = (self.parents(), |term| self.gate(term).map_or(Kind::Other, Gate::kind));
        let is_merged = |term: usize| matches!(parents[term][..], [parent] if kind(term) != Kind::Other && kind(term) == kind(parent));
        let mut tidy = Tidy { formula: Self::new(self.elements), known: FxHashMap::default() };
        let mut values: Vec<Value> = (0..self.elements).map(Value::Term).collect();
        for (term, gate) in (self.elements..).zip(&self.gates) {
            if is_merged(term) || (parents[term].is_empty() && term + 1 < self.terms()) {
                values.push(Value::Constant(true));
                continue;
            }
            let (mut inputs, mut waiting) = (Vec::new(), Vec::from_iter(gate.inputs.iter().rev()));
            while let Some(&input) = waiting.pop() {
                if is_merged(input) { waiting.extend(self.inputs(input).iter().rev()) } else { inputs.push(input) }
            }
            let least = if gate.kind() == Kind::And { inputs.len() } else { gate.least };
            values.push(tidy.gate(least, inputs.into_iter().map(|input| values[input])));
        }
        tidy.finish(values[self.elements..].last().copied().unwrap_or(Value::Constant(true)))
    }
}
