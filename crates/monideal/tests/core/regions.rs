//! Boxes and hypervolumes, against the cells of a grid counted one by one.

use fastrand::Rng;
use monideal::{Backend, BigInt, BigUint, Boxes, Cut, Options, Region, Search, exact_hypervolume, hypervolume};

use crate::support::{plain, results, results_with};

/// Whole points around a grid from 0 to `side`, with ties, repeats and some outside.
struct Front {
    points: Vec<i64>,
    maximized: Vec<bool>,
    side: i64,
}

impl Front {
    fn random(rng: &mut Rng) -> Self {
        let n = rng.usize(1..=11);
        let side = rng.i64(1..=[20, 20, 9, 6, 4, 3, 3, 2, 2, 2, 2][n - 1]);
        let maximized: Vec<bool> = (0..n).map(|_| rng.bool()).collect();
        let mut points = Vec::new();
        for _ in 0..rng.usize(0..30) {
            let margin = i64::from(rng.u8(..8) == 0) * 2;
            let depth = |&maximized: &bool| {
                Some(rng.i64(-margin..side + margin)).map(|depth| if maximized { side - depth } else { depth })
            };
            points.extend(maximized.iter().filter_map(depth));
        }
        Self { points, maximized, side }
    }

    /// The best corner of the grid, and the worst.
    fn ends(&self) -> [Vec<i64>; 2] {
        [true, false].map(|is_best| {
            self.maximized.iter().map(|&maximized| self.side * i64::from(maximized == is_best)).collect()
        })
    }

    /// The lower corner of each cell of the grid, and whether a point dominates the cell.
    fn cells(&self) -> impl Iterator<Item = (Vec<i64>, bool)> {
        let n = self.maximized.len();
        (0..self.side.pow(n as u32)).map(move |number| {
            let cell: Vec<i64> = (0..n).map(|k| number / self.side.pow(k as u32) % self.side).collect();
            let dominates = |point: &[i64]| {
                (0..n).all(|k| if self.maximized[k] { point[k] > cell[k] } else { point[k] <= cell[k] })
            };
            let is_dominated = self.points.chunks(n).any(dominates);
            (cell, is_dominated)
        })
    }
}

impl Front {
    fn assert_each_cell_is_in_one_box(&self, region: Region) {
        let (n, [best, reference]) = (self.maximized.len(), self.ends());
        let boxes = || Boxes::new(&self.points, &best, &reference, region, &Options::default()).unwrap();
        let (values, rows) = (boxes().values, results(&boxes().search));
        let value = |(place, &number): (usize, &u64)| values[place % n][number as usize - 1];
        let corners: Vec<Vec<i64>> = rows.iter().map(|row| row.iter().enumerate().map(value).collect()).collect();
        assert!(
            corners.iter().all(|row| (0..n).all(|k| 0 <= row[k] && row[k] < row[n + k] && row[n + k] <= self.side))
        );
        for (cell, is_dominated) in self.cells() {
            let holding = corners.iter().filter(|row| (0..n).all(|k| (row[k]..row[n + k]).contains(&cell[k]))).count();
            assert_eq!(holding, usize::from(is_dominated == (region == Region::Dominated)), "{:?}", self.points);
        }
        let mut parts: Vec<_> = (1..=2).flat_map(|part| results(&boxes().search.shard(part, 2).unwrap())).collect();
        parts.sort();
        assert_eq!(parts, rows);
    }
}

#[test]
fn each_cell_of_a_region_is_in_exactly_one_box() {
    for seed in 0..400 {
        let front = Front::random(&mut Rng::with_seed(seed));
        front.assert_each_cell_is_in_one_box(Region::Dominated);
        front.assert_each_cell_is_in_one_box(Region::NonDominated);
    }
}

#[test]
fn so_it_is_where_nearly_all_boxes_of_the_bounds_are_flat() {
    let (mut rng, maximized) = (Rng::with_seed(1), Vec::from_iter((0..14).map(|k| k % 3 == 0)));
    let mut point: Vec<i64> = (0..14).map(|k| k % 2).collect();
    let shuffled = |_| {
        rng.shuffle(&mut point);
        point.iter().zip(&maximized).map(|(&depth, &is_up)| if is_up { 2 - depth } else { depth }).collect::<Vec<_>>()
    };
    let front = Front { points: (0..150).flat_map(shuffled).collect(), maximized, side: 2 };
    front.assert_each_cell_is_in_one_box(Region::Dominated);
    front.assert_each_cell_is_in_one_box(Region::NonDominated);
}

#[test]
fn the_hypervolume_counts_the_dominated_cells_in_every_type() {
    let options = Options::default();
    for seed in 0..600 {
        let mut front = Front::random(&mut Rng::with_seed(seed));
        let (n, [best, reference]) = (front.maximized.len(), front.ends());
        for (index, value) in front.points.iter_mut().enumerate() {
            *value = if front.maximized[index % n] { best[index % n].min(*value) } else { best[index % n].max(*value) };
        }
        let cells = front.cells().filter(|(_, is_dominated)| *is_dominated).count();
        for bits in [0, 12, 70] {
            let [points, reference] = [&front.points, &reference]
                .map(|values| values.iter().map(|&value| BigInt::from(value) << bits).collect::<Vec<_>>());
            let volume = exact_hypervolume(&points, &reference, &front.maximized, &options);
            assert_eq!(volume, Ok(BigUint::from(cells) << (bits * n)), "seed {seed}");
        }
        for step in [1.0, 0.1, 3e-25, 7e25] {
            let [points, reference] = [&front.points, &reference]
                .map(|values| values.iter().map(|&value| value as f64 * step).collect::<Vec<_>>());
            let volume = hypervolume(&points, &reference, &front.maximized, &options).unwrap();
            let expected = cells as f64 * step.powi(n as i32);
            assert!(
                (volume - expected).abs() <= if step == 1.0 { 0.0 } else { 1e-13 * expected },
                "seed {seed}: {volume}"
            );
        }
    }
}

/// Points of a sphere in whole numbers.
fn sphere(n: usize, count: usize) -> Vec<i64> {
    let mut rng = Rng::with_seed(1);
    let point = |_| {
        let direction: Vec<f64> = (0..n).map(|_| rng.f64()).collect();
        let norm = direction.iter().map(|x| x * x).sum::<f64>().sqrt();
        direction.into_iter().map(move |x| (x / norm * 1e6) as i64)
    };
    (0..count).flat_map(point).collect()
}

#[test]
fn a_large_volume_is_the_same_on_any_threads_and_near_the_exact_one() {
    for (n, count) in [(2, 5000), (3, 5000), (4, 3000), (5, 1000), (7, 150)] {
        let (points, senses) = (sphere(n, count), vec![false; n]);
        let whole: Vec<BigInt> = points.iter().map(|&value| value.into()).collect();
        let exact = exact_hypervolume(&whole, &vec![(1 << 20).into(); n], &senses, &Options::default()).unwrap();
        let expected = exact.to_string().parse::<f64>().unwrap() / 2f64.powi(20 * n as i32);
        let floats: Vec<f64> = points.iter().map(|&value| value as f64 / f64::from(1 << 20)).collect();
        let with = |options: Options| hypervolume(&floats, &vec![1.0; n], &senses, &options).unwrap();
        let alone = with(Options::default().threads(1));
        assert!((alone / expected - 1.0).abs() < 1e-14, "{alone} for {expected}");
        for backend in Backend::available() {
            assert_eq!(with(Options::default().threads(5).backend(backend)), alone);
        }
    }
}

#[test]
fn boxes_have_limits_and_shards() {
    let options = Options::default().threads(3);
    let search = || Boxes::new(&sphere(6, 150), &[-1; 6], &[1 << 20; 6], Region::Dominated, &options).unwrap().search;
    let all = results_with(&search(), &options);
    let count = |search: Search, limit: usize| search.count(&options.clone().limit(limit as u64)).unwrap().into_parts();
    assert_eq!(count(search(), all.len()), (all.len().into(), None));
    assert_eq!(count(search(), 3000), (3000u32.into(), Some(Cut::Limit)));
    let mut parts: Vec<_> = (1..=3).flat_map(|part| results(&search().shard(part, 3).unwrap())).collect();
    parts.sort();
    assert_eq!(parts, all);
    let drawn = plain(&search().sample(20, 1, &options).unwrap());
    assert!(drawn.len() == 20 && drawn.iter().all(|row| all.binary_search(row).is_ok()));
}

#[test]
fn extreme_and_bad_values() {
    let volume = |points: &[f64], reference: &[f64]| {
        hypervolume(points, reference, &vec![true; reference.len()], &Options::default())
    };
    let thin = volume(&[1e200, 1e-200, 2e-200, 1e200], &[0.0; 2]).unwrap();
    assert!((thin - 3.0).abs() < 1e-14, "{thin}");
    assert_eq!(volume(&[f64::NEG_INFINITY, 1.0, 0.5, 0.5], &[0.0; 2]), Ok(0.25));
    for (points, reference, words) in [
        (&[1.0, f64::NAN][..], &[0.0, 0.0][..], "point 1 has a NaN"),
        (&[1.0, 1.0], &[0.0, f64::NEG_INFINITY], "finite reference"),
        (&[1.0, f64::INFINITY], &[0.0, 0.0], "infinite"),
        (&[1e200, 1e200], &[0.0, 0.0], "too large"),
        (&[1.0, 1.0], &[0.0; 3], "expected 3"),
    ] {
        assert!(volume(points, reference).unwrap_err().to_string().contains(words), "{words}");
    }
}

#[test]
fn fronts_that_are_products_or_sums_of_blocks_have_exact_volumes() {
    let unit = |choice: usize| (0..3).map(move |k| f64::from(k == choice % 3));
    let product: Vec<f64> =
        (0..729).flat_map(|point| (0..6).flat_map(move |block| unit(point / 3usize.pow(block)))).collect();
    // Each block leaves a triangle of 61·62/2 cells undominated, in a square of 62².
    let staircase = |block: usize| {
        (0..=61).flat_map(move |step| (0..8).map(move |k| [step, 61 - step][k % 2] * u32::from(k / 2 == block)))
    };
    let blocks: Vec<f64> = (0..4).flat_map(staircase).map(f64::from).collect();
    for (points, n, reference, expected) in
        [(product, 18, 2.0, 7f64.powi(6)), (blocks, 8, 62.0, 62f64.powi(8) - 1891f64.powi(4))]
    {
        for (scale, threads) in [(1.0, 1), (0.25, 1), (0.25, 2)] {
            let scaled: Vec<f64> = points.iter().map(|value| value * scale).collect();
            let options = Options::default().threads(threads);
            let found = monideal::hypervolume(&scaled, &vec![reference * scale; n], &vec![false; n], &options);
            assert_eq!(found, Ok(expected * f64::powi(scale, n as i32)));
        }
    }
}
