import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import monideal
from monideal import Ideal

COVERS = [[0, 2], [1, 2], [1, 3]]
INCIDENCE = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]


def covers(sets):
    return sorted(map(sorted, monideal.minimal_transversals(sets)))


def test_rows_go_by_the_names_of_their_variables():
    ideal = Ideal("x^3, x*y")
    components, swapped = ideal.irreducible_decomposition(), Ideal("x^3, x*y", "y,x")
    assert Ideal(ideal.gens(), "y,x") == Ideal.from_components(components, "y,x") == swapped
    assert Ideal(ideal.gens(), "z,y,x") == Ideal("x^3, x*y", "z,y,x")
    assert Ideal(ideal.gens(), "a,b") == Ideal("a^3, a*b")
    swapped.verify(components)
    with pytest.raises(ValueError, match="not the decomposition"):
        Ideal("y^3, x*y", "y,x").verify(components)
    with pytest.raises(ValueError, match="only in part"):
        Ideal(ideal.gens(), "y,z")


def test_a_frame_keeps_large_integers_and_loses_its_saved_index():
    large = 2**53 + 1
    frame = pd.DataFrame({"x": [large, 0], "y": [0.0, 2.0]})
    assert list(Ideal(frame).gens()) == [(large, 0), (0, 2)]
    assert large in monideal.local_upper_bounds(frame)[:, 0].tolist()
    saved = pd.read_csv(io.StringIO(frame.to_csv()))
    with pytest.warns(UserWarning, match="Unnamed: 0"):
        assert Ideal(saved) == Ideal(frame)
    with pytest.warns(UserWarning, match="Unnamed: 0"):
        assert monideal.local_upper_bounds(saved).shape[1] == 2


@pytest.mark.parametrize(
    "sets",
    [
        nx.path_graph(4),
        nx.MultiGraph(nx.path_graph(4)).edges,
        {"a": {0, 1}, "b": [1, 2], "c": (2, 3)},
        {(0, 1): 0.5, (1, 2): 1, (2, 3): 2},
        INCIDENCE,
        np.array(INCIDENCE),
        np.array(INCIDENCE, dtype=bool),
        scipy.sparse.coo_array(INCIDENCE),
        np.array([[0, 1], [1, 2], [2, 3]]),
        pd.DataFrame([[0, 1, None], [1, None, 2], [None, 2, 3]]),
    ],
)
def test_sets_as_libraries_hold_them(sets):
    assert covers(sets) == COVERS


def test_sets_with_names_or_doubts(tmp_path):
    assert covers(pd.DataFrame(INCIDENCE, columns=list("abcd"))) == [["a", "c"], ["b", "c"], ["b", "d"]]
    with pytest.warns(UserWarning, match="adjacency"):
        assert covers({0: [1], 1: [0]}) == [[0, 1]]
    with pytest.warns(UserWarning, match="bool"):
        assert covers(np.array([[0, 1], [1, 0]])) == [[0], [1]]
    with pytest.raises(TypeError, match="read_sets"):
        covers("1 2")
    (path := tmp_path / "sets").write_text("p hs 3 2\n1 2\n2 3\n")
    assert monideal.read_sets(path) == [{1, 2}, {2, 3}]
    path.write_text("u,w,v\na,7,b\n")
    assert monideal.read_sets(path, columns=["u", 3]) == [{"a", "b"}]
