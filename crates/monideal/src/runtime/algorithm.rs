//! The names of the ways to decompose.

use crate::{Error, Result};

/// A way to decompose. All give the same components.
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
}

impl Algorithm {
    /// Every algorithm.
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
    ];

    /// The name that the command line and Python take.
    pub fn name(self) -> &'static str {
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
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|algorithm| algorithm.name()).collect();
            Error::Argument(format!("unknown algorithm `{name}`; choose from {}", names.join(", ")))
        })
    }
}
