//! The `monideal` command.

mod commands;
mod destination;
mod failure;
mod listing;
mod progress;
mod resources;
mod source;
mod values;

use std::process::ExitCode;

use clap::Parser;
use commands::{components, generate};

/// Page faults are a third of a short run with the system allocator; this one reuses memory and asks for huge pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Irreducible decomposition of monomial ideals
#[derive(Parser)]
#[command(name = "monideal", version)]
enum Command {
    /// List the irreducible components
    Decompose(components::Decompose),
    /// Make a seeded ideal
    Generate(generate::Generate),
}

fn main() -> ExitCode {
    let done = match Command::parse() {
        Command::Decompose(command) => command.run(),
        Command::Generate(command) => command.run(),
    };
    done.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
