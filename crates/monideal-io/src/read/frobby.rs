//! Input as Frobby takes it, with any white space between its tokens. It is no part of the public interface.

use std::borrow::Cow;

use monideal::Monomials;

use super::Reader;
use super::document::{List, Ring, Wanted};
use super::error::ReadError;
use crate::Format;

/// Each ideal with its variables, the last ring that was declared, and the rest of the input.
type FrobbyList = (Vec<(Vec<String>, Monomials)>, Vec<String>, String);

#[doc(hidden)]
impl Reader {
    /// With `first_only`, reading stops after one ideal.
    pub fn frobby_list(&self, text: &str, first_only: bool) -> Result<FrobbyList, ReadError> {
        let text = &*if text.contains('\r') { text.replace('\r', " ").into() } else { Cow::from(text) };
        let as_it_is = || self.list(text, first_only);
        // Our own grammar lets a line end close a statement or a monomial, and its errors have the right lines.
        match self.format {
            Some(Format::FourTiTwo) => as_it_is(),
            Some(Format::Cocoa4) => self.list(&squeezed(text), first_only).or_else(|_| as_it_is()),
            _ => as_it_is().or_else(|error| self.list(&squeezed(text), first_only).map_err(|_| error)),
        }
    }

    fn list(&self, text: &str, first_only: bool) -> Result<FrobbyList, ReadError> {
        let content =
            self.parse(text, Wanted::AsFrobby { first_only }, &mut Vec::new()).map_err(|fault| fault.locate(text))?;
        let rings: Vec<Vec<String>> = content.rings.iter().map(Ring::names).collect();
        let in_own_ring = |list: List| {
            let mut monomials = Monomials::new(rings[list.ring].len());
            monomials.append(&list.monomials);
            (rings[list.ring].clone(), monomials)
        };
        let rest = if first_only { text.get(content.end..).unwrap_or_default().to_string() } else { String::new() };
        Ok((content.lists.into_iter().map(in_own_ring).collect(), rings.last().cloned().unwrap_or_default(), rest))
    }
}

/// With a space only where two words or numbers would otherwise run together.
fn squeezed(text: &str) -> String {
    let mut squeezed = String::with_capacity(text.len());
    for token in text.split_whitespace() {
        let are_apart =
            squeezed.ends_with(char::is_alphanumeric) && token.starts_with(|c: char| c.is_alphanumeric() || c == '-');
        squeezed.extend([if are_apart { " " } else { "" }, token]);
    }
    squeezed
}
