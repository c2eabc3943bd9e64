//! The detector: a file is the same thing to every reader, and what is not read is refused by its name.

use std::io::Write;
use std::path::Path;

use monideal_io::{Reader, SetFormat, SetReader, read_points, read_sets};

use crate::{names, rows};

#[track_caller]
fn assert_refused_by_all(bytes: &[u8], name: &str) {
    let errors = [Reader::default().ideal(bytes).map(drop), read_sets(bytes).map(drop), read_points(bytes).map(drop)];
    for error in errors {
        let said = error.expect_err(name).to_string();
        assert!(said.contains(name), "{said}");
    }
}

#[test]
fn known_kinds_are_refused_by_name() {
    for (text, name) in [
        ("<!DOCTYPE html>\n<html><body>404</body></html>", "HTML"),
        ("<?xml version=\"1.0\"?>\n<graphml><graph/></graphml>", "GraphML"),
        ("<sbml>\n<model/>\n</sbml>", "XML"),
        ("// made by dot\nstrict digraph \"a b\"\n{\n 1 -> 2\n}", "DOT"),
        ("Creator \"igraph\"\ngraph\n[\n node [ id 1 ]\n]", "GML"),
        ("% karate\n*Vertices 2\n*Edges\n1 2", "Pajek"),
        ("{\"cells\": [{\"cell_type\": \"code\"}]}", "notebook"),
        ("c hitting set\nh 1 2 0\n1 -1 0\n1 -2 0", "wcnf"),
        ("s td 1 2 2\nb 1 1 2", "tree decomposition"),
        ("\\ cover\nMinimize\n obj: x + y\nSubject To\n c: x + y >= 1\nEnd", "linear programme"),
        ("OFF\n3 1 0\n0 0 0", "mesh"),
        ("sets:\n  - [1, 2]", "YAML"),
        ("&DI?AO?", "digraph6"),
        ("%PDF-1.4\n1 0 obj", "PDF"),
    ] {
        assert_refused_by_all(text.as_bytes(), name);
    }
    assert_refused_by_all(b"\x89PNG\r\n\x1a\n", "PNG");
    assert_refused_by_all(&[&[b'a'; 257][..], b"ustar\0"].concat(), "tar");
    assert_refused_by_all(b"\x9c\x01\xfe 1 2\n", "binary");
    assert_eq!(read_sets(b"RDX TNT\nOFF graph").unwrap().value.len(), 2);
}

#[test]
fn a_graph_is_its_edge_ideal_with_its_isolated_vertices() {
    for (text, variables) in [
        ("c-----\ncomment\np edge 4 2\ne 1 2\ne 2 4", "x1 x2 x3 x4"),
        ("p td 4 2\n1 2\n2 4", "x1 x2 x3 x4"),
        ("p cnf 4 2\n1 2 0\n2 4 0", "x1 x2 x3 x4"),
        ("%%MatrixMarket matrix coordinate real symmetric\n4 4 2\n2 1 0.5\n4 2 7", "x1 x2 x3 x4"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 4 4\n1 1\n2 2\n1 2\n2 4", "x1 x2 x3 x4"),
        (">>graph6<<Ca\n", "x0 x1 x2 x3"),
        (":CfN", "x0 x1 x2 x3"),
    ] {
        let named = Reader::default().file_name(Path::new(if text == ":CfN" { "a.s6.gz" } else { "" }));
        let input = named.ideal(text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!((input.variables, rows(&input.value)), (names(variables), "1 1 0 0; 0 1 0 1".into()), "{text}");
        assert!(read_points(text.as_bytes()).is_err(), "{text}");
    }
    let edges = Reader::default().edges(SetReader::default()).ideal(b"a b\nb 7").unwrap();
    assert_eq!((edges.variables, rows(&edges.value)), (names("x7 a b"), "0 1 1; 1 0 1".into()));
    assert_eq!(rows(&Reader::default().ideal(br#"{"edges": [[1, 2], [2, 3]]}"#).unwrap().value), "1 1 0; 0 1 1");
    assert_eq!(rows(&Reader::default().ideal(br#"{"facets": [[1, 2], [2, 3]]}"#).unwrap().value), "1 0 1");
}

/// The examples of nauty's description of the two formats.
#[test]
fn graph6_and_sparse6() {
    let edges = |text: &str| rows(&Reader::default().ideal(text.as_bytes()).unwrap().value);
    assert_eq!(edges("DQc"), "1 0 1 0 0; 0 1 0 1 0; 1 0 0 0 1; 0 0 0 1 1");
    assert_eq!(edges(":Fa@x^"), "1 1 0 0 0 0 0; 1 0 1 0 0 0 0; 0 1 1 0 0 0 0; 0 0 0 0 0 1 1");
    let complete = format!("~?@?{}", "~".repeat(64 * 63 / 12));
    assert_eq!(read_sets(complete.as_bytes()).unwrap().value.len(), 64 * 63 / 2);

    let word = read_sets(b"Dog").unwrap();
    assert!(word.variables == ["Dog"] && word.notes[0].contains("--from graph6"));
    assert!(read_sets(b"Fuse").unwrap().notes.is_empty());
    let given = SetReader::default().format(SetFormat::Graph6);
    assert_eq!(given.sets(b"Dog").unwrap().value.len(), 4);
    for (text, cause) in [("DQ", "take 2 characters"), ("D Q", "no character"), ("DQc\nDQc", "several"), ("~?", "cut")]
    {
        assert!(given.sets(text.as_bytes()).unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn a_p_line_is_understood_or_refused() {
    for (text, cause) in
        [("p edge 4 1 2\ne 1 2", "not understood"), ("p hs 4\n1 2", "not understood"), ("p wcnf 2 1 9", "wcnf")]
    {
        assert!(read_sets(text.as_bytes()).unwrap_err().to_string().contains(cause), "{text}");
    }
    assert_eq!(read_sets(b"p q r\np q 1").unwrap().variables, names("1 p q r"));
}

#[test]
fn matrix_market_has_exponents_and_points_by_columns() {
    let array = b"%%MatrixMarket matrix array integer general\n%\n2 3\n3\n1\n0\n1\n2\n5\n";
    assert_eq!(rows(&Reader::default().ideal(array).unwrap().value), "3 0 2; 1 1 5");
    let values: Vec<String> = read_points(array).unwrap().value.values.iter().map(ToString::to_string).collect();
    assert_eq!(values, names("3 0 2 1 1 5"));
    let symmetric = b"%%MatrixMarket matrix array integer symmetric\n2 2\n3\n1\n2\n";
    assert_eq!(rows(&Reader::default().ideal(symmetric).unwrap().value), "3 1; 1 2");
}

#[test]
fn padded_gzip_and_skippable_zstd_frames() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(b"a b\n").unwrap();
    let gzip = gzip.finish().unwrap();
    assert_eq!(read_sets(&[&gzip[..], &gzip, &[0; 512]].concat()).unwrap().value.len(), 2);
    assert!(read_sets(&[&gzip[..], &[0, 0, 7]].concat()).is_err());

    let frame = ruzstd::encoding::compress_to_vec(&b"a b\n"[..], ruzstd::encoding::CompressionLevel::Fastest);
    let skippable = b"\x50\x2a\x4d\x18\x04\0\0\0size";
    assert_eq!(read_sets(&[skippable, &frame[..], skippable, &frame].concat()).unwrap().value.len(), 2);
    assert!(read_sets(&skippable[..10]).is_err());
}

#[test]
fn complexes_and_graphs_in_code_give_their_ideals() {
    for (text, generators) in [
        ("sage: K = SimplicialComplex([[1,2],[2,3]])\nsage: K.f_vector()", "1 0 1"),
        ("band:=SC([[1,2],[2,3]]);", "1 0 1"),
        ("G = nx.Graph([('a','b'),('b','c')])", "1 1 0; 0 1 1"),
        ("g1 (a, b),\ng2 (b, c).", "1 1 0; 0 1 1"),
        ("A = {1,2}\nB = {2,3}", "1 1 0; 0 1 1"),
    ] {
        let input = Reader::default().ideal(text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(rows(&input.value), generators, "{text}");
    }
    let notes = |text: &str| Reader::default().ideal(text.as_bytes()).unwrap().notes.join("\n");
    assert!(notes("1 2\n2 3\n3 4").contains("--from edges") && notes("{0 1 2}\n{1 2 3}").contains("--from facets"));
    assert!(notes("1 2\n2 1\n0 4").is_empty());
    assert_eq!(Reader::default().ideals(b"I = (x, y)\nJ = (y, z)").unwrap().value.len(), 2);
}
