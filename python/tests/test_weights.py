import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from monideal import Ideal, count_minimal_transversals, minimal_transversals

SETS = [{"a", "b"}, {"b", "c"}]
RING = "R = QQ[x,y, Degrees => {2,3}]\nI = monomialIdeal(x^2, x*y)"


def test_sets_come_by_size_or_weight():
    assert list(minimal_transversals(SETS, smallest_first=True)) == [{"b"}, {"a", "c"}]
    weights = {"a": Fraction(1, 3), "b": np.float32(2), "c": Decimal("0.5"), "unused": 7}
    assert list(minimal_transversals(SETS, smallest_first=True, weights=weights)) == [{"a", "c"}, {"b"}]
    assert list(minimal_transversals(SETS, minimum=True, weights={"a": 1e-300, "b": 1e300, "c": 0})) == [{"a", "c"}]
    assert count_minimal_transversals(SETS, minimum=True, weights={"a": 0.1, "b": 0.3, "c": 0.2}) == 2


def test_the_first_come_where_all_are_out_of_reach():
    cycle = [{k, (k + 1) % 301} for k in range(301)]
    assert len(next(minimal_transversals(cycle, smallest_first=True))) == 151
    with pytest.raises(TimeoutError):
        sum(1 for _ in minimal_transversals(cycle, smallest_first=True, timeout=0.2))


@pytest.mark.parametrize(
    ("weight", "error", "words"),
    [
        ({}, ValueError, "'b' has no weight"),
        ({"b": -1}, ValueError, "-1 of 'b' is negative"),
        ({"b": float("nan")}, ValueError, "nan of 'b' is not a finite"),
        ({"b": "2"}, TypeError, "'2' of 'b' is not a number"),
    ],
)
def test_a_bad_weight_is_named(weight, error, words):
    with pytest.raises(error, match=words):
        minimal_transversals(SETS, minimum=True, weights={"a": 1, "c": 1, **weight})


def test_the_degrees_of_the_ring_stay_with_the_ideal():
    ideal = Ideal(RING)
    for same in [Ideal("x^2, x*y", degrees={"y": 3, "x": 2}), Ideal(ideal), eval(repr(ideal)), ideal + Ideal("x^3")]:
        assert same.degrees == (2, 3)
        assert same.hilbert_function(6) == [1, 0, 1, 1, 0, 0, 1]
    assert (ideal.radical().degrees, (ideal & Ideal("z")).degrees) == ((2, 3), (2, 3, 1))
    assert ideal.hilbert_numerator() == {0: 1, 4: -1, 5: -1, 7: 1}
    with pytest.warns(UserWarning, match="own grading"):
        assert ideal.degree() == 1


def test_what_is_read_off_the_series():
    ideal = Ideal("x*y*z*w")
    series = ideal.reduced_hilbert_series()
    assert (series.numerator, series.denominator) == ({0: 1, 1: 1, 2: 1, 3: 1}, [({0: 1, 1: -1}, 3)])
    assert ideal.hilbert_polynomial() == [2, 0, 2]
    assert Ideal([], 3).hilbert_polynomial() == [1, Fraction(3, 2), Fraction(1, 2)]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Ideal("x*y", degrees=[1, -2]), "degree of y is negative"),
        (lambda: Ideal("x*y", degrees=[1, 0]), "degree of y is 0"),
        (lambda: Ideal("x*y", degrees={"x": 1}), "y has no degree"),
        (lambda: Ideal("x*y", degrees=[1]), "1 degrees for 2"),
        (lambda: Ideal(RING.replace("3}", "-3}")), "-3"),
        (lambda: Ideal(RING.replace("Degrees => {2,3}", "SkewCommutative => true")), "do not commute"),
        (lambda: Ideal(RING) + Ideal("x", degrees=[5]), "2 in one ring and 5 in another"),
    ],
)
def test_a_bad_degree_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make().hilbert_numerator()


def test_pickles_of_version_2_keep_the_degrees():
    stored = Path(__file__).with_name("fixtures").joinpath("version-2.pickle").read_bytes()
    for ideal in map(pickle.loads, [stored, pickle.dumps(Ideal(RING))]):
        assert (ideal, ideal.degrees) == (Ideal("x^2, x*y"), (2, 3))
