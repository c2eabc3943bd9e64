//! Every format holds every ideal, and users' names stay text.

use fastrand::Rng;
use monideal::{BigUint, Cut, Ideal, Monomials, Options, Search};
use monideal_io::{Format, Reader, Writer, default_names};

use crate::{PAPER, names, random_ideal, rows, written};

/// Rings of every kind of name, and lists with unused variables, the monomial 1, and exponents of any size.
fn for_random_lists(mut check: impl FnMut(&[String], &Monomials)) {
    let rings = [names("x y z w"), default_names(4), names("x_1 x_2 y_(1,2) y_(3,1)"), names("alpha cost r1c1 R")];
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let variables = &rings[rng.usize(..rings.len())][..rng.usize(1..=4)];
        let mut list = Monomials::new(variables.len());
        for _ in 0..rng.usize(..5) {
            list.push(
                (0..variables.len()).map(|k| (k, BigUint::from(rng.u32(..4)) << [0, 0, 0, 31, 200][rng.usize(..5)])),
            );
        }
        check(variables, &list);
    }
}

/// Reads back in the same ring. A format that renames is read in the ring that it declares.
fn reader(format: Format, variables: &[String], writer: &Writer) -> Reader {
    let reader = Reader::default().format(format);
    if writer.note().is_none() { reader.variables(variables).unwrap() } else { reader }
}

#[test]
fn ideals_survive_every_format() {
    for_random_lists(|variables, list| {
        for &format in Format::ALL.iter().filter(|&&format| format != Format::Rows || !list.is_empty()) {
            let writer = Writer::generators(format, variables);
            let text = written(|out| writer.monomials(list, out));
            let read = reader(format, variables, &writer)
                .ideal(text.as_bytes())
                .unwrap_or_else(|error| panic!("{format}\n{text}\n{error}"));
            assert_eq!(read.value, *list, "{format}\n{text}");
            // A format that declares its ring needs no flags at all.
            if ![Format::Text, Format::Latex, Format::Rows, Format::Csv].contains(&format) {
                let detected = Reader::default()
                    .ideal(text.as_bytes())
                    .unwrap_or_else(|error| panic!("{format}\n{text}\n{error}"));
                assert_eq!(detected.value, *list, "{format}\n{text}");
            }
        }
    });
}

#[test]
fn decompositions_survive_every_format() {
    for_random_lists(|variables, list| {
        let components = Ideal::new(list.clone()).irreducible_decomposition().unwrap();
        for &format in Format::ALL {
            let writer = Writer::components(format, variables);
            let text = written(|out| writer.rows(&components, None, out));
            let read = reader(format, variables, &writer).components(text.as_bytes(), false);
            assert_eq!(
                read.unwrap_or_else(|error| panic!("{format}\n{text}\n{error}")).value,
                components.to_monomials(),
                "{format}\n{text}"
            );
        }
    });
}

/// The tables of the fast writer against the plain one: every cell type, slot size and width.
#[test]
fn packed_rows_are_written_like_lists() {
    let rng = &mut Rng::with_seed(1);
    for (n, p, top) in
        [(0, 0, 1), (3, 9, 4), (7, 3, 1), (9, 4, 1), (64, 2, 1), (65, 2, 1), (600, 1, 1), (600, 1, 9), (2, 9, u32::MAX)]
    {
        let staircase = |steps: u64| {
            Ideal::from_rows((0..=steps).map(|x| [0, if x < steps { x } else { 1 << 40 }, 0, steps - x, 0]))
        };
        let steps = [300, 33_000][usize::from(n == 0)];
        let of_many_digits = Ideal::from_rows((0..=steps).map(|x| [x * x * 3, steps - x]));
        for ideal in [random_ideal(rng, n, p, top), staircase(2 * steps), of_many_digits] {
            for (length, &format) in
                [1, 9, 20, 40, 70].into_iter().cycle().zip(Format::ALL).chain([(5, &Format::Text), (7, &Format::Text)])
            {
                let variables: Vec<String> =
                    (0..ideal.variables()).map(|k| format!("{}{k}", "q".repeat(length))).collect();
                for writer in [Writer::components(format, &variables), Writer::generators(format, &variables)] {
                    let (search, options) = (Search::components(&ideal), Options::default().threads(1));
                    let packed = search.collect(&options).unwrap().complete().unwrap();
                    let expected = written(|out| writer.monomials(&packed.to_monomials(), out));
                    assert!(written(|out| writer.rows(&packed, None, out)) == expected, "{format} in {n} variables");
                    assert!(
                        written(|out| writer.stream(&search, &options, out)) == expected,
                        "{format} in {n} variables"
                    );
                }
            }
        }
    }
}

/// Long runs go on with a table for pairs of columns.
#[test]
fn many_rows_of_few_ranks_are_written_like_lists() {
    for (n, degree, length) in [(7, 12, 1), (8, 10, 5), (9, 8, 12)] {
        let unit_vector = |variable| (0..n).map(move |other| u32::from(other == variable));
        let power = Ideal::from_rows((0..n).map(unit_vector)).power(degree, &Options::default()).unwrap();
        let rows = power.irreducible_decomposition().unwrap();
        let variables: Vec<String> = (0..n).map(|k| format!("{}{k}", "q".repeat(length))).collect();
        for format in [Format::Text, Format::Latex, Format::Csv] {
            let writer = Writer::components(format, &variables);
            let expected = written(|out| writer.monomials(&rows.to_monomials(), out));
            assert!(written(|out| writer.rows(&rows, None, out)) == expected, "{format} in {n} variables");
        }
    }
}

#[test]
fn lists_of_ideals_survive_the_formats_that_have_them() {
    let (variables, ideals) =
        (names("x y z"), [Monomials::from_rows(PAPER), Monomials::new(3), Monomials::from_rows([[0u32; 3]])]);
    for &format in Format::ALL {
        let (writer, mut text) = (Writer::generators(format, &variables), Vec::new());
        let is_written = writer.ideals(ideals.iter(), &mut text).is_ok();
        assert_eq!(is_written, ![Format::Rows, Format::Csv].contains(&format));
        if is_written {
            assert_eq!(Reader::default().ideals(&text).unwrap().value, ideals, "{}", String::from_utf8_lossy(&text));
        }
    }
}

#[test]
fn names_never_become_code() {
    let variables = ["x]; run \"boom\"; --", "=cmd()", "\\input{x}", "exit", "I", "v1", "a\nb"].map(String::from);
    let list = Monomials::from_rows([[1u32, 2, 3, 4, 5, 6, 7]]);
    for &format in Format::ALL.iter().filter(|&&format| format != Format::Rows) {
        let writer = Writer::generators(format, &variables);
        let text = written(|out| writer.monomials(&list, out));
        let read =
            Reader::default().format(format).ideal(text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(read.variables.len(), 7, "{text}");
        if format == Format::Json {
            assert_eq!((&read.variables[..], writer.note()), (&variables[..], None));
        } else {
            assert!(
                writer.note().is_some()
                    && !text.contains("cmd")
                    && !text.contains("\\input")
                    && (format == Format::Csv || !text.contains("boom")),
                "{text}"
            );
        }
        assert!(![Format::Macaulay2, Format::Singular].contains(&format) || !text.contains("exit"), "{text}");
    }
}

#[test]
fn a_result_that_was_cut_short_says_so() {
    let components = Ideal::from_rows(PAPER).irreducible_decomposition().unwrap();
    for &format in Format::ALL {
        let text =
            written(|out| Writer::components(format, &names("x y z")).rows(&components, Some(Cut::Timeout), out));
        let read =
            Reader::default().components(text.as_bytes(), false).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert!(
            read.notes.concat().contains("cut short") && rows(&read.value) == rows(&components.to_monomials()),
            "{text}"
        );
    }
}

#[test]
fn polynomials() {
    let numerator = Ideal::from_rows([[1u32, 1, 0], [1, 0, 1], [0, 1, 1]])
        .multigraded_hilbert_numerator(&Options::default())
        .unwrap();
    let text = |format| written(|out| Writer::generators(format, &names("x y z")).polynomial(&numerator, out));
    assert_eq!(text(Format::Text), "1 - y*z - x*z - x*y + 2*x*y*z\n");
    assert_eq!(text(Format::Csv), "coefficient,x,y,z\n1,0,0,0\n-1,0,1,1\n-1,1,0,1\n-1,1,1,0\n2,1,1,1\n");
    let json: serde_json::Value = serde_json::from_str(&text(Format::Json)).unwrap();
    assert_eq!(json["terms"][1], serde_json::json!([-1, [0, 1, 1]]));
}
