//! Cleaning up before a signal ends the command.

use monideal::{Control, Options};
#[cfg(unix)]
use signal_hook::{
    consts::{SIGINT, SIGTERM},
    iterator::Signals,
    low_level::emulate_default_handler,
};

/// Runs `work`, which is cancelled by SIGINT or SIGTERM. The signal then takes its course.
#[cfg(unix)]
pub(crate) fn with_clean_up<T>(options: Options, work: impl FnOnce(&Options) -> T) -> T {
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return work(&options) };
    let (control, handle) = (Control::default(), signals.handle());
    std::thread::scope(|scope| {
        let watcher = scope.spawn(|| signals.forever().next().inspect(|_| control.cancel()));
        let done = work(&options.control(&control));
        handle.close();
        if let Ok(Some(signal)) = watcher.join() {
            _ = emulate_default_handler(signal);
        }
        done
    })
}

#[cfg(not(unix))]
pub(crate) fn with_clean_up<T>(options: Options, work: impl FnOnce(&Options) -> T) -> T {
    work(&options.control(&Control::default()))
}

/// From now on, SIGINT and SIGTERM run `clean_up` before they take their course.
#[cfg(unix)]
pub(crate) fn before_the_end(clean_up: fn()) {
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    let wait = move || {
        for signal in signals.forever() {
            clean_up();
            _ = emulate_default_handler(signal);
        }
    };
    _ = std::thread::Builder::new().spawn(wait);
}

#[cfg(windows)]
pub(crate) fn before_the_end(clean_up: fn()) {
    const STATUS_CONTROL_C_EXIT: u32 = 0xc000_013a;
    _ = ctrlc::set_handler(move || {
        clean_up();
        std::process::exit(STATUS_CONTROL_C_EXIT as i32);
    });
}
