//! Long calls: without the GIL, and stopped by Ctrl-C.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use monideal::{Control, Options};
use monideal_io::Memory;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::convert::Raises;
use crate::statistics::recorded;

const SIGNAL_CHECKS: Duration = Duration::from_millis(20);
/// Work that has timed out is waited for this long, and is then left to notice by itself.
const GRACE: Duration = Duration::from_millis(100);
/// A thread takes about a twentieth of this to start and to answer, which is most of a small call.
const QUICK_TRY: Duration = Duration::from_millis(1);

/// A result that would be larger raises `MemoryError` before the system ends the interpreter.
/// The rest is for Python, and for the copy that a growing result takes.
static MEMORY_LIMIT: LazyLock<AtomicUsize> = LazyLock::new(|| (Memory::here().usable / 4 * 3).into());

pub(crate) fn memory_limit() -> usize {
    MEMORY_LIMIT.load(Relaxed)
}

#[pyfunction]
pub(crate) fn set_memory_limit(bytes: u64) {
    MEMORY_LIMIT.store(bytes.try_into().unwrap_or(usize::MAX), Relaxed);
}

/// The resources of a call: its threads, and its time limit in seconds.
#[derive(Clone, Copy, Default, FromPyObject)]
pub(crate) struct Budget(Option<usize>, Option<f64>);

impl Budget {
    pub(crate) fn options(self, control: &Control) -> PyResult<Options> {
        Ok(self.limits()?.control(control))
    }

    pub(crate) fn of_time(seconds: Option<f64>) -> Self {
        Self(None, seconds)
    }

    pub(crate) fn time(self) -> PyResult<Option<Duration>> {
        let time = self.1.map(Duration::try_from_secs_f64).transpose();
        time.map_err(|error| PyValueError::new_err(format!("timeout: {error}")))
    }

    fn limits(self) -> PyResult<Options> {
        let options = Options::default().threads(self.0.unwrap_or(0)).memory_limit(memory_limit());
        Ok(self.time()?.into_iter().fold(recorded(options), Options::timeout))
    }
}

/// Cancels a computation when nobody waits for it any more.
#[derive(Default)]
pub(crate) struct Interest(pub(crate) Control);

impl Drop for Interest {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// The next message, or `None` if there will be none. Python's signal handlers run in the meantime.
pub(crate) fn receive<T: Send>(
    py: Python,
    messages: &Mutex<Receiver<T>>,
    deadline: Option<Instant>,
) -> Raises<Option<T>> {
    loop {
        let left = deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()));
        let wait = || messages.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(SIGNAL_CHECKS.min(left));
        match py.detach(wait) {
            Err(RecvTimeoutError::Timeout) if left.is_zero() => return Err(monideal::Error::TimedOut.into()),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            received => return Ok(received.ok()),
        }
    }
}

/// Runs `work` on a thread of its own. After Ctrl-C it is cancelled, and not waited for.
pub(crate) fn wait_for<T: Send + 'static>(
    py: Python,
    budget: Budget,
    work: impl FnOnce(&Options) -> Raises<T> + Send + 'static,
) -> Raises<T> {
    let (interest, (sender, receiver)) = (Interest::default(), mpsc::channel());
    let options = budget.options(&interest.0)?;
    let deadline = options.time_left().and_then(|left| Instant::now().checked_add(left.checked_add(GRACE)?));
    std::thread::Builder::new().spawn(move || sender.send(work(&options))).map_err(PyErr::from)?;
    receive(py, &Mutex::new(receiver), deadline)?
        .ok_or_else(|| PyRuntimeError::new_err("the computation failed with an internal error"))?
}

/// As [`wait_for`], but on this thread if the work `is_brief`.
pub(crate) fn wait_briefly<T: Send + 'static>(
    py: Python,
    is_brief: bool,
    budget: Budget,
    work: impl FnOnce(&Options) -> Raises<T> + Send + 'static,
) -> Raises<T> {
    if !is_brief {
        return wait_for(py, budget, work);
    }
    let options = budget.limits()?;
    py.detach(|| work(&options))
}

/// As [`wait_for`], but where the input `is_small`, the work is first tried on this thread for a moment.
pub(crate) fn wait_unless_quick<T: Send + 'static>(
    py: Python,
    is_small: bool,
    budget: Budget,
    work: impl Fn(&Options) -> monideal::Result<T> + Send + Sync + 'static,
) -> Raises<T> {
    if is_small && budget.time()?.is_none_or(|time| time > QUICK_TRY) {
        let options = budget.limits()?.timeout(QUICK_TRY);
        match py.detach(|| work(&options)) {
            Err(monideal::Error::TimedOut) => {}
            done => return Ok(done?),
        }
    }
    wait_for(py, budget, move |options| Ok(work(options)?))
}
