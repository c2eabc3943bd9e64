//! Compressed input: gzip, xz, bzip2 and zstd, known by their first bytes.

use std::io::{self, Read, Write};

use ruzstd::decoding::StreamingDecoder;

use super::error::ReadError;
use super::limits::MAX_UNPACKED_BYTES;

/// More than this is measured before it is held, so that a file past the limit takes little memory.
const UNPACKED_AT_ONCE: u64 = 16 << 20;
/// The largest dictionary of `xz -9` is 64 MiB.
const XZ_MEMORY_KIB: u32 = 256 << 10;

pub(super) const EXTENSIONS: [&str; 4] = [".gz", ".xz", ".bz2", ".zst"];

/// Writes up to so many unpacked bytes, and returns their number.
type Unpacker = fn(&[u8], u64, &mut dyn Write) -> io::Result<u64>;

/// `None` if the bytes are not compressed.
pub(super) fn unpacked(packed: &[u8]) -> Result<Option<Vec<u8>>, ReadError> {
    let (name, unpack): (_, Unpacker) = match packed {
        [0x1f, 0x8b, ..] => ("gzip", gzip),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => ("xz", |packed, most, out| {
            copy(lzma_rust2::XzReader::new_mem_limit(packed, true, XZ_MEMORY_KIB), most, out)
        }),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => {
            ("bzip2", |packed, most, out| copy(bzip2::bufread::MultiBzDecoder::new(packed), most, out))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => ("zstd", zstd),
        _ => return Ok(None),
    };
    let run = |most, out: &mut dyn Write| {
        unpack(packed, most, out)
            .map_err(|error| ReadError::new(format!("the {name} data is damaged or cut off: {error}")))
    };
    let mut bytes = Vec::new();
    if run(UNPACKED_AT_ONCE, &mut bytes)? == UNPACKED_AT_ONCE {
        let size = run(MAX_UNPACKED_BYTES + 1, &mut io::sink())?;
        if size > MAX_UNPACKED_BYTES {
            let message = format!("the {name} data unpacks to more than the limit of {} GiB", MAX_UNPACKED_BYTES >> 30);
            return Err(ReadError::new(message).help("unpack it first"));
        }
        bytes = Vec::with_capacity(size as usize);
        run(size, &mut bytes)?;
    }
    Ok(Some(bytes))
}

fn copy(from: impl Read, most: u64, out: &mut dyn Write) -> io::Result<u64> {
    io::copy(&mut from.take(most), out)
}

/// One member after another. Tapes and some archivers pad the last with zeros.
fn gzip(mut packed: &[u8], most: u64, out: &mut dyn Write) -> io::Result<u64> {
    let mut written = 0;
    while packed.iter().any(|&byte| byte != 0) && written < most {
        written += copy(flate2::bufread::GzDecoder::new(&mut packed), most - written, out)?;
    }
    Ok(written)
}

/// The decoder takes one frame at a time, and leaves its checksum to the caller.
fn zstd(mut packed: &[u8], most: u64, out: &mut dyn Write) -> io::Result<u64> {
    let mut written = 0;
    while !packed.is_empty() && written < most {
        // pzstd puts a skippable frame, with its length, before each of the others.
        if let [0x50..=0x5f, 0x2a, 0x4d, 0x18, a, b, c, d, ref rest @ ..] = *packed {
            packed = rest.get(u32::from_le_bytes([a, b, c, d]) as usize..).ok_or(io::ErrorKind::UnexpectedEof)?;
            continue;
        }
        let mut frame = StreamingDecoder::new(&mut packed).map_err(io::Error::other)?;
        written += copy(&mut frame, most - written, out)?;
        let (stated, found) = (frame.decoder.get_checksum_from_data(), frame.decoder.get_calculated_checksum());
        if written < most && stated.is_some() && stated != found {
            return Err(io::Error::other("the checksum is wrong"));
        }
    }
    Ok(written)
}
