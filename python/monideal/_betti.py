"""The Betti numbers of the quotient ring, and the invariants that are read off them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from . import _native
from ._convert import natural
from ._in_ring import InRing
from ._rows import Vector

Value = TypeVar("Value")


class BettiTable(Mapping[tuple[int, int], int]):
    """The Betti numbers that are not 0, by their index i and their degree j. It prints as Macaulay2's table does."""

    def __init__(self, numbers: dict[tuple[int, int], int], text: str) -> None:
        self._numbers, self._text = numbers, text

    def __getitem__(self, place: tuple[int, int]) -> int:
        return self._numbers[place]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def __repr__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (1, self._numbers, self._text)


def _unpickle(version: int, *fields: Any) -> BettiTable:
    if version != 1:
        raise ValueError("this table was pickled by a newer monideal")
    return BettiTable(*fields)


def _of_proper_ideal(value: Value | None, invariant: str) -> Value:
    if value is None:
        raise ValueError(f"this is the unit ideal, so the quotient ring is zero, and has no {invariant}")
    return value


class Resolution(InRing):
    """In each method, `characteristic` is 0 or a prime. By default it is that of the ideal's ring, or else 0."""

    __slots__ = ()

    def _over(
        self, characteristic: int | None, threads: int | None, timeout: float | None
    ) -> tuple[int, tuple[int | None, float | None]]:
        self._grading.expect_commuting_variables()
        own = self._grading.characteristic
        return own if characteristic is None else natural(characteristic, "the characteristic"), (threads, timeout)

    def betti_numbers(
        self, characteristic: int | None = None, *, threads: int | None = None, timeout: float | None = None
    ) -> BettiTable:
        """The graded Betti numbers of the quotient ring S/I, by (i, j).

        >>> from monideal import Ideal
        >>> Ideal("x^2, x*y").betti_numbers()
               0 1 2
        total: 1 2 1
            0: 1 . .
            1: . 2 1
        """
        entries, text = _native.betti_numbers(self._ideal, self.degrees, self._over(characteristic, threads, timeout))
        return BettiTable(dict(entries), text.rstrip())

    def multigraded_betti_numbers(
        self, characteristic: int | None = None, *, threads: int | None = None, timeout: float | None = None
    ) -> dict[tuple[int, Vector], int]:
        """The Betti numbers of the quotient ring that are not 0, by their index and their exponent vector."""
        vectors, numbers = _native.multigraded_betti_numbers(self._ideal, self._over(characteristic, threads, timeout))
        places = zip(numbers, vectors.tuples(0, len(vectors)), strict=True)
        return {(index, vector): number for (index, number), vector in places}

    def regularity(
        self, characteristic: int | None = None, *, threads: int | None = None, timeout: float | None = None
    ) -> int:
        """The regularity of the quotient ring: the largest j - i in its Betti table. The ideal's is one more."""
        over = self._over(characteristic, threads, timeout)
        return _of_proper_ideal(_native.regularity(self._ideal, self.degrees, over), "regularity")

    def projective_dimension(
        self, characteristic: int | None = None, *, threads: int | None = None, timeout: float | None = None
    ) -> int:
        """The projective dimension of the quotient ring. That of the ideal is one less."""
        over = self._over(characteristic, threads, timeout)
        return _of_proper_ideal(_native.projective_dimension(self._ideal, over), "projective dimension")

    def depth(
        self, characteristic: int | None = None, *, threads: int | None = None, timeout: float | None = None
    ) -> int:
        """The depth of the quotient ring: the number of variables less its projective dimension."""
        over = self._over(characteristic, threads, timeout)
        return len(self._variables) - _of_proper_ideal(_native.projective_dimension(self._ideal, over), "depth")

    def is_cohen_macaulay(
        self, characteristic: int | None = None, *, threads: int | None = None, timeout: float | None = None
    ) -> bool:
        """Whether the depth of the quotient ring is its dimension."""
        over = self._over(characteristic, threads, timeout)
        return _of_proper_ideal(_native.is_cohen_macaulay(self._ideal, over), "depth")

    # The name from Macaulay2
    pdim = projective_dimension
