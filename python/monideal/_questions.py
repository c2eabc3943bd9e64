"""Questions on components and primes that may be too many to list."""

from __future__ import annotations

import operator
import secrets
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._convert import natural
from ._decomposition import Decomposition
from ._rows import Rows


def seed_of(seed: int | None) -> int:
    return secrets.randbits(64) if seed is None else operator.index(seed) % 2**64


def places_of(wanted: Iterable[Any], known: Sequence[Any]) -> list[int]:
    elements = [wanted] if isinstance(wanted, str) else list(wanted)
    places = {element: place for place, element in enumerate(known)} if elements else {}
    try:
        return [places[element] for element in elements]
    except KeyError as error:
        raise ValueError(f"the input has no {error.args[0]!r}") from None


class Questions(Decomposition):
    """Each method takes the components that have all variables of `containing`, and none of `avoiding`.
    With `primes`, it takes such associated primes. For the minimal primes, ask the `radical`.
    """

    __slots__ = ()

    def _narrowed(
        self, containing: Iterable[Any], avoiding: Iterable[Any], primes: bool, budget: tuple[int | None, float | None]
    ) -> _native.Search:
        having, lacking = (
            places_of(names if isinstance(names, str) else map(str, names), self._variables)
            for names in (containing, avoiding)
        )
        return _native.Search.narrowed(self._ideal, primes, (having, lacking), budget)

    def select_components(
        self,
        *,
        containing: Iterable[Any] = (),
        avoiding: Iterable[Any] = (),
        primes: bool = False,
        limit: int | None = None,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> Rows:
        """The components, or `primes`, with all variables of `containing` and none of `avoiding`, sorted."""
        search = self._narrowed(containing, avoiding, primes, (threads, timeout))
        return self._collect(search, True, True, limit, threads, timeout)

    def count_by_variable(
        self,
        *,
        containing: Iterable[Any] = (),
        avoiding: Iterable[Any] = (),
        primes: bool = False,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> dict[str, int]:
        """For each variable, how many of `select_components` have it.

        >>> from monideal import Ideal
        >>> Ideal("x^2, x*y").count_by_variable()
        {'x': 2, 'y': 1}
        """
        counts = self._narrowed(containing, avoiding, primes, (threads, timeout)).count_by_variable((threads, timeout))
        return dict(zip(self._variables, counts, strict=True))

    def sample_components(
        self,
        count: int,
        *,
        seed: int | None = None,
        containing: Iterable[Any] = (),
        avoiding: Iterable[Any] = (),
        primes: bool = False,
        threads: int | None = None,
        timeout: float | None = None,
    ) -> Rows:
        """So many of `select_components`, each drawn uniformly and independently."""
        search = self._narrowed(containing, avoiding, primes, (threads, timeout))
        return self._rows(search.sample(natural(count, "count"), seed_of(seed), (threads, timeout)), True, False)
