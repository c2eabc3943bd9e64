//! Which tree searches an ideal first, from features that take one pass over its ranks.

use std::sync::Arc;

use crate::Algorithm;
use crate::engine::bound::Bound;
use crate::engine::indexed::Indexed;
use crate::engine::transversal::Numbering;
use crate::engine::{Method, graph, indexed, sparse, transversal, walk, watched};
use crate::storage::arranging::Arrange;
use crate::storage::matrix::Matrix;

/// `ranks` are minimal generators in descending lex order: at least one, and not the generator 1.
pub(super) fn choose(ranks: &Matrix, wish: Algorithm, bound: Option<&Bound>) -> Algorithm {
    let shape = Shape::of(ranks);
    first_that_applies(ranks, shape, [wish, shape.preferred()], bound)
}

/// Units of version 1 rely on this.
pub(super) fn first_that_applies(
    ranks: &Matrix,
    shape: Shape,
    [wish, preferred]: [Algorithm; 2],
    bound: Option<&Bound>,
) -> Algorithm {
    let applies = |&algorithm: &Algorithm| match algorithm {
        Algorithm::Sparse => true,
        Algorithm::Transversal => shape.is_squarefree() && shape.variables <= transversal::MAX_VERTICES,
        // On a squarefree ideal, the other methods have the better bounds.
        Algorithm::Walk => bound.is_none() || !shape.is_squarefree(),
        Algorithm::Indexed => shape.variables <= indexed::MAX_COLUMNS && bound.is_none(),
        Algorithm::Watched => bound.is_none() && watched::applies(ranks),
        Algorithm::Graph => graph::applies(ranks) && bound.is_none_or(|bound| !bound.has_losses),
        _ => false,
    };
    let preferred =
        if bound.is_some() && applies(&Algorithm::Transversal) { Algorithm::Transversal } else { preferred };
    [wish, Algorithm::Graph, preferred, Algorithm::Walk].into_iter().find(applies).unwrap_or(Algorithm::Sparse)
}

/// The tree of a method that applies. Its shape is that of stored units, so nothing here may change.
pub(super) fn build(
    ranks: &Matrix,
    name: Algorithm,
    bound: Option<Arc<Bound>>,
    numbering: Numbering,
) -> Box<dyn Method> {
    let ascending = || ranks.row_numbers().into_iter().rev().collect::<Vec<_>>();
    match name {
        Algorithm::Watched => watched::method(ranks),
        Algorithm::Graph => graph::method(ranks, bound),
        Algorithm::Indexed => Box::new(Indexed::new(&ranks.select(&ascending()))),
        Algorithm::Transversal => transversal::method(ranks, bound, numbering),
        Algorithm::Walk => {
            let mut order = ascending();
            // With many zeros, generators of low degree cut off much. On a dense front, lex order has fewer dead ends.
            if 5 * ranks.entries.len() < 4 * ranks.columns * ranks.len() {
                order.arrange_by(|&row| crate::storage::matrix::degree(ranks.row(row as usize)));
            }
            walk::method(&ranks.select(&order), bound)
        }
        _ => sparse::method(ranks, bound),
    }
}

/// The methods that may be the fastest on an ideal of this shape, where the thresholds are only a guess.
pub(in crate::search) fn rivals(ranks: &Matrix) -> impl Iterator<Item = Algorithm> {
    let shape = Shape::of(ranks);
    let applies = move |&method: &Algorithm| first_that_applies(ranks, shape, [method; 2], None) == method;
    // Where most cells are zero, the walk is so deep that its sets may not fit in memory.
    let walk = (!shape.would_be_mostly_zeros()).then_some(Algorithm::Walk);
    walk.into_iter().chain([Algorithm::Transversal, Algorithm::Sparse, Algorithm::Watched]).filter(applies)
}

/// Whether the variables have many exponents each, and few generators share one.
pub(crate) fn is_nearly_generic(ranks: &Matrix) -> bool {
    let Shape { variables, entries, powers, .. } = Shape::of(ranks);
    powers > 8 * variables && entries < 4 * powers
}

#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) variables: usize,
    pub(super) generators: usize,
    /// The exponents that are not 0, and the distinct powers of variables among them.
    pub(super) entries: usize,
    pub(super) powers: usize,
}

/// `bench/run.py methods` times every method on either side of each of these thresholds.
impl Shape {
    pub(super) fn of(ranks: &Matrix) -> Self {
        let powers = ranks.powers();
        Self { variables: ranks.columns, generators: ranks.len(), entries: ranks.entries.len(), powers }
    }

    fn is_squarefree(&self) -> bool {
        self.powers == self.variables
    }

    fn would_be_mostly_zeros(&self) -> bool {
        self.variables > 256 && 32 * self.entries < self.variables * self.generators
    }

    fn preferred(&self) -> Algorithm {
        let Self { variables, generators, entries, powers } = *self;
        let has_small_generators = variables > 64 && entries <= 4 * generators;
        // The index looks through the ties of each witness, where the walk looks through all generators.
        let has_few_ties = entries / powers <= (generators / 1000).max(2);
        // As in powers of edge ideals.
        let has_many_witnesses = generators > 512 && 2 * entries <= variables * generators && variables <= 256;
        if has_many_witnesses && (variables + 1..=8 * variables).contains(&powers) {
            Algorithm::Watched
        } else if has_small_generators || self.would_be_mostly_zeros() {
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
