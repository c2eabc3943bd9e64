#!/usr/bin/env python3
"""Time monideal beside Frobby, and print Markdown tables.

It builds the release binary. It needs `frobby` and GNU `time`; 4ti2 for `derived`; SCRAM for `trees`; and Macaulay2,
Singular and nauty for `betti`. It needs the Python package with Dask for `python` and `billion`; with moocore and
Optuna for `hypervolume`, `contributions` and `boxes`; with Graphillion for `kept`; and with python-sat and pyganak for
`structure`, `networks` and `practice`. `all` leaves out `practice` and `trees`, whose FILEs are of other kinds.
"""

import argparse
import os
import subprocess
from pathlib import Path

import choice
import cluster
import fronts
import reliability
import resolutions
import sessions
import speed
import structure
from harness import ROOT

SECTIONS = {
    section.__name__: section
    for section in [
        *(speed.race, speed.shapes, speed.cores, speed.growth, speed.paper, speed.methods, speed.derived, speed.online),
        *(fronts.hypervolume, fronts.contributions, fronts.boxes, reliability.trees, reliability.kept),
        *(resolutions.betti, sessions.macaulay2, choice.choice, choice.rivals),
        *(structure.structure, structure.networks, structure.practice),
        *(speed.python, cluster.shards, cluster.billion, cluster.projection),
    ]
}


def main() -> None:
    listing = "\n".join(f"  {name:12}{section.__doc__}" for name, section in SECTIONS.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=f"sections:\n{listing}", formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "names", nargs="*", metavar="SECTION|FILE", help="sections (default: race; `all` for all), and further ideals"
    )
    names = parser.parse_args().names
    files = [Path(name) for name in names if name not in [*SECTIONS, "all"]]
    for path in files:
        if not path.is_file():
            parser.error(f"{path} is neither a section nor a file")
    subprocess.run(["cargo", "build", "--release", "--quiet", "--bins", "--examples"], cwd=ROOT, check=True)
    print(f"{os.cpu_count()} cores. A ratio is Frobby's time over monideal's, unless its heading says otherwise.")
    every = [name for name in SECTIONS if name not in ("practice", "trees")]
    for name in every if "all" in names else [name for name in names if name in SECTIONS] or ["race"]:
        print(f"\n## {name}\n\n{SECTIONS[name].__doc__}")
        SECTIONS[name](files)


if __name__ == "__main__":
    main()
