//! What --stats prints.

use std::fmt::Write as _;
use std::io::Write as _;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use bytesize::ByteSize;
use monideal::Statistics;

static RECORD: OnceLock<(Statistics, Instant)> = OnceLock::new();
static READING: Mutex<Duration> = Mutex::new(Duration::ZERO);

/// The record of this process, which is printed at its end once it has been asked for.
pub(crate) fn record() -> &'static Statistics {
    &RECORD.get_or_init(|| (Statistics::default(), Instant::now())).0
}

pub(crate) fn reading<T>(read: impl FnOnce() -> T) -> T {
    let (start, input) = (Instant::now(), read());
    *READING.lock().unwrap_or_else(PoisonError::into_inner) += start.elapsed();
    input
}

pub(crate) fn print() {
    let Some((statistics, start)) = RECORD.get() else { return };
    let reading = READING.lock().unwrap_or_else(PoisonError::into_inner).as_secs_f64();
    let mut lines =
        format!("reading     {reading:9.3} s\n{statistics}total       {:9.3} s\n", start.elapsed().as_secs_f64());
    if let Some(bytes) = peak_memory() {
        _ = writeln!(lines, "peak memory {:>11}", ByteSize(bytes).to_string());
    }
    for line in lines.lines() {
        _ = writeln!(std::io::stderr(), "stats: {line}");
    }
}

/// Where the system does not tell the peak, what the process holds now. Its allocator gives little back.
fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u64>().ok());
    peak.map(|kibibytes| kibibytes << 10).or_else(|| Some(memory_stats::memory_stats()?.physical_mem as u64))
}
