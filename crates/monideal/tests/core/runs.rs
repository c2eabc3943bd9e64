//! Limits, cancellation and progress.

use std::ops::ControlFlow;
use std::time::Duration;

use fastrand::Rng;
use monideal::{Algorithm, Control, Cut, Error, Ideal, Options, Outcome, Rows, Search};

use crate::support::*;

/// Searches that would never end: a walk, a product, and a walk times a product.
fn endless() -> Vec<Search> {
    let rng = &mut Rng::with_seed(1);
    let matching: Vec<_> = (0..100).map(|i| (0..200).map(|k| u64::from(k / 2 == i)).collect()).collect();
    let tangle = sparse(rng, 200, 500, 3, 1);
    [of_one_degree(rng, 30, 60, 100_000), side_by_side(&tangle, &matching), matching, tangle]
        .iter()
        .map(|rows| Search::components(&ideal(rows[0].len(), rows)))
        .collect()
}

#[test]
fn a_limit_is_exact_and_says_whether_it_cut() {
    for ideal in large_ideals() {
        let search = Search::components(&ideal);
        let all = results(&search);
        for limit in [0, 1, 5000, all.len() - 1, all.len(), all.len() + 1] {
            let (rows, cut) = search.collect(&Options::default().limit(limit as u64)).unwrap().into_parts();
            assert_eq!((rows.len(), cut), (limit.min(all.len()), (limit < all.len()).then_some(Cut::Limit)));
            let rows = plain(&rows);
            assert!(rows.is_sorted_by(|a, b| a < b) && rows.iter().all(|row| all.binary_search(row).is_ok()));
        }
    }
}

#[test]
fn endless_searches_stop_when_asked() {
    for search in endless() {
        let options = Options::default;
        assert_eq!(search.count(&options().limit(3)), Ok(Outcome::Partial(3u32.into(), Cut::Limit)));
        let go_on = || |_: &Rows| ControlFlow::Continue(());
        let timed = search.stream(&options().timeout(Duration::from_millis(20)), go_on);
        assert!(matches!(timed, Ok(Outcome::Partial(_, Cut::Timeout))));
        let stopped = search.stream(&options(), || |_: &Rows| ControlFlow::Break(()));
        assert!(matches!(stopped, Ok(Outcome::Partial(_, Cut::Stopped))));
        let control = Control::default();
        let cancel_later = |_: &Rows| {
            if control.results() > 100_000 {
                control.cancel();
            }
            ControlFlow::Continue(())
        };
        assert_eq!(search.stream(&options().control(&control), || cancel_later), Err(Error::Cancelled));
        assert_eq!(search.collect(&options().memory_limit(1 << 20)).unwrap_err(), Error::MemoryLimit(1 << 20));
    }
}

#[test]
fn the_papers_algorithms_respect_limits() {
    let ideal = ideal(8, &of_one_degree(&mut Rng::with_seed(2), 8, 300, 100_000));
    for algorithm in [Algorithm::Recursive, Algorithm::Incremental] {
        let search = Search::components(&ideal).algorithm(algorithm);
        assert_eq!(search.count(&Options::default().memory_limit(400_000)), Err(Error::MemoryLimit(400_000)));
        let timed = search.count(&Options::default().timeout(Duration::from_millis(5)));
        assert_eq!(timed.unwrap().complete(), Err(Error::TimedOut));
    }
}

#[test]
fn progress_ends_at_the_whole() {
    for ideal in large_ideals().into_iter().chain([Ideal::from_rows(PAPER)]) {
        let control = Control::default();
        let rows = results_with(&Search::components(&ideal), &Options::default().control(&control).threads(3));
        assert_eq!(control.results(), rows.len() as u64);
        assert!(control.share_done() > 0.999, "{}", control.share_done());
    }
}

#[test]
fn a_sink_that_panics_ends_the_search() {
    let (search, control) = (endless().remove(0), Control::default());
    let sink = |_: &Rows| {
        assert!(control.results() < 1_000_000);
        ControlFlow::Continue(())
    };
    let run = std::panic::AssertUnwindSafe(|| search.stream(&Options::default().control(&control), || sink));
    assert!(std::panic::catch_unwind(run).is_err());
}
