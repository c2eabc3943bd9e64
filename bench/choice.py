"""The default, beside the fastest method that can be forced."""

import random
import statistics
from pathlib import Path

import structure
from harness import BINARY, ONE_THREAD, Time, generated, once, row, table, timed

CAP = 3
METHODS = ("tree", "diagram")
TREES = ("walk", "transversal", "sparse", "watched")
# The cost of starting a process, which is added to both times so that it does not decide their ratio.
SLACK = 0.02


def choice(_: list[Path]) -> None:
    """The default's time over that of the better of `--algorithm tree` and `--algorithm diagram`."""
    drawn = [
        "squarefree -n 44 -p 90 -d 3",
        "squarefree -n 70 -p 200 -d 2",
        "squarefree -n 26 -p 1000 -d 7",
        "sparse -n 24 -p 48 -d 3 -e 3",
        "same-degree -n 12 -p 500 -d 12",
        "power -n 8 -d 9",
        "tree -n 9",
    ]
    shaped = {
        "cycle 52": structure.cycle(52),
        "tree 64": structure.random_tree(64),
        "grid 8": structure.board(8, [(0, 1), (1, 0)]),
        "minors 3 7 9": structure.diagonals(3, 7, 9),
    }
    ideals = {name: generated(name) for name in drawn}
    ideals |= {name: structure.ideal_of(structure.shuffled(name, edges)) for name, edges in shaped.items()}
    table("ideal", "job", "best method", "its s", "default s", "ratio")
    ratios = []
    for name, path in ideals.items():
        for job in ("decompose", "decompose --count", "primes --limit 1000"):
            commands = [[BINARY, *job.split(), "--algorithm", method] for method in ("auto", *METHODS)]
            ours, *forced = timed(commands, path, CAP)
            best, method = min(zip((time.seconds for time in forced), METHODS, strict=True))
            ratios.append((ours.seconds + SLACK) / (best + SLACK))
            row(f"`{name}`", f"`{job}`", method, Time(best), ours, f"{ratios[-1]:.2f}")
    print(f"\ngeometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")


def rivals(_: list[Path]) -> None:
    """The default's time over that of the best tree, for the first results of 200 random ideals of all shapes."""
    rng, ratios = random.Random(1), []
    table("ideal", "results", "best tree", "its s", "default s", "ratio")
    for _round in range(200):
        variables, generators, size = (int(2 ** rng.uniform(*span)) for span in [(3.3, 9), (3, 12), (1, 6)])
        name = f"sparse -n {variables} -p {generators} -d {min(size, variables // 2)} -e {rng.choice([1, 1, 2, 4, 12])}"
        limit, path = rng.choice([10_000, 300_000]), generated(name)
        command = [BINARY, "decompose", "--encode", "--limit", str(limit), *ONE_THREAD]
        best, method = min((once([*command, "--algorithm", tree], path, 0.5).seconds, tree) for tree in TREES)
        if best < 0.5:
            ours = once(command, path, CAP)
            ratios.append((ours.seconds + SLACK) / (best + SLACK))
            if ratios[-1] > 2:
                row(f"`{name}`", limit, method, Time(best), ours, f"{ratios[-1]:.2f}")
    print(f"\n{len(ratios)} ideals: geometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")
