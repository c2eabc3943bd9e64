import itertools
import pickle
from pathlib import Path

import numpy as np
import pytest

import monideal
from monideal import Formula, Ideal, Transversals

FIXTURES = Path(__file__).parent / "fixtures"
TEXT = "a & (b | c) | d & b"
CUTS = {frozenset("ab"), frozenset("ac"), frozenset("bd")}
CHANCES = {"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.5}


def test_a_formula_has_cut_sets_and_a_probability():
    formula = Formula(TEXT)
    assert set(monideal.minimal_transversals(formula)) == CUTS
    assert set(monideal.minimal_transversals(formula.dual())) == set(monideal.minimal_transversals(CUTS))
    assert monideal.count_minimal_transversals(formula, containing="a", avoiding=["c"]) == 1
    assert formula.probability(CHANCES) == pytest.approx(0.134) == Formula.from_sets(CUTS).dual().probability(CHANCES)
    assert formula.importances(CHANCES) == pytest.approx({"a": 0.34, "b": 0.52, "c": 0.08, "d": 0.18})
    for wrong, words in [({"a": 0.1}, "'b' has no probability"), (CHANCES | {"c": 2}, "of 'c' is not from 0 to 1")]:
        with pytest.raises(ValueError, match=words):
            formula.probability(wrong)


def test_a_tree_in_two_files(tmp_path):
    gates, data = tmp_path / "gates.xml", tmp_path / "data.xml"
    gates.write_text(
        "<opsa-mef><define-gate name='g'><and><event name='a'/><event name='b'/></and></define-gate></opsa-mef>"
    )
    event = "<define-basic-event name='{}'>{}</define-basic-event>".format
    data.write_text("<opsa-mef>" + event("a", "<float value='0.5'/>") + event("b", "<exponential/>") + "</opsa-mef>")
    tree = monideal.read_sets([gates, data])
    assert tree.probabilities == {"a": 0.5}
    assert tree.probability({"b": 0.25}) == 0.125
    with pytest.raises(ValueError, match="(?s)`exponential`.*`probabilities`"):
        tree.probability()


def test_the_object_is_a_sequence_of_sets():
    cuts = Transversals(Formula(TEXT))
    assert set(cuts) == CUTS
    assert [cuts[index] for index in range(-3, 3)] == 2 * list(cuts)
    assert len(cuts) == 3
    assert {"a", "b"} in cuts
    assert {"a"} not in cuts
    assert {"a", "b", "z"} not in cuts
    assert cuts.containing("b").avoiding("d").count_by_element() == {"a": 1, "b": 1, "c": 0, "d": 0}
    assert list(cuts.lightest(CHANCES)) == [{"a", "b"}]
    assert list(cuts.heaviest(CHANCES)) == [{"b", "d"}]
    assert cuts.count_by_size() == {2: 3}
    assert not cuts.of_size(3)
    assert set(cuts.sample(100, seed=1)) == CUTS
    assert cuts.sample(9, seed=1) == cuts.sample(9, seed=1)
    with pytest.raises(IndexError):
        cuts[3]
    with pytest.raises(ValueError, match="no 'z'"):
        cuts.containing("z")


def test_an_object_too_large_to_list():
    pairs = Transversals([(f"<{number}", number) for number in range(100)])
    assert pairs.count() == 2**100
    assert pairs[2**99 + 5] in pairs
    assert len(list(itertools.islice(pairs, 3000))) == 3000
    assert "&lt;0" in pairs._repr_html_()
    assert len(pairs._repr_html_()) < 2000
    assert "200 elements" in repr(pairs)
    with pytest.raises(OverflowError, match="count"):
        len(pairs)


def test_pickles_open_and_damaged_ones_do_not():
    for formula, cuts in (
        pickle.loads((FIXTURES / "fault-tree-1.pickle").read_bytes()),
        pickle.loads(pickle.dumps((Formula(TEXT), Transversals(Formula(TEXT))))),
    ):
        assert set(cuts) == CUTS
        assert formula.probability(CHANCES) == pytest.approx(0.134)
    stored = bytearray(pickle.dumps(cuts))
    stored[stored.index(b"transversals\n") + 30] ^= 1
    with pytest.raises(ValueError, match="damaged"):
        pickle.loads(stored)


def test_questions_without_an_object():
    ideal = Ideal("x^2, x*y, y^3*z")
    all_components = list(ideal.irreducible_decomposition(sort=True))
    assert list(ideal.select_components(avoiding="z")) == [row for row in all_components if not row[2]]
    assert list(ideal.count_by_variable().values()) == (np.array(all_components) > 0).sum(axis=0).tolist()
    assert set(ideal.sample_components(200, seed=1)) == set(all_components)
    assert set(ideal.sample_components(50, seed=1, primes=True)) == set(ideal.associated_primes())
    assert monideal.sample_minimal_transversals([{1, 2}, {2, 3}], 2, containing=[1]) == [{1, 3}, {1, 3}]


def test_contributions_are_what_the_volume_loses():
    rng = np.random.default_rng(1)
    for objectives in range(2, 7):
        points = rng.dirichlet(np.ones(objectives), 30)
        whole = monideal.hypervolume(points, 1.0)
        lost = [whole - monideal.hypervolume(np.delete(points, index, 0), 1) for index in range(30)]
        assert monideal.hypervolume_contributions(points, 1.0) == pytest.approx(lost, abs=1e-13)
        assert monideal.hypervolume_contributions((-points).tolist(), -1, True) == pytest.approx(lost, abs=1e-13)
