import os
import random
from pathlib import Path

import pytest

import monideal

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def shell_in(tmp_path, monkeypatch):
    """An empty working folder, with the command that `cargo build` made on the PATH."""
    target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
    monkeypatch.setenv("PATH", f"{target / 'debug'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def generic():
    def make(n, p, seed=1):
        rng = random.Random(seed)
        cuts = (sorted([0, 10**9, *rng.sample(range(10**9), n - 1)]) for _ in range(p))
        return monideal.Ideal([[b - a for a, b in zip(row, row[1:], strict=False)] for row in cuts])

    return make
