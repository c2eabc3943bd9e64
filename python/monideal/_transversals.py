"""Minimal hitting sets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from . import _native
from ._convert import Element, natural
from ._formula import Formula, packed
from ._questions import places_of, seed_of
from ._results import Results
from ._weights import in_proportion

Sets = Iterable[Iterable[Any]] | Mapping[Any, Iterable[Any]] | Formula


def search_for(
    sets: Sets,
    max_size: int | None,
    complement: bool,
    containing: Iterable[Any] = (),
    avoiding: Iterable[Any] = (),
    minimum: bool = False,
    smallest_first: bool = False,
    weights: Mapping[Any, Any] | None = None,
) -> tuple[_native.Search, tuple[Any, ...]]:
    elements, logic = (sets.elements, sets._formula) if isinstance(sets, Formula) else packed(sets)
    most = None if max_size is None else min(natural(max_size, "max_size"), len(elements))
    ranking = None
    if minimum or smallest_first:
        ranking = None if weights is None else in_proportion(elements, weights), minimum
    elif weights is not None:
        raise ValueError("weights are for minimum or smallest_first")
    wishes = (places_of(containing, elements), places_of(avoiding, elements)), ranking
    if isinstance(logic, _native.Vectors):
        return _native.Search.transversals(logic, most, complement, wishes), elements
    if complement:
        raise ValueError("complement is for sets, and this is a formula")
    return _native.Search.solutions(logic, most, wishes), elements


def minimal_transversals(
    sets: Iterable[Iterable[Element]] | Mapping[Any, Iterable[Element]] | Formula,
    max_size: int | None = None,
    *,
    complement: bool = False,
    containing: Iterable[Any] = (),
    avoiding: Iterable[Any] = (),
    minimum: bool = False,
    smallest_first: bool = False,
    weights: Mapping[Element, Any] | None = None,
    threads: int | None = None,
    timeout: float | None = None,
) -> Iterator[frozenset[Element]]:
    """The minimal sets that meet each of `sets`, lazily and in no order. The search stops when the iterator is dropped.

    `sets` may also be a networkx graph, a dict of sets, a table with a set in each row, or a matrix of 0 and 1 with a
    row for each set, whose elements are the labels of its columns or their numbers from 0.
    For a `Formula`, they are its minimal solutions: a fault tree's minimal cut sets.
    `containing` keeps those with all these elements, and `avoiding` those with none of these.
    Both prune the search, as `max_size` does.
    No sets give one answer, the empty set; an empty set among them gives none.
    With `complement`, each set stands for its complement in the union of all: facets give their minimal non-faces.
    `minimum` gives only those of least size, and `smallest_first` all in ascending size. With `weights`, a number of 0
    or more for each element, the sum of these takes the place of the size. `timeout` counts only the time spent waiting
    for results.

    >>> sorted(map(sorted, minimal_transversals([{1, 2}, {2, 3}])))
    [[1, 3], [2]]
    """
    search, elements = search_for(sets, max_size, complement, containing, avoiding, minimum, smallest_first, weights)
    return Results(search, lambda batch: batch.sets(elements), threads, timeout)


def count_minimal_transversals(
    sets: Sets,
    max_size: int | None = None,
    *,
    complement: bool = False,
    containing: Iterable[Any] = (),
    avoiding: Iterable[Any] = (),
    minimum: bool = False,
    weights: Mapping[Any, Any] | None = None,
    threads: int | None = None,
    timeout: float | None = None,
) -> int:
    """The number of `minimal_transversals`, without making them."""
    return search_for(sets, max_size, complement, containing, avoiding, minimum, weights=weights)[0].count(
        (threads, timeout)
    )


def count_minimal_transversals_by_size(
    sets: Sets,
    max_size: int | None = None,
    *,
    complement: bool = False,
    containing: Iterable[Any] = (),
    avoiding: Iterable[Any] = (),
    threads: int | None = None,
    timeout: float | None = None,
) -> dict[int, int]:
    """The number of `minimal_transversals` of each size that occurs, in ascending order.

    >>> count_minimal_transversals_by_size([{1, 2}, {2, 3}])
    {1: 1, 2: 1}
    """
    return dict(search_for(sets, max_size, complement, containing, avoiding)[0].count_by_size((threads, timeout)))


def count_minimal_transversals_by_element(
    sets: Sets,
    max_size: int | None = None,
    *,
    complement: bool = False,
    containing: Iterable[Any] = (),
    avoiding: Iterable[Any] = (),
    threads: int | None = None,
    timeout: float | None = None,
) -> dict[Any, int]:
    """For each element, the number of `minimal_transversals` that have it.

    >>> count_minimal_transversals_by_element([[1, 2], [2, 3], [2, 4]])
    {1: 1, 2: 1, 3: 1, 4: 1}
    """
    search, elements = search_for(sets, max_size, complement, containing, avoiding)
    return dict(zip(elements, search.count_by_variable((threads, timeout)), strict=True))


def sample_minimal_transversals(
    sets: Sets,
    count: int,
    *,
    seed: int | None = None,
    max_size: int | None = None,
    complement: bool = False,
    containing: Iterable[Any] = (),
    avoiding: Iterable[Any] = (),
    threads: int | None = None,
    timeout: float | None = None,
) -> list[frozenset[Any]]:
    """So many of the `minimal_transversals`, each drawn uniformly and independently."""
    search, elements = search_for(sets, max_size, complement, containing, avoiding)
    return search.sample(natural(count, "count"), seed_of(seed), (threads, timeout)).sets(elements)
