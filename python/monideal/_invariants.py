"""The invariants of the quotient ring, and its standard monomials."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from fractions import Fraction

from . import _native
from ._convert import Names, natural
from ._grading import ReducedSeries
from ._in_ring import InRing
from ._rows import Vector

Cone = tuple[Vector, Names]


class Invariants(InRing):
    __slots__ = ()

    def dimension(self, *, algorithm: str = "auto", threads: int | None = None, timeout: float | None = None) -> int:
        """The dimension of the quotient ring, which is -1 for the unit ideal."""
        self._grading.expect_commuting_variables()
        dimension = self._ideal.dimension(algorithm, (threads, timeout))
        return -1 if dimension is None else dimension

    def codimension(self, *, algorithm: str = "auto", threads: int | None = None, timeout: float | None = None) -> int:
        """The number of variables less the dimension."""
        return len(self._variables) - self.dimension(algorithm=algorithm, threads=threads, timeout=timeout)

    def degree(self, *, threads: int | None = None, timeout: float | None = None) -> int:
        """The degree of the quotient ring in the standard grading: 1 for the zero ideal, and 0 for the unit ideal."""
        self._grading.expect_commuting_variables()
        if not self._grading.is_standard():
            warnings.warn(
                "this is the degree where every variable has degree 1, not in the ring's own grading", stacklevel=2
            )
        return self._ideal.degree((threads, timeout))

    def hilbert_numerator(
        self, *, algorithm: str = "auto", threads: int | None = None, timeout: float | None = None
    ) -> dict[int, int]:
        """The coefficient of each degree in N: the Hilbert series is N(t) over the product of all 1 - t^degree."""
        return dict(_native.hilbert_numerator(self._ideal, (self.degrees, algorithm), (threads, timeout)))

    def hilbert_function(
        self, last: int, *, algorithm: str = "auto", threads: int | None = None, timeout: float | None = None
    ) -> list[int]:
        """The number of standard monomials in each degree from 0 to `last`."""
        return _native.hilbert_function(
            self._ideal, (self.degrees, algorithm), natural(last, "the last degree"), (threads, timeout)
        )

    def hilbert_polynomial(
        self, *, algorithm: str = "auto", threads: int | None = None, timeout: float | None = None
    ) -> list[Fraction]:
        """Its coefficients, from the constant up. Raises `ValueError` if the degrees give only a quasi-polynomial."""
        return [
            Fraction(*pair)
            for pair in _native.hilbert_polynomial(self._ideal, (self.degrees, algorithm), (threads, timeout))
        ]

    def reduced_hilbert_series(
        self, *, algorithm: str = "auto", threads: int | None = None, timeout: float | None = None
    ) -> ReducedSeries:
        """The Hilbert series of the quotient ring, in lowest terms."""
        numerator, factors, text = _native.reduced_hilbert_series(
            self._ideal, (self.degrees, algorithm), (threads, timeout)
        )
        return ReducedSeries(dict(numerator), [(dict(factor), exponent) for factor, exponent in factors], text)

    def multigraded_hilbert_numerator(self, *, timeout: float | None = None) -> dict[Vector, int]:
        """The coefficient of each exponent vector in the numerator of the multigraded Hilbert series."""
        self._grading.expect_commuting_variables()
        monomials, coefficients = self._ideal.multigraded_hilbert_numerator((None, timeout))
        return dict(zip(monomials.tuples(0, len(monomials)), coefficients, strict=True))

    def euler_characteristic(self, *, timeout: float | None = None) -> int:
        """That of the complex whose facets are the complements of the generators, which must be squarefree."""
        return self._ideal.euler_characteristic((None, timeout))

    def standard_monomials(self) -> Iterator[Vector]:
        """The monomials outside the ideal, by ascending degree. They end only if the ideal is Artinian."""
        return (tuple(monomial) for monomial in self._ideal.standard_monomials())

    def standard_pairs(
        self, *, limit: int | None = None, threads: int | None = None, timeout: float | None = None
    ) -> list[Cone]:
        """The largest cones of standard monomials, each as a monomial with no free variable, and the free variables."""
        return self._cones(True, limit, threads, timeout)

    def stanley_decomposition(self, *, limit: int | None = None, timeout: float | None = None) -> list[Cone]:
        """Cones that have each standard monomial exactly once, each as a monomial and its free variables."""
        return self._cones(False, limit, None, timeout)

    def _cones(self, are_pairs: bool, limit: int | None, threads: int | None, timeout: float | None) -> list[Cone]:
        found = self._ideal.cones(are_pairs, None if limit is None else natural(limit, "limit"), (threads, timeout))
        return [(tuple(monomial), tuple(self._variables[place] for place in free)) for monomial, free in found]

    # Names from Macaulay2 and Sage
    codim = codimension
    dim = dimension
    normal_basis = standard_monomials
