//! An ideal as Frobby holds it: a list of generators, in a ring of its own.

use std::cmp::{Ordering, Reverse};

use monideal::{Arrange, BigUint, Monomials};

#[derive(Clone)]
pub(super) struct Listed {
    pub(super) names: Vec<String>,
    pub(super) generators: Monomials,
}

impl Listed {
    pub(super) fn from_rows(names: Vec<String>, rows: impl IntoIterator<Item = Vec<BigUint>>) -> Self {
        let mut generators = Monomials::new(names.len());
        rows.into_iter().for_each(|row| generators.push(row.into_iter().enumerate()));
        Self { names, generators }
    }

    pub(super) fn rows(&self) -> Vec<Vec<BigUint>> {
        self.generators.iter().map(|generator| generator.to_vec()).collect()
    }

    /// The numbers of the variables, by the bytes of their names.
    pub(super) fn canonical_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.names.len()).collect();
        order.arrange_with(|&a, &b| self.names[a].cmp(&self.names[b]));
        order
    }

    /// With only these variables, in this order. The others are set to 1.
    pub(super) fn with_variables(&self, kept: &[usize]) -> Self {
        let mut places = vec![None; self.names.len()];
        kept.iter().enumerate().for_each(|(place, &variable)| places[variable] = Some(place));
        let mut generators = Monomials::new(kept.len());
        for generator in self.generators.iter() {
            generators.push(generator.powers().filter_map(|(variable, exponent)| Some((places[variable]?, exponent))));
        }
        Self { names: kept.iter().map(|&variable| self.names[variable].clone()).collect(), generators }
    }

    /// In descending lex order.
    pub(super) fn sorted(&self) -> Self {
        let mut order: Vec<_> = self.generators.iter().collect();
        order.arrange_with(|a, b| lex_key(*b).cmp(lex_key(*a)));
        let mut generators = Monomials::new(self.names.len());
        order.into_iter().for_each(|generator| generators.push(generator.powers()));
        Self { names: self.names.clone(), generators }
    }

    /// The order of the ideals of a list under `-canon`: by ring, then by descending generators.
    pub(super) fn canonical_cmp(&self, other: &Self) -> Ordering {
        let pairs = || self.generators.iter().zip(other.generators.iter());
        let by_generators = || pairs().map(|(a, b)| lex_key(b).cmp(lex_key(a))).find(|order| order.is_ne());
        self.names
            .cmp(&other.names)
            .then_with(|| by_generators().unwrap_or(other.generators.len().cmp(&self.generators.len())))
    }
}

fn lex_key(monomial: monideal::Monomial) -> impl Iterator<Item = (Reverse<usize>, BigUint)> {
    monomial.powers().map(|(variable, exponent)| (Reverse(variable), exponent))
}
