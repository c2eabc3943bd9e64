//! What the tables of sets, points, exponents and weights share.

use monideal_io::{PointReader, Reader, SetReader, read_points, read_sets, read_weights};

use crate::names;

fn points(reader: &PointReader, text: &str) -> (String, String) {
    let input = reader.points(text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
    (input.value.values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "), input.notes.join("\n"))
}

#[test]
fn a_comment_in_csv_is_data_or_gets_a_note() {
    assert_eq!(read_sets(b"valve,pump #1\nfan,pump #2").unwrap().variables, ["fan", "pump #1", "pump #2", "valve"]);
    for text in ["a,b\n#c,d", "a,b #c\nd,e", "#red #green\nblue"] {
        assert!(read_sets(text.as_bytes()).unwrap().notes.join("").contains("as a comment"), "{text}");
    }
    assert!(read_sets(b"#a,b\na,b # c\n# d,e\nf,g").unwrap().notes.is_empty());
    assert!(Reader::default().ideal(b"x,y\n2,0\n#1,1").unwrap().notes[0].contains("line 3"));
    let chosen = PointReader::default().columns(&names("a b"));
    assert!(points(&chosen, "name,a,b\nbase,2,1\n#2,1,2").1.contains("line 3"));
    assert_eq!(points(&chosen, "name,a,b\nrun #1,2,1\n\"#2\",1,2"), ("2 1 1 2".into(), String::new()));
}

#[test]
fn titles_above_a_header_and_a_lone_comma() {
    let titled = read_sets(b"Report\nsource,target\na,b\nb,c").unwrap();
    assert!(titled.variables == names("a b c") && titled.notes[0].contains("`Report`"));
    let chosen = SetReader::default().columns(&names("u v")).sets(b"Report\nu,w,v\na,1,b").unwrap();
    assert_eq!(chosen.variables, names("a b"));
    assert!(read_sets(b"a b\nb c, d\nc e").unwrap().notes[0].contains("comma"));
}

#[test]
fn ranges_of_columns_and_counts_above_points() {
    let range = PointReader::default().columns(&names("3-4 1"));
    assert_eq!(points(&range, "7,7,1,5\n8,8,4,2").0, "1 5 7 4 2 8");
    assert_eq!(points(&range, "[[7,7,1,5]]").0, "1 5 7");
    assert_eq!(points(&range, "a,3-4,c,d\n1,2,3,4").0, "2 1");
    for (text, values) in [("2\n2\n1 5\n4 2", "1 5 4 2"), ("2\n1 5\n4 2", "1 5 4 2"), ("1 3\n4 5 6", "4 5 6")] {
        let (found, notes) = points(&PointReader::default(), text);
        assert!(found == values && notes.contains("count"), "{text}");
    }
    assert_eq!(read_points(b"3\n1 5\n4 2").unwrap_err().position(), Some((2, 1)));
    assert_eq!(read_points(b"2\n1 5\n4 x").unwrap_err().position(), Some((3, 3)));
}

#[test]
fn weights_are_a_table_like_any_other() {
    let read = |text: &str| read_weights(text.as_bytes(), &names("a b"));
    for text in [
        ",part,cost\n0,a,1\n1,b,5",
        ",0\na,1\nb,5",
        "  part  cost\n0    a     1\n1    b     5",
        "Costs of 2024 (EUR)\npart;cost\nb;0,5\na;0,1",
        "a 0,1\nb 0,5",
    ] {
        assert_eq!(read(text).unwrap_or_else(|error| panic!("{text}\n{error}")).value, [1, 5], "{text}");
    }
    assert!(read("Costs\na 1\nb 5").unwrap().notes[0].contains("title"));
    assert!(read("a,1\nb,\"1,200\"").unwrap_err().to_string().contains("thousands"));
    assert!(read("a 950\nb 1.200").unwrap().notes[0].contains("thousands"));
    assert!(read("part,cost,mass\n1,a,1\n2,b,5").is_err());
}

#[test]
fn two_spellings_of_one_letter_get_a_note() {
    assert!(read_sets("caf\u{e9} a\ncafe\u{301} b".as_bytes()).unwrap().notes[0].contains("Unicode"));
    assert!(read_sets("caf\u{e9} a\ncafe b".as_bytes()).unwrap().notes.is_empty());
}
