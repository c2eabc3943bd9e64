"""Minimal hitting sets."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from . import _native
from ._convert import Element, from_sets, natural
from ._results import Results
from ._sets import Marks, as_sets
from ._weights import in_proportion


def _search(
    sets: Iterable[Iterable[Element]] | Mapping[Any, Iterable[Element]],
    max_size: int | None,
    complement: bool,
    minimum: bool = False,
    smallest_first: bool = False,
    weights: Mapping[Any, Any] | None = None,
) -> tuple[_native.Search, tuple[Element, ...]]:
    family = as_sets(sets)
    elements, vectors = (isinstance(family, Marks) and family.packed()) or from_sets(family)
    most = None if max_size is None else min(natural(max_size, "max_size"), len(elements))
    ranking = None
    if minimum or smallest_first:
        ranking = None if weights is None else in_proportion(elements, weights), minimum
    elif weights is not None:
        raise ValueError("weights are for minimum or smallest_first")
    return _native.Search.transversals(vectors, most, complement, ranking), elements


def minimal_transversals(
    sets: Iterable[Iterable[Element]] | Mapping[Any, Iterable[Element]],
    max_size: int | None = None,
    *,
    complement: bool = False,
    minimum: bool = False,
    smallest_first: bool = False,
    weights: Mapping[Element, Any] | None = None,
    threads: int | None = None,
    timeout: float | None = None,
) -> Iterator[frozenset[Element]]:
    """The minimal sets that meet each of `sets`, lazily and in no order. The search stops when the iterator is dropped.

    `sets` may also be a networkx graph, a dict of sets, a table with a set in each row, or a matrix of 0 and 1 with a
    row for each set, whose elements are the labels of its columns or their numbers from 0.
    `max_size` prunes the search. No sets give one answer, the empty set; an empty set among them gives none.
    With `complement`, each set stands for its complement in the union of all: facets give their minimal non-faces.
    `minimum` gives only those of least size, and `smallest_first` all in ascending size. With `weights`, a number of 0
    or more for each element, the sum of these takes the place of the size. `timeout` counts only the time spent waiting
    for results.

    >>> sorted(map(sorted, minimal_transversals([{1, 2}, {2, 3}])))
    [[1, 3], [2]]
    """
    search, elements = _search(sets, max_size, complement, minimum, smallest_first, weights)
    return Results(search, lambda batch: batch.sets(elements), threads, timeout)


def count_minimal_transversals(
    sets: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
    max_size: int | None = None,
    *,
    complement: bool = False,
    minimum: bool = False,
    weights: Mapping[Any, Any] | None = None,
    threads: int | None = None,
    timeout: float | None = None,
) -> int:
    """The number of `minimal_transversals`, without making them."""
    return _search(sets, max_size, complement, minimum, weights=weights)[0].count((threads, timeout))


def count_minimal_transversals_by_size(
    sets: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
    max_size: int | None = None,
    *,
    complement: bool = False,
    threads: int | None = None,
    timeout: float | None = None,
) -> dict[int, int]:
    """The number of `minimal_transversals` of each size that occurs, in ascending order.

    >>> count_minimal_transversals_by_size([{1, 2}, {2, 3}])
    {1: 1, 2: 1}
    """
    return dict(_search(sets, max_size, complement)[0].count_by_size((threads, timeout)))
