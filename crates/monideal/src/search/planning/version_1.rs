//! What work units of version 1 need to finish. No new search comes here, and nothing here may change.
//!
//! Such a unit names no route. Its tree is the one that the thresholds of that version picked, and its transversal
//! tree takes the vertices as they are given.

use std::sync::Arc;

use super::thresholds::{Shape, build, first_that_applies};
use crate::Algorithm;
use crate::engine::bound::Bound;
use crate::engine::transversal::Numbering;
use crate::search::plan::Engine;
use crate::search::route::Route;
use crate::storage::matrix::Matrix;

pub(super) fn engine(ranks: &Matrix, wish: Algorithm, bound: Option<Arc<Bound>>) -> Engine {
    let shape @ Shape { variables, generators, entries, powers } = Shape::of(ranks);
    let is_sparse =
        (variables > 64 && entries <= 4 * generators) || (variables > 256 && 32 * entries < variables * generators);
    let is_dense = variables <= 64 || (generators > 8 && 10 * entries >= variables * generators);
    let has_many_generators = (variables <= 6 && generators >= 1000) || (variables <= 8 && generators >= 10_000);
    let preferred = match () {
        () if is_sparse => Algorithm::Sparse,
        () if powers == variables && is_dense => Algorithm::Transversal,
        () if entries / powers <= (generators / 1000).max(2) && has_many_generators => Algorithm::Indexed,
        () => Algorithm::Walk,
    };
    let name = first_that_applies(ranks, shape, [wish, preferred], bound.as_deref());
    Engine::new(Route::Version1, build(ranks, name, bound, Numbering::AsGiven).into())
}
