"""Values that look like others: views of arrays, masks, rows in other rings, graphs, copies."""

import copy
import pickle
import time
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import sympy

import monideal
from monideal import Ideal, OnlineBounds, OnlineDecomposition


@pytest.mark.parametrize("kind", ["f8", "u8", "i8", ">f8"])
def test_a_field_of_a_structured_array(kind):
    records = np.zeros(2, [("id", "i4"), ("f", kind, 2)])
    records["f"] = [[1, 2], [2, 1]]
    for points in (records["f"], np.asfortranarray(records["f"]), records["f"][::-1]):
        assert monideal.hypervolume(points, [3.0, 3.0]) == 3
        assert monideal.local_upper_bounds(points, [3, 3]).tolist() == [[1, 3], [2, 2], [3, 1]]
        assert monideal.boxes(points, [3.0, 3.0], dominated=True)[0].tolist() == [[1, 2], [2, 1]]
        assert Ideal(points, "x,y") == Ideal("x*y^2, x^2*y")
    assert monideal.hypervolume(np.asfortranarray([[1.0, 2.0], [1.5, 1.0]]), [3.0, 4.0]) == 5.5


def test_a_mask_is_never_dropped():
    table = np.ma.masked_equal([[1, 2], [2, 9]], 9)
    for call in (
        lambda: Ideal(table),
        lambda: Ideal(list(table)),
        lambda: monideal.hypervolume(table.astype(float), [10.0, 10.0]),
        lambda: monideal.hypervolume(np.ones((1, 2)), table[1].astype(float)),
        lambda: monideal.local_upper_bounds(list(table)),
        lambda: monideal.boxes(table),
        lambda: OnlineBounds([10, 10]).add(table[1]),
        lambda: monideal.count_minimal_transversals(np.ma.masked_equal([[1, 0, 9], [0, 1, 1]], 9)),
    ):
        with pytest.raises(ValueError, match="masked"):
            call()
    assert list(monideal.minimal_transversals(table)) == [{2}]
    assert monideal.hypervolume(np.ma.array([[1.0, 1.0]]), [2.0, 2.0]) == 1


def test_rows_know_their_variables():
    assert Ideal("x,y").associated_primes() != Ideal("y,z").associated_primes()
    primes = (Ideal("x*y, y*z, x*z") ** 2).associated_primes()
    assert Ideal("x,y,z") in primes
    assert primes[primes.index(Ideal("z,y"))] == (0, 1, 1)
    assert all(member in primes for member in ([1, 1, 0], np.array([1, 1, 0]), "x, y", sympy.symbols("x y")))
    assert not any(other in primes for other in (Ideal("x"), Ideal("x,w"), Ideal("x*y"), Ideal("x^2,y"), None))
    assert Ideal("x*y").minimal_primes() == [Ideal("y"), Ideal("x")]
    assert "x*y" in Ideal("x*y, z").gens()


def test_a_graph_is_its_edge_ideal():
    cycle = nx.cycle_graph(5)
    expected = Ideal("x0*x1, x1*x2, x2*x3, x3*x4, x0*x4")
    assert Ideal(cycle) == Ideal(cycle.edges) == Ideal(cycle.edges(data=True)) == expected
    assert Ideal.from_graph(list(cycle.edges)) == Ideal.from_graph(nx.to_graph6_bytes(cycle)) == expected
    assert Ideal.from_graph(nx.empty_graph(3)).dimension() == 3
    with pytest.warns(UserWarning, match="from_graph"):
        Ideal(list(cycle.edges))
    for seed in range(40):
        graph = nx.gnp_random_graph(2 ** (seed % 8) + seed % 2, 0.2, seed)
        assert Ideal(nx.to_sparse6_bytes(graph)) == Ideal(nx.to_graph6_bytes(graph)) == Ideal(graph)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda online: pickle.loads(pickle.dumps(online))])
def test_a_copy_of_an_online_object_is_its_own(duplicate):
    bounds, components = OnlineBounds([3, 0], maximize=[False, True]), OnlineDecomposition("x,y")
    bounds.add([1, 2])
    components.add("x^2*y")
    other_bounds, other_components = duplicate(bounds), duplicate(components)
    bounds.add([2, 3])
    components.add("x*y^2")
    assert sorted(other_bounds.bounds().tolist()) == [[1, 0], [3, 2]]
    assert sorted(other_components) == [(0, 1), (2, 0)]
    assert (len(bounds), len(components)) == (3, 3)


def test_pickles_of_version_3_open():
    ideal, bounds, components = pickle.loads(
        Path(__file__).with_name("fixtures").joinpath("version-3.pickle").read_bytes()
    )
    assert ideal.to_string("m2") == "R = ZZ/2[x, y, Degrees => {2, 3}];\nI = monomialIdeal(\n x*y\n);\n"
    assert (sorted(bounds.bounds().tolist()), sorted(components)) == ([[1, 3], [3, 2]], [(0, 1), (2, 0)])


def test_the_ring_is_kept_or_its_loss_is_told():
    ideal = Ideal("R = ZZ/2[x,y,z, Degrees => {2,3,1}]; ideal(x^2*y)")
    for format in ("m2", "singular", "json"):
        assert Ideal((ideal**2).to_string(format)).to_string("m2") == (ideal**2).to_string("m2")
        assert "3" in ideal.minimal_primes().to_string(format)
    with pytest.warns(UserWarning, match="unused variables such as `z`, or the degrees"):
        ideal.to_string()
    with pytest.warns(UserWarning, match="characteristic 2"):
        ideal.secant()


def test_volumes_beyond_floats():
    with pytest.warns(UserWarning, match="exact=True"):
        assert monideal.hypervolume(np.zeros((1, 2)), [1e-200, 1e-200]) == 0
    assert monideal.hypervolume([[sympy.Rational(1, 3), 0]], [1, 1], exact=True) == Fraction(2, 3)


def test_an_iterator_does_not_count_its_readers_time_or_end_early():
    pairs = [(2 * k, 2 * k + 1) for k in range(14)]
    results = monideal.minimal_transversals(pairs, timeout=1)
    next(results)
    time.sleep(1.1)
    assert 1 + sum(1 for _ in results) == 2**14
    slow = monideal.minimal_transversals(np.random.default_rng(1).integers(400, size=(4000, 6)), 90, timeout=0.05)
    with pytest.raises(TimeoutError):
        next(slow)
    with pytest.raises(RuntimeError, match="not all"):
        next(slow)


def test_a_matrix_of_marks_gives_what_its_sets_give():
    marks = np.random.default_rng(3).random((40, 9)) < 0.5
    marks[:, 4] = False
    sets = [set(np.flatnonzero(row).tolist()) for row in marks]
    for complement in (False, True):
        expected = set(monideal.minimal_transversals(sets, complement=complement))
        for given in (marks, marks.astype(float), np.asfortranarray(marks)):
            assert set(monideal.minimal_transversals(given, complement=complement)) == expected
