"""Ideals with structure, on which the choice of an engine decides."""

import itertools
import random
from collections.abc import Iterable, Iterator
from pathlib import Path

from harness import BINARY, FILES, row, table, timed

Edge = tuple[int, ...]

CAP = 2.0
FROBBY_JOBS = {
    "list": ["irrdecom", "-encode"],
    "count": ["irrdecom", "-oformat", "count"],
    "dimension": ["dimension"],
    "hilbert": ["hilbert", "-univariate"],
}
JOBS = {
    "list": ["decompose", "--encode", "--to", "m2"],
    "count": ["decompose", "--count"],
    "dimension": ["dimension"],
    "hilbert": ["hilbert"],
}


def cycle(n: int) -> Iterator[Edge]:
    return ((k, (k + 1) % n) for k in range(n))


def random_tree(n: int) -> Iterator[Edge]:
    rng = random.Random(1)
    return ((k, rng.randrange(k)) for k in range(1, n))


def board(side: int, steps: Iterable[tuple[int, int]]) -> Iterator[Edge]:
    for (down, right), y, x in itertools.product(steps, range(side), range(side)):
        if y + down < side and 0 <= x + right < side:
            yield y * side + x, (y + down) * side + x + right


def diagonals(size: int, rows: int, columns: int) -> Iterator[Edge]:
    """The initial ideal of the minors of this size."""
    for ys in itertools.combinations(range(rows), size):
        for xs in itertools.combinations(range(columns), size):
            yield tuple(y * columns + x for y, x in zip(ys, xs, strict=True))


def shuffled(name: str, edges: Iterable[Edge]) -> Path:
    """The file of these generators as a 4ti2 matrix, with the variables and the rows in a random order."""
    rng, rows = random.Random(1), list(edges)
    variables = list(range(1 + max(map(max, rows))))
    rng.shuffle(variables)
    rng.shuffle(rows)
    FILES.mkdir(parents=True, exist_ok=True)
    path = FILES / ("".join(filter(str.isalnum, name)) + ".txt")
    lines = (" ".join(str(edge.count(variable)) for variable in variables) + "\n" for edge in rows)
    path.write_text(f"{len(rows)} {len(variables)}\n" + "".join(lines))
    return path


def structure(_: list[Path]) -> None:
    """Shuffled ideals with structure: `auto` beside the trees alone and Frobby."""
    grid, kings = [(0, 1), (1, 0)], [(0, 1), (1, 0), (1, 1), (1, -1)]
    cases = [
        ("4×4 minors of a 6×11 matrix", diagonals(4, 6, 11), ["list"]),
        ("3×3 minors of a 4×22 matrix", diagonals(3, 4, 22), ["list"]),
        ("3×3 minors of a 10×10 matrix", diagonals(3, 10, 10), ["count", "dimension", "hilbert"]),
        ("tree on 300 vertices", random_tree(300), ["count", "dimension"]),
        ("cycle on 201 vertices", cycle(201), ["count", "hilbert"]),
        ("10×10 king's graph", board(10, kings), ["count", "hilbert"]),
        ("14×14 grid", board(14, grid), ["count", "hilbert"]),
    ]
    table("ideal", "job", "Frobby s", "trees alone s", "monideal s", "ratio")
    for name, edges, jobs in cases:
        path = shuffled(name, edges)
        for job in jobs:
            command = [BINARY, *JOBS[job]]
            on_trees = [[*command, "--algorithm", "tree"]] if job in ("list", "count") else []
            theirs, *trees = timed([["frobby", *FROBBY_JOBS[job]], *on_trees], path, CAP)
            (ours,) = timed([command], path)
            row(name, job, theirs, trees[0] if trees else "", ours, theirs.over(ours))
