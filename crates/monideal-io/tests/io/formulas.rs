//! Formulas as text, and fault trees in Open-PSA's XML.

use monideal::{Options, Search};
use monideal_io::{Logic, ReadError, SetFormat, SetReader, read_probabilities};

fn read(reader: &SetReader, files: &[&str]) -> Result<monideal_io::Input<monideal_io::Model>, ReadError> {
    reader.model(&Vec::from_iter(files.iter().map(|text| text.as_bytes())))
}

#[track_caller]
fn cut_sets(reader: &SetReader, files: &[&str]) -> String {
    let (input, options) = (read(reader, files).unwrap_or_else(|error| panic!("{error}")), Options::default());
    let search = Search::minimal_solutions(&input.value.logic.into_formula(), None, &options).unwrap();
    let rows = search.collect(&options).unwrap().complete().unwrap();
    let names = |row| Vec::from_iter(rows.powers(row).map(|(element, _)| &*input.variables[element])).join(" ");
    let mut sets: Vec<String> = (0..rows.len()).map(names).collect();
    sets.sort();
    sets.join(", ")
}

#[track_caller]
fn assert_refused(reader: &SetReader, text: &str, line: Option<usize>, words: &str) {
    let error = read(reader, &[text]).expect_err(text);
    assert!(error.position().map(|(line, _)| line) == line && error.to_string().contains(words), "{error}");
}

#[test]
fn formulas_as_text() {
    for (text, expected) in [
        ("a & (b | c)", "a b, a c"),
        ("a | b & c", "a, b c"),
        ("atleast(2, a, b && c, d || a)", "a, b c d"),
        ("# pump\nlow = b |\n  c; top = a\n  & low\n", "a b, a c"),
        ("\"valve 1\" ∧ (x.y ∨ P-101)\n", "P-101 valve 1, valve 1 x.y"),
        ("g = a & true\ng | false", "a"),
    ] {
        assert_eq!(cut_sets(&SetReader::default(), &[text]), expected);
    }
    assert_eq!(cut_sets(&SetReader::default().top("g"), &["g = a | b\nh = g & c"]), "a, b");
    let deep = format!("{}a{}", "(b & ".repeat(100_000), ")".repeat(100_000));
    assert_eq!(cut_sets(&SetReader::default(), &[&deep]), "a b");
}

#[test]
fn tables_with_ampersands_stay_sets() {
    for text in ["Sales & Marketing,Finance\nFinance,Legal\n", "R&D x\nx y\n", "a|b\nb|c\n", "age=30 sex=f\n"] {
        assert!(matches!(read(&SetReader::default(), &[text]).unwrap().value.logic, Logic::Sets(_)), "{text}");
    }
}

#[test]
fn bad_formulas_are_refused_at_their_line() {
    let reader = SetReader::default().format(SetFormat::Formula);
    for (text, line, words) in [
        ("a &\n!b", Some(2), "NOT"),
        ("a & not b", Some(1), "NOT"),
        ("a ^ b", Some(1), "XOR"),
        ("a + b", Some(1), "`+` cannot stand here"),
        ("g = a b", Some(1), "`b` cannot stand here"),
        ("a & (b | c", Some(1), "not closed"),
        ("a &", Some(1), "ends too early"),
        ("a & b\nc", Some(2), "second formula"),
        ("atleast(3, a, b)", Some(1), "3 of 2"),
        ("g = a\ng = b", Some(2), "defined twice"),
        ("t = g\ng = a & h\nh = b | g", Some(3), "cycle"),
        ("g = a\nh = b", None, "`g`, `h`"),
        ("", None, "no gates"),
    ] {
        assert_refused(&reader, text, line, words);
    }
}

const TREE: &str = r#"<?xml version="1.0"?>
<!DOCTYPE opsa-mef>
<opsa-mef name="plant"><label>Pumps &amp; <b>valves</b></label>
<define-fault-tree name="FT">
  <define-gate name="top"><attributes><attribute name="a" value="b"/></attributes>
    <or><gate name="FT.Train.fails"/><and><event name="a&amp;b"/><house-event name="on"/><event name="c" type="basic-event"/></and>
      <and><event name="off"/><basic-event name="d"/></and></or></define-gate>
  <define-component name="Train" role="private">
    <define-gate name="fails"><atleast min="2"><basic-event name="c"/><basic-event name="d"/><gate name="alias"/></atleast></define-gate>
    <define-gate name="alias" role="public"><event name="e"/></define-gate>
    <define-basic-event name="c"><label>its own</label><parameter name="q"/></define-basic-event>
  </define-component>
</define-fault-tree></opsa-mef>"#;
const DATA: &str = r#"<opsa-mef><model-data>
  <define-house-event name="on"><constant value="true"/></define-house-event><define-house-event name="off"/>
  <define-parameter name="q"><float value="2.5e-1"/></define-parameter>
  <define-basic-event name="a&amp;b"><int value="1"/></define-basic-event>
  <define-basic-event name="c"><float value="0.5"/></define-basic-event>
  <define-basic-event name="d"><exponential><float value="7"/><system-mission-time/></exponential></define-basic-event>
  <define-basic-event name="e"/>
</model-data></opsa-mef>"#;

#[test]
fn a_model_in_two_files() {
    let reader = SetReader::default();
    assert_eq!(cut_sets(&reader, &[DATA, TREE]), "FT.Train.c d, FT.Train.c e, a&b c, d e");
    let input = read(&reader, &[TREE, DATA]).unwrap();
    let of = |name: &str| input.probability(input.variables.iter().position(|own| own == name).unwrap());
    assert_eq!([of("FT.Train.c").unwrap(), of("c").unwrap(), of("a&b").unwrap()], [0.25, 0.5, 1.0]);
    assert!(of("d").is_err_and(|error| {
        ["`exponential`", "line 6", "--probabilities"].iter().all(|words| error.to_string().contains(words))
    }));
    assert!(of("e").is_err());
    assert_eq!(read(&reader, &[TREE, &DATA.replace("0.5", "1.5")]).unwrap_err().file(), 1);
    assert_refused(&reader, TREE, Some(6), "the event `a&b` is not defined");
}

#[test]
fn what_would_change_the_meaning_is_refused() {
    let gate = |formula: &str| format!("<define-gate name='g'>{formula}</define-gate>");
    for (inside, words) in [
        (gate("<not><basic-event name='a'/></not>"), "NOT"),
        (gate("<xor><basic-event name='a'/><basic-event name='b'/></xor>"), "XOR"),
        (gate("<or><gate name='h'/></or>"), "the gate `h` is not defined"),
        (gate("<or><gate name='g'/></or>"), "cycle"),
        (gate("<atleast min='2'><basic-event name='a'/></atleast>"), "needs 2"),
        (gate("<basic-event name='a'/><basic-event name='b'/>"), "one formula"),
        (gate("<basic-event name='g'/>"), "not as a basic event"),
        (gate("<basic-event name='&secret;'/>"), "not expanded"),
        (gate("<or>&secret;</or>"), "not expanded"),
        (gate("<or><basic-event name='a'/></and>"), "well-formed"),
        (gate("<sum/>"), "`sum`"),
        (
            gate("<event name='a'/>") + "<define-basic-event name='a'><float value='-0.1'/></define-basic-event>",
            "from 0 to 1",
        ),
        ("<define-CCF-group name='c' model='beta-factor'/>".into(), "common-cause"),
        ("<define-substitution/>".into(), "substitution"),
        ("<define-event-tree name='t'/>".into(), "event tree"),
        ("<xi:include href='other.xml'/>".into(), "another file"),
    ] {
        let text =
            format!("<!DOCTYPE opsa-mef [<!ENTITY secret SYSTEM 'secret.txt'>]>\n<opsa-mef>\n{inside}\n</opsa-mef>");
        assert_refused(&SetReader::default(), &text, Some(3), words);
    }
    assert_refused(
        &SetReader::default(),
        &format!("<opsa-mef>\n{}", gate("<basic-event name='a'/>")),
        Some(1),
        "not closed",
    );
}

#[test]
fn probabilities_by_element() {
    let elements = ["a", "b", "c"].map(String::from);
    assert_eq!(
        read_probabilities(b"event,p\na,1e-13\nc,0.125\n", &elements).unwrap().value,
        [Some(1e-13), None, Some(0.125)]
    );
    assert!(
        read_probabilities(b"a 1.5\n", &elements).is_err_and(|error| error.to_string().contains("probability `1.5`"))
    );
}
