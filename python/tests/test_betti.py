import pickle
from pathlib import Path

import pytest

import monideal
from monideal import Ideal

PLANE = [
    [int(vertex) for vertex in facet]
    for facet in ["123", "124", "135", "146", "156", "236", "245", "256", "345", "346"]
]


def test_the_table_is_a_mapping_that_prints_as_a_table():
    table = Ideal("x^2, x*y").betti_numbers()
    assert table == {(0, 0): 1, (1, 2): 2, (2, 3): 1}
    assert str(table).splitlines()[1] == "total: 1 2 1"
    stored = pickle.loads((Path(__file__).parent / "fixtures" / "betti-1.pickle").read_bytes())
    assert (stored, str(stored)) == (table, str(table)) == (pickle.loads(pickle.dumps(table)), repr(table))
    assert Ideal("x^2, x*y", degrees=[2, 3]).betti_numbers() == {(0, 0): 1, (1, 4): 1, (1, 5): 1, (2, 7): 1}
    assert Ideal("x*y").multigraded_betti_numbers() == {(0, (0, 0)): 1, (1, (1, 1)): 1}


def test_the_field_matters_and_comes_from_the_ring():
    plane = Ideal.from_facets(PLANE)
    facts = [(plane.regularity(p), plane.depth(p), plane.pdim(p), plane.is_cohen_macaulay(p)) for p in (0, 2)]
    assert facts == [(2, 3, 3, True), (3, 2, 4, False)]
    assert Ideal(plane.to_string("m2").replace("QQ", "ZZ/2")).regularity() == 3


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Ideal("x").regularity(4), "0 or a prime"),
        (lambda: Ideal("<1>", "x").depth(), "unit ideal"),
        (lambda: Ideal("x").power(2, symbolic="all"), "associated"),
    ],
)
def test_bad_calls(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_long_table_times_out():
    with pytest.raises(TimeoutError):
        Ideal.from_graph([(k, (k + 1) % 60) for k in range(60)]).betti_numbers(timeout=0.05)


def test_a_file_of_many_is_read_one_at_a_time(tmp_path):
    path = tmp_path / "graphs.g6"
    path.write_text("Bo\nDhc\nD!c\n")
    ideals = monideal.read_ideals(path)
    assert (next(ideals), next(ideals).regularity()) == (Ideal.from_graph("Bo"), 2)
    with pytest.raises(ValueError, match="line 3"):
        next(ideals)


def test_the_two_symbolic_powers():
    ideal = Ideal("x^2, x*y")
    assert (ideal.power(2, symbolic="associated"), ideal.power(2, symbolic=True)) == (ideal**2, Ideal("x^2", "x,y"))
