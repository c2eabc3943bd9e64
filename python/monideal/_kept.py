"""Minimal sets that are computed once, and then asked many questions."""

from __future__ import annotations

import html
import operator
import sys
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from . import _native
from ._convert import natural
from ._questions import places_of, seed_of
from ._transversals import Sets, search_for
from ._weights import in_proportion

_SHOWN = 5


class Transversals:
    """The `minimal_transversals` of a family of sets, or the minimal solutions of a `Formula`, kept as a diagram.

    There may be far too many to list. They have a fixed order with no meaning, in which they are indexed and iterated.
    `threads` and `timeout` hold for computing them, and for each later question.

    >>> cuts = Transversals([{1, 2}, {2, 3}])
    >>> cuts.count(), {1, 3} in cuts, list(cuts.avoiding(1))
    (2, True, [frozenset({2})])
    """

    __slots__ = ("_budget", "_elements", "_kept", "_places")

    def __init__(
        self,
        sets: Sets,
        max_size: int | None = None,
        *,
        complement: bool = False,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> None:
        search, elements = search_for(sets, max_size, complement)
        self._set(_native.Transversals(search, (threads, timeout)), elements, (threads, timeout))

    def _set(
        self, kept: _native.Transversals, elements: tuple[Any, ...], budget: tuple[int | None, float | None]
    ) -> Transversals:
        self._kept, self._elements, self._budget = kept, elements, budget
        self._places = {element: place for place, element in enumerate(elements)}
        return self

    def _with(self, kept: _native.Transversals) -> Transversals:
        return object.__new__(Transversals)._set(kept, self._elements, self._budget)

    @property
    def elements(self) -> tuple[Any, ...]:
        """Those of the input, also if no result has them."""
        return self._elements

    def count(self) -> int:
        """The number of sets. Unlike `len`, it may pass 2^63."""
        return self._kept.count()

    def count_by_size(self) -> dict[int, int]:
        """The number of sets of each size that occurs, in ascending order."""
        return dict(self._kept.count_by_size(self._budget))

    def count_by_element(self) -> dict[Any, int]:
        """For each element, the number of sets that have it."""
        return dict(zip(self._elements, self._kept.count_by_element(self._budget), strict=True))

    def containing(self, *elements: Any) -> Transversals:
        """The sets that have all these elements."""
        return self._with(self._kept.narrowed(places_of(elements, self._elements), [], self._budget))

    def avoiding(self, *elements: Any) -> Transversals:
        """The sets that have none of these elements."""
        return self._with(self._kept.narrowed([], places_of(elements, self._elements), self._budget))

    def of_size(self, least: int = 0, most: int | None = None) -> Transversals:
        """The sets with from `least` to `most` elements."""
        beyond = len(self._elements) + 1
        most = beyond if most is None else min(natural(most, "most"), beyond)
        return self._with(self._kept.of_sizes(min(natural(least, "least"), beyond), most, self._budget))

    def lightest(self, weights: Mapping[Any, Any] | None = None) -> Transversals:
        """The sets of least size, or with a weight of 0 or more for each element, those with the least sum."""
        return self._with(self._kept.lightest(self._whole(weights), self._budget))

    def heaviest(self, weights: Mapping[Any, Any] | None = None) -> Transversals:
        """As `lightest`, for the greatest size or sum."""
        return self._with(self._kept.heaviest(self._whole(weights), self._budget))

    def _whole(self, weights: Mapping[Any, Any] | None) -> list[int] | None:
        return None if weights is None else in_proportion(self._elements, weights)

    def sample(self, count: int, *, seed: int | None = None) -> list[frozenset[Any]]:
        """So many sets, each drawn uniformly and independently. A seed gives the same ones each time."""
        return self._kept.sample(natural(count, "count"), seed_of(seed), self._budget).sets(self._elements)

    def __len__(self) -> int:
        if self.count() > sys.maxsize:
            raise OverflowError("there are too many sets for len(); count() has their number")
        return self.count()

    def __bool__(self) -> bool:
        return self.count() > 0

    def __getitem__(self, index: int) -> frozenset[Any]:
        place = operator.index(index) + (self.count() if index < 0 else 0)
        found = self._kept.get(place) if place >= 0 else None
        if found is None:
            raise IndexError("there is no set at this index")
        return frozenset(self._elements[element] for element in found)

    def __iter__(self) -> Iterator[frozenset[Any]]:
        batches = self._kept.batches()
        while batch := batches.next_batch().sets(self._elements):
            yield from batch

    def __contains__(self, candidate: Iterable[Any]) -> bool:
        if isinstance(candidate, str):
            raise TypeError(f"this tests a set of elements, as in {{{candidate!r}}}")
        places = [self._places.get(element, -1) for element in candidate]
        return -1 not in places and self._kept.contains(places)

    def _summary(self) -> str:
        count = self.count()
        shown = f"{count:,}" if count.bit_length() <= 200 else f"about 2^{count.bit_length()}"
        return f"{shown} minimal {'set' if count == 1 else 'sets'} of {len(self._elements)} elements"

    def __repr__(self) -> str:
        return f"<Transversals: {self._summary()}>"

    def _repr_html_(self) -> str:
        def row(members: frozenset[Any]) -> str:
            names = [str(element) for element in sorted(members, key=self._places.__getitem__)]
            return f"<li>{{{html.escape(', '.join(names[: 4 * _SHOWN]))}{', …' * (len(names) > 4 * _SHOWN)}}}</li>"

        rows = "".join(map(row, islice(self, _SHOWN))) + "<li>…</li>" * (self.count() > _SHOWN)
        return f"<p>{self._summary()}</p><ul>{rows}</ul>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (1, self._elements, self._kept.to_bytes())


def _unpickle(version: int, *fields: Any) -> Transversals:
    if version != 1:
        raise ValueError("these transversals were pickled by a newer monideal")
    elements, stored = fields
    kept = _native.Transversals.from_bytes(stored)
    if not kept.elements() == len(elements) == len(set(elements)):
        raise ValueError("the stored transversals are damaged")
    return object.__new__(Transversals)._set(kept, elements, (None, None))
