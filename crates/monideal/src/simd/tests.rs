//! Each kernel of each back end, against a plain loop. A kernel is a function of its own here, so that
//! `bench/arm.py` can count its instructions.

use std::array::from_fn;
use std::hint::black_box;

use fastrand::Rng;

use super::{Block, Lanes, Packing, Simd, with_simd};
use crate::Backend;
use crate::storage::cells::Rank;

#[inline(never)]
fn kernel_less<S: Simd, R: Rank>(simd: S, ranks: &[R; 64], bound: R) -> u64 {
    simd.less(ranks, bound)
}

#[inline(never)]
fn kernel_equal<S: Simd, R: Rank>(simd: S, ranks: &[R; 64], value: R) -> u64 {
    simd.equal(ranks, value)
}

/// The words with a member outside `set`, and those with several.
#[inline(never)]
fn kernel_nonempty<S: Simd>(simd: S, block: &Block, set: u64) -> [u8; 2] {
    let rest = simd.without(simd.load(block), simd.splat(set));
    [simd.nonempty(rest), simd.nonempty(simd.and(rest, simd.decrement(rest)))]
}

#[inline(never)]
fn kernel_lanes<S: Simd>(simd: S, [a, b, c]: &[Lanes; 3], lane: usize, value: u32) -> u8 {
    simd.less_lanes(&simd.max_lanes(a, &simd.with_lane(b, lane, value)), c)
}

#[inline(never)]
fn kernel_pack_bits<S: Simd>(simd: S, block: &mut Block, keep: u64) {
    for word in &mut block.0 {
        *word = simd.pack_bits(*word, keep);
    }
}

#[inline(never)]
fn kernel_pack_columns<S: Simd, R: Rank>(simd: S, packing: Packing<R>) {
    simd.pack_columns(packing);
}

fn mask(count: usize, test: impl Fn(usize) -> bool) -> u64 {
    (0..count).fold(0, |mask, place| mask | u64::from(test(place)) << place)
}

fn any_set(rng: &mut Rng) -> u64 {
    [0, u64::MAX, 1 << rng.u32(..64), rng.u64(..), rng.u64(..) & rng.u64(..)][rng.usize(..5)]
}

fn check_ranks<R: Rank>(simd: impl Simd, rng: &mut Rng) {
    let ranks: [R; 64] = from_fn(|_| R::narrow(rng.u32(..)));
    let value = ranks[rng.usize(..64)];
    assert_eq!(kernel_less(simd, &ranks, value), mask(64, |place| ranks[place] < value));
    assert_eq!(kernel_equal(simd, &ranks, value), mask(64, |place| ranks[place] == value));

    let keep: Vec<u64> = (0..4).map(|_| any_set(rng)).collect();
    let places: Vec<usize> = (0..64 * keep.len()).filter(|place| keep[place / 64] >> (place % 64) & 1 == 1).collect();
    let (columns, words) = (rng.usize(1..12), places.len().div_ceil(64));
    let mut runs = |count| -> Vec<[R; 64]> { (0..count).map(|_| from_fn(|_| R::narrow(rng.u32(..)))).collect() };
    let (source, mut out) = (runs(columns * keep.len()), runs(columns * words + 1));
    kernel_pack_columns(simd, black_box(Packing { source: &source, keep: &keep, out: &mut out, words, columns }));
    for column in 0..columns {
        let (ranks, packed) = (source[column * keep.len()..].as_flattened(), out[column * words..].as_flattened());
        assert!(places.iter().zip(packed).all(|(&place, &rank)| ranks[place] == rank), "{keep:x?}");
    }
}

fn check_words(simd: impl Simd, rng: &mut Rng) {
    let (block, set) = (Block(from_fn(|_| any_set(rng))), any_set(rng));
    let with_more_than = |count| mask(8, |word| (block.0[word] & !set).count_ones() > count) as u8;
    assert_eq!(kernel_nonempty(simd, &block, set), [with_more_than(0), with_more_than(1)]);
    assert_eq!(simd.store(simd.or(simd.load(&block), simd.splat(set))).0, block.0.map(|word| word | set));

    let (mut packed, kept) = (block, Vec::from_iter((0..64).filter(|bit| set >> bit & 1 == 1)));
    kernel_pack_bits(simd, &mut packed, set);
    assert_eq!(packed.0, block.0.map(|word| mask(kept.len(), |place| word >> kept[place] & 1 == 1)));

    let (rows, lane, value): ([Lanes; 3], _, _) =
        (from_fn(|_| from_fn(|_| rng.u32(..4) << 29)), rng.usize(..8), rng.u32(..4) << 29);
    let is_less = |at: usize| rows[0][at].max(if at == lane { value } else { rows[1][at] }) < rows[2][at];
    assert_eq!(u64::from(kernel_lanes(simd, &rows, lane, value)), mask(8, is_less));
}

#[test]
fn every_kernel_agrees_with_a_plain_loop() {
    for backend in Backend::available() {
        let rng = &mut Rng::with_seed(1);
        with_simd!(backend.detect().unwrap(), simd => for _ in 0..300 {
            check_words(simd, rng);
            check_ranks::<u8>(simd, rng);
            check_ranks::<u16>(simd, rng);
            check_ranks::<u32>(simd, rng);
        });
    }
}

#[test]
#[cfg(target_arch = "aarch64")]
fn neon_is_chosen_by_itself() {
    assert_eq!(Backend::available(), [Backend::Portable, Backend::Neon]);
}
