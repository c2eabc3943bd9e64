//! No input panics the other readers. The first byte picks one.
#![no_main]

use monideal_io::{PointReader, Reader, SetFormat, SetReader, parse_variables, read_points, read_sets, read_weights};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let text = String::from_utf8_lossy(bytes);
    let in_xyz = Reader::default().variables(&["x".into(), "y".into(), "z".into()]).unwrap();
    let (columns, variant) = (["2".to_string(), if choice > 127 { "a" } else { "1" }.into()], usize::from(choice / 16));
    match choice % 16 {
        0 => drop(read_sets(bytes)),
        1 => drop(read_points(bytes).map(|mut points| points.value.values.sort())),
        2 => drop(in_xyz.components(bytes, false)),
        3 => drop(Reader::default().ideals(bytes)),
        4 => drop(Reader::default().frobby_list(&text, choice > 127)),
        5 => drop(parse_variables(&text)),
        6 => drop(text.parse::<monideal::Unit>()),
        7 => drop(SetReader::default().format(SetFormat::ALL[variant % SetFormat::ALL.len()]).model(&[bytes])),
        8 => drop(SetReader::default().model(&[bytes])),
        9 => drop(SetReader::default().columns(&columns).sets(bytes)),
        10 => drop(SetReader::default().header().sets(bytes)),
        11 => drop(PointReader::default().columns(&columns).fronts(bytes)),
        12 => drop(PointReader::default().fronts(bytes)),
        13 => {
            let mut table = PointReader::default().columns(&columns[..variant % 3]).by_line();
            bytes.split(|&byte| byte == b'\n').for_each(|line| drop(table.point(line)));
        }
        14 => drop(read_weights(bytes, &["a".into(), "1".into()])),
        _ => drop(Reader::default().format(monideal_io::Format::Cocoa4).frobby_list(&text, choice > 127)),
    }
});
