//! Input as people have it.

use std::io::Write;

use monideal_io::{Format, Reader, parse_monomial, parse_variables};

use crate::{names, rows};

/// The generators x²y and yz³, in whatever names.
const TWO: &str = "2 1 0; 0 1 3";

#[track_caller]
fn assert_reads(reader: &Reader, text: impl AsRef<[u8]>, variables: &str, expected: &str) {
    let shown = String::from_utf8_lossy(text.as_ref());
    let input = reader.ideal(text.as_ref()).unwrap_or_else(|error| panic!("{shown}\n{error}"));
    assert_eq!((input.variables, rows(&input.value)), (names(variables), expected.into()), "{shown}");
}

#[track_caller]
fn assert_all(variables: &str, texts: &[&str]) {
    texts.iter().for_each(|text| assert_reads(&Reader::default(), text, variables, TWO));
}

#[test]
fn typed_monomials() {
    assert_all(
        "x y z",
        &[
            "x^2*y, y*z^3",
            "```m2\nx^2*y, y*z^3\n```",
            "x^2 * y\ny * z ^ 3\n",
            "x**2*y; z**3*y;",
            "x^2 y, y z^3",
            "x^2y,\tyz^3,",
            "x^2*y\ty*z^3",
            "(x^2*y, y*z^3)",
            "I = <x^2*y,\n  y*\n  z^3>",
            "{x*x*y, y*z^(3)}",
            "[\n  x^2*y\n  y*z^3\n]",
            "[\"x^2*y\", \"y*z^3\"]",
            "\"x^2*y\",\"y*z^3\"",
            "-2/3*x^2*y, 0, 1.5 y*z^3*x^0, 0*x",
            "(x)^2*y, y*(z*z)^1*z",
            "x²·y, y·z³",
            "⟨x²y, yz³⟩",
            "# first\nx^2*y % second\n/* a\nb */ y*z^3 // third\n-- fourth",
            "My favourite ideal\n\nx^2*y\ny*z^3",
            "generators\nx^2*y\ny*z^3",
        ],
    );
    assert_all("alpha beta gamma", &["alpha^2*beta, beta*gamma^3", r"\langle \alpha^2\beta, \beta\gamma^{3} \rangle"]);
    assert_all("x2 x9 x10", &["x2^2*x9, x9*x10^3", "x2^2x9, x9x10^3"]);
    assert_all("x_1 x_2 x_3", &["x_1^2*x_2, x_2*x_3^3", "x₁²x₂, x₂x₃³", "x_{1}^{2}x_{2}, x_2x_{3}^{3}"]);
    assert_all("cost price time", &["cost^2*price, price*time^3"]);
}

#[test]
fn from_a_paper() {
    assert_all(
        "x y z",
        &[
            r"$I = \langle x^2y,\, yz^{3} \rangle$.",
            r"\[ I_{2} = \left( x^{2} y, y z^{3} \right) \]",
            r"I=\langle x^2 \cdot y, \\ y \cdot z^3\rangle",
            r"\begin{equation} (x^2y, yz^3) \subset \mathbb{K}[x,y,z] \end{equation}",
        ],
    );
    assert_reads(
        &Reader::default(),
        r"\langle x_1x_3 \rangle \subseteq R = k[x_1,\ldots,x_4]",
        "x_1 x_2 x_3 x_4",
        "1 0 1 0",
    );
}

#[test]
fn macaulay2() {
    assert_all(
        "x y z",
        &[
            "R=QQ[x,y,z];I=monomialIdeal(x^2*y,y*z^3);",
            "needsPackage \"Binomials\"\nkk[x..z]\nI = ideal {x^2*y, y*z^3}\ntoString I",
            "S = ZZ/101[x,y,z, MonomialOrder=>Lex, Degrees=>{1,2,\n3}]\nideal(x^2*y, 202*x, y*z^3)",
            "R = QQ[x,y,z]\nI = monomialIdeal matrix {{x^2*y, y*z^3}}",
            "R = QQ[x,y,z]; L = {x^2*y, y*z^3}; I = ideal L",
            "ideal\"x2y,yz3\"",
            "monomialIdeal (x^2*y,y*z^3)",
            "| x2y yz3 |",
            "o3 = monomialIdeal (x^2*y,y*z\n     ------------------------------------------------------------\n     ^3)",
            "i1 : R = QQ[x,y,z]\n\no1 = R\n\no1 : PolynomialRing\n\ni2 : I = ideal(x^2*y,\n         y*z^3)\n\n             2      3\no2 = ideal (x y, y*z )\n\no2 : Ideal of R\n\ni3 : ",
            "i7 : toString I\n\no7 = ideal(x^2*y,y*z^3)\n",
        ],
    );
    assert_all("x_(1,1) x_(1,2) x_(1,3)", &["QQ[x_(1,1)..x_(1,3)]; ideal(x_(1,1)^2*x_(1,2), x_(1,2)*x_(1,3)^3)"]);
    assert_reads(&Reader::default(), "R = QQ[b,a]; I = monomialIdeal(a, 1_R)", "b a", "0 1; 0 0");
}

#[test]
fn singular() {
    assert_all(
        "x y z",
        &[
            "LIB \"primdec.lib\";\nring r = 0,(x,y,z),dp;\nideal i = x2y, yz3;\ni;",
            "ring r = (7,a),(x,y,z),(c,lp); ideal i = x^2*y,\n7*x, y*z^3;",
            "i[1]=x2y\ni[2]=yz3",
            "> ring r=0,(x,y,z),dp;\n> ideal i=x2y,\n. yz3;\n> i;\ni[1]=x2y\ni[2]=yz3\n> ",
            "> j;\nj[1]=x2y\nj[2]=yz3\n> ",
        ],
    );
    assert_all(
        "x(1) x(2) x(3)",
        &["_[1]=x(1)^2*x(2)\n_[2]=x(2)*x(3)^3", "ring r=0,x(1..3),dp; ideal i=x(1)^2*x(2),x(2)*x(3)^3;"],
    );
    // Singular reads the word before the power.
    assert_reads(&Reader::default(), "ring r=0,(x,y),dp; ideal i=xy^2, x2^3;", "x y", "2 2; 6 0");
}

#[test]
fn cocoa_and_sage() {
    assert_all(
        "x y z",
        &[
            "use P ::= QQ[x,y,z], DegRevLex;\nI := ideal(P, [x^2*y, y*z^3]);",
            "Use R ::= Q[x,y,z]; I := Ideal(x^2y, yz^3);",
            "sage: R.<x,y,z> = PolynomialRing(QQ, order='lex')\nsage: I = R.ideal([x^2*y,\n....: y*z^3])\nsage: I\nIdeal (x^2*y, y*z^3) of Multivariate Polynomial Ring in x, y, z over Rational Field",
            "R.<x,y,z> = QQ[]\nI = (x^2*y, y*z^3)*R",
            "R = PolynomialRing(GF(5), 'x,y,z', order='lex')\nx, y, z = R.gens()\nI = R*(x^2*y, y*z^3)",
            "R = QQ['x','y','z']; R.inject_variables(); I = Ideal([x**2*y, y*z**3])",
        ],
    );
    assert_all("x0 x1 x2", &["R = PolynomialRing(QQ, 3, 'x')\nI = R.ideal(x0^2*x1, x1*x2^3)"]);
    assert_reads(
        &Reader::default(),
        "Ideal (a^2) of Multivariate Polynomial Ring in b, a over Finite Field of size 2",
        "b a",
        "0 2",
    );
}

#[test]
fn matrices() {
    assert_all(
        "x1 x2 x3",
        &[
            "2 3\n2 1 0\n0 1 3\n",
            "2 3\n2 1 0 0\n1 3",
            "  2\t1  0 \n\n0 1 3 # a comment\n",
            "2,1,0\n0,1,3",
            "2, 1, 0;\n0, 1, 3;",
            "2,0;1,0;0,0\n0,0;1,0;3,0",
            "2.000 1.000 0.000\n0.000 1.000 3.000",
            "2e0 +1 -0.0\n0 1.0 0.3e1",
            "\"2\",\"1\",\"0\",\n\"0\",\"1\",\"3\",",
            ",0,1,2\n0,2,1,0\n1,0,1,3",
            "   0  1  2\n0  2  1  0\n1  0  1  3",
            "2 & 1 & 0 \\\\\n0 & 1 & 3",
            "[[2,1,0],[0,1,3]]",
            "[[2. 1. 0.]\n [0. 1. 3.]]",
            "A = np.array([[2, 1, 0],\n       [0, 1, 3]], dtype=uint8)",
            "[2 1 0]\n[0 1 3]",
            "[2 1 0; 0 1 3]",
            "matrix {{2,1,0},{0,1,3}}",
            "[(2, 1, 0), (0, 1, 3)]",
        ],
    );
    assert_all(
        "a b c",
        &[
            "2 3\n2 1 0\n0 1 3\na b c",
            "a b c\n2 1 0\n0 1 3",
            "sep=;\nA title;;\n;;\na;b;c\n2;1;0\n;;\n0;1;3",
            ",,a,b,c\n,,2,1,0\n,,0,1,3",
            "name,a,b,c\nfirst,2,1,0\nsecond,0,1,3",
            "| a | b | c |\n|---|--:|---|\n| 2 | 1 | 0 |\n| 0 | 1 | 3 |",
            r#"{"variables": ["a", "b", "c"], "generators": [[2, 1, 0], [0, 1, 3]]}"#,
        ],
    );
}

#[test]
fn lists_whose_name_says_that_they_are_no_exponents() {
    for text in ["facets:=[ [ 1, 2 ], [ 2, 3 ], [ 3 ] ];", "K = SimplicialComplex([[1, 2], [2, 3]])"] {
        assert_reads(&Reader::default(), text, "x1 x2 x3", "1 0 1");
    }
    assert!(Reader::default().ideal(b"sets = [[2, 1], [2, 3]]").unwrap().notes[0].contains("--from facets"));
    assert_reads(&Reader::default(), "matrix {{1}}", "", "");
    assert!(Reader::default().ideal(b"matrix {{0}}").unwrap().value.is_empty());
}

#[test]
fn a_first_row_that_may_be_a_header() {
    let reader = Reader::default();
    // It is redundant as a generator, so both readings are one ideal.
    assert_reads(&reader, "2 2\n2 0\n0 3\n", "x1 x2", "2 0; 0 3");
    assert_reads(&reader, "3 2\n5 0\n0 7\n", "x1 x2", "3 2; 5 0; 0 7");
    assert_reads(&reader.clone().format(Format::Rows), "2 2\n5 0\n0 7\n", "x1 x2", "2 2; 5 0; 0 7");
    assert_reads(&reader.clone().file_name("a.mat".as_ref()), "2 2\n5 0\n0 7\n", "x1 x2", "5 0; 0 7");
    let long = reader.ideal(format!("200 2\n{}", "900 900\n".repeat(200)).as_bytes()).unwrap();
    assert!(long.value.len() == 200 && long.notes[0].contains("--from rows"));
}

#[test]
fn groebner_bases() {
    for reader in [Reader::default().initial_ideal(), Reader::default().file_name("lattice.gro.gz".as_ref())] {
        assert_reads(&reader, "2 3\n2 1 -5\n-1 1 3\n", "x1 x2 x3", TWO);
    }
    let unmistakable = Reader::default().ideal(b"4 3\n-1 2 0\n-3 0 4\n-2 1 1\n-9 5 -1\n").unwrap();
    assert!(
        rows(&unmistakable.value) == "0 2 0; 0 0 4; 0 1 1; 0 5 0" && unmistakable.notes[0].contains("initial ideal")
    );
}

#[test]
fn encodings() {
    let text = "x²*y,\r\ny*z³\r";
    let utf16 = |mark: &[u16], bytes: fn(u16) -> [u8; 2]| {
        mark.iter().copied().chain(text.encode_utf16()).flat_map(bytes).collect::<Vec<u8>>()
    };
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&utf16(&[0xfeff], u16::to_le_bytes)).unwrap();
    let latin = text.chars().map(|c| c as u8).collect();
    let marked = format!("\u{feff}{text}").into_bytes();
    for bytes in [
        marked,
        latin,
        packed.finish().unwrap(),
        utf16(&[0xfeff], u16::to_be_bytes),
        utf16(&[], u16::to_le_bytes),
        utf16(&[], u16::to_be_bytes),
    ] {
        assert_reads(&Reader::default(), bytes, "x y z", TWO);
    }
}

#[test]
fn compressed_files_of_one_member_or_several() {
    let members: [&[u8]; 3] = [
        include_bytes!("../fixtures/packed/ideal.xz"),
        include_bytes!("../fixtures/packed/ideal.bz2"),
        include_bytes!("../fixtures/packed/ideal.zst"),
    ];
    for member in members {
        assert_reads(&Reader::default(), member, "x y z", TWO);
        assert_reads(&Reader::default(), member.repeat(2), "x y z", &[TWO, TWO].join("; "));
        let mut damaged = member.to_vec();
        damaged[member.len() / 2] ^= 1;
        for bytes in [&member[..member.len() - 2], &damaged] {
            assert!(Reader::default().ideal(bytes).unwrap_err().to_string().contains("damaged or cut off"));
        }
    }
}

#[test]
fn given_variables_settle_words_and_order() {
    let given = |list: &str| Reader::default().variables(&parse_variables(list).unwrap()).unwrap();
    assert_reads(&given("x,y,z"), "x2y, yz3", "x y z", TWO);
    assert_reads(&given("xy,z"), "xy, z^2", "xy z", "1 0; 0 2");
    assert_reads(&given("z,x,w"), "R = QQ[x,y,z]; ideal(x*z^2)", "z x w", "2 1 0");
    assert_reads(&given("b,a"), "a,b\n1,2", "b a", "2 1");
    assert_reads(&given("t_1..t_3"), "2 1 0\n0 1 3", "t_1 t_2 t_3", TWO);
    assert_eq!(parse_monomial("y*x^3", &names("x y z")).unwrap(), parse_monomial("3,1,0", &names("x y z")).unwrap());
}

#[test]
fn decompositions_from_other_programs() {
    let reader = Reader::default().variables(&names("x y z")).unwrap();
    for text in [
        "<x^2, z^3>\n<y>\n",
        "(x^2, z^3) ∩ (y)",
        r"\langle x^2, z^3 \rangle \cap \langle y \rangle",
        "{monomialIdeal (x^2,z^3), monomialIdeal y}",
        "intersect(ideal(x^2,z^3), ideal(y))",
        "[1]:\n   _[1]=x2\n   _[2]=z3\n[2]:\n   _[1]=y\n",
        "R = QQ[x, y, z];\nI = monomialIdeal(\n x^2,\n z^3\n);\nI = monomialIdeal(\n y\n);\n",
        "2 3\n 2 0 0\n 0 0 3\n1 3\n 0 1 0\n",
        "x^2*z^3, y",
        "2 0 3\n0 1 0",
    ] {
        let input = reader.components(text.as_bytes(), false).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(rows(&input.value), "2 0 3; 0 1 0", "{text}");
    }
}

#[test]
fn version_1_of_the_json_format() {
    let input = Reader::default().components(include_bytes!("../fixtures/components-1.json"), false).unwrap();
    assert_eq!((input.variables, rows(&input.value)), (names("x y"), "1 0; 100000000000000000000 1".into()));
}
