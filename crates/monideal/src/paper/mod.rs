//! The two algorithms of Gao and Zhu, *Computing Irreducible Decomposition of Monomial Ideals*, in its notation.
//!
//! [`Algorithm::Recursive`] and [`Algorithm::Incremental`] run them; [`explain`] shows their steps.

mod incremental;
mod recursive;
mod steps;
mod trie;

use std::cmp::Ordering;
use std::ops::ControlFlow;

use crate::storage::matrix::Matrix;
use crate::{Algorithm, Error, Ideal, Options, Result};
pub use steps::{Degree, Step};
pub use trie::Trie;

/// An exponent vector, in ranks.
type Vector = Vec<u32>;
const INFINITY: u32 = u32::MAX;

/// The recursion goes one level down for each variable, so it gets a stack to match.
const STACK_PER_VARIABLE: usize = 2048;
const LEAST_STACK: usize = 1 << 20;
/// What a trie takes for each label, where no paths are shared.
const BYTES_PER_LABEL: usize = 160;

/// A step shows no more exponents than this.
const MOST_SHOWN: usize = 10_000_000;

fn expect_few_enough_to_show(vectors: usize, n: usize) -> Result<()> {
    if vectors.saturating_mul(n) > MOST_SHOWN {
        return Err(Error::Argument(format!("a step would show more exponents than the limit of {MOST_SHOWN}")));
    }
    Ok(())
}

/// The paper's lex order: the last variable is the most significant.
fn lex(a: &[u32], b: &[u32]) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}

/// What an algorithm needs beside its input: limits to respect, and perhaps a listener.
struct Context<'a> {
    options: &'a Options,
    listener: Option<&'a mut (dyn FnMut(Step<u32>) -> ControlFlow<()> + Send)>,
    is_stopped: bool,
}

impl Context<'_> {
    fn record(&mut self, step: impl FnOnce() -> Step<u32>) {
        if let Some(listener) = self.listener.as_mut().filter(|_| !self.is_stopped) {
            self.is_stopped = listener(step()).is_break();
        }
    }

    /// Fails if the algorithm is to stop, or may not hold this many vectors of length `n`.
    fn check(&self, vectors: usize, n: usize) -> Result<()> {
        if self.listener.is_some() {
            expect_few_enough_to_show(vectors, n)?;
        }
        self.options.check_memory(vectors * (size_of::<Vector>() + 16 + 12 * n))?;
        if self.is_stopped { Err(Error::Incomplete) } else { self.options.check() }
    }

    fn run(&mut self, ranks: &Matrix, algorithm: Algorithm) -> Result<Vec<Vector>> {
        let n = ranks.columns;
        let bytes_per_label = if algorithm == Algorithm::Recursive { BYTES_PER_LABEL } else { size_of::<u32>() };
        self.options.check_memory(ranks.len() * n * bytes_per_label)?;
        let dense = ranks.rows().map(|row| {
            let mut vector = vec![0; n];
            row.iter().for_each(|entry| vector[entry.column()] = entry.value);
            vector
        });
        if algorithm == Algorithm::Incremental {
            return incremental::irr(dense.collect(), n, self);
        }
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(LEAST_STACK + n * STACK_PER_VARIABLE);
            let running = thread.spawn_scoped(scope, || recursive::irr(&Trie::from_vectors(dense), n, 0, self));
            let running = running.map_err(|error| Error::Argument(format!("no stack for {n} variables: {error}")))?;
            running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

/// The components, with 0 for ∞.
pub(crate) fn components(ranks: &Matrix, algorithm: Algorithm, options: &Options) -> Result<Matrix> {
    let mut table = Matrix::new(ranks.columns);
    for mut beta in (Context { options, listener: None, is_stopped: false }).run(ranks, algorithm)? {
        beta.iter_mut().filter(|b| **b == INFINITY).for_each(|b| *b = 0);
        table.push_dense(&beta);
    }
    Ok(table)
}

/// Runs one of the paper's algorithms and hands each step to `listener`. The last is always [`Step::Output`].
///
/// # Errors
/// If `algorithm` is not one of the paper's, a step has more than ten million exponents, or `listener` breaks; and as `options` demand.
pub fn explain(
    ideal: &Ideal,
    algorithm: Algorithm,
    options: &Options,
    mut listener: impl FnMut(Step) -> ControlFlow<()> + Send,
) -> Result<()> {
    if !matches!(algorithm, Algorithm::Recursive | Algorithm::Incremental) {
        return Err(Error::Argument(
            "only the paper's algorithms, recursive and incremental, have steps to show".into(),
        ));
    }
    expect_few_enough_to_show(ideal.generators().len(), ideal.variables())?;
    // Unused variables keep their places in the vectors.
    let (n, (ranks, legend)) = (ideal.variables(), ideal.ranked());
    let mut ranks = Matrix::clone(&ranks);
    let variables: Vec<usize> = (0..legend.columns()).map(|column| legend.variable(column)).collect();
    ranks.move_columns(n, &variables);
    let degree = |variable: usize, rank: u32| match variables.binary_search(&variable) {
        _ if rank == INFINITY => Degree::Infinite,
        Ok(column) => Degree::Finite(legend.exponent(column, rank as usize)),
        Err(_) => Degree::Finite(rank.into()),
    };
    let mut translate = |step: Step<u32>| listener(step.translate(n, degree));
    let mut context = Context { options, listener: Some(&mut translate), is_stopped: false };
    let components = context.run(&ranks, algorithm)?;
    context.record(|| Step::Output { components });
    context.check(0, n)
}
