"""New ideals from old ones, and membership."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any, Literal

from ._convert import natural, to_monomial
from ._in_ring import InRing

if TYPE_CHECKING:
    from typing_extensions import Self


class Arithmetic(InRing):
    __slots__ = ()

    def power(
        self,
        exponent: int,
        *,
        symbolic: bool | Literal["minimal", "associated"] = False,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> Self:
        """The power, or the symbolic power.

        With `symbolic=True` or "minimal", it is the intersection of the powers of the primary components at the minimal
        primes. With "associated" it is taken over all associated primes, as Macaulay2's `symbolicPower` is.
        """
        operation = "symbolic_power" if symbolic else "power"
        if isinstance(symbolic, str) and symbolic == "associated":
            operation = "associated_power"
        elif isinstance(symbolic, str) and symbolic != "minimal":
            raise ValueError('symbolic is True, False, "minimal" or "associated"')
        number = natural(exponent, "the exponent")
        return self._derived(operation, number=number, threads=threads, timeout=timeout)

    def join(self, other: Self, *, threads: int | None = None, timeout: float | None = None) -> Self:
        """The join, in characteristic 0."""
        return self._derived("join", self._as_ideal(other), threads=threads, timeout=timeout)._in_characteristic_0()

    def secant(self, copies: int = 2, *, threads: int | None = None, timeout: float | None = None) -> Self:
        """The join of so many copies, in characteristic 0."""
        number = natural(copies, "the number of copies")
        return self._derived("secant", number=number, threads=threads, timeout=timeout)._in_characteristic_0()

    def _in_characteristic_0(self) -> Self:
        if prime := self._grading.characteristic:
            message = f"this is the result in characteristic 0; in the ring's characteristic {prime} it may differ"
            warnings.warn(message, stacklevel=3)
        return self

    def radical(self, *, threads: int | None = None, timeout: float | None = None) -> Self:
        """The ideal with every exponent made 1."""
        return self._derived("radical", threads=threads, timeout=timeout)

    def intersection(self, *others: Self, threads: int | None = None, timeout: float | None = None) -> Self:
        """The intersection with all of these."""
        return self._derived("intersection", *others, threads=threads, timeout=timeout)

    def quotient(self, other: Any, *, threads: int | None = None, timeout: float | None = None) -> Self:
        """I : J, for an ideal or a monomial J."""
        return self._derived("quotient", self._as_ideal(other), threads=threads, timeout=timeout)

    def saturation(self, other: Any, *, threads: int | None = None, timeout: float | None = None) -> Self:
        """I : J^∞, for an ideal or a monomial J."""
        return self._derived("saturation", self._as_ideal(other), threads=threads, timeout=timeout)

    def __add__(self, other: Self) -> Self:
        return self._derived("sum", other) if isinstance(other, InRing) else NotImplemented

    def __mul__(self, other: Self) -> Self:
        return self._derived("product", other) if isinstance(other, InRing) else NotImplemented

    def __and__(self, other: Self) -> Self:
        return self.intersection(other) if isinstance(other, InRing) else NotImplemented

    def __pow__(self, exponent: int) -> Self:
        return self.power(exponent)

    def __contains__(self, monomial: Any) -> bool:
        return self._ideal.contains(to_monomial(monomial, self._variables))

    def __le__(self, other: Self) -> bool:
        if not isinstance(other, InRing):
            return NotImplemented
        own, theirs = self._in_one_ring(other)[1]
        return theirs.contains_ideal(own)

    def __lt__(self, other: Self) -> bool:
        return self <= other and not other <= self if isinstance(other, InRing) else NotImplemented

    # Names from Macaulay2 and Sage
    intersect = intersection
    saturate = saturation
