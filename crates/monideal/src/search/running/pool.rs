//! Work shared among threads on demand: a busy thread splits its span only when another is idle.
//!
//! The spans in the pool and those being walked are disjoint, and with what is done they cover the search. So when a
//! run is paused, and each thread has given back what it had left, the pool holds exactly the rest.
//!
//! A work-stealing pool such as rayon's needs the work cut into tasks in advance, and cannot hand back the tasks that
//! it did not run. Here a cut costs the receiver a walk down from the root, so it is made only for a thread that waits,
//! and what is left must be named, to be saved. A busy thread pays one atomic load at each poll.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Condvar, PoisonError};

use crate::engine::walker::Span;
use crate::runtime::locks::Lock;
use crate::storage::arranging::Arrange;

pub(super) struct Pool {
    state: Lock<State>,
    changed: Condvar,
    /// More threads wait than there are spans.
    hungry: AtomicBool,
    closed: AtomicBool,
}

struct State {
    /// The next one is last.
    spans: Vec<Span>,
    busy: usize,
    waiting: usize,
}

impl Pool {
    pub(super) fn new(mut spans: Vec<Span>) -> Self {
        spans.arrange_with(|a, b| b.cmp(a));
        let state = Lock::new(State { spans, busy: 0, waiting: 0 });
        Self { state, changed: Condvar::new(), hungry: AtomicBool::new(false), closed: AtomicBool::new(false) }
    }

    /// Waits for a span. There is none when all work is done or the pool is closed.
    pub(super) fn take(&self) -> Option<(Span, Busy<'_>)> {
        let mut state = self.state.lock();
        while state.spans.is_empty() && state.busy > 0 && !self.is_closed() {
            state.waiting += 1;
            self.hungry.store(true, Relaxed);
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
        }
        let span = if self.is_closed() { None } else { state.spans.pop() }?;
        state.busy += 1;
        self.hungry.store(state.waiting > state.spans.len(), Relaxed);
        Some((span, Busy(self)))
    }

    pub(super) fn give(&self, span: Span) {
        let mut state = self.state.lock();
        state.spans.push(span);
        self.hungry.store(state.waiting > state.spans.len(), Relaxed);
        self.changed.notify_one();
    }

    pub(super) fn is_hungry(&self) -> bool {
        self.hungry.load(Relaxed)
    }

    /// Hands out no more spans.
    pub(super) fn close(&self) {
        let _state = self.state.lock();
        self.closed.store(true, Relaxed);
        self.changed.notify_all();
    }

    pub(super) fn is_closed(&self) -> bool {
        self.closed.load(Relaxed)
    }

    /// The spans that nobody walked, once all threads have given theirs back.
    pub(super) fn rest(&self) -> Vec<Span> {
        self.changed
            .wait_while(self.state.lock(), |state| state.busy > 0)
            .unwrap_or_else(PoisonError::into_inner)
            .spans
            .clone()
    }
}

/// Stands for a span being walked.
pub(super) struct Busy<'a>(&'a Pool);

impl Drop for Busy<'_> {
    fn drop(&mut self) {
        // A sink that panics must not leave the other threads waiting.
        if std::thread::panicking() {
            self.0.close();
        }
        let mut state = self.0.state.lock();
        state.busy -= 1;
        if state.busy == 0 {
            self.0.changed.notify_all();
        }
    }
}
