//! From bytes to text with `\n` line ends: compression, byte-order marks, UTF-16 and legacy code pages.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{Fault, ReadError};
use super::kind::binary;
use super::limits::MAX_INPUT_BYTES;
use super::unpack::unpacked;
use crate::read::advice::Notes;

/// What a writer puts in a comment after a result that was cut short.
pub(crate) const INCOMPLETE_MARK: &str = "INCOMPLETE";
pub(super) const INCOMPLETE_NOTE: &str = "the input is marked as incomplete: it is a result that was cut short";

pub(crate) fn decode<'a>(bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>, ReadError> {
    if bytes.len() as u64 > MAX_INPUT_BYTES {
        return Err(ReadError::new(format!("the input is larger than the limit of {} GiB", MAX_INPUT_BYTES >> 30)));
    }
    let text = match unpacked(bytes)? {
        Some(bytes) => characters(&bytes, notes)?.into_owned().into(),
        None => characters(bytes, notes)?,
    };
    let last_line = text.trim_end().rsplit('\n').next().filter(|line| line.len() < 200);
    notes.extend(last_line.is_some_and(|line| line.contains(INCOMPLETE_MARK)).then(|| INCOMPLETE_NOTE.into()));
    Ok(text)
}

fn characters<'a>(bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>, ReadError> {
    binary::refuse_known(bytes)?;
    let marked = Encoding::for_bom(bytes);
    let (encoding, mark) = marked.unwrap_or(match bytes {
        [1..=255, 0, _, 0, ..] | [1..=255, 0] => (UTF_16LE, 0),
        [0, 1..=255, 0, ..] | [0, 1..=255] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let (mut text, mut malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed && marked.is_none() && encoding == UTF_8 {
        binary::refuse_unknown(bytes)?;
        notes.push("the input is not UTF-8; it was read as Windows-1252".into());
        (text, malformed) = WINDOWS_1252.decode_without_bom_handling(bytes);
    }
    let is_odd = has_odd_bytes(&text);
    if is_odd {
        text = tidied(text);
    }
    // Text that was copied from a chat or a README may still be in its code fence.
    if text.trim_start().starts_with("```") {
        text = text
            .split('\n')
            .map(|line| if line.trim_start().starts_with("```") { "" } else { line })
            .collect::<Vec<_>>()
            .join("\n")
            .into();
    }
    let bad = if malformed { text.find('\u{fffd}') } else { is_odd.then(|| text.find('\0')).flatten() };
    match bad {
        Some(at) => {
            let fault = Fault::new(at..at + 1, format!("the input is not {} text here", encoding.name()));
            Err(fault.help("save it as UTF-8").locate(&text))
        }
        None => Ok(text),
    }
}

/// Whether there is more than printable ASCII, tabs and line feeds. One pass over a large file spares it several.
fn has_odd_bytes(text: &str) -> bool {
    let is_odd = |byte: u8| (byte.cast_signed() < 32) & (byte != b'\t') & (byte != b'\n');
    monideal::with_widest_vectors(
        #[inline(always)]
        || text.bytes().fold(0, |any, byte| any | u8::from(is_odd(byte))) != 0,
    )
}

/// With `\n` for every line end, and without marks that cannot be seen.
fn tidied(mut text: Cow<'_, str>) -> Cow<'_, str> {
    if memchr::memchr2(b'\r', 0x1a, text.as_bytes()).is_some() {
        text = text.trim_end_matches('\x1a').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if !text.is_ascii() && text.contains(['\u{85}', '\u{2028}', '\u{2029}', '\u{feff}', '\u{200b}']) {
        text = text.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n").replace(['\u{feff}', '\u{200b}'], "").into();
    }
    if memchr::memchr(0x1b, text.as_bytes()).is_some() {
        text = without_colours(&text).into();
    }
    text
}

/// The log of a terminal has codes such as `ESC[1;32m`.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let mut plain = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        match piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(rest) => plain.push_str(rest),
            None => plain.extend(["\x1b[", piece]),
        }
    }
    plain
}
