//! Cleaning up before a signal ends the command.

use monideal::{Control, Options};

/// Runs `work`, which is cancelled by SIGINT or SIGTERM. The signal then takes its course.
#[cfg(unix)]
pub(crate) fn with_clean_up<T>(options: Options, work: impl FnOnce(&Options) -> T) -> T {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return work(&options) };
    let (control, handle) = (Control::default(), signals.handle());
    std::thread::scope(|scope| {
        let watcher = scope.spawn(|| signals.forever().next().inspect(|_| control.cancel()));
        let done = work(&options.control(&control));
        handle.close();
        if let Ok(Some(signal)) = watcher.join() {
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
        done
    })
}

#[cfg(not(unix))]
pub(crate) fn with_clean_up<T>(options: Options, work: impl FnOnce(&Options) -> T) -> T {
    work(&options.control(&Control::default()))
}
