"""The expected hypervolume improvement of a candidate, from the boxes of the region that is not yet dominated.

A candidate y gains the part of each box that it dominates. With independent normal objectives, that expectation is a
product of one integral for each objective.
"""

import math

import numpy as np
from numpy.typing import NDArray

import monideal

Floats = NDArray[np.float64]


def expected_shortfall(limits: Floats, mean: Floats, deviation: Floats) -> Floats:
    """E[max(limit - y, 0)] for each limit, where y is normal."""
    scores = np.maximum((limits - mean) / deviation, -40)
    below = np.vectorize(math.erfc)(-scores / math.sqrt(2)) / 2
    return np.asarray(deviation * (scores * below + np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi)))


def expected_improvement(lower: Floats, upper: Floats, mean: Floats, deviation: Floats) -> float:
    sides = expected_shortfall(upper, mean, deviation) - expected_shortfall(lower, mean, deviation)
    return float(sides.prod(axis=1).sum())


rng = np.random.default_rng(1)
front, reference = rng.dirichlet(np.ones(4), size=30), np.ones(4)
mean, deviation = np.full(4, 0.25), np.array([0.1, 0.2, 0.1, 0.05])

lower, upper = monideal.boxes(front, reference)
by_boxes = expected_improvement(lower, upper, mean, deviation)

known = monideal.hypervolume(front, reference)
candidates = rng.normal(mean, deviation, size=(20_000, 4))
gains = np.array([monideal.hypervolume(np.vstack([front, y]), reference) - known for y in candidates])
error = gains.std() / math.sqrt(len(gains))

print(f"from {len(lower)} boxes: {by_boxes:.4f}")
print(f"by Monte Carlo: {gains.mean():.4f} ± {error:.4f}")
