//! The one detector: it names the kind of a file before any reader sees it, so that a file is the same thing to every
//! command. A kind that is known and not read is refused by its name.

pub(super) mod binary;
pub(super) mod code;
pub(super) mod embedded;
pub(super) mod foreign;
pub(super) mod named;

use std::path::Path;

use super::error::Parsed;
use super::nested::is_json_object;
use super::sets::{counted, graph6};
use super::{market, unpack};

/// What a file says of itself.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// A graph, a hypergraph or a formula of DIMACS or PACE, by its `p` line.
    Problem,
    /// nauty's graph6 or sparse6.
    Graph6,
    /// Matrix Market, by its banner.
    Market,
    /// An object, or a list of objects.
    Json,
    /// A table, lists in brackets, a script or a session. What its rows mean depends on the command.
    Text,
}

/// The extension of a file's name in lower case, without that of its compression. It only settles doubts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extension(String);

impl Extension {
    pub(crate) fn of(path: &Path) -> Self {
        let name = path.to_string_lossy().to_lowercase();
        let name = unpack::EXTENSIONS.iter().find_map(|packed| name.strip_suffix(packed)).unwrap_or(&name);
        Self(name.rsplit_once('.').map_or("", |(_, extension)| extension).into())
    }

    pub(crate) fn is_among(&self, extensions: &[&str]) -> bool {
        extensions.contains(&self.0.as_str())
    }
}

pub(crate) fn detect(text: &str, extension: &Extension) -> Parsed<Kind> {
    let is_list_of_objects = || text.trim_start().strip_prefix('[').is_some_and(is_json_object);
    foreign::refuse(text)?;
    Ok(if market::has_banner(text) {
        Kind::Market
    } else if is_json_object(text) || is_list_of_objects() {
        Kind::Json
    } else if counted::has_problem_line(text) {
        Kind::Problem
    } else if extension.is_among(&["g6", "s6", "graph6", "sparse6"]) || graph6::is_evident(text) {
        Kind::Graph6
    } else {
        Kind::Text
    })
}
