//! Sets and points.

use monideal_io::{PointReader, Writer, read_points, read_sets};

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

fn values(points: &monideal_io::Points) -> String {
    points.values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn points_as_programs_print_them() {
    for text in [
        "tensor([[1, 5],\n        [4, 2]])",
        "Y = torch.tensor([[1, 5], [4, 2]], device='cuda:0', dtype=torch.float64)",
        "[array([1, 5]), array([4, 2])]",
        "[(np.int64(1), np.int64(5)), (np.float64(4), np.float64(2))]",
        "front <- list(c(1, 5), c(4, 2))",
        "[1 5; 4 2]",
        "[results]\n1 5\n4 2",
        "sep=;\n;0;1\n0;1;5\n1;4;2",
        "name,cost,risk\nrun 1,1,5\nrun 2,4,2",
    ] {
        let input = read_points(text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((input.variables.len(), values(&input.value)), (2, "1 5 4 2".into()), "{text}");
    }
}

#[test]
fn chosen_columns() {
    let read = |columns: &str, text: &str| PointReader::default().columns(&names(columns)).points(text.as_bytes());
    for (columns, text, variables) in [
        ("cost delay", "Runs of today\nmethod,delay,note,cost,remark\nfast,5,,1\nslow,2,a b,4,c", "cost delay"),
        ("4 2", "method;delay;note;cost\nfast;5;x;1\nslow;2;y;4", "cost delay"),
        ("cost 3", "cost delay\nfirst 1 5\nsecond 4 2", "cost delay"),
        ("2 3", ",0,1\n0,1,5\n1,4,2", "0 1"),
        ("1 3", "1 9 5\n4 9 2", "x1 x2"),
        ("3 1", "[[5, 9, 1], [2, 9, 4]]", "x1 x2"),
    ] {
        let input = read(columns, text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((input.variables, values(&input.value)), (names(variables), "1 5 4 2".into()), "{text}");
    }
    for (columns, text, words) in [
        ("a c", "a,b\n1,2", "no column `c`; they are `a, b`"),
        ("3", "1,2", "no column `3`"),
        ("a 1", "a,b\n1,2", "twice"),
        ("a", "a,a\n1,2", "two columns"),
        ("1 2", "a,b\nn/a,2\n1,2", "line 2"),
        ("a b", "a,b,c\n1,2,x\n1,2,x,y", "line 3"),
    ] {
        assert!(read(columns, text).is_err_and(|error| error.to_string().contains(words)), "{columns} of {text}");
    }
}

#[test]
fn several_fronts() {
    for text in
        ["1 5\n4 2\n\n\n2 3\n", "#\n1 5\n4 2\n#\n2 3\n#\n", "a,b\n\n1,5\n4,2\n,\n2,3", "[[[1,5],[4,2]],[[2,3]]]"]
    {
        let fronts = PointReader::default().fronts(text.as_bytes()).unwrap().value;
        assert_eq!(fronts.iter().map(values).collect::<Vec<_>>(), ["1 5 4 2", "2 3"], "{text}");
        assert!(read_points(text.as_bytes()).unwrap().notes[0].contains("--fronts"), "{text}");
    }
    assert!(read_points(b"# a front\n1 5 # best\n4 2\n\n").unwrap().notes.is_empty());
}

#[test]
fn values_that_are_not_what_they_seem() {
    for (text, words) in [
        ("cost;risk\n1.200;0,5\n950;0,7", "`1.200`"),
        ("cost;risk\n1,200;0.5\n2.5;0.7", "`1,200`"),
        ("cost,weight,risk\n$12.5,3,0.5\n$9.25,4,0.75", "`$12.5`"),
        ("share,weight,risk\n5%,3,0.5\n7%,4,0.75", "`5%`"),
        ("time,weight,risk\n3 ms,3,0.5\n4 ms,4,0.75", "`3 ms`"),
        ("cost,weight,risk\nNA,3,0.5\nNA,4,0.75", "`NA`"),
    ] {
        assert!(read_points(text.as_bytes()).is_err_and(|error| error.to_string().contains(words)), "{text}");
    }
    assert!(read_points(b"1.200 7\n950 8").unwrap().notes[0].contains("`1.200`"));
    assert!(read_points(b"f,g,run\n1,5,1").unwrap().notes[0].contains("--columns"));
    assert!(read_points("1,".repeat(1_000_001).as_bytes()).unwrap_err().to_string().contains("limit"));
}

#[test]
fn a_table_line_by_line() {
    for text in [",cost,risk\n0,1,5\n\n1,4,2", ",0,1\n0,1,5\n1,4,2", "A title\ncost risk\n1 5\n4,2", "[1, 5]\n(4, 2)"] {
        let mut table = PointReader::default().by_line();
        let points = text.lines().filter_map(|line| table.point(line.as_bytes()).unwrap());
        assert_eq!(points.map(|point| values(&point.value)).collect::<Vec<_>>(), ["1 5", "4 2"], "{text}");
        assert_eq!(table.point(b"[1, x]").unwrap_err().position().unwrap().0, text.lines().count() + 1);
    }
}
