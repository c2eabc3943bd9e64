"""Arrays with more than their values: the data frames of pandas and polars, and NumPy's masked arrays."""

from __future__ import annotations

import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

# What pandas calls the index of a file that it wrote and read again.
_SAVED_INDEX = "Unnamed: 0"


def is_frame(value: object) -> bool:
    return hasattr(value, "__array__") and hasattr(value, "columns") and not callable(value.columns)


def from_frame(frame: Any) -> tuple[list[Any], NDArray[Any]]:
    """The labels of the columns, and their exact values: as one array, floats would round large integers."""
    labels = list(frame.columns)
    columns = [frame.iloc[:, place] if hasattr(frame, "iloc") else frame[label] for place, label in enumerate(labels)]
    while labels and str(labels[0]).startswith(_SAVED_INDEX):
        warnings.warn(f"the column {labels.pop(0)!r} was skipped as the index of a saved file", stacklevel=2)
        columns.pop(0)
    arrays = [np.asarray(column) for column in columns]
    if not arrays:
        return labels, np.empty((len(frame), 0))
    table = np.column_stack(arrays)
    is_rounded = table.dtype.kind == "f" and any(
        array.dtype.kind in "iu" and (np.abs(array.astype(float)) >= 2.0**53).any() for array in arrays
    )
    return labels, np.column_stack([array.astype(object) for array in arrays]) if is_rounded else table


def has_masked_entries(value: Any) -> bool:
    """In an array or in a list of rows. `numpy.asarray` would drop the mask, and show what lies under it."""
    masked = sys.modules.get("numpy.ma")
    rows = value if isinstance(value, (list, tuple)) else [value]
    return masked is not None and any(isinstance(row, masked.MaskedArray) and masked.is_masked(row) for row in rows)


def expect_no_mask(value: Any) -> None:
    if has_masked_entries(value):
        raise ValueError("some entries are masked; fill them, or drop their rows with numpy.ma.compress_rows")
