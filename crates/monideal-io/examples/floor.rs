//! The least that any program must do: `floor BYTES` reads standard input, and copies and writes so many bytes.

use std::hint::black_box;
use std::io::{self, Read, Write};

const BLOCK: usize = 1 << 16;

fn main() -> io::Result<()> {
    let mut left: usize = std::env::args().nth(1).and_then(|bytes| bytes.parse().ok()).expect("usage: floor BYTES");
    // Between two vectors, which lie a few bytes more than whole pages apart, Zen 3 copies many times slower.
    let mut blocks = vec![0; 2 * BLOCK];
    let (source, text) = blocks.split_at_mut(BLOCK);
    while io::stdin().read(source)? > 0 {}
    // With a line end last, standard output passes each block on at once.
    source[BLOCK - 1] = b'\n';
    while left > 0 {
        let start = BLOCK.saturating_sub(left);
        text[start..].copy_from_slice(black_box(&source[start..]));
        io::stdout().write_all(&text[start..])?;
        left -= BLOCK - start;
    }
    Ok(())
}
