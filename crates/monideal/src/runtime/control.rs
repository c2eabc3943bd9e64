//! Watching and cancelling a computation from another thread.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use crate::Options;

/// The whole search, in the fixed-point unit of `Progress::share`.
const WHOLE: f64 = (1u64 << 50) as f64;

/// A handle on running computations, given to them with [`Options::control`](crate::Options::control).
///
/// Clones share their state. Progress adds up over all searches that the handle is given to.
#[derive(Clone, Debug)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    progress: Option<Arc<Progress>>,
}

#[derive(Debug, Default)]
struct Progress {
    results: AtomicU64,
    share: AtomicU64,
}

impl Default for Control {
    fn default() -> Self {
        Self { cancelled: Arc::default(), progress: Some(Arc::default()) }
    }
}

impl Control {
    /// Makes the computations stop soon, and later ones at once, with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// The number of results delivered so far.
    pub fn results(&self) -> u64 {
        self.progress.as_ref().map_or(0, |progress| progress.results.load(Relaxed))
    }

    /// An estimate of the share of the search that is done, from 0 to 1.
    ///
    /// It weighs each finished subtree by the generators that were left in it, so it never falls, but its pace
    /// can be off by a large factor. It stays 0 where there is no search tree, as in the paper's algorithms.
    pub fn share_done(&self) -> f64 {
        self.progress.as_ref().map_or(0.0, |progress| (progress.share.load(Relaxed) as f64 / WHOLE).min(1.0))
    }

    /// A handle that is cancelled with this one, and whose progress is not recorded.
    pub(crate) fn unobserved(&self) -> Self {
        Self { cancelled: self.cancelled.clone(), progress: None }
    }

    pub(crate) fn is_observed(&self) -> bool {
        self.progress.is_some()
    }
}

impl Options {
    /// Reports so many more results, and such a share of the work.
    pub(crate) fn advance(&self, results: u64, share: f64) {
        if let Some(Control { progress: Some(progress), .. }) = &self.control {
            progress.results.fetch_add(results, Relaxed);
            progress.share.fetch_add((share * WHOLE) as u64, Relaxed);
        }
    }
}
