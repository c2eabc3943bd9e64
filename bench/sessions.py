"""Calls inside Macaulay2, with the package and without."""

import os
import subprocess
from pathlib import Path

from harness import BINARY, FILES, Time, output, row, table

CAP = 30
LARGE = [
    ("minimalPrimes I", "squarefree -n 40 -p 90 -d 2"),
    ("minimalPrimes ideal I", "squarefree -n 20 -p 150 -d 7"),
    ("associatedPrimes I", "generic -n 8 -p 60"),
    ("primaryDecomposition I", "generic -n 5 -p 60"),
    ("irreducibleDecomposition I", "generic -n 6 -p 100"),
    ("hilbertSeries I", "generic -n 3 -p 1500"),
    ("degree I", "squarefree -n 50 -p 190 -d 2"),
    ("dual I", "squarefree -n 23 -p 1000 -d 10"),
    ("regularity I", "squarefree -n 16 -p 40 -d 2"),
    ("I^3 : I", "squarefree -n 12 -p 20 -d 5"),
]
# Those on which Macaulay2 is at its best.
EASY = [
    *((call, "generic -n 3 -p 8") for call in ("minimalPrimes I", "associatedPrimes I", "primaryDecomposition I")),
    ("irreducibleDecomposition I", "power -n 2 -d 7"),
    ("minimalPrimes I", "power -n 4 -d 25"),
    *(("poincare I", ideal) for ideal in ("power -n 3 -d 8", "power -n 3 -d 100", "power -n 4 -d 25")),
    ("poincare I", "squarefree -n 2 -p 1 -d 2 --copies 100"),
    ("dual I", "power -n 12 -d 4"),
    *(("dual I", f"squarefree -n {count} -p 500 -d 7") for count in (14, 20)),
]


SMALL = [
    *((call, "squarefree -n 13 -p 2 -d 2") for call in ("minimalPrimes", "ass", "irreducibleDecomposition")),
    *((call, "power -n 3 -d 8") for call in ("minimalPrimes", "ass", "poincare")),
]
LOOP = 2000


def in_session(call: str, ideal: str, start: str) -> Time:
    """The least of three calls on fresh copies, or one call where it takes over a second."""
    script = f"""{start}{output([BINARY, "generate", *ideal.split()])}
m = gens I; least = infinity;
for turn to 2 when turn == 0 or least < 1 do (
    I = monomialIdeal m; collectGarbage(); least = min(least, first elapsedTiming {call}));
print least"""
    (FILES / "session.m2").write_text(script)
    path = f"{Path(BINARY).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["timeout", str(CAP), "M2", "--script", "session.m2"]
    ran = subprocess.run(command, cwd=FILES, env=os.environ | {"PATH": path}, capture_output=True, check=False)
    return Time(CAP, was_stopped=True) if ran.returncode == 124 else Time(float(ran.stdout))


def macaulay2(_: list[Path]) -> None:
    """Seconds inside Macaulay2, alone and after `needsPackage "Monideal"`."""
    FILES.mkdir(parents=True, exist_ok=True)
    (FILES / "Monideal.m2").write_text(output([BINARY, "package", "macaulay2"]))
    for cases in (LARGE, EASY):
        table("call", "ideal", "Macaulay2 s", "with the package s", "ratio")
        for call, ideal in cases:
            theirs, ours = (in_session(call, ideal, start) for start in ("", 'needsPackage "Monideal";'))
            row(f"`{call}`", f"`{ideal}`", theirs, ours, theirs.over(ours))
    table(f"{LOOP} calls", "ideal", "Macaulay2 s", "with the package s", "ratio")
    for call, ideal in SMALL:
        loop = f"for k to {LOOP - 1} do {call} monomialIdeal m"
        theirs, ours = (in_session(loop, ideal, start) for start in ("", 'needsPackage "Monideal";'))
        row(f"`{call}`", f"`{ideal}`", theirs, ours, theirs.over(ours))
