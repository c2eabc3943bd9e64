# Tests on each system, and keeps wheels and binaries as artifacts. It publishes nothing.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - if: runner.os != 'Windows'
        run: scripts/test
      # The manual's examples are for a Unix shell.
      - if: runner.os == 'Windows'
        run: |
          cargo test --locked
          python -m pip install '.[test]'
          python -m pytest --ignore python/tests/test_examples.py --ignore python/tests/test_long_calls.py
      - run: cargo build --locked --release
      - if: runner.os != 'Linux'
        run: python -m pip wheel --no-deps --wheel-dir dist .
      - uses: actions/upload-artifact@v4
        with:
          name: monideal-${{ matrix.os }}
          path: |
            target/release/monideal
            target/release/monideal.exe
            dist/*.whl

  manylinux:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add aarch64-unknown-linux-gnu
      - run: scripts/release
      - uses: actions/upload-artifact@v4
        with:
          name: monideal-manylinux
          path: dist
