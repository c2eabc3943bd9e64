"""Sweep over nauty's graphs, against the known counts and one call for each graph: sweeps.py BINARY."""

import sys
from collections import Counter

from common import Tally, run

# Among the connected graphs on 8 vertices, by Macaulay2.
REGULARITIES = {"1": 1726, "2": 9212, "3": 179}


def main(binary: str) -> bool:
    tally = Tally("sweeps")
    for flags in ([], ["-s"], ["-h"]):
        graphs = run(["nauty-geng", "-cq", *flags, "8"]).stdout
        found = Counter(run([binary, "regularity", "--each"], graphs).stdout.split())
        tally.check(found == REGULARITIES, f"with {flags}, the regularities are {found}")
    graphs = run(["nauty-geng", "-q", "5"]).stdout
    depths = run([binary, "depth", "--each"], run([binary, "power", "2", "--each"], graphs).stdout).stdout.split()
    for graph, depth in zip(graphs.split(), depths, strict=True):
        square = run([binary, "power", "2", "--from", "graph6", "--to", "m2"], graph).stdout
        alone = run([binary, "depth"], square).stdout.strip()
        tally.check(depth == alone, f"the square of {graph} has the depth {alone} alone, and {depth} in a sweep")
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1]))
