"""Compare cut sets, probabilities and importances with SCRAM's, on generated trees: against_scram.py BINARY."""

import math
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from common import Tally, run

sys.path.append(str(Path(__file__).resolve().parent.parent / "bench"))
from plants import plant


def is_close(ours: str, theirs: str) -> bool:
    """SCRAM prints six digits, and its importances are differences."""
    return math.isclose(float(ours), float(theirs), rel_tol=1e-5, abs_tol=1e-15)


def check_tree(binary: str, path: Path, tally: Tally) -> None:
    flags = ["--bdd", "--limit-order", "1000", "--probability", "true", "--importance", "true"]
    report = ElementTree.fromstring(run(["scram", *flags, str(path)]).stdout)
    theirs = sorted(sorted(event.attrib["name"] for event in cut.iter("basic-event")) for cut in report.iter("product"))
    ours = sorted(sorted(line.split()) for line in run([binary, "transversals", str(path)]).stdout.splitlines())
    tally.check(ours == theirs != [], f"{path.name} has {len(theirs)} cut sets, and not these {len(ours)}")
    probability = next(report.iter("sum-of-products")).attrib["probability"]
    found = run([binary, "probability", str(path)]).stdout
    tally.check(is_close(found, probability), f"{path.name} has the probability {probability}, not {found}")
    factors = {event.attrib["name"]: event.attrib for event in report.iterfind("results/importance/basic-event")}
    for command, key in (
        (["probability", "--importance"], "MIF"),
        (["transversals", "--count", "--by-element"], "occurrence"),
    ):
        lines = dict(map(str.split, run([binary, *command, str(path)]).stdout.splitlines()))
        wrong = [name for name in {*lines, *factors} if not is_close(lines[name], factors.get(name, {}).get(key, "0"))]
        tally.check(not wrong, f"in {path.name}, the {key} of {wrong} differs")


def main(binary: str) -> bool:
    tally = Tally("scram")
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(40):
            path = Path(folder, f"{seed}.xml")
            path.write_text(plant(4 + seed // 2, 0.2 * (seed % 4), seed))
            check_tree(binary, path, tally)
    return tally.report()


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1]))
