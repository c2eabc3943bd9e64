//! The record of which methods ran, and for how long.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::locks::Lock;
use crate::Options;

/// A record that computations add to, given to them with [`Options::statistics`]. Clones share it.
///
/// ```
/// use monideal::{Ideal, Options, Search, Statistics};
///
/// let (path, statistics) = (Ideal::from_rows([[1u32, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]), Statistics::default());
/// Search::components(&path).count(&Options::default().statistics(&statistics))?.complete()?;
/// assert_eq!(statistics.efforts()[0].method, "graph");
/// # Ok::<(), monideal::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Statistics(Arc<Lock<Vec<Effort>>>);

/// All the work of one method.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Effort {
    /// Its name. Those that can be forced have that of their [`Algorithm`](crate::Algorithm).
    pub method: &'static str,
    /// Its steps of about ten nanoseconds, on all threads together. Short work may count as 0.
    pub ticks: u64,
    /// The time that it ran. Methods that take turns or share threads overlap.
    pub time: Duration,
    /// How many parts or steps of the computation it finished.
    pub wins: u64,
}

impl Statistics {
    /// Each method so far, in the order in which they first reported.
    pub fn efforts(&self) -> Vec<Effort> {
        self.0.lock().clone()
    }
}

/// A line for each method.
impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.efforts().into_iter().try_for_each(|Effort { method, ticks, time, wins }| {
            let ending = match wins {
                0 => String::new(),
                1 => "  won".into(),
                _ => format!("  won {wins} times"),
            };
            writeln!(f, "{method:12}{:9.3} s{ticks:15} ticks{ending}", time.as_secs_f64())
        })
    }
}

impl Options {
    pub(crate) fn record(&self, method: &'static str, ticks: u64, start: Instant, has_won: bool) {
        let Some(Statistics(efforts)) = &self.statistics else { return };
        let mut efforts = efforts.lock();
        let place = efforts.iter().position(|effort| effort.method == method).unwrap_or(efforts.len());
        if place == efforts.len() {
            efforts.push(Effort { method, ..Effort::default() });
        }
        let Effort { ticks: all_ticks, time, wins, .. } = &mut efforts[place];
        (*all_ticks, *time, *wins) = (*all_ticks + ticks, *time + start.elapsed(), *wins + u64::from(has_won));
    }
}
