#!/usr/bin/env bash
# Checks that Rust programs written against the last release still compile.
set -euo pipefail
cd "$(dirname "$0")/.."
released=c86b59b
tools=${XDG_CACHE_HOME:-$HOME/.cache}/monideal-tools
export PATH=$PATH:$tools/bin CARGO_TARGET_DIR=$PWD/target/interface

# The tool's own profile optimises its dependencies, which takes far longer than it saves.
command -v cargo-semver-checks > /dev/null || cargo install --quiet --locked --debug --root "$tools" \
    --config 'profile.dev.package."*".opt-level=0' --config profile.dev.debug=false cargo-semver-checks@0.51.0
cargo semver-checks --baseline-rev "$released" --release-type minor -p monideal -p monideal-io
echo "interface: passed"
