//! Bad and ambiguous input: each message names the place and the cause.

use std::io::Write;

use monideal_io::{Reader, Remedy};

#[track_caller]
fn assert_refused(cases: &[(&str, (usize, usize), &str)]) {
    for &(text, position, words) in cases {
        let shown: String = text.chars().take(200).collect();
        let error = Reader::default()
            .ideal(text.as_bytes())
            .map(|input| panic!("{shown} was read as {:?}", input.value))
            .unwrap_err();
        assert!(error.position() == Some(position) && error.to_string().contains(words), "{shown}\n{error}");
    }
}

#[test]
fn an_error_shows_the_line_the_place_and_the_mend() {
    let error = Reader::default().ideal(b"x^2,\nx*y + y^3").unwrap_err();
    let expected = "line 2, column 5: this is a sum, not a monomial\n 2 | x*y + y^3\n   |     ^\n\
                    help: separate generators with commas; for the initial ideal, give only the leading terms";
    assert_eq!(error.to_string(), expected);
    let long =
        Reader::default().ideal(format!("{}\x1b[2J, y", "x*y, ".repeat(9999)).as_bytes()).unwrap_err().to_string();
    assert!(long.len() < 400 && !long.contains('\x1b'), "{long}");
}

#[test]
fn malformed_monomials() {
    assert_refused(&[
        ("x^-1", (1, 2), "negative"),
        ("x/y", (1, 2), "divide"),
        ("x^1.5", (1, 2), "1.5"),
        ("x^1e5", (1, 2), "whole number"),
        ("x^n", (1, 3), "exponent"),
        ("x^2*", (1, 5), "ends"),
        ("x - y", (1, 3), "sum"),
        ("ideal(x\n-y)", (2, 1), "expected"),
        ("x, 7", (1, 4), "constant"),
        ("<x, y", (1, 6), "`>`"),
        ("(x, y]", (1, 6), "`)`"),
        ("QQ[x,y]; ideal(x*w)", (1, 18), "`w` is not a variable"),
        ("QQ[x,x]; ideal(x)", (1, 6), "twice"),
        ("R = QQ[x]", (1, 1), "no ideal"),
    ]);
}

#[test]
fn what_may_change_the_ideal_is_never_skipped() {
    assert_refused(&[
        ("R = QQ[x,y]/(x^2); ideal(y)", (1, 12), "quotient"),
        ("R = QQ[x,y]; I = ideal(x^2); S = R/I; J = ideal(y)", (1, 33), "quotient"),
        ("I = ideal(x^2); J = radical(I)", (1, 21), "`radical` may make another ideal"),
        ("I = ideal(x^2); I = I.radical()", (1, 23), "`radical`"),
        ("radical ideal(x^2)", (1, 1), "`radical`"),
        ("ring r=0,(x,y),dp; ideal i = x2; ideal j = quotient(i, x);", (1, 44), "`quotient`"),
        ("L = [x^2]; L.append(y); ideal(L)", (1, 14), "`append`"),
        ("I = ideal(x)\nfor i from 1 to 2 do I = I*x", (2, 1), "`for`"),
        ("I = ideal(x); scan({y}, m -> I = I + m)", (1, 15), "`scan`"),
        ("I = ideal(x^2); L = decompose I; J = intersect L", (1, 48), "not carried out"),
        ("I = ideal(x^2, y); J = I : x", (1, 26), "operations"),
        ("L = {x, y}; ideal(L#0)", (1, 19), "taken apart"),
        ("(x, y)^{(2)}", (1, 9), "symbolic"),
        ("(x) + (y) ∩ (z)", (1, 11), "brackets"),
        ("ideal({x, y} + {z, w})", (1, 7), "list"),
        ("ideal((x) + (y))", (1, 7), "sum"),
        ("f = x; g = y; ideal(f + g)", (1, 21), "sum"),
        ("ideal(x) * J", (1, 12), "a variable or an ideal"),
        ("Ideal([[1, 0], [0, 1]])", (1, 7), "not one list"),
        ("I = ideal(x); J = ideal(y)", (1, 24), "several ideals"),
        ("ideal(x*y)\nz", (2, 1), "outside"),
        ("ring r=0,(x,y),dp; ideal i = x\n -y;", (2, 2), "outside"),
        ("ring r=0,(x,y),dp; ideal i = x,y; i = i^2; i[1] = x;", (1, 44), "order"),
        ("_[1]=x2\n_[3]=y", (2, 1), "missing"),
        ("ring R = 0, (a, b), lp;\nint noVars = 0;\nideal I =\n a^3,\n a", (5, 3), "cut off"),
    ]);
}

#[test]
fn coefficients_that_are_no_units() {
    assert_refused(&[
        ("R = ZZ[x]; ideal(2*x)", (1, 18), "integers"),
        ("K = ZZ; R = K[x]; ideal(2*x)", (1, 25), "integers"),
        ("Ideal (2*a, b) of Multivariate Polynomial Ring in a, b over Integer Ring", (1, 8), "integers"),
        (r"(2a, b) \subset \mathbb{Z}[a,b]", (1, 2), "integers"),
        ("R.<a,b> = Zmod(15)[]\nI = R.ideal(3*a, b)", (2, 13), "residues"),
        ("ring r = (integer,2,3),(a,b),dp; ideal i = 2a;", (1, 44), "residues"),
        ("R = GF(2)[x]; ideal(x/2)", (1, 22), "inverse"),
    ]);
}

#[test]
fn two_readings() {
    assert_refused(&[
        ("xy, yz", (1, 1), "--vars"),
        ("t^2, cost", (1, 6), "--vars"),
        ("| x_1^2foo x_2 |", (1, 8), "--vars"),
        ("x*y, xy^2", (1, 6), "--vars"),
        ("x2*y, x*y^3", (1, 1), "--vars"),
        ("x4, y4", (1, 1), "--vars"),
        ("x1x2, x2x3", (1, 1), "--vars"),
        ("QQ[a,b,ab,c,bc]; ideal(abc)", (1, 24), "more than one way"),
        ("x*y y*z", (1, 4), "`,` between"),
        ("ideal(x, y\nz)", (1, 11), "line break"),
        ("2 2\n5 0\n0 7", (1, 1), "--from rows or --from 4ti2"),
        ("0 3", (1, 1), "--from rows or --from 4ti2"),
        ("0,1,2\n4,0,0", (1, 1), "pandas"),
        ("x;y\n1.000;2", (2, 1), "thousands"),
        ("2   3\no2 = ideal (x , y )", (1, 1), "toString"),
        ("       2\nideal (x , y)", (1, 8), "toString"),
        ("        2\nideal (x , y )", (1, 9), "toString"),
        ("2   3\nx , y", (1, 1), "toString"),
        ("o1 = | a2b3c4d5e6f7g8h\n     -----------------\n     i2 a3 |", (1, 23), "wrapped"),
    ]);
}

#[test]
fn malformed_tables() {
    assert_refused(&[
        ("1 2 3\n4 5\n", (2, 1), "2 entries"),
        ("1,2,3\n4,,5\n", (2, 3), "empty"),
        ("x,y,z\n,0,0\n1,2,3\n", (2, 1), "empty"),
        ("x,y\nn/a,2\n1,2\n", (2, 1), "`n/a`"),
        ("x,y\n?,?\n1,2\n", (1, 1), "neither"),
        ("4,O,0\n1,2,3\n", (1, 3), "`O`"),
        ("x,y\n1,0\n1,q\n", (3, 3), "`q`"),
        ("x,y\n1,2\n#N/A,3\n", (3, 1), "#N/A"),
        ("x,y\n1,2,3\n", (1, 1), "header"),
        ("x,x\n1,2\n", (1, 1), "twice"),
        ("1 -2 3\n", (1, 3), "--initial"),
        ("2 3\n1 -2 3\n-1 2 0\n", (2, 3), "negative"),
        ("7,1.23457E+11\n", (1, 3), "rounded"),
        ("3 3\n1 2 3\n", (1, 1), "only 1 follow"),
        ("2 3\n4 0 0\n0 4 0\n2 1 3\n", (4, 1), "promised 2 rows"),
        ("2 3\n4 0 0\n0 4 0\n1 1 3\n", (4, 1), "promised 2 rows"),
        ("[[1, 2], [3]]", (1, 10), "1 entries"),
        ("[[1, 2], [3, 4]", (1, 1), "never closed"),
        ("[[1 2 ... 4]]", (1, 7), "left out"),
        ("{\"version\": 2, \"generators\": []}", (1, 13), "newer"),
        ("{\"generators\": [[1],}", (1, 21), "JSON"),
    ]);
}

#[test]
fn limits() {
    assert_refused(&[
        (&format!("x^{}", "9".repeat(100_001)), (1, 2), "limit"),
        (&format!("{}x{}", "[".repeat(9999), "]".repeat(9999)), (1, 65), "limit"),
        (&format!("x*{}x{}", "(".repeat(9999), ")".repeat(9999)), (1, 67), "limit"),
        (&"[".repeat(9999), (1, 65), "limit"),
        ("QQ[x_1..x_99999999999999999999999]; ideal(0)", (1, 4), "limit"),
        ("ring r=0,x(1..2000)(1..2000),dp;", (1, 10), "limit"),
        (&format!("[[{}]]", "1,".repeat(1_000_001)), (1, 2_000_003), "limit"),
        ("QQ[x_1..x_9999]; maxideal(2)", (1, 18), "limit"),
        ("1 1e999999\n", (1, 3), "limit"),
        ("9999999999 3\n1 2 3\n", (1, 1), "9999999999"),
    ]);
}

#[test]
fn bytes_that_are_no_text() {
    let message = |bytes: &[u8]| Reader::default().ideal(bytes).unwrap_err().to_string();
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    member.write_all(&vec![b' '; 1 << 24]).unwrap();
    let member = member.finish().unwrap();
    assert!(message(&member.repeat(65)).contains("limit"));
    assert!(message(&member[..100]).contains("cut off"));
    assert!(message(b"PK\x03\x04").contains("CSV"));
    assert!(message(b"x^2, y\0z").contains("line 1, column 7"));
    assert!(message(b" \n# nothing\n").contains("empty"));
}

#[test]
fn a_csv_file_with_only_a_header() {
    assert!(
        Reader::default().file_name("a.csv".as_ref()).ideal(b"x,y\n").unwrap_err().to_string().contains("--from csv")
    );
}

#[test]
fn findings_of_the_fuzzer() {
    assert!(Reader::default().ideal(b"i2 : ) I").is_err());
    assert_eq!(monideal_io::read_sets(b"L = {x}; y").unwrap().value.len(), 2);
    assert!(Reader::default().frobby_list("%r4x,}\n> ", true).unwrap().0.is_empty());
}

#[test]
fn a_remedy_is_data_and_the_input_is_never_taken_for_one() {
    let word = |remedy: Remedy| format!("<{remedy:?}>");
    let error = Reader::default().ideal(b"1 -2\n0 3\n4 1\n").unwrap_err();
    assert!(error.remedies().eq([Remedy::Initial]));
    assert!(error.to_string().contains("pass --initial or"));
    assert!(error.worded(&word).to_string().contains("pass <Initial> or"));

    let input = monideal_io::read_sets(b"a `--top b\nc `--top d\ne `--top f\n").unwrap();
    let start = "``--top` stands in every line, and was read as an element;";
    assert_eq!(input.notes, [format!("{start} --columns picks columns")]);
    assert_eq!(input.notes_worded(&word), [format!("{start} <Columns> picks columns")]);
}
