//! A line on the terminal that shows how a long search is doing.

use std::io::{self, IsTerminal};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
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
    if !is_shown(prints_results) {
        return search(options);
    }
    let control = Control::default();
    let status = |elapsed| {
        let share = share_done(control.share_done() * f64::from(shards));
        format!("{}, {share}", pace(control.results(), "result", elapsed))
    };
    with_line(status, || search(&options.clone().control(&control)))
}

/// The same for a computation that has no results before its end.
pub(crate) fn watch_share<T>(options: &Options, compute: impl FnOnce(&Options) -> T) -> T {
    if !is_shown(false) {
        return compute(options);
    }
    let control = Control::default();
    let status = |elapsed| format!("{:#}, {}", HumanDuration(elapsed), share_done(control.share_done()));
    with_line(status, || compute(&options.clone().control(&control)))
}

/// The same for a sweep, which is given a function to count its entries with.
pub(crate) fn count_entries(prints_results: bool, sweep: impl FnOnce(&(dyn Fn(usize) + Sync))) {
    let done = AtomicU64::new(0);
    let run = || sweep(&|more| _ = done.fetch_add(more as u64, Relaxed));
    if is_shown(prints_results) { with_line(|elapsed| pace(done.load(Relaxed), "answer", elapsed), run) } else { run() }
}

fn is_shown(prints_results: bool) -> bool {
    io::stderr().is_terminal() && !(prints_results && io::stdout().is_terminal())
}

fn with_line<T>(status: impl Fn(Duration) -> String + Send, work: impl FnOnce() -> T) -> T {
    let (start, (running, finished)) = (Instant::now(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (mut wait, line) = (QUIET_TIME, ProgressBar::new_spinner());
            while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                line.set_message(status(start.elapsed()));
                line.tick();
                wait = REFRESH;
            }
            line.finish_and_clear();
        });
        let _running = running;
        work()
    })
}

fn pace(count: u64, noun: &str, elapsed: Duration) -> String {
    let rate = HumanCount((count as f64 / elapsed.as_secs_f64()) as u64);
    format!("{}, {rate}/s, {:#}", counted(HumanCount(count), noun), HumanDuration(elapsed))
}

/// The share is a guess from the shape of the search tree, so it never claims the end or more than two digits.
fn share_done(share: f64) -> String {
    match share {
        ..=0.0 => "share unknown".into(),
        ..0.001 => "under 0.1% done".into(),
        ..0.1 => format!("roughly {:.1}% done", 100.0 * share),
        _ => format!("roughly {:.0}% done", 100.0 * share.min(0.99)),
    }
}
