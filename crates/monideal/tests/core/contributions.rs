//! Contributions to the hypervolume, against counting the cells of a grid.

use fastrand::Rng;
use monideal::{Options, hypervolume_contributions};

use crate::oracle::{divides, divisors};

#[test]
fn each_point_has_the_cells_that_it_alone_dominates() {
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(1..=6);
        let (top, is_front) = (rng.u64(2..=[9, 30, 12, 5, 4, 3][n - 1]), rng.bool());
        let mut points: Vec<Vec<u64>> =
            (0..rng.usize(0..400)).map(|_| (0..n).map(|_| rng.u64(0..=top + 1)).collect()).collect();
        points.retain(|point| !is_front || point.iter().sum::<u64>().abs_diff(top * n as u64 / 2) <= 1);
        points.truncate(rng.usize(0..60));
        let is_dominated = |point: &Vec<u64>| points.iter().any(|other| other != point && divides(other, point));
        let (front, mut expected) =
            (Vec::from_iter((0..points.len()).filter(|&p| !is_dominated(&points[p]))), vec![0.0; points.len()]);
        for cell in divisors(&vec![top - 1; n]) {
            if let [only] = front.iter().filter(|&&p| divides(&points[p], &cell)).collect::<Vec<_>>()[..] {
                expected[*only] += 1.0;
            }
        }
        let maximized: Vec<bool> = (0..n).map(|_| rng.bool()).collect();
        let placed =
            |(value, &is_maximized): (u64, &bool)| (value as f64 - 2.0) * if is_maximized { -1.0 } else { 1.0 };
        let flat: Vec<f64> = points.iter().flatten().copied().zip(maximized.iter().cycle()).map(placed).collect();
        let reference: Vec<f64> = std::iter::repeat(top).zip(&maximized).map(placed).collect();
        let found =
            hypervolume_contributions(&flat, &reference, &maximized, &Options::default().threads(rng.usize(1..=3)));
        assert_eq!(found, Ok(expected), "{points:?}");
    }
}

#[test]
fn a_tiny_contribution_keeps_its_digits() {
    for n in 2..=5 {
        let [mut first, mut second] = [vec![1.0; n], vec![1.0; n]];
        (first[0], second[1]) = (1.0 - 2f64.powi(-50), 0.5);
        let found = hypervolume_contributions(
            &[first, second].concat(),
            &vec![1025.0; n],
            &vec![false; n],
            &Options::default(),
        );
        assert_eq!(found.unwrap()[0], 2f64.powi(10 * (n as i32 - 1) - 50));
    }
}
