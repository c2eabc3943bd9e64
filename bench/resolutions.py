"""Betti tables beside Macaulay2 and Singular, sweeps over graphs, and colons."""

import random
import subprocess
from collections.abc import Iterable, Iterator
from itertools import combinations
from pathlib import Path

from harness import BINARY, FILES, Time, generated, geometric_mean, output, peak_megabytes, row, table, timed
from structure import Edge, board, cycle, diagonals, ideal_of, shuffled

CAP = 15
PRIME = 32003
# The time is taken inside the system.
MACAULAY2 = "{ring}\n(seconds, B) = toSequence elapsedTiming betti res I; print(seconds, sum values B)"
SINGULAR = """{ring} system("--ticks-per-sec", 1000); int start = rtimer; intmat B = betti(fres(std(I), 0));
rtimer - start; quit;"""


def random_graph(vertices: int, chance: float, seed: int) -> Iterator[Edge]:
    rng = random.Random(seed)
    return (pair for pair in combinations(range(vertices), 2) if rng.random() < chance)


def torus(side: int, other: int) -> Iterator[Edge]:
    """The facets of a triangulated torus."""
    for y in range(side):
        for x in range(other):
            a, b, c, d = ((y + down) % side * other + (x + right) % other for down in (0, 1) for right in (0, 1))
            yield from [(a, b, d), (a, c, d)]


def derived(name: str, edges: Iterable[Edge], *command: str) -> Path:
    sets = shuffled(name, edges)
    source = sets if "facets" in command else ideal_of(sets)
    output([BINARY, *command, "--to", "m2", "-o", sets.with_suffix(".ideal")], source)
    return sets.with_suffix(".ideal")


def peer(name: str, path: Path) -> tuple[Time, int | None]:
    """Its time, and for Macaulay2 the sum of its table. Singular's is not always minimal."""
    if name == "Macaulay2":
        ring = output([BINARY, "minimize", "--to", "m2"], path).replace("QQ[", f"ZZ/{PRIME}[")
        script, command = MACAULAY2.format(ring=ring), ["M2", "--script"]
    else:
        ring = output([BINARY, "minimize", "--to", "singular"], path).replace("= 0, (", f"= {PRIME}, (")
        script, command = SINGULAR.format(ring=ring.replace("), lp;", "), dp;")), ["Singular", "-q"]
    (FILES / "peer.script").write_text(script)
    ran = subprocess.run(
        ["timeout", "-s9", str(CAP), *command, FILES / "peer.script"], capture_output=True, check=False
    )
    if ran.returncode:
        return Time(CAP, was_stopped=True), None
    numbers = ran.stdout.decode().strip("()\n").split(",")
    return (Time(float(numbers[0])), int(numbers[1])) if name == "Macaulay2" else (Time(int(numbers[0]) / 1000), None)


def betti(_: list[Path]) -> None:
    """Betti tables beside the faster of Macaulay2's `res` and Singular's `fres`; then sweeps and colons."""
    FILES.mkdir(parents=True, exist_ok=True)
    ideals = {
        "edge ideal of a grid of 19 vertices": derived(
            "grid", (e for e in board(5, [(0, 1), (1, 0)]) if max(e) < 19), "minimize"
        ),
        "edge ideal of a random graph on 17 vertices": derived("graph17", random_graph(17, 0.35, 7), "minimize"),
        "square of that of a random graph on 12": derived("graph12", random_graph(12, 0.35, 8), "power", "2"),
        "third symbolic power of the 11-cycle's": derived("cycle11", cycle(11), "power", "3", "--symbolic"),
        "cover ideal of a random graph on 32": derived("graph32", random_graph(32, 0.25, 9), "dual"),
        "Stanley–Reisner ideal of a torus on 15": derived("torus", torus(3, 5), "minimize", "--from", "facets"),
        "3×3 minors of a 5×6 matrix": derived("minors", diagonals(3, 5, 6), "minimize"),
        "`generic -n 5 -p 250`": generated("generic -n 5 -p 250"),
        "`same-degree -n 7 -p 500 -d 14`": generated("same-degree -n 7 -p 500 -d 14"),
        "`squarefree -n 16 -p 90 -d 4`": generated("squarefree -n 16 -p 90 -d 4"),
        "edge ideal of a random graph on 25": derived("graph25", random_graph(25, 0.25, 10), "minimize"),
    }
    table(
        "ideal",
        "sum of the table",
        "best peer",
        "its s",
        "`betti` s",
        "ratio",
        "`regularity` s",
        "`depth` s",
        "peak MB",
    )
    pairs = []
    for name, path in ideals.items():
        commands = [[BINARY, job, "--characteristic", str(PRIME)] for job in ("betti", "regularity", "depth")]
        total = sum(int(line.split()[2]) for line in output([*commands[0], "--to", "rows"], path).splitlines())
        peers = {system: peer(system, path) for system in ("Macaulay2", "Singular")}
        if peers["Macaulay2"][1] not in (total, None):
            raise RuntimeError(f"{name}: the sum of Macaulay2's table is {peers['Macaulay2'][1]}, not {total}")
        best = min(peers, key=lambda system: peers[system][0].seconds)
        theirs, (ours, *extremes) = peers[best][0], timed(commands, path)
        pairs += [] if theirs.was_stopped else [(theirs, ours)]
        peak = round(peak_megabytes(commands[0], path))
        row(name, total, "none" if theirs.was_stopped else best, theirs, ours, theirs.over(ours), *extremes, peak)
    print(f"\ngeometric mean where a peer finishes: {geometric_mean(pairs)}")
    sweeps_and_colons()


def sweeps_and_colons() -> None:
    (FILES / "graphs.g6").write_text(output(["nauty-geng", "-cq", "8"]))
    spokes = [(k, 6 + (k + step) % 5) for k in range(5) for step in (1, 4)]
    # The Grötzsch graph, which needs four colours, with one vertex more.
    edges = [*cycle(5), *spokes, *((5, 6 + k) for k in range(5)), (11, 5), (11, 0), (11, 2)]
    cover, cycle11 = derived("cover", edges, "dual"), ideal_of(shuffled("cycle11", cycle(11)))
    jobs = {
        "regularity of all 11,117 connected graphs on 8 vertices": f"{BINARY} regularity --each graphs.g6",
        "the same of their squares": f"{BINARY} power 2 --each graphs.g6 | {BINARY} regularity --each",
        "J⁴ : J for the cover ideal of a graph on 12 vertices": f"{BINARY} quotient fourth.m2 {cover}",
        "I⁽⁶⁾ ∩ I⁵ for the 11-cycle": f"{BINARY} intersect symbolic.m2 fifth.m2",
    }
    for file, source, words in [("fourth", cover, "4"), ("symbolic", cycle11, "6 --symbolic"), ("fifth", cycle11, "5")]:
        output([BINARY, "power", *words.split(), "--to", "m2", "-o", FILES / f"{file}.m2"], source)
    table("job", "monideal s")
    for name, line in jobs.items():
        row(name, *timed([["sh", "-c", f"cd {FILES} && {line}"]], cover))
