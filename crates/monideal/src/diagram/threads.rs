//! Threads with stacks deep enough for a diagram: its operations recurse once for each level.

use std::sync::{Mutex, PoisonError};

use super::meter::{Meter, Metered};
use crate::{Error, Options, Result};

/// The stack of a recursion, generously. Any thread has enough for `SHALLOW` levels.
const STACK_PER_LEVEL: usize = 512;
const SHALLOW: usize = 512;

/// Runs `work` on up to `threads` threads, each with stack enough to recurse through so many levels.
pub(super) fn with_stack(levels: usize, threads: usize, work: &(dyn Fn() + Sync)) {
    let own_will_do = levels <= SHALLOW;
    std::thread::scope(|scope| {
        for number in usize::from(own_will_do)..threads {
            let thread = std::thread::Builder::new().stack_size((levels + 4 * SHALLOW) * STACK_PER_LEVEL);
            // Without a further thread that the system refuses, the others do its share.
            if let Err(error) = thread.spawn_scoped(scope, work) {
                assert!(number > 0, "cannot start a thread: {error}");
            }
        }
        if own_will_do {
            work();
        }
    });
}

/// Runs `work` on one such thread, where only the user's limits stop it.
pub(super) fn with_unlimited_meter<T: Send>(
    levels: usize,
    options: &Options,
    work: impl Fn(&mut Meter) -> Metered<T> + Sync,
) -> Result<T> {
    let result = Mutex::new(Err(Error::Incomplete));
    with_stack(levels, 1, &|| {
        let mut meter = Meter::unlimited(options);
        let done = work(&mut meter);
        *result.lock().unwrap_or_else(PoisonError::into_inner) = meter.finish(done);
    });
    result.into_inner().unwrap_or_else(PoisonError::into_inner)
}
