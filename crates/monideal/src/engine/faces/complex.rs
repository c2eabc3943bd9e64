//! A simplicial complex by its facets, which tells quickly whether a few vertices are a face.
//!
//! Vertices are a face if one facet has them all. Pairs of frequent vertices are looked up in a table of bits.
//! Otherwise the facets of one vertex are looked through, and most of them are turned down by a signature of one word.

use crate::engine::output::Output;
use crate::storage::bits;
use crate::storage::lists::places;
use crate::storage::matrix::{Entry, Matrix};

/// Each pair of the most frequent vertices has a bit. Any other pair has a vertex with few facets to look through.
const MOST_FREQUENT: usize = 4096;

pub(super) struct Complex {
    /// The column of each vertex. Vertices ascend by their number of facets.
    columns: Vec<usize>,
    facets: Matrix,
    by_vertex: Matrix,
    /// For each facet, a bit for each vertex modulo 64: most facets fail on these alone.
    signatures: Vec<u64>,
    first_frequent: u32,
    /// For each frequent vertex, its frequent neighbours.
    edges: Vec<[u64; MOST_FREQUENT / 64]>,
}

fn signature(vertices: impl Iterator<Item = u32>) -> u64 {
    vertices.fold(0, |signature, vertex| signature | 1 << (vertex % 64))
}

impl Complex {
    pub(super) fn new(given: &Matrix) -> Self {
        let (columns, mut facets) = (given.columns_by_size(|size| size), given.clone());
        facets.move_columns(columns.len(), &places(columns.iter().copied()));

        let first_frequent = columns.len().saturating_sub(MOST_FREQUENT);
        let mut edges = vec![[0; MOST_FREQUENT / 64]; columns.len() - first_frequent];
        for facet in facets.rows() {
            let frequent = facet.iter().filter_map(|vertex| vertex.column().checked_sub(first_frequent));
            frequent.clone().for_each(|a| frequent.clone().for_each(|b| bits::insert(&mut edges[a], b)));
        }
        let signatures = facets.rows().map(|facet| signature(facet.iter().map(|vertex| vertex.column))).collect();
        Self {
            columns,
            by_vertex: facets.transpose(),
            facets,
            signatures,
            first_frequent: first_frequent as u32,
            edges,
        }
    }

    pub(super) fn vertices(&self) -> usize {
        self.columns.len()
    }

    pub(super) fn column(&self, vertex: u32) -> usize {
        self.columns[vertex as usize]
    }

    pub(super) fn facet(&self, number: u32) -> &[Entry] {
        self.facets.row(number as usize)
    }

    pub(super) fn facets_of(&self, vertex: u32) -> &[Entry] {
        self.by_vertex.row(vertex as usize)
    }

    /// False only if it is no edge.
    #[inline(always)]
    pub(super) fn may_be_edge(&self, a: u32, b: u32) -> bool {
        let places = a.checked_sub(self.first_frequent).zip(b.checked_sub(self.first_frequent));
        places.is_none_or(|(a, b)| bits::contains(&self.edges[a as usize], b as usize))
    }

    /// Whether some facet has `last` and all of `others`, of which each [may be an edge](Self::may_be_edge) with it.
    pub(super) fn is_face(&self, others: &[u32], last: u32, out: &mut Output) -> bool {
        let vertices = others.iter().copied().chain([last]);
        let (rarest, needed) = (vertices.clone().fold(last, u32::min), signature(vertices.clone()));
        if others.len() == 1 && rarest >= self.first_frequent {
            return true;
        }
        out.charge(self.facets_of(rarest).len() / 16);
        let likely = self.facets_of(rarest).iter().filter(|facet| needed & !self.signatures[facet.column()] == 0);
        likely.map(|facet| self.facet(facet.column)).any(|facet| {
            vertices.clone().all(|vertex| facet.binary_search_by_key(&vertex, |member| member.column).is_ok())
        })
    }
}
