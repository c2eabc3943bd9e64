//! The diagram and the pivot algorithm, each alone, against inclusion and exclusion over all subsets of generators.

use std::collections::BTreeMap;

use fastrand::Rng;
use num_bigint::{BigInt, BigUint};

use super::{exponents, pivot};
use crate::diagram::{Evaluating, Numerator, Race, TopCoefficient};
use crate::{Ideal, Options};

fn by_inclusion_and_exclusion(rows: &[Vec<u32>], degrees: &[u32]) -> BTreeMap<BigUint, BigInt> {
    let mut terms = BTreeMap::<BigUint, BigInt>::new();
    for subset in 0..1u32 << rows.len() {
        let lcm = |k: usize| (0..rows.len()).filter(|row| subset >> row & 1 == 1).map(|row| rows[row][k]).max();
        let degree: u32 = (0..degrees.len()).map(|k| degrees[k] * lcm(k).unwrap_or(0)).sum();
        *terms.entry(degree.into()).or_default() += [1, -1][subset.count_ones() as usize % 2];
    }
    without_zeros(terms)
}

fn without_zeros(terms: impl IntoIterator<Item = (BigUint, BigInt)>) -> BTreeMap<BigUint, BigInt> {
    terms.into_iter().filter(|(_, coefficient)| *coefficient != BigInt::ZERO).collect()
}

#[test]
fn both_methods_give_the_numerator_and_the_top_coefficient() {
    let options = &Options::default();
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (n, top, density) = (rng.usize(1..=18), [1, 1, 3, 40][rng.usize(..4)], 0.2 + 0.8 * rng.f64());
        let mut entry = |_| if rng.f64() < density { rng.u32(1..=top) } else { 0 };
        let mut rows: Vec<Vec<u32>> = (0..1 + seed % 10).map(|_| (0..n).map(&mut entry).collect()).collect();
        rows.iter_mut().for_each(|row| row[rng.usize(..n)] = top);
        let degrees: Vec<u32> = (0..n).map(|_| if seed % 3 == 0 { rng.u32(1..5) } else { 1 }).collect();
        let expected = by_inclusion_and_exclusion(&rows, &degrees);

        let ideal = Ideal::from_rows(rows);
        let (ranks, legend) = ideal.ranked();
        let mut of_ranks = exponents(&legend);
        (0..ranks.columns).for_each(|k| of_ranks[k].iter_mut().for_each(|power| *power *= degrees[legend.variable(k)]));
        assert_eq!(without_zeros(pivot::numerator(&ranks, &of_ranks, false, None, options).unwrap()), expected);

        let narrow = of_ranks.iter().map(|column| column.iter().map(|degree| degree.try_into().unwrap()).collect());
        let dense = Race::<Evaluating<Numerator>>::new(&ranks, Numerator(narrow.collect()), usize::MAX).finish(options);
        assert_eq!(without_zeros((0u64..).map(BigUint::from).zip(dense.unwrap().coefficients())), expected);
        if top == 1 && ranks.columns == n {
            let found = Race::<Evaluating<TopCoefficient>>::new(&ranks, TopCoefficient, usize::MAX).finish(options);
            assert_eq!(found, Ok(expected.get(&degrees.iter().sum::<u32>().into()).cloned().unwrap_or_default()));
        }
    }
}
