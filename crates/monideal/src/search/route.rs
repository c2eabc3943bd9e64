//! What a work unit says about the plan of its search, so that any later run walks the same tree.

use std::fmt;
use std::sync::Arc;

use crate::Algorithm;

/// The engine of the part that is walked. All else of a plan follows from the ideal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Route {
    /// A unit of version 1 names none: its tree is the one of the thresholds.
    Version1,
    /// The tree of this method. Where nothing is walked, it is [`Algorithm::Tree`].
    Tree(Algorithm),
    /// The diagram with the part's columns in this order.
    Diagram(Arc<[u32]>),
}

impl Route {
    /// That of the walk, in statistics.
    pub(super) fn name(&self) -> &'static str {
        match self {
            // These only list what is found already.
            Self::Tree(Algorithm::Tree) | Self::Diagram(_) => "listing",
            Self::Tree(method) => method.name(),
            Self::Version1 => Algorithm::Tree.name(),
        }
    }

    /// The way back from `to_string`, for version 2.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut words = text.split('.');
        match words.next()?.parse().ok()? {
            Algorithm::Diagram => words.map(|column| column.parse().ok()).collect::<Option<_>>().map(Self::Diagram),
            Algorithm::Auto | Algorithm::Recursive | Algorithm::Incremental => None,
            method => words.next().is_none().then_some(Self::Tree(method)),
        }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Version1 => Ok(()),
            Self::Tree(method) => f.write_str(method.name()),
            Self::Diagram(order) => {
                f.write_str(Algorithm::Diagram.name())?;
                order.iter().try_for_each(|column| write!(f, ".{column}"))
            }
        }
    }
}
