//! A line on the terminal that shows how a long search is doing.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar};
use monideal::{Control, Options};

use super::failure::counted;

/// A search that ends sooner shows nothing.
const QUIET_TIME: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(200);

/// Runs `search`, and shows its progress if standard error is a terminal that no results are printed on.
/// The search is one of `shards` equal parts.
pub(crate) fn watch<T>(options: &Options, prints_results: bool, shards: u32, search: impl FnOnce(&Options) -> T) -> T {
    if !io::stderr().is_terminal() || (prints_results && io::stdout().is_terminal()) {
        return search(options);
    }
    let (control, start, (running, finished)) = (Control::default(), Instant::now(), mpsc::channel::<()>());
    let options = options.clone().control(&control);
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (mut wait, line) = (QUIET_TIME, ProgressBar::new_spinner());
            while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                line.set_message(status(control.results(), control.share_done() * f64::from(shards), start.elapsed()));
                line.tick();
                wait = REFRESH;
            }
            line.finish_and_clear();
        });
        let _running = running;
        search(&options)
    })
}

fn status(results: u64, share: f64, elapsed: Duration) -> String {
    let rate = HumanCount((results as f64 / elapsed.as_secs_f64()) as u64);
    // The share is a guess from the shape of the search tree, so it never claims the end or more than two digits.
    let share = match share {
        ..=0.0 => "share unknown".into(),
        ..0.001 => "under 0.1% done".into(),
        ..0.1 => format!("roughly {:.1}% done", 100.0 * share),
        _ => format!("roughly {:.0}% done", 100.0 * share.min(0.99)),
    };
    format!("{}, {rate}/s, {:#}, {share}", counted(HumanCount(results), "result"), HumanDuration(elapsed))
}
