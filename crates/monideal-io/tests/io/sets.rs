//! Sets in the files of other programs.

use monideal_io::{SetFormat, SetReader};

use crate::names;

const PATH: &str = "1 2|2 3|3 4";

/// The sets as text, and all the notes.
#[track_caller]
fn read(reader: &SetReader, text: &str) -> (String, String) {
    let input = reader.sets(text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let set = |set: monideal::Monomial| {
        set.powers().map(|(element, _)| &*input.variables[element]).collect::<Vec<_>>().join(" ")
    };
    (input.value.iter().map(set).collect::<Vec<_>>().join("|"), input.notes.join("\n"))
}

#[test]
fn files_that_say_what_they_are() {
    for text in [
        "c a path\np hs 4 3\n1 2\n2 3\nc more\n3 4\n",
        "p td 4 3\n1 2\n2 3\n3 4",
        "p edge 4 6\ne 1 2\ne 2 3\ne 3 4",
        "p cnf 4 3\n1 2 0 2\n3 0\n3 4 0",
        "%%MatrixMarket matrix coordinate real symmetric\n% a path\n4 4 4\n2 1 .5\n3 2 1\n4 1 0.0\n4 3 2",
        "%%MatrixMarket matrix coordinate pattern general\n3 4 6\n1 1\n2 2\n1 2\n2 3\n3 3\n3 4",
        "%%MatrixMarket matrix array integer general\n3 4\n1\n0\n0\n1\n1\n0\n0\n1\n1\n0\n0\n1",
        "1 2 {}\n2 3 {}\n3 4 {'weight': 2}",
        r#"{"name": "path", "sets": [[1, 2], [2, 3], ["3", 4]]}"#,
        r#"{"nodes": [], "links": [{"source": 1, "target": 2}, {"source": 2, "target": 3}, {"source": 3, "target": 4}]}"#,
        "edges:=[ [ 1, 2 ], [ 2, 3 ],\n  [ 3, 4 ] ];",
        "[frozenset({1, 2}), frozenset({2, 3}), frozenset({3, 4})]",
        "array([[1, 2],\n       [2, 3],\n       [3, 4]], dtype=int32)",
        "sep=;\n1;2\n2;3\n3;4",
        "1e0 2\n\x1b[1;32m2\x1b[0m 3\n3 4",
        "% KONECT\n1\t2\n2\t3\n3\t4",
        "1,2,\n2.0,3.0\n,3.0,4",
        "1,0;2,0\n2,0;3,0\n3,0;4,0",
        "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n3.000e+00 4.000e+00",
        "| 1 | 2 |\n|---|---|\n| 2 | 3 |\n| 3 | 4 |",
    ] {
        for line_end in ["\n", "\r\n", "\r"] {
            assert_eq!(
                read(&SetReader::default(), &text.replace('\n', line_end)),
                (PATH.into(), String::new()),
                "{text}"
            );
        }
    }
}

#[test]
fn another_reading_gets_a_note() {
    for (text, sets, note) in [
        ("1 1 0 0\n0 1 1 0\n0 0 1 1", PATH, "--from sets"),
        ("3 4\n1 1 0 0\n0 1 1 0\n0 0 1 1", PATH, "--from sets"),
        ("[[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]", PATH, "--from sets"),
        (",a,b,c\n0,True,False,True\n1,False,True,False", "a c|b", "--from sets"),
        ("0 1 1\n1 0 1\n1 1 0", "2 3|1 3|1 2", "adjacency"),
        ("source,target\n1,2\n2,3\n3,4", PATH, "header"),
        ("Source;Target;Weight\n1;2;7\n2;3;7\n3;4;1", PATH, "--columns"),
        (",0,1\n0,1,2\n1,2,3\n2,3,4", PATH, "counts the rows"),
        ("1 2 nan\n2 3 nan\n3 4 nan", PATH, "`nan`"),
        ("1|2\n2|3\n3|4", PATH, "--from sets"),
        (r#"{"a": [1, 2], "b": [2, 3], "c": [3, 4]}"#, PATH, "values"),
        ("p edge 2 1\nn 1 7\ne 1 2", "1 2", "--weights"),
        // These are read as they stand.
        ("5 2\n2 0 1\n2 1 4", "2 5|0 1 2|1 2 4", "--from sized"),
        ("3 4\n1 2\n2 3\n3 4", "3 4|1 2|2 3|3 4", "--header"),
        ("u,v\n1,2", "u v|1 2", "--header"),
        ("V1,V2\na,b", "V1 V2|a b", "--header"),
        ("0 1\n1 0", "0 1|0 1", "--from incidence"),
        ("1 1 0 a b\n0 1 1 c d", "0 1 a b|0 1 c d", "--from incidence"),
        ("1 2\n2 O\n3 4", "1 2|2 O|3 4", "`O`"),
        ("1 2 0\n2 3 0\n4 0", "0 1 2|0 2 3|0 4", "--from dimacs"),
        ("a b 0.5", "0.5 a b", "--columns 1,2"),
        ("a*b, b*c", "a*b b*c", "monomials"),
        ("3 2\n2\n1 3\n2", "2 3|2|1 3|2", "METIS"),
        ("a pp b\nb pp c\nc pp d", "a b pp|b c pp|c d pp", "`pp`"),
        ("A http://a 1\nB http://b 2", "1 A http://a|2 B http://b", "link"),
        ("e 1 2\ne 2 3", "1 2 e|2 3 e", "--from dimacs"),
        ("01 2\n1 3", "01 2|1 3", "leading zeros"),
        ("a b\nc,d", "a b|c d", "quotes"),
        ("a b\n# INCOMPLETE: the search was cut short after 1 result", "a b", "incomplete"),
    ] {
        let (found, notes) = read(&SetReader::default(), text);
        assert!(found == sets && notes.contains(note), "{text}\n{found}\n{notes}");
    }
}

#[test]
fn what_the_user_says_holds() {
    let given = |format| SetReader::default().format(format);
    for (reader, text, sets) in [
        (given(SetFormat::Sets), "1 1 0\n0 1 1", "0 1|0 1"),
        (given(SetFormat::Sets), "p hs 1 2", "1 2 hs p"),
        (given(SetFormat::Incidence), "0 1\n1 0", "2|1"),
        (given(SetFormat::Sized), "5 3\n2 0 1\n0\n1 4", "0 1||4"),
        (given(SetFormat::Dimacs), "1 2 0\n3 0", "1 2|3"),
        (given(SetFormat::Json), "[[\"a\\u00e9\", 1]]", "1 aé"),
        (SetReader::default().header(), "u v\n1 2", "1 2"),
        (SetReader::default().columns(&names("u 3")), "u,w,v\n1,7,2\n3,7", "1 2|3"),
    ] {
        assert_eq!(read(&reader, text), (sets.into(), String::new()), "{text}");
    }
}

#[test]
fn names_keep_their_spaces_and_indices() {
    for (text, elements) in [
        ("fan off,door open\nfuse", "door open/fan off/fuse"),
        ("fan off\tdoor\nfuse\tdoor", "door/fan off/fuse"),
        ("\"a,b\" c\n\"d e\" f", "a,b/c/d e/f"),
        ("x(1,2) x(2,3)\n{x(1,2), y}", "x(1,2)/x(2,3)/y"),
        ("1.0 2.0", "1.0/2.0"),
    ] {
        assert_eq!(SetReader::default().sets(text.as_bytes()).unwrap().variables.join("/"), elements);
    }
}

#[test]
fn files_that_are_not_what_they_say() {
    for (text, position, words) in [
        ("p hs 4 3\n1 2\n2 3", (1, 1), "cut off"),
        ("p hs 4 1\n1 5", (2, 3), "from 1 to 4"),
        ("p edge 4 1\n1 2 3", (2, 1), "no edge"),
        ("p cnf 2 1\n1 -2 0", (2, 3), "negated"),
        ("p cnf 2 1\n1 2", (2, 1), "end in 0"),
        ("p sp 2 1\na 1 2 7", (1, 3), "kind"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1", (2, 1), "cut off"),
        ("#N/A,2,3\n2,4", (1, 1), "#N/A"),
        ("1 2\n2 #REF!", (2, 1), "#REF!"),
        (r#"{"sets": [[1, [2]]]}"#, (1, 15), "a number or a name"),
        (r#"{"variables": ["x"], "generators": [[2]]}"#, (1, 1), "primes --minimal"),
    ] {
        let error = SetReader::default().sets(text.as_bytes()).unwrap_err();
        assert!(error.position() == Some(position) && error.to_string().contains(words), "{text}\n{error}");
    }
    assert!(SetReader::default().format(SetFormat::Sized).sets(b"2 1 2\n3 1 2").is_err());
}

#[test]
fn code_gives_its_one_list_of_lists() {
    for text in [
        "julia> D = simplicial_complex([[1,2],[2,3],[3,4]]);",
        "sage: K = SimplicialComplex([[1,2],[2,3],[3,4]])\nsage: K.minimal_nonfaces()\n{(1, 3), (1, 4), (2, 4)}",
        "import networkx as nx\n# not [[7, 8], [8, 9]]\nG = nx.Graph([(1, 2),\n  (2, 3), (3, 4)], name='a+b')\nprint(G)",
        "E = [1 2; 2 3; 3 4];",
        "In[1]:= sets = {{1, 2}, {2, 3}, {3, 4}}\n\nOut[1]= {{1, 2}, {2, 3}, {3, 4}}",
        "gap> c := SC([[1,2],[2,3],[3,4]]);;",
        "facets = [{1, 2}, {2, 3}, {3, 4}]\nprint(facets)",
        "h <- make_hypergraph(list(c(1, 2), c(2, 3), c(3, 4)))",
        "G = graph({1,2,3,4}, {{1,2},{2,3},{3,4}})",
        "3-element Vector{Set{Int64}}:\n Set([2, 1])\n Set([3, 2])\n Set([4, 3])",
        "julia> facets(K)\n3-element Vector{Vector{Int64}}:\n [1, 2]\n [2, 3]\n [3, 4]",
        "i7 : edges\n\no7 = {{1, 2}, {2, 3}, {3, 4}}\n\no7 : List",
    ] {
        assert_eq!(read(&SetReader::default(), text).0, PATH, "{text}");
    }
}

#[test]
fn sets_may_have_names() {
    for (text, note) in [
        ("% a path\ng1(1,2),\ng2(2,\n 3), g3(3,4).", ""),
        ("A = {1,2}, B = {2,3}\nC := [3,4];", "`A =`"),
        ("cut 1: 1 2\ncut 2: 2, 3\ncut 3: 3 4", "`cut 1:`"),
        ("1. 1 2\n2. 2 3\n3. 3 4", "`1.`"),
        ("first:\n 1 2\nsecond:\n 2 3\nthird:\n 3 4", "`first:`"),
        ("Minimal cut sets:\n1 2\n2 3\n3 4", "`Minimal cut sets:`"),
    ] {
        let (found, notes) = read(&SetReader::default(), text);
        assert!(
            found == PATH && notes.contains(note) && notes.is_empty() == note.is_empty(),
            "{text}\n{found}\n{notes}"
        );
    }
    assert_eq!(read(&SetReader::default(), "a: 1 2\nb:").0, "1 2|");
    assert!(read(&SetReader::default(), "1: 2 3\n2: 1\n3: 1").1.contains("adjacency"));
}

#[test]
fn other_code_and_prose_are_refused() {
    for (text, line, words) in [
        ("a b\nb -> c", 2, "operator"),
        ("x = 1\ny = 2", 1, "operator"),
        ("edge(1,2).\nedge(2,3).", 1, "statement"),
        ("name: pump\nsize: 3", 1, "key"),
        ("- a b\n- b c", 1, "operator"),
        ("a b\nprint(\"done\")", 2, "code"),
        ("def f(x):\n  return x", 1, "code"),
        ("R=QQ[x,y];I=ideal(x*y)", 1, "primes --minimal"),
        ("The file was not found.\nTry again", 1, "prose"),
        ("[[1, 2], [2, 3], ..., [8, 9]]", 1, "left out"),
        ("G = Graph([(1, 2), (2, 3)])\nG.add_edge(3, 4)", 1, "operator"),
        ("a = [[1, 2], [2, 3]]\nb = [[3, 4], [4, 5]]", 2, "operator"),
        ("G = Graph([(1, 2, 7), (2, 3, 7)])", 1, "two ends"),
        (">>> len(sets)\n3", 1, "session"),
    ] {
        let error = SetReader::default().sets(text.as_bytes()).map(drop).expect_err(text);
        assert!(error.position().unwrap().0 == line && error.to_string().contains(words), "{text}\n{error}");
        assert!(
            text.contains(['[', '(']) || SetReader::default().format(SetFormat::Sets).sets(text.as_bytes()).is_ok()
        );
    }
    let spectrum = SetReader::default().sets(b"1 1 0 0 -\n0 1 1 0 +").unwrap_err();
    assert!(spectrum.to_string().contains("--from incidence"));
}

#[test]
fn odd_names_are_data() {
    for (text, elements) in [
        ("EX_glc(e) PGI\nC++ age=30 age=[30,40)", "C++/EX_glc(e)/PGI/age=30/age=[30,40)"),
        ("EX_glc(e)\nEX_o2(e)", "EX_glc(e)/EX_o2(e)"),
        ("age = 30,sex = m\nage = 40,sex = m", "age = 30/age = 40/sex = m"),
        ("+ -\n- * main() std::map", "*/+/-/main()/std::map"),
        ("\"a -> b\" c\n\"x := 1\" c", "a -> b/c/x := 1"),
        ("['a -> b', 'c']", "a -> b/c"),
        ("import export\nchr1:100 St. Paul's", "Paul's/St./chr1:100/export/import"),
    ] {
        let input = SetReader::default().sets(text.as_bytes()).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(input.variables.join("/"), elements);
    }
}
