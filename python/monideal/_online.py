"""A decomposition that is updated one monomial at a time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from . import _native
from ._convert import Names, Variables, names_of, to_monomial
from ._ideal import Ideal
from ._rows import Rows, Vector


class Change:
    """What one monomial did. It unpacks as `removed, added`, which are both empty if it was redundant."""

    __slots__ = ("_change", "_variables")

    def __init__(self, change: _native.Change, variables: Names) -> None:
        self._change, self._variables = change, variables

    @property
    def removed(self) -> Rows:
        """The components that are gone."""
        return Rows(self._change.removed(), self._variables, True)

    @property
    def added(self) -> Rows:
        """The components that are new."""
        return Rows(self._change.added(), self._variables, True)

    def __iter__(self) -> Iterator[Rows]:
        return iter((self.removed, self.added))

    def __repr__(self) -> str:
        return f"Change(removed={self.removed!r}, added={self.added!r})"


class OnlineDecomposition:
    """The irreducible components of an ideal to which monomials are added in any order. It starts as the zero ideal.

    `variables` is their number, their names, or a text such as "x,y,z". `len` counts the components, iteration gives
    them, and `in` tells whether a monomial is in the ideal.

    >>> online = OnlineDecomposition("x,y")
    >>> removed, added = online.add("x^2*y")
    >>> list(removed), sorted(added), [3, 1] in online
    ([(0, 0)], [(0, 1), (2, 0)], True)
    """

    __slots__ = ("_online", "_variables")

    def __init__(self, variables: Variables) -> None:
        self._variables = names_of(variables)
        self._online = _native.OnlineDecomposition(len(self._variables))

    def add(self, monomial: Any) -> Change:
        """Adds an exponent vector, or a monomial as text or from SymPy."""
        return Change(self._online.add(to_monomial(monomial, self._variables)), self._variables)

    def components(self) -> Rows:
        """The current components, in no order."""
        return Rows(self._online.components(), self._variables, True)

    def ideal(self) -> Ideal:
        """The current ideal."""
        return Ideal(Rows(self._online.generators(), self._variables, False))

    def __len__(self) -> int:
        return len(self._online)

    def __iter__(self) -> Iterator[Vector]:
        return iter(self.components())

    def __contains__(self, monomial: Any) -> bool:
        return self._online.contains(to_monomial(monomial, self._variables))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (1, self.ideal().gens())

    def __repr__(self) -> str:
        return f"<OnlineDecomposition in {', '.join(self._variables)} with {len(self)} components>"


def _unpickle(version: int, generators: Rows) -> OnlineDecomposition:
    if version != 1:
        raise ValueError("this decomposition was pickled by a newer monideal")
    online = OnlineDecomposition(generators.variables)
    for generator in generators:
        online.add(generator)
    return online
