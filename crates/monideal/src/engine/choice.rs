//! Which method searches an ideal, from features that take one pass over its ranks.
//!
//! Work units name nodes of the chosen tree, so a change to a choice or to a tree's shape needs a new unit version.

use super::indexed::Indexed;
use super::{Method, SizeLimit, graph, indexed, sparse_search, transversal, walk};
use crate::Algorithm;
use crate::sparse::Sparse;

/// `ranks` are minimal generators in descending lex order: at least one, and not the generator 1.
pub(crate) fn method(ranks: &Sparse, wish: Algorithm, limit: Option<SizeLimit>) -> Box<dyn Method> {
    let powers: usize = ranks.maxima().iter().map(|&top| top as usize).sum();
    let applies = |algorithm| match algorithm {
        Algorithm::Sparse => true,
        Algorithm::Transversal => powers <= transversal::MAX_VERTICES,
        _ if limit.is_some() => false,
        Algorithm::Walk => true,
        Algorithm::Indexed => ranks.columns <= indexed::MAX_COLUMNS,
        Algorithm::Graph => graph::applies(ranks),
        Algorithm::Auto | Algorithm::Recursive | Algorithm::Incremental => false,
    };
    let preferences = [wish, Algorithm::Graph, preferred(ranks, powers), Algorithm::Transversal];
    match preferences.into_iter().find(|&algorithm| applies(algorithm)) {
        Some(Algorithm::Graph) => graph::method(ranks),
        Some(Algorithm::Walk) => walk::method(&in_walk_order(ranks).0),
        Some(Algorithm::Indexed) => {
            let (sorted, leading) = in_walk_order(ranks);
            Box::new(Indexed::new(&sorted, leading))
        }
        Some(Algorithm::Transversal) => transversal::method(ranks, limit),
        _ => sparse_search::method(ranks, limit),
    }
}

fn preferred(ranks: &Sparse, powers: usize) -> Algorithm {
    let ties = ranks.entries.len() / powers;
    if ranks.columns > 256 && ranks.entries.len() * 32 < ranks.columns * ranks.len() {
        Algorithm::Sparse
    } else if powers == ranks.columns {
        Algorithm::Transversal
    } else if ranks.columns <= 6 && ranks.len() > 1000 && ties <= 2 {
        Algorithm::Indexed
    } else {
        Algorithm::Walk
    }
}

/// The generators in ascending lex order, and the most significant column of that order.
fn in_walk_order(ranks: &Sparse) -> (Sparse, usize) {
    let mut columns: Vec<usize> = (0..ranks.columns).collect();
    let (maxima, sizes) = (ranks.maxima(), ranks.column_sizes());
    match crate::index::tune("ORDER", 0) {
        1 => columns.sort_by_key(|&c| maxima[c]),
        2 => columns.sort_by_key(|&c| !maxima[c]),
        3 => columns.sort_by_key(|&c| sizes[c]),
        4 => columns.sort_by_key(|&c| !sizes[c]),
        5 => columns.reverse(),
        _ => {}
    }
    let mut places = vec![0; columns.len()];
    columns.iter().enumerate().for_each(|(place, &column)| places[column] = place);
    let mut reordered = ranks.clone();
    reordered.move_columns(ranks.columns, &places);
    let mut rows = ranks.row_numbers();
    reordered.sort_lex(&mut rows);
    (ranks.select(rows), columns[0])
}
