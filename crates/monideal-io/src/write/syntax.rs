//! Each format as the few fixed strings around its rows and their entries.

use monideal::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::entry::Entry;
use crate::Format;
use crate::notation::names::{default_names, stem_and_indices};
use crate::read::nested::JSON_VERSION;

/// A document is `head`, its rows with `between` between them, and `tail`.
/// A row is `open`, its entries with `joint` between them, and `close`.
pub(crate) struct Syntax {
    pub(crate) head: String,
    pub(crate) between: String,
    pub(crate) tail: String,
    /// The whole document if there are no rows.
    pub(crate) nothing: String,
    pub(crate) open: String,
    pub(crate) joint: String,
    pub(crate) close: String,
    /// The whole row if it has no entries.
    pub(crate) empty_row: String,
    pub(crate) entry: Entry,
    /// Whether an exponent 0 has an entry.
    pub(crate) is_dense: bool,
    pub(crate) ending: Ending,
}

/// How a document says that it was cut short.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    /// In a last line behind this mark.
    Comment(&'static str),
    /// Likewise behind `#`, but not for a limit: scripts that ask for N results count on N lines.
    Lines,
    /// As `Lines`, and the document starts with the number of rows.
    Counted,
    Json,
}

impl Syntax {
    /// A row a line.
    pub(crate) fn lines(joint: &str, is_dense: bool, entry: Entry) -> Self {
        let [head, nothing, open, close, empty_row] = Default::default();
        let (between, tail, joint) = ("\n".into(), "\n".into(), joint.into());
        Self { head, between, tail, nothing, open, joint, close, empty_row, entry, is_dense, ending: Ending::Lines }
    }

    /// Appends an entry with the joint after it, if that exponent has one.
    #[inline]
    pub(crate) fn push_entry(&self, text: &mut Vec<u8>, variable: usize, exponent: &BigUint) {
        if self.is_dense || *exponent != BigUint::ZERO {
            self.entry.push(text, variable, exponent);
            text.extend(self.joint.bytes());
        }
    }

    /// Appends `between` and a row. `entries` appends each entry with the joint after it.
    pub(crate) fn push_row(&self, text: &mut Vec<u8>, entries: impl FnOnce(&mut Vec<u8>)) {
        text.extend_from_slice(self.between.as_bytes());
        let start = text.len();
        text.extend_from_slice(self.open.as_bytes());
        entries(text);
        let is_empty = text.len() == start + self.open.len();
        text.truncate(if is_empty { start } else { text.len() - self.joint.len() });
        text.extend_from_slice(if is_empty { &self.empty_row } else { &self.close }.as_bytes());
    }

    fn rows(self, open: &str, close: &str, empty_row: &str) -> Self {
        Self { open: open.into(), close: close.into(), empty_row: empty_row.into(), ..self }
    }

    fn document(self, start: &str, [head, between, tail, nothing]: [&str; 4], ending: Ending) -> Self {
        let (head, nothing) = (format!("{start}{head}"), format!("{start}{nothing}"));
        Self { head, between: between.into(), tail: tail.into(), nothing, ending, ..self }
    }
}

/// The variables of a document, spelled for its format.
pub(crate) struct Dialect {
    pub(crate) format: Format,
    pub(crate) names: Vec<String>,
    /// Exactly as Frobby writes, even where the system could not load it.
    pub(crate) as_frobby: bool,
    /// Those of the variables, unless all are 1.
    pub(crate) degrees: Option<Vec<u64>>,
    pub(crate) characteristic: BigUint,
}

impl Dialect {
    /// Over the rationals, in the standard grading.
    pub(crate) fn new(format: Format, names: Vec<String>) -> Self {
        Self { format, names, as_frobby: false, degrees: None, characteristic: BigUint::ZERO }
    }

    /// R, unless a variable has that name.
    fn ring_name(&self) -> String {
        if self.as_frobby && self.format != Format::Macaulay2 { "R".into() } else { self.free_name("R") }
    }

    fn free_name(&self, letter: &str) -> String {
        let stems: FxHashSet<&str> =
            self.names.iter().map(|name| stem_and_indices(name).0).filter(|stem| stem.starts_with(letter)).collect();
        let mut candidates = std::iter::once(letter.to_string()).chain((1..).map(|number| format!("{letter}{number}")));
        candidates.find(|name| !stems.contains(name.as_str())).unwrap_or_default()
    }

    /// The declaration of the ring. `largest` is the largest exponent that will follow.
    pub(crate) fn ring(&self, largest: &BigUint) -> String {
        let (ring, list, count) = (self.ring_name(), self.names.join(", "), self.names.len());
        let degrees =
            self.degrees.as_ref().map(|degrees| degrees.iter().map(u64::to_string).collect::<Vec<_>>().join(", "));
        let characteristic = &self.characteristic;
        let prime = Some(characteristic).filter(|&prime| *prime != BigUint::ZERO);
        match self.format {
            Format::Macaulay2 => {
                let field = prime.map_or("QQ".into(), |prime| format!("ZZ/{prime}"));
                let options = degrees.map(|degrees| format!(", Degrees => {{{degrees}}}")).unwrap_or_default();
                format!("{ring} = {field}[{list}{options}];\n")
            }
            Format::Singular if count == 0 => {
                format!("ring {ring} = {characteristic}, (dummy), lp;\nint noVars = 1;\n")
            }
            Format::Singular => {
                let order = degrees.map_or("lp".into(), |degrees| format!("wp({degrees})"));
                // Singular bounds exponents by 32767 in a ring of many variables, unless it is told a bound.
                let bound = largest.to_i32().filter(|&bound| bound > 32767 && !self.as_frobby);
                let order = bound.map_or(order.clone(), |bound| format!("({order}, L({bound}))"));
                format!("ring {ring} = {characteristic}, ({list}), {order};\nint noVars = 0;\n")
            }
            Format::Cocoa4 if count == 0 => "Use R ::= Q[x];\nNames := [];\n".into(),
            Format::Cocoa4 => format!("Use R ::= Q[x[1..{count}]];\nNames := [\"{}\"];\n", self.names.join("\", \"")),
            Format::Cocoa5 => {
                format!("use {ring} ::= {}[{list}];\n", prime.map_or("QQ".into(), |prime| format!("ZZ/({prime})")))
            }
            Format::Monos => format!("vars {list};\n"),
            Format::NewMonos => format!("(lex-order{})", self.spaced_names()),
            Format::Csv => format!("{}\n", self.names.join(",")),
            Format::Json => {
                let names = serde_json::to_string(&self.names).unwrap_or_default();
                let degrees = degrees.map(|degrees| format!("\"degrees\": [{degrees}], ")).unwrap_or_default();
                let field = prime.map(|prime| format!("\"characteristic\": {prime}, ")).unwrap_or_default();
                format!(
                    "{{\"format\": \"monideal\", \"version\": {JSON_VERSION}, \"variables\": {names}, {degrees}{field}"
                )
            }
            Format::Text | Format::Rows | Format::Latex | Format::FourTiTwo => String::new(),
        }
    }

    /// What a script calls a polynomial: p, unless a variable has that name.
    pub(crate) fn polynomial_name(&self) -> String {
        if self.as_frobby { "p".into() } else { self.free_name("p") }
    }

    /// The largest exponent that the format's system takes, if it is known to have one.
    pub(crate) fn largest_exponent(&self) -> Option<u32> {
        matches!(self.format, Format::Macaulay2 | Format::Singular).then_some(i32::MAX as u32)
    }

    pub(crate) fn spaced_names(&self) -> String {
        self.names.iter().flat_map(|name| [" ", name]).collect()
    }

    pub(crate) fn has_default_names(&self) -> bool {
        self.names == default_names(self.names.len())
    }

    /// `x^2`, or `2` in a matrix.
    pub(crate) fn entry(&self) -> Entry {
        if self.is_dense() {
            return Entry::Exponent;
        }
        let numbered = || (1..=self.names.len()).map(|number| format!("x[{number}]")).collect();
        let names: Vec<String> = if self.format == Format::Cocoa4 { numbered() } else { self.names.clone() };
        Entry::Power { names: names.into(), marks: if self.format == Format::Latex { ["^{", "}"] } else { ["^", ""] } }
    }

    pub(crate) fn is_dense(&self) -> bool {
        matches!(self.format, Format::Rows | Format::Csv | Format::Json | Format::FourTiTwo)
    }

    /// What stands between the factors of a monomial, or the entries of a row.
    pub(crate) fn times(&self) -> &'static str {
        match self.format {
            Format::Rows | Format::FourTiTwo | Format::Latex => " ",
            Format::Csv => ",",
            Format::Json => ", ",
            Format::Cocoa4 => "",
            _ => "*",
        }
    }

    /// The monomial 1.
    pub(crate) fn one(&self) -> String {
        if self.format == Format::Macaulay2 { format!("1_{}", self.ring_name()) } else { "1".into() }
    }

    fn comment(&self) -> Ending {
        match self.format {
            Format::Macaulay2 | Format::Cocoa4 | Format::Cocoa5 => Ending::Comment("--"),
            Format::Singular => Ending::Comment("//"),
            Format::Latex => Ending::Comment("%"),
            _ => Ending::Comment("#"),
        }
    }

    /// Each row is a generator of one ideal, or a row of a matrix. JSON calls the rows `key`.
    pub(crate) fn monomials(&self, ring: &str, key: &str) -> Syntax {
        let lines = Syntax::lines(self.times(), self.is_dense(), self.entry());
        let (one, name) = (format!(" {}", self.one()), self.ring_name());
        let script = |lines: Syntax, parts| lines.rows(" ", "", &one).document(ring, parts, self.comment());
        match self.format {
            // A lone 1 or 0 would look like a row of exponents.
            Format::Text => Syntax { nothing: "<0>\n".into(), ..lines.rows("", "", "<1>") },
            Format::Rows | Format::Csv => lines.document(ring, ["", "\n", "\n", ""], Ending::Lines),
            Format::Json => {
                let head = format!("\"{key}\": [");
                lines.rows(" [", "]", " []").document(
                    ring,
                    [&format!("{head}\n"), ",\n", "\n]", &format!("{head}]")],
                    Ending::Json,
                )
            }
            Format::FourTiTwo => {
                // Names also settle that the first row is a header, which is in doubt for two columns or no rows.
                let names = |is_needed: bool| match self.names.len() {
                    1.. if !self.has_default_names() || (is_needed && !self.as_frobby) => {
                        format!("{}\n", self.spaced_names())
                    }
                    _ => String::new(),
                };
                let (head, line_end) =
                    (format!(" {}\n", self.names.len()), if self.names.is_empty() { "" } else { "\n" });
                let tail = format!("{line_end}{}", names(self.names.len() == 2));
                lines.rows(" ", "", "").document(&head, ["", line_end, &tail, &names(true)], Ending::Counted)
            }
            Format::Latex => script(lines, ["\\langle\n", ",\n", "\n\\rangle\n", "\\langle 0 \\rangle\n"]),
            Format::Macaulay2 => {
                script(lines, ["I = monomialIdeal(\n", ",\n", "\n);\n", &format!("I = monomialIdeal(0_{name});\n")])
            }
            Format::Singular => script(lines, ["ideal I =\n", ",\n", ";\n", "ideal I =\n 0;\n"]),
            Format::Cocoa4 => script(lines, ["I := Ideal(\n", ",\n", "\n);\n", "I := Ideal(\n);\n"]),
            Format::Cocoa5 => script(
                lines,
                [&format!("I := ideal({name}, [\n"), ",\n", "\n]);\n", &format!("I := ideal({name}, []);\n")],
            ),
            Format::Monos => script(lines, ["[\n", ",\n", "\n];\n", "[\n];\n"]),
            Format::NewMonos => {
                let start = format!("(monomial-ideal-with-order\n {ring}\n");
                lines.rows(" ", "", &one).document(&start, ["", "\n", "\n)\n", ")\n"], self.comment())
            }
        }
    }

    /// Each row is an ideal, whose generators are its entries. In a matrix, it is a row like any other.
    pub(crate) fn ideals(&self, ring: &str) -> Syntax {
        let (list, name) = (Syntax::lines(", ", false, self.entry()), self.ring_name());
        let script = |list: Syntax, parts| list.document(ring, parts, self.comment());
        match self.format {
            Format::Rows | Format::Csv | Format::Json | Format::FourTiTwo => self.monomials(ring, "components"),
            Format::Text => list.rows("<", ">", "<0>"),
            Format::Latex => script(
                list.rows("\\langle ", " \\rangle", "\\langle 0 \\rangle"),
                ["", "\n\\cap ", "\n", "\\langle 1 \\rangle\n"],
            ),
            Format::Macaulay2 => script(
                list.rows(" monomialIdeal(", ")", &format!(" monomialIdeal(0_{name})")),
                ["L = {\n", ",\n", "\n};\n", "L = {};\n"],
            ),
            Format::Singular => {
                // Singular takes quadratic time over one long statement.
                let entry = "L[size(L)+1] = ideal(";
                script(list.rows(entry, ");", &format!("{entry}0);")), ["list L;\n", "\n", "\n", "list L;\n"])
            }
            Format::Cocoa4 => {
                script(list.rows(" Ideal(", ")", " Ideal(0)"), ["L := [\n", ",\n", "\n];\n", "L := [];\n"])
            }
            Format::Cocoa5 => script(
                list.rows(&format!(" ideal({name}, ["), "])", &format!(" ideal({name}, [])")),
                ["L := [\n", ",\n", "\n];\n", "L := [];\n"],
            ),
            // These two have no lists, so each ideal is a whole document.
            Format::Monos | Format::NewMonos => {
                let one = self.monomials(ring, "");
                let list = Syntax { joint: format!("{} ", one.between), ..list };
                let nothing = if self.format == Format::Monos { ring.into() } else { format!("{ring}\n") };
                list.rows(&format!("{} ", one.head), &one.tail, &one.nothing).document(
                    "",
                    ["", "", "", &nothing],
                    self.comment(),
                )
            }
        }
    }
}
