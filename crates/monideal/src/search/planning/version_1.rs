//! What work units of version 1 need to finish. No new search comes here.
//!
//! Such a unit names no route. Its tree is the one that `thresholds` picks, so that choice must stay as it is, and its
//! transversal tree takes the vertices as they are given. The fixtures of version 1 fail on a change to either.

use std::sync::Arc;

use super::thresholds;
use crate::Algorithm;
use crate::engine::bound::Bound;
use crate::engine::transversal::Numbering;
use crate::search::plan::Engine;
use crate::search::route::Route;
use crate::storage::matrix::Matrix;

pub(super) fn engine(ranks: &Matrix, wish: Algorithm, bound: Option<Arc<Bound>>) -> Engine {
    let (_, method) = thresholds::method(ranks, wish, bound, Numbering::AsGiven);
    Engine { route: Route::Version1, method: method.into(), trial: None }
}
