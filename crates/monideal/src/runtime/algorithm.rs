//! The names of the methods.

use crate::{Error, Result};

/// A method. All that apply to a job give the same result.
///
/// The engine's methods can be named to compare them. Where the one named does not apply, another tree runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Splits off independent variables and chooses a tree or the diagram for each part.
    #[default]
    Auto,
    /// The paper's recursive algorithm. It runs on one thread and holds all components.
    Recursive,
    /// The paper's incremental algorithm. It runs on one thread and holds all components.
    Incremental,
    /// The incremental algorithm, depth first, on bit sets.
    Walk,
    /// The same search on indexes, for many generators with few ties. Up to 8 variables.
    Indexed,
    /// Smallest-edge branching on bit sets, for a squarefree ideal. Up to 1023 variables.
    Transversal,
    /// Smallest-edge branching on incidence lists, for very many variables.
    Sparse,
    /// Pivoting, for the edge ideal of a graph. Up to 4096 variables.
    Graph,
    /// The recursive algorithm on a trie whose equal subtrees are stored once, for ideals with structure.
    /// It holds that trie, and chooses the order of the variables.
    Diagram,
    /// As `Auto`, but never the diagram, so its memory is flat from the start.
    Tree,
    /// Branch and bound with a linear relaxation, for a dimension.
    Branching,
    /// Branch and bound on cliques, for the dimension of an edge ideal.
    Cliques,
    /// Core-guided MaxSAT, for a dimension.
    MaxSat,
    /// Bigatti's pivot algorithm, for a Hilbert series.
    Pivot,
    /// Branching on separators, with a cache of the parts: for a count, a dimension or a Hilbert series.
    Separators,
    /// The incremental algorithm, depth first, with one watched witness for each variable: for many generators with
    /// few variables each. Up to 255 exponents of a variable.
    Watched,
}

impl Algorithm {
    /// Every algorithm that decomposes.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Recursive,
        Self::Incremental,
        Self::Walk,
        Self::Indexed,
        Self::Transversal,
        Self::Sparse,
        Self::Graph,
        Self::Diagram,
        Self::Tree,
        Self::Separators,
        Self::Watched,
    ];

    /// Those that [`Options::algorithm`](crate::Options::algorithm) can force on a dimension.
    pub const FOR_DIMENSION: &[Self] =
        &[Self::Auto, Self::Tree, Self::Branching, Self::Cliques, Self::MaxSat, Self::Diagram, Self::Separators];
    /// Those that it can force on a Hilbert series.
    pub const FOR_SERIES: &[Self] = &[Self::Auto, Self::Pivot, Self::Diagram, Self::Separators];

    /// The one of this name among `choices`.
    ///
    /// # Errors
    /// If there is none.
    pub fn among(choices: &[Self], name: &str) -> Result<Self> {
        choices.iter().copied().find(|algorithm| algorithm.name() == name).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|algorithm| algorithm.name()).collect();
            Error::Argument(format!("unknown algorithm `{name}`; choose from {}", names.join(", ")))
        })
    }

    /// The name that the command line and Python take.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Recursive => "recursive",
            Self::Incremental => "incremental",
            Self::Walk => "walk",
            Self::Indexed => "indexed",
            Self::Transversal => "transversal",
            Self::Sparse => "sparse",
            Self::Graph => "graph",
            Self::Diagram => "diagram",
            Self::Tree => "tree",
            Self::Branching => "branching",
            Self::Cliques => "cliques",
            Self::MaxSat => "maxsat",
            Self::Pivot => "pivot",
            Self::Separators => "separators",
            Self::Watched => "watched",
        }
    }

    /// Whether it splits an ideal into independent parts, and picks a method for each.
    pub(crate) fn chooses(self) -> bool {
        matches!(self, Self::Auto | Self::Tree)
    }
}

impl std::str::FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::among(Self::ALL, name)
    }
}
