"""Exponent vectors that stay in Rust until they are asked for."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native, _sage

Vector = tuple[int, ...]
_ROWS_AT_ONCE = 1024
_ROWS_SHOWN = 8


class Rows(Sequence[Vector]):
    """A read-only list of exponent vectors: tuples when iterated, and an array with `numpy.asarray`.

    In a component, an entry b stands for the generator x^b, and 0 for a variable that is absent.
    The array is of int64, or of Python integers if an exponent is too large for that.
    """

    __slots__ = ("_are_components", "_complete", "_ring", "_variables", "_vectors")

    def __init__(
        self,
        vectors: _native.Vectors,
        variables: tuple[str, ...],
        are_components: bool,
        complete: bool = True,
        ring: Any = None,
    ) -> None:
        self._vectors, self._variables, self._ring = vectors, variables, ring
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
        return len(self) == len(other) and all(
            isinstance(b, Sequence) and a == tuple(b) for a, b in zip(self, other, strict=True)
        )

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
        text, notes = self._vectors.write(format, self._variables, self._are_components, self._complete)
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


def batches(search: _native.Search, threads: int | None, timeout: float | None = None) -> Iterator[_native.Vectors]:
    """The search starts with the first batch that is asked for, and stops when the iterator is dropped."""
    stream = search.stream((threads, timeout))
    while (batch := stream.next_batch()) is not None:
        yield batch
