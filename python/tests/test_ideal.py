import itertools
import pickle
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

from monideal import Ideal, OnlineDecomposition, frobenius_number, read_components

TEXT = "x^4, y^4, x^3*y^2*z^2, x*y^3*z^2, x^2*y*z^3"
ROWS = [[4, 0, 0], [0, 4, 0], [3, 2, 2], [1, 3, 2], [2, 1, 3]]
COMPONENTS = [(1, 4, 0), (2, 3, 0), (3, 3, 3), (4, 1, 0), (4, 2, 3), (4, 4, 2)]
FORMATS = ["text", "rows", "csv", "json", "latex", "4ti2", "m2", "singular", "cocoa4", "cocoa5", "monos", "newmonos"]
x, y, z = sympy.symbols("x y z")


def random_ideal(rng):
    rows = [[rng.randrange(4) for _ in range(3)] for _ in range(rng.randint(1, 4))]
    return Ideal([row for row in rows if any(row)] or [[1, 1, 1]], "x,y,z")


@pytest.mark.parametrize(
    "given",
    [
        TEXT,
        TEXT.encode("utf-16"),
        TEXT.split(","),
        ROWS,
        iter(map(tuple, ROWS)),
        np.array(ROWS, dtype=np.uint8),
        np.asfortranarray(ROWS, dtype=float),
        np.array(ROWS, dtype=object),
        [[np.int32(a), float(b), c] for a, b, c in ROWS],
        [x**4, 3 * y**4, 0, x**3 * y**2 * z**2, sympy.Poly(x * y**3 * z**2), x**2 * y * z**3],
        sympy.Matrix(ROWS),
        Ideal(TEXT, "z,y,x"),
    ],
)
def test_an_ideal_is_made_of_anything(given):
    assert Ideal(given, "x,y,z").irreducible_decomposition(sort=True) == COMPONENTS


def test_it_converts_back():
    ideal = Ideal(TEXT)
    assert all(Ideal(ideal.to_string(format), ideal.variables) == ideal for format in FORMATS)
    assert Ideal(ideal.to_sympy()) == Ideal(np.asarray(ideal), "x,y,z") == Ideal(ideal.gens()) == ideal
    components = ideal.irreducible_decomposition()
    assert Ideal.from_components(components) == Ideal.from_components(components.to_string()) == ideal


@pytest.mark.parametrize(
    "ideal", [Ideal(TEXT, "z,w,y,x"), Ideal([], 2), Ideal([[0, 0]]), Ideal(), Ideal([[10**50, 1]]), Ideal("x2*x10")]
)
def test_it_is_a_value(ideal):
    assert pickle.loads(pickle.dumps(ideal)) == eval(repr(ideal)) == ideal
    assert len({ideal, Ideal(ideal), Ideal("q")}) == 2
    components = ideal.irreducible_decomposition()
    assert pickle.loads(pickle.dumps(components)) == components
    assert np.asarray(components).shape == (len(components), len(ideal.variables))
    with pytest.raises(AttributeError):
        ideal._variables = ()


def test_pickles_of_version_1_open():
    ideal, components = pickle.loads(Path(__file__).with_name("fixtures").joinpath("version-1.pickle").read_bytes())
    assert (ideal, components, components.variables) == (Ideal(TEXT), COMPONENTS, ("x", "y", "z"))


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ([[1, 2], [3]], ValueError, "row 1 has 1"),
        ([[1, -2]], ValueError, "entry 1 of row 0 is negative"),
        (np.array([[1, 2], [0, -1]]), ValueError, "entry 1 of row 1"),
        (np.array([[1.5, np.nan]]), ValueError, "1.5"),
        ([[Fraction(1, 2)]], TypeError, "whole number"),
        ([1, 2], TypeError, "not a vector"),
        (np.zeros((2, 2, 2)), ValueError, "two dimensions"),
        ([x + y], ValueError, "not a monomial"),
        ([x / y], ValueError, "not a monomial"),
        ("x^2,\ny^", ValueError, "line 2"),
        ("xy, z", ValueError, "variables="),
        (Ideal(TEXT).irreducible_decomposition(), ValueError, "from_components"),
    ],
)
def test_bad_input_is_an_ordinary_exception(given, error, words):
    with pytest.raises(error, match=words):
        Ideal(given)


def test_arrays_of_every_layout(generic):
    staircase = Ideal([[0, k, 70_000 - k] for k in range(70_001)])
    wide = Ideal([[1] * 70])
    for ideal in [generic(8, 40), generic(5, 300), generic(10, 60), staircase, wide]:
        components = ideal.irreducible_decomposition()
        array = np.asarray(components)
        assert array.dtype == np.int64
        assert array.tolist() == list(map(list, components))


def test_integers_of_any_size():
    big = 10**60
    components = Ideal([[big, 0], [big - 1, 1], [0, 2]]).irreducible_decomposition(sort=True)
    assert np.asarray(components).tolist() == [[big - 1, 2], [big, 1]]
    assert Ideal([[big, 0], [0, big]]).degree() == big**2
    assert frobenius_number([big, big + 1]) == big * (big + 1) - 2 * big - 1


def test_arithmetic_agrees_with_sympy():
    ring = sympy.QQ.old_poly_ring(x, y, z)
    for seed in range(12):
        rng = random.Random(seed)
        a, b = random_ideal(rng), random_ideal(rng)
        theirs_a, theirs_b = ring.ideal(*a.to_sympy()), ring.ideal(*b.to_sympy())
        pairs = [(a + b, theirs_a + theirs_b), (a * b, theirs_a * theirs_b), (a**2, theirs_a**2)]
        pairs += [(a & b, theirs_a.intersect(theirs_b)), (a.quotient(b), theirs_a.quotient(theirs_b))]
        assert all(ring.ideal(*ours.to_sympy()) == theirs for ours, theirs in pairs)
        assert (b <= a) == theirs_a.subset(theirs_b)
        intersection = ring.ideal(1)
        for component in a.irreducible_decomposition().to_sympy():
            intersection = intersection.intersect(ring.ideal(*component))
        assert intersection == theirs_a


def test_the_hilbert_series_counts_standard_monomials():
    t, ideal = sympy.Symbol("t"), Ideal(TEXT)
    numerator = sum(coefficient * t**degree for degree, coefficient in ideal.hilbert_numerator().items())
    low = itertools.takewhile(lambda monomial: sum(monomial) < 9, ideal.standard_monomials())
    assert sympy.series(numerator / (1 - t) ** 3, t, 0, 9).removeO() == sum(t ** sum(monomial) for monomial in low)


def test_the_rest_of_the_library():
    ideal = Ideal("x^2, x*y")
    assert (ideal.associated_primes(), ideal.minimal_primes(), ideal.socle()) == ([(1, 0), (1, 1)], [(1, 0)], [(1, 0)])
    assert ideal.primary_decomposition() == [Ideal("x", "x,y"), Ideal("x^2, y")]
    assert (ideal.dim(), ideal.codim(), ideal.degree(), ideal.radical().euler_characteristic()) == (1, 1, 1, 0)
    assert ideal.multigraded_hilbert_numerator() == {(0, 0): 1, (1, 1): -1, (2, 0): -1, (2, 1): 1}
    assert (Ideal("x^2").dual("x^3"), ideal.saturate(y), ideal.quotient([1, 0])) == (
        Ideal("x^2"),
        Ideal("x", "x,y"),
        Ideal("x, y"),
    )
    assert ideal.optimize([1, -5]) == (1, [(1, 0)])
    assert Ideal("x", "x,y").optimize(socle=True) is None
    assert (x**3 in ideal, "y^9" in ideal, ideal < Ideal("x"), ideal >= Ideal("x^2*z")) == (True, False, True, True)
    assert "MinMerge" in Ideal(TEXT).explain("recursive")
    assert (ideal._repr_svg_()[:4], Ideal("a*b*c*d")._repr_svg_()) == ("<svg", None)
    first = Ideal("x*y, x*z").associated_primes(limit=1)
    assert (len(first), first.complete) == (1, False)


def test_verify_and_files(tmp_path):
    (tmp_path / "basis.gro").write_text("1 2\n-1 3\n")
    assert Ideal.read(tmp_path / "basis.gro").gens() == [(0, 3)]
    ideal = Ideal(TEXT)
    (tmp_path / "out.m2").write_text(ideal.irreducible_decomposition().to_string("m2"))
    ideal.verify(read_components(tmp_path / "out.m2"))
    with pytest.raises(ValueError, match=r"<x, y\^4> is missing"):
        ideal.verify(COMPONENTS[1:])
    with pytest.warns(UserWarning, match="title"):
        assert Ideal("Some generators\n" + TEXT) == ideal


def test_online_decomposition_follows_the_batch():
    online, tracked = OnlineDecomposition(3), {(0, 0, 0)}
    for step, row in enumerate([*ROWS, [9, 9, 9], [0, 0, 10**30]], 1):
        assert (row in online) == (step == 6)
        removed, added = online.add(row)
        tracked = tracked - set(removed) | set(added)
        assert tracked == set(online) == set(online.ideal().irreducible_decomposition())
    assert len(online) == 6
    with pytest.raises(ValueError, match="3 variables"):
        online.add([1, 2])


def test_applications():
    cycle = Ideal("a*b, b*c, c*d, d*e, e*a")
    assert cycle.secant() == cycle.join(cycle) == Ideal("a*b*c*d*e")
    assert Ideal("x^2, y").join(Ideal("y^3, x^2")) == Ideal("x^3, y^3")
    assert cycle.power(3, symbolic=True) == cycle**3 + cycle.secant()
    ideal = Ideal("x^2, x*y")
    assert sorted(ideal.standard_pairs()) == sorted(ideal.stanley_decomposition()) == [((0, 0), ("y",)), ((1, 0), ())]
    assert len(Ideal("x^999999999").standard_pairs(limit=3)) == 3
    with pytest.raises(TimeoutError):
        cycle.power(10**9, timeout=0.05)
