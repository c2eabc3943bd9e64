"""Local upper bounds of a set of points."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _sage
from ._frames import expect_no_mask
from ._points import senses_of, with_reference


def local_upper_bounds(
    points: ArrayLike,
    reference: ArrayLike | None = None,
    maximize: bool | Iterable[bool] = False,
    *,
    threads: int | None = None,
    timeout: float | None = None,
) -> NDArray[Any]:
    """The corners of the region that no point dominates, a row each, in ascending order.

    The region is what is strictly better than `reference`, which defaults to infinity, and than some bound.
    In an objective that is maximised, they are lower bounds. Points may tie, repeat, be dominated or lie outside
    the reference. Values are only compared, so they come back exactly as given, be they floats, integers of any
    size, fractions or decimals.

    >>> local_upper_bounds([(1, 2), (1, 2), (2, 1)], reference=(3, 3)).tolist()
    [[1, 3], [2, 2], [3, 1]]
    """
    table, senses = with_reference(points, reference, maximize)

    # Rust gets the place of each value in its column, and the first of equal values stands for them all.
    firsts, places = zip(
        *(np.unique(column, return_index=True, return_inverse=True)[1:] for column in table.T), strict=True
    )
    ranks = np.column_stack(places).astype(np.int64)
    search, kept = _native.Search.local_bounds(ranks[:-1].ravel(), ranks[-1].tolist(), senses)
    numbers = np.asarray(search.collect(True, None, (threads, timeout))[0].to_array())
    return np.column_stack([table[firsts[k][kept[k]], k][numbers[:, k] - 1] for k in range(len(senses))])


class OnlineBounds:
    """`local_upper_bounds` of points that are added in any order. Values are floats.

    `reference` may have infinite values. `len` counts the bounds, and `in` tells whether a point is in the region
    that is still to be searched. A copy or a pickle adds the points again.

    >>> region = OnlineBounds([3, 3])
    >>> removed, added = region.add([1, 2])
    >>> removed.tolist(), sorted(added.tolist()), [2, 1] in region
    ([[3.0, 3.0]], [[1.0, 3.0], [3.0, 2.0]], True)
    """

    __slots__ = ("_count", "_online", "_points", "_reference", "_senses")

    def __init__(self, reference: Iterable[float], maximize: bool | Iterable[bool] = False) -> None:
        self._reference = _floats(reference)
        self._count = len(self._reference)
        self._senses = senses_of(maximize, self._count)
        self._online = _native.OnlineBounds(self._reference, self._senses)
        self._points = array("d")

    def add(self, point: Iterable[float]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Returns the bounds removed and those added. There are none if the point is not in the region."""
        values = _floats(point)
        removed, added = self._online.add(values)
        if len(removed):
            self._points.extend(values)
        return removed.reshape(-1, self._count), added.reshape(-1, self._count)

    def bounds(self) -> NDArray[np.float64]:
        """The current bounds, a row each, in no order."""
        return self._online.bounds().reshape(-1, self._count)

    def __len__(self) -> int:
        return len(self._online)

    def __contains__(self, point: Iterable[float]) -> bool:
        return self._online.contains(_floats(point))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (1, self._reference, self._senses, self._points.tolist())

    def __repr__(self) -> str:
        return f"<OnlineBounds in {self._count} objectives with {len(self)} bounds>"


def _unpickle(version: int, reference: list[float], senses: list[bool], values: list[float]) -> OnlineBounds:
    if version != 1:
        raise ValueError("these bounds were pickled by a newer monideal")
    online = OnlineBounds(reference, senses)
    for start in range(0, len(values), len(reference)):
        online.add(values[start : start + len(reference)])
    return online


def _floats(point: Iterable[float]) -> list[float]:
    expect_no_mask(point)
    values = point.tolist() if isinstance(point, np.ndarray) else _sage.plain(list(point))
    for index, value in enumerate(values):
        if float(value) != value:
            raise ValueError(f"value {index}, {value!r}, is NaN or is not exactly a float")
    return [float(value) for value in values]
