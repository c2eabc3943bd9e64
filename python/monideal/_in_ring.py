"""What all operations on an ideal share: its ring, and the way to new ideals and rows in it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._convert import Names
from ._grading import Grading, joined
from ._rows import Rows

if TYPE_CHECKING:
    from typing_extensions import Self


class InRing:
    __slots__ = ("_grading", "_ideal", "_ring", "_variables")
    _grading: Grading
    _ideal: _native.Ideal
    _ring: Any
    _variables: Names

    @classmethod
    def _of(cls, ideal: _native.Ideal, variables: Names, grading: Grading | None = None, ring: Any = None) -> Self:
        made = object.__new__(cls)
        object.__setattr__(made, "_ideal", ideal)
        object.__setattr__(made, "_variables", variables)
        object.__setattr__(made, "_grading", grading or Grading())
        object.__setattr__(
            made, "_ring", ring if ring is not None and set(variables) <= set(ring.variable_names()) else None
        )
        return made

    @property
    def variables(self) -> Names:
        """The names of the variables of the ring, used or not."""
        return self._variables

    @property
    def degrees(self) -> tuple[int, ...]:
        """The degree of each variable."""
        return self._grading.degrees(self._variables)

    def _rows(self, vectors: _native.Vectors, are_components: bool, complete: bool = True) -> Rows:
        ring = self._grading.for_writing(self._variables)
        return Rows(vectors, self._variables, are_components, complete, self._ring, ring)

    def _with(self, ideal: _native.Ideal) -> Self:
        return self._of(ideal, self._variables, self._grading, self._ring)

    def _in_one_ring(self, *others: Self) -> tuple[Names, list[_native.Ideal]]:
        if not all(isinstance(other, InRing) for other in others):
            raise TypeError("this takes ideals")
        ideals = [self, *others]
        if all(other._variables == self._variables for other in others):
            return self._variables, [ideal._ideal for ideal in ideals]
        names, moved = _native.in_one_ring([ideal._variables for ideal in ideals], [ideal._ideal for ideal in ideals])
        return tuple(names), [_native.Ideal(generators) for generators in moved]

    def _derived(
        self, operation: str, *others: Self, number: int = 0, threads: int | None = None, timeout: float | None = None
    ) -> Self:
        names, (own, *rest) = self._in_one_ring(*others)
        grading = joined([ideal._grading for ideal in (self, *others)]) if others else self._grading
        return self._of(own.derive(operation, rest, number, (threads, timeout)), names, grading, self._ring)

    def _as_ideal(self, other: Any) -> Any:
        """An ideal as it is, or that of anything else in this ring."""
        raise NotImplementedError
