import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from pysat.examples.hitman import Hitman

import monideal
from monideal import OnlineBounds, count_minimal_transversals, local_upper_bounds, minimal_transversals


@pytest.mark.parametrize("seed", range(40))
def test_transversals_agree_with_pysat(seed):
    rng = random.Random(seed)
    elements = [*range(rng.randint(3, 9)), "a", ("b", 1), None]
    sets = [rng.sample(elements, rng.randint(1, 5)) for _ in range(rng.randint(1, 14))]
    with Hitman(bootstrap_with=[list(map(repr, edge)) for edge in sets], htype="lbx") as hitman:
        expected = sorted(map(sorted, hitman.enumerate()))
    for most in [None, 2, 4]:
        small = [transversal for transversal in expected if most is None or len(transversal) <= most]
        assert sorted(sorted(map(repr, found)) for found in minimal_transversals(sets, most)) == small
        assert count_minimal_transversals(sets, most) == len(small)


def test_degenerate_families():
    assert list(minimal_transversals([])) == [frozenset()]
    assert list(minimal_transversals([{1}, set()])) == []
    assert list(minimal_transversals([[1, 1, 2], {2, 3}], max_size=1)) == [{2}]


@pytest.mark.parametrize("seed", range(40))
def test_bounds_agree_with_a_grid(seed):
    rng = random.Random(seed)
    values, maximize = [-1.5, -0.0, 0.0, 0.1, 2.0, 7.0], [rng.random() < 0.5 for _ in range(3)]
    signs = np.where(maximize, -1, 1)
    costs = [[rng.choice(values) for _ in range(3)] for _ in range(rng.randrange(9))]
    grid = itertools.product([-1.5, 0.0, 0.1, 2.0], repeat=3)
    free = [bound for bound in grid if not any((np.array(cost) < bound).all() for cost in costs)]
    maximal = [
        bound for bound in free if not any(other != bound and min(np.subtract(other, bound)) >= 0 for other in free)
    ]
    expected = sorted((signs * bound).tolist() for bound in maximal)
    points = [signs * cost for cost in costs]
    assert local_upper_bounds(points, 2.0 * signs, maximize).tolist() == expected
    online = OnlineBounds(2.0 * signs, maximize)
    for point in points:
        assert (point in online) == (len(online.add(point)[0]) > 0)
    assert sorted(online.bounds().tolist()) == expected


def test_values_come_back_exactly():
    assert local_upper_bounds([(1, 2), (1, 2), (2, 1)], (3, 3)).tolist() == [[1, 3], [2, 2], [3, 1]]
    assert math.copysign(1, local_upper_bounds([[-0.0]])[0, 0]) == -1
    big = 2**53
    for a, b in [
        (big, big + 1),
        (10**40, 10**40 + 1),
        (Fraction(1, 3), Fraction(1, 2)),
        (Decimal("0.1"), Decimal("0.2")),
    ]:
        assert local_upper_bounds([[a, b], [b, a]]).tolist() == [[a, math.inf], [b, b], [math.inf, a]]
    assert local_upper_bounds([[big + 1, 0.5]], [big + 3, 1]).tolist() == [[big + 1, 1], [big + 3, 0.5]]


def test_bad_points_are_refused():
    with pytest.raises(ValueError, match="row 1 has a NaN"):
        local_upper_bounds([[1, 2], [3, math.nan]])
    with pytest.raises(ValueError, match="reference"):
        local_upper_bounds([[1, 2]], [3])
    with pytest.raises(TypeError, match="real numbers"):
        local_upper_bounds([["a", "b"]])
    with pytest.raises(ValueError, match="NaN"):
        OnlineBounds([1, 1]).add([0, math.nan])


def test_facets_and_their_nonfaces():
    facets = [{1, 2}, {2, 3}, {3, 4}]
    assert sorted(map(sorted, monideal.minimal_transversals(facets, complement=True))) == [[1, 3], [1, 4], [2, 4]]
    assert monideal.count_minimal_transversals_by_size(facets, complement=True) == {2: 3}
    assert monideal.Ideal.from_facets(facets) == monideal.Ideal("x1*x3, x1*x4, x2*x4")
    assert monideal.Ideal("1 2\n2 3\n3 4", format="facets") == monideal.Ideal.from_facets(facets)


def test_a_cycle_is_counted_without_listing():
    perrin = [3, 0, 2]
    while len(perrin) <= 301:
        perrin.append(perrin[-2] + perrin[-3])
    edges = [(7 * k % 301, 7 * (k + 1) % 301) for k in range(43)]
    assert monideal.count_minimal_transversals(edges) == perrin[43]
    cycle = monideal.Ideal([f"x_{5 * k % 301}*x_{5 * (k + 1) % 301}" for k in range(301)])
    assert sum(cycle.count_components_by_size().values()) == perrin[301]
    assert cycle.count_primes_by_size()[151] == 301
