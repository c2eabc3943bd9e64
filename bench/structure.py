"""Ideals with structure, on which the choice of an engine decides."""

import itertools
import random
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from harness import BINARY, FILES, Time, once, output, row, table, timed

Edge = tuple[int, ...]

CAP = 3
MOST_TO_LIST = 10**8
HEADINGS = ("job", "best peer", "its s", "monideal s", "ratio")
# For each job: monideal's command on sets, Frobby's on their ideal, and the name of the peer in `peers.py`.
JOBS = {
    "list": (["transversals"], ["irrdecom", "-encode"], "PySAT"),
    "count": (["transversals", "--count"], ["irrdecom", "-oformat", "count"], "Ganak"),
    "smallest": (["transversals", "--minimum", "--limit", "1"], ["dimension"], "RC2"),
    "hilbert": (["hilbert"], ["hilbert", "-univariate"], None),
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


def transit_map(stations: int, lines: int, seed: int) -> Iterator[Edge]:
    """Each line starts at a station that is there, and now and then crosses another."""
    rng, built = random.Random(seed), 1
    for _ in range(lines):
        last = rng.randrange(built)
        for _ in range(stations // lines):
            crossing = rng.randrange(built)
            station = crossing if rng.random() < 0.08 and crossing != last else built
            yield last, station
            last, built = station, built + (station == built)


def with_hubs(vertices: int, further: int, seed: int) -> Iterator[Edge]:
    """A tree in which a vertex is chosen by its degree, with some further edges."""
    rng, ends = random.Random(seed), [0]
    for vertex in range(1, vertices):
        ends += [rng.choice(ends), vertex]
        yield ends[-2], vertex
    yield from ((a, b) for a, b in (rng.sample(ends, 2) for _ in range(further)) if a != b)


def neighbourhoods(edges: Iterable[Edge]) -> Iterator[Edge]:
    around: dict[int, set[int]] = {}
    for edge in edges:
        for vertex in edge:
            around.setdefault(vertex, set()).update(edge)
    return (tuple(sorted(members)) for members in around.values())


def planted_cliques(cliques: int, size: int, links: int, seed: int) -> Iterator[Edge]:
    """Cliques with random links between them, of which none joins two of their first vertices."""
    rng, vertices = random.Random(seed), range(cliques * size)
    for start in vertices[::size]:
        yield from itertools.combinations(range(start, start + size), 2)
    yield from ((a, b) for a, b in (rng.sample(vertices, 2) for _ in range(links)) if a % size or b % size)


def shuffled(name: str, edges: Iterable[Edge]) -> Path:
    """The file of these sets, with the elements and the lines in a random order."""
    rng, rows = random.Random(1), list(edges)
    names = list(range(1, 2 + max(map(max, rows))))
    rng.shuffle(names)
    rng.shuffle(rows)
    path = FILES / ("".join(filter(str.isalnum, name)) + ".dat")
    path.write_text("".join(" ".join(str(names[element]) for element in edge) + "\n" for edge in rows))
    return path


def ideal_of(sets: Path) -> Path:
    """The file of their squarefree ideal."""
    rows = [line.split() for line in sets.read_text().splitlines()]
    variables = ", ".join(f"x{name}" for name in sorted({name for members in rows for name in members}, key=int))
    generators = ",\n".join("*".join(f"x{name}" for name in members) for members in rows)
    path = FILES / f"{sets.stem}.m2"
    path.write_text(f"R = QQ[{variables}];\nI = monomialIdeal(\n{generators}\n);\n")
    return path


def peer_time(job: str, sets: Path) -> Time:
    """Its answer is compared with monideal's."""
    command = ["timeout", str(CAP + 0.3), sys.executable, str(Path(__file__).with_name("peers.py")), job]
    ran = subprocess.run(command, input=sets.read_bytes(), capture_output=True, check=False)
    if ran.returncode == 124:
        return Time(CAP, was_stopped=True)
    answer, seconds = ran.stdout.split()[-2:]
    ours = output([BINARY, *JOBS["smallest" if job == "smallest" else "count"][0]], sets)
    if int(answer) != (len(ours.split()) if job == "smallest" else int(ours)):
        raise RuntimeError(f"{job} of {sets}: the peer has {answer!r}, and monideal {ours}")
    return Time(float(seconds))


def compare(name: str, sets: Path, job: str) -> None:
    (command, frobby, peer), ideal = JOBS[job], ideal_of(sets)
    peers = {"Frobby": once(["frobby", *frobby], ideal, CAP)} | ({peer: peer_time(job, sets)} if peer else {})
    best = min(peers, key=lambda program: (peers[program].was_stopped, peers[program].seconds))
    (ours,) = timed([[BINARY, *command]], ideal if job == "hilbert" else sets, 2 * CAP)
    row(name, job, "none" if peers[best].was_stopped else best, peers[best], ours, peers[best].over(ours))


def compare_all(cases: Iterable[tuple[str, Iterable[Edge], list[str]]]) -> None:
    FILES.mkdir(parents=True, exist_ok=True)
    table("ideal", *HEADINGS)
    for name, edges, jobs in cases:
        path = shuffled(name, edges)
        for job in jobs:
            compare(name, path, job)


def structure(_: list[Path]) -> None:
    """Shuffled ideals with structure, beside the faster of Frobby and a SAT-based peer."""
    grid, kings = [(0, 1), (1, 0)], [(0, 1), (1, 0), (1, 1), (1, -1)]
    cases = [
        ("4×4 minors of a 6×11 matrix", diagonals(4, 6, 11), ["list"]),
        ("3×3 minors of a 10×10 matrix", diagonals(3, 10, 10), ["count", "smallest", "hilbert"]),
        ("tree on 300 vertices", random_tree(300), ["count", "smallest"]),
        ("cycle on 201 vertices", cycle(201), ["count", "hilbert"]),
        ("10×10 king's graph", board(10, kings), ["count", "hilbert"]),
        ("14×14 grid", board(14, grid), ["count"]),
    ]
    compare_all(cases)


def networks(_: list[Path]) -> None:
    """The same for inputs that branch, and for smallest sets among many cliques."""
    cases = [
        ("transit map, 400 stations", transit_map(400, 12, 1), ["count", "hilbert"]),
        ("transit map, 900 stations", transit_map(900, 20, 2), ["count"]),
        ("closed neighbourhoods of a transit map", neighbourhoods(transit_map(300, 10, 3)), ["count", "smallest"]),
        ("1,000 vertices with hubs", with_hubs(1000, 100, 4), ["count"]),
        ("400 vertices with hubs", with_hubs(400, 120, 5), ["count"]),
        ("25 cliques of 12", planted_cliques(25, 12, 6000, 6), ["smallest"]),
        ("400 triangles", planted_cliques(400, 3, 1400, 7), ["smallest"]),
    ]
    compare_all(cases)


def practice(files: list[Path]) -> None:
    """The same for FILEs of sets of numbers, a line each. They are listed, or counted if they have too many results."""
    FILES.mkdir(parents=True, exist_ok=True)
    table("sets", *HEADINGS)
    for path in files:
        results = int(output([BINARY, *JOBS["count"][0]], path))
        compare(f"{path.stem}, {results:,} results", path, "list" if results <= MOST_TO_LIST else "count")
