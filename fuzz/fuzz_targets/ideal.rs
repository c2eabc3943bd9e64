//! No input panics the reader, and whatever it reads survives being written. The first byte picks the formats.
#![no_main]

use monideal_io::{Format, Reader, Writer};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let from = Format::ALL.get(usize::from(choice / 16)).filter(|_| choice % 2 == 0);
    let reader = from.into_iter().fold(Reader::default(), |reader, &format| reader.format(format));
    let input = match reader.ideal(bytes) {
        Ok(input) if input.variables.len() * input.value.len().max(1) < 10_000 => input,
        Ok(_) => return,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let declaring = [
        Format::Json,
        Format::FourTiTwo,
        Format::Macaulay2,
        Format::Singular,
        Format::Cocoa4,
        Format::Cocoa5,
        Format::Monos,
        Format::NewMonos,
    ];
    let (to, mut text) = (declaring[usize::from(choice / 2) % 8], Vec::new());
    Writer::generators(to, &input.variables).monomials(&input.value, &mut text).unwrap();
    let again = Reader::default()
        .format(to)
        .ideal(&text)
        .unwrap_or_else(|error| panic!("{}\n{error}", String::from_utf8_lossy(&text)));
    assert_eq!(again.value, input.value, "{}", String::from_utf8_lossy(&text));
});
