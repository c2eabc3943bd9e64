//! Text copied from a session: prompts, output between the inputs, and Macaulay2's ways of printing.

mod display;
mod latex;
mod prompts;

pub(crate) use display::{flattened, has_lost_exponents, unreadable_display};
pub(crate) use latex::{ungrouped, with_commas};
pub(crate) use prompts::{has_prompts, without_prompts};

/// The lines looked at for the signs of a session.
const SAMPLE: usize = 200;
