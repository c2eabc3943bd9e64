#!/usr/bin/env bash
# Checks that Rust programs written against the last release still compile.
set -euo pipefail
cd "$(dirname "$0")/.."
released=c86b59b
tools=${XDG_CACHE_HOME:-$HOME/.cache}/monideal-tools
export PATH=$PATH:$tools/bin CARGO_TARGET_DIR=$PWD/target/interface

# Optimising the tool would take longer than it saves.
command -v cargo-semver-checks > /dev/null || CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --locked --debug --root "$tools" cargo-semver-checks
cargo semver-checks --baseline-rev "$released" --release-type minor -p monideal -p monideal-io
