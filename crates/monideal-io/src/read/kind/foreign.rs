//! Text formats of neighbouring programs that are not read. Each is refused by its name.

use crate::notation::names::is_digits;
use crate::read::advice::{Remedy, advice};
use crate::read::error::{Fault, Parsed};

const AS_EDGES: &str = "save its edges one a line, or as graph6";
const AS_SETS: &str = "write one set a line";
const AS_DATA: &str = "give the data itself: sets, points or generators";
const AS_CSV: &str = "save the table as CSV";

/// The start of a text: its lines that are not empty, without their margins.
struct Start<'a> {
    text: &'a str,
    lines: Vec<&'a str>,
}

type Test = fn(&Start) -> bool;

/// The first that fits names the file.
const KNOWN: [(&str, Test, &str); 24] = [
    ("a PDF document", |start| start.opens("%PDF-"), AS_DATA),
    ("a PostScript document", |start| start.opens("%!PS"), AS_DATA),
    ("an RTF document", |start| start.opens("{\\rtf"), "save it as plain text"),
    ("a pointer of Git LFS", |start| start.opens("version https://git-lfs"), "fetch the file with `git lfs pull`"),
    ("a Jupyter notebook", is_notebook, "paste the cells that define the input"),
    ("a fault tree", |start| is_open_psa(start.text), "only `transversals` and `probability` take one"),
    ("an HTML page", |start| is_markup(start) && start.mentions("html"), "a download may have failed"),
    ("a GraphML graph", |start| is_markup(start) && start.mentions("<graphml"), AS_EDGES),
    ("a GEXF graph", |start| is_markup(start) && start.mentions("<gexf"), AS_EDGES),
    ("an XML document", is_markup, AS_DATA),
    ("a graph in Graphviz's DOT", is_dot, AS_EDGES),
    ("a GML graph", |start| start.has_line("graph [") || start.has_lines("graph", "["), AS_EDGES),
    ("a Pajek network", |start| start.has_word("*vertices"), AS_EDGES),
    ("a LEDA graph", |start| start.has_line("LEDA.GRAPH"), AS_EDGES),
    ("a UCINET network", |start| start.opens("dl n=") || start.has_lines("dl", "n="), AS_EDGES),
    ("a graph of SteinLib", |start| start.opens("33D32945") || start.has_line("SECTION Graph"), AS_EDGES),
    ("a TSPLIB file", |start| start.has_line("NODE_COORD_SECTION") || start.has_line("EDGE_DATA_SECTION"), AS_EDGES),
    ("a directed graph in digraph6", is_digraph6, "nauty's `underlyingg` makes a graph of it"),
    ("a tree decomposition of PACE", |start| start.has_counts("s td", 3), "give the graph itself"),
    ("a pseudo-Boolean problem in OPB", |start| start.opens("* #variable="), AS_SETS),
    ("a linear programme in LP or MPS", is_programme, AS_SETS),
    ("an AIGER circuit", |start| start.has_counts("aag", 5), AS_SETS),
    ("an ARFF table", |start| start.has_word("@relation"), AS_CSV),
    ("a YAML document", is_yaml, "save it as JSON"),
];

/// These come after them, and their advice ends in a remedy.
const NEARLY_READ: [(&str, Test, &str, Remedy); 2] = [
    ("a MaxSAT formula in the wcnf format", is_wcnf, "write the hard clauses as sets, and pass ", Remedy::Weights),
    ("a mesh in OFF or PLY", is_mesh, "write one face a line, and pass ", Remedy::Format("facets")),
];

/// A format shows itself within so many bytes and lines.
const SAMPLE_BYTES: usize = 4096;
const SAMPLE_LINES: usize = 64;

pub(super) fn refuse(text: &str) -> Parsed<()> {
    let end = (0..=SAMPLE_BYTES.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let lines = text[..end].lines().map(str::trim).filter(|line| !line.is_empty()).take(SAMPLE_LINES).collect();
    let start = Start { text: &text[..end], lines };
    let Some(first) = start.lines.first() else { return Ok(()) };
    let known = KNOWN.iter().filter(|(_, fits, _)| fits(&start)).map(|&(name, _, help)| (name, advice![help]));
    let near = NEARLY_READ.iter().filter(|(_, fits, ..)| fits(&start));
    match known.chain(near.map(|&(name, _, help, remedy)| (name, advice![help, remedy]))).next() {
        Some((name, help)) => Err(Fault::at(text, first, format!("this is {name}, which is not read")).help(help)),
        None => Ok(()),
    }
}

fn starts_with(line: &str, mark: &str) -> bool {
    line.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark))
}

impl Start<'_> {
    fn opens(&self, mark: &str) -> bool {
        starts_with(self.lines[0], mark)
    }

    fn mentions(&self, word: &str) -> bool {
        self.text.to_lowercase().contains(word)
    }

    fn has_line(&self, wanted: &str) -> bool {
        self.lines.iter().any(|line| line.eq_ignore_ascii_case(wanted))
    }

    /// A whole line, and the start of the next.
    fn has_lines(&self, whole: &str, next: &str) -> bool {
        self.lines.windows(2).any(|pair| pair[0].eq_ignore_ascii_case(whole) && starts_with(pair[1], next))
    }

    /// As the first of a line.
    fn has_word(&self, wanted: &str) -> bool {
        self.lines
            .iter()
            .filter_map(|line| line.split_whitespace().next())
            .any(|word| word.eq_ignore_ascii_case(wanted))
    }

    /// Whether the first line that is no comment of DIMACS has these words, and then so many numbers.
    fn has_counts(&self, words: &str, count: usize) -> bool {
        let numbers = self.without_comments(&["c"]).next().and_then(|line| line.strip_prefix(words));
        numbers.is_some_and(|rest| rest.split_whitespace().map(is_digits).eq(std::iter::repeat_n(true, count)))
    }

    fn without_comments(&self, marks: &[&str]) -> impl Iterator<Item = &str> {
        self.lines.iter().copied().filter(|line| !marks.iter().any(|mark| line.starts_with(mark)))
    }
}

fn is_notebook(start: &Start) -> bool {
    start.opens("{") && ["\"cell_type\"", "\"nbformat\""].iter().any(|key| start.text.contains(key))
}

/// `<x>` is an ideal, but nothing of ours has `</` or `/>`.
fn is_markup(start: &Start) -> bool {
    let has_tags = || start.text.contains("</") || start.text.contains("/>");
    start.opens("<?xml") || start.opens("<!") || start.opens("<html") || (start.opens("<") && has_tags())
}

/// A licence may stand before the first tag, so this looks further than the other tests.
pub(crate) fn is_open_psa(text: &str) -> bool {
    text.trim_start().starts_with('<') && ["<opsa-mef", "<open-psa"].iter().any(|tag| text.contains(tag))
}

fn is_dot(start: &Start) -> bool {
    let mut lines = start.without_comments(&["//", "#", "/*", "*"]);
    let Some((head, _)) = lines.next().map(|line| line.split_once('{').unwrap_or((line, ""))) else { return false };
    let keyword = head.split_whitespace().find(|word| *word != "strict");
    let has_statements = ["--", "->", "];"].iter().any(|mark| start.text.contains(mark));
    // Macaulay2 has `graph {{a, b}}`, and `--` before a comment.
    matches!(keyword, Some("graph" | "digraph"))
        && start.text.split_once('{').is_some_and(|(_, body)| has_statements && !body.trim_start().starts_with('{'))
}

fn is_digraph6(start: &Start) -> bool {
    let is_matrix = |line: &str| match line.as_bytes() {
        [b'&', size @ 64..=125, bits @ ..] => bits.len() == usize::from(size - 63).pow(2).div_ceil(6),
        _ => false,
    };
    start.opens(">>digraph6<<") || is_matrix(start.lines[0])
}

/// Since 2022 it has no `p` line, and marks each hard clause with `h`.
fn is_wcnf(start: &Start) -> bool {
    let is_literal = |word: &str| is_digits(word.trim_start_matches('-'));
    let is_clause =
        |line: &str| line.ends_with(" 0") && line.trim_start_matches('h').split_whitespace().all(is_literal);
    let lines: Vec<&str> = start.without_comments(&["c"]).collect();
    // The last line of the sample may be cut.
    let whole = &lines[..lines.len().saturating_sub(1)];
    whole.iter().all(|line| is_clause(line)) && whole.iter().any(|line| line.starts_with("h "))
}

fn is_programme(start: &Start) -> bool {
    let has_sense = ["minimize", "maximize", "minimise", "maximise"].iter().any(|sense| start.has_word(sense));
    (has_sense && (start.has_line("subject to") || start.text.contains(" + "))) || start.has_lines("ROWS", "N ")
}

fn is_mesh(start: &Start) -> bool {
    let has_counts = || start.lines.get(1).is_some_and(|line| line.split_whitespace().map(is_digits).eq([true; 3]));
    (start.lines[0] == "OFF" && has_counts()) || start.has_lines("ply", "format ")
}

fn is_yaml(start: &Start) -> bool {
    let has_key = |line: &str| line.contains(": ") || line.ends_with(':');
    let opens_list = |pair: &[&str]| pair[0].ends_with(':') && pair[1].starts_with("- ");
    start.opens("%YAML")
        || (start.lines[0] == "---" && start.lines.get(1).is_some_and(|line| has_key(line)))
        || start.lines.windows(2).any(opens_list)
}
