import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import monideal


def by_inclusion_and_exclusion(distances):
    subsets = (subset for size in range(len(distances)) for subset in itertools.combinations(distances, size + 1))
    return sum((-1) ** (len(subset) + 1) * math.prod(map(min, zip(*subset, strict=True))) for subset in subsets)


@pytest.mark.parametrize("seed", range(30))
def test_volumes_and_boxes_agree_with_inclusion_and_exclusion(seed):
    rng = np.random.default_rng(seed)
    n = 1 + seed % 6
    points, senses = rng.random((7, n)).round(1 + seed % 3), rng.random(n) < 0.5
    reference = np.where(senses, -0.25, 1.25)
    distances = [[abs(Fraction(a) - Fraction(b)) for a, b in zip(point, reference, strict=True)] for point in points]
    volume = by_inclusion_and_exclusion(distances)
    assert monideal.hypervolume(points, reference, senses, exact=True) == volume
    assert monideal.hypervolume(points, reference, senses) == pytest.approx(float(volume), rel=1e-14)
    signs = np.where(senses, -1.0, 1.0)
    assert monideal.hypervolume(np.asfortranarray(points * signs), reference * signs) == pytest.approx(float(volume))
    lower, upper = monideal.boxes(points, reference, senses, dominated=True)
    assert (upper - lower).prod(axis=1).sum() == pytest.approx(float(volume))
    lower, upper = (corners.clip(-0.25, 1.25) for corners in monideal.boxes(points, reference, senses))
    assert (upper - lower).prod(axis=1).sum() == pytest.approx(1.5**n - float(volume))


def test_values_that_floats_would_round():
    large = 2**60
    assert monideal.hypervolume([[large + 1, 1]], [large + 2, 3]) == 2.0
    assert monideal.hypervolume([[1, 1]], [large + 2, 3], exact=True) == 2 * large + 2
    assert monideal.hypervolume([[Fraction(1, 3), 0]], [1, 1], exact=True) == Fraction(2, 3)
    lower, upper = monideal.boxes([[large + 1, 1]], [large + 2, 3])
    assert (lower.tolist(), upper.tolist()) == ([[-math.inf] * 2, [-math.inf, 1]], [[large + 2, 1], [large + 1, 3]])


def test_no_points():
    assert monideal.hypervolume([], [1, 1]) == monideal.hypervolume(np.empty((0, 5)), np.ones(5)) == 0
    assert [corners.tolist() for corners in monideal.boxes([], [1, 2])] == [[[-math.inf] * 2], [[1, 2]]]
    assert monideal.boxes([], [1, 2], dominated=True)[0].shape == (0, 2)


@pytest.mark.parametrize(
    ("points", "reference", "words"),
    [
        ([[1.0, 2.0]], None, "needs a reference"),
        ([[1.0, 2.0]], [3.0, math.inf], "finite"),
        ([[1.0, 2.0]], [3.0], "a value for each objective"),
        ([[1.0, math.nan]], [3.0, 3.0], "NaN"),
        ([[1.0, -math.inf]], [3.0, 3.0], "infinite"),
    ],
)
def test_bad_input(points, reference, words):
    for given, exact in itertools.product([points, np.array(points)], [False, True]):
        with pytest.raises(ValueError, match=words):
            monideal.hypervolume(given, reference, exact=exact)


def test_a_long_volume_can_be_stopped():
    points = np.random.default_rng(1).dirichlet(np.ones(14), size=500)
    with pytest.raises(TimeoutError):
        monideal.hypervolume(points, np.ones(14), timeout=0.05)
