//! Standard pairs and the cones of a Stanley decomposition, one a line.

use monideal::{Cone, Cut};

use super::document::incomplete_mark;
use super::spelling::spell;
use crate::Format;

/// Writes a cone as its monomial and its free variables: `x*y {z, w}`.
pub struct ConeWriter {
    names: Vec<String>,
    note: Option<String>,
}

impl ConeWriter {
    /// The names are spelt as in the format `text`.
    pub fn new(variables: &[String]) -> Self {
        let (names, note) = spell(Format::Text, variables);
        Self { names, note }
    }

    /// What the user should be told, if any name was replaced.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Appends the line of a cone.
    ///
    /// # Panics
    /// If it has a variable that the writer does not.
    pub fn push(&self, cone: &Cone, text: &mut String) {
        text.extend(cone.powers.is_empty().then_some('1'));
        for (place, &(variable, exponent)) in cone.powers.iter().enumerate() {
            text.extend([if place > 0 { "*" } else { "" }, &self.names[variable]]);
            if exponent > 1 {
                text.extend(["^", itoa::Buffer::new().format(exponent)]);
            }
        }
        text.push_str(" {");
        for (place, &variable) in cone.free.iter().enumerate() {
            text.extend([if place > 0 { ", " } else { "" }, &self.names[variable]]);
        }
        text.push_str("}\n");
    }

    /// Appends the mark of a list of `count` cones that was cut short, but not by a limit on their number.
    pub fn finish(&self, count: u64, cut: Option<Cut>, text: &mut String) {
        text.extend(cut.filter(|&cut| cut != Cut::Limit).map(|_| incomplete_mark("#", count)));
    }
}
