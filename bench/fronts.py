"""Hypervolumes beside moocore, and boxes beside Optuna, called from Python."""

import math
import statistics
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from harness import row, table

SHAPES = ("spherical", "linear", "tied")
# moocore takes from a hundredth of a second to some seconds on each.
SIZES = {2: 100_000, 3: 100_000, 4: 10_000, 5: 2_000, 6: 600, 7: 250, 8: 130, 9: 80, 10: 55}
SMALL_SIZES = [
    (2, 20),
    (3, 20),
    (4, 5),
    (4, 20),
    (4, 100),
    (4, 300),
    (4, 1_000),
    (5, 5),
    (5, 20),
    (5, 80),
    (5, 250),
    (6, 70),
    (8, 25),
    (10, 14),
]
BLOCK_SIZES = [(6, 600), (8, 120), (9, 90)]
BOX_SIZES = [(3, 200), (4, 200), (5, 70), (6, 25), (7, 12), (8, 8)]


def front(shape: str, objectives: int, points: int) -> Any:
    """A tied front is a linear one on a coarse grid: about ten points share each value. In blocks, each point trades
    off two or three objectives, and is the same as all others in the rest."""
    import numpy as np

    rng = np.random.default_rng(1)
    if shape == "spherical":
        directions = np.abs(rng.normal(size=(points, objectives)))
        return directions / np.linalg.norm(directions, axis=1, keepdims=True)
    if shape == "blocks":
        size = 3 if objectives % 2 else 2
        is_own = np.arange(objectives) // size == rng.integers(objectives // size, size=(points, 1))
        return np.where(is_own, np.tile(rng.dirichlet(np.ones(size), size=points), objectives // size), 0)
    shares = rng.dirichlet(np.ones(objectives), size=points)
    steps = max(points // 10, 2 * objectives)
    return shares if shape == "linear" else rng.multinomial(steps, shares) / steps


def seconds(call: Callable[[], Any]) -> float:
    """The median of as many calls as fit in a third of a second."""
    times: list[float] = []
    while sum(times) < 0.3 and len(times) < 20_000:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def compare_volumes(shape: str, objectives: int, count: int) -> float:
    import moocore
    import numpy as np

    import monideal

    points, reference = front(shape, objectives, count), np.full(objectives, 1.1)
    values: list[float] = []
    theirs = seconds(lambda: values.append(moocore.hypervolume(points, ref=reference)))
    ours = seconds(lambda: values.append(monideal.hypervolume(points, reference)))
    if not math.isclose(values[0], values[-1], rel_tol=1e-9):
        raise RuntimeError(f"the volumes differ: {values[0]} and {values[-1]}")
    row(shape, objectives, count, f"{1000 * theirs:.4g}", f"{1000 * ours:.4g}", f"{theirs / ours:.3g}")
    return theirs / ours


def hypervolume(_: list[Path]) -> None:
    """Hypervolumes from Python. A ratio is moocore's time over monideal's."""
    headings = ("front", "objectives", "points", "moocore ms", "monideal ms", "ratio")
    table(*headings)
    ratios = {(n, shape): compare_volumes(shape, n, count) for n, count in SIZES.items() for shape in SHAPES}
    mean = statistics.geometric_mean(ratio for (n, _), ratio in ratios.items() if n > 3)
    print(f"\nGeometric mean in 4 to 10 objectives: {mean:.1f}")
    table(*headings)
    for n, count in SMALL_SIZES:
        for shape in ("spherical", "tied"):
            compare_volumes(shape, n, count)
    for n, count in BLOCK_SIZES:
        compare_volumes("blocks", n, count)


def boxes(_: list[Path]) -> None:
    """Boxes of spherical fronts, beside Optuna's call for them and beside its first pass, which finds the bounds."""
    import numpy as np
    from optuna._hypervolume.box_decomposition import _get_upper_bound_set, get_non_dominated_box_bounds

    import monideal

    warnings.filterwarnings("ignore", message="Box decomposition")
    table("objectives", "points", "boxes", "Optuna ms", "monideal ms", "ratio", "ratio to its first pass")
    for n, count in BOX_SIZES:
        given = np.unique(front("spherical", n, count), axis=0), np.full(n, 1.1)
        calls = (get_non_dominated_box_bounds, _get_upper_bound_set, monideal.boxes)
        theirs, first_pass, ours = (seconds(partial(call, *given)) for call in calls)
        times = f"{1000 * theirs:.0f}", f"{1000 * ours:.2f}"
        row(n, count, len(monideal.boxes(*given)[0]), *times, round(theirs / ours), round(first_pass / ours))


def compare_contributions(objectives: int, count: int) -> None:
    import moocore
    import numpy as np

    import monideal

    points, found = front("spherical", objectives, count), []
    theirs = seconds(lambda: found.append(moocore.hv_contributions(points, 1.1)))
    ours = seconds(lambda: found.append(monideal.hypervolume_contributions(points, 1.1)))
    if not np.allclose(found[0], found[-1], rtol=0, atol=1e-12):
        raise RuntimeError(f"the contributions of {count} points in {objectives} objectives differ")
    row(objectives, count, f"{1e3 * theirs:.3g}", f"{1e3 * ours:.3g}", f"{theirs / ours:.3g}")


def contributions(_: list[Path]) -> None:
    """The contributions of all points of a spherical front, beside moocore."""
    table("objectives", "points", "moocore ms", "monideal ms", "ratio")
    for size in [(2, 1_000), (3, 100), (3, 1_000), (4, 300), (5, 20), (5, 100), (6, 100), (8, 40), (10, 25)]:
        compare_contributions(*size)
