//! Seeded random ideals, and conversions between plain rows and the library's types.

use fastrand::Rng;
use monideal::{BigUint, Ideal, Monomials, Options, Rows, Search};

use crate::oracle::{Row, sorted};

pub const PAPER: [[u64; 3]; 5] = [[4, 0, 0], [0, 4, 0], [3, 2, 2], [1, 3, 2], [2, 1, 3]];

pub fn monomials(n: usize, rows: &[Row]) -> Monomials {
    let mut monomials = Monomials::new(n);
    rows.iter().for_each(|row| monomials.push(row.iter().copied().enumerate()));
    monomials
}

pub fn ideal(n: usize, rows: &[Row]) -> Ideal {
    Ideal::new(monomials(n, rows))
}

pub fn big(row: &[u64]) -> Vec<BigUint> {
    row.iter().map(|&exponent| exponent.into()).collect()
}

pub fn small(row: Vec<BigUint>) -> Row {
    row.into_iter().map(|exponent| exponent.try_into().unwrap()).collect()
}

pub fn plain(rows: &Rows) -> Vec<Row> {
    sorted(rows.iter().map(small).collect())
}

pub fn generators(ideal: &Ideal) -> Vec<Row> {
    sorted(ideal.generators().iter().map(|generator| small(generator.to_vec())).collect())
}

pub fn results_with(search: &Search, options: &Options) -> Vec<Row> {
    plain(&search.collect(options).unwrap().complete().unwrap())
}

pub fn results(search: &Search) -> Vec<Row> {
    results_with(search, &Options::default())
}

/// Runs `check` on tiny ideals of every kind: with repeats, multiples, unused variables, no generators, or 1.
pub fn for_tiny_ideals(cases: u64, mut check: impl FnMut(usize, &[Row], &mut Rng)) {
    for seed in 0..cases {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(0..=6);
        let (top, density) = (rng.u64(1..=if n > 4 { 2 } else { 5 }), 0.2 + 0.8 * rng.f64());
        let mut rows: Vec<Row> = (0..rng.usize(0..12))
            .map(|_| (0..n).map(|_| if rng.f64() < density { rng.u64(1..=top) } else { 0 }).collect())
            .collect();
        if seed % 20 != 0 {
            rows.retain(|row| row.iter().any(|&exponent| exponent > 0));
        }
        check(n, &rows, &mut rng);
    }
}

/// `p` distinct monomials of one degree, so that all are minimal.
pub fn of_one_degree(rng: &mut Rng, n: usize, p: usize, degree: u64) -> Vec<Row> {
    distinct_rows(p, || {
        let mut cuts: Row = (1..n).map(|_| rng.u64(0..=degree)).chain([0, degree]).collect();
        cuts.sort_unstable();
        cuts.windows(2).map(|pair| pair[1] - pair[0]).collect()
    })
}

/// `p` distinct monomials, each in `size` variables with exponents up to `top`.
pub fn sparse(rng: &mut Rng, n: usize, p: usize, size: usize, top: u64) -> Vec<Row> {
    distinct_rows(p, || {
        let mut row: Row = (0..n).map(|k| if k < size { rng.u64(1..=top) } else { 0 }).collect();
        rng.shuffle(&mut row);
        row
    })
}

fn distinct_rows(p: usize, mut make: impl FnMut() -> Row) -> Vec<Row> {
    let mut seen = std::collections::BTreeSet::new();
    std::iter::repeat_with(&mut make).filter(|row| seen.insert(row.clone())).take(p).collect()
}

/// The generators of two ideals, in variables that are disjoint but interleaved.
pub fn side_by_side(a: &[Row], b: &[Row]) -> Vec<Row> {
    let spread =
        |row: &Row, side: usize| (0..2 * row.len()).map(|k| if k % 2 == side { row[k / 2] } else { 0 }).collect();
    a.iter().map(|row| spread(row, 0)).chain(b.iter().map(|row| spread(row, 1))).collect()
}

/// An ideal for each method, with enough components for threads to start and for work to be split.
pub fn large_ideals() -> Vec<Ideal> {
    let rng = &mut Rng::with_seed(7);
    let lone = [vec![1, 2, 0, 0, 0, 0, 0, 0], vec![2, 1, 0, 0, 0, 0, 0, 0]];
    [
        of_one_degree(rng, 9, 50, 100_000),
        of_one_degree(rng, 7, 900, 25),
        of_one_degree(rng, 5, 2500, 1_000_000),
        of_one_degree(rng, 3, 30_000, 1_000_000),
        sparse(rng, 44, 130, 2, 1),
        sparse(rng, 28, 120, 3, 1),
        sparse(rng, 20, 400, 7, 1),
        sparse(rng, 20, 50, 3, 3),
        side_by_side(&of_one_degree(rng, 4, 40, 1000), &of_one_degree(rng, 4, 40, 1000)),
        side_by_side(&of_one_degree(rng, 8, 50, 1000), &lone),
    ]
    .iter()
    .map(|rows| ideal(rows[0].len(), rows))
    .collect()
}

/// The ideal of these sets, in which a repeated element is a power, with its variables shuffled.
pub fn shuffled(n: usize, sets: impl IntoIterator<Item = impl IntoIterator<Item = usize>>, seed: u64) -> Ideal {
    let (mut places, mut monomials) = ((0..n).collect::<Vec<_>>(), Monomials::new(n));
    Rng::with_seed(seed).shuffle(&mut places);
    sets.into_iter().for_each(|set| monomials.push(set.into_iter().map(|element| (places[element], 1u32))));
    Ideal::new(monomials)
}

pub fn cycle(n: usize, seed: u64) -> Ideal {
    shuffled(n, (0..n).map(|k| [k, (k + 1) % n]), seed)
}

/// The diagonals of the 3×3 minors of a matrix. The trees waste most of their time on it.
pub fn minors(rows: usize, columns: usize, seed: u64) -> Ideal {
    let triples = |n: usize| (0..n).flat_map(move |a| (a + 1..n).flat_map(move |b| (b + 1..n).map(move |c| [a, b, c])));
    let diagonal =
        |down: [usize; 3]| triples(columns).map(move |across| [0, 1, 2].map(|k| down[k] * columns + across[k]));
    shuffled(rows * columns, triples(rows).flat_map(diagonal), seed)
}

pub fn count(search: &Search, options: &Options) -> BigUint {
    search.count(options).unwrap().complete().unwrap()
}

pub fn size(row: &[u64]) -> usize {
    row.iter().filter(|&&exponent| exponent > 0).count()
}
