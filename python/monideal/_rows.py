"""Exponent vectors that stay in Rust until they are asked for."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native, _sage
from ._sage import is_symbolic

Vector = tuple[int, ...]
_ROWS_AT_ONCE = 1024
_ROWS_SHOWN = 8


class Rows(Sequence[Vector]):
    """A read-only list of exponent vectors: tuples when iterated, and an array with `numpy.asarray`.

    In a component, an entry b stands for the generator x^b, and 0 for a variable that is absent.
    The array is of int64, or of Python integers if an exponent is too large for that.
    Rows are equal when their variables are too. `in` takes a vector, or the ideal or monomial that a row stands for.
    """

    __slots__ = ("_are_components", "_complete", "_declared", "_ring", "_variables", "_vectors")

    def __init__(
        self,
        vectors: _native.Vectors,
        variables: tuple[str, ...],
        are_components: bool,
        complete: bool = True,
        ring: Any = None,
        declared: tuple[tuple[int, ...] | None, int] | None = None,
    ) -> None:
        self._vectors, self._variables, self._ring, self._declared = vectors, variables, ring, declared
        self._are_components, self._complete = are_components, complete

    @property
    def variables(self) -> tuple[str, ...]:
        """The name of each column."""
        return self._variables

    @property
    def complete(self) -> bool:
        """False if `limit` stopped the search before it had found all."""
        return self._complete

    def __len__(self) -> int:
        return len(self._vectors)

    @overload
    def __getitem__(self, index: int) -> Vector: ...
    @overload
    def __getitem__(self, index: slice) -> list[Vector]: ...
    def __getitem__(self, index: int | slice) -> Vector | list[Vector]:
        chosen = range(len(self))[index]
        return (
            [self[row] for row in chosen] if isinstance(chosen, range) else self._vectors.tuples(chosen, chosen + 1)[0]
        )

    def __iter__(self) -> Iterator[Vector]:
        for start in range(0, len(self), _ROWS_AT_ONCE):
            yield from self._vectors.tuples(start, start + _ROWS_AT_ONCE)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Rows, list, tuple)):
            return NotImplemented
        if isinstance(other, Rows) and other._variables != self._variables:
            return False
        return len(self) == len(other) and all(a == self._as_row(b) for a, b in zip(self, other, strict=True))

    def __contains__(self, value: object) -> bool:
        wanted = self._as_row(value)
        return any(row == wanted for row in self)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """The place of a row, or of the ideal that it stands for."""
        return super().index(self._as_row(value), start, len(self) if stop is None else stop)

    def count(self, value: Any) -> int:
        """How often a row occurs, or the ideal that it stands for."""
        return super().count(self._as_row(value))

    def _as_row(self, value: Any) -> Vector | None:
        """The row that stands for a vector, a monomial or an ideal, whose variables are found by name."""
        if isinstance(value, (list, tuple, np.ndarray)) and not any(map(is_symbolic, value[:1])):
            return tuple(value)
        if not (isinstance(value, (str, list, tuple)) or hasattr(value, "gens") or is_symbolic(value)):
            return tuple(value) if isinstance(value, Sequence) else None
        from ._ideal import Ideal  # It holds rows in turn.

        generators = Ideal(value, self._variables if isinstance(value, str) else None).gens()
        rows = [[(generators.variables[place], power) for place, power in row] for row in generators._vectors.powers()]
        fits = all(len(row) == 1 for row in rows) if self._are_components else len(rows) == 1
        powers = dict(power for row in rows for power in row)
        row = tuple(powers.pop(name, 0) for name in self._variables)
        return row if fits and not powers else None

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("the rows are packed, so an array of them is always a copy")
        array = self._vectors.to_array()
        whole = np.array(list(self), dtype=object).reshape(len(self), len(self._variables)) if array is None else array
        return whole if dtype is None else whole.astype(dtype, copy=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (1, self._vectors.powers(), self._variables, self._are_components, self._complete)

    def __repr__(self) -> str:
        shown = ", ".join([*map(str, self[:_ROWS_SHOWN]), *["..."] * (len(self) > _ROWS_SHOWN)])
        kind = "components" if self._are_components else "monomials"
        return (
            f"<{len(self)} {kind} in {', '.join(self._variables)}{'' if self._complete else ' (incomplete)'}: {shown}>"
        )

    def to_string(self, format: str = "text") -> str:
        """The rows in one of the command line's formats. A name that it cannot take is replaced, with a warning."""
        text, notes = self._vectors.write(format, self._variables, self._are_components, self._complete, self._declared)
        for note in notes:
            warnings.warn(note, stacklevel=2)
        return text

    def to_sympy(self) -> list[Any]:
        """A SymPy monomial for each row or, for components, a list of generators for each."""
        import sympy

        symbols = [sympy.Symbol(name) for name in self._variables]
        rows = [[symbols[variable] ** exponent for variable, exponent in row] for row in self._vectors.powers()]
        return rows if self._are_components else [sympy.Mul(*row) for row in rows]

    def to_sage(self, ring: Any = None) -> list[Any]:
        """A Sage monomial for each row or, for components, an ideal for each; see `Ideal.to_sage` for the ring."""
        ring = _sage.ring_or_default(self._ring if ring is None else ring, self._variables)
        make = _sage.irreducible_ideals if self._are_components else _sage.monomials
        return make(self._vectors.powers(), self._variables, ring)


def _unpickle(
    version: int, powers: list[list[tuple[int, int]]], variables: tuple[str, ...], are_components: bool, complete: bool
) -> Rows:
    if version != 1:
        raise ValueError("these rows were pickled by a newer monideal")
    return Rows(_native.Vectors.from_powers(len(variables), powers), variables, are_components, complete)
