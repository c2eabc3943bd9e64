//! The backstop for --timeout and --memory-limit.
//!
//! A search keeps to both by itself, and says what it has found. Reading, sorting, a blocked pipe and the allocator's
//! own overhead do not, so a thread watches the whole process and ends it. No file is harmed by that: one is replaced
//! only by a finished result, and a folder survives any crash.

use std::sync::{Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

use monideal::Error;

use super::failure::Failure;
use super::{stats, unfinished};

/// A search that has timed out gets this long to hand over its results.
const GRACE: Duration = Duration::from_millis(500);
/// The program, its stacks and its buffers.
pub(crate) const BYTES_NOT_COUNTED: usize = 32 << 20;
const LOOKS: Duration = Duration::from_millis(10);

static IS_OVER: Mutex<bool> = Mutex::new(false);

/// Watches from the first call on.
pub(crate) fn watch(timeout: Option<Duration>, memory_limit: Option<usize>) {
    static STARTED: Once = Once::new();
    if timeout.is_none() && memory_limit.is_none() {
        return;
    }
    let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout.checked_add(GRACE)?));
    let breach = move || {
        let is_passed = |limit: &usize| {
            memory_stats::memory_stats()
                .is_some_and(|held| held.physical_mem.saturating_sub(BYTES_NOT_COUNTED) > *limit)
        };
        let is_late = deadline.is_some_and(|deadline| Instant::now() > deadline);
        memory_limit.filter(is_passed).map(Error::MemoryLimit).or(is_late.then_some(Error::TimedOut)).map(Failure::from)
    };
    let keep_watch = move || {
        loop {
            std::thread::sleep(LOOKS);
            let is_over = IS_OVER.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(failure) = breach().filter(|_| !*is_over) {
                failure.report(|_| false);
                stats::print();
                unfinished::remove_for_good();
                std::process::exit(1);
            }
        }
    };
    // Without a thread, the searches still keep to the limits.
    STARTED.call_once(|| _ = std::thread::Builder::new().spawn(keep_watch));
}

/// The result is there, or the command has failed: what is left is to keep or to say that, however long it takes.
pub(crate) fn stand_down() {
    *IS_OVER.lock().unwrap_or_else(PoisonError::into_inner) = true;
}
