//! Standard pairs from the irreducible components.
//!
//! The pairs whose bound variables are those of a prime P are the monomials strictly below a component with the
//! variables P, and below none with fewer of them. Each component lists those that are below no earlier one either, by
//! going down from its corner. Only a component with the very exponent that is left behind can begin to cover a
//! monomial, so a step costs a look at those, and no pair is held.

use rustc_hash::FxHashMap;

use super::{Cone, Delivery};
use crate::storage::arranging::Arrange;
use crate::storage::matrix::{Entry, Matrix};
use crate::{Cut, Ideal, Outcome, Result, Search};

struct Components {
    /// With their exponents, those with fewer variables first.
    rows: Matrix,
    having: FxHashMap<Entry, Vec<u32>>,
}

impl Components {
    /// Whether one of the first `count` has `power` and is strictly above `monomial`, which has no bound in the
    /// variables where it is `None`.
    fn cover(&self, count: usize, power: Entry, monomial: &[Option<u32>]) -> bool {
        let candidates =
            self.having.get(&power).map_or(&[][..], |all| &all[..all.partition_point(|&row| (row as usize) < count)]);
        let is_above = |entry: &Entry| monomial[entry.column()].is_some_and(|exponent| exponent < entry.value);
        candidates.iter().rev().any(|&row| self.rows.row(row as usize).iter().all(is_above))
    }
}

pub(super) fn list(ideal: &Ideal, delivery: &mut Delivery) -> Result<()> {
    // The corner of each component is a pair. So where there are more components than are wanted, corners will do.
    let enough = delivery
        .options
        .limit
        .into_iter()
        .fold(delivery.options.for_step(), |step, most| step.limit(most.saturating_add(1)));
    let (found, has_all) = match Search::components(ideal).collect(&enough)? {
        Outcome::Partial(some, Cut::Limit) => (some.to_monomials().rows, false),
        all => (all.complete()?.to_monomials().rows, true),
    };
    delivery.options.check_memory(3 * size_of_val(found.entries.as_slice()))?;
    let mut order = found.lex_order();
    order.arrange_by(|&row| found.row(row as usize).len());
    let mut components = Components { rows: found.select(&order), having: FxHashMap::default() };
    // No monomial of a squarefree ideal's pairs can be lowered.
    let indexed = if ideal.is_squarefree() { 0 } else { order.len() };
    for (row, entries) in (0..).zip(components.rows.rows()).take(indexed) {
        entries.iter().for_each(|&power| components.having.entry(power).or_default().push(row));
    }
    let (mut monomial, mut cone) = (vec![None; ideal.variables()], Cone::default());
    for (index, component) in components.rows.rows().enumerate() {
        component.iter().for_each(|entry| monomial[entry.column()] = Some(entry.value - 1));
        cone.free.clear();
        cone.free.extend((0..monomial.len()).filter(|&variable| monomial[variable].is_none()));
        loop {
            cone.powers.clear();
            cone.powers.extend(
                component
                    .iter()
                    .filter_map(|entry| Some((entry.column(), monomial[entry.column()].filter(|&e| e > 0)?))),
            );
            delivery.deliver(&cone)?;
            if !has_all || !step_down(&components, index, &mut monomial) {
                break;
            }
        }
        component.iter().for_each(|entry| monomial[entry.column()] = None);
    }
    Ok(())
}

/// Goes to the next uncovered monomial below component `index` in descending lex order, as an odometer does.
fn step_down(components: &Components, index: usize, monomial: &mut [Option<u32>]) -> bool {
    for entry in components.rows.row(index).iter().rev() {
        if let Some(exponent @ 1..) = monomial[entry.column()] {
            monomial[entry.column()] = Some(exponent - 1);
            if !components.cover(index, Entry { value: exponent, ..*entry }, monomial) {
                return true;
            }
        }
        monomial[entry.column()] = Some(entry.value - 1);
    }
    false
}
