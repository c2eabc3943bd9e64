//! The incremental algorithm: add one generator at a time, and update the components that do not contain it.
//!
//! After each generator, T is the decomposition of the ideal so far. A component β that does not contain X^α is
//! replaced by its children β^(α,u), and the paper's number d(β, u) tells which of them are irredundant without
//! comparing them. All of T is held, and looked through for each generator. This is the paper as it is written, for
//! `explain` and as a reference; `engine` has the same steps, depth first.

use rustc_hash::FxHashMap;

use super::{Context, INFINITY, Step, Vector, lex};
use crate::Result;
use crate::storage::arranging::Arrange;

/// Irr(I) for the minimal generators of an ideal in `n` variables.
pub(super) fn irr(generators: Vec<Vector>, n: usize, context: &mut Context) -> Result<Vec<Vector>> {
    // Step 1. T starts from the pure powers (c_1, …, c_n), which the paper misprints as (a_1, …, a_n).
    let (pure_powers, mut alphas): (Vec<_>, Vec<_>) =
        generators.into_iter().partition(|m| m.iter().filter(|&&a| a > 0).count() == 1);
    alphas.arrange_with(|a, b| lex(a, b));
    let mut c = vec![INFINITY; n];
    let mut added = ByDegree::default();
    for power in &pure_powers {
        c.iter_mut().zip(power).filter(|(_, a)| **a > 0).for_each(|(c_i, &a)| *c_i = a);
        added.insert(power);
    }
    context.record(|| Step::Start { pure_powers: c.clone(), generators: alphas.clone() });
    let mut t = vec![c];

    // Step 2.
    for alpha in &alphas {
        let t2: Vec<Vector> = t.extract_if(.., |beta| precedes(alpha, beta)).collect();
        let mut v = t;
        context.record(|| Step::Partition { alpha: alpha.clone(), t1: v.clone(), t2: t2.clone() });
        for beta in t2 {
            context.check(v.len() + alpha.iter().filter(|&&a| a > 0).count(), n)?;
            let m_beta = added.matching_divisors(&beta);
            let d = d(&beta, &m_beta);
            let kept: Vec<bool> = (0..n).map(|u| d[u] < alpha[u]).collect();
            for u in (0..n).filter(|&u| kept[u]) {
                v.push(beta.clone());
                v.last_mut().into_iter().for_each(|child| child[u] = alpha[u]);
            }
            context.record(|| Step::Test {
                alpha: alpha.clone(),
                beta,
                m_beta: m_beta.iter().map(|m| m.to_vec()).collect(),
                d,
                kept,
            });
        }
        t = v;
        context.record(|| Step::List { components: t.clone() });
        added.insert(alpha);
    }
    Ok(t)
}

/// α ≺ β: the component of β does not contain X^α.
fn precedes(alpha: &[u32], beta: &[u32]) -> bool {
    alpha.iter().zip(beta).all(|(a, b)| a < b)
}

/// d(β, u) for each u: the largest, over k ≠ u, of the least degree in x_u of a monomial matching β only in x_k.
fn d(beta: &[u32], m_beta: &[&[u32]]) -> Vector {
    let n = beta.len();
    let matches_only = |m: &[u32], k: usize| m[k] == beta[k] && (0..n).all(|j| j == k || m[j] < beta[j]);
    let mut d = vec![0; n];
    // Where b_k = ∞, the matching monomial is x_k^∞ and d(β, u, k) is 0.
    for k in (0..n).filter(|&k| beta[k] != INFINITY) {
        let matching: Vec<_> = m_beta.iter().filter(|m| matches_only(m, k)).collect();
        for u in (0..n).filter(|&u| u != k) {
            d[u] = d[u].max(matching.iter().map(|m| m[u]).min().unwrap_or(0));
        }
    }
    d
}

/// The generators so far, by their degree in each variable.
#[derive(Default)]
struct ByDegree<'a>(FxHashMap<(usize, u32), Vec<&'a [u32]>>);

impl<'a> ByDegree<'a> {
    fn insert(&mut self, m: &'a [u32]) {
        for (u, &degree) in m.iter().enumerate().filter(|(_, degree)| **degree > 0) {
            self.0.entry((u, degree)).or_default().push(m);
        }
    }

    /// M_β, in lex order. Each member matches β in some variable, so a generic ideal takes n look-ups.
    fn matching_divisors(&self, beta: &[u32]) -> Vec<&'a [u32]> {
        let matching = beta.iter().enumerate().filter_map(|(u, &b)| self.0.get(&(u, b))).flatten();
        let mut m_beta: Vec<_> = matching.copied().filter(|m| m.iter().zip(beta).all(|(a, b)| a <= b)).collect();
        m_beta.arrange_with(|a, b| lex(a, b));
        m_beta.dedup();
        m_beta
    }
}
