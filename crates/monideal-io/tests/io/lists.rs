//! Sets and points.

use monideal_io::{Writer, read_points, read_sets};

use crate::{names, rows, written};

#[test]
fn sets_as_people_write_them() {
    for text in [
        "2 10\n10 a \n",
        "10,2\r\na, 10, a\r\n\r\n",
        "# sets\n2;10 # first\n\n10\ta",
        "{2,10},{10,a}",
        "[[2, 10],\n ['a', \"10\"]]",
    ] {
        let input = read_sets(text.as_bytes()).unwrap();
        assert_eq!((input.variables, rows(&input.value)), (names("2 10 a"), "1 1 0; 0 1 1".into()), "{text}");
    }
    assert_eq!(
        ["", "\n\n", "[]", "{}", "1\n{}"].map(|text| read_sets(text.as_bytes()).unwrap().value.len()),
        [0, 0, 0, 1, 2]
    );
    assert!(read_sets(b"1\n\n2").unwrap().notes[0].contains("line 2"));
    for (text, position) in [("1 2\n{3, 4", (2, 1)), ("a \"b", (1, 3)), ("{1, {2}}", (1, 5))] {
        assert_eq!(read_sets(text.as_bytes()).unwrap_err().position(), Some(position), "{text}");
    }
}

#[test]
fn names_with_spaces_or_quotes_come_back() {
    let input = read_sets(b"\"gene A\", \"say \"\"hi\"\"\", f(x)").unwrap();
    assert_eq!(input.variables, ["f(x)", "gene A", "say \"hi\""]);
    let text = written(|out| Writer::sets(&input.variables).monomials(&input.value, out));
    assert_eq!(read_sets(text.as_bytes()).unwrap().variables, input.variables);
}

#[test]
fn points_keep_their_text() {
    for (text, expected, separator) in [
        ("1.50,-0.0\n1e-3,inf", "1.50 -0.0 1e-3 inf", ','),
        ("cost;time\n1,5;2\n-3;4,25", "1,5 2 -3 4,25", ';'),
        (",f,g\n0,1.5,2\n1,3,4", "1.5 2 3 4", ','),
        ("2 2\n1 5\n5 1", "2 2 1 5 5 1", ' '),
        ("[[1.5, 2], [3, 4]]", "1.5 2 3 4", ','),
    ] {
        let points = read_points(text.as_bytes()).unwrap().value;
        assert_eq!(
            (points.values.iter().map(ToString::to_string).collect::<Vec<_>>(), points.separator),
            (names(expected), separator)
        );
    }
    assert!(read_points(b"f,g\n1 kg,2 m\n3 kg,4 m").unwrap_err().to_string().contains("units"));
    let error = read_points(b"f,g\n1,2\n3,NaN\n").unwrap_err();
    assert!(error.position() == Some((3, 3)) && error.to_string().contains("row 2: NaN"));
}

#[test]
fn numbers_compare_exactly() {
    let ascending = "-inf -1e400 -2 -1e-400 0 1e-400 0.1 0.1000000000000000000001 9007199254740992 9007199254740993 1e400 2e400 inf";
    let numbers: Vec<monideal_io::Number> = names(ascending).iter().map(|text| text.parse().unwrap()).collect();
    assert!(numbers.is_sorted_by(|a, b| a < b));
}
