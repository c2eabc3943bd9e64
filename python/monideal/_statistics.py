"""The record of which methods ran, and for how long."""

from __future__ import annotations

from typing import NamedTuple

from . import _native


class Effort(NamedTuple):
    """All the work of one method. A tick is about ten nanoseconds, and `wins` counts the parts that it finished."""

    method: str
    ticks: int
    seconds: float
    wins: int


class Statistics:
    """Records the computations that this thread starts inside a `with` block. Printed, it is the table of `--stats`.

    >>> from monideal import Ideal
    >>> with Statistics() as statistics:
    ...     Ideal("a*b, b*c, c*d").count_components()
    3
    >>> [effort.method for effort in statistics.efforts if effort.wins]
    ['graph']
    """

    def __init__(self) -> None:
        self._record = _native.Statistics()
        self._outer: list[_native.Statistics | None] = []

    def __enter__(self) -> Statistics:
        self._outer.append(_native.Statistics.record_in(self._record))
        return self

    def __exit__(self, *_: object) -> None:
        _native.Statistics.record_in(self._outer.pop())

    @property
    def efforts(self) -> list[Effort]:
        """Each method so far, in the order in which they first reported."""
        return [Effort(*effort) for effort in self._record.efforts()]

    def __str__(self) -> str:
        return self._record.table().rstrip()
