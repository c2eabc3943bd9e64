//! Which tree searches an ideal first, from features that take one pass over its ranks.
//!
//! `version_1` relies on the choice of [`method`]: before that changes, today's must be copied there.

use std::sync::Arc;

use crate::Algorithm;
use crate::engine::bound::Bound;
use crate::engine::indexed::Indexed;
use crate::engine::transversal::Numbering;
use crate::engine::{Method, graph, indexed, sparse, transversal, walk};
use crate::storage::matrix::Matrix;

/// `ranks` are minimal generators in descending lex order: at least one, and not the generator 1.
pub(crate) fn method(
    ranks: &Matrix,
    wish: Algorithm,
    bound: Option<Arc<Bound>>,
    numbering: Numbering,
) -> (Algorithm, Box<dyn Method>) {
    let shape = Shape::of(ranks);
    let applies = |&algorithm: &Algorithm| match algorithm {
        Algorithm::Sparse => true,
        Algorithm::Transversal => shape.is_squarefree() && shape.variables <= transversal::MAX_VERTICES,
        // On a squarefree ideal, the other methods have the better bounds.
        Algorithm::Walk => bound.is_none() || !shape.is_squarefree(),
        Algorithm::Indexed => shape.variables <= indexed::MAX_COLUMNS && bound.is_none(),
        Algorithm::Graph => graph::applies(ranks) && bound.as_ref().is_none_or(|bound| !bound.has_losses),
        Algorithm::Auto | Algorithm::Tree | Algorithm::Diagram | Algorithm::Recursive | Algorithm::Incremental => false,
    };
    let ascending = || ranks.row_numbers().into_iter().rev().collect::<Vec<_>>();
    let preferred =
        if bound.is_some() && applies(&Algorithm::Transversal) { Algorithm::Transversal } else { shape.preferred() };
    let name =
        [wish, Algorithm::Graph, preferred, Algorithm::Walk].into_iter().find(applies).unwrap_or(Algorithm::Sparse);
    let method = match name {
        Algorithm::Graph => graph::method(ranks, bound),
        Algorithm::Indexed => Box::new(Indexed::new(&ranks.select(&ascending()))),
        Algorithm::Transversal => transversal::method(ranks, bound, numbering),
        Algorithm::Walk => {
            let mut order = ascending();
            if shape.has_many_zeros() {
                order.sort_by_cached_key(|&row| crate::storage::matrix::degree(ranks.row(row as usize)));
            }
            walk::method(&ranks.select(&order), bound)
        }
        _ => sparse::method(ranks, bound),
    };
    (name, method)
}

/// The methods that may be the fastest on an ideal of this shape, where the thresholds are only a guess.
pub(in crate::search) fn rivals(ranks: &Matrix) -> impl Iterator<Item = Algorithm> + use<> {
    let shape = Shape::of(ranks);
    let is_dense = !shape.would_be_mostly_zeros();
    let rivals = [
        (Algorithm::Walk, is_dense && !graph::applies(ranks)),
        (Algorithm::Transversal, is_dense && shape.is_squarefree() && shape.variables <= transversal::MAX_VERTICES),
        (Algorithm::Sparse, shape.entries <= 64 * shape.variables),
    ];
    rivals.into_iter().filter_map(|(method, may_win)| may_win.then_some(method))
}

/// Whether the variables have many exponents each, and few generators share one.
pub(crate) fn is_nearly_generic(ranks: &Matrix) -> bool {
    let Shape { variables, entries, powers, .. } = Shape::of(ranks);
    powers > 8 * variables && entries < 4 * powers
}

struct Shape {
    variables: usize,
    generators: usize,
    /// The exponents that are not 0, and the distinct powers of variables among them.
    entries: usize,
    powers: usize,
}

/// `bench/run.py methods` times every method on either side of each of these thresholds.
impl Shape {
    fn of(ranks: &Matrix) -> Self {
        let powers = ranks.powers();
        Self { variables: ranks.columns, generators: ranks.len(), entries: ranks.entries.len(), powers }
    }

    fn is_squarefree(&self) -> bool {
        self.powers == self.variables
    }

    /// Then generators of low degree cut off much, and go first. On a dense front, lex order has fewer dead ends.
    fn has_many_zeros(&self) -> bool {
        5 * self.entries < 4 * self.variables * self.generators
    }

    fn would_be_mostly_zeros(&self) -> bool {
        self.variables > 256 && 32 * self.entries < self.variables * self.generators
    }

    fn preferred(&self) -> Algorithm {
        let Self { variables, generators, entries, powers } = *self;
        let has_small_generators = variables > 64 && entries <= 4 * generators;
        // The index looks through the ties of each witness, where the walk looks through all generators.
        let has_few_ties = entries / powers <= (generators / 1000).max(2);
        if has_small_generators || self.would_be_mostly_zeros() {
            Algorithm::Sparse
        } else if self.is_squarefree()
            && (variables <= 64 || (generators > 8 && 10 * entries >= variables * generators))
        {
            Algorithm::Transversal
        } else if has_few_ties && ((variables <= 6 && generators >= 1000) || (variables <= 8 && generators >= 10_000)) {
            Algorithm::Indexed
        } else {
            Algorithm::Walk
        }
    }
}
