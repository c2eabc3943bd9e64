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
use std::process::ExitCode;

use process::{guard, stats};

/// Page faults are a third of a short run with the system allocator; this one reuses memory.
/// Its huge pages are off: they triple the memory of a short run, and in a virtual machine one can take 5 ms to get.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    let done = match arguments.split_first() {
        Some((name, rest)) if Path::new(name).file_stem().is_some_and(|stem| stem == "frobby") => frobby::run(rest),
        _ => command::Command::of(&arguments).run(),
    };
    guard::stand_down();
    let code =
        done.map_or_else(|failure| failure.report(|flag| command::has_flag(&arguments, flag)), |()| ExitCode::SUCCESS);
    stats::print();
    code
}
