//! Variables that every generator treats alike.
//!
//! No component has two of them, and one that has one has a twin with each of the others. So the search needs only one
//! variable for each class, however many variables a generator has.

use std::collections::HashMap;

use super::Places;

pub(super) struct Twins {
    /// The variables of each class, ascending.
    pub(super) classes: Vec<Vec<u32>>,
    /// The generators, in the classes.
    pub(super) generators: Vec<Places>,
}

impl Twins {
    pub(super) fn new(generators: &[Places], variables: usize) -> Self {
        let mut columns = vec![Vec::new(); variables];
        for (index, generator) in generators.iter().enumerate() {
            generator.iter().for_each(|&(variable, place)| columns[variable as usize].push((index, place)));
        }
        let mut twins = Self { classes: Vec::new(), generators: vec![Places::new(); generators.len()] };
        let mut known = HashMap::new();
        for (variable, column) in (0..).zip(&columns) {
            let class = *known.entry(column).or_insert(twins.classes.len());
            if class == twins.classes.len() {
                twins.classes.push(Vec::new());
                column.iter().for_each(|&(index, place)| twins.generators[index].push((class as u32, place)));
            }
            twins.classes[class].push(variable);
        }
        twins
    }

    /// The first way to pick a variable from each class of `component` that `is_wanted`.
    pub(super) fn find(&self, component: &Places, mut is_wanted: impl FnMut(&Places) -> bool) -> Option<Places> {
        let members = |position: usize| &self.classes[component[position].0 as usize];
        let mut picks = vec![0; component.len()];
        loop {
            let mut picked: Places = (0..picks.len()).map(|at| (members(at)[picks[at]], component[at].1)).collect();
            picked.sort_unstable();
            if is_wanted(&picked) {
                return Some(picked);
            }
            let turning = (0..picks.len()).find(|&at| picks[at] + 1 < members(at).len())?;
            picks[..turning].fill(0);
            picks[turning] += 1;
        }
    }
}
