//! Threads: for the pieces of one step, and with stacks deep enough for a recursion of any known depth.

use std::ops::Range;
use std::thread::{Scope, ScopedJoinHandle};

use super::locks::Lock;
use super::placement::Parent;
use crate::Options;

/// The stack of a recursion, generously. Any thread has enough for `SHALLOW` levels.
const STACK_PER_LEVEL: usize = 512;
const SHALLOW: usize = 512;
/// What Rust gives any thread, and so what a user's sink may count on.
const LEAST_STACK: usize = 2 << 20;

/// Runs `work` on up to `threads` threads, each with stack enough to recurse through so many levels.
fn with_stack(levels: usize, threads: usize, work: &(dyn Fn() + Sync)) {
    let own_will_do = levels <= SHALLOW;
    std::thread::scope(|scope| {
        for number in usize::from(own_will_do)..threads {
            // Without a further thread that the system refuses, the others do its share.
            if let Err(error) = start_helper(scope, levels, work) {
                assert!(number > 0, "cannot start a thread: {error}");
            }
        }
        if own_will_do {
            work();
        }
    });
}

/// As [`with_stack`], with the result of each thread, in the order in which they end.
pub(crate) fn on_threads<R: Send>(levels: usize, threads: usize, work: impl Fn() -> R + Sync) -> Vec<R> {
    let results = Lock::new(Vec::new());
    with_stack(levels, threads, &|| {
        let result = work();
        results.lock().push(result);
    });
    results.into_inner()
}

/// Works on each item, on whichever of those threads is free, and returns the results in order.
pub(crate) fn map_on_threads<T: Send, R: Send>(
    levels: usize,
    threads: usize,
    items: Vec<T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let (threads, queue) = (threads.min(items.len()), Lock::new(items.into_iter().zip(&mut results)));
    let next = || queue.lock().next();
    with_stack(levels, threads, &|| {
        while let Some((item, result)) = next() {
            *result = Some(work(item));
        }
    });
    drop(queue);
    results.into_iter().flatten().collect()
}

impl Options {
    /// Cuts `0..len` into a range for each thread, or into fewer so that each has `least` items.
    #[doc(hidden)]
    pub fn pieces(&self, len: usize, least: usize) -> Vec<Range<usize>> {
        let count = if len < 2 * least { 1 } else { self.thread_count().min(len / least.max(1)) };
        let border = |piece: usize| if piece == count { len } else { len / count * piece };
        (0..count).map(|piece| border(piece)..border(piece + 1)).collect()
    }
}

/// Works on each item on a thread of its own, and returns the results in order.
#[doc(hidden)]
pub fn in_parallel<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    map_on_threads(0, items.len(), items, work)
}

/// Runs `work` on one thread with stack enough for so many levels.
pub(crate) fn on_deep_stack<T: Send>(levels: usize, work: impl FnOnce() -> T + Send) -> T {
    if levels <= SHALLOW {
        return work();
    }
    std::thread::scope(|scope| join(spawn(scope, levels, work)))
}

/// Starts a thread that works beside this one, with stack enough for so many levels.
pub(crate) fn start_helper<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    levels: usize,
    work: impl FnOnce() -> T + Send + 's,
) -> std::io::Result<ScopedJoinHandle<'s, T>> {
    let parent = Parent::here();
    let helper = builder(levels).spawn_scoped(scope, move || {
        parent.step_aside();
        work()
    });
    parent.give_way();
    helper
}

pub(crate) fn spawn<'s, T: Send + 's>(
    scope: &'s Scope<'s, '_>,
    levels: usize,
    work: impl FnOnce() -> T + Send + 's,
) -> ScopedJoinHandle<'s, T> {
    builder(levels).spawn_scoped(scope, work).expect("cannot start a thread")
}

/// Its result, or its panic.
pub(crate) fn join<T>(thread: ScopedJoinHandle<T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn builder(levels: usize) -> std::thread::Builder {
    std::thread::Builder::new().stack_size(LEAST_STACK + levels * STACK_PER_LEVEL)
}
