"""Compare monideal with the real Frobby on seeded random input: frobby.py BINARY [CASES].

Under -canon every byte must agree. Larger ideals are compared through `monideal decompose`, in every algorithm.
"""

import random
import sys
from collections.abc import Iterator

from common import Rows, Tally, matrix, random_rows, run

FORMATS = ["4ti2", "cocoa4", "m2", "monos", "newmonos", "singular"]
NAMES = ["b", "a", "x10", "x2", "R", "x_1", "Zed", "R1"]
ALGORITHMS = ["auto", "recursive", "incremental", "walk", "indexed", "transversal", "sparse", "graph"]
TRANSFORMS = [
    "addPurePowers",
    "deform",
    "minimize",
    "projectVar 2",
    "radical",
    "swap01",
    "transpose",
    "trimVariables",
    "unique",
]


def ideal_text(rng: random.Random, n: int, fmt: str, top: int = 4, copies: int = 1) -> str:
    names = " ".join(rng.sample(NAMES, n)) if rng.random() < 0.7 else ""
    text = "".join(matrix(random_rows(rng, n, rng.randrange(7), top), n) + names + "\n" for _ in range(copies))
    return run(["frobby", "transform", "-oformat", fmt], text).stdout


def cases(rng: random.Random) -> Iterator[tuple[str, str]]:
    """An action with its options, and its input."""
    n, fmt = rng.randrange(6), rng.choice(FORMATS)
    ideal, to = ideal_text(rng, n, fmt), f"-oformat {rng.choice([*FORMATS, 'count', 'null'])}"
    for action in ["irrdecom", "irrd -enc on", "alexdual", "assoprimes", "primdecom", "maxstandard -split median",
                   "maxstandard -increment", "hilbert", "hilbert -univariate"]:  # fmt: skip
        yield f"{action} -canon {to}", ideal
    yield rng.choice(["dimension", "dimension -codim -useSlice"]), ideal
    facts = " ".join(rng.sample(["-lcm", "-varCount", "-genCount", "-maxExp", "-minimal"], rng.randrange(6)))
    yield f"analyze {facts} -summaryLevel {rng.randrange(3)} {to}", ideal
    yield rng.choice(["euler", "euler -swap01"]), ideal_text(rng, n, fmt, top=1)
    yield "alexdual -canon", ideal_text(rng, n, "4ti2") + " ".join(str(rng.randint(4, 6)) for _ in range(n))
    flags = " ".join(flag for flag in ["-minValue", "-maxStandard", "-chopFirstAndSubtract"] if rng.random() < 0.4)
    yield f"optimize -canon -displayLevel 2 {flags} {to}", ideal + " ".join(str(rng.randint(-3, 5)) for _ in range(n))
    several = "".join(ideal_text(rng, rng.choice([n, 2]), fmt, copies=rng.randint(1, 2)) for _ in range(2))
    yield f"intersection -canon {to}", several
    yield f"transform {to}", several
    yield f"transform -product -canon {to}", ideal_text(rng, n, fmt, copies=3)
    steps = [step for step in TRANSFORMS if rng.random() < 0.3]
    if "deform" in steps and "minimize" in steps:
        steps.remove("deform")  # Ties then go by the order in which Frobby's minimisation leaves the generators.
    copies = 1 if "transpose" in steps else 3  # Frobby's later steps take all ideals to be in one ring.
    yield f"transform -canon {to} {' '.join('-' + step for step in steps)}", ideal_text(rng, n, fmt, copies=copies)


def as_sage_reads(text: str) -> list[str]:
    """Sage parses line by line, so the lines must agree but for their order."""
    return sorted(text.split("\n"))


def components(command: list[str], rows: Rows) -> list[str]:
    return sorted(line.strip(" ,") for line in run(command, matrix(rows, len(rows[0]))).stdout.splitlines())


def main(binary: str, count: int) -> bool:
    tally = Tally("frobby")
    for seed in range(count):
        rng = random.Random(seed)
        for action, text in cases(rng):
            theirs, ours = (run([*program, *action.split()], text) for program in (["frobby"], [binary, "frobby"]))
            if theirs.returncode:
                continue  # Frobby cannot write every result in every format.
            agree = (ours.returncode, ours.stdout) == (0, theirs.stdout)
            tally.check(agree, f"{action} on {text!r}:\n  {theirs.stdout!r}\n  {ours.stdout!r} {ours.stderr}")
        n = rng.randint(1, 5)
        text = matrix(random_rows(rng, n, rng.randrange(6), 4), n)
        for action in ["irrdecom", "alexdual", "assoprimes", "hilbert", "dimension"]:
            theirs, ours = (run([*program, action], text) for program in (["frobby"], [binary, "frobby"]))
            tally.check(as_sage_reads(ours.stdout) == as_sage_reads(theirs.stdout), f"Sage's {action} on {text!r}")
        n = rng.randint(3, 9)
        rows = [row for row in random_rows(rng, n, rng.randint(20, 400 // n), rng.choice([1, 3, 12])) if any(row)] or [
            [1] * n
        ]
        expected = components(["frobby", "irrdecom", "-encode", "-oformat", "m2"], rows)
        for algorithm in ALGORITHMS:
            found = components([binary, "decompose", "--encode", "--to", "m2", "--algorithm", algorithm], rows)
            tally.check(found == expected, f"{algorithm} on {rows}")
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 150))
