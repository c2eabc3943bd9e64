//! The native `monideal` command.

use std::process::ExitCode;

/// Page faults are a third of a short run with the system allocator; this one reuses memory.
/// Its huge pages are off: they triple the memory of a short run, and in a virtual machine one can take 5 ms to get.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    monideal_cli::run(&Vec::from_iter(std::env::args_os())).into()
}
