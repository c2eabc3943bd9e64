//! An order that keeps together the variables which occur together, or apart, more often than chance would have it.
//!
//! Where nearly all pairs of variables share a generator, as in a product or a power, their graph says nothing, but
//! their correlations still show the factors. It takes a table of all pairs, so it is for few variables only.

use crate::diagram::meter::Meter;
use crate::diagram::trie::Generators;
use crate::storage::bits;

pub(super) const MOST_VARIABLES: usize = 1024;
/// How much of its pull a placed variable keeps with each later one.
const FADING: f64 = 0.75;
/// The operations on words that a tick stands for.
const OPERATIONS_PER_TICK: usize = 8;

/// It starts with the most frequent variable, and goes on with the one that is most drawn to the latest.
pub(super) fn order(generators: &Generators, meter: &mut Meter) -> Vec<u32> {
    let (n, rows) = (generators.ranks.columns, generators.ranks.len() as f64);
    let shared = shared_generators(generators, meter);
    let own = |variable: usize| shared[variable * n + variable] as f64;
    let squared_correlation = |a: usize, b: usize| {
        let covariance = rows * shared[a.min(b) * n + a.max(b)] as f64 - own(a) * own(b);
        covariance * covariance / (own(a) * (rows - own(a)) * own(b) * (rows - own(b))).max(1.0)
    };
    let mut waiting: Vec<(usize, f64)> = (0..n).map(|variable| (variable, 0.0)).collect();
    let mut order = Vec::new();
    let key = |&(variable, pull): &(usize, f64)| (pull.to_bits(), shared[variable * n + variable]);
    while let Some(best) = (0..waiting.len()).max_by_key(|&place| key(&waiting[place])) {
        let (latest, _) = waiting.swap_remove(best);
        order.push(latest as u32);
        waiting.iter_mut().for_each(|(other, pull)| *pull = FADING * *pull + squared_correlation(latest, *other));
    }
    meter.overdraw(n * n / 4);
    order
}

/// At `a * n + b`, for a ≤ b: the number of generators with both variables. It is counted the cheaper of two ways.
fn shared_generators(generators: &Generators, meter: &mut Meter) -> Vec<u32> {
    let ranks = generators.ranks;
    let (n, words) = (ranks.columns, ranks.len().div_ceil(64));
    let mut shared = vec![0; n * n];
    let (by_rows, by_bits) = (ranks.rows().map(|row| row.len() * row.len() / 2).sum::<usize>(), n * n * words);
    meter.overdraw(by_rows.min(by_bits) / OPERATIONS_PER_TICK);
    if by_rows <= by_bits {
        for row in ranks.rows() {
            for (place, first) in row.iter().enumerate() {
                row[place..].iter().for_each(|second| shared[first.column() * n + second.column()] += 1);
            }
        }
        return shared;
    }
    let mut sets = vec![vec![0; words]; n];
    for (variable, set) in sets.iter_mut().enumerate() {
        generators.of_column(variable).iter().for_each(|&row| bits::insert(set, row as usize));
    }
    for (a, b) in (0..n).flat_map(|a| (a..n).map(move |b| (a, b))) {
        shared[a * n + b] = sets[a].iter().zip(&sets[b]).map(|(a, b)| (a & b).count_ones()).sum();
    }
    shared
}
