"""Check that two builds can share one job: architectures.py BINARY OTHER_COMMAND ..."""

import sys
import tempfile
from pathlib import Path

from common import Tally, run

CYCLE = ", ".join(f"x{vertex}*x{(vertex + 1) % 42}" for vertex in range(42))


def lines_of(folder: Path) -> list[str]:
    return sorted(line for part in folder.glob("part-*") for line in part.read_text().splitlines())


def half_done(native: list[str], ideal: str, parent: Path) -> Path | None:
    """A folder with some results, and work left. The time limit decides where it stops, so it may take some tries."""
    for attempt in range(20):
        folder = parent / str(attempt)
        run(
            [*native, "decompose", "--folder", str(folder), "--threads", "1", "--timeout", f"{1.5**attempt / 1000}"],
            ideal,
        )
        if lines_of(folder) and not (folder / "COMPLETE").exists():
            return folder
    return None


def main(native: list[str], other: list[str]) -> bool:
    tally = Tally("architectures")
    kinds = [["generic", "-n", "9", "-p", "150"], ["same-degree", "-n", "10", "-d", "9", "-p", "1500"]]
    ideals = [run([*native, "generate", *kind]).stdout for kind in kinds] + [CYCLE]
    for number, ideal in enumerate(ideals):
        whole = sorted(run([*native, "decompose"], ideal).stdout.splitlines())
        for shard in ("1/3", "2/3", "3/3"):
            ours, theirs = (
                run([*build, "decompose", "--shard", shard, "--sort"], ideal).stdout for build in (native, other)
            )
            tally.check(ours == theirs != "", f"the shard {shard} of ideal {number} differs")
        with tempfile.TemporaryDirectory() as name:
            folder = half_done(native, ideal, Path(name))
            tally.check(folder is not None, f"no run of ideal {number} stopped halfway")
            if folder:
                run([*other, "decompose", "--folder", str(folder)], ideal)
                tally.check(lines_of(folder) == whole, f"the finished folder of ideal {number} differs")
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:2], sys.argv[2:]))
