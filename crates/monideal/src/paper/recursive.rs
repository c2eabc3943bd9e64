//! The recursive algorithm: Irr(I) is the disjoint union of (Irr(I_{k−1}) \ Irr(I_k)) ⊗ d_k.
//!
//! The generators are sliced by their degrees d_k in the last variable, and I_k is the ideal, in one variable fewer, of
//! the slices up to the k-th. A component of I_{k−1} that I_k has lost is one of I, with the exponent d_k. Equal
//! subproblems are solved again each time; `diagram` is the same recursion with each solved once.

use std::iter::successors;

use super::{Context, INFINITY, Step, Trie, Vector, lex};
use crate::Result;

/// Irr(T) for a tree of height `n` that encodes Min(I), in lex order. `depth` counts the calls above this one.
pub(super) fn irr(tree: &Trie<u32>, n: usize, depth: usize, context: &mut Context) -> Result<Vec<Vector>> {
    // Each call above holds a tree of nearly this height.
    context.check(depth, n)?;
    // Step 1. The paper says the largest label; it is the smallest, and labels that are all 0 are the unit ideal.
    let smallest: Vec<u32> =
        successors(tree.children().first(), |(_, child)| child.children().first()).map(|&(d, _)| d).collect();
    match n {
        _ if tree.is_empty() => return Ok(vec![vec![INFINITY; n]]),
        _ if smallest.iter().all(|&d| d == 0) => return Ok(Vec::new()),
        1 => return Ok(vec![smallest]),
        2 => return Ok(staircase(tree)),
        _ => context.record(|| Step::Tree { depth, generators: tree.vectors() }),
    }

    // Steps 2 and 3. The degrees start at d_0 = 0 and end at d_s = ∞, even where no generator has them.
    let (mut t, later) = match tree.children() {
        [(0, t_0), later @ ..] => (t_0.clone(), later),
        later => (Trie::default(), later),
    };
    let mut v_before = irr(&t, n - 1, depth + 1, context)?;
    context.record(|| Step::Slice { depth, degree: 0, generators: t.vectors(), components: v_before.clone() });
    let mut s = Vec::new();
    let infinite_power = (INFINITY, Trie::from_vectors([vec![0; n - 1]]));
    for (d_k, t_k) in later.iter().chain([&infinite_power]) {
        if v_before.is_empty() {
            break;
        }
        t = t.min_merge(t_k);
        let v_k = irr(&t, n - 1, depth + 1, context)?;
        context.record(|| Step::Slice { depth, degree: *d_k, generators: t.vectors(), components: v_k.clone() });
        let gone = v_before.into_iter().filter(|mu| v_k.binary_search_by(|other| lex(other, mu)).is_err());
        let known = s.len();
        s.extend(gone.map(|mu| [&mu[..], &[*d_k]].concat()));
        context.record(|| Step::Difference { depth, degree: *d_k, components: s[known..].to_vec() });
        context.check(s.len() + v_k.len(), n)?;
        v_before = v_k;
    }
    Ok(s)
}

/// Two variables: each generator's degree in x goes with the next generator's degree in y.
fn staircase(tree: &Trie<u32>) -> Vec<Vector> {
    let (mut a, mut components) = (INFINITY, Vec::new());
    for (b, leaves) in tree.children() {
        if *b > 0 {
            components.push(vec![a, *b]);
        }
        a = leaves.children().first().map_or(a, |&(a, _)| a);
    }
    if a > 0 {
        components.push(vec![a, INFINITY]);
    }
    components
}
