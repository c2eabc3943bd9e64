//! The `monideal` command: arguments, files, progress and exit codes.

mod command;
mod commands;
mod flags;
mod frobby;
mod overview;
mod packages;
mod process;

use std::ffi::OsString;
use std::path::Path;

use process::{guard, stats};

/// Runs the command whose name and arguments these are, and returns its exit code. It may also end the process.
/// It serves the native binary and the Python package, and is called once.
#[doc(hidden)]
pub fn run(arguments: &[OsString]) -> u8 {
    let done = match arguments.split_first() {
        Some((name, rest)) if Path::new(name).file_stem().is_some_and(|stem| stem == "frobby") => frobby::run(rest),
        _ => command::Command::of(arguments).run(),
    };
    guard::stand_down();
    let code = done.map_or_else(|failure| failure.report(|flag| command::has_flag(arguments, flag)), |()| 0);
    stats::print();
    code
}
