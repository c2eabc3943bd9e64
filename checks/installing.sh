#!/usr/bin/env bash
# Installs the committed project in each way that a user can, and runs the main job outside the checkout.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
# One target folder for all builds, so that the dependencies are compiled once.
export CARGO_TARGET_DIR="$work/target"
# What is checked is the packaging, and optimising each of the five builds would take most of CI's time.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
ideal='x^4, y^4, x^3*y^2*z^2, x*y^3*z^2, x^2*y*z^3'

check_command() {
    test "$(echo "$ideal" | env -i HOME="$work/home" "$1/bin/monideal" decompose --count)" = 6
}

check_package() {
    env -i HOME="$work/home" venv/bin/python -c "import monideal; assert len(monideal.Ideal('$ideal').irreducible_decomposition()) == 6"
    check_command venv
}

cargo install --quiet --locked --path "$root/crates/monideal-cli" --root from-path
check_command from-path
cargo install --quiet --locked --git "file://$root" monideal-cli --root from-git
check_command from-git

# Packaging builds each crate from its archive, against the archives of the others.
cargo package --quiet --locked --workspace --manifest-path "$root/Cargo.toml"
mkdir -p from-archives/bin
cp target/debug/monideal from-archives/bin
check_command from-archives

"$root/scripts/release" dist x86_64 2> release.log || { cat release.log; exit 1; }
python3 -m venv venv
# The wheel needs no Rust.
PATH=$work/venv/bin pip install --quiet dist/monideal-*-abi3-manylinux*_x86_64.whl
check_package
venv/bin/pip uninstall --quiet --yes monideal
venv/bin/pip install --quiet dist/monideal-*.tar.gz
check_package
echo "installing: 5 passed, 0 failed"
