//! What the two algorithms report as they run.

use num_bigint::BigUint;

/// An exponent of the paper.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Degree {
    /// A natural number.
    Finite(BigUint),
    /// The exponent of a power that is 0 by convention.
    Infinite,
}

/// One step of an algorithm, with what the paper's worked examples show of it.
///
/// A vector of the recursive algorithm at `depth` lacks the last `depth` variables, and one of its slices one more.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step<E = Degree> {
    /// Recursive: a call on a tree of height three or more.
    Tree {
        /// The number of calls above this one.
        depth: usize,
        /// The paths of the tree.
        generators: Vec<Vec<E>>,
    },
    /// Recursive, 3.1 and 3.2.
    Slice {
        /// The depth of the call.
        depth: usize,
        /// d_k.
        degree: E,
        /// T_k, after MinMerge with T_{k−1}.
        generators: Vec<Vec<E>>,
        /// V_k = Irr(T_k).
        components: Vec<Vec<E>>,
    },
    /// Recursive, 3.3.
    Difference {
        /// The depth of the call.
        depth: usize,
        /// d_k.
        degree: E,
        /// (V_{k−1} \ V_k) ⊗ d_k.
        components: Vec<Vec<E>>,
    },
    /// Incremental, step 1.
    Start {
        /// (c_1, …, c_n), the first component.
        pure_powers: Vec<E>,
        /// The other generators, in lex order.
        generators: Vec<Vec<E>>,
    },
    /// Incremental, 2.2.
    Partition {
        /// The new generator.
        alpha: Vec<E>,
        /// The components that contain it.
        t1: Vec<Vec<E>>,
        /// The others.
        t2: Vec<Vec<E>>,
    },
    /// Incremental, 2.3.
    Test {
        /// The new generator.
        alpha: Vec<E>,
        /// A member of T2.
        beta: Vec<E>,
        /// The generators so far that divide X^β.
        m_beta: Vec<Vec<E>>,
        /// d(β, u) for each u.
        d: Vec<E>,
        /// For each u, whether d(β, u) < a_u.
        kept: Vec<bool>,
    },
    /// Incremental, 2.4.
    List {
        /// T.
        components: Vec<Vec<E>>,
    },
    /// The last step of both.
    Output {
        /// Irr(I).
        components: Vec<Vec<E>>,
    },
}

impl Step<u32> {
    /// Turns each rank into `degree(variable, rank)`, in a ring of `n` variables.
    pub(super) fn translate(self, n: usize, degree: impl Fn(usize, u32) -> Degree) -> Step {
        let one = |vector: Vec<u32>| vector.into_iter().enumerate().map(|(u, rank)| degree(u, rank)).collect();
        let all = |vectors: Vec<Vec<u32>>| vectors.into_iter().map(one).collect();
        match self {
            Self::Tree { depth, generators } => Step::Tree { depth, generators: all(generators) },
            Self::Slice { depth, degree: d_k, generators, components } => Step::Slice {
                depth,
                degree: degree(n - 1 - depth, d_k),
                generators: all(generators),
                components: all(components),
            },
            Self::Difference { depth, degree: d_k, components } => {
                Step::Difference { depth, degree: degree(n - 1 - depth, d_k), components: all(components) }
            }
            Self::Start { pure_powers, generators } => {
                Step::Start { pure_powers: one(pure_powers), generators: all(generators) }
            }
            Self::Partition { alpha, t1, t2 } => Step::Partition { alpha: one(alpha), t1: all(t1), t2: all(t2) },
            Self::Test { alpha, beta, m_beta, d, kept } => {
                Step::Test { alpha: one(alpha), beta: one(beta), m_beta: all(m_beta), d: one(d), kept }
            }
            Self::List { components } => Step::List { components: all(components) },
            Self::Output { components } => Step::Output { components: all(components) },
        }
    }
}
