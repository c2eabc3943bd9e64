#!/usr/bin/env bash
# With the oldest Rust that Cargo.toml names: builds the command for aarch64, runs the core's tests there under
# emulation, and runs clippy for macOS and Windows. Arguments choose other tests, and `::` all of them.
set -euo pipefail
cd "$(dirname "$0")/.."
source checks/cross.sh

# Emulation is ten times slower. These run over every back end, or pin what is stored.
tests=(simd:: tiny_ideals_match_both threads_and_back_ends units_of_each_version optima_are_those)
cargo test --locked --quiet --target "$arm" --no-default-features -p monideal -p monideal-cli --lib --test core -- "${@:-${tests[@]}}"
cargo build --locked --quiet --target "$arm" --no-default-features -p monideal -p monideal-cli --bin monideal

# mimalloc would need a C compiler for each system.
PYO3_NO_PYTHON=1 cargo clippy --locked --quiet --workspace --all-targets --no-default-features \
    --target aarch64-apple-darwin --target x86_64-pc-windows-msvc -- -D warnings
actionlint
echo "platforms: passed"
