//! Keeping the ring in what is written, and saying so where a format cannot.

use monideal::{BigUint, Monomials};

use super::{Style, Writer};
use crate::read::error::quoted;
use crate::{Format, PolynomialRing};

impl Writer {
    /// Declares the degrees and the characteristic of `ring`, where the format has a place for them.
    #[must_use]
    pub fn in_ring(mut self, ring: &PolynomialRing) -> Self {
        if let Style::Generators(dialect) | Style::Components(dialect) = &mut self.style {
            dialect.degrees = ring.degrees.clone().filter(|degrees| degrees.len() == self.variables);
            dialect.characteristic = ring.characteristic.clone();
        }
        self
    }

    /// What the user should be told, if a reader of the result would not get `ring` back. `lists` have the variables
    /// that the result uses.
    pub fn note_on_ring<'a>(
        &self,
        ring: &PolynomialRing,
        lists: impl IntoIterator<Item = &'a Monomials>,
    ) -> Option<String> {
        let format = self.dialect().ok()?.format;
        let keeps_all = matches!(format, Format::Macaulay2 | Format::Singular | Format::Json);
        let mut lost = Vec::new();
        if matches!(format, Format::Text | Format::Latex) {
            let unused = first_unused(ring.variables.len(), lists);
            lost.extend(
                unused.map(|variable| format!("unused variables such as {}", quoted(&ring.variables[variable]))),
            );
        }
        lost.extend((ring.degrees.is_some() && !keeps_all).then(|| "the degrees".into()));
        // Nothing that is made of components depends on the field.
        let needs_field = ring.characteristic != BigUint::ZERO && matches!(self.style, Style::Generators(_));
        lost.extend((needs_field && !keeps_all && format != Format::Cocoa5).then(|| "the characteristic".into()));
        if ring.has_more {
            return Some("the result does not keep the ring's degrees and options; declare it again to go on".into());
        }
        (!lost.is_empty()).then(|| format!("{format} does not keep {}; m2, singular and json do", lost.join(", or ")))
    }
}

fn first_unused<'a>(variables: usize, lists: impl IntoIterator<Item = &'a Monomials>) -> Option<usize> {
    let (mut is_used, mut unused) = (vec![false; variables], variables);
    for (variable, _) in lists.into_iter().flat_map(Monomials::iter).flat_map(|monomial| monomial.powers()) {
        unused -= usize::from(is_used.get_mut(variable).is_some_and(|is_used| !std::mem::replace(is_used, true)));
        if unused == 0 {
            return None;
        }
    }
    is_used.iter().position(|is_used| !is_used)
}
