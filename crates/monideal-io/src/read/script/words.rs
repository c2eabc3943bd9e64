//! The words of Macaulay2, Singular, CoCoA, Sage, Oscar and Magma that mean something to the reader.

/// A function whose value is worked out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Ideal,
    Matrix,
    List,
    Intersect,
    /// The same ideal or list, which for monomials includes a Gröbner basis.
    Same,
    Generators,
    /// Macaulay2's `map(R^1, R^2, {{x, y}})`.
    Map,
    /// Singular's `maxideal(3)`.
    PowerOfVariables,
    /// Macaulay2's `simplicialComplex {a*b, b*c}`, which stands for its Stanley–Reisner ideal.
    Complex,
}

impl Function {
    pub(super) fn named(word: &str) -> Option<Self> {
        Some(match word {
            "ideal" | "Ideal" | "monomialIdeal" | "MonomialIdeal" => Self::Ideal,
            "matrix" => Self::Matrix,
            "list" | "toList" => Self::List,
            "intersect" | "intersection" | "IntersectionList" => Self::Intersect,
            "trim" | "flatten" | "entries" | "transpose" | "std" | "groebner" | "minbase" | "interred" => Self::Same,
            "gens" | "vars" | "mingens" | "MinGens" | "GBasis" | "indets" => Self::Generators,
            "map" => Self::Map,
            "simplicialComplex" => Self::Complex,
            "maxideal" => Self::PowerOfVariables,
            _ => return None,
        })
    }

    /// Whether its name is never that of a variable. The others are functions only where an ideal follows.
    pub(super) fn is_reserved(self) -> bool {
        matches!(self, Self::Ideal | Self::Matrix | Self::List | Self::Intersect | Self::Complex)
    }
}

/// Statements that start with these change no ideal.
pub(super) const HARMLESS: [&str; 15] = [
    "LIB",
    "needsPackage",
    "loadPackage",
    "option",
    "restart",
    "import",
    "from",
    "using",
    "short",
    "printWidth",
    "quit",
    "exit",
    "var",
    "setRandomSeed",
    "timer",
];
/// These show what follows them, or time it.
pub(super) const SHOWING: [&str; 14] = [
    "print",
    "PrintLn",
    "println",
    "toString",
    "toExternalString",
    "string",
    "latex",
    "tex",
    "texMath",
    "describe",
    "net",
    "show",
    "time",
    "elapsedTime",
];
/// What these do to an ideal cannot be known without running them.
pub(super) const CONTROL: [&str; 12] =
    ["for", "For", "Foreach", "foreach", "while", "While", "if", "If", "proc", "function", "Define", "execute"];
pub(super) const MUTATING: [&str; 8] = ["append", "Append", "extend", "insert", "remove", "pop", "push", "add"];
/// Singular's types whose values are no ideals.
pub(super) const OTHER_TYPES: [&str; 7] = ["int", "intvec", "intmat", "bigint", "number", "string", "resolution"];

/// Whether a function asks something about an ideal, and gives no single ideal to go on with.
pub(super) fn is_query(word: &str) -> bool {
    const WHOLE: &str = "dim codim dimension codimension degree deg mult multiplicity height depth pdim regularity res ass \
                         associated numgens ngens size len length vdim kbase hilb euler betti poincare mres sres nres \
                         basis gb NumGens type class reducehilbert";
    const PARTS: &str = "decom primdec irreddec hilbert primes minass resolution standardpairs standard_pairs normal_basis \
                         _dimension krull";
    let lower = word.to_lowercase();
    let is_test = word
        .strip_prefix("is")
        .or(word.strip_prefix("Is"))
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_uppercase() || c == '_'));
    is_test
        || WHOLE.split_whitespace().any(|query| query.eq_ignore_ascii_case(word))
        || PARTS.split_whitespace().any(|part| lower.contains(part))
}
