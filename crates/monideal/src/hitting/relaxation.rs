//! A lower bound on a covering problem, by Lagrangian relaxation.
//!
//! Any prices on the rows give a bound: what the rows demand at those prices, less the profit of each element whose
//! rows pay more than it weighs. The best prices give the bound of the linear programme. A few subgradient steps from
//! the prices of the parent node come close to it, at one pass over the problem each.

use super::cover::Cover;
use super::reductions::Fate;

/// The share of the last direction in the next, which damps the zigzag of subgradients.
const MOMENTUM: f32 = 0.6;
/// After a step that gains nothing, steps get shorter by this over their number.
const SHORTENING: f64 = 5.0;
/// Rounding moves a bound by less than this share of the numbers in it.
const ROUNDING: f64 = 1e-9;

pub(super) struct Relaxation {
    /// No solution is lighter.
    bound: f64,
    /// The weight of each element less the prices of its rows.
    pub(super) reduced: Vec<f64>,
}

impl Relaxation {
    /// At the prices that the cover has.
    pub(super) fn of(cover: &Cover) -> Self {
        let mut relaxation = Self { bound: 0.0, reduced: vec![0.0; cover.elements()] };
        relaxation.evaluate(cover);
        relaxation
    }

    fn evaluate(&mut self, cover: &Cover) {
        self.reduced.iter_mut().zip(&cover.weights).for_each(|(reduced, &weight)| *reduced = weight as i64 as f64);
        let mut demanded = 0.0;
        for &row in &cover.rows {
            let price = f64::from(row.price);
            demanded += price * f64::from(row.demand);
            cover.members_of(row).iter().for_each(|&element| self.reduced[element as usize] -= price);
        }
        let profit: f64 = self.reduced.iter().map(|&reduced| if reduced < 0.0 { -reduced } else { 0.0 }).sum();
        self.bound = demanded - profit - ROUNDING * (demanded + profit);
    }

    /// Moves the prices for up to so many steps, or until the bound is above `most`. Returns the steps taken too.
    pub(super) fn improved(cover: &mut Cover, most: u64, steps: usize) -> (Self, usize) {
        let (mut current, mut direction) = (Self::of(cover), vec![0.0f32; cover.rows.len()]);
        let mut best = (current.bound, cover.rows.clone());
        let (mut length, mut taken) = (1.0, 0);
        while taken < steps && current.least() <= most {
            let mut norm = 0.0;
            for (&row, direction) in cover.rows.iter().zip(&mut direction) {
                let chosen = cover.members_of(row).iter().filter(|&&element| current.reduced[element as usize] < 0.0);
                let lack = row.demand as f32 - chosen.count() as f32 + MOMENTUM * *direction;
                *direction = if row.price > 0.0 || lack > 0.0 { lack } else { 0.0 };
                norm += *direction * *direction;
            }
            if norm == 0.0 {
                break;
            }
            let stride = (length * (most as f64 + 1.0 - current.bound)) as f32 / norm;
            cover
                .rows
                .iter_mut()
                .zip(&direction)
                .for_each(|(row, step)| row.price = (row.price + stride * step).max(0.0));
            current.evaluate(cover);
            if current.bound > best.0 {
                best.0 = current.bound;
                best.1.copy_from_slice(&cover.rows);
            } else {
                length *= 1.0 - SHORTENING / (steps as f64).max(2.0 * SHORTENING);
            }
            taken += 1;
        }
        if current.bound < best.0 {
            cover.rows = best.1;
            current.evaluate(cover);
        }
        (current, taken)
    }

    /// No solution is lighter.
    pub(super) fn least(&self) -> u64 {
        self.bound.ceil() as u64
    }

    /// The elements that all solutions of weight up to `most` agree on, if there are any.
    pub(super) fn forced(&self, most: u64) -> Option<Vec<Fate>> {
        let slack = (most as f64 - self.bound) * (1.0 + ROUNDING) + ROUNDING * most as f64;
        let fate = |&reduced: &f64| match reduced {
            _ if reduced > slack => Fate::Out,
            _ if -reduced > slack => Fate::In,
            _ => Fate::Open,
        };
        self.reduced.iter().any(|reduced| reduced.abs() > slack).then(|| self.reduced.iter().map(fate).collect())
    }
}
