"""Minimal hitting sets."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import TypeVar

from . import _native
from ._convert import natural
from ._rows import batches

Element = TypeVar("Element", bound=Hashable)


def _search(sets: Iterable[Iterable[Element]], max_size: int | None) -> tuple[_native.Search, tuple[Element, ...]]:
    numbers: dict[Element, int] = {}
    edges = [[(numbers.setdefault(element, len(numbers)), 1) for element in dict.fromkeys(edge)] for edge in sets]
    ideal = _native.Ideal(_native.Vectors.from_powers(len(numbers), edges))
    most = None if max_size is None else min(natural(max_size, "max_size"), len(numbers))
    return _native.Search.minimal_primes(ideal, most), tuple(numbers)


def minimal_transversals(
    sets: Iterable[Iterable[Element]], max_size: int | None = None, *, threads: int | None = None
) -> Iterator[frozenset[Element]]:
    """The minimal sets that meet each of `sets`, lazily and in no order. The search stops when the iterator is dropped.

    `max_size` prunes the search. No sets give one answer, the empty set; an empty set among them gives none.

    >>> sorted(map(sorted, minimal_transversals([{1, 2}, {2, 3}])))
    [[1, 3], [2]]
    """
    search, elements = _search(sets, max_size)
    return (transversal for batch in batches(search, threads) for transversal in batch.sets(elements))


def count_minimal_transversals(
    sets: Iterable[Iterable[Hashable]],
    max_size: int | None = None,
    *,
    threads: int | None = None,
    timeout: float | None = None,
) -> int:
    """The number of `minimal_transversals`, without making them."""
    return _search(sets, max_size)[0].count((threads, timeout))
