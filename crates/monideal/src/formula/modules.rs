//! Modules: gates whose terms are used nowhere else. Each is solved alone, and is one element to the rest.

use rustc_hash::FxHashMap;

use super::{Formula, Gate, Kind};
use crate::{Options, Result};

/// What an element of a module's formula stands for.
#[derive(Clone, Copy)]
pub(crate) enum Leaf {
    Element(usize),
    /// An earlier one.
    Module(usize),
}

pub(crate) struct Module {
    /// It depends on all its gates, and has all its elements.
    pub(crate) formula: Formula,
    pub(crate) leaves: Vec<Leaf>,
}

impl Formula {
    /// The last is the whole. No other is constant.
    pub(crate) fn modules(&self, options: &Options) -> Result<Vec<Module>> {
        // A list of sets has methods of its own, which rewriting would only hide it from.
        let is_flat = [Kind::And, Kind::Or].into_iter().any(|outer| self.terms_of_sets(outer).is_some());
        let formula = if is_flat { self.merged() } else { self.tidied(options)? }.with_twins_joined();
        let (is_module, mut modules, mut places) = (formula.find_modules(), Vec::new(), vec![0; formula.terms()]);
        let mut numbers = vec![usize::MAX; formula.terms()];
        for root in (formula.elements..formula.terms()).filter(|&term| is_module[term]) {
            options.check()?;
            let (mut leaves, mut gates, mut waiting) = (Vec::new(), Vec::new(), vec![root]);
            while let Some(term) = waiting.pop() {
                if term == root || std::mem::replace(&mut numbers[term], 0) == usize::MAX {
                    let is_leaf = term != root && is_module[term];
                    if is_leaf { &mut leaves } else { &mut gates }.push(term);
                    waiting.extend(formula.inputs(term).iter().rev().filter(|_| !is_leaf));
                }
            }
            gates.sort_unstable();
            leaves.iter().chain(&gates[..gates.len() - 1]).enumerate().for_each(|(new, &term)| numbers[term] = new);
            let renumbered = |gate: &Gate| Gate {
                least: gate.least,
                inputs: gate.inputs.iter().map(|&term| numbers[term]).collect(),
            };
            let gates = gates.iter().filter_map(|&term| formula.gate(term)).map(renumbered).collect();
            let leaf = |&term: &usize| formula.gate(term).map_or(Leaf::Element(term), |_| Leaf::Module(places[term]));
            let leaves: Vec<Leaf> = leaves.iter().map(leaf).collect();
            places[root] = modules.len();
            modules.push(Module { formula: Self { elements: leaves.len(), gates }, leaves });
        }
        Ok(modules)
    }

    /// Whether each term is an element or a module, by Dutuit and Rauzy's test: in a depth-first walk, all below a
    /// module is visited only between entering and leaving it.
    fn find_modules(&self) -> Vec<bool> {
        let [mut entered, mut left, mut last_seen] = [0; 3].map(|time| vec![time; self.terms()]);
        let (mut waiting, mut time) = (vec![(self.terms() - 1, false)], 0usize);
        while let Some((term, is_leaving)) = waiting.pop() {
            time += 1;
            last_seen[term] = time;
            if is_leaving {
                left[term] = time;
            } else if entered[term] == 0 {
                entered[term] = time;
                waiting.push((term, true));
                waiting.extend(self.inputs(term).iter().map(|&input| (input, false)));
            }
        }
        let (mut spans, mut is_module) = (Vec::<(usize, usize)>::new(), Vec::new());
        for term in 0..self.terms() {
            let widened =
                |(first, last): (usize, usize), &input: &usize| (first.min(spans[input].0), last.max(spans[input].1));
            let (first, last) = self.inputs(term).iter().fold((usize::MAX, 0), widened);
            is_module.push(entered[term] > 0 && entered[term] < first && last < left[term]);
            spans.push((first.min(entered[term]), last.max(last_seen[term])));
        }
        is_module
    }

    /// Elements and modules that feed just the same ANDs, or just the same ORs, become one module.
    fn with_twins_joined(&self) -> Self {
        let (parents, is_module) = (self.parents(), self.find_modules());
        let kind = |term: usize| self.gate(term).map_or(Kind::Other, Gate::kind);
        let mut twins = FxHashMap::<&[usize], Vec<usize>>::default();
        for (term, parents) in
            parents.iter().enumerate().filter(|(term, parents)| is_module[*term] && !parents.is_empty())
        {
            if parents.iter().all(|&parent| kind(parent) != Kind::Other && kind(parent) == kind(parents[0])) {
                twins.entry(parents).or_default().push(term);
            }
        }
        twins.retain(|parents, twins| {
            twins.len() > 1 && (parents.len() > 1 || twins.len() < self.inputs(parents[0]).len())
        });
        let mut twins_of: Vec<&[usize]> = vec![&[]; self.terms()];
        twins.values().for_each(|twins| twins.iter().for_each(|&twin| twins_of[twin] = twins));
        let (mut joined, mut numbers) = (Self::new(self.elements), Vec::from_iter(0..self.elements));
        let mut gates_of_twins = FxHashMap::<usize, usize>::default();
        for gate in &self.gates {
            let mut inputs = Vec::new();
            for &input in &gate.inputs {
                match twins_of[input] {
                    [] => inputs.push(numbers[input]),
                    twins if twins[0] == input => inputs.push(*gates_of_twins.entry(input).or_insert_with(|| {
                        joined.push(Gate::of_kind(gate.kind(), twins.iter().map(|&twin| numbers[twin]).collect()))
                    })),
                    _ => {}
                }
            }
            let least = if gate.kind() == Kind::And { inputs.len() } else { gate.least };
            numbers.push(joined.push(Gate { least, inputs }));
        }
        joined
    }
}
