"""The regions on either side of a front: as disjoint boxes, and by their volume."""

from __future__ import annotations

import math
import sys
import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._points import with_reference

Senses = bool | Iterable[bool]
_FLOAT = np.dtype(np.float64)
_FLOATS = {float, np.float64}
# Below this, products of floats may have lost digits.
_LEAST_VOLUME = 1e-280


def _in_floats(table: NDArray[Any]) -> NDArray[np.float64] | None:
    """`None` if that would round a value."""
    if table.dtype.kind == "f" and table.itemsize <= 8 or (table.dtype.kind in "biu" and _is_small(table)):
        return table.astype(_FLOAT, copy=False)
    return None


def _is_small(integers: NDArray[Any]) -> bool:
    return bool((np.abs(integers.astype(_FLOAT)) < 2.0**52).all())


@overload
def hypervolume(
    points: ArrayLike,
    reference: ArrayLike,
    maximize: Senses = ...,
    *,
    exact: Literal[False] = ...,
    threads: int | None = ...,
    timeout: float | None = ...,
) -> float: ...
@overload
def hypervolume(
    points: ArrayLike,
    reference: ArrayLike,
    maximize: Senses = ...,
    *,
    exact: Literal[True],
    threads: int | None = ...,
    timeout: float | None = ...,
) -> Fraction: ...
def hypervolume(
    points: ArrayLike,
    reference: ArrayLike,
    maximize: Senses = False,
    *,
    exact: bool = False,
    threads: int | None = None,
    timeout: float | None = None,
) -> float | Fraction:
    """The volume of what the points dominate, up to the finite point `reference`.

    Points may tie, repeat, be dominated or lie outside the reference. The result does not depend on the threads. For
    whole numbers it is the float nearest to the true value, and else within 1e-12 of it. With `exact` it is the true
    value, as a `Fraction`.

    >>> hypervolume([(1, 2), (2, 1)], reference=(3, 3))
    3.0
    """
    if not exact and (plain := _as_they_are(points, reference, maximize)):
        quick = _native.hypervolume(*plain, (threads, timeout))
        if quick >= _LEAST_VOLUME:
            return quick
    if reference is None:
        raise ValueError("a volume needs a reference point")
    table, senses = with_reference(points, reference, maximize)
    floats = None if exact else _in_floats(table)
    if floats is not None:
        rounded = _native.hypervolume(floats[:-1], floats[-1].tolist(), senses, (threads, timeout))
        if rounded >= _LEAST_VOLUME:
            return rounded
    volume = _exact_volume(table, senses, (threads, timeout))
    if not exact and 0 < volume < sys.float_info.min:
        warnings.warn("the volume is too small for a float; pass exact=True", stacklevel=2)
    return volume if exact else float(volume)


def _as_they_are(points: Any, reference: Any, maximize: Senses) -> tuple[NDArray[Any], list[float], list[bool]] | None:
    """An optimiser's own arrays go straight to Rust, which checks their values."""
    if type(points) is not np.ndarray or points.dtype is not _FLOAT or points.ndim != 2 or type(maximize) is not bool:
        return None
    worst: Any = reference.tolist() if type(reference) is np.ndarray else reference
    worst = [worst] * points.shape[1] if type(worst) in _FLOATS else worst
    fits = type(worst) in (list, tuple) and len(worst) == points.shape[1] and set(map(type, worst)) <= _FLOATS
    return (points, worst, [maximize] * len(worst)) if fits else None


def hypervolume_contributions(
    points: ArrayLike,
    reference: ArrayLike,
    maximize: Senses = False,
    *,
    threads: int | None = None,
    timeout: float | None = None,
) -> NDArray[np.float64]:
    """For each point, the `hypervolume` that it alone dominates, in floats.

    Dominated points are left out first, and get 0. So do points that occur twice, and those outside the reference.

    >>> hypervolume_contributions([(1, 2), (2, 0.5), (2.5, 2.5)], reference=3).tolist()
    [1.0, 1.5, 0.0]
    """
    if plain := _as_they_are(points, reference, maximize):
        return _native.hypervolume_contributions(*plain, (threads, timeout))
    if reference is None:
        raise ValueError("a volume needs a reference point")
    table, senses = with_reference(points, reference, maximize)
    floats = table.astype(_FLOAT)
    return _native.hypervolume_contributions(floats[:-1], floats[-1].tolist(), senses, (threads, timeout))


def _exact_volume(table: NDArray[Any], senses: list[bool], budget: tuple[int | None, float | None]) -> Fraction:
    def fraction(value: Any) -> Fraction:
        if value in (math.inf, -math.inf):
            raise ValueError("a volume needs a finite reference point, and no point that is infinitely good")
        if isinstance(value, np.bool_):
            return Fraction(int(value))
        return Fraction(*value.as_integer_ratio()) if hasattr(value, "as_integer_ratio") else Fraction(str(value))

    is_inside = np.where(senses, table > table[-1], table < table[-1]).all(axis=1)
    rows = [[fraction(value) for value in row] for row in [*table[is_inside], table[-1]]]
    scales = [math.lcm(*(value.denominator for value in column)) for column in zip(*rows, strict=True)]
    whole = [int(value * scale) for row in rows for value, scale in zip(row, scales, strict=True)]
    return Fraction(
        _native.exact_hypervolume(whole[: -len(senses)], whole[-len(senses) :], senses, budget), math.prod(scales)
    )


def boxes(
    points: ArrayLike,
    reference: ArrayLike | None = None,
    maximize: Senses = False,
    *,
    dominated: bool = False,
    threads: int | None = None,
    timeout: float | None = None,
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Disjoint boxes that fill the region which no point dominates, or with `dominated` the other one.

    They come as two arrays with a row for each box: the lower corners and the upper ones. Both regions end at
    `reference`, and the first is infinite on its better side. The arrays are of floats, unless those would round a
    value. The rest is as for `local_upper_bounds`.

    >>> lower, upper = boxes([(1, 2), (2, 1)], reference=(3, 3), dominated=True)
    >>> lower.tolist(), upper.tolist()
    ([[1.0, 2.0], [2.0, 1.0]], [[3.0, 3.0], [3.0, 2.0]])
    """
    table, senses = with_reference(points, reference, maximize)
    best, floats = [math.inf if sense else -math.inf for sense in senses], _in_floats(table)

    def corners(table: NDArray[np.float64], best: list[float]) -> list[NDArray[np.float64]]:
        found = _native.boxes(table[:-1], [best, table[-1].tolist()], dominated, (threads, timeout))
        return [flat.reshape(-1, len(senses)) for flat in found]

    if floats is not None:
        lower, upper = corners(floats, best)
        return lower, upper
    # Rust gets the place of each value in its column.
    columns = [np.unique(column, return_inverse=True) for column in np.vstack([best, table.astype(object)]).T]
    places = np.column_stack([places for _, places in columns]).astype(_FLOAT)
    lower, upper = (
        np.column_stack([values[found[:, k].astype(int)] for k, (values, _) in enumerate(columns)])
        for found in corners(places[1:], places[0].tolist())
    )
    return lower, upper
