"""Fault trees beside SCRAM, and questions on a kept answer beside Graphillion."""

import subprocess
import time
from pathlib import Path

from fronts import seconds
from harness import BINARY, FILES, Time, geometric_mean, output, peak_megabytes, row, table, timed
from plants import plant

CAP = 5
PLANTS = [
    (60, 0.3),
    (100, 0.1),
    (100, 0.3),
    (150, 0.2),
    (200, 0.1),
    (200, 0.2),
    (300, 0.05),
    (300, 0.1),
    (600, 0.03),
    (1000, 0.02),
]


def scram(flags: list[str], path: Path) -> Time:
    """It is stopped as soon as its log has the count, before it writes the cut sets."""
    start = time.perf_counter()
    command = ["timeout", str(CAP), "scram", "--bdd", *flags, "-o", "/dev/null", str(path)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as running:
        if any("# of products" in line for line in running.stderr or ()):
            running.terminate()
    return Time(time.perf_counter() - start, running.returncode == 124)


def trees(files: list[Path]) -> None:
    """The number of minimal cut sets and the probability of generated trees, and of FILEs, beside SCRAM."""
    FILES.mkdir(parents=True, exist_ok=True)
    paths = {
        f"{gates} gates, {sharing:.0%} shared": FILES / f"plant-{gates}-{sharing}.xml" for gates, sharing in PLANTS
    }
    for seed, (path, size) in enumerate(zip(paths.values(), PLANTS, strict=True)):
        path.write_text(plant(*size, seed))
    jobs = [[BINARY, "transversals", "--count"], [BINARY, "probability"]]
    flags = [["--limit-order", "1000", "--verbosity", "4"], ["--limit-order", "1", "--probability", "true"]]
    table(
        "tree",
        "cut sets",
        "count: SCRAM s",
        "monideal s",
        "ratio",
        "probability: SCRAM s",
        "monideal s",
        "ratio",
        "peak MB",
    )
    rows = []
    for name, path in (paths | {path.stem: path for path in files}).items():
        pairs = list(zip((scram(own, path) for own in flags), timed(jobs, path, CAP), strict=True))
        is_done = not pairs[0][1].was_stopped
        cells = (cell for theirs, ours in pairs for cell in (theirs, ours, theirs.over(ours)))
        count = f"{int(output(jobs[0], path)):.3g}" if is_done else ""
        row(name, count, *cells, round(peak_megabytes(jobs[0], path)) if is_done else "")
        rows.append(pairs)
    row("geometric mean", "", *(cell for job in zip(*rows, strict=True) for cell in ("", "", geometric_mean(job))), "")


def compare_frequencies(size: int) -> None:
    from graphillion import setset

    import monideal

    edges, found = [{vertex, (vertex + 1) % size} for vertex in range(size)], []

    def by_graphillion() -> dict[int, int]:
        setset.set_universe(list(range(size)))
        covers = setset(edges).hitting().minimal()
        return {vertex: covers.supersets(vertex).len() for vertex in range(size)}

    theirs = seconds(lambda: found.append(by_graphillion()))
    ours = seconds(lambda: found.append(monideal.Transversals(edges).count_by_element()))
    if found[0] != found[-1]:
        raise RuntimeError(f"the counts for the {size}-cycle differ")
    row(size, f"{1e3 * theirs:.3g}", f"{1e3 * ours:.3g}", Time(theirs).over(Time(ours)))


def kept(_: list[Path]) -> None:
    """From the edges of a cycle to the number of minimal vertex covers with each vertex, beside Graphillion."""
    table("vertices", "Graphillion ms", "monideal ms", "ratio")
    for size in (30, 100, 300):
        compare_frequencies(size)
