//! What Frobby's command line needs beyond our own. It is no part of the public interface.

use monideal::BigUint;

use super::syntax::Dialect;
use super::{Style, Writer};
use crate::Format;

#[doc(hidden)]
impl Writer {
    /// Like [`generators`](Self::generators), byte for byte as Frobby writes, with the names as they are.
    pub fn as_frobby(format: Format, variables: &[String], with_ring: bool, zero_powers: bool) -> Self {
        let dialect = Dialect { as_frobby: true, ..Dialect::new(format, variables.to_vec()) };
        let style = if with_ring { Style::Generators(dialect) } else { Style::WithoutRing(dialect) };
        Self {
            style,
            variables: variables.len(),
            note: None,
            late_note: Default::default(),
            zero_powers,
            is_shard: false,
        }
    }

    /// A list of no ideals.
    pub fn ring_alone(&self) -> String {
        match self.dialect() {
            Ok(dialect) if dialect.format != Format::FourTiTwo => dialect.ring(&BigUint::ZERO),
            Ok(dialect) if self.variables > 0 => format!("42 ring\n{}\n", dialect.spaced_names()),
            _ => "42 ring\n".into(),
        }
    }
}
