"""Monotone formulas and fault trees, and their probability."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from . import _native
from ._convert import from_sets
from ._sets import Family, Marks, as_sets

Probabilities = Mapping[Any, float] | float | None
# An element's probability, or else why it has none.
Known = tuple[float | None, str]


class Formula:
    """AND, OR and at-least gates over shared elements. `read_sets` reads one from a file.

    >>> Formula("pump & (valve | fuse)").elements
    ('fuse', 'pump', 'valve')
    """

    __slots__ = ("_elements", "_formula", "_known")
    _elements: tuple[Any, ...]
    _formula: _native.Formula
    _known: Sequence[Known]

    def __init__(self, text: str, *, top: str | None = None) -> None:
        read = _read([text.encode()], "formula", False, [], top, [])
        self._elements, self._formula, self._known = read._elements, read._formula, ()

    @classmethod
    def _of(cls, elements: tuple[Any, ...], formula: _native.Formula, known: Sequence[Known] = ()) -> Formula:
        made = object.__new__(cls)
        made._elements, made._formula, made._known = elements, formula, known
        return made

    @classmethod
    def from_sets(cls, sets: Family) -> Formula:
        """The formula "each set is hit". Its `dual` is the fault tree that has them as cut sets."""
        elements, vectors = packed(sets)
        return cls._of(elements, _native.Formula.of_sets(vectors))

    @property
    def elements(self) -> tuple[Any, ...]:
        """The basic events."""
        return self._elements

    @property
    def probabilities(self) -> dict[Any, float]:
        """The probabilities that the file gave as numbers."""
        pairs = zip(self._elements, self._known, strict=False)
        return {element: known for element, (known, _) in pairs if known is not None}

    def dual(self) -> Formula:
        """The formula with AND and OR exchanged. Its minimal solutions are a fault tree's minimal path sets."""
        return self._of(self._elements, self._formula.dual(), self._known)

    def probability(
        self, probabilities: Probabilities = None, *, threads: int | None = None, timeout: float | None = None
    ) -> float:
        """The chance that it holds, for independent elements. It is exact but for rounding.

        `probabilities` is one for all elements, or a dict, whose entries go before those of the file.

        >>> Formula("pump & (valve | fuse)").probability(0.5)
        0.375
        """
        return self._formula.probability(self._each(probabilities), (threads, timeout))

    def importances(
        self, probabilities: Probabilities = None, *, threads: int | None = None, timeout: float | None = None
    ) -> dict[Any, float]:
        """Birnbaum's importance of each element: the `probability` where it holds, less that where it does not."""
        importances = self._formula.importances(self._each(probabilities), (threads, timeout))
        return dict(zip(self._elements, importances, strict=True))

    def _each(self, given: Probabilities) -> list[float]:
        if given is not None and not hasattr(given, "keys"):
            return [float(given)] * len(self._elements)
        overrides: dict[Any, float] = dict(given if given is not None else {})  # type: ignore[arg-type]
        known = self.probabilities | overrides
        if unknown := overrides.keys() - set(self._elements):
            warnings.warn(f"the formula has no element {min(unknown, key=repr)!r}", stacklevel=3)
        for place, element in enumerate(self._elements):
            if element not in known:
                raise ValueError(self._known[place][1] if self._known else f"{element!r} has no probability")
            if not 0 <= known[element] <= 1:
                raise ValueError(f"the probability {known[element]} of {element!r} is not from 0 to 1")
        return [float(known[element]) for element in self._elements]

    def __repr__(self) -> str:
        return f"<Formula of {len(self._elements)} elements and {len(self._formula.gates())} gates>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (1, self._elements, self._formula.gates(), self._known)


def _unpickle(version: int, *fields: Any) -> Formula:
    if version != 1:
        raise ValueError("this formula was pickled by a newer monideal")
    elements, gates, known = fields
    return Formula._of(elements, _native.Formula(len(elements), gates), known)


def packed(sets: Any) -> tuple[tuple[Any, ...], _native.Vectors]:
    """The elements of a family of sets in any form, and each set as a row of 0 and 1."""
    family = as_sets(sets)
    return (isinstance(family, Marks) and family.packed()) or from_sets(family)


def _read(
    texts: list[bytes], format: str | None, header: bool, columns: list[str], top: str | None, paths: list[Any]
) -> Any:
    names, sets, formula, known, notes = _native.read_sets(texts, format, header, columns, top, paths)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    are_numbers = all(
        name.isascii() and name.isdigit() and len(name) < 100 and name == str(int(name)) for name in names
    )
    elements = tuple(map(int, names)) if are_numbers else tuple(names)
    return Formula._of(elements, formula, known) if formula is not None else sets is not None and sets.sets(elements)


def read_sets(
    path: str | PathLike[str] | Iterable[str | PathLike[str]],
    *,
    format: str | None = None,
    header: bool = False,
    columns: Iterable[str | int] = (),
    top: str | None = None,
) -> list[frozenset[Any]] | Any:
    """The sets in a file, as `monideal transversals` reads it with `--from`, `--header`, `--columns` and `--top`.

    A formula or a fault tree comes as a `Formula`, and a tree in Open-PSA's XML may be a list of files.
    The elements are integers if all are written as such, and else strings. Columns are numbered from 1.
    """
    paths = [path] if isinstance(path, (str, PathLike)) else list(path)
    return _read([Path(each).read_bytes() for each in paths], format, header, list(map(str, columns)), top, paths)
