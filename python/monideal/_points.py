"""Points, their reference and the sense of each objective, checked and held exactly."""

from __future__ import annotations

import math
from collections.abc import Iterable
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _sage
from ._frames import expect_no_mask, from_frame, is_frame

_EXACT_IN_FLOATS = 2**53


def senses_of(maximize: bool | Iterable[bool], count: int) -> list[bool]:
    senses = list(maximize) if isinstance(maximize, Iterable) else [maximize] * count
    if len(senses) != count or not all(sense in (True, False) for sense in senses):
        raise ValueError(f"maximize is True, False, or one of these for each of the {count} objectives")
    return [bool(sense) for sense in senses]


def _exact(values: Any) -> NDArray[Any]:
    """An array of just these numbers. NumPy would round a list that has both floats and large integers."""
    array = np.asarray(values)
    if (
        array.dtype.kind == "f"
        and not hasattr(values, "__array__")
        and (np.abs(array[np.isfinite(array)]) >= _EXACT_IN_FLOATS).any()
    ):
        objects = np.array(values, dtype=object)
        array = array if (objects == array.astype(object)).all() else objects
    if array.dtype.kind not in "biuf" and not all(
        isinstance(value, Number) and not isinstance(value, complex) for value in array.flat
    ):
        raise TypeError("the values must be real numbers")
    return array


def _table(points: ArrayLike, reference: NDArray[Any]) -> NDArray[Any]:
    """The points and then the reference, in a type that holds them all exactly."""
    parts = [_exact(points).reshape(-1, len(reference)), reference[None]]
    table = np.concatenate(parts)
    has_large_integers = any(
        part.dtype.kind in "iu" and (np.abs(part.astype(float)) >= _EXACT_IN_FLOATS).any() for part in parts
    )
    if table.dtype.kind == "f" and has_large_integers:
        table = np.concatenate([part.astype(object) for part in parts])
    if len(rows := np.flatnonzero((table != table).any(axis=1))):
        raise ValueError("the reference point has a NaN" if rows[0] == len(table) - 1 else f"row {rows[0]} has a NaN")
    return table


def with_reference(
    points: ArrayLike, reference: ArrayLike | None, maximize: bool | Iterable[bool]
) -> tuple[NDArray[Any], list[bool]]:
    """The points with the reference as their last row, and which objectives are maximised."""
    points, reference = from_frame(points)[1] if is_frame(points) else _sage.plain(points), _sage.plain(reference)
    expect_no_mask(points)
    expect_no_mask(reference)
    shape = np.shape(points)
    if len(shape) != 2 and (shape != (0,) or reference is None):
        raise ValueError("the points are the rows of a table; with none, give a reference point")
    worst = None if reference is None else _exact(reference)
    count = shape[1] if len(shape) == 2 else np.size(worst if worst is not None else [])
    if worst is not None and worst.ndim == 0:
        worst = np.repeat(worst, count)
    if count == 0 or (worst is not None and worst.shape != (count,)):
        raise ValueError(
            f"the reference point needs a value for each objective, and there must be one; the points have {count}"
        )
    senses = senses_of(maximize, count)
    return _table(points, np.where(senses, -math.inf, math.inf) if worst is None else worst), senses
