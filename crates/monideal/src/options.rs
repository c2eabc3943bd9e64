//! How a computation is run.

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crate::simd::Detected;
use crate::{Backend, Control, Error, Result};

/// A way to decompose. All give the same components.
///
/// The engine's methods can be named to compare them. Where the one named does not apply, another tree runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Splits off independent variables and chooses a tree or the diagram for each part.
    #[default]
    Auto,
    /// The paper's recursive algorithm. It runs on one thread and holds all components.
    Recursive,
    /// The paper's incremental algorithm. It runs on one thread and holds all components.
    Incremental,
    /// The incremental algorithm, depth first, on bit sets.
    Walk,
    /// The same search on indexes, for many generators with few ties. Up to 8 variables.
    Indexed,
    /// Smallest-edge branching on bit sets, for a squarefree ideal. Up to 1023 variables.
    Transversal,
    /// Smallest-edge branching on incidence lists, for very many variables.
    Sparse,
    /// Pivoting, for the edge ideal of a graph. Up to 4096 variables.
    Graph,
    /// The recursive algorithm on a trie whose equal subtrees are stored once, for ideals with structure.
    /// It holds that trie, and chooses the order of the variables.
    Diagram,
    /// As `Auto`, but never the diagram, so its memory is flat from the start.
    Tree,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Recursive,
        Self::Incremental,
        Self::Walk,
        Self::Indexed,
        Self::Transversal,
        Self::Sparse,
        Self::Graph,
        Self::Diagram,
        Self::Tree,
    ];

    /// The name that the command line and Python take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Recursive => "recursive",
            Self::Incremental => "incremental",
            Self::Walk => "walk",
            Self::Indexed => "indexed",
            Self::Transversal => "transversal",
            Self::Sparse => "sparse",
            Self::Graph => "graph",
            Self::Diagram => "diagram",
            Self::Tree => "tree",
        }
    }

    /// Whether it splits an ideal into independent parts, and picks a method for each.
    pub(crate) fn chooses(self) -> bool {
        matches!(self, Self::Auto | Self::Tree)
    }
}

impl std::str::FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|algorithm| algorithm.name()).collect();
            Error::Argument(format!("unknown algorithm `{name}`; choose from {}", names.join(", ")))
        })
    }
}

/// The resources of a computation. The default is all cores and no limits.
#[derive(Clone, Debug, Default)]
pub struct Options {
    threads: usize,
    backend: Option<Backend>,
    pub(crate) limit: Option<u64>,
    deadline: Option<Instant>,
    memory_limit: Option<usize>,
    pub(crate) control: Option<Control>,
    /// Any of these cancels one method of a computation, and leaves the others.
    stops: Vec<Arc<AtomicBool>>,
}

impl Options {
    /// Uses at most this many threads; 0 means one for each core. Small problems stay on the calling thread.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Uses this vector back end. If the CPU lacks it, searches fail with [`Error::Backend`].
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Ends a [`Search`](crate::Search), or a list of [`Cone`](crate::Cone)s, after exactly this many results, which may be 0. Other operations ignore it.
    #[must_use]
    pub fn limit(self, results: u64) -> Self {
        Self { limit: Some(results), ..self }
    }

    /// Gives up when this much time has passed, counted from now.
    #[must_use]
    pub fn timeout(self, time: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(time), ..self }
    }

    /// Fails with [`Error::MemoryLimit`] rather than hold more than about this many bytes of results.
    #[must_use]
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Reports progress to `control`, and stops when it is cancelled.
    #[must_use]
    pub fn control(self, control: &Control) -> Self {
        Self { control: Some(control.clone()), ..self }
    }

    /// For the searches that another computation runs as its steps.
    pub(crate) fn for_step(&self) -> Self {
        Self { limit: None, control: self.control.as_ref().map(Control::unobserved), ..self.clone() }
    }

    /// For a method that is also cancelled when the flag is set.
    pub(crate) fn stoppable(&self) -> (Self, Arc<AtomicBool>) {
        let (mut options, stop) = (self.for_step(), Arc::<AtomicBool>::default());
        options.stops.push(stop.clone());
        (options, stop)
    }

    pub(crate) fn without_limit(&self) -> Self {
        Self { limit: None, ..self.clone() }
    }

    /// What is left of the time limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// When this share of the time that is left will have passed.
    pub(crate) fn after_share_of_time(&self, share: f64) -> Option<Instant> {
        let now = Instant::now();
        self.deadline.map(|deadline| now + deadline.saturating_duration_since(now).mul_f64(share))
    }

    /// For an attempt that keeps to its [`room`](Self::room) by itself, and is to give way at `deadline`.
    pub(crate) fn for_attempt(&self, deadline: Option<Instant>) -> Self {
        Self { memory_limit: None, deadline: deadline.or(self.deadline), ..self.clone() }
    }

    /// The bytes that may be held.
    pub(crate) fn room(&self) -> usize {
        self.memory_limit.unwrap_or(usize::MAX).min(usize::MAX / 4)
    }

    pub(crate) fn thread_count(&self) -> usize {
        match self.threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            threads => threads,
        }
    }

    pub(crate) fn simd(&self) -> Result<Detected> {
        self.backend.map_or_else(Detected::from_environment, Backend::detect)
    }

    /// For work outside this crate that should stop with the rest.
    ///
    /// # Errors
    /// If the computation was cancelled, or the time limit has passed.
    pub fn check(&self) -> Result<()> {
        if self.control.as_ref().is_some_and(Control::is_cancelled) || self.stops.iter().any(|stop| stop.load(Relaxed))
        {
            return Err(Error::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::TimedOut);
        }
        Ok(())
    }

    /// Fails if this many bytes may not be held.
    pub(crate) fn check_memory(&self, bytes: usize) -> Result<()> {
        self.memory_limit.filter(|&limit| bytes > limit).map_or(Ok(()), |limit| Err(Error::MemoryLimit(limit)))
    }
}
