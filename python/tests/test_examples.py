"""The examples, the stubs, and every example in the README, the manual and the docstrings."""

import doctest
import itertools
import math
import os
import random
import re
import runpy
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import monideal

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def example(name):
    return runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")


def minimal_subsets(size, suffices):
    found = []
    for subset in (set(subset) for count in range(size + 1) for subset in itertools.combinations(range(size), count)):
        if suffices(sorted(subset)) and not any(smaller <= subset for smaller in found):
            found.append(subset)
    return found


def test_wiring_diagrams():
    script = example("wiring_diagrams.py")
    for target in range(5):

        def is_function(inputs, target=target):
            pairs = {(tuple(state[i] for i in inputs), after[target]) for state, after in script["TRANSITIONS"]}
            return len(pairs) == len(dict(pairs))

        expected = sorted(sorted(script["GENES"][i] for i in inputs) for inputs in minimal_subsets(5, is_function))
        assert script["wirings"](target) == expected


def test_minimal_keys():
    script = example("minimal_keys.py")
    keys = minimal_subsets(4, lambda columns: len({tuple(row[i] for i in columns) for row in script["ROWS"]}) == 6)
    assert script["minimal_keys"]() == sorted(sorted(script["COLUMNS"][i] for i in key) for key in keys)


def test_cooling_system():
    script = example("cooling_system.py")
    tree, chances = script["TREE"], script["CHANCES"]
    cuts = [set(cut) for cut in script["cuts"]]
    assert {"grid", "diesel"} in cuts

    def chance(failed):
        return math.prod(chances[name] if name in failed else 1 - chances[name] for name in chances)

    states = (set(failed) for size in range(len(chances) + 1) for failed in itertools.combinations(chances, size))
    assert tree.probability(chances) == pytest.approx(
        sum(chance(own) for own in states if any(map(own.issuperset, cuts)))
    )


def test_search_region():
    script = example("search_region.py")
    points = set(script["FEASIBLE"])
    front = [p for p in points if not any(q != p and all(a <= b for a, b in zip(q, p, strict=True)) for q in points)]
    assert script["pareto_front"]()[0] == sorted(front)


def test_expected_improvement():
    script = example("expected_improvement.py")
    assert abs(script["by_boxes"] - script["gains"].mean()) < 4 * script["error"] < 0.1 * script["by_boxes"]


@pytest.mark.skipif(not shutil.which("4ti2-groebner"), reason="it needs 4ti2")
def test_programming_gap():
    script = example("programming_gap.py")
    least = {}
    for coins in itertools.product(range(11), repeat=4):
        right_side = tuple(script["dot"](row, coins) for row in script["MATRIX"])
        least[right_side] = min(least.get(right_side, 99), script["dot"](script["COST"], coins))
    gaps = [cost - script["relaxed_cost"](sides, [True] * 4) for sides, cost in least.items() if sides[0] <= 10]
    assert script["gap"]() == max(gaps) == Fraction(76, 15)


@pytest.mark.parametrize(("n", "d"), [(2, 2), (4, 3), (3, 5), (7, 4)])
def test_tropical_hull(n, d):
    rng = random.Random(n)
    points = [[rng.randrange(10**9) for _ in range(d)] for _ in range(n)]
    found = example("tropical_hull.py")["vertices"](points)
    assert len(set(found)) == len(found) == math.comb(n + d - 2, d - 1)
    for x in found:
        shifts = [max(a - b for a, b in zip(x, point, strict=True)) for point in points]
        assert all(x[j] == min(shift + point[j] for shift, point in zip(shifts, points, strict=True)) for j in range(d))
        # A cell is a point if the graph of its type is connected.
        ties = [(i, n + j) for i in range(n) for j in range(d) if x[j] == shifts[i] + points[i][j]]
        assert nx.is_connected(nx.Graph(ties))


def test_the_stubs_match(tmp_path):
    settings = tmp_path / "mypy.ini"
    settings.write_text("[mypy]\nignore_missing_imports = True\n")
    subprocess.run(
        [sys.executable, "-m", "mypy.stubtest", "--mypy-config-file", settings, "monideal._native"],
        cwd=tmp_path,
        check=True,
    )


def test_docstrings():
    assert set(monideal.__all__) < set(dir(monideal))
    modules = [
        module for name, module in sys.modules.items() if name.split(".")[0] == "monideal" and "native" not in name
    ]
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.attempted for result in results) > 10
    assert not any(result.failed for result in results)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console") + blocks(page, "pycon")], ids=lambda page: page.name
)
@pytest.mark.usefixtures("shell_in")
def test_the_examples_of_a_page(page):
    for session in blocks(page, "console"):
        for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE):
            if "frobenius" in command and len(command) > 80 and not shutil.which("4ti2-groebner"):
                print(f"not run without 4ti2: {command}")
                continue
            ran = subprocess.run(
                command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False
            )
            assert doctest.OutputChecker().check_output(expected, ran.stdout, doctest.ELLIPSIS), (
                f"{command}\n{ran.stdout}"
            )
    python = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(python).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^#)]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (path or page.name)
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
        anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
        assert not anchor or anchor in anchors, f"{path}#{anchor}"


def test_the_picture_of_the_readme_is_current():
    assert (
        monideal.Ideal("x^4, y^4, x^3*y^2*z^2, x*y^3*z^2, x^2*y*z^3").plot()
        == (ROOT / "docs/staircase.svg").read_text()
    )


def test_the_slurm_array(shell_in, generic):
    (shell_in / "ideal.m2").write_text(generic(6, 60).to_string("m2"))
    (script,) = blocks(ROOT / "docs/clusters.md", "bash")
    for task in range(1, 17):
        subprocess.run(["bash", "-c", script], env={**os.environ, "SLURM_ARRAY_TASK_ID": str(task)}, check=True)
    subprocess.run("monideal verify ideal.m2 shard-*", shell=True, check=True)


def test_dask_jobqueue(shell_in, generic):
    """Slurm is played by two scripts that start and end the job here, on loopback."""
    ideal = generic(6, 60)
    (shell_in / "ideal.m2").write_text(ideal.to_string("m2"))
    submit = "test -e started && echo 0 && exit; touch started; "
    submit += 'sed "s/^\\(.*dask_worker\\)/exec \\1/" "$1" > job; sh job > log 2>&1 & echo $!'
    for name, body in [("sbatch", submit), ("scancel", 'test "$1" = 0 || kill "$1"')]:
        (shell_in / name).write_text(f"#!/bin/sh\n{body}\n")
        (shell_in / name).chmod(0o755)
    worker_flags = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-nanny"]
    on_loopback = {
        "PATH": f"{shell_in}{os.pathsep}{os.environ['PATH']}",
        "DASK_JOBQUEUE__SLURM__SCHEDULER_OPTIONS": "{'host': '127.0.0.1', 'dashboard_address': '127.0.0.1:0'}",
        "DASK_JOBQUEUE__SLURM__WORKER_EXTRA_ARGS": repr(worker_flags),
    }
    (script,) = blocks(ROOT / "docs/clusters.md", "python")
    subprocess.run([sys.executable, "-c", script], env={**os.environ, **on_loopback}, check=True, timeout=120)
    ideal.verify(monideal.read_components("run"))
