"""The components of an ideal, and the lists that are made of them."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native
from ._convert import natural, to_components, to_monomial
from ._in_ring import InRing
from ._results import Results
from ._rows import Rows, Vector

if TYPE_CHECKING:
    from typing_extensions import Self


class Optimum(NamedTuple):
    """The best weight, and one or all of the vectors that have it."""

    value: int
    solutions: Rows


class Decomposition(InRing):
    __slots__ = ()

    def irreducible_decomposition(
        self,
        *,
        algorithm: str = "auto",
        sort: bool = False,
        limit: int | None = None,
        shard: tuple[int, int] = (1, 1),
        threads: int | None = None,
        timeout: float | None = None,
    ) -> Rows:
        """The irreducible components. The zero ideal has one, all zeros, and the unit ideal has none.

        Their order is unspecified unless `sort`. With `shard=(i, n)`, only part i, from 1, of n disjoint parts.
        """
        return self._collect(
            _native.Search.components(self._ideal, algorithm, shard), True, sort, limit, threads, timeout
        )

    def iter_components(self, *, shard: tuple[int, int] = (1, 1), threads: int | None = None) -> Iterator[Vector]:
        """The components one by one, in bounded memory. The search stops when the iterator is dropped."""
        search = _native.Search.components(self._ideal, "auto", shard)
        return Results(search, lambda batch: batch.tuples(0, len(batch)), threads, None)

    def count_components(
        self, *, shard: tuple[int, int] = (1, 1), threads: int | None = None, timeout: float | None = None
    ) -> int:
        """The number of irreducible components, without holding them."""
        return _native.Search.components(self._ideal, "auto", shard).count((threads, timeout))

    def count_components_by_size(self, *, threads: int | None = None, timeout: float | None = None) -> dict[int, int]:
        """The number of irreducible components for each number of generators that one has, in ascending order."""
        return dict(_native.Search.components(self._ideal, "auto", (1, 1)).count_by_size((threads, timeout)))

    def count_primes_by_size(
        self, *, minimal: bool = False, threads: int | None = None, timeout: float | None = None
    ) -> dict[int, int]:
        """The number of associated primes, or only of the minimal ones, for each height that one has."""
        search = self._minimal_primes(threads, timeout) if minimal else _native.Search.associated_primes(self._ideal)
        return dict(search.count_by_size((threads, timeout)))

    def verify(self, components: Any, *, timeout: float | None = None) -> None:
        """Raises `ValueError`, which names the flaw, unless these are exactly the irreducible components."""
        flaw = self._ideal.verify(to_components(components, self._variables)[1], self._variables, (None, timeout))
        if flaw:
            raise ValueError(f"this is not the decomposition: {flaw}")

    def alexander_dual(self, at: Any = None, *, threads: int | None = None, timeout: float | None = None) -> Self:
        """The dual at a monomial that all generators divide; by default at their lcm."""
        search = _native.Search.alexander_dual(self._ideal, None if at is None else to_monomial(at, self._variables))
        return self._with(_native.Ideal(search.collect(False, None, (threads, timeout))[0]))

    def associated_primes(
        self, *, limit: int | None = None, threads: int | None = None, timeout: float | None = None
    ) -> Rows:
        """The associated primes, as sorted rows of 0 and 1."""
        return self._collect(_native.Search.associated_primes(self._ideal), True, True, limit, threads, timeout)

    def minimal_primes(
        self, *, limit: int | None = None, threads: int | None = None, timeout: float | None = None
    ) -> Rows:
        """The minimal primes, as sorted rows of 0 and 1."""
        return self._collect(self._minimal_primes(threads, timeout), True, True, limit, threads, timeout)

    def _minimal_primes(self, threads: int | None, timeout: float | None) -> _native.Search:
        return _native.Search.minimal_primes(self._derived("radical", threads=threads, timeout=timeout)._ideal)

    def primary_decomposition(self, *, threads: int | None = None, timeout: float | None = None) -> list[Self]:
        """A primary ideal for each associated prime."""
        return [self._with(component) for component in self._ideal.primary_decomposition((threads, timeout))]

    def socle(self, *, limit: int | None = None, threads: int | None = None, timeout: float | None = None) -> Rows:
        """The maximal standard monomials, sorted. There are none if a variable is unused."""
        return self._collect(_native.Search.socle(self._ideal), False, True, limit, threads, timeout)

    def optimize(
        self,
        weights: Iterable[int] | None = None,
        *,
        minimize: bool = False,
        socle: bool = False,
        all_solutions: bool = False,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> Optimum | None:
        """The component, or maximal standard monomial, of the best weight; `None` if there are none at all."""
        search = _native.Search.socle(self._ideal) if socle else _native.Search.components(self._ideal, "auto", (1, 1))
        integers = [1] * len(self._variables) if weights is None else [operator.index(weight) for weight in weights]
        best = search.optimize(integers, minimize, all_solutions, (threads, timeout))
        return None if best is None else Optimum(best[0], self._rows(best[1], not socle))

    def _collect(
        self,
        search: _native.Search,
        are_components: bool,
        sort: bool,
        limit: int | None,
        threads: int | None,
        timeout: float | None,
    ) -> Rows:
        vectors, complete = search.collect(sort, None if limit is None else natural(limit, "limit"), (threads, timeout))
        return self._rows(vectors, are_components, complete)

    # Names from Macaulay2 and Sage
    dual = alexander_dual
    minimal_associated_primes = minimal_primes
