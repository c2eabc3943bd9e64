//! What goes between the entries of one row and those of the next, for tables that write by copies of a fixed size.

use crate::write::syntax::Syntax;

/// A seam of up to this many bytes is one such copy too.
const SHORT: usize = 16;

pub(super) struct Seam<'a> {
    syntax: &'a Syntax,
    /// `close`, `between` and `open`.
    whole: Vec<u8>,
}

impl<'a> Seam<'a> {
    pub(super) fn new(syntax: &'a Syntax) -> Self {
        Self { syntax, whole: [&*syntax.close, &syntax.between, &syntax.open].concat().into() }
    }

    /// Lengthens `text` to hold so many rows whose entries take up to `longest` bytes, and `slack` more.
    pub(super) fn make_room<'t>(
        &self,
        text: &'t mut Vec<u8>,
        rows: usize,
        longest: usize,
        slack: usize,
    ) -> &'t mut [u8] {
        let needed = (rows + 1) * (longest + self.whole.len() + self.syntax.empty_row.len()) + slack + SHORT;
        text.resize(text.len().max(needed), 0);
        text
    }

    /// Writes rows from the start of `text`, and returns where they end.
    /// `entries` writes those of one row from a place on, each with the joint after it, and returns where they end.
    #[inline(always)]
    pub(super) fn join<R>(
        &self,
        text: &mut [u8],
        rows: impl Iterator<Item = R>,
        entries: impl Fn(R, &mut [u8], usize) -> usize,
    ) -> usize {
        let Syntax { open, close, joint, empty_row, .. } = self.syntax;
        let (seam, lead) = (&self.whole[..], &self.whole[close.len()..]);
        let (padded, joint) = (padded::<SHORT>(seam), joint.len());
        let mut start = put(text, 0, lead);
        for row in rows {
            let end = entries(row, text, start);
            start = match padded {
                _ if end == start => {
                    let end = put(text, start - open.len(), empty_row.as_bytes());
                    put(text, end, lead)
                }
                Some(padded) => put(text, end - joint, &padded) - SHORT + seam.len(),
                None => put(text, end - joint, seam),
            };
        }
        start - lead.len()
    }
}

#[inline(always)]
pub(super) fn padded<const WIDTH: usize>(text: &[u8]) -> Option<[u8; WIDTH]> {
    let mut padded = [0; WIDTH];
    padded.get_mut(..text.len())?.copy_from_slice(text);
    Some(padded)
}

/// Returns where `part` ends.
#[inline(always)]
pub(super) fn put(text: &mut [u8], at: usize, part: &[u8]) -> usize {
    text[at..at + part.len()].copy_from_slice(part);
    at + part.len()
}
