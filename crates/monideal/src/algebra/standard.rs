//! The standard monomials B(I): those outside the ideal, which are a basis of the quotient ring.
//!
//! They are closed under division, so each is a standard monomial of one degree less times a variable. A queue in the
//! order of the output holds the border between two degrees.

use std::collections::VecDeque;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::Ideal;
use crate::storage::matrix::{Entry, Matrix, divides};

impl Ideal {
    /// The exponent vectors of the monomials outside the ideal, by ascending degree and then in descending lex order.
    ///
    /// It ends only if the ideal is Artinian. The unit ideal has none. It holds the monomials of about one degree.
    pub fn standard_monomials(&self) -> impl Iterator<Item = Vec<BigUint>> + Send + Sync + use<> {
        let (generators, variables) = (self.matrix().clone(), self.variables());
        let mut having: FxHashMap<Entry, Vec<usize>> = FxHashMap::default();
        for (index, row) in generators.rows().enumerate() {
            row.iter().for_each(|&power| having.entry(power).or_default().push(index));
        }
        let mut waiting: VecDeque<Vec<Entry>> = (!self.is_unit()).then(Vec::new).into_iter().collect();
        std::iter::from_fn(move || {
            let monomial = waiting.pop_front()?;
            // Each monomial comes from the one without its last factor, so it comes once.
            let later = monomial.last().map_or(0, |last| last.column())..variables;
            waiting.extend(later.filter_map(|variable| times(&monomial, variable, &generators, &having)));
            let mut exponents = vec![BigUint::ZERO; variables];
            monomial.iter().for_each(|power| exponents[power.column()] = power.value.into());
            Some(exponents)
        })
    }
}

/// A standard monomial times a variable from its last on, if that is standard too.
fn times(
    monomial: &[Entry],
    variable: usize,
    generators: &Matrix,
    having: &FxHashMap<Entry, Vec<usize>>,
) -> Option<Vec<Entry>> {
    let (earlier, last) = monomial.split_at(monomial.partition_point(|power| power.column() < variable));
    let power = Entry::new(variable, last.first().map_or(1, |last| last.value + 1));
    let product = [earlier, &[power]].concat();
    // A generator that divides the product but not the monomial has exactly the new power.
    let mut candidates = having.get(&power).into_iter().flatten();
    (!candidates.any(|&index| divides(generators.row(index), &product))).then_some(product)
}
