//! No input panics the other readers. The first byte picks one.
#![no_main]

use monideal_io::{Reader, parse_variables, read_points, read_sets};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let text = String::from_utf8_lossy(bytes);
    let in_xyz = Reader::default().variables(&["x".into(), "y".into(), "z".into()]).unwrap();
    match choice % 7 {
        0 => drop(read_sets(bytes)),
        1 => drop(read_points(bytes).map(|mut points| points.value.values.sort())),
        2 => drop(in_xyz.components(bytes, false)),
        3 => drop(Reader::default().ideals(bytes)),
        4 => drop(Reader::default().frobby_list(&text, choice > 127)),
        5 => drop(parse_variables(&text)),
        _ => drop(text.parse::<monideal::Unit>()),
    }
});
