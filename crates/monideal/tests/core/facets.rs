//! The minimal non-faces of a complex.

use fastrand::Rng;
use monideal::{Ideal, Monomials, Options, Search};

use crate::oracle::{self, Row};
use crate::support::*;

#[test]
fn nonfaces_are_the_transversals_of_the_complements() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        // Most vertices are rare, so that the facets are small and yet have large non-faces among the others.
        let (n, frequent) = (if seed % 3 == 0 { rng.usize(..8) } else { rng.usize(30..70) }, rng.usize(1..9));
        let facet =
            |rng: &mut Rng| (0..n).map(|k| u64::from(rng.f64() < if k < frequent { 0.6 } else { 0.02 })).collect();
        let facets: Vec<Row> = (0..rng.usize(..if seed % 10 == 1 { 150 } else { 12 })).map(|_| facet(rng)).collect();
        let complements: Vec<Row> = facets.iter().map(|facet| facet.iter().map(|has| 1 - has).collect()).collect();
        let (mut expected, facets) = (oracle::components(n, &complements), monomials(n, &facets));
        assert_eq!(generators(&Ideal::from_facets(&facets, &Options::default()).unwrap()), expected);
        let shard = |number| results(&Search::minimal_nonfaces(&facets, None).shard(number, 3).unwrap());
        assert_eq!(oracle::sorted((1..=3).flat_map(shard).collect()), expected);
        let most = rng.usize(..5);
        expected.retain(|row| size(row) <= most);
        assert_eq!(results(&Search::minimal_nonfaces(&facets, Some(most))), expected);
    }
}

/// Hollow triangles, with more vertices than have a bit for each pair, and a simplex whose faces could not be listed.
#[test]
fn many_vertices_and_one_large_facet() {
    let (triangles, simplex) = (1500, 100);
    let edges = (0..3 * triangles).map(|vertex| vec![vertex, vertex / 3 * 3 + (vertex + 1) % 3]);
    let facets: Vec<Vec<u32>> = edges.chain([(3 * triangles..3 * triangles + simplex).collect()]).collect();
    let search = Search::minimal_nonfaces(&Monomials::from_sets(0, facets.iter().map(Vec::as_slice)), None);
    let n = 3 * triangles + simplex;
    let non_edges = n * (n - 1) / 2 - 3 * triangles - simplex * (simplex - 1) / 2;
    let counts = search.count_by_size(&Options::default()).unwrap().complete().unwrap();
    assert_eq!(counts, [(2, non_edges.into()), (3, triangles.into())]);
}
