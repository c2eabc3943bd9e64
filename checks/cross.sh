# To be sourced: puts on the PATH the oldest Rust that Cargo.toml names, with other systems' standard libraries.
# It needs micromamba, and Debian's qemu-user, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross.
oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml).0
arm=aarch64-unknown-linux-gnu
toolchain=${XDG_CACHE_HOME:-$HOME/.cache}/monideal-rust-$oldest
[ -x "$toolchain/bin/cargo" ] || micromamba create --quiet --yes --prefix "$toolchain" --channel conda-forge \
    actionlint "rust=$oldest" rust-std-{"$arm",aarch64-apple-darwin,x86_64-pc-windows-msvc}"=$oldest"
emulator=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
export PATH=$toolchain/bin:$PATH CARGO_TARGET_DIR=$PWD/target/cross CARGO_PROFILE_DEV_DEBUG=false
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="${emulator[*]}"
