//! Text copied from a session: prompts, output between the inputs, and Macaulay2's ways of printing.

mod display;
mod latex;
mod numbers;
mod prompts;

pub(crate) use display::{flattened, has_lost_exponents, unreadable_display};
pub(crate) use latex::{ungrouped, with_commas};
pub(crate) use numbers::with_numbers;
pub(crate) use prompts::{Kept, has_prompt, has_prompts, without_prompts};

/// The lines looked at for the signs of a session.
const SAMPLE: usize = 200;
/// The characters in which a script names its numbers.
const LONGEST_PREAMBLE: usize = 1 << 12;

/// Whether a text starts as a long table of plain numbers, which is not worth searching for what systems print.
fn is_long_table(text: &str) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_digit() || b" \t\n,-".contains(byte);
    text.as_bytes().get(..1 << 12).is_some_and(|start| start.iter().all(is_plain))
}
